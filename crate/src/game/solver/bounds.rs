//! Which bound each buffer gets. Any choice is sound; a good one keeps the arenas small.

use crate::{
    memory::Configuration,
    program::{Instruction, Process, ProcessId, Program, Semantics, StateId},
};

/// For each buffer, the most that it can ever hold, if the automata alone show that to be little.
pub(super) fn evident(
    program: &Program,
    semantics: Semantics,
    start: &Configuration,
) -> Vec<Option<usize>> {
    let held = |p: ProcessId| start.buffers[p].messages.len();
    let writes =
        |p: ProcessId, drained| most_writes(&program.processes[p], start.states[p], drained);
    if semantics == Semantics::Store {
        return program
            .process_ids()
            .map(|p| writes(p, true).map(|count| count + held(p)))
            .collect();
    }
    // A load buffer holds everybody's writes in any order, so far fewer of them are little.
    let total = program
        .process_ids()
        .map(|p| writes(p, false))
        .sum::<Option<usize>>()
        .filter(|&total| total <= 4);
    program.process_ids().map(|p| total.map(|count| count + held(p))).collect()
}

/// The most writes on a path from `start`, if they are at most 12. If `drained`, a fence or an
/// `arw` starts the count again.
fn most_writes(process: &Process, start: StateId, drained: bool) -> Option<usize> {
    let mut most: Vec<Option<usize>> = vec![None; process.states.len()];
    let mut pending = vec![(start, 0)];
    while let Some((state, count)) = pending.pop() {
        if count > 12 {
            return None;
        }
        if most[state] < Some(count) {
            most[state] = Some(count);
            pending.extend(process.outgoing(state).map(|(_, edge)| match edge.instruction {
                Instruction::Fence | Instruction::Atomic { .. } if drained => (edge.to, 0),
                instruction => (edge.to, count + usize::from(instruction.writes().is_some())),
            }));
        }
    }
    most.into_iter().max().flatten()
}

/// The bounds for the next round: higher for the buffers that `overflowed`.
///
/// A store buffer that only ever holds copies of one message gains little from a prefix, which
/// only counts them, so its bound follows the others at a distance. The helper processes of the
/// process-fair channel construction are of this kind, and would multiply the arena.
pub(super) fn raised(
    program: &Program,
    semantics: Semantics,
    bounds: &[usize],
    overflowed: &[bool],
) -> Vec<usize> {
    let varied = |p: usize| {
        let mut writes =
            program.processes[p].transitions.iter().filter_map(|t| t.instruction.writes());
        let first = writes.next();
        semantics == Semantics::Load || writes.any(|write| Some(write) != first)
    };
    let leading =
        (0..bounds.len()).filter(|&p| overflowed[p] && varied(p)).map(|p| bounds[p]).max();
    let rises = |p: usize| {
        overflowed[p] && (varied(p) || leading.is_none_or(|leading| leading >= 8 * (bounds[p] + 1)))
    };
    (0..bounds.len()).map(|p| bounds[p] + if rises(p) { 1 + bounds[p] / 8 } else { 0 }).collect()
}
