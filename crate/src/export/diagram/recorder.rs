//! Follows each write of a play through buffers and memory. It knows only the rules' events, and so
//! serves every memory model.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{
    execution::Access,
    observer::Observer,
    spacetime::{Arrow, ArrowKind, Lane, Mark, Route, Sign, SpaceTime},
};
use crate::{
    model::{Event, Message, Queues, Rules, Source},
    program::{Instruction, ProcessId, Program, Value, VariableId},
};

/// A value in some place.
#[derive(Clone, Copy)]
struct Held {
    /// The mark that a read of it points to.
    mark: usize,
    /// The access that wrote it. An initial value has none.
    write: Option<usize>,
}

/// A message in a buffer.
struct Queued {
    variable: VariableId,
    held: Held,
    /// The lane that it will arrive on, if it is drawn as an arrow.
    bound_for: Option<usize>,
}

pub(super) struct Recorder<'a> {
    program: &'a Program,
    queues: Queues,
    diagram: SpaceTime,
    accesses: Vec<Access>,
    /// By process and by variable, the lane.
    process_lanes: Vec<usize>,
    variable_lanes: Vec<usize>,
    /// By process, its latest mark of the start or of an instruction.
    latest: Vec<usize>,
    buffers: Vec<Vec<Queued>>,
    memory: FxHashMap<VariableId, Held>,
    delivered: FxHashMap<(ProcessId, VariableId), Held>,
    row: usize,
    step: usize,
}

impl<'a> Recorder<'a> {
    /// `effects` has the events of each move.
    pub fn record(rules: Rules<'a>, effects: &[Vec<Event>]) -> (SpaceTime, Vec<Access>) {
        let observer = Observer::of(rules.program);
        let is_drawn = |event: &&Event| !observer.is_concerned(rules.program, **event);
        let variables = effects.iter().flatten().filter(is_drawn).filter_map(variable_of);
        let mut recorder = Self::new(rules, &observer, variables);
        for events in effects {
            recorder.step += 1;
            let runs = matches!(events.first(), Some(Event::Moved { .. }));
            for event in events {
                if is_drawn(&event) {
                    recorder.take(*event, runs);
                } else {
                    recorder.pass_over(*event);
                }
            }
        }
        recorder.empty_buffers();
        (recorder.diagram, recorder.accesses)
    }

    fn new(
        rules: Rules<'a>,
        observer: &Observer,
        variables: impl Iterator<Item = VariableId>,
    ) -> Self {
        let program = rules.program;
        let drawn: Vec<_> =
            program.process_ids().filter(|&p| Some(p) != observer.process).collect();
        let half = drawn.len().div_ceil(2);
        let process = |process: ProcessId| Lane::Process { process, left: process.index() < half };
        let mut lanes: Vec<_> = drawn.into_iter().map(process).collect();
        let variables = BTreeSet::from_iter(variables).into_iter();
        lanes.splice(half..half, variables.map(|variable| Lane::Variable { variable }));
        let mut recorder = Self {
            program,
            queues: rules.facts().queues,
            diagram: SpaceTime { lanes: lanes.clone(), marks: Vec::new(), arrows: Vec::new() },
            accesses: Vec::new(),
            process_lanes: Vec::new(),
            variable_lanes: vec![0; program.variables.len()],
            latest: Vec::new(),
            buffers: program.process_ids().map(|_| Vec::new()).collect(),
            memory: FxHashMap::default(),
            delivered: FxHashMap::default(),
            row: 0,
            step: 0,
        };
        for (index, lane) in lanes.into_iter().enumerate() {
            match lane {
                Lane::Process { .. } => {
                    let start = recorder.mark(index, Sign::Start);
                    recorder.process_lanes.push(index);
                    recorder.latest.push(start);
                }
                Lane::Variable { variable } => {
                    recorder.variable_lanes[variable] = index;
                    recorder.set_memory(variable, program.variables[variable].initial, None);
                }
            }
        }
        recorder
    }

    /// `runs` says whether the event is the effect of an instruction.
    fn take(&mut self, event: Event, runs: bool) {
        match event {
            Event::Moved { process, transition, .. } => {
                let transitions = &self.program.processes[process].transitions;
                self.run(process, transitions[transition].instruction);
            }
            Event::Read { process, variable, source, .. } => self.read(process, variable, source),
            Event::Stored { process, variable, value } => {
                let held = self.own_write(process);
                let landing = self.set_memory(variable, value, held.write);
                self.arrow(held.mark, landing, ArrowKind::Direct);
                // An atomic write is seen by its process without a message.
                if self.running().instruction.reads().is_some() {
                    self.delivered.insert((process, variable), held);
                }
            }
            Event::Appended { process, message } if runs => self.send(process, message.variable),
            Event::Appended { process, message: Message { variable, .. } } => {
                self.row += 1;
                let mark = self.mark(self.variable_lanes[variable], Sign::Sent);
                let held = Held { mark, ..self.memory[&variable] };
                self.append(process, Queued { variable, held, bound_for: None });
            }
            Event::Updated { process, message } => {
                let held = self.leave(process, message.variable).held;
                let landing = self.set_memory(message.variable, message.value, held.write);
                self.arrow(held.mark, landing, ArrowKind::Buffered);
            }
            Event::Delivered { process, message } => {
                let Queued { mut held, bound_for, .. } = self.leave(process, message.variable);
                let mark = self.mark(self.process_lanes[process], Sign::Delivered { message });
                if bound_for.is_some() {
                    self.arrow(std::mem::replace(&mut held.mark, mark), mark, ArrowKind::Buffered);
                }
                self.delivered.insert((process, message.variable), held);
            }
            Event::Deleted { process, message } => {
                self.leave(process, message.variable);
                self.mark(self.process_lanes[process], Sign::Deleted { message });
            }
        }
    }

