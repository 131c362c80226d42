//! Which writes of a run are delayed: still in the buffer at their process's next instruction.
//!
//! A fence after any other write could be passed on the way, or after the run's end. So a set of
//! fences that has none after a delayed write lets the run through.

use std::collections::{BTreeMap, VecDeque};

use petgraph::{
    algo::toposort,
    graph::{DiGraph, NodeIndex},
};
use rustc_hash::FxHashMap;

use super::places::{PlaceSet, Places};
use crate::{
    budget::{Exhausted, Meter},
    game::{Machine, Move},
    model::{Event, Queue},
    program::{Instruction, ProcessId, TransitionId, VariableId},
};

/// The places, other than the `chosen`, at which a fence would stop `run`.
pub(super) fn stoppers(
    machine: Machine,
    places: &Places,
    chosen: &PlaceSet,
    run: &[Move],
) -> PlaceSet {
    let mut position = machine.start();
    let mut last = vec![None; machine.program.processes.len()];
    let mut stoppers = PlaceSet::new();
    for &step in run {
        if let Move::Run { process, transition } = step
            && let Some(before) = last[process].replace(transition)
            && machine.rules().busy_queues(&position.configuration, process).next().is_some()
        {
            stoppers.extend(places.open_after(process, before, chosen));
        }
        machine.step(&mut position, step, &mut drop).expect("the run keeps to the rules");
    }
    assert!(machine.in_target(&position.configuration), "the run ends in a target");
    stoppers
}

/// A run into a target in which each read sees the same write as in `run`, and from whose
/// [`stoppers`] no place can be spared. It gets past the `chosen` fences, as `run` does.
pub(super) fn fewest(
    machine: Machine,
    places: &Places,
    chosen: &PlaceSet,
    run: &[Move],
    meter: &mut Meter,
) -> Result<Vec<Move>, Exhausted> {
    let mut order = Order::of(machine, run);
    let mut open = BTreeMap::<_, Vec<_>>::new();
    for write in std::mem::take(&mut order.writes) {
        match places.open_after(write.process, write.transition, chosen) {
            Some(place) => open.entry(place).or_default().extend(write.fence),
            None if places.is_fenced(write.process, write.transition, chosen) => {
                order.graph.extend_with_edges(write.fence);
            }
            None => {}
        }
    }
    for fence in open.values() {
        meter.spend(0, 0)?;
        let edges = order.graph.edge_count();
        order.graph.extend_with_edges(fence);
        if toposort(&order.graph, None).is_err() {
            order.graph.retain_edges(|_, edge| edge.index() < edges);
        }
    }
    let sorted = toposort(&order.graph, None).expect("the run is one such order");
    let mut position = machine.start();
    let mut moves = Vec::new();
    for step in sorted.into_iter().map(|node| order.moves[node.index()]) {
        if machine.in_target(&position.configuration) {
            break;
        }
        machine.step(&mut position, step, &mut drop).expect("each read sees what it saw");
        moves.push(step);
    }
    Ok(moves)
}

/// The moves of a run, with an edge wherever one must come before another.
#[derive(Default)]
struct Order {
    graph: DiGraph<(), ()>,
    /// By node.
    moves: Vec<Move>,
    /// Those that their process follows with another instruction.
    writes: Vec<Write>,
}

struct Write {
    process: ProcessId,
    transition: TransitionId,
    /// The edges that a fence after it would add.
    fence: Vec<(NodeIndex, NodeIndex)>,
}

/// What the order needs to know of the run so far. A write is known by the move that takes it to
/// memory, which is added with it.
#[derive(Default)]
struct History {
    last: FxHashMap<ProcessId, (NodeIndex, TransitionId)>,
    /// The writes in each queue, oldest first.
    waiting: FxHashMap<Queue, VecDeque<(NodeIndex, VariableId)>>,
    /// The last write that joined each queue.
    newest: FxHashMap<Queue, NodeIndex>,
    /// The write that each variable holds, and its process.
    memory: FxHashMap<VariableId, (NodeIndex, ProcessId)>,
    /// The reads of each write to a variable, or of its initial value.
    readers: FxHashMap<(VariableId, Option<NodeIndex>), Vec<NodeIndex>>,
}

