//! From a trace to real runs of the program, under each memory model. Every move goes through the
//! rules, so a trace that is no real run gives `None`. So does a long run whose deadline passes.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{
    system::System,
    trace::{Action, Trace},
};
use crate::{
    budget::Deadline,
    game::{Machine, Move, Position},
    model::{Message, Queues, Rule},
    program::{Instruction, ProcessId, Program, Semantics, TransitionId},
};

/// A read looks through its whole buffer. So once a buffer is this long, messages leave it as soon as
/// that changes nothing.
const LONG: usize = 64;

/// A run in the making. After its deadline, a long one allows no more moves.
struct Runner<'a> {
    deadline: Deadline,
    /// How many moves were tried.
    tried: usize,
    machine: Machine<'a>,
    position: Position,
    moves: Vec<Move>,
}

impl<'a> Runner<'a> {
    fn new(program: &'a Program, semantics: Semantics, deadline: Deadline) -> Self {
        let machine = Machine::free(program, semantics);
        Self { deadline, tried: 0, machine, position: machine.start(), moves: Vec::new() }
    }

    fn make(&mut self, step: Move) -> Option<Rule> {
        self.tried += 1;
        if self.tried > 1 << 12 && self.deadline.has_passed() {
            return None;
        }
        let rule = self.machine.step(&mut self.position, step, &mut drop).ok()?;
        let last = self.moves.last().and_then(|last| last.updated());
        match last.zip(step.updated()) {
            Some(((queue, count), (same, more))) if queue == same => {
                self.moves.pop();
                self.moves.push(Move::update(queue, count + more));
            }
            _ => self.moves.push(step),
        }
        rule
    }

    /// One message leaves the buffer of `process`, unless that is empty.
    fn update(&mut self, process: ProcessId) -> Option<Rule> {
        let queue = self.machine.rules().busy_queues(&self.position.configuration, process).next();
        self.make(Move::update(queue?, 1))
    }

    /// Takes a transition, after as few messages as possible have left the process's buffer.
    fn run(&mut self, process: ProcessId, transition: TransitionId) -> Option<()> {
        while self.make(Move::Run { process, transition }).is_none() {
            self.update(process)?;
        }
        Some(())
    }

    /// If the buffer of `process` is long, its oldest messages leave for as long as they are `idle`.
    fn shorten(&mut self, process: ProcessId, idle: impl Fn(&Message) -> bool) -> Option<()> {
        if self.position.configuration.buffers[process].messages.len() >= LONG {
            while self.position.configuration.buffers[process].messages.first().is_some_and(&idle) {
                self.update(process)?;
            }
        }
        Some(())
    }

    /// Gives the run, once all buffers have been emptied.
    fn finish(mut self) -> Option<Vec<Move>> {
        for process in self.machine.program.process_ids() {
            while self.update(process).is_some() {}
        }
        self.position.configuration.buffers_are_empty().then_some(self.moves)
    }

    fn in_target(&self) -> bool {
        self.machine.in_target(&self.position.configuration)
    }
}

/// The run that `trace` stands for, under a model whose queues lead to memory. It ends in a target,
/// with empty buffers.
pub(super) fn run(
    system: &System,
    semantics: Semantics,
    trace: &Trace,
    deadline: Deadline,
) -> Option<Vec<Move>> {
    let program = system.program;
    let facts = semantics.facts();
    let paths = program.process_ids().map(|process| path(system, trace, process));
    let mut paths: Vec<_> = paths.collect::<Option<_>>()?;
    let mut runner = Runner::new(program, semantics, deadline);
    let unread = |message: &Message| !system.alive.is_read(message.variable);
    for &(process, action) in &trace.actions {
        match action {
            Action::Run(_) => loop {
                let (transition, traced) = paths[process].pop()?;
                runner.run(process, transition)?;
                runner.shorten(process, unread)?;
                if traced {
                    break;
                }
            },
            Action::Update(_) if facts.queues == Queues::None => {}
            Action::Update(written) => {
                // Messages that the search erased or summarised may stand before this one.
                let queue = facts.queue(process, written.0);
                let messages = runner.position.configuration.queue(queue);
                let place = messages.iter().position(|m| (m.variable, m.value) == written)?;
                runner.make(Move::update(queue, place + 1))?;
            }
        }
    }
    for (process, path) in program.process_ids().zip(paths) {
        path.into_iter().rev().try_for_each(|(transition, _)| runner.run(process, transition))?;
    }
    runner.in_target().then(|| runner.finish())?
}