    /// A message that is not drawn still has its place in a buffer, by which reads count.
    fn pass_over(&mut self, event: Event) {
        match event {
            Event::Appended { process, message: Message { variable, .. } } => {
                let held = Held { mark: 0, write: None };
                self.append(process, Queued { variable, held, bound_for: None });
            }
            Event::Updated { process, message }
            | Event::Delivered { process, message }
            | Event::Deleted { process, message } => _ = self.remove(process, message.variable),
            Event::Moved { .. } | Event::Read { .. } | Event::Stored { .. } => {}
        }
    }

    fn run(&mut self, process: ProcessId, instruction: Instruction) {
        self.row += 1;
        self.latest[process] =
            self.mark(self.process_lanes[process], Sign::Instruction { instruction });
        if instruction != Instruction::Skip {
            self.accesses.push(Access::new(process, instruction, self.step, self.row));
        }
    }

    /// The access that is under way.
    fn running(&mut self) -> &mut Access {
        self.accesses.last_mut().expect("an instruction's effects follow its move")
    }

    /// The value that `process` is writing, where it is issued.
    fn own_write(&self, process: ProcessId) -> Held {
        Held { mark: self.latest[process], write: Some(self.accesses.len() - 1) }
    }

    fn read(&mut self, process: ProcessId, variable: VariableId, source: Source) {
        // The marks of row 0 are numbered as their lanes.
        let initial = Held { mark: self.process_lanes[process], write: None };
        let held = match source {
            Source::Buffer { index } => self.buffers[process][index].held,
            Source::Memory => self.memory[&variable],
            Source::Delivered => *self.delivered.get(&(process, variable)).unwrap_or(&initial),
        };
        self.running().source = held.write;
        self.arrow(held.mark, self.latest[process], ArrowKind::Read);
    }

    /// The write that is under way joins the buffer of `process`.
    fn send(&mut self, process: ProcessId, variable: VariableId) {
        let Access { process: writer, landed, .. } = *self.running();
        let (held, bound_for) = match landed {
            None => (self.own_write(writer), Some(self.variable_lanes[variable])),
            Some(_) if process == writer => (self.own_write(writer), None),
            Some(_) => (self.memory[&variable], Some(self.process_lanes[process])),
        };
        if process == writer {
            self.running().buffered_until = usize::MAX;
        }
        self.append(process, Queued { variable, held, bound_for });
    }

    fn append(&mut self, process: ProcessId, queued: Queued) {
        self.buffers[process].push(queued);
        if self.queues == Queues::PerVariable {
            self.buffers[process].sort_by_key(|queued| queued.variable);
        }
    }

    /// Whichever queues there are, a message that leaves is the oldest on its variable.
    fn remove(&mut self, process: ProcessId, variable: VariableId) -> Queued {
        let buffer = &mut self.buffers[process];
        let oldest = buffer.iter().position(|queued| queued.variable == variable);
        buffer.remove(oldest.expect("a message that leaves was appended"))
    }

    fn leave(&mut self, process: ProcessId, variable: VariableId) -> Queued {
        self.row += 1;
        let queued = self.remove(process, variable);
        let issued_here = self.diagram.marks[queued.held.mark].lane == self.process_lanes[process];
        if let Some(write) = queued.held.write.filter(|_| issued_here) {
            self.accesses[write].buffered_until = self.row;
        }
        queued
    }

    fn set_memory(&mut self, variable: VariableId, value: Value, write: Option<usize>) -> usize {
        let mark = self.mark(self.variable_lanes[variable], Sign::Value { value });
        self.memory.insert(variable, Held { mark, write });
        if let Some(write) = write {
            self.accesses[write].landed = Some(self.row);
        }
        mark
    }

    /// What is left in the buffers arrives after the play, in the order of the processes.
    fn empty_buffers(&mut self) {
        for (process, buffer) in self.program.process_ids().zip(std::mem::take(&mut self.buffers)) {
            let reads = self.program.processes[process].reads();
            for Queued { variable, held, bound_for } in buffer {
                let Some(lane) = bound_for else { continue };
                let for_memory = lane == self.variable_lanes[variable];
                // A message for a process that could never read it would only be in the way.
                if for_memory || reads.iter().any(|&(x, _)| x == variable) {
                    self.row += 1;
                    let arrival = self.mark(lane, Sign::Pending);
                    self.arrow(held.mark, arrival, ArrowKind::Pending);
                }
                if let Some(write) = held.write.filter(|_| for_memory) {
                    self.accesses[write].landed = Some(self.row);
                }
            }
        }
    }

    fn mark(&mut self, lane: usize, sign: Sign) -> usize {
        self.diagram.marks.push(Mark { lane, row: self.row, step: self.step, sign });
        self.diagram.marks.len() - 1
    }

    fn arrow(&mut self, from: usize, to: usize, kind: ArrowKind) {
        let start = self.diagram.marks[from];
        let route = match (start.sign, kind) {
            _ if start.lane == self.diagram.marks[to].lane => Route::Arc,
            (Sign::Value { .. }, ArrowKind::Read) => Route::Elbow,
            _ => Route::Straight,
        };
        self.diagram.arrows.push(Arrow { from, to, kind, route });
    }
}

fn variable_of(event: &Event) -> Option<VariableId> {
    match *event {
        Event::Read { variable, .. } | Event::Stored { variable, .. } => Some(variable),
        Event::Appended { message, .. } => Some(message.variable),
        _ => None,
    }
}
