//! The execution graph (Alglave, Maranget and Tautschnig, "Herding cats", TOPLAS 36(2), 2014). A
//! play has a sequentially consistent order exactly if `po`, `rf`, `co` and `fr` have no cycle.

use std::collections::BTreeMap;

use petgraph::{
    algo::{astar, kosaraju_scc},
    graph::{DiGraph, NodeIndex},
    visit::EdgeRef,
};
use serde::Serialize;

use super::curves::{Curve, Curves, GridPoint};
use crate::program::{Instruction, ProcessId, Program, VariableId};

/// Through how many writes a shortest cycle is looked for.
const TRIES: usize = 32;

/// An instruction other than `skip`, with the times of its effects.
#[derive(Clone, Copy)]
pub(super) struct Access {
    pub process: ProcessId,
    pub instruction: Instruction,
    pub step: usize,
    pub time: usize,
    /// For a read, the access that wrote its value, unless that is the initial one.
    pub source: Option<usize>,
    /// For a write, when it reaches memory.
    pub landed: Option<usize>,
    /// For a write, when its message leaves the buffer of its own process.
    pub buffered_until: usize,
}

impl Access {
    pub fn new(process: ProcessId, instruction: Instruction, step: usize, time: usize) -> Self {
        Self { process, instruction, step, time, source: None, landed: None, buffered_until: time }
    }

    /// Whether it takes effect before `write`, which its process issued earlier.
    fn overtakes(&self, write: &Self) -> bool {
        match self.instruction {
            Instruction::Read { .. } => self.time < write.buffered_until,
            Instruction::Write { .. } => self.landed < write.landed,
            _ => false,
        }
    }
}

/// Events in a column for each process, and their relations.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Execution {
    /// The processes that have events, from left to right.
    pub columns: Vec<ProcessId>,
    /// In the order of the play.
    pub events: Vec<ExecutionEvent>,
    /// Without those of `po`, `co` and `fr` that follow from the others.
    pub edges: Vec<ExecutionEdge>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycle: Option<Cycle>,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ExecutionEvent {
    pub column: usize,
    pub row: usize,
    /// The number of moves after which it has happened.
    pub step: usize,
    pub instruction: Instruction,
    /// Whether it reads an initial value, which has no event.
    pub initial: bool,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ExecutionEdge {
    pub from: usize,
    pub to: usize,
    pub relation: Relation,
    pub curve: Curve,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Relation {
    /// Program order.
    Po,
    /// From a write to a read of its value.
    Rf,
    /// The order in which a variable's writes reach memory.
    Co,
    /// From a read to the write that replaces its value.
    Fr,
}

/// Why no sequentially consistent order explains a play.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Cycle {
    /// In order.
    pub edges: Vec<usize>,
    /// Pairs of events on it: a write, and a later event of its process that took effect first.
    pub reordered: Vec<(usize, usize)>,
    /// The number of moves after which all its events have happened.
    pub step: usize,
    /// The reordered pairs in a sentence.
    pub text: String,
}

impl ExecutionEvent {
    pub fn place(self) -> GridPoint {
        GridPoint::of((self.column, self.row))
    }
}

impl Relation {
    pub fn name(self) -> &'static str {
        match self {
            Self::Po => "po",
            Self::Rf => "rf",
            Self::Co => "co",
            Self::Fr => "fr",
        }
    }
}

impl Execution {
    pub(super) fn of(program: &Program, accesses: Vec<Access>) -> Self {
        let is_active = |&process: &ProcessId| accesses.iter().any(|a| a.process == process);
        let columns: Vec<_> = program.process_ids().filter(is_active).collect();
        let mut heights = vec![0; columns.len()];
        let mut events = Vec::new();
        for &Access { process, instruction, step, source, .. } in &accesses {
            let column = columns.partition_point(|&earlier| earlier < process);
            let initial = instruction.reads().is_some() && source.is_none();
            events.push(ExecutionEvent {
                column,
                row: heights[column],
                step,
                instruction,
                initial,
            });
            heights[column] += 1;
        }
        let mut curves = Curves::new(heights);
        let edge = |(from, to, relation): (usize, usize, Relation)| {
            let [start, end] = [events[from], events[to]].map(|event| (event.column, event.row));
            ExecutionEdge { from, to, relation, curve: curves.add(start, end) }
        };
        let edges: Vec<_> = relations(&accesses).into_iter().map(edge).collect();
        let cycle = shortest_cycle(&accesses, &edges);
        let cycle = cycle.map(|cycle| Cycle::new(program, &accesses, &edges, cycle));
        Self { columns, events, edges, cycle }
    }

    pub fn is_on_cycle(&self, edge: usize) -> bool {
        self.cycle.as_ref().is_some_and(|cycle| cycle.edges.contains(&edge))
    }

