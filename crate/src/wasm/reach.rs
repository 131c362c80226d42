//! State reachability.

use serde::Serialize;
use tsify::{Ts, Tsify};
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

/// An answer, and for `false` its certificate as a file for `tso-games check`.
#[derive(Serialize, Tsify)]
pub struct CertifiedReachability {
    answer: Reachability,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<String>,
}

/// As `reach`, but `false` is certified too. If the budget ends first, the answer has `exhausted`.
#[cfg(not(automata_only))]
#[wasm_bindgen(js_name = reachCertified)]
pub fn reach_certified(
    text: &str,
    semantics: Ts<Semantics>,
    budget: Ts<Budget>,
    #[wasm_bindgen(js_name = onProgress)] on_progress: Option<OnProgress>,
) -> Answer<CertifiedReachability> {
    let semantics = semantics.to_rust()?;
    let program = boundary::program(text, Some(semantics))?;
    let budget = boundary::budget(&budget)?;
    let report = reporter(on_progress);
    let (found, invariant) =
        crate::reach_certified(&program, semantics, Reductions::ALL, budget, report);
    answer(&CertifiedReachability { answer: found, certificate: invariant.map(|it| it.to_json()) })
}

/// The final states of a litmus test, each with a run for a `Machine` of the same text without
/// turns.
#[cfg(not(automata_only))]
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
