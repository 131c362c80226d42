//! Nested subgames of a coloured arena, and attractors within them.

use fixedbitset::FixedBitSet;

use crate::{
    budget::{Exhausted, Meter},
    game::{Colouring, Label, Player},
    graph::{Arena, Components, VertexId},
};

/// How deeply a subgame is nested. A vertex or an edge belongs to all those of at most its depth.
pub(super) type Depth = u16;

const ATTRACTED: u32 = u32::MAX;

/// A vertex of an attractor, and the index of the edge that decided it.
pub(super) type Approach = (VertexId, u32);

pub(super) struct Subgames<'a> {
    pub arena: &'a Arena,
    colouring: &'a Colouring,
    depth: Vec<Depth>,
    /// By label, the depth of the edges that have it.
    label_depth: Vec<Depth>,
    /// The edges into `v` are `incoming[first_incoming[v]..first_incoming[v + 1]]`.
    first_incoming: Vec<u32>,
    /// The tail of an edge, and its index in the arena.
    incoming: Vec<(VertexId, u32)>,
    /// 0 for a vertex not yet met, `ATTRACTED`, or else how many of its edges still lead elsewhere.
    escapes: Vec<u32>,
    components: Components,
    /// Scratch space, by label.
    listed: FixedBitSet,
}

impl<'a> Subgames<'a> {
    /// At first only `open` is at depth 1.
    pub fn new(arena: &'a Arena, colouring: &'a Colouring, open: &[VertexId]) -> Self {
        let mut first_incoming = vec![0; arena.size() + 1];
        open.iter().flat_map(|&v| arena.successors(v)).for_each(|&w| first_incoming[w] += 1);
        let mut end = 0;
        for count in &mut first_incoming {
            end += *count;
            *count = end;
        }
        let mut incoming = vec![Default::default(); end as usize];
        for &v in open {
            for (edge, &w) in arena.edges(v).zip(arena.successors(v)) {
                first_incoming[w] -= 1;
                incoming[first_incoming[w] as usize] = (v, edge as u32);
            }
        }
        let mut subgames = Self {
            arena,
            colouring,
            depth: vec![0; arena.size()],
            label_depth: vec![Depth::MAX; colouring.label_count()],
            first_incoming,
            incoming,
            escapes: vec![0; arena.size()],
            components: Components::new(arena),
            listed: FixedBitSet::with_capacity(colouring.label_count()),
        };
        subgames.set_depth(open.iter().copied(), 1);
        subgames
    }

    pub fn has(&self, v: VertexId, depth: Depth) -> bool {
        self.depth[v] >= depth
    }

    pub fn set_depth(&mut self, vertices: impl IntoIterator<Item = VertexId>, depth: Depth) {
        vertices.into_iter().for_each(|v| self.depth[v] = depth);
    }

    /// Sets the depth of the edges that have one of `labels`.
    pub fn set_label_depth(&mut self, labels: &[Label], depth: Depth) {
        labels.iter().for_each(|&label| self.label_depth[label as usize] = depth);
    }

    fn label_of(&self, edge: usize) -> usize {
        self.colouring.of_edge[edge] as usize
    }

    /// Whether an edge, which leads to `head`, stays in the subgame.
    #[inline]
    pub fn keeps(&self, edge: usize, head: VertexId, depth: Depth) -> bool {
        self.has(head, depth) && self.label_depth[self.label_of(edge)] >= depth
    }

    /// The edges of `v` that stay in the subgame, by their index in the arena.
    fn edges(&self, v: VertexId, depth: Depth) -> impl Iterator<Item = usize> {
        let edges = self.arena.edges(v).zip(self.arena.successors(v));
        edges.filter(move |&(edge, &w)| self.keeps(edge, w, depth)).map(|(edge, _)| edge)
    }

