//! What a search says of a run: who executes which instruction, and when writes
//! reach memory. It names no state, so it does not depend on the reductions.

use std::collections::VecDeque;

use super::buffer::Access;
use crate::{
    budget::{Exhausted, Meter},
    check::invariant::Set,
    program::{Instruction, LocalState, ProcessId, Program},
};

/// The state of a search that can be paused.
pub(super) trait Frontier: Send + Sync {
    /// Goes on for about so much `work`, whose unit is about one look-up in a hash table.
    fn advance(&mut self, work: usize) -> Option<Ending>;
    /// Once it has ended without a trace, the set that it has found closed.
    fn invariant(&mut self, meter: &mut Meter) -> Result<Set, Exhausted>;
    /// How many it has stored.
    fn vertices(&self) -> usize;
    /// The memory held.
    fn bytes(&self) -> usize;
}

/// How a search ends.
pub(super) enum Ending {
    /// A way to a target. It counts only once it has been replayed.
    Trace(Trace),
    /// Nothing is left to explore, and no target was met.
    Closed,
    /// The program is beyond this search.
    GivenUp,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    /// Never `skip`.
    Run(Instruction),
    /// A plain write reaches memory.
    Update(Access),
}

/// After the actions, the processes of `target` can coast to it.
#[derive(Debug)]
pub(super) struct Trace {
    pub actions: Vec<(ProcessId, Action)>,
    pub target: Vec<LocalState>,
}

impl Trace {
    /// The trace for the instructions of a run under `dual`. A write reaches memory when it did
    /// there, and a read is moved back to the latest moment at which it sees its value. The
    /// instructions before that read move back with it, which is what makes writes wait in buffers.
    pub fn of_dual(
        program: &Program,
        steps: &[(ProcessId, Instruction)],
        target: Vec<LocalState>,
    ) -> Self {
        let mut memory = program.initial_memory();
        let mut overwritten: Vec<_> = (steps.iter().filter_map(|(_, i)| i.writes()))
            .map(|(variable, value)| std::mem::replace(&mut memory[variable], value))
            .collect();
        // By process: instructions that are still moving back, each with what it needs of memory.
        let mut moving = vec![VecDeque::<(_, Option<Access>)>::new(); program.processes.len()];
        let mut actions = Vec::new();
        for &(process, instruction) in steps.iter().rev() {
            match instruction {
                Instruction::Skip => {}
                Instruction::Read { .. } => {
                    moving[process].push_front((instruction, instruction.reads()));
                }
                Instruction::Write { variable, value } => {
                    actions.push((process, Action::Update((variable, value))));
                    for (_, needs) in &mut moving[process] {
                        needs.take_if(|(x, _)| *x == variable);
                    }
                    moving[process].push_front((instruction, None));
                }
                Instruction::Fence | Instruction::Atomic { .. } => {
                    actions.push((process, Action::Run(instruction)));
                }
            }
            if let Some((variable, _)) = instruction.writes() {
                memory[variable] = overwritten.pop().expect("every write was counted");
            }
            for (process, moving) in program.process_ids().zip(&mut moving) {
                while let Some(&(instruction, needs)) = moving.back()
                    && needs.is_none_or(|(variable, value)| memory[variable] == value)
                {
                    actions.push((process, Action::Run(instruction)));
                    moving.pop_back();
                }
            }
        }
        actions.reverse();
        Self { actions, target }
    }
}