/// A shortest path of `process` that has its instructions of `trace` and ends in its state of the
/// target, last transition first. Each transition says whether it is in the trace.
fn path(system: &System, trace: &Trace, process: ProcessId) -> Option<Vec<(TransitionId, bool)>> {
    let System { program, alive, merging, .. } = system;
    let instruction = |&(p, action): &(ProcessId, Action)| match action {
        Action::Run(instruction) if p == process => Some(instruction),
        _ => None,
    };
    let wanted: Vec<_> = trace.actions.iter().filter_map(instruction).collect();
    let end = trace.target.iter().find(|local| local.process == process).map(|local| local.state);
    let automaton = &program.processes[process];
    let mut reached = IndexMap::<_, _, FxBuildHasher>::from_iter([((automaton.initial, 0), None)]);
    let mut index = 0;
    loop {
        let (&(state, done), _) = reached.get_index(index)?;
        if done == wanted.len() && end.is_none_or(|end| end == merging.of(process, state)) {
            let links = std::iter::successors(reached[index], |&(parent, _)| reached[parent]);
            return Some(links.map(|(_, step)| step).collect());
        }
        for (id, transition) in automaton.outgoing(state) {
            let instruction = alive.erase(transition.instruction);
            let traced = wanted.get(done) == Some(&instruction);
            let coasts = done == wanted.len() && instruction.reads().is_none();
            if traced || coasts || instruction == Instruction::Skip {
                let next = (transition.to, done + usize::from(traced));
                reached.entry(next).or_insert(Some((index, (id, traced))));
            }
        }
        index += 1;
    }
}

/// Moves a run from store buffers to load buffers, unless it is to stay where it is. Every process
/// does what it did, and memory changes in the same order: a process stops at each write until that
/// reached memory in `run`, and the reads that overtook the write then see late values.
pub(crate) fn translate(
    program: &Program,
    run: &[Move],
    from: Semantics,
    to: Semantics,
    deadline: Deadline,
) -> Option<Vec<Move>> {
    if from == to {
        return Some(run.to_vec());
    }
    let instruction = |process: ProcessId, transition: TransitionId| {
        program.processes[process].transitions[transition].instruction
    };
    let mut original = Runner::new(program, from, deadline);
    let mut runner = Runner::new(program, to, deadline);
    let mut waiting = vec![VecDeque::new(); program.processes.len()];
    for &step in run {
        let rule = original.make(step)?;
        let (process, mut writes) = match step {
            Move::Update { process, count } => (process, count),
            Move::Run { process, transition } => {
                if to.facts().propagation && rule == Rule::ReadFromMemory {
                    let (variable, _) = instruction(process, transition).reads()?;
                    runner.make(Move::Propagate { process, variable })?;
                }
                waiting[process].push_back(transition);
                (process, 0)
            }
            _ => return None,
        };
        while let Some(&transition) = waiting[process].front() {
            if let Instruction::Write { .. } = instruction(process, transition) {
                let Some(left) = writes.checked_sub(1) else { break };
                writes = left;
            }
            runner.run(process, transition)?;
            waiting[process].pop_front();
        }
        // A process that has caught up needs no late value.
        runner.shorten(process, |_| waiting[process].is_empty())?;
    }
    runner.finish()
}

/// Replays `moves`, and gives those up to the first configuration that is in a target.
pub(super) fn until_target(
    machine: Machine,
    moves: &[Move],
    deadline: Deadline,
) -> Option<Vec<Move>> {
    let mut runner = Runner::new(machine.program, machine.settings.semantics, deadline);
    let mut moves = moves.iter();
    while !runner.in_target() {
        runner.make(*moves.next()?)?;
    }
    Some(runner.moves)
}
