//! An invariant as a list of configurations with summarised queues, which are stepped by the rules.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::shapes::{has_subword, shape};
use crate::{
    budget::{Exhausted, Meter},
    check::{Failure, reject},
    model::{Arrival, Configuration, Event, Message, Rules},
    program::{LocalState, ProcessId, StateId, Value},
};

/// The configurations of `rows`, and those that differ from them by swapping copies of a process.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Configurations {
    /// How many copies of a message a queue lists before its latest.
    pub bound: usize,
    pub memories: Vec<Vec<Value>>,
    pub locals: Vec<Local>,
    /// One row after another. Each has the number of a local for every process, in rising order
    /// among copies, and then that of a memory.
    pub rows: Vec<u32>,
}

/// A process's state, and all buffers that differ from `messages` by more copies of those that are
/// `repeated`. These may stand anywhere between the last entry of their message and the one before
/// it, so they change neither what the process reads nor whether its buffer is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Local {
    pub state: StateId,
    pub messages: Vec<Message>,
    /// In rising order.
    pub repeated: Vec<Message>,
}

/// A local and a memory, by their numbers.
type Part = [u32; 2];

struct Stepper<'a> {
    set: &'a Configurations,
    rules: Rules<'a>,
    locals: FxHashMap<&'a Local, u32>,
    memories: FxHashMap<&'a Vec<Value>, u32>,
}

impl Configurations {
    pub(super) fn confirm(&self, rules: Rules, meter: &mut Meter) -> Result<(), Failure> {
        // Otherwise a step could depend on, or change, the buffer of another process.
        if rules.facts().arrival != Arrival::Memory || rules.facts().propagation {
            return reject(format!("its summaries say nothing about {}", rules.semantics));
        }
        let program = rules.program;
        let processes = program.processes.len();
        let originals = program.originals();
        let mut shapes: Vec<_> =
            program.all_targets().map(|target| shape(&originals, target)).collect();
        shapes.sort_unstable();
        let stepper = Stepper {
            set: self,
            rules,
            locals: numbered(&self.locals, meter)?,
            memories: numbered(&self.memories, meter)?,
        };
        if !self.rows.len().is_multiple_of(processes + 1) {
            return reject("its last configuration is cut short".to_owned());
        }
        let mut rows = FxHashSet::default();
        rows.reserve(self.rows.len() / (processes + 1));
        for row in self.rows.chunks(processes + 1) {
            meter.tick()?;
            rows.insert(row);
        }
        let copies = |(later, &original): (usize, &ProcessId)| {
            let earlier = originals[..later].iter().rposition(|&other| other == original)?;
            Some((earlier, later))
        };
        let neighbours: Vec<_> = originals.iter().enumerate().filter_map(copies).collect();
        let holds = |row: &mut [u32]| {
            while let Some(&(a, b)) = neighbours.iter().find(|&&(a, b)| row[a] > row[b]) {
                row.swap(a, b);
            }
            rows.contains(&*row)
        };

        if !stepper.initial_row().is_some_and(|mut row| holds(&mut row)) {
            return reject("the initial configuration is not in it".to_owned());
        }
        let mut known_steps = FxHashMap::<(ProcessId, Part), Vec<Part>>::default();
        let mut next = Vec::new();
        for (number, row) in self.rows.chunks(processes + 1).enumerate() {
            let leaves = || format!("a step leads out of it from configuration {number}");
            for process in program.process_ids() {
                let key = (originals[process], [row[process.index()], row[processes]]);
                if !known_steps.contains_key(&key) {
                    meter.spend(0, 128 * known_steps.len() + 8 * self.rows.len())?;
                    known_steps.insert(key, stepper.steps(process, key.1).ok_or_else(leaves)?);
                }
                for &[local, memory] in &known_steps[&key] {
                    meter.tick()?;
                    row.clone_into(&mut next);
                    next[process.index()] = local;
                    next[processes] = memory;
                    if !holds(&mut next) {
                        return reject(leaves());
                    }
                }
            }
            let state = |process: ProcessId| self.locals[row[process.index()] as usize].state;
            let states = program.process_ids().map(|p| LocalState { process: p, state: state(p) });
            if has_subword(&shapes, &shape(&originals, states)) {
                return reject(format!("configuration {number} is in a target"));
            }
        }
        Ok(())
    }
}

fn numbered<'a, T: Eq + Hash>(
    items: &'a [T],
    meter: &mut Meter,
) -> Result<FxHashMap<&'a T, u32>, Exhausted> {
    items.iter().zip(0..).map(|numbered| meter.tick().map(|()| numbered)).collect()
}

impl Stepper<'_> {
    fn initial_row(&self) -> Option<Vec<u32>> {
        let Configuration { states, memory, .. } = self.rules.initial();
        let local = |state| self.locals.get(&Local { state, ..Local::default() });
        states
            .into_iter()
            .map(local)
            .chain([self.memories.get(&memory)])
            .map(|n| n.copied())
            .collect()
    }

    /// Where each step of `process` leads, unless something on the way is not listed.
    fn steps(&self, process: ProcessId, [local, memory]: Part) -> Option<Vec<Part>> {
        let rules = self.rules;
        let Local { state, messages, repeated } = self.set.locals.get(local as usize)?;
        let mut c = rules.initial();
        c.states[process] = *state;
        c.buffers[process].messages.clone_from(messages);
        c.memory.clone_from(self.set.memories.get(memory as usize)?);
        if !rules.fits(&c) || !repeated.iter().all(|message| messages.contains(message)) {
            return None;
        }
        let count = |message: &Message| messages.iter().filter(|&other| other == message).count();
        let mut steps = Vec::new();

        for (id, transition) in rules.program.processes[process].outgoing(*state) {
            if rules.enabled(&c, process, transition.instruction).is_err() {
                continue;
            }
            let mut next = c.clone();
            let mut repeated = repeated.clone();
            let mut written = Vec::new();
            let log = &mut |event| {
                if let Event::Appended { message, .. } = event {
                    written.push(message);
                }
            };
            rules.run(&mut next, process, id, log).ok()?;
            // The copy that was the latest becomes one of those that are not listed.
            for message in written {
                if count(&message) > self.set.bound || repeated.contains(&message) {
                    let listed = &mut next.buffers[process].messages;
                    let copies = (0..listed.len()).filter(|&index| listed[index] == message);
                    listed.remove(copies.rev().nth(1)?);
                    repeated.push(message);
                }
            }
            steps.push(self.number(next, process, repeated)?);
        }
        for queue in rules.busy_queues(&c, process) {
            let mut next = c.clone();
            rules.update(&mut next, queue, &mut drop);
            steps.push(self.number(next, process, repeated.clone())?);
        }
        // A copy that is not listed may be the oldest of its queue.
        for &message in repeated.iter().filter(|message| count(message) == 1) {
            let queue = rules.facts().queue(process, message.variable);
            let mut next = c.clone();
            next.buffers[process].messages.insert(c.range(queue).start, message);
            rules.update(&mut next, queue, &mut drop);
            steps.push(self.number(next, process, repeated.clone())?);
        }
        Some(steps)
    }

    fn number(
        &self,
        mut c: Configuration,
        process: ProcessId,
        mut repeated: Vec<Message>,
    ) -> Option<Part> {
        let messages = std::mem::take(&mut c.buffers[process].messages);
        repeated.retain(|message| messages.contains(message));
        repeated.sort_unstable();
        repeated.dedup();
        let local = Local { state: c.states[process], messages, repeated };
        Some([*self.locals.get(&local)?, *self.memories.get(&c.memory)?])
    }
}
