//! What a process cannot tell apart in its load buffer: the values of a variable that it never
//! tests for, and all messages on variables that it never reads.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{
    memory::Message,
    program::{Process, Program, Value, VariableId},
};

/// Maps the messages of one buffer to representatives.
pub(super) struct Blur {
    reads: IndexSet<(VariableId, Value), FxBuildHasher>,
    /// By variable: whether it is ever read.
    read: Vec<bool>,
    /// By variable: the value that stands for those never tested for.
    stand_in: Vec<Value>,
    /// The message that stands for all on unread variables. Delivering it changes nothing.
    noise: Option<Message>,
}

impl Blur {
    pub fn new(program: &Program, process: &Process) -> Self {
        let (reads, mut read, mut stand_in) =
            (process.reads(), vec![false; program.variables.len()], program.initial_memory());
        reads.iter().for_each(|&(x, _)| read[x] = true);
        for x in program.variable_ids() {
            let mut values =
                std::iter::once(stand_in[x]).chain((0..program.values.len()).map(Value::new));
            stand_in[x] = values.find(|&d| !reads.contains(&(x, d))).unwrap_or_default();
        }
        let noise = program.variable_ids().find(|&x| !read[x]).map(|variable| Message {
            variable,
            value: stand_in[variable],
            own: false,
        });
        Self { reads, read, stand_in, noise }
    }

    pub fn is_tested(&self, x: VariableId, d: Value) -> bool {
        self.reads.contains(&(x, d))
    }

    pub fn value(&self, x: VariableId, d: Value) -> Value {
        if self.is_tested(x, d) { d } else { self.stand_in[x] }
    }

    pub fn message(&self, message: Message) -> Message {
        let noise = self.noise.filter(|_| !self.read[message.variable]);
        noise.unwrap_or(Message { value: self.value(message.variable, message.value), ..message })
    }
}
