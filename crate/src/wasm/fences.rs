//! The fewest fences.

use std::time::Duration;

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
    /// The text with the fences in it, which was searched and found safe. Absent if there is no count, or after an error.
    #[serde(skip_serializing_if = "Option::is_none")]
    applied: Option<String>,
    /// Where that text has more fences than the fewest, or why there is none.
    diagnostics: Vec<Diagnostic>,
}

/// Finds the fewest fences after writes that make every target unreachable. The runs of the answer are for a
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
    let mut budget = boundary::budget(&budget)?;
    let found = crate::fences(&program, semantics, budget, reporter(on_progress));
    budget.time = budget.time.saturating_sub(Duration::from_secs_f64(found.seconds));
    let (applied, diagnostics) = match found.count.map(|_| found.apply_within(&program, budget)) {
        Some(Ok(Ok(fenced))) => (Some(fenced.text), fenced.warnings),
        Some(Ok(Err(error))) => (None, vec![error]),
        Some(Err(exhausted)) => {
            let cause = format!("checking the text with the fences ran out of {exhausted}");
            (None, vec![crate::Diagnostic::error(0..0, cause)])
        }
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
