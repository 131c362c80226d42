//! State reachability, from a program to an answer.

use super::{
    answer::{Method, Reachability, Twins},
    buffer::Buffering,
    forward::{Forward, Order},
    search::{Decision, Way, first_decision},
    system::System,
    trace::{Ending, Frontier},
    witness,
};
use crate::{
    budget::{Budget, Deadline, Exhausted, Meter, Progress},
    game::{Machine, Move},
    model::TWINS,
    program::{LocalState, Program, Semantics, StateId, source::Notation},
    switches::Reductions,
    words,
};

/// Why code without a target state is safe.
const NO_TARGET_IN_CODE: &str = "Unfolding the code met no state in which an assertion \
    fails or a target holds, with buffers of any length.";

/// Decides whether some run of `program` enters a target. No answer rests on a bound on the
/// buffers, and a run that is returned has been replayed through the rules of `semantics`. Its
/// moves are those of [`Program::under`].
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
    let meter = &mut Meter::new(budget, &mut on_progress);
    decide(program, semantics, reductions, meter).spent(meter)
}

/// [`reach`] under a meter that may be shared.
pub(crate) fn decide(
    program: &Program,
    semantics: Semantics,
    reductions: Reductions,
    meter: &mut Meter,
) -> Reachability {
    let program = match program.under(semantics) {
        Ok(program) => program,
        Err(cause) => {
            let reason = format!("The text cannot be translated for that model: {cause}.");
            return Reachability::unknown(semantics, reason);
        }
    };
    match program.cut() {
        Some(cut) => decide_a_part(program, &cut.beyond, semantics, reductions, meter),
        None => search(program, semantics, reductions, meter),
    }
}

/// A run into a target of automata that are only a part is one of the code. That there is none says
/// something only if no run gets `beyond` them either.
fn decide_a_part(
    program: &Program,
    beyond: &[LocalState],
    semantics: Semantics,
    reductions: Reductions,
    meter: &mut Meter,
) -> Reachability {
    let either = search(&program.clone().with_targets(beyond), semantics, reductions, meter);
    let gets_beyond = either.run.as_ref().is_some_and(|run| {
        let states = states_after(Machine::free(program, semantics), run);
        beyond.iter().any(|local| states[local.process] == local.state)
    });
    let answer = if gets_beyond { search(program, semantics, reductions, meter) } else { either };
    let why = program.why_cut().unwrap_or_default();
    match (answer.reachable, answer.exhausted) {
        (Some(false), _) if gets_beyond => Reachability::unknown(
            semantics,
            program.with_hint(&format!(
                "No target is reachable in the part of the code that was unfolded, but a run gets \
                 beyond that part: {why}."
            )),
        ),
        (None, Some(exhausted)) => Reachability {
            reason: format!(
                "The search ran out of {exhausted}. Only a part of the code was unfolded, so more \
                 may not be enough: {why}."
            ),
            ..answer
        },
        _ => answer,
    }
}

fn search(
    program: &Program,
    semantics: Semantics,
    reductions: Reductions,
    meter: &mut Meter,
) -> Reachability {
    let Some(system) = System::new(program, semantics, reductions) else {
        return Reachability::unknown(semantics, "There is no search for that model.".to_owned());
    };
    answer(&system, semantics, first_decision(system.searches(), meter), meter.deadline())
}

/// Puts what the searches of `system` decided in the terms of the model that was asked for.
pub(super) fn answer(
    system: &System,
    semantics: Semantics,
    decision: Result<Decision, Exhausted>,
    deadline: Deadline,
) -> Reachability {
    let program = system.program;
    match decision {
        Ok(Decision { method, way: Some(way), .. }) => {
            reached(system, semantics, method, &way, deadline).unwrap_or_else(|| {
                assert!(deadline.has_passed(), "the two models reach the same states");
                answer(system, semantics, Err(Exhausted::Time), deadline)
            })
        }
        Ok(Decision { method, way: None, .. }) => {
            let targets = program.processes.iter().map(|process| process.targets.len());
            let reason = match targets.sum::<usize>() + program.joint_targets.len() {
                0 if program.has_code() => NO_TARGET_IN_CODE.to_owned(),
                0 => "The program has no target.".to_owned(),
                _ => method.proof(),
            };
            Reachability {
                reachable: Some(false),
                summary: format!("No target is reachable under {semantics}."),
                method: Some(method),
                ..Reachability::unknown(semantics, reason)
            }
        }
        Err(exhausted) => {
            let outlook = if system.semantics.facts().allows.backward {
                "With a large enough budget it always ends.".to_owned()
            } else {
                format!(
                    "With a large enough budget it finds a run if there is one. If there is none, it \
                     may never end, since under {semantics} only summarised buffers can show that."
                )
            };
            let reason = format!("The search ran out of {exhausted}. {outlook}");
            Reachability { exhausted: Some(exhausted), ..Reachability::unknown(semantics, reason) }
        }
    }
}

