//! State reachability.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::boundary::{self, Answer, Budget, OnProgress, answer, reporter};
use crate::{
    Reachability, Reductions, Semantics, analysis::outcomes::table::OutcomeTable, budget::Meter,
};

/// Decides whether some run of a program enters a target. The moves of the answer are for a
/// `Machine` without turns.
#[wasm_bindgen]
pub fn reach(
    text: &str,
    semantics: Ts<Semantics>,
    budget: Ts<Budget>,
    #[wasm_bindgen(js_name = onProgress)] on_progress: Option<OnProgress>,
) -> Answer<Reachability> {
    let semantics = semantics.to_rust()?;
    let program = boundary::program(text, Some(semantics))?;
    let budget = boundary::budget(&budget)?;
    answer(&crate::reach(&program, semantics, Reductions::ALL, budget, reporter(on_progress)))
}

/// The final states of a litmus test, each with a run for a `Machine` of the same text without
/// turns. It throws if the budget runs out.
#[wasm_bindgen]
pub fn outcomes(
    text: &str,
    semantics: Ts<Semantics>,
    budget: Ts<Budget>,
    #[wasm_bindgen(js_name = onProgress)] on_progress: Option<OnProgress>,
) -> Answer<OutcomeTable> {
    let mut report = reporter(on_progress);
    let meter = &mut Meter::new(boundary::budget(&budget)?, &mut report);
    answer(&OutcomeTable::of(text, semantics.to_rust()?, meter).map_err(boundary::failure)?)
}
