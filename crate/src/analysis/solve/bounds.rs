//! Which bound each buffer gets. Any choice is sound; a good one keeps the arenas small.

use crate::{
    game::{Bounds, FiniteGame},
    model::{Arrival, Configuration, Queues},
    program::{Instruction, Process, ProcessId, Program, Semantics, Settings, StateId},
};

/// For each buffer, the most that it can ever hold, if the automata alone show that to be little.
pub(crate) fn evident(
    program: &Program,
    semantics: Semantics,
    start: &Configuration,
) -> Vec<Option<usize>> {
    let held = |p: ProcessId| start.buffers[p].messages.len();
    let writes =
        |p: ProcessId, drained| most_writes(&program.processes[p], start.states[p], drained);
    if semantics.facts().queues == Queues::None {
        return vec![Some(0); program.processes.len()];
    }
    if semantics.facts().arrival == Arrival::Memory {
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

/// Raises the bounds of the buffers that `overflowed`, and tells whether there was one to raise.
///
/// A store buffer that only ever holds copies of one message gains little from a prefix, which
/// only counts them, and so does the load buffer of a process that reads nothing. Their bounds
/// follow the others at a distance. The helper processes of the process-fair channel construction
/// are of this kind, and would multiply the arena.
pub(crate) fn raise(
    program: &Program,
    semantics: Semantics,
    game: &mut FiniteGame,
    mut overflowed: Vec<bool>,
) -> bool {
    let Some(Bounds { prefix: bounds, saturated, .. }) = game.bounds_mut() else { return false };
    saturated.iter().for_each(|&process| overflowed[process] = false);
    let varied = |p: ProcessId| match semantics.facts().arrival {
        Arrival::Memory => program.processes[p].writes().len() > 1,
        Arrival::Process | Arrival::Nowhere => !program.processes[p].reads().is_empty(),
    };
    let candidates = program.process_ids().filter(|&p| overflowed[p]);
    let leading = candidates.clone().filter(|&p| varied(p)).map(|p| bounds[p]).max();
    for p in candidates {
        if varied(p) || leading.is_none_or(|leading| leading >= 8 * (bounds[p] + 1)) {
            bounds[p] += 1 + bounds[p] / 8;
        }
    }
    overflowed.contains(&true)
}

/// The buffers with no `evident` bound that may be saturated: neither their process nor update
/// fairness ever asks what they hold.
pub(super) fn saturable(
    program: &Program,
    settings: Settings,
    evident: &[Option<usize>],
) -> Vec<ProcessId> {
    let unobserved = settings.semantics.facts().allows.saturation && !settings.update_fair();
    program
        .process_ids()
        .filter(|&p| unobserved && evident[p.index()].is_none() && program.processes[p].is_deaf())
        .collect()
}
