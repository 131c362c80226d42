//! Fair runs: with both players on one side, is there an infinite run that is fair and meets the
//! objective? A lasso shows that there is one, and a certificate that there is none.

mod answer;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod questions;
mod search;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod spinning;
#[cfg(test)]
mod tests;
mod vacuity;
mod witness;

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

pub use answer::FairRun;
pub use vacuity::formula_vacuity;

use super::{
    reach::{Covered, cover, reach_certified},
    solve::{SolveError, playable},
};
use crate::{
    budget::{Budget, Exhausted, Meter, Progress},
    check::{Failure, NoRun, Strategy},
    finite::{self, Explorer},
    game::{Bounds, FiniteGame, Machine, Move, Player, Position},
    program::{Game, Objective, Program},
    switches::Reductions,
};
use answer::Deadlock;
use search::Outcome;

/// Decides whether some run of `program` is fair and meets the objective, for unbounded buffers.
/// All of the game's fairness conditions must hold of the run, and it must be infinite. For `reach`
/// it is a finite run into a target.
///
/// The moves of the answer are those of the program that [`Program::with_game`] gives.
///
/// ```
/// use tso_games::{Budget, Fairness, Game, Reductions, Semantics, fair_run, parse};
///
/// let spin_wait = parse(
///     "var x = 0
///      process P; init a; a -> b : wr(x, 1)
///      process Q; init spin; spin -> spin : rd(x, 0); spin -> done : rd(x, 1)",
/// )
/// .into_result()?;
/// for (fairness, for_ever) in [(Fairness::Process, true), (Fairness::EventualProcess, false)] {
///     let game = Game::new("true", fairness, Semantics::Store);
///     let answer = fair_run(&spin_wait, &game, Reductions::ALL, Budget::default(), |_| {})?;
///     assert_eq!(answer.exists, Some(for_ever));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fair_run(
    program: &Program,
    game: &Game,
    reductions: Reductions,
    budget: Budget,
    mut on_progress: impl FnMut(&Progress),
) -> Result<FairRun, SolveError> {
    let settings = game.settings();
    let program = program.clone().with_game(game).into_result().map_err(SolveError::Objective)?;
    let program = playable(&program, settings)?;
    let machine = Machine::game(&program, settings);
    if settings.objective == Objective::Reach {
        let (found, invariant) =
            reach_certified(&program, settings.semantics, reductions, budget, on_progress);
        let play = |run: &Vec<_>| witness::with_turns(machine, run).ok_or_else(|| broken("run"));
        let stem = found.run.as_ref().map(play).transpose()?;
        return Ok(FairRun::into_a_target(machine, found, stem, invariant));
    }
    answer_within(&program, reductions, &mut Meter::new(budget, &mut on_progress))
}

/// The answer on infinite runs, in the game that `program` asks for.
fn answer_within(
    program: &Arc<Program>,
    reductions: Reductions,
    meter: &mut Meter<'_>,
) -> Result<FairRun, SolveError> {
    let machine = Machine::game(program, program.settings());
    let mut answer = match decide(program, reductions, meter) {
        Ok(answer) => answer,
        Err(Failure::Exhausted(exhausted)) => FairRun::unknown(machine, exhausted),
        Err(Failure::Rejected(reason)) => return Err(SolveError::Internal(reason)),
    };
    answer.vertices = meter.vertices();
    answer.seconds = meter.seconds();
    Ok(answer)
}

fn broken(witness: &str) -> SolveError {
    SolveError::Internal(format!("the {witness} does not replay"))
}

fn decide(
    program: &Arc<Program>,
    reductions: Reductions,
    meter: &mut Meter<'_>,
) -> Result<FairRun, Failure> {
    let settings = program.settings();
    let machine = Machine::game(program, settings);
    let mut covered = Covered::Unchecked;
    if program.cut().is_some() {
        covered = cover(program, settings.semantics, meter)?;
    }
    if let Covered::No(why) = covered {
        return Ok(FairRun::beyond(machine, &why));
    }
    let outcome = search::search(program, reductions, meter, &|explorer, meter| {
        search::cycle(explorer, |condition| condition.fair_run(), meter)
    });
    let Outcome { explorer, witness } = outcome?;
    if let Some(hops) = witness {
        let lasso = witness::lasso(&explorer, &hops);
        return Ok(FairRun::found(
            machine,
            lasso.ok_or_else(|| "the lasso does not replay".to_owned())?,
        ));
    }
    meter.set_stage("checking the certificate");
    let graph = whole_graph(&explorer, meter)?;
    let automata = program.without_settings();
    let mut certificate =
        NoRun { program: automata, game: program.game.clone(), graph, coverage: None };
    let findings = certificate.check_graph(program, meter)?;
    let ending = findings.halts.then(|| find_ending(program, &explorer, findings.stuck, meter));
    let deadlock = match ending {
        None => Deadlock::None,
        Some(None) => Deadlock::Unknown { may_be_stuck: findings.stuck },
        Some(Some((moves, end))) => Deadlock::Reached { moves, end, may_be_stuck: findings.stuck },
    };
    if matches!(covered, Covered::Unchecked) {
        covered = cover(program, settings.semantics, meter)?;
    }
    certificate.coverage = covered.coverage();
    Ok(FairRun::refuted(machine, &explorer, certificate, deadlock))
}

/// All of the arena that a play can visit.
fn whole_graph(explorer: &Explorer, meter: &mut Meter<'_>) -> Result<Strategy, Exhausted> {
    let mut graph = Strategy::new(explorer.game.name(Player::Process));
    let mut nodes = IndexSet::<_, FxBuildHasher>::from_iter([explorer.arena.start]);
    while let Some(&v) = nodes.get_index(graph.size()) {
        meter.tick()?;
        let heads = explorer.arena.successors(v).iter().map(|&w| nodes.insert_full(w).0 as u32);
        graph.add_node(explorer.steps(v).into_iter().zip(heads));
    }
    Ok(graph)
}

/// A real run into a deadlock that the `settled` game has, and if it `may_be_stuck`, rather one in
/// which a process has not finished. If only a strong tail leads there, the weak games get a few times
/// as many vertices to confirm it.
fn find_ending(
    program: &Arc<Program>,
    settled: &Explorer,
    may_be_stuck: bool,
    meter: &mut Meter<'_>,
) -> Option<(Vec<Move>, Position)> {
    if settled.is_exact() && !settled.name().on_visible_messages() {
        return witness::deadlock(settled);
    }
    let machine = settled.game.machine();
    let mut found = None;
    for more in 0..4 {
        let prefix = settled.name().prefix().iter().map(|bound| bound + more).collect();
        let weak = FiniteGame::Weak(Bounds::new(prefix));
        let mut explorer = finite::explorer(program, settled.settings, &weak, &machine.start());
        if explorer.explore(2 * settled.explored().max(1 << 14), meter).is_err() {
            break;
        }
        found = witness::deadlock(&explorer).or(found);
        let is_best = |(_, end): &(_, Position)| {
            !may_be_stuck || !machine.all_have_finished(&end.configuration)
        };
        if found.as_ref().is_some_and(is_best) {
            break;
        }
    }
    found
}
