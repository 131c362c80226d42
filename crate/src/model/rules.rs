//! The rules of `store`, `load` and `dual`, on unbounded buffers. For `store`, hold this file
//! beside the paper's figure "TSO semantics".

use super::{
    configuration::{Buffer, Configuration, Message},
    event::{Disabled, Event, Rule, Source},
};
use crate::program::{Instruction, ProcessId, Program, Semantics, TransitionId, Value, VariableId};

/// A program under a memory model. Each step changes a configuration in place, and tells `log`
/// its effects in order.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub program: &'a Program,
    pub semantics: Semantics,
}

impl Rules<'_> {
    pub fn initial(self) -> Configuration {
        let memory = self.program.initial_memory();
        let delivered = if self.semantics == Semantics::Load { memory.clone() } else { Vec::new() };
        Configuration {
            states: self.program.processes.iter().map(|process| process.initial).collect(),
            buffers: vec![Buffer { messages: Vec::new(), delivered }; self.program.processes.len()],
            memory,
        }
    }

    /// Whether `c`, which comes from outside, is a configuration of this program and memory model.
    #[cfg(target_arch = "wasm32")]
    pub fn fits(self, c: &Configuration) -> bool {
        let Program { processes, variables, values, .. } = self.program;
        let delivered = if self.semantics == Semantics::Load { variables.len() } else { 0 };
        let known = |value: &Value| value.index() < values.len();
        let buffer_fits = |buffer: &Buffer| {
            buffer.delivered.len() == delivered
                && buffer.delivered.iter().all(known)
                && buffer
                    .messages
                    .iter()
                    .all(|m| m.variable.index() < variables.len() && known(&m.value))
        };
        [c.states.len(), c.buffers.len(), c.memory.len()]
            == [processes.len(), processes.len(), variables.len()]
            && c.states
                .iter()
                .zip(processes)
                .all(|(state, process)| state.index() < process.states.len())
            && c.buffers.iter().all(buffer_fits)
            && c.memory.iter().all(known)
    }

    /// The value that `process` reads from `x`. Only under `dual` can there be none.
    pub fn sees(
        self,
        c: &Configuration,
        process: ProcessId,
        x: VariableId,
    ) -> Option<(Value, Source)> {
        let Buffer { messages, delivered } = &c.buffers[process];
        let in_buffer = |index: usize| (messages[index].value, Source::Buffer { index });
        let own_write =
            |m: &Message| m.variable == x && (m.own || self.semantics == Semantics::Store);
        if let Some(newest) = messages.iter().rposition(own_write) {
            return Some(in_buffer(newest));
        }
        match self.semantics {
            Semantics::Store => Some((c.memory[x], Source::Memory)),
            Semantics::Load => Some((delivered[x], Source::Delivered)),
            Semantics::Dual => {
                messages.first().is_some_and(|head| head.variable == x).then(|| in_buffer(0))
            }
        }
    }

    /// The premises: the rule by which `process` may execute `instruction`.
    pub fn enabled(
        self,
        c: &Configuration,
        process: ProcessId,
        instruction: Instruction,
    ) -> Result<Rule, Disabled> {
        let messages = &c.buffers[process].messages;
        match instruction {
            Instruction::Read { variable, value } => match self.sees(c, process, variable) {
                None => Err(Disabled::NothingToRead { variable }),
                Some((seen, _)) if seen != value => Err(Disabled::Sees { variable, value: seen }),
                Some((_, Source::Memory)) => Ok(Rule::ReadFromMemory),
                Some((_, Source::Delivered)) => Ok(Rule::ReadDelivered),
                Some((_, Source::Buffer { index }))
                    if self.semantics == Semantics::Dual && !messages[index].own =>
                {
                    Ok(Rule::ReadFromBuffer)
                }
                Some(_) => Ok(Rule::ReadOwnWrite),
            },
            Instruction::Write { .. } => Ok(Rule::Write),
            Instruction::Skip => Ok(Rule::Skip),
            Instruction::Fence | Instruction::Atomic { .. } if !messages.is_empty() => {
                Err(Disabled::BufferNotEmpty)
            }
            Instruction::Fence => Ok(Rule::MemoryFence),
            Instruction::Atomic { variable, expected, .. } if c.memory[variable] != expected => {
                Err(Disabled::Sees { variable, value: c.memory[variable] })
            }
            Instruction::Atomic { .. } => Ok(Rule::AtomicReadWrite),
        }
    }

    /// The enabled transitions of all processes.
    pub fn enabled_transitions(
        self,
        c: &Configuration,
    ) -> impl Iterator<Item = (ProcessId, TransitionId)> {
        self.program.process_ids().flat_map(move |process| {
            let outgoing = self.program.processes[process].outgoing(c.states[process]);
            outgoing
                .filter(move |(_, t)| self.enabled(c, process, t.instruction).is_ok())
                .map(move |(id, _)| (process, id))
        })
    }

    /// The conclusions: `process` takes `transition`, which leaves its current state.
    pub fn run(
        self,
        c: &mut Configuration,
        process: ProcessId,
        transition: TransitionId,
        log: &mut impl FnMut(Event),
    ) -> Result<Rule, Disabled> {
        let edge = self.program.processes[process].transitions[transition];
        debug_assert_eq!(c.states[process], edge.from);
        let rule = self.enabled(c, process, edge.instruction)?;
        c.states[process] = edge.to;
        log(Event::Moved { process, from: edge.from, to: edge.to, transition });
        match edge.instruction {
            Instruction::Skip | Instruction::Fence => {}
            Instruction::Read { variable, value } => {
                let (_, source) = self.sees(c, process, variable).expect("the read is enabled");
                log(Event::Read { process, variable, value, source });
            }
            Instruction::Write { variable, value } => self.write(c, process, variable, value, log),
            Instruction::Atomic { variable, expected, value } => {
                log(Event::Read { process, variable, value: expected, source: Source::Memory });
                self.store(c, process, variable, value, log);
                if self.semantics == Semantics::Load {
                    c.buffers[process].delivered[variable] = value;
                }
            }
        }
        Ok(rule)
    }

    /// The effect of `wr(variable, value)` on buffers and memory.
    pub fn write(
        self,
        c: &mut Configuration,
        process: ProcessId,
        variable: VariableId,
        value: Value,
        log: &mut impl FnMut(Event),
    ) {
        let own = self.semantics != Semantics::Store;
        if own {
            self.store(c, process, variable, value, log);
        }
        append(c, process, Message { variable, value, own }, log);
    }

    /// `process` writes straight to memory. Under `load`, every other process is sent the value.
    fn store(
        self,
        c: &mut Configuration,
        process: ProcessId,
        variable: VariableId,
        value: Value,
        log: &mut impl FnMut(Event),
    ) {
        c.memory[variable] = value;
        log(Event::Stored { process, variable, value });
        if self.semantics == Semantics::Load {
            for other in self.program.process_ids().filter(|&other| other != process) {
                append(c, other, Message { variable, value, own: false }, log);
            }
        }
    }

    /// The oldest message leaves the buffer of `process`, unless that is empty.
    pub fn update(
        self,
        c: &mut Configuration,
        process: ProcessId,
        log: &mut impl FnMut(Event),
    ) -> Option<Rule> {
        let buffer = &mut c.buffers[process];
        if buffer.messages.is_empty() {
            return None;
        }
        let message = buffer.messages.remove(0);
        Some(match self.semantics {
            Semantics::Store => {
                c.memory[message.variable] = message.value;
                log(Event::Updated { process, message });
                Rule::Update
            }
            Semantics::Load => {
                buffer.delivered[message.variable] = message.value;
                log(Event::Delivered { process, message });
                Rule::Deliver
            }
            Semantics::Dual => {
                log(Event::Deleted { process, message });
                Rule::Delete
            }
        })
    }

    /// Read propagation, a rule of `dual` alone: the value of `variable` joins the buffer of `process`.
    pub fn propagate(
        self,
        c: &mut Configuration,
        process: ProcessId,
        variable: VariableId,
        log: &mut impl FnMut(Event),
    ) -> Option<Rule> {
        (self.semantics == Semantics::Dual).then(|| {
            append(c, process, Message { variable, value: c.memory[variable], own: false }, log);
            Rule::Propagate
        })
    }
}

fn append(
    c: &mut Configuration,
    process: ProcessId,
    message: Message,
    log: &mut impl FnMut(Event),
) {
    c.buffers[process].messages.push(message);
    log(Event::Appended { process, message });
}
