//! Figures that need no browser.

use serde::Deserialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::boundary::{Settings, arguments, asking_for, failure, program};
use crate::{Move, export::beamer, game::Machine};

/// A program as plain `.tso` text, or its automata for Graphviz or LaTeX.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum ExportFormat {
    Tso,
    Dot,
    Tikz,
}

/// Writes the program in `text` for another tool.
#[wasm_bindgen(js_name = exportProgram)]
pub fn export_program(text: &str, format: Ts<ExportFormat>) -> Result<String, JsError> {
    let program = program(text, None)?;
    program
        .why_cut()
        .map_or(Ok(()), |why| Err(failure(format!("there are no automata: {why}"))))?;
    match format.to_rust()? {
        ExportFormat::Tso => Ok(program.to_string()),
        ExportFormat::Dot => Ok(program.to_dot()),
        ExportFormat::Tikz => program.to_tikz().map_err(failure),
    }
}

/// A play as a Beamer document. The first three arguments are those of a `Machine`. `captions` go
/// by position, from 0; where there is none, or an empty one, the move is told in words.
#[wasm_bindgen(js_name = exportPlay)]
pub fn export_play(
    text: &str,
    settings: Ts<Settings>,
    turns: bool,
    moves: Vec<Ts<Move>>,
    captions: Vec<String>,
) -> Result<String, JsError> {
    let program = &asking_for(text, &settings)?;
    let machine = Machine { program, settings: program.settings(), turns };
    beamer(machine, &arguments(&moves)?, &captions).map_err(failure)
}
