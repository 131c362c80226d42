//! State reachability, from a program to an answer.

use super::{
    answer::{Method, Reachability, Twins},
    buffer::Buffering,
    forward::{Forward, Order},
    race::{Decision, race},
    search::{Finding, Search},
    system::System,
    witness,
};
use crate::{
    Budget, Exhausted, Move, Program, Progress, Reductions, Semantics, budget::Meter, game::Machine,
};

/// Decides whether some run of `program` enters a target. No answer rests on a bound on the
/// buffers, and a run that is returned has been replayed through the rules of `semantics`.
///
/// ```
/// use tso_games::{Budget, Reductions, Semantics};
///
/// let text = "var x = 0; var y = 0
///     process P; init a; a -> b : wr(x, 1); b -> c : rd(y, 0)
///     process Q; init a; a -> b : wr(y, 1); b -> c : rd(x, 0)
///     target P.c & Q.c";
/// let program = tso_games::parse(text).into_result()?;
/// let answer =
///     tso_games::reach(&program, Semantics::Store, Reductions::ALL, Budget::default(), |_| {});
/// assert_eq!(answer.reachable, Some(true));
/// # Ok::<(), tso_games::Diagnostic>(())
/// ```
pub fn reach(
    program: &Program,
    semantics: Semantics,
    reductions: Reductions,
    budget: Budget,
    mut on_progress: impl FnMut(&Progress),
) -> Reachability {
    let methods = [Method::Strong { bound: 0 }, Method::Forward, Method::Backward];
    decide(program, semantics, reductions, &methods, Meter::new(budget, &mut on_progress))
}

/// The three memory models reach the same states, so each search may use the one that suits it.
pub(super) fn decide(
    program: &Program,
    semantics: Semantics,
    reductions: Reductions,
    methods: &[Method],
    mut meter: Meter,
) -> Reachability {
    let decision = race(&System::new(program, reductions), methods, &mut meter);
    let method = decision.as_ref().ok().map(|decision| decision.method);
    let exhausted = decision.as_ref().err().copied();
    let (mut run, mut twins) = (None, None);
    let (reachable, summary, reason) = match decision {
        Ok(Decision { method, run: Some(store) }) => {
            let replayed = runs(program, semantics, store);
            let (moves, both) = replayed.expect("a run under one memory model is one under all");
            let summary =
                format!("{} is reachable under {semantics}.", target(program, semantics, &moves));
            let length = format!("{} move{}", moves.len(), if moves.len() == 1 { "" } else { "s" });
            let reason = format!("A run of {length} leads there, found by {method} and replayed.");
            (run, twins) = (Some(moves), Some(both));
            (Some(true), summary, reason)
        }
        Ok(Decision { method, run: None }) => {
            let targets = program.processes.iter().map(|process| process.targets.len());
            let reason = match targets.sum::<usize>() + program.joint_targets.len() {
                0 => "The program has no target.".to_owned(),
                _ => method.proof(),
            };
            (Some(false), format!("No target is reachable under {semantics}."), reason)
        }
        Err(exhausted) => (
            None,
            format!("It is unknown whether a target is reachable under {semantics}."),
            format!(
                "The search ran out of {exhausted}. With a large enough budget it always ends."
            ),
        ),
    };
    let (vertices, seconds) = (meter.vertices(), meter.seconds());
    Reachability {
        reachable,
        semantics,
        summary,
        reason,
        method,
        play: run.as_ref().map(|run| Machine::free(program, semantics).print_play(run)),
        run,
        twins,
        vertices,
        seconds,
        exhausted,
    }
}

fn runs(program: &Program, semantics: Semantics, store: Vec<Move>) -> Option<(Vec<Move>, Twins)> {
    let whole = witness::translate(program, &store, semantics)?;
    let load = witness::translate(program, &store, Semantics::Load)?;
    Some((witness::until_target(program, semantics, &whole)?, Twins { store, load }))
}

/// Names the target in which `run` ends.
fn target(program: &Program, semantics: Semantics, run: &[Move]) -> String {
    let mut states = Machine::free(program, semantics).start().configuration.states;
    for &step in run {
        if let Move::Run { process, transition } = step {
            states[process] = program.processes[process].transitions[transition].to;
        }
    }
    let target = program.target_at(|process| states[process]).unwrap_or_default();
    let names = target.iter().map(|local| {
        let process = &program.processes[local.process];
        format!("{}.{}", process.name, process.states[local.state])
    });
    format!("The target {}", names.collect::<Vec<_>>().join(" & "))
}

/// For benchmarks against other model checkers: the number of configurations under `store` when a
/// write waits while its buffer holds `capacity` messages, with no reduction. Gives `None` if one
/// of them is in a target.
#[doc(hidden)]
pub fn count_configurations(
    program: &Program,
    capacity: usize,
    budget: Budget,
) -> Result<Option<usize>, Exhausted> {
    let (system, mut meter) = (System::new(program, Reductions::NONE), Meter::silent(budget));
    let mut search = Forward::new(&system, Buffering::Bounded(capacity), Order::BREADTH_FIRST);
    loop {
        match search.advance(1 << 14) {
            Some(Finding::Closed) => return Ok(Some(search.vertices())),
            Some(Finding::Trace(_)) => return Ok(None),
            None => meter.spend(search.vertices() - meter.vertices(), 3 * search.bytes())?,
        }
    }
}
