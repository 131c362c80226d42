//! Reading programs.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::{
    boundary::{self, Answer, Diagnostic, Places, Settings, Span, answer},
    source::ProcessSource,
};
use crate::{Format, Program, TransitionId, syntax};

/// What reading a text gave. There is a program unless there is an error.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Parsed {
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<Program>,
    diagnostics: Vec<Diagnostic>,
    format: Format,
    /// Where each transition of each process stands in the text. One that an import has added
    /// has an empty span.
    transition_spans: Vec<Vec<Span>>,
    /// By process.
    source: Vec<ProcessSource>,
}

impl Parsed {
    pub(super) fn new(
        text: &str,
        program: Option<Program>,
        diagnostics: Vec<syntax::Diagnostic>,
    ) -> Self {
        let places = Places::of(text);
        let mut transition_spans = Vec::new();
        let mut sources = Vec::new();
        if let Some(program) = &program
            && let Some(source) = program.source()
        {
            for (process, written) in program.processes.iter().zip(&source.processes) {
                let span = |index| {
                    let statement = written.statement(TransitionId::new(index));
                    places.span(statement.map_or(&(0..0), |statement| &statement.span))
                };
                transition_spans.push((0..process.transitions.len()).map(span).collect());
                sources.push(ProcessSource::of(written, source, &places));
            }
        }
        Self {
            program,
            diagnostics: places.diagnostics(diagnostics),
            format: boundary::format(text),
            transition_spans,
            source: sources,
        }
    }
}

/// What importing a file gave. There is a `.tso` text unless there is an error.
#[derive(Serialize, Tsify)]
pub struct Imported {
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    diagnostics: Vec<Diagnostic>,
}

/// The text of a file in UTF-8, UTF-16 or Windows-1252, with `\n` for every line end.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> String {
    syntax::decode(bytes)
}

/// Reads a program: a `.tso` text, with all its errors at once, a litmus test or a `.rmm` file.
/// Every function that takes a program's text reads it in this way.
#[wasm_bindgen]
pub fn parse(text: &str) -> Answer<Parsed> {
    let syntax::Parsed { program, diagnostics } = syntax::Parsed::clone(&boundary::read(text));
    answer(&Parsed::new(text, program, diagnostics))
}

/// Whether `parse` may take seconds, as for code with a counter. Finding that out does not.
#[cfg(not(automata_only))]
#[wasm_bindgen(js_name = takesLong)]
pub fn takes_long(text: &str) -> bool {
    boundary::format(text) == Format::Tso && syntax::tso::takes_long(text)
}

/// The format that the file's extension names, or else the one that its text suggests.
#[wasm_bindgen(js_name = detectFormat)]
pub fn detect_format(
    text: &str,
    #[wasm_bindgen(js_name = fileName)] file_name: Option<String>,
) -> Answer<Format> {
    answer(&Format::detect(text, file_name.as_deref()))
}

/// Turns a program in any format into `.tso` text.
#[cfg(not(automata_only))]
#[wasm_bindgen(js_name = importProgram)]
pub fn import_program(text: &str, format: Ts<Format>) -> Answer<Imported> {
    let parsed = boundary::import(text, format.to_rust()?);
    answer(&Imported {
        text: parsed.program.map(|program| program.to_string()),
        diagnostics: Places::of(text).diagnostics(parsed.diagnostics),
    })
}

/// A text with its settings changed, and all else as it was. A litmus test or a `.rmm` file keeps
/// them in a comment on its last line.
#[wasm_bindgen(js_name = withSettings)]
pub fn with_settings(text: &str, settings: Ts<Settings>) -> Result<String, JsError> {
    Ok(syntax::with_settings(text, boundary::format(text), &settings.to_rust()?.into()))
}
