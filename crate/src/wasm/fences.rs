//! The fewest fences.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::boundary::{
    self, Answer, Budget, Diagnostic, OnProgress, Places, Span, answer, reporter,
};
use crate::{Fences, Semantics};

/// The fewest fences, and what they make of the text.
#[derive(Serialize, Tsify)]
pub struct FenceAdvice {
    answer: Fences,
    /// By fence, where its write stands in the text.
    spans: Vec<Span>,
    /// The text with the fences in it. Absent if there is no count, or after an error.
    #[serde(skip_serializing_if = "Option::is_none")]
    applied: Option<String>,
    /// Where that text has more fences than the fewest, or why there is none.
    diagnostics: Vec<Diagnostic>,
}

/// Finds the fewest fences that make every target unreachable. The runs of the answer are for a
/// `Machine` without turns: under `sc` if it is hopeless, and else under its `semantics`.
#[wasm_bindgen]
pub fn fences(
    text: &str,
    semantics: Ts<Semantics>,
    budget: Ts<Budget>,
    #[wasm_bindgen(js_name = onProgress)] on_progress: Option<OnProgress>,
) -> Answer<FenceAdvice> {
    let semantics = semantics.to_rust()?;
    let program = boundary::program(text, Some(semantics))?;
    let found =
        crate::fences(&program, semantics, boundary::budget(&budget)?, reporter(on_progress));
    let (applied, diagnostics) = match found.count.map(|_| found.apply(&program)) {
        Some(Ok(fenced)) => (Some(fenced.text), fenced.warnings),
        Some(Err(error)) => (None, vec![error]),
        None => (None, Vec::new()),
    };
    let places = Places::of(text);
    answer(&FenceAdvice {
        spans: found.spans(&program).iter().map(|span| places.span(span)).collect(),
        answer: found,
        applied,
        diagnostics: places.diagnostics(diagnostics),
    })
}
