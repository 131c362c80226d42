//! Fair runs.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::boundary::{
    self, Answer, Budget, Diagnostic, OnProgress, Places, Settings, answer, answers, reporter,
};
use crate::{
    FairRun, Game, Reductions,
    analysis::run::{
        questions::{self, Starvation},
        spinning::run_with_spinning,
    },
    budget::{Exhausted, Meter},
};

/// Decides whether some run of a program is fair and meets the objective. The moves of the answer are
/// for a `Machine` with turns and the same settings.
#[cfg(not(automata_only))]
#[wasm_bindgen(js_name = fairRun)]
pub fn fair_run(
    text: &str,
    settings: Ts<Settings>,
    budget: Ts<Budget>,
    #[wasm_bindgen(js_name = onProgress)] on_progress: Option<OnProgress>,
) -> Answer<FairRun> {
    answer(&search(text, &settings, &budget, on_progress)?)
}

/// An answer, and for `false` its certificate as a file for `tso-games check`.
#[derive(Serialize, Tsify)]
pub struct CertifiedFairRun {
    answer: FairRun,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<String>,
}

/// As `fairRun`, with the certificate that the checker has confirmed.
#[cfg(not(automata_only))]
#[wasm_bindgen(js_name = fairRunWithCertificate)]
pub fn fair_run_with_certificate(
    text: &str,
    settings: Ts<Settings>,
    budget: Ts<Budget>,
    #[wasm_bindgen(js_name = onProgress)] on_progress: Option<OnProgress>,
) -> Answer<CertifiedFairRun> {
    let found = search(text, &settings, &budget, on_progress)?;
    answer(&CertifiedFairRun { certificate: found.certificate(), answer: found })
}

fn search(
    text: &str,
    settings: &Ts<Settings>,
    budget: &Ts<Budget>,
    on_progress: Option<OnProgress>,
) -> Result<FairRun, JsError> {
    let program = boundary::asking_for(text, settings)?;
    let budget = boundary::budget(budget)?;
    Ok(crate::fair_run(&program, program.game(), Reductions::ALL, budget, reporter(on_progress))?)
}

/// Whether a run exists once waits spin. It has no `exists` if the budget ran out.
#[derive(Serialize, Tsify)]
pub struct SpinningRun {
    #[serde(skip_serializing_if = "Option::is_none")]
    exists: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exhausted: Option<Exhausted>,
}

/// Whether some run meets the formula under `eventual+process` if a process that waits on a
/// variable tries again and again instead. If `fairRun` finds neither a run nor a deadlock and this
/// finds a run, only fairness has ruled it out.
#[cfg(not(automata_only))]
#[wasm_bindgen(js_name = spinningRun)]
pub fn spinning_run(text: &str, settings: Ts<Settings>, budget: Ts<Budget>) -> Answer<SpinningRun> {
    let program = boundary::asking_for(text, &settings)?;
    let meter = &mut Meter::silent(boundary::budget(&budget)?);
    let FairRun { exists, exhausted, .. } = run_with_spinning(&program, meter)?;
    answer(&SpinningRun { exists, exhausted })
}

/// For each process, the objectives that say that it starves.
#[wasm_bindgen]
pub fn starvations(text: &str) -> Result<Vec<Ts<Starvation>>, JsError> {
    answers(&questions::starvations(&boundary::program(text, None)?))
}

/// Why the answer on a formula may not be what was meant: a condition never holds, or no run is fair
/// and infinite. Each place is one in the objective. What the budget does not suffice for is left out.
#[cfg(not(automata_only))]
#[wasm_bindgen(js_name = formulaVacuity)]
pub fn formula_vacuity(
    text: &str,
    settings: Ts<Settings>,
    budget: Ts<Budget>,
) -> Result<Vec<Ts<Diagnostic>>, JsError> {
    let program = boundary::asking_for(text, &settings)?;
    let warnings = crate::formula_vacuity(&program, boundary::budget(&budget)?);
    answers(&Places::of(program.game().objective()).diagnostics(warnings))
}

/// What is wrong with an objective for the program in `text`. Each place is one in `objective`.
#[wasm_bindgen(js_name = checkObjective)]
pub fn check_objective(text: &str, objective: &str) -> Result<Vec<Ts<Diagnostic>>, JsError> {
    let program = boundary::program(text, None)?;
    let settings = program.settings();
    let game = Game::new(objective, settings.fairness, settings.semantics);
    // A game keeps its objective without the space before it.
    let indent = objective.len() - objective.trim_start().len();
    let mut diagnostics = program.with_game(&game).diagnostics;
    for diagnostic in &mut diagnostics {
        diagnostic.span = diagnostic.span.start + indent..diagnostic.span.end + indent;
    }
    answers(&Places::of(objective).diagnostics(diagnostics))
}
