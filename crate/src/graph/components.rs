//! Strongly connected components of part of an arena, by Tarjan's algorithm without recursion.

use super::arena::{Arena, VertexId};
use crate::budget::{Exhausted, Meter};

/// Scratch space for any number of searches in one arena.
#[derive(Default)]
pub(crate) struct Components {
    /// 0 before a vertex is visited; then the lowest stack height that it reaches; at last `DONE`.
    low: Vec<u32>,
}

const DONE: u32 = u32::MAX;

impl Components {
    pub fn new(arena: &Arena) -> Self {
        Self { low: vec![0; arena.size()] }
    }

    /// Calls `found` with each component of the graph on `vertices` whose edges are those that
    /// lead to a vertex `inside` it. A component comes after all that it can reach.
    pub fn search(
        &mut self,
        arena: &Arena,
        vertices: impl Iterator<Item = VertexId> + Clone,
        inside: impl Fn(VertexId) -> bool,
        meter: &mut Meter<'_>,
        found: impl FnMut(&[VertexId]),
    ) -> Result<(), Exhausted> {
        self.search_edges(arena, vertices, |_, head| inside(head), meter, found)
    }

    /// Like [`Self::search`], where `inside` is also told the edge's index in the arena.
    pub fn search_edges(
        &mut self,
        arena: &Arena,
        vertices: impl Iterator<Item = VertexId> + Clone,
        inside: impl Fn(usize, VertexId) -> bool,
        meter: &mut Meter<'_>,
        mut found: impl FnMut(&[VertexId]),
    ) -> Result<(), Exhausted> {
        let low = &mut self.low;
        let mut stack = Vec::new();
        // The vertex, its height on `stack`, and how many of its edges have been followed.
        let mut path: Vec<(VertexId, u32, u32)> = Vec::new();
        for root in vertices.clone() {
            let mut entering = Some(root).filter(|&root| low[root] == 0);
            loop {
                if let Some(v) = entering.take() {
                    meter.tick()?;
                    stack.push(v);
                    low[v] = stack.len() as u32;
                    path.push((v, low[v], 0));
                }
                let Some((v, height, followed)) = path.last_mut() else { break };
                let first_edge = arena.edges(*v).start;
                for &w in &arena.successors(*v)[*followed as usize..] {
                    if inside(first_edge + *followed as usize, w) {
                        if low[w] == 0 {
                            entering = Some(w);
                            break;
                        }
                        low[*v] = low[*v].min(low[w]);
                    }
                    *followed += 1;
                }
                if entering.is_none() {
                    if low[*v] == *height {
                        let first = *height as usize - 1;
                        found(&stack[first..]);
                        stack.drain(first..).for_each(|w| low[w] = DONE);
                    }
                    path.pop();
                }
            }
        }
        vertices.for_each(|v| low[v] = 0);
        Ok(())
    }
}
