//! From a trace to real runs of the program, under each memory model. Every move goes through the
//! rules, so a trace that is no real run gives `None`.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{
    system::System,
    trace::{Action, Trace},
};
use crate::{
    game::{Machine, Move, Position},
    model::{Queues, Rule},
    program::{Instruction, ProcessId, Program, Semantics, TransitionId},
};

/// A run in the making.
struct Runner<'a> {
    machine: Machine<'a>,
    position: Position,
    moves: Vec<Move>,
}

impl<'a> Runner<'a> {
    fn new(program: &'a Program, semantics: Semantics) -> Self {
        let machine = Machine::free(program, semantics);
        Self { machine, position: machine.start(), moves: Vec::new() }
    }

    fn make(&mut self, step: Move) -> Option<Rule> {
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

    fn empty_buffers(&mut self) {
        for process in self.machine.program.process_ids() {
            while self.update(process).is_some() {}
        }
    }

    fn in_target(&self) -> bool {
        self.machine.in_target(&self.position.configuration)
    }
}

/// The run that `trace` stands for, under a model whose queues lead to memory. It ends in a target,
/// with empty buffers.
pub(super) fn run(system: &System, semantics: Semantics, trace: &Trace) -> Option<Vec<Move>> {
    let program = system.program;
    let facts = semantics.facts();
    let paths = program.process_ids().map(|process| path(system, trace, process));
    let mut paths: Vec<_> = paths.collect::<Option<_>>()?;
    let mut runner = Runner::new(program, semantics);
    for &(process, action) in &trace.actions {
        match action {
            Action::Run(_) => loop {
                let (transition, traced) = paths[process].pop()?;
                runner.run(process, transition)?;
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
    runner.empty_buffers();
    runner.in_target().then_some(runner.moves)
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
) -> Option<Vec<Move>> {
    if from == to {
        return Some(run.to_vec());
    }
    let instruction = |process: ProcessId, transition: TransitionId| {
        program.processes[process].transitions[transition].instruction
    };
    let mut original = Runner::new(program, from);
    let mut runner = Runner::new(program, to);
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
    }
    runner.empty_buffers();
    Some(runner.moves)
}

/// Replays `moves`, and gives those up to the first configuration that is in a target.
pub(super) fn until_target(machine: Machine, moves: &[Move]) -> Option<Vec<Move>> {
    let mut runner = Runner::new(machine.program, machine.settings.semantics);
    let mut moves = moves.iter();
    while !runner.in_target() {
        runner.make(*moves.next()?)?;
    }
    Some(runner.moves)
}
