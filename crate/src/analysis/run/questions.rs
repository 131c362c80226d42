//! The formulas that ask whether a process can starve.

use serde::Serialize;

use crate::{
    program::{LocalState, ProcessId, Program, StateId, source::END},
    syntax::objective::quote,
};

/// A process has no more places on offer than this.
const MOST_GOALS: usize = 40;

/// A place from which a process might be kept.
#[derive(Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Starvation {
    pub process: ProcessId,
    /// Labels, or states of an automaton.
    pub place: String,
    /// That the process is there, as a condition.
    pub condition: String,
    /// That from some time on the process is never there, and has not finished.
    pub objective: String,
    /// Whether the program says that this is where the process wants to get: it is all that is
    /// called a critical section. Any other place is a guess, even one that a target names.
    pub critical: bool,
}

/// For each process, the places that it can leave again. Those that a target names come first and
/// count as one, since the target of a lock is its critical section. Next come those called so.
pub(crate) fn starvations(program: &Program) -> Vec<Starvation> {
    program.process_ids().flat_map(|process| of_process(program, process)).collect()
}

/// `cs`, `CS1` or `critical_section`, but not `criterion` or `critical_exit`.
fn is_called_critical(place: &str) -> bool {
    let letters = place.to_lowercase().replace(|c: char| c == '_' || c.is_ascii_digit(), "");
    ["cs", "crit", "critical", "criticalsection"].contains(&letters.as_str())
}

fn of_process(program: &Program, process: ProcessId) -> Vec<Starvation> {
    let automaton = &program.processes[process];
    let is_code =
        program.source().is_some_and(|source| !source.processes[process].states.is_empty());
    let mut going_on = Vec::new();
    let mut finished = Vec::new();
    if is_code {
        let mut labels = program.labels(process);
        labels.retain(|label| {
            program.states_at(process, label).is_some_and(|at| !at.is_empty() || *label != END)
        });
        (finished, going_on) = labels.into_iter().partition(|&label| label == END);
    } else {
        for (index, name) in automaton.states.iter().enumerate() {
            let is_sink = automaton.outgoing(StateId::new(index)).next().is_none();
            if is_sink { &mut finished } else { &mut going_on }.push(name.as_str());
        }
    }

    let mut targeted: Vec<_> = automaton.targets.clone();
    let conjuncts = program.joint_targets.iter().flatten();
    targeted
        .extend(conjuncts.filter(|l| l.process == process).map(|&LocalState { state, .. }| state));
    targeted.sort_unstable();
    let called_critical = going_on.iter().filter(|place| is_called_critical(place)).count();
    let is_targeted = |place: &&str| {
        let states = program.states_at(process, place).unwrap_or_default();
        states.iter().any(|state| targeted.binary_search(state).is_ok())
    };
    let (mut named, mut others): (Vec<_>, Vec<_>) = going_on.into_iter().partition(is_targeted);
    others.sort_by_key(|place| !is_called_critical(place));
    named.truncate(MOST_GOALS);
    others.truncate(MOST_GOALS - named.len());

    let spell = |place: &&str| format!("{}.{}", quote(&automaton.name), quote(place));
    let any_of = |places: &[&str]| places.iter().map(spell).collect::<Vec<_>>().join(" | ");
    let rarely = |places: &[&str]| format!("fin({})", any_of(places));
    let unfinished =
        if finished.is_empty() { String::new() } else { format!(" & {}", rarely(&finished)) };
    let question = |places: &[&str]| Starvation {
        process,
        place: places.join(" or "),
        condition: any_of(places),
        objective: rarely(places) + &unfinished,
        critical: places.len() == called_critical
            && places.iter().all(|place| is_called_critical(place)),
    };
    named.chunks(MOST_GOALS).chain(others.chunks(1)).map(question).collect()
}
