//! Games on visible messages. A buffer lists only the messages whose delivery changes what its
//! process reads, and a value that no instruction tests for is as good as any other such.

use std::collections::BTreeSet;

use super::parts;
use crate::{
    model::{Buffer, Configuration, Message},
    program::{Instruction, Program, Transition, Value, VariableId},
};

/// How to read the messages of a summarised queue.
#[derive(Clone, Default)]
pub(super) struct Shape {
    /// How many are its exact prefix. The rest are its tail.
    pub prefix: usize,
    /// On visible messages, whether messages that change nothing stand behind them.
    pub idle: bool,
    /// With stretches or backlogs, the lengths of the parts of its tail. None is 0.
    pub parts: Vec<usize>,
}

type Tests = BTreeSet<(VariableId, Value)>;

pub(super) struct Visible<'a> {
    program: &'a Program,
    /// By process, what it tests in its buffer.
    by_process: Vec<Tests>,
    /// What is tested in memory, which only `arw` looks at.
    in_memory: Tests,
}

impl<'a> Visible<'a> {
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

    /// Forgets what no read can tell of what an instruction has changed. Each buffer had `lengths` messages before it; these
    /// become the number of them that are still listed.
    pub fn absorb(&self, c: &mut Configuration, shapes: &mut [Shape], lengths: &mut [usize]) {
        for x in self.program.variable_ids() {
            c.memory[x] = self.value(&self.in_memory, x, c.memory[x]);
        }
        for (p, (Buffer { messages, delivered }, shape)) in
            c.buffers.iter_mut().zip(shapes).enumerate()
        {
            let tests = &self.by_process[p];
            for x in self.program.variable_ids() {
                delivered[x] = self.value(tests, x, delivered[x]);
            }
            let sent = if messages.len() > lengths[p] { messages.pop() } else { None };
            messages.retain(|message| !is_placeholder(message));
            lengths[p] = messages.len();
            let Some(Message { variable: x, value, own }) = sent else { continue };
            let value = self.value(tests, x, value);
            if own {
                // The process reads its write from now on, whatever is delivered ahead of it.
                let kept = |part: Vec<Message>| part.iter().filter(|m| m.variable != x).count();
                let parts = parts::split(&messages[shape.prefix..], &shape.parts).into_iter();
                shape.parts = parts.map(kept).filter(|&length| length > 0).collect();
                shape.prefix = messages[..shape.prefix].iter().filter(|m| m.variable != x).count();
                messages.retain(|m| m.variable != x);
                delivered[x] = value;
                lengths[p] = messages.len();
            }
            shape.idle = value
                == messages.iter().rfind(|m| m.variable == x).map_or(delivered[x], |m| m.value);
            if !shape.idle {
                messages.push(Message { variable: x, value, own });
            }
        }
    }
}

/// Such a buffer lists no own-message, so one can stand for its idle messages.
pub(super) fn is_placeholder(message: &Message) -> bool {
    message.own
}

/// Ends a step. Behind a strong tail there may be idle messages, and a weak one is flushed with
/// them. If only idle messages are left, a placeholder tells the rules that the buffer is not empty.
pub(super) fn settle(buffer: &mut Buffer, shape: &mut Shape, strong: bool) {
    match buffer.messages.last() {
        Some(last) if !is_placeholder(last) && buffer.messages.len() > shape.prefix => {
            shape.idle = strong;
        }
        None if shape.idle => {
            let variable = VariableId::default();
            buffer.messages.push(Message {
                variable,
                value: buffer.delivered[variable],
                own: true,
            });
        }
        _ => {}
    }
}
