//! Certificates for "unreachable". The checker knows fewer reductions than the searches, so they
//! run again with those alone.

use super::{
    answer::Reachability,
    decide::decide,
    search::{Decision, first_decision},
    system::System,
};
use crate::{
    budget::{Budget, Exhausted, Meter, Progress},
    check::{Failure, Invariant},
    program::{Program, Semantics},
    switches::Reductions,
};

/// [`reach`](super::reach), and for `false` also an invariant that the checker has confirmed. If the
/// budget ends before that, the answer stands, but is not `certified`.
///
/// ```
/// use tso_games::{Budget, Reductions, Semantics, reach_certified};
///
/// let text = "var x = 0; process P; init a; target c; a -> b : wr(x, 1); b -> c : rd(x, 0)";
/// let program = tso_games::parse(text).into_result()?;
/// let (answer, invariant) =
///     reach_certified(&program, Semantics::Store, Reductions::ALL, Budget::default(), |_| {});
/// assert_eq!((answer.reachable, answer.certified), (Some(false), true));
/// invariant.unwrap().check(&program)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn reach_certified(
    program: &Program,
    semantics: Semantics,
    reductions: Reductions,
    budget: Budget,
    mut on_progress: impl FnMut(&Progress),
) -> (Reachability, Option<Invariant>) {
    let meter = &mut Meter::new(budget, &mut on_progress);
    let mut answer = decide(program, semantics, reductions, meter);
    let mut invariant = None;
    if answer.reachable == Some(false) {
        match prove(program, semantics, reductions, meter) {
            Ok(proof) => {
                invariant = Some(proof.expect("no reduction changes an answer"));
                answer.certified = true;
                answer.reason += " A separate checker has confirmed an invariant that shows it.";
            }
            Err(exhausted) => {
                answer.exhausted = Some(exhausted);
                answer.reason += &format!(" The search for a certificate ran out of {exhausted}.");
            }
        }
    }
    (answer.spent(meter), invariant)
}

/// An invariant that is yet to be checked, unless a target is reachable or there is no search for
/// the question.
pub(crate) fn invariant(
    program: &Program,
    semantics: Semantics,
    reductions: Reductions,
    meter: &mut Meter,
) -> Result<Option<Invariant>, Exhausted> {
    let Ok(program) = program.under(semantics) else { return Ok(None) };
    let Some(system) = System::certifying(program, semantics, reductions) else { return Ok(None) };
    let Decision { proof: Some(proof), .. } = first_decision(system.searches(), meter)? else {
        return Ok(None);
    };
    Ok(Some(Invariant::new(program, semantics, proof)))
}

/// An [`invariant`] that the checker has confirmed.
fn prove(
    program: &Program,
    semantics: Semantics,
    reductions: Reductions,
    meter: &mut Meter,
) -> Result<Option<Invariant>, Exhausted> {
    let Some(invariant) = invariant(program, semantics, reductions, meter)? else {
        return Ok(None);
    };
    meter.set_stage("checking");
    match invariant.check_within(program, meter) {
        Ok(()) => Ok(Some(invariant)),
        Err(Failure::Exhausted(exhausted)) => Err(exhausted),
        Err(Failure::Rejected(reason)) => {
            unreachable!("a search's invariant is rejected: {reason}")
        }
    }
}
