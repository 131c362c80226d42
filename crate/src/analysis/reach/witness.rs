//! From a trace to real runs of the program, under each memory model. Every move goes through the
//! rules, so a trace that is no real run gives `None`.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{
    prune::Alive,
    trace::{Action, Trace},
};
use crate::{
    game::{Machine, Move, Position},
    model::Rule,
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
        match (self.moves.last_mut(), step) {
            (Some(Move::Update { process, count }), Move::Update { process: p, count: more })
                if *process == p =>
            {
                *count += more;
            }
            _ => self.moves.push(step),
        }
        rule
    }

    fn update(&mut self, process: ProcessId) -> Option<Rule> {
        self.make(Move::Update { process, count: 1 })
    }

    /// Takes a transition, after as few messages as possible have left the process's buffer.
    fn run(&mut self, process: ProcessId, transition: TransitionId) -> Option<()> {
        while self.make(Move::Run { process, transition }).is_none() {
            self.update(process)?;
        }
        Some(())
    }

    /// The moves, with those that empty all buffers, if they end in a target.
    fn finish(mut self) -> Option<Vec<Move>> {
        for process in self.machine.program.process_ids() {
            while self.update(process).is_some() {}
        }
        self.machine.in_target(&self.position.configuration).then_some(self.moves)
    }
}

/// The run under `store` that `trace` stands for. It ends in a target, with empty buffers.
pub(super) fn store_run(program: &Program, alive: &Alive, trace: &Trace) -> Option<Vec<Move>> {
    let paths = program.process_ids().map(|process| path(program, alive, trace, process));
    let mut paths: Vec<_> = paths.collect::<Option<_>>()?;
    let mut runner = Runner::new(program, Semantics::Store);
    for &(process, action) in &trace.actions {
        match action {
            Action::Run(_) => loop {
                let (transition, traced) = paths[process].pop()?;
                runner.run(process, transition)?;
                if traced {
                    break;
                }
            },
            Action::Update(message) => {
                // Messages that the search erased or summarised may stand before this one.
                let messages = &runner.position.configuration.buffers[process].messages;
                let place = messages.iter().position(|m| (m.variable, m.value) == message)?;
                runner.make(Move::Update { process, count: place + 1 })?;
            }
        }
    }
    for (process, path) in program.process_ids().zip(paths) {
        path.into_iter().rev().try_for_each(|(transition, _)| runner.run(process, transition))?;
    }
    runner.finish()
}

/// A shortest path of `process` that has its instructions of `trace` and ends in its state of the
/// target, last transition first. Each transition says whether it is in the trace.
fn path(
    program: &Program,
    alive: &Alive,
    trace: &Trace,
    process: ProcessId,
) -> Option<Vec<(TransitionId, bool)>> {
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
        if done == wanted.len() && end.is_none_or(|end| end == state) {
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

/// The run under `semantics` in which every process does what it does in the run `store`, and
/// memory changes in the same order. Under load buffers a process stops at each write until that
/// reaches memory in `store`; the reads that overtook the write then see late values.
pub(super) fn translate(
    program: &Program,
    store: &[Move],
    semantics: Semantics,
) -> Option<Vec<Move>> {
    if semantics == Semantics::Store {
        return Some(store.to_vec());
    }
    let instruction = |process: ProcessId, transition: TransitionId| {
        program.processes[process].transitions[transition].instruction
    };
    let (mut original, mut runner) =
        (Runner::new(program, Semantics::Store), Runner::new(program, semantics));
    let mut waiting = vec![VecDeque::new(); program.processes.len()];
    for &step in store {
        let rule = original.make(step)?;
        let (process, mut writes) = match step {
            Move::Update { process, count } => (process, count),
            Move::Run { process, transition } => {
                if (semantics, rule) == (Semantics::Dual, Rule::ReadFromMemory) {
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
    runner.finish()
}

/// Replays `moves`, and gives those up to the first configuration that is in a target.
pub(super) fn until_target(
    program: &Program,
    semantics: Semantics,
    moves: &[Move],
) -> Option<Vec<Move>> {
    let (mut runner, mut moves) = (Runner::new(program, semantics), moves.iter());
    while !runner.machine.in_target(&runner.position.configuration) {
        runner.make(*moves.next()?)?;
    }
    Some(runner.moves)
}