    pub fn is_reordered(&self, event: usize) -> bool {
        let mut pairs = self.cycle.iter().flat_map(|cycle| &cycle.reordered);
        pairs.any(|&(write, later)| event == write || event == later)
    }
}

/// `po` comes first, so that it is drawn straight.
fn relations(accesses: &[Access]) -> Vec<(usize, usize, Relation)> {
    let mut edges = Vec::new();
    let mut latest = BTreeMap::new();
    let mut writes = BTreeMap::<VariableId, Vec<usize>>::new();
    for (index, access) in accesses.iter().enumerate() {
        edges.extend(latest.insert(access.process, index).map(|last| (last, index, Relation::Po)));
        if let Some((variable, _)) = access.instruction.writes() {
            writes.entry(variable).or_default().push(index);
        }
    }
    for order in writes.values_mut() {
        order.sort_by_key(|&write| accesses[write].landed);
    }
    for (index, access) in accesses.iter().enumerate() {
        let Some((variable, _)) = access.instruction.reads() else { continue };
        edges.extend(access.source.map(|write| (write, index, Relation::Rf)));
        let order = writes.get(&variable).map_or(&[][..], Vec::as_slice);
        let read = access.source.and_then(|write| accesses[write].landed);
        let next = order.get(order.partition_point(|&write| accesses[write].landed <= read));
        // An atomic replaces the value itself.
        edges.extend(next.filter(|&&next| next != index).map(|&next| (index, next, Relation::Fr)));
    }
    let pairs = writes.values().flat_map(|order| order.windows(2));
    edges.extend(pairs.map(|pair| (pair[0], pair[1], Relation::Co)));
    edges
}

/// The edges of a cycle with few that are not `po`, and then few of those. `co` counts for
/// more, since among writes that are still in buffers it is only assumed. Every cycle has a write.
fn shortest_cycle(accesses: &[Access], edges: &[ExecutionEdge]) -> Option<Vec<usize>> {
    let cost = |relation| match relation {
        Relation::Po => 1,
        Relation::Rf | Relation::Fr => 2 * accesses.len(),
        Relation::Co => 3 * accesses.len(),
    };
    let weighted = edges.iter().map(|edge| (edge.from as u32, edge.to as u32, cost(edge.relation)));
    let graph = DiGraph::<(), usize>::from_edges(weighted);
    let on_cycles = kosaraju_scc(&graph).into_iter().filter(|component| component.len() > 1);
    let mut writes: Vec<_> = on_cycles.flatten().collect();
    writes.retain(|event| accesses[event.index()].instruction.writes().is_some());
    writes.sort_unstable();
    let cheapest = |from: NodeIndex, to: NodeIndex| {
        let parallel = graph.edges_connecting(from, to).min_by_key(|edge| *edge.weight());
        parallel.expect("the path has this edge").id().index()
    };
    let first_edges = writes.iter().take(TRIES).flat_map(|&write| graph.edges(write));
    let cycles = first_edges.filter_map(|first| {
        let is_back = |event| event == first.source();
        let (length, path) = astar(&graph, first.target(), is_back, |edge| *edge.weight(), |_| 0)?;
        let rest = path.windows(2).map(|pair| cheapest(pair[0], pair[1]));
        Some((length + first.weight(), [first.id().index()].into_iter().chain(rest).collect()))
    });
    cycles.min_by_key(|(length, _)| *length).map(|(_, cycle)| cycle)
}

impl Cycle {
    fn new(
        program: &Program,
        accesses: &[Access],
        all: &[ExecutionEdge],
        mut edges: Vec<usize>,
    ) -> Self {
        let is_po = |edge: &usize| all[*edge].relation == Relation::Po;
        let last_stretch = edges.iter().rev().take_while(|edge| is_po(edge)).count();
        edges.rotate_right(last_stretch);
        let stretches = edges.split(|edge| !is_po(edge));
        let ends = stretches.filter_map(|po| Some((all[*po.first()?].from, all[*po.last()?].to)));
        let mut reordered: Vec<_> =
            ends.filter(|&(write, later)| accesses[later].overtakes(&accesses[write])).collect();
        reordered.sort_by_key(|&(write, _)| accesses[write].process);
        let say = |&(write, later): &(usize, usize)| {
            let name = &program.processes[accesses[write].process].name;
            let [write, later] =
                [write, later].map(|event| program.show_instruction(accesses[event].instruction));
            format!("in {name}, {later} overtakes {write}")
        };
        let pairs: Vec<_> = reordered.iter().map(say).collect();
        let text = format!("No interleaving explains this cycle: {}.", pairs.join("; "));
        let step = edges.iter().map(|&edge| accesses[all[edge].from].step).max().unwrap_or(0);
        Self { edges, reordered, step, text }
    }
}