fn reached(
    system: &System,
    semantics: Semantics,
    method: Method,
    way: &Way,
    deadline: Deadline,
) -> Option<Reachability> {
    let machine = Machine::free(system.program, semantics);
    let whole =
        witness::translate(system.program, &way.run, system.semantics, semantics, deadline)?;
    let run = witness::until_target(machine, &whole, deadline)?;
    let reason = match run.len() {
        0 => "The program starts there.".to_owned(),
        length => {
            let length = words::count(length, "move", "moves");
            format!("A run of {length} leads there, and has been replayed on real buffers.")
        }
    };
    Some(Reachability {
        reachable: Some(true),
        certified: true,
        summary: format!("{} is reachable under {semantics}.", target(machine, &run)),
        method: Some(method),
        play: Some(machine.print_play(&run)),
        run: Some(run),
        twins: twins(system, way, deadline),
        ..Reachability::unknown(semantics, reason)
    })
}

/// Absent if the way needs more than store buffers give, or automata that were made for more.
fn twins(system: &System, way: &Way, deadline: Deadline) -> Option<Twins> {
    let program = system.program;
    let [first, second] = TWINS;
    let store = witness::run(system, first, &way.trace, deadline)?;
    program.under(first).ok().filter(|&same| std::ptr::eq(same, program) || same == program)?;
    let load = witness::translate(program, &store, first, second, deadline)?;
    Some(Twins { store, load })
}

fn states_after(machine: Machine, run: &[Move]) -> Vec<StateId> {
    let mut states = machine.start().configuration.states;
    for &step in run {
        if let Move::Run { process, transition } = step {
            states[process] = machine.program.processes[process].transitions[transition].to;
        }
    }
    states
}

/// Names the target in which `run` ends.
fn target(machine: Machine, run: &[Move]) -> String {
    let program = machine.program;
    let states = states_after(machine, run);
    let target = program.target_at(|process| states[process]).unwrap_or_default();
    if program.has(Notation::Litmus) {
        return "A final state that meets the condition".to_owned();
    } else if let [only] = target[..]
        && machine.has_failed(only)
    {
        return format!(
            "For {}, {}",
            program.processes[only.process].name,
            machine.say_place(only)
        );
    }
    // A label stands for its states if the values of the locals make no difference there.
    let label = |LocalState { process, state }| {
        let written = &program.source()?.processes[process];
        let point = written.point(state)?;
        let all = (0..written.states.len()).map(StateId::new);
        let mut there = all.filter(|&s| written.point(s).is_some_and(|p| std::ptr::eq(p, point)));
        let is_target =
            |s| program.target_at(|p| if p == process { s } else { states[p] }).is_some();
        point.labels.first().filter(|_| there.all(is_target))
    };
    let names = target.iter().map(|&local| {
        let process = &program.processes[local.process];
        format!("{}.{}", process.name, label(local).unwrap_or(&process.states[local.state]))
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
    let mut meter = Meter::silent(budget);
    let system = System::new(program, Semantics::default(), Reductions::NONE);
    let system = system.expect("the default model has searches");
    let mut search = Forward::new(&system, Buffering::Bounded(capacity), Order::BREADTH_FIRST);
    loop {
        match search.advance(1 << 14) {
            Some(Ending::Closed) => return Ok(Some(search.vertices())),
            Some(Ending::Trace(_)) => return Ok(None),
            Some(Ending::GivenUp) => unreachable!("the plain search goes on"),
            None => meter.spend(search.vertices() - meter.vertices(), 3 * search.bytes())?,
        }
    }
}
