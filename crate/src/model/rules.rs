//! The steps of a program, under any model, on unbounded buffers.

use super::{
    Arrival, Buffer, Configuration, Disabled, Effects, Event, Facts, Message, Model, Queue, Queues,
    Rule, Sight, Source, with_model,
};
use crate::program::{Instruction, ProcessId, Program, Semantics, TransitionId, Value, VariableId};

/// The rule by which a process may execute `instruction`.
#[inline]
pub(crate) fn premise<M: Model>(
    sight: &impl Sight,
    instruction: Instruction,
) -> Result<Rule, Disabled> {
    match instruction {
        Instruction::Read { variable, value } => match M::sees(sight, variable) {
            None => Err(Disabled::NothingToRead { variable }),
            Some((seen, _)) if seen != value => Err(Disabled::Sees { variable, value: seen }),
            Some((_, Source::Memory)) => Ok(Rule::ReadFromMemory),
            Some((_, Source::Delivered)) => Ok(Rule::ReadDelivered),
            Some((_, Source::Buffer { index })) => {
                let own = M::FACTS.is_own_write(&sight.messages(variable)[index]);
                Ok(if own { Rule::ReadOwnWrite } else { Rule::ReadFromBuffer })
            }
        },
        Instruction::Write { .. } => Ok(Rule::Write),
        Instruction::Skip => Ok(Rule::Skip),
        Instruction::Fence | Instruction::Atomic { .. } if !sight.is_drained() => {
            Err(Disabled::BufferNotEmpty)
        }
        Instruction::Fence => Ok(Rule::MemoryFence),
        Instruction::Atomic { variable, expected, .. } => match sight.memory(variable) {
            value if value == expected => Ok(Rule::AtomicReadWrite),
            value => Err(Disabled::Sees { variable, value }),
        },
    }
}

/// What an enabled instruction does to buffers and memory.
#[inline]
pub(crate) fn conclude<M: Model>(effects: &mut impl Effects, instruction: Instruction) {
    match instruction {
        Instruction::Write { variable, value } => M::write(effects, variable, value),
        Instruction::Atomic { variable, value, .. } => {
            M::write_atomically(effects, variable, value)
        }
        Instruction::Read { .. } | Instruction::Skip | Instruction::Fence => {}
    }
}

/// A program under a memory model. Each step changes a configuration in place, and tells `log`
/// its effects in order.
#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub program: &'a Program,
    pub semantics: Semantics,
}

