//! The configurations in which a program can end, by forward search through the rules.

use rustc_hash::FxHashSet;

use super::{future::Explorer, loads, stores};
use crate::{
    budget::{Exhausted, Meter},
    model::Configuration,
};

/// In a program with loops, the most messages that the search lets a queue hold.
const CAPACITY: usize = 5;

impl Explorer<'_> {
    /// Shows `found` configurations with empty buffers in which no process has a transition left.
    /// Tells whether they were all, in their states and memory. Without loops they always are.
    pub fn endings(
        &self,
        meter: &mut Meter,
        mut found: impl FnMut(&Configuration),
    ) -> Result<bool, Exhausted> {
        let facts = self.rules.facts();
        // How often a value must be propagated is known only to `loads`, and not in a loop.
        let mut complete = !facts.propagation || facts.allows.late_delivery && !self.has_loop;
        let mut seen = Seen::default();
        seen.rows.reserve(100);
        let mut pending = vec![self.rules.initial()];
        let mut successors = Vec::with_capacity(8);
        let mut queues = Vec::new();
        for step in 1usize.. {
            let Some(c) = pending.pop() else { break };
            if self.has_ended(&c) {
                found(&c);
                continue;
            }
            if facts.allows.late_delivery {
                loads::successors(self, &c, &mut successors);
            } else {
                stores::successors(self, c, &mut queues, &mut successors);
            }
            // Paths that meet on a stretch without choices are noticed at its end.
            let remember = self.has_loop || successors.len() > 1;
            for mut next in successors.drain(..) {
                complete &= !(self.has_loop && self.trim(&mut next));
                if !remember || seen.insert(&next) {
                    pending.push(next);
                }
            }
            if step % 256 == 0 {
                meter.spend(256, seen.bytes(pending.len()))?;
            }
        }
        Ok(complete)
    }

    fn has_ended(&self, c: &Configuration) -> bool {
        let mut processes = self.rules.program.processes.iter().zip(&c.states);
        c.buffers_are_empty()
            && processes.all(|(process, &state)| process.outgoing(state).next().is_none())
    }

    /// Updates until no queue is over its capacity, and tells whether one was.
    fn trim(&self, c: &mut Configuration) -> bool {
        let overfull = |c: &Configuration, process| {
            self.rules.busy_queues(c, process).find(|&queue| c.queue(queue).len() > CAPACITY)
        };
        let mut trimmed = false;
        for process in self.rules.program.process_ids() {
            while let Some(queue) = overfull(c, process) {
                self.rules.update(c, queue, &mut drop);
                trimmed = true;
            }
        }
        trimmed
    }
}

/// A set of configurations, each kept as one row of numbers.
#[derive(Default)]
struct Seen {
    rows: FxHashSet<Box<[u32]>>,
    row: Vec<u32>,
    numbers: usize,
}

impl Seen {
    /// Whether `c` is new.
    fn insert(&mut self, c: &Configuration) -> bool {
        let row = &mut self.row;
        row.clear();
        row.extend(c.states.iter().map(|state| state.index() as u32));
        row.extend(c.memory.iter().map(|value| value.index() as u32));
        for buffer in &c.buffers {
            row.push(buffer.messages.len() as u32);
            row.extend(buffer.delivered.iter().map(|value| value.index() as u32));
            row.extend(buffer.messages.iter().map(|m| {
                (m.variable.index() << 17 | m.value.index() << 1 | usize::from(m.own)) as u32
            }));
        }
        let new = !self.rows.contains(&row[..]) && self.rows.insert(row[..].into());
        self.numbers += usize::from(new) * row.len();
        new
    }

    /// The memory held, with the table while it grows, and so many configurations besides.
    fn bytes(&self, configurations: usize) -> usize {
        4 * self.numbers + 64 * self.rows.capacity() + configurations * 32 * self.row.len()
    }
}
