//! A process together with its store buffer is an automaton on plain shared memory: its steps
//! test a variable, set one, or both. This module gives the steps of that automaton.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{
    buffer::{Buffer, Buffering, Message},
    system::Class,
    trace::Action,
};
use crate::program::{Instruction, StateId};

/// A local state and a store buffer.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Local {
    pub state: StateId,
    pub buffer: Buffer,
}

/// A step, with all that the other processes can tell of it.
pub(super) struct Step {
    /// What memory must hold.
    pub expects: Option<Message>,
    /// What memory then holds. If there are both, they are on the same variable.
    pub stores: Option<Message>,
    pub to: Local,
    /// What the process does, for the witness.
    pub actions: Vec<Action>,
}

/// How many hidden steps are looked at in one go. Those beyond them become steps of their own.
const LOOKAHEAD: usize = 32;

/// The steps of the processes of one class.
#[derive(Clone, Copy)]
pub(super) struct Stepper<'a> {
    pub class: &'a Class,
    pub buffering: Buffering,
}

impl Stepper<'_> {
    pub fn steps(self, from: &Local) -> Vec<Step> {
        let update = |(message, buffer)| Step {
            expects: None,
            stores: Some(message),
            to: Local { state: from.state, buffer },
            actions: vec![Action::Update(message)],
        };
        let mut steps = Vec::new();
        if self.class.lazy {
            self.lazy_instructions(from, &mut steps);
        } else {
            let edges = self.class.automaton.outgoing[from.state].iter();
            steps.extend(edges.filter_map(|&(i, to)| self.execute(&from.buffer, i, to, &[])));
        }
        steps.extend(from.buffer.updates().map(update));
        steps
    }

    /// `skip`, `mf` and entering the buffer commute with every step of the others and with earlier
    /// updates. So a run can put them off until the process reads, or until the write leaves the
    /// buffer, and a write need only be buffered if a read overtakes it.
    fn lazy_instructions(self, from: &Local, steps: &mut Vec<Step>) {
        let mut hidden = IndexMap::<Local, Vec<Action>, FxBuildHasher>::default();
        hidden.insert(from.clone(), Vec::new());
        for index in 0..LOOKAHEAD {
            let Some((local, before)) = hidden.get_index(index) else { return };
            let mut found = Vec::new();
            for &(instruction, to) in &self.class.automaton.outgoing[local.state] {
                if let Instruction::Write { variable, value } = instruction
                    && local.buffer.is_empty()
                {
                    let through = [Action::Run(instruction), Action::Update((variable, value))];
                    steps.push(Step {
                        expects: None,
                        stores: Some((variable, value)),
                        to: Local { state: to, buffer: Buffer::default() },
                        actions: [before, &through[..]].concat(),
                    });
                }
                match self.execute(&local.buffer, instruction, to, before) {
                    Some(step) if instruction.reads().is_some() => steps.push(step),
                    Some(step) if step.to.buffer.is_empty() || self.class.overtakes[to] => {
                        found.push(step);
                    }
                    _ => {}
                }
            }
            for step in found {
                hidden.entry(step.to).or_insert(step.actions);
            }
        }
        let beyond = hidden.into_iter().skip(LOOKAHEAD);
        steps.extend(beyond.map(|(to, actions)| Step { expects: None, stores: None, to, actions }));
    }

    /// The rules of `store`, with memory left open.
    fn execute(
        self,
        buffer: &Buffer,
        instruction: Instruction,
        state: StateId,
        before: &[Action],
    ) -> Option<Step> {
        let (expects, stores, buffer) = match instruction {
            Instruction::Read { variable, value } => match buffer.newest(variable) {
                Some(own) => (own == value).then(|| (None, None, buffer.clone()))?,
                None => (Some((variable, value)), None, buffer.clone()),
            },
            Instruction::Write { variable, value } => {
                (None, None, buffer.with((variable, value), self.buffering)?)
            }
            Instruction::Fence | Instruction::Atomic { .. } if !buffer.is_empty() => return None,
            Instruction::Skip | Instruction::Fence | Instruction::Atomic { .. } => {
                (instruction.reads(), instruction.writes(), buffer.clone())
            }
        };
        let action = (instruction != Instruction::Skip).then_some(Action::Run(instruction));
        let actions = before.iter().copied().chain(action).collect();
        Some(Step { expects, stores, to: Local { state, buffer }, actions })
    }
}
