//! Where an opening leaves the processes, and what they may read from then on.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::{
    budget::Meter,
    check::{Failure, reject},
    game::{Machine, Move, Player, Restriction},
    program::{Instruction, ProcessId, Program, StateId, TransitionId, Value, VariableId},
};

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct AfterOpening {
    /// By process.
    pub states: Vec<StateId>,
    /// By variable, the values that memory may ever hold.
    current: Vec<BTreeSet<Value>>,
    /// By variable, the values that a process may see until its buffer is empty.
    stale: Vec<BTreeSet<Value>>,
}

impl AfterOpening {
    /// Plays `opening` on real buffers, against every answer of the update player.
    pub fn after(
        machine: Machine<'_>,
        opening: &[(ProcessId, TransitionId)],
        meter: &mut Meter<'_>,
    ) -> Result<Self, Failure> {
        let program = machine.program;
        let none = vec![BTreeSet::new(); program.variables.len()];
        let mut opened = Self { states: Vec::new(), current: none.clone(), stale: none };
        let mut seen = FxHashSet::default();
        let mut pending = vec![(0, machine.start())];
        while let Some((played, position)) = pending.pop() {
            let c = &position.configuration;
            if machine.in_target(c) {
                return reject("its opening enters a target".to_owned());
            }
            let moves = match opening.get(played) {
                _ if position.turn == Some(Player::Update) => machine.moves(&position),
                Some(&(process, transition)) => vec![Move::Run { process, transition }],
                None => {
                    opened.states.clone_from(&c.states);
                    for x in program.variable_ids() {
                        opened.current[x].insert(c.memory[x]);
                        let sights =
                            program.process_ids().filter_map(|p| machine.rules().sees(c, p, x));
                        opened.stale[x].extend(sights.map(|(value, _)| value));
                    }
                    Vec::new()
                }
            };
            for step in moves {
                let mut next = position.clone();
                if machine.step(&mut next, step, &mut drop).is_err() {
                    return reject(format!("move {} of its opening may be illegal", played + 1));
                }
                let next = (played + usize::from(matches!(step, Move::Run { .. })), next);
                if seen.insert(next.clone()) {
                    meter.spend(8, seen.len() * 256 * (1 + program.processes.len()))?;
                    pending.push(next);
                }
            }
        }
        Ok(opened)
    }

    /// The same, once the moves of `restriction` may have written.
    pub fn with(&self, program: &Program, restriction: &[Restriction]) -> Self {
        let mut opened = self.clone();
        for (process, restriction) in program.processes.iter().zip(restriction) {
            let writes = restriction
                .moves
                .iter()
                .filter_map(|&id| process.transitions[id].instruction.writes());
            writes.for_each(|(x, d)| opened.current[x].extend([d]));
        }
        opened
    }

    pub fn may_hold(&self, (x, d): (VariableId, Value)) -> bool {
        self.current[x].contains(&d)
    }

    pub fn may_enable(&self, instruction: Instruction) -> bool {
        match instruction {
            Instruction::Read { variable, value } if self.stale[variable].contains(&value) => true,
            _ => instruction.reads().is_none_or(|read| self.may_hold(read)),
        }
    }

    pub fn guards(&self, instructions: impl Iterator<Item = Instruction>) -> Guards {
        let instructions: Vec<_> = instructions.collect();
        let is_read =
            |variable, value| instructions.contains(&Instruction::Read { variable, value });
        let is_tested =
            |x, d| instructions.iter().any(|instruction| instruction.reads() == Some((x, d)));
        let always = instructions.iter().any(|&instruction| match instruction {
            Instruction::Write { .. } | Instruction::Skip => true,
            Instruction::Read { variable: x, .. } => {
                self.current[x].union(&self.stale[x]).all(|&d| is_read(x, d))
            }
            Instruction::Fence | Instruction::Atomic { .. } => false,
        });
        let once_drained = instructions.iter().any(|instruction| {
            instruction
                .reads()
                .is_none_or(|(x, _)| self.current[x].iter().all(|&d| is_tested(x, d)))
        });
        Guards { instructions, always, once_drained }
    }
}

/// When one of some instructions out of one state is enabled.
pub(crate) struct Guards {
    instructions: Vec<Instruction>,
    /// Whatever the buffers and memory hold.
    pub always: bool,
    /// If the process's buffer is empty.
    pub once_drained: bool,
}

impl Guards {
    /// Whether one of them is enabled whenever `other` is.
    pub fn cover(&self, other: Instruction) -> bool {
        let is_atomic = |instruction| matches!(instruction, Instruction::Atomic { .. });
        let covers = |&own: &Instruction| {
            own.reads().is_some()
                && own.reads() == other.reads()
                && (is_atomic(other) || !is_atomic(own))
        };
        match other {
            Instruction::Fence | Instruction::Atomic { .. } if self.once_drained => true,
            _ => self.always || self.instructions.iter().any(covers),
        }
    }
}
