//! What a process may still do from each of its states.

use petgraph::{algo::toposort, graph::DiGraph};

use crate::{
    model::{Configuration, Rules},
    program::{Instruction, Process, ProcessId, Program, Semantics, StateId, VariableId},
};

/// A set of variables in one word. Every 64th shares its bit, so a set may seem too large.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Variables(u64);

impl Variables {
    pub fn with(self, x: VariableId) -> Self {
        Self(self.0 | 1 << (x.index() % 64))
    }

    pub fn contains(self, x: VariableId) -> bool {
        self.with(x) == self
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Future {
    pub reads: Variables,
    pub writes: Variables,
    /// The most `rd` instructions on any path, if the process has no loop.
    pub longest: usize,
}

/// The future of each state, and whether the process has a loop.
pub(super) fn futures(process: &Process) -> (Vec<Future>, bool) {
    let order = forwards(process);
    let has_loop = order.is_none();
    let order = order.unwrap_or_else(|| (0..process.states.len()).map(StateId::new).collect());
    let mut futures = vec![Future::default(); process.states.len()];
    loop {
        let mut changed = false;
        for &state in order.iter().rev() {
            let mut future = futures[state];
            for (_, transition) in process.outgoing(state) {
                let Future { reads, writes, longest } = futures[transition.to];
                let read = transition.instruction.reads();
                let written = transition.instruction.writes();
                future.reads.0 |= read.map_or(reads, |(x, _)| reads.with(x)).0;
                future.writes.0 |= written.map_or(writes, |(x, _)| writes.with(x)).0;
                let step = usize::from(matches!(transition.instruction, Instruction::Read { .. }));
                future.longest = if has_loop { 1 } else { future.longest.max(longest + step) };
            }
            changed |= std::mem::replace(&mut futures[state], future) != future;
        }
        if !(has_loop && changed) {
            return (futures, has_loop);
        }
    }
}

/// The states in an order in which every transition leads forwards, if there is one.
fn forwards(process: &Process) -> Option<Vec<StateId>> {
    if process.transitions.iter().all(|t| t.from < t.to) {
        return Some((0..process.states.len()).map(StateId::new).collect());
    }
    let ends = process.transitions.iter().map(|t| (t.from.index() as u32, t.to.index() as u32));
    let order = toposort(&DiGraph::<(), ()>::from_edges(ends), None).ok()?;
    Some(order.into_iter().map(|node| StateId::new(node.index())).collect())
}

/// A program, with what the choice of successors needs to know of it.
pub(super) struct Explorer<'a> {
    pub rules: Rules<'a>,
    futures: Vec<Vec<Future>>,
    pub has_loop: bool,
}

impl<'a> Explorer<'a> {
    pub fn new(program: &'a Program, semantics: Semantics) -> Self {
        let (futures, loops): (_, Vec<_>) = program.processes.iter().map(futures).unzip();
        Self { rules: Rules { program, semantics }, futures, has_loop: loops.contains(&true) }
    }

    pub fn future(&self, c: &Configuration, process: ProcessId) -> Future {
        self.futures[process][c.states[process]]
    }
}
