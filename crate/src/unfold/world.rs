//! Configurations of all processes, on a finite memory that allows all that the real one does.

use super::interest::{Interest, Memory};
use crate::code::{Access, Cell};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct World<V> {
    /// By process.
    pub states: Vec<u32>,
    /// By cell.
    pub memory: Vec<V>,
    /// Sorted by queue, and then the oldest first. Stale values are sorted altogether.
    messages: Vec<Message<V>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Message<V> {
    process: usize,
    cell: Cell,
    value: V,
    repeated: bool,
}

impl<V: Copy + Ord> World<V> {
    /// Each process is in its first state, and no message waits.
    pub fn new(processes: usize, memory: Vec<V>) -> Self {
        Self { states: vec![0; processes], memory, messages: Vec::new() }
    }

    /// The work of copying it.
    pub fn size(&self) -> usize {
        self.states.len() / 2 + self.memory.len() + 2 * self.messages.len()
    }

    fn is_fenced_off(&self, process: usize, memory: Memory) -> bool {
        memory != Memory::Stale && self.messages.iter().any(|message| message.process == process)
    }

    pub fn readable(
        &self,
        process: usize,
        cell: Cell,
        fenced: bool,
        memory: Memory,
        interest: &Interest<V>,
    ) -> Vec<V> {
        let own = self.messages.iter().filter(|m| m.process == process && m.cell == cell);
        let mut own = own.map(|message| message.value);
        match memory {
            _ if fenced && self.is_fenced_off(process, memory) => Vec::new(),
            _ if !interest.free[cell].is_empty() => interest.free[cell].clone(),
            _ if fenced => vec![self.memory[cell]],
            Memory::Stale => own.chain([self.memory[cell]]).collect(),
            Memory::Ordered | Memory::Overtaking => {
                vec![own.next_back().unwrap_or(self.memory[cell])]
            }
        }
    }

    pub fn allows(
        &self,
        process: usize,
        access: &Access<V>,
        memory: Memory,
        interest: &Interest<V>,
    ) -> bool {
        let sees = |(cell, value): &(Cell, V)| {
            self.readable(process, *cell, access.fenced, memory, interest).contains(value)
        };
        !(access.fenced && self.is_fenced_off(process, memory)) && access.reads.iter().all(sees)
    }

    pub fn apply(
        &mut self,
        process: usize,
        access: &Access<V>,
        memory: Memory,
        interest: &Interest<V>,
    ) {
        if access.fenced {
            self.messages.retain(|message| message.process != process);
        }
        for &(cell, value) in access.writes.iter().filter(|write| interest.at_all[write.0]) {
            let message = Message { process, cell, value, repeated: false };
            match memory {
                Memory::Stale => self.outdate(message, interest),
                _ if access.fenced || !interest.shared[cell] => self.memory[cell] = value,
                _ => self.enqueue(message, memory),
            }
        }
    }

    /// Writes to memory, and lets the others still see the old value.
    fn outdate(
        &mut self,
        Message { process, cell, value, .. }: Message<V>,
        interest: &Interest<V>,
    ) {
        let old = std::mem::replace(&mut self.memory[cell], value);
        let readers = (0..self.states.len()).filter(|&other| interest.unfenced[other][cell]);
        let stale = readers.map(|process| Message { process, cell, value: old, repeated: false });
        self.messages.extend(stale);
        self.messages.retain(|m| m.cell != cell || (m.process != process && m.value != value));
        self.messages.sort_unstable();
        self.messages.dedup();
    }

    fn enqueue(&mut self, message: Message<V>, memory: Memory) {
        let before = self.messages.len();
        self.messages.retain(|&older| Message { repeated: false, ..older } != message);
        let repeated = self.messages.len() < before;
        let end = self.messages.partition_point(|m| m.queue(memory) <= message.queue(memory));
        self.messages.insert(end, Message { repeated, ..message });
    }

    /// The worlds after one message has reached memory.
    pub fn landings(&self, memory: Memory) -> impl Iterator<Item = Self> {
        self.messages
            .iter()
            .enumerate()
            .flat_map(move |(index, message)| {
                let landed = |leaves: bool| {
                    let mut next = self.clone();
                    next.memory[message.cell] = message.value;
                    if leaves {
                        next.messages.remove(index);
                    }
                    next
                };
                let is_oldest =
                    index == 0 || self.messages[index - 1].queue(memory) != message.queue(memory);
                [is_oldest.then(|| landed(true)), message.repeated.then(|| landed(false))]
            })
            .flatten()
    }
}

impl<V> Message<V> {
    fn queue(&self, memory: Memory) -> (usize, Option<Cell>) {
        (self.process, (memory == Memory::Overtaking).then_some(self.cell))
    }
}