impl Rules<'_> {
    #[inline]
    pub fn facts(self) -> &'static Facts {
        self.semantics.facts()
    }

    pub fn initial(self) -> Configuration {
        let memory = self.program.initial_memory();
        let delivers = self.facts().arrival == Arrival::Process;
        let delivered = if delivers { memory.clone() } else { Vec::new() };
        Configuration {
            states: self.program.processes.iter().map(|process| process.initial).collect(),
            buffers: vec![Buffer { messages: Vec::new(), delivered }; self.program.processes.len()],
            memory,
        }
    }

    /// All queues, by process and then by variable.
    pub fn queues(self) -> Vec<Queue> {
        let mut queues = Vec::new();
        for process in self.program.process_ids() {
            match self.facts().queues {
                Queues::None => {}
                Queues::PerProcess => queues.push(Queue::whole(process)),
                Queues::PerVariable => {
                    for transition in &self.program.processes[process].transitions {
                        if let Instruction::Write { variable, .. } = transition.instruction {
                            queues.push(self.facts().queue(process, variable));
                        }
                    }
                }
            }
        }
        queues.sort_unstable();
        queues.dedup();
        queues
    }

    /// The queues of `process` that hold a message, in the order of [`Self::queues`].
    pub fn busy_queues(self, c: &Configuration, process: ProcessId) -> impl Iterator<Item = Queue> {
        let facts = self.facts();
        let queue_at = move |index: usize| {
            Some(facts.queue(process, c.buffers[process].messages.get(index)?.variable))
        };
        std::iter::successors(queue_at(0), move |&queue| queue_at(c.range(queue).end))
    }

    /// Whether `c`, which may come from outside, is a configuration of this program and memory model.
    pub fn fits(self, c: &Configuration) -> bool {
        let Program { processes, variables, values, .. } = self.program;
        let facts = self.facts();
        let delivered = if facts.arrival == Arrival::Process { variables.len() } else { 0 };
        let known = |value: &Value| value.index() < values.len();
        let message_fits = |m: &Message| m.variable.index() < variables.len() && known(&m.value);
        let buffer_fits = |buffer: &Buffer| {
            buffer.delivered.len() == delivered
                && buffer.delivered.iter().all(known)
                && buffer.messages.iter().all(message_fits)
                && match facts.queues {
                    Queues::None => buffer.messages.is_empty(),
                    Queues::PerProcess => true,
                    Queues::PerVariable => buffer.messages.is_sorted_by_key(|m| m.variable),
                }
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

    /// The value that `process` reads from `x`, if it can read any.
    #[inline]
    pub fn sees(
        self,
        c: &Configuration,
        process: ProcessId,
        x: VariableId,
    ) -> Option<(Value, Source)> {
        with_model!(self.semantics, M => M::sees(&Reader::new(c, process), x))
    }

    /// The rule by which `process` may execute `instruction`.
    #[inline]
    pub fn enabled(
        self,
        c: &Configuration,
        process: ProcessId,
        instruction: Instruction,
    ) -> Result<Rule, Disabled> {
        with_model!(self.semantics, M => premise::<M>(&Reader::new(c, process), instruction))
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

    /// `process` takes `transition`, which leaves its current state.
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
        if let Some((variable, value)) = edge.instruction.reads() {
            let source = match rule {
                Rule::AtomicReadWrite => Source::Memory,
                _ => self.sees(c, process, variable).expect("the read is enabled").1,
            };
            log(Event::Read { process, variable, value, source });
        }
        let writer = &mut Writer { c, process, facts: self.facts(), log };
        with_model!(self.semantics, M => conclude::<M>(writer, edge.instruction));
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
        let writer = &mut Writer { c, process, facts: self.facts(), log };
        with_model!(self.semantics, M => M::write(writer, variable, value));
    }

    /// The oldest message leaves `queue`, unless that is empty.
    pub fn update(
        self,
        c: &mut Configuration,
        queue: Queue,
        log: &mut impl FnMut(Event),
    ) -> Option<Rule> {
        let oldest = c.range(queue).next()?;
        let process = queue.process;
        let buffer = &mut c.buffers[process];
        let message = buffer.messages.remove(oldest);
        Some(match self.facts().arrival {
            Arrival::Memory => {
                c.memory[message.variable] = message.value;
                log(Event::Updated { process, message });
                Rule::Update
            }
            Arrival::Process => {
                buffer.delivered[message.variable] = message.value;
                log(Event::Delivered { process, message });
                Rule::Deliver
            }
            Arrival::Nowhere => {
                log(Event::Deleted { process, message });
                Rule::Delete
            }
        })
    }

    /// Every message leaves `queue`.
    pub fn drain(self, c: &mut Configuration, queue: Queue) {
        while self.update(c, queue, &mut drop).is_some() {}
    }

    /// Read propagation, where the model has it: the value of `variable` joins the buffer of `process`.
    pub fn propagate(
        self,
        c: &mut Configuration,
        process: ProcessId,
        variable: VariableId,
        log: &mut impl FnMut(Event),
    ) -> Option<Rule> {
        self.facts().propagation.then(|| {
            let message = Message::plain(variable, c.memory[variable]);
            Writer { c, process, facts: self.facts(), log }.append(message);
            Rule::Propagate
        })
    }
}

struct Reader<'a> {
    buffer: &'a Buffer,
    memory: &'a [Value],
}

impl<'a> Reader<'a> {
    #[inline]
    fn new(c: &'a Configuration, process: ProcessId) -> Self {
        Self { buffer: &c.buffers[process], memory: &c.memory }
    }
}

impl Sight for Reader<'_> {
    #[inline]
    fn memory(&self, x: VariableId) -> Value {
        self.memory[x.index()]
    }

    #[inline]
    fn delivered(&self, x: VariableId) -> Value {
        self.buffer.delivered[x]
    }

    #[inline]
    fn messages(&self, _: VariableId) -> &[Message] {
        &self.buffer.messages
    }

    #[inline]
    fn is_drained(&self) -> bool {
        self.buffer.messages.is_empty()
    }
}

struct Writer<'a, L> {
    c: &'a mut Configuration,
    process: ProcessId,
    facts: &'static Facts,
    log: &'a mut L,
}

impl<L: FnMut(Event)> Writer<'_, L> {
    fn append_for(&mut self, process: ProcessId, message: Message) {
        let end = self.c.range(self.facts.queue(process, message.variable)).end;
        self.c.buffers[process].messages.insert(end, message);
        (self.log)(Event::Appended { process, message });
    }
}

impl<L: FnMut(Event)> Effects for Writer<'_, L> {
    fn store(&mut self, variable: VariableId, value: Value) {
        self.c.memory[variable] = value;
        (self.log)(Event::Stored { process: self.process, variable, value });
    }

    fn deliver(&mut self, x: VariableId, d: Value) {
        self.c.buffers[self.process].delivered[x] = d;
    }

    fn append(&mut self, message: Message) {
        self.append_for(self.process, message);
    }

    fn send(&mut self, message: Message) {
        for other in (0..self.c.buffers.len()).map(ProcessId::new) {
            if other != self.process {
                self.append_for(other, message);
            }
        }
    }
}
