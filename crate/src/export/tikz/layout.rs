//! Coordinates for the points of [`Layers`], in centimetres from the top left corner.

use petgraph::{Incoming, algo::toposort, graph::DiGraph, visit::EdgeRef};

use super::layers::Layers;

/// Passes in which each column moves towards its neighbours.
const SWEEPS: usize = 40;
/// The least room between two things in a row.
const GAP: f64 = 0.5;

/// The room that a point needs.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

/// By point, its centre and the height of its row.
pub(super) struct Layout {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub row_height: Vec<f64>,
    pub width: f64,
    pub height: f64,
}

impl Layout {
    pub fn of(layers: &Layers, extents: &[Extent]) -> Self {
        let mut x = columns(layers, extents);
        let edges = || x.iter().zip(extents).map(|(x, extent)| (x - extent.left, x + extent.right));
        let left = edges().map(|edge| edge.0).fold(f64::INFINITY, f64::min);
        let width = edges().map(|edge| edge.1).fold(left, f64::max) - left;
        x.iter_mut().for_each(|x| *x -= left);

        let mut y = x.clone();
        let mut row_height = x.clone();
        let mut height = 0.0;
        for row in &layers.rows {
            // A line that goes far sideways needs room to clear the other states of its row.
            let slants =
                row.iter().flat_map(|&p| layers.neighbours[p][0].iter().map(move |&q| (p, q)));
            let slant = slants.map(|(p, q)| (x[p] - x[q]).abs()).reduce(f64::max);
            let own = row.iter().map(|&point| extents[point].height).fold(0.0, f64::max);
            height += slant.map_or(0.0, |slant| 0.2 + (0.18 * slant).min(2.5)) + own;
            for &point in row {
                (y[point], row_height[point]) = (height - own / 2.0, own);
            }
        }
        Self { x, y, row_height, width, height }
    }
}

/// By point, the top one of its *column*: points that stand on one vertical line, so that long
/// arrows and chains of states are straight (after Brandes and Köpf).
fn align(layers: &Layers) -> Vec<usize> {
    let count = layers.neighbours.len();
    let mut length = vec![0; count];
    let mut position = vec![0; count];
    for route in &layers.routes {
        route.iter().for_each(|&point| length[point] = route.len());
    }
    for (index, &point) in layers.rows.iter().flat_map(|row| row.iter().enumerate()) {
        position[point] = index;
    }
    // A state lines up with its shortest arrow. Between equals it lines up with none.
    let favours = |point: usize, side: usize, other: usize| {
        let mut rivals = layers.neighbours[point][side].iter().filter(|&&rival| rival != other);
        rivals.all(|&rival| length[rival] > length[other])
    };
    let mut top: Vec<_> = (0..count).collect();
    for row in &layers.rows {
        let links = row.iter().flat_map(|&b| layers.neighbours[b][0].iter().map(move |&a| (a, b)));
        let mut links: Vec<_> =
            links.filter(|&(a, b)| favours(a, 1, b) && favours(b, 0, a)).collect();
        links.sort_by_key(|&(a, b)| length[a] == 0 || length[b] == 0);
        let mut kept: Vec<(usize, usize)> = Vec::new();
        for (a, b) in links {
            if kept.iter().all(|&(c, d)| (position[a] < position[c]) == (position[b] < position[d]))
            {
                kept.push((a, b));
                top[b] = top[a];
            }
        }
    }
    top
}

/// The horizontal place of each point. Columns start packed, and then move one by one towards the
/// median of those that they are linked to, as far as those beside them allow.
fn columns(layers: &Layers, extents: &[Extent]) -> Vec<f64> {
    let top = align(layers);
    let mut distances = DiGraph::<(), f64>::new();
    let nodes: Vec<_> = top.iter().map(|_| distances.add_node(())).collect();
    for pair in layers.rows.iter().flat_map(|row| row.windows(2)) {
        let distance = extents[pair[0]].right + GAP + extents[pair[1]].left;
        distances.add_edge(nodes[top[pair[0]]], nodes[top[pair[1]]], distance);
    }
    let mut linked = vec![Vec::new(); top.len()];
    for (point, neighbours) in layers.neighbours.iter().enumerate() {
        let others = neighbours.iter().flatten().map(|&other| top[other]);
        linked[top[point]].extend(others.filter(|&other| other != top[point]));
    }
    let room = |x: &[f64], node| {
        let left =
            distances.edges_directed(node, Incoming).map(|e| x[e.source().index()] + e.weight());
        let right = distances.edges(node).map(|e| x[e.target().index()] - e.weight());
        (left.fold(f64::NEG_INFINITY, f64::max), right.fold(f64::INFINITY, f64::min))
    };

    let mut order = toposort(&distances, None).expect("columns do not cross");
    let mut x = vec![0.0; top.len()];
    for &node in &order {
        x[node.index()] = room(&x, node).0.max(0.0);
    }
    for _ in 0..SWEEPS {
        order.reverse();
        for &node in &order {
            let mut around: Vec<_> = linked[node.index()].iter().map(|&other| x[other]).collect();
            around.sort_by(f64::total_cmp);
            if let Some(&upper) = around.get(around.len() / 2) {
                let (left, right) = room(&x, node);
                x[node.index()] =
                    upper.midpoint(around[(around.len() - 1) / 2]).max(left).min(right);
            }
        }
    }
    top.iter().map(|&column| x[column]).collect()
}
