//! What a process can see of its load buffer. A message is *visible* if delivering it changes what
//! some read of the process finds. The others only keep the buffer from being empty.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{
    model::{Buffer, Message},
    program::{Process, Program, Value, VariableId},
};

/// The values that one process can tell apart.
pub(super) struct Visible {
    reads: IndexSet<(VariableId, Value), FxBuildHasher>,
    /// By variable: the value that stands for those never tested for.
    stand_in: Vec<Value>,
}

impl Visible {
    pub fn new(program: &Program, process: &Process) -> Self {
        let reads = process.reads();
        let mut stand_in = program.initial_memory();
        for x in program.variable_ids() {
            let mut values =
                std::iter::once(stand_in[x]).chain((0..program.values.len()).map(Value::new));
            stand_in[x] = values.find(|&d| !reads.contains(&(x, d))).unwrap_or_default();
        }
        Self { reads, stand_in }
    }

    pub fn is_tested(&self, x: VariableId, d: Value) -> bool {
        self.reads.contains(&(x, d))
    }

    pub fn value(&self, x: VariableId, d: Value) -> Value {
        if self.is_tested(x, d) { d } else { self.stand_in[x] }
    }

    /// By variable, what the process reads with this real buffer.
    pub fn seen(&self, buffer: &Buffer) -> Vec<Value> {
        let mut seen = buffer.delivered.clone();
        buffer.messages.iter().filter(|m| m.own).for_each(|m| seen[m.variable] = m.value);
        seen.into_iter().enumerate().map(|(x, d)| self.value(VariableId::new(x), d)).collect()
    }

    /// For each message of a real buffer, what stands for it if it is visible.
    pub fn messages(&self, buffer: &Buffer) -> Vec<Option<Message>> {
        let mut seen = self.seen(buffer);
        let mut hiding = vec![0; buffer.delivered.len()];
        buffer.messages.iter().filter(|m| m.own).for_each(|m| hiding[m.variable] += 1);
        let visible = |&Message { variable, value, own }: &Message| {
            if hiding[variable] > 0 {
                hiding[variable] -= usize::from(own);
                return None;
            }
            let value = self.value(variable, value);
            let before = std::mem::replace(&mut seen[variable], value);
            (before != value).then_some(Message { variable, value, own })
        };
        buffer.messages.iter().map(visible).collect()
    }
}
