//! Instructions that cannot run, and writes that nobody reads.

use rustc_hash::{FxHashMap, FxHashSet};

use super::buffer::Access;
use crate::program::{Instruction, ProcessId, Program, Transition, VariableId};

/// What is left of a program without its dead code.
pub(super) struct Alive {
    /// By process and state: whether the process may ever be there.
    states: Vec<Vec<bool>>,
    /// The reads that may succeed. `None` if all are kept.
    values: Option<FxHashSet<Access>>,
    /// By variable: whether anyone may read it.
    read: Vec<bool>,
}

impl Alive {
    pub fn everything(program: &Program) -> Self {
        Self {
            states: program.processes.iter().map(|p| vec![true; p.states.len()]).collect(),
            values: None,
            read: vec![true; program.variables.len()],
        }
    }

    /// Pretends that a value, once written, can be read by everyone for ever. No run does more.
    pub fn of(program: &Program) -> Self {
        let mut states: Vec<_> =
            program.processes.iter().map(|p| vec![false; p.states.len()]).collect();
        let mut values: FxHashSet<_> =
            program.variable_ids().zip(program.initial_memory()).collect();
        let mut read = vec![false; program.variables.len()];
        let mut waiting: FxHashMap<_, Vec<(ProcessId, Transition)>> = FxHashMap::default();
        let mut pending = Vec::new();
        let mut enter = |process: ProcessId, state, pending: &mut Vec<_>| {
            if !std::mem::replace(&mut states[process][state], true) {
                let outgoing = program.processes[process].outgoing(state);
                pending.extend(outgoing.map(|(_, transition)| (process, transition)));
            }
        };
        for process in program.process_ids() {
            enter(process, program.processes[process].initial, &mut pending);
        }
        while let Some((process, transition)) = pending.pop() {
            if let Some(needed) = transition.instruction.reads() {
                if !values.contains(&needed) {
                    waiting.entry(needed).or_default().push((process, transition));
                    continue;
                }
                read[needed.0] |= !is_idle(transition);
            }
            if let Some(written) = transition.instruction.writes() {
                values.insert(written);
                pending.extend(waiting.remove(&written).unwrap_or_default());
            }
            enter(process, transition.to, &mut pending);
        }
        Self { states, values: Some(values), read }
    }

    /// The same without erasing writes that nobody reads.
    pub fn with_all_writes(self) -> Self {
        Self { read: vec![true; self.read.len()], ..self }
    }

    /// The values that may be read, in rising order, once they have been worked out.
    pub fn values(&self) -> Vec<Access> {
        let mut values: Vec<_> = self.values.iter().flatten().copied().collect();
        values.sort_unstable();
        values
    }

    /// Whether a search needs this transition of `process`.
    pub fn keeps(&self, process: ProcessId, transition: Transition) -> bool {
        let Some(values) = &self.values else { return true };
        self.states[process][transition.from]
            && transition.instruction.reads().is_none_or(|needed| values.contains(&needed))
            && !is_idle(Transition {
                instruction: self.erase(transition.instruction),
                ..transition
            })
    }

    pub fn is_read(&self, variable: VariableId) -> bool {
        self.read[variable]
    }

    /// A write that nobody reads is as good as `skip`.
    pub fn erase(&self, instruction: Instruction) -> Instruction {
        match instruction {
            Instruction::Write { variable, .. } if !self.read[variable] => Instruction::Skip,
            _ => instruction,
        }
    }
}

/// A loop that changes nothing, such as a spinning read.
fn is_idle(transition: Transition) -> bool {
    transition.from == transition.to && transition.instruction.writes().is_none()
}
