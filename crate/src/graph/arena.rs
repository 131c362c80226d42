//! The graph of a finite game, in flat arrays.

use std::ops::Range;

use crate::{
    budget::{Exhausted, Meter},
    game::{End, Player},
    program::{ProcessId, index_type},
};

index_type! {
    /// A vertex of an arena. As in the paper, each configuration has one for each player.
    VertexId(u32)
}

impl VertexId {
    #[inline]
    pub(crate) fn of(configuration: u32, owner: Player) -> Self {
        Self(configuration << 1 | u32::from(owner == Player::Update))
    }

    #[inline]
    pub(crate) fn configuration(self) -> u32 {
        self.0 >> 1
    }

    #[inline]
    pub(crate) fn owner(self) -> Player {
        if self.0 & 1 == 0 { Player::Process } else { Player::Update }
    }

    /// Whether an edge from here to `next` is a step within the update player's turn.
    #[inline]
    pub(crate) fn is_step_to(self, next: Self) -> bool {
        self.0 & next.0 & 1 == 1
    }
}

/// Whether a play goes on at a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Inner,
    End(End),
    /// The vertex has been seen, but its moves have not been listed.
    Unexplored,
}

/// The explored vertices come first. The first edge of an update player's vertex is her pass.
pub(crate) struct Arena {
    pub start: VertexId,
    /// Vertices seen, explored or not.
    pub(super) size: usize,
    /// Whether some vertex was left unexplored on purpose.
    pub(super) has_gaps: bool,
    pub(super) kinds: Vec<Kind>,
    /// The edges of `v` are `first_edge[v]..first_edge[v + 1]`.
    pub(super) first_edge: Vec<u32>,
    pub(super) heads: Vec<VertexId>,
    /// For each edge of the process player, who runs.
    pub(super) runners: Vec<ProcessId>,
}

impl Arena {
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn edge_count(&self) -> usize {
        self.heads.len()
    }

    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + Clone + use<> {
        (0..self.size).map(VertexId::new)
    }

    pub fn is_complete(&self) -> bool {
        self.is_closed() && !self.has_gaps
    }

    /// Whether nothing is left that is to be explored.
    pub fn is_closed(&self) -> bool {
        self.kinds.len() == self.size
    }

    #[inline]
    pub fn kind(&self, v: VertexId) -> Kind {
        self.kinds.get(v.index()).copied().unwrap_or(Kind::Unexplored)
    }

    #[inline]
    pub fn edges(&self, v: VertexId) -> Range<usize> {
        match self.first_edge.get(v.index()..v.index() + 2) {
            Some(&[first, end]) => first as usize..end as usize,
            _ => 0..0,
        }
    }

    #[inline]
    pub fn successors(&self, v: VertexId) -> &[VertexId] {
        &self.heads[self.edges(v)]
    }

    /// The edges of a vertex of the process player, as who runs and where that leads.
    #[inline]
    pub fn runs(&self, v: VertexId) -> impl Iterator<Item = (ProcessId, VertexId)> + Clone {
        let edges = if v.owner() == Player::Process { self.edges(v) } else { 0..0 };
        self.runners[edges.clone()].iter().copied().zip(self.heads[edges].iter().copied())
    }
}

/// An arena's edges, reversed.
pub(crate) struct Predecessors {
    first_edge: Vec<u32>,
    tails: Vec<VertexId>,
}

impl Predecessors {
    pub fn new(arena: &Arena, meter: &mut Meter<'_>) -> Result<Self, Exhausted> {
        let mut first_edge = vec![0; arena.size + 1];
        for heads in arena.heads.chunks(1 << 16) {
            meter.spend(0, 0)?;
            heads.iter().for_each(|&head| first_edge[head] += 1);
        }
        let mut end = 0;
        for count in &mut first_edge {
            end += *count;
            *count = end;
        }
        let mut tails = vec![VertexId::default(); arena.heads.len()];
        for v in (0..arena.kinds.len()).rev().map(VertexId::new) {
            meter.tick()?;
            for &head in arena.successors(v) {
                first_edge[head] -= 1;
                tails[first_edge[head] as usize] = v;
            }
        }
        Ok(Self { first_edge, tails })
    }

    #[inline]
    pub fn of(&self, v: VertexId) -> &[VertexId] {
        &self.tails[self.first_edge[v] as usize..self.first_edge[v.index() + 1] as usize]
    }
}
