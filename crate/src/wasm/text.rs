//! Reading programs.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::boundary::{Answer, Diagnostic, Places, Span, answer};
use crate::{Format, Program, Settings, syntax};

/// What reading a `.tso` text gave. There is a program unless there is an error.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Parsed {
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<Program>,
    diagnostics: Vec<Diagnostic>,
    /// Where each transition of each process stands in the text.
    transition_spans: Vec<Vec<Span>>,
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

/// Reads a program in the `.tso` language, and reports all its errors at once.
#[wasm_bindgen]
pub fn parse(text: &str) -> Answer<Parsed> {
    let ((parsed, spans), places) = (syntax::tso::parse(text), Places::of(text));
    answer(&Parsed {
        program: parsed.program,
        diagnostics: places.diagnostics(parsed.diagnostics),
        transition_spans: spans
            .iter()
            .map(|spans| spans.iter().map(|span| places.span(span)).collect())
            .collect(),
    })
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
#[wasm_bindgen(js_name = importProgram)]
pub fn import_program(text: &str, format: Ts<Format>) -> Answer<Imported> {
    let parsed = syntax::import(text, format.to_rust()?);
    answer(&Imported {
        text: parsed.program.map(|program| program.to_string()),
        diagnostics: Places::of(text).diagnostics(parsed.diagnostics),
    })
}

/// A `.tso` text with its settings changed, and all else as it was.
#[wasm_bindgen(js_name = withSettings)]
pub fn with_settings(text: &str, settings: Ts<Settings>) -> Result<String, JsError> {
    Ok(syntax::tso::with_settings(text, settings.to_rust()?))
}