    /// The labels in the subgame `game`, in rising order.
    pub fn labels(&mut self, game: &[VertexId], depth: Depth) -> Vec<Label> {
        let mut listed = std::mem::take(&mut self.listed);
        let mut labels = Vec::new();
        for &v in game {
            let of_edges = self.edges(v, depth).map(|edge| self.colouring.of_edge[edge]);
            let here = of_edges.chain([self.colouring.of_vertex[v]]);
            labels.extend(here.filter(|&label| !listed.put(label as usize)));
        }
        labels.iter().for_each(|&label| listed.remove(label as usize));
        self.listed = listed;
        labels.sort_unstable();
        labels
    }

    /// The strongly connected components of `game` that hold a cycle. Each leads only to later ones.
    pub fn split(
        &mut self,
        game: &[VertexId],
        depth: Depth,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Vec<VertexId>>, Exhausted> {
        let mut components = std::mem::take(&mut self.components);
        let mut found = Vec::new();
        let inside = |edge, w| self.keeps(edge, w, depth);
        components.search_edges(self.arena, game.iter().copied(), inside, meter, |component| {
            let v = component[0];
            let mut edges = self.arena.edges(v).zip(self.arena.successors(v));
            if component.len() > 1 || edges.any(|(edge, &w)| w == v && inside(edge, w)) {
                found.push(component.to_vec());
            }
        })?;
        self.components = components;
        found.reverse();
        Ok(found)
    }

    /// The vertices of `game` from which `player` at once sees a label that is `wanted`, or an edge
    /// that the next deeper subgame lacks. With each comes her edge, if the vertex is hers.
    pub fn sources(
        &self,
        player: Player,
        game: &[VertexId],
        depth: Depth,
        wanted: impl Fn(Label) -> bool,
    ) -> Vec<Approach> {
        let source = |&v: &VertexId| {
            let is_goal = |&edge: &usize| self.label_depth[self.label_of(edge)] == depth;
            let mut edges = self.edges(v, depth);
            let edge = if wanted(self.colouring.of_vertex[v]) {
                edges.next()?
            } else if v.owner() == player {
                edges.find(is_goal)?
            } else {
                edges.all(|edge| is_goal(&edge)).then_some(self.arena.edges(v).start)?
            };
            Some((v, (edge - self.arena.edges(v).start) as u32))
        };
        game.iter().filter_map(source).collect()
    }

    /// Extends `set` to its attractor for `player` in the subgame, nearest vertices first. She also
    /// gets her way if her opponent takes an edge whose depth is less than `evading`.
    pub fn attract(
        &mut self,
        player: Player,
        set: &mut Vec<Approach>,
        depth: Depth,
        evading: Depth,
        meter: &mut Meter<'_>,
    ) -> Result<(), Exhausted> {
        set.iter().for_each(|&(v, _)| self.escapes[v] = ATTRACTED);
        let mut met = Vec::new();
        let mut next = 0;
        while let Some(&(via, _)) = set.get(next) {
            meter.tick()?;
            next += 1;
            for index in self.first_incoming[via]..self.first_incoming[via.index() + 1] {
                let (v, edge) = self.incoming[index as usize];
                let evades = |edge: usize| self.label_depth[self.label_of(edge)] >= evading;
                if !self.has(v, depth) || self.escapes[v] == ATTRACTED || !evades(edge as usize) {
                    continue;
                }
                if v.owner() != player {
                    if self.escapes[v] == 0 {
                        self.escapes[v] =
                            self.edges(v, depth).filter(|&e| evades(e)).count() as u32;
                        met.push(v);
                    }
                    self.escapes[v] -= 1;
                    if self.escapes[v] > 0 {
                        continue;
                    }
                }
                self.escapes[v] = ATTRACTED;
                set.push((v, edge - self.arena.edges(v).start as u32));
            }
        }
        set.iter().map(|&(v, _)| v).chain(met).for_each(|v| self.escapes[v] = 0);
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        14 * self.depth.len() + size_of_val(&self.incoming[..])
    }
}