impl Order {
    fn of(machine: Machine, run: &[Move]) -> Self {
        let mut order = Self::default();
        let mut history = History::default();
        let mut position = machine.start();
        let mut log = |event| match event {
            Event::Moved { process, transition, .. } => {
                order.instruction(machine, &mut history, process, transition);
            }
            Event::Updated { process, message } => {
                let queue = machine.rules().facts().queue(process, message.variable);
                let oldest = history.waiting.get_mut(&queue).and_then(|writes| writes.pop_front());
                let (write, x) = oldest.expect("a message was written before it leaves");
                order.reach_memory(&mut history, write, x, process);
            }
            _ => {}
        };
        for &step in run {
            machine.step(&mut position, step, &mut log).expect("the run keeps to the rules");
        }
        for process in machine.program.process_ids() {
            while let Some(queue) =
                { machine.rules().busy_queues(&position.configuration, process).next() }
            {
                let step = Move::update(queue, 1);
                machine.step(&mut position, step, &mut log).expect("the queue has a message");
            }
        }
        order
    }

    fn add(&mut self, step: Move) -> NodeIndex {
        self.moves.push(step);
        self.graph.add_node(())
    }

    fn before(&mut self, earlier: impl IntoIterator<Item = NodeIndex>, later: NodeIndex) {
        let others = earlier.into_iter().filter(|&node| node != later);
        self.graph.extend_with_edges(others.map(|node| (node, later)));
    }

    fn instruction(
        &mut self,
        machine: Machine,
        history: &mut History,
        process: ProcessId,
        transition: TransitionId,
    ) {
        let transitions = &machine.program.processes[process].transitions;
        let node = self.add(Move::Run { process, transition });
        let own_writes = || {
            history
                .newest
                .iter()
                .filter(|(queue, _)| queue.process == process)
                .map(|(_, &write)| write)
        };
        if let Some((previous, transition)) = history.last.insert(process, (node, transition)) {
            self.before([previous], node);
            if matches!(transitions[transition].instruction, Instruction::Write { .. }) {
                let fence = own_writes().map(|write| (write, node)).collect();
                self.writes.push(Write { process, transition, fence });
            }
        }
        let queue = |x| machine.rules().facts().queue(process, x);
        match transitions[transition].instruction {
            Instruction::Skip => {}
            Instruction::Fence => self.before(own_writes(), node),
            Instruction::Atomic { variable, .. } => {
                self.before(own_writes(), node);
                self.reach_memory(history, node, variable, process);
            }
            Instruction::Write { variable, .. } => {
                let write = self.add(Move::update(queue(variable), 1));
                self.before(
                    history.newest.insert(queue(variable), write).into_iter().chain([node]),
                    write,
                );
                history.waiting.entry(queue(variable)).or_default().push_back((write, variable));
            }
            Instruction::Read { variable, .. } => {
                let waiting = history.waiting.get(&queue(variable)).into_iter().flatten();
                let buffered = waiting.rev().find(|(_, x)| *x == variable);
                let seen = buffered.map(|&(write, _)| (write, process));
                let seen = seen.or(history.memory.get(&variable).copied());
                // A process sees its own write whether or not that has reached memory.
                self.before(
                    seen.filter(|&(_, writer)| writer != process).map(|(write, _)| write),
                    node,
                );
                history
                    .readers
                    .entry((variable, seen.map(|(write, _)| write)))
                    .or_default()
                    .push(node);
            }
        }
    }

    /// A write comes after the one that it replaces, and after all reads of that.
    fn reach_memory(
        &mut self,
        history: &mut History,
        write: NodeIndex,
        x: VariableId,
        writer: ProcessId,
    ) {
        let replaced = history.memory.insert(x, (write, writer)).map(|(write, _)| write);
        let readers = history.readers.remove(&(x, replaced)).unwrap_or_default();
        self.before(readers.into_iter().chain(replaced), write);
    }
}
