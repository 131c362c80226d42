//! An automaton in layers, after Sugiyama: a row for each state, and a place in each row that an
//! arrow passes. pdfLaTeX cannot run TikZ's own graph drawing, which needs Lua.

use petgraph::{
    graph::{DiGraph, NodeIndex},
    visit::{DfsEvent, depth_first_search},
};

use crate::{export::arrows::Arrows, program::Process};

/// Passes of the ordering. Few automata gain from more.
const SWEEPS: usize = 8;

/// The points are the states, by their indices, and then the places of arrows.
pub(super) struct Layers {
    /// The points of each row, from left to right. States are in the even rows.
    pub rows: Vec<Vec<usize>>,
    /// By arrow, its places from the top down. A loop has none.
    pub routes: Vec<Vec<usize>>,
    /// By point, its neighbours in the row above and in the row below.
    pub neighbours: Vec<[Vec<usize>; 2]>,
}

impl Layers {
    /// The layers, unless they would have more than `limit` points.
    pub fn of(process: &Process, arrows: &Arrows, limit: usize) -> Option<Self> {
        let (order, ranks) = rank(process, arrows);
        let mut layers = Self {
            rows: vec![Vec::new(); 2 * ranks.iter().max().unwrap_or(&0) + 1],
            routes: Vec::new(),
            neighbours: vec![Default::default(); ranks.len()],
        };
        for state in order {
            layers.rows[2 * ranks[state]].push(state);
        }
        for &(from, to) in arrows.keys() {
            let mut ends = [from.index(), to.index()];
            ends.sort_by_key(|&state| ranks[state]);
            layers.route(ends, 2 * ranks[ends[0]] + 1..2 * ranks[ends[1]]);
            if layers.neighbours.len() > limit {
                return None;
            }
        }
        layers.untangle();
        Some(layers)
    }

    fn route(&mut self, [top, bottom]: [usize; 2], rows: std::ops::Range<usize>) {
        let mut route = Vec::new();
        for row in rows {
            route.push(self.neighbours.len());
            self.rows[row].push(self.neighbours.len());
            self.neighbours.push(Default::default());
        }
        if top != bottom {
            for pair in [&[top], &route[..], &[bottom]].concat().windows(2) {
                self.neighbours[pair[0]][1].push(pair[1]);
                self.neighbours[pair[1]][0].push(pair[0]);
            }
        }
        self.routes.push(route);
    }

    /// Sorts each row by where its points' neighbours are, downwards and upwards in turn.
    fn untangle(&mut self) {
        let mut position = vec![0.0; self.neighbours.len()];
        for sweep in 0..=SWEEPS {
            let side = sweep % 2;
            let count = self.rows.len();
            for step in 0..count {
                let row = &mut self.rows[if side == 0 { step } else { count - 1 - step }];
                let centre = |point: usize| match &self.neighbours[point][side][..] {
                    [] => position[point],
                    others => {
                        others.iter().map(|&o| position[o]).sum::<f64>() / others.len() as f64
                    }
                };
                row.sort_by(|&a, &b| centre(a).total_cmp(&centre(b)));
                for (index, &point) in row.iter().enumerate() {
                    position[point] = (index as f64 + 0.5) / row.len() as f64;
                }
            }
        }
    }
}

/// The states in an order in which only arrows that close a cycle lead back, and the rank of each:
/// its longest path from the top.
fn rank(process: &Process, arrows: &Arrows) -> (Vec<usize>, Vec<usize>) {
    let count = process.states.len();
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = (0..count).map(|_| graph.add_node(())).collect();
    // The graph lists the last edge first, and the search should follow the order of the text.
    graph.extend_with_edges(arrows.keys().rev().map(|(a, b)| (nodes[a.index()], nodes[b.index()])));
    let mut order = Vec::new();
    let roots = [NodeIndex::new(process.initial.index())].into_iter().chain(nodes);
    depth_first_search(&graph, roots, |event| {
        if let DfsEvent::Finish(node, _) = event {
            order.push(node.index());
        }
    });
    order.reverse();
    let mut ranks = vec![0; count];
    let mut placed = vec![false; count];
    for &state in &order {
        let above = graph.neighbors_undirected(NodeIndex::new(state)).filter(|n| placed[n.index()]);
        ranks[state] = above.map(|node| ranks[node.index()] + 1).max().unwrap_or(0);
        placed[state] = true;
    }
    (order, ranks)
}
