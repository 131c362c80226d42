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
    check::{Completed, Coverage, Failure, Invariant, invariant::Proof},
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
                answer.certified = true;
                answer.reason += if proof.covers_code() {
                    " A separate checker has stepped the code, and confirmed an invariant that shows it."
                } else {
                    " A separate checker has confirmed an invariant that shows it."
                };
                invariant = Some(proof);
            }
            Err(Failure::Rejected(fault)) => {
                let reason = format!("Internal error: the certificate failed its check ({fault}).");
                answer = Reachability::unknown(semantics, reason);
            }
            Err(Failure::Exhausted(exhausted)) => {
                answer.exhausted = Some(exhausted);
                answer.reason += &format!(" The search for a certificate ran out of {exhausted}.");
            }
        }
    }
    (answer.spent(meter), invariant)
}

/// An invariant of these automata that is yet to be checked, unless a target is reachable or there
/// is no search for the question.
pub(crate) fn invariant(
    automata: &Program,
    semantics: Semantics,
    reductions: Reductions,
    meter: &mut Meter,
) -> Result<Option<Invariant>, Exhausted> {
    let proof = proof(automata, semantics, reductions, meter)?;
    Ok(proof.map(|proof| Invariant::new(automata.without_settings(), false, semantics, proof)))
}

fn proof(
    automata: &Program,
    semantics: Semantics,
    reductions: Reductions,
    meter: &mut Meter,
) -> Result<Option<Proof>, Exhausted> {
    let Some(system) = System::certifying(automata, semantics, reductions) else { return Ok(None) };
    let Decision { proof, .. } = first_decision(system.searches(), meter)?;
    Ok(proof)
}

/// A [`proof`] that the checker has confirmed.
fn checked_proof(
    automata: &Program,
    semantics: Semantics,
    reductions: Reductions,
    meter: &mut Meter,
) -> Result<Option<Proof>, Failure> {
    let Some(proof) = proof(automata, semantics, reductions, meter)? else { return Ok(None) };
    meter.set_stage("checking");
    proof.confirm(automata, semantics, meter)?;
    Ok(Some(proof))
}

/// The certificate for a program in which the searches have found no target.
fn prove(
    program: &Program,
    semantics: Semantics,
    reductions: Reductions,
    meter: &mut Meter,
) -> Result<Invariant, Failure> {
    let program = program.under(semantics).map_err(str::to_owned)?;
    let completed = program.code().map(|_| Completed::of(program, meter)).transpose()?;
    let completed = completed.map(Completed::with_exits);
    let proof = checked_proof(completed.as_ref().unwrap_or(program), semantics, reductions, meter)?;
    let proof = proof.ok_or("a run gets to a target, or leaves the automata".to_owned())?;
    Ok(Invariant::new(program.without_settings(), completed.is_some(), semantics, proof))
}

/// Whether the automata of a program have the very runs of its code.
pub(crate) enum Covered {
    /// The checker has confirmed it.
    Yes(Coverage),
    /// The program has no code, or the unfolder is taken at its word.
    Unchecked,
    /// They are only a part, and a run gets beyond it. The clause says why.
    No(String),
}

impl Covered {
    /// What a certificate says of it.
    pub fn coverage(&self) -> Option<Coverage> {
        if let Self::Yes(coverage) = self { Some(coverage.clone()) } else { None }
    }
}

/// The least that the proof that whole automata are whole may take, however easy the answer was.
const LEAST_ALLOWANCE: usize = 200_000;

/// For a game, or a question on infinite runs. Automata that are only a part need this before any
/// answer. For others it follows the answer, and is given up if it takes far more work than that did.
pub(crate) fn cover(
    program: &Program,
    semantics: Semantics,
    meter: &mut Meter,
) -> Result<Covered, Failure> {
    if program.code().is_none() {
        return Ok(Covered::Unchecked);
    }
    meter.set_stage("checking the unfolding");
    let attempt = |meter: &mut Meter| {
        let completed = Completed::of(program, meter)?;
        if completed.exits.is_empty() {
            return Ok(Some(Coverage::Whole));
        }
        let proof = checked_proof(&completed.only_exits(), semantics, Reductions::ALL, meter)?;
        Ok(proof.map(Coverage::Invariant))
    };
    if let Some(why) = program.why_cut() {
        return Ok(attempt(meter)?.map_or(Covered::No(why), Covered::Yes));
    }
    let allowance = LEAST_ALLOWANCE.max(4 * meter.vertices());
    let outcome = meter.with_allowance(allowance, |meter| match attempt(meter) {
        Err(Failure::Exhausted(exhausted)) => Err(exhausted),
        outcome => Ok(outcome),
    });
    match outcome {
        Ok(Some(coverage)) => {
            Ok(Covered::Yes(coverage?.ok_or("a run leaves the automata".to_owned())?))
        }
        Ok(None) | Err(_) => Ok(Covered::Unchecked),
    }
}
