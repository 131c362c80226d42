//! Whether it is only fairness that rules a run out.
//!
//! A process that waits at `await cas(lock, 0, 1)` is enabled whenever the lock is free, so process
//! fairness promises it the lock. On hardware it spins, and each of its tries may come while the
//! lock is held. So we ask again, with every such wait turned into a loop.

use std::sync::Arc;

use super::{FairRun, answer_within};
use crate::{
    analysis::solve::{SolveError, playable},
    budget::Meter,
    program::{Fairness, Instruction, Process, Program, Settings, StateId, Transition, VariableId},
    switches::Reductions,
};

/// Whether some run meets the formula of `program` if every write arrives and every process runs
/// again and again, but a wait spins. The moves of the answer are those of another program.
pub(crate) fn run_with_spinning(
    program: &Program,
    meter: &mut Meter<'_>,
) -> Result<FairRun, SolveError> {
    let settings = Settings { fairness: Fairness::EventualProcess, ..program.settings() };
    let mut spinning = playable(program, settings)?.as_automata().with_settings(settings);
    let spins: Vec<_> = spinning.processes.iter().map(|p| failed_tries(&spinning, p)).collect();
    for (process, spins) in spinning.processes.iter_mut().zip(spins) {
        spins.into_iter().for_each(|spin| process.add(spin));
    }
    answer_within(&Arc::new(spinning), Reductions::ALL, meter)
}

/// For each state that waits on one variable, a loop that reads each value on which it cannot go on.
fn failed_tries(program: &Program, process: &Process) -> Vec<Transition> {
    let written: Vec<_> = program.processes.iter().flat_map(Process::writes).collect();
    let mut loops = Vec::new();
    for state in (0..process.states.len()).map(StateId::new) {
        let Some(variable) = awaited(process, state) else { continue };
        let mut values: Vec<_> = written.iter().filter(|w| w.0 == variable).map(|w| w.1).collect();
        values.push(program.variables[variable].initial);
        values.sort_unstable();
        values.dedup();
        values.retain(|&value| {
            process.outgoing(state).all(|(_, t)| t.instruction.reads() != Some((variable, value)))
        });
        loops.extend(values.into_iter().map(|value| Transition {
            from: state,
            to: state,
            instruction: Instruction::Read { variable, value },
        }));
    }
    loops
}

/// The variable that every way out of `state` reads, if there is one.
fn awaited(process: &Process, state: StateId) -> Option<VariableId> {
    let mut read = process.outgoing(state).map(|(_, t)| t.instruction.reads().map(|read| read.0));
    let first = read.next()??;
    read.all(|other| other == Some(first)).then_some(first)
}
