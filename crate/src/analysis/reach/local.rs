//! Where queues hold a process's own writes, the process together with its queues is an automaton
//! on plain shared memory: its steps test a variable, set one, or both. This module gives the steps
//! of that automaton, by the rules of the memory model.

use std::cell::Cell;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{
    buffer::{Access, Buffer, Buffering},
    system::Class,
    trace::Action,
};
use crate::{
    model::{Effects, Message, Sight, conclude, premise, with_model},
    program::{Instruction, Semantics, StateId, Value, VariableId},
};

/// A local state and a buffer.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Local {
    pub state: StateId,
    pub buffer: Buffer,
}

/// A step, with all that the other processes can tell of it.
pub(super) struct Step {
    /// What memory must hold.
    pub expects: Option<Access>,
    /// What memory then holds. If there are both, they are on the same variable.
    pub stores: Option<Access>,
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
    pub semantics: Semantics,
    pub buffering: Buffering,
}

impl Stepper<'_> {
    pub fn steps(self, from: &Local) -> Vec<Step> {
        let mut steps = Vec::new();
        if self.class.lazy {
            self.lazy_instructions(from, &mut steps);
        } else {
            let edges = self.class.automaton.outgoing[from.state].iter();
            steps.extend(edges.filter_map(|&(i, to)| self.execute(&from.buffer, i, to, &[])));
        }
        let updates = from.buffer.updates(self.semantics.facts().queues);
        steps.extend(updates.map(|(message, buffer)| {
            let written = (message.variable, message.value);
            let to = Local { state: from.state, buffer };
            Step {
                expects: None,
                stores: Some(written),
                to,
                actions: vec![Action::Update(written)],
            }
        }));
        steps
    }

    /// `skip`, `mf` and entering a queue commute with every step of the others and with earlier
    /// updates. So a run can put them off until the process reads, or until the write leaves its
    /// queue, and a write need only wait in one if a later instruction overtakes it.
    fn lazy_instructions(self, from: &Local, steps: &mut Vec<Step>) {
        let queues = self.semantics.facts().queues;
        let mut hidden = IndexMap::<Local, Vec<Action>, FxBuildHasher>::default();
        hidden.insert(from.clone(), Vec::new());
        for index in 0..LOOKAHEAD {
            let Some((local, before)) = hidden.get_index(index) else { return };
            let mut found = Vec::new();
            for &(instruction, to) in &self.class.automaton.outgoing[local.state] {
                let Some(step) = self.execute(&local.buffer, instruction, to, before) else {
                    continue;
                };
                if instruction.reads().is_some() || step.stores.is_some() {
                    steps.push(step);
                    continue;
                }
                let alone = |&(x, _): &Access| local.buffer.queue(queues, x).is_empty();
                if let Some(written) = instruction.writes().filter(alone) {
                    steps.push(Step {
                        expects: None,
                        stores: Some(written),
                        to: Local { state: to, buffer: local.buffer.clone() },
                        actions: [&step.actions[..], &[Action::Update(written)]].concat(),
                    });
                }
                if step.to.buffer.is_empty() || self.class.overtakes[to] {
                    found.push(step);
                }
            }
            for step in found {
                hidden.entry(step.to).or_insert(step.actions);
            }
        }
        let beyond = hidden.into_iter().skip(LOOKAHEAD);
        steps.extend(beyond.map(|(to, actions)| Step { expects: None, stores: None, to, actions }));
    }

    /// The step by `instruction` into `state`, which follows the actions `before`.
    fn execute(
        self,
        buffer: &Buffer,
        instruction: Instruction,
        state: StateId,
        before: &[Action],
    ) -> Option<Step> {
        let mut trial = Trial::new(buffer, instruction);
        with_model!(self.semantics, M => {
            premise::<M>(&trial, instruction).ok()?;
            conclude::<M>(&mut trial, instruction);
        });
        let buffer = match trial.appended {
            Some(message) => buffer.with(message, self.semantics.facts().queues, self.buffering)?,
            None => buffer.clone(),
        };
        let run = (instruction != Instruction::Skip).then_some(Action::Run(instruction));
        let landing = trial.stores.filter(|_| instruction.reads().is_none()).map(Action::Update);
        Some(Step {
            expects: trial.expects.get(),
            stores: trial.stores,
            to: Local { state, buffer },
            actions: before.iter().copied().chain(run).chain(landing).collect(),
        })
    }
}

/// An instruction under way, with memory left open: it holds whatever the instruction needs.
struct Trial<'a> {
    buffer: &'a Buffer,
    needs: Value,
    expects: Cell<Option<Access>>,
    stores: Option<Access>,
    appended: Option<Message>,
}

impl<'a> Trial<'a> {
    fn new(buffer: &'a Buffer, instruction: Instruction) -> Self {
        let (_, needs) = instruction.reads().unwrap_or_default();
        Self { buffer, needs, expects: Cell::new(None), stores: None, appended: None }
    }
}

const OWN_WRITES: &str = "only models whose queues lead to memory are searched forwards";

impl Sight for Trial<'_> {
    fn memory(&self, x: VariableId) -> Value {
        self.expects.set(Some((x, self.needs)));
        self.needs
    }

    fn delivered(&self, _: VariableId) -> Value {
        unreachable!("{OWN_WRITES}")
    }

    fn messages(&self, _: VariableId) -> &[Message] {
        &self.buffer.messages
    }

    fn is_drained(&self) -> bool {
        self.buffer.is_empty()
    }
}

impl Effects for Trial<'_> {
    fn store(&mut self, x: VariableId, d: Value) {
        self.stores = Some((x, d));
    }

    fn deliver(&mut self, _: VariableId, _: Value) {
        unreachable!("{OWN_WRITES}")
    }

    fn append(&mut self, message: Message) {
        self.appended = Some(message);
    }

    fn send(&mut self, _: Message) {
        unreachable!("{OWN_WRITES}")
    }
}
