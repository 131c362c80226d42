//! Blurred games under `load`: a value that no instruction tests for is as good as any other such.

use std::collections::BTreeSet;

use crate::{
    memory::{Configuration, Message},
    program::{Instruction, Program, Transition, Value, VariableId},
};

type Tests = BTreeSet<(VariableId, Value)>;

pub(super) struct Blur<'a> {
    program: &'a Program,
    /// By process, what it tests in its buffer.
    by_process: Vec<Tests>,
    /// What is tested in memory, which only `arw` looks at.
    in_memory: Tests,
}

impl<'a> Blur<'a> {
    pub fn new(program: &'a Program) -> Self {
        let atomic = |t: &&Transition| matches!(t.instruction, Instruction::Atomic { .. });
        let atomics =
            program.processes.iter().flat_map(|process| &process.transitions).filter(atomic);
        let by_process =
            program.processes.iter().map(|process| process.reads().into_iter().collect()).collect();
        Self {
            program,
            by_process,
            in_memory: atomics.filter_map(|t| t.instruction.reads()).collect(),
        }
    }

    /// `d` if it is tested for, and else the one value that stands for all that are not.
    fn value(&self, tests: &Tests, x: VariableId, d: Value) -> Value {
        let mut values =
            [self.program.variables[x].initial].into_iter().chain((0..).map(Value::new));
        if tests.contains(&(x, d)) {
            d
        } else {
            values.find(|&e| !tests.contains(&(x, e))).unwrap_or(d)
        }
    }

    /// Blurs what an instruction may have changed.
    pub fn apply(&self, c: &mut Configuration) {
        for x in self.program.variable_ids() {
            c.memory[x] = self.value(&self.in_memory, x, c.memory[x]);
        }
        for (buffer, tests) in c.buffers.iter_mut().zip(&self.by_process) {
            for x in self.program.variable_ids() {
                buffer.delivered[x] = self.value(tests, x, buffer.delivered[x]);
            }
            let unread = |&x: &VariableId| {
                tests.range((x, Value::default())..).next().is_none_or(|&(y, _)| y != x)
            };
            if let Some(message) = buffer.messages.last_mut() {
                if let Some(variable) =
                    self.program.variable_ids().find(unread).filter(|_| unread(&message.variable))
                {
                    *message = Message { variable, own: false, ..*message };
                }
                message.value = self.value(tests, message.variable, message.value);
            }
        }
    }
}
