//! Attractors: from where one player can force the play into a set. The time is linear in the
//! edges that lead into the result.

use std::ops::Range;

use super::{Arena, Components, Predecessors, VertexId};
use crate::{
    budget::{Exhausted, Meter},
    game::Player,
};

/// Computes any number of attractors in one arena.
pub(super) struct Attractor<'a> {
    arena: &'a Arena,
    predecessors: Predecessors,
    /// 0 for a vertex not yet met, `ATTRACTED`, or else how many of its edges still lead elsewhere.
    escapes: Vec<u32>,
    met: Vec<VertexId>,
    cycles: StepCycles,
}

const ATTRACTED: u32 = u32::MAX;

/// A vertex joins an attractor.
pub(super) struct Fall {
    pub vertex: VertexId,
    /// Whole turns until the set is reached. A step within the update player's turn counts nothing.
    pub rank: u32,
    /// The successor that decided it; for a vertex of the set itself, the vertex.
    pub via: VertexId,
}

impl<'a> Attractor<'a> {
    pub fn new(arena: &'a Arena, meter: &mut Meter<'_>) -> Result<Self, Exhausted> {
        Ok(Self {
            arena,
            predecessors: Predecessors::new(arena, meter)?,
            escapes: vec![0; arena.size()],
            met: Vec::new(),
            cycles: StepCycles::default(),
        })
    }

    /// Like [`Self::run`] for the process player on the whole arena, but the update player cannot
    /// stay away by stepping for ever within one turn.
    pub fn run_past_step_cycles(
        &mut self,
        set: Vec<VertexId>,
        meter: &mut Meter<'_>,
        fall: impl FnMut(Fall),
    ) -> Result<Vec<VertexId>, Exhausted> {
        self.cycles = StepCycles::of(self.arena, meter)?;
        let attracted = self.run(Player::Process, set, |_| true, meter, fall);
        self.cycles = StepCycles::default();
        attracted
    }

    /// The attractor of `set` for `player`, in the subgame of the vertices `inside`, by rising rank.
    pub fn run(
        &mut self,
        player: Player,
        set: Vec<VertexId>,
        inside: impl Fn(VertexId) -> bool,
        meter: &mut Meter<'_>,
        mut fall: impl FnMut(Fall),
    ) -> Result<Vec<VertexId>, Exhausted> {
        let mut attracted = set;
        for &vertex in &attracted {
            self.escapes[vertex] = ATTRACTED;
            fall(Fall { vertex, rank: 0, via: vertex });
        }
        let mut layer_start = 0;
        let mut rank = 0;
        while layer_start < attracted.len() {
            // Steps add to the layer itself; whole turns then make the next one.
            let mut layer_end = layer_start;
            while let Some(&via) = attracted.get(layer_end) {
                meter.tick()?;
                if via.owner() == Player::Update {
                    self.pull(player, via, true, &inside, &mut |vertex| {
                        attracted.push(vertex);
                        fall(Fall { vertex, rank, via });
                    });
                }
                layer_end += 1;
            }
            rank += 1;
            for index in layer_start..layer_end {
                meter.tick()?;
                let via = attracted[index];
                self.pull(player, via, false, &inside, &mut |vertex| {
                    attracted.push(vertex);
                    fall(Fall { vertex, rank, via });
                });
            }
            layer_start = layer_end;
        }
        attracted.iter().copied().chain(self.met.drain(..)).for_each(|v| self.escapes[v] = 0);
        Ok(attracted)
    }

    /// Takes account of the edges into `via` that are steps, or else of the others.
    #[inline]
    fn pull(
        &mut self,
        player: Player,
        via: VertexId,
        steps: bool,
        inside: &impl Fn(VertexId) -> bool,
        join: &mut impl FnMut(VertexId),
    ) {
        for v in self.predecessors.of(via) {
            if v.is_step_to(via) != steps || self.escapes[*v] == ATTRACTED || !inside(*v) {
                continue;
            }
            let cycle = self.cycles.around(*v);
            let members = if cycle.is_empty() {
                std::slice::from_ref(v)
            } else {
                &self.cycles.members[cycle.clone()]
            };
            if v.owner() != player {
                let leader = members[0];
                if self.escapes[leader] == 0 {
                    let leaves = |&&w: &&VertexId| {
                        inside(w) && (cycle.is_empty() || self.cycles.around(w) != cycle)
                    };
                    self.escapes[leader] = members
                        .iter()
                        .flat_map(|&m| self.arena.successors(m))
                        .filter(leaves)
                        .count() as u32;
                    self.met.push(leader);
                }
                self.escapes[leader] -= 1;
                if self.escapes[leader] > 0 {
                    continue;
                }
            }
            for &member in members {
                self.escapes[member] = ATTRACTED;
                join(member);
            }
        }
    }
}

/// The sets of vertices among which the update player can step for ever in a strong game. A real
/// turn of hers ends, so each set counts as one vertex.
#[derive(Default)]
struct StepCycles {
    members: Vec<VertexId>,
    /// By configuration, where its set stands in `members`.
    places: Vec<(u32, u32)>,
}

impl StepCycles {
    fn of(arena: &Arena, meter: &mut Meter<'_>) -> Result<Self, Exhausted> {
        let mut cycles = Self { members: Vec::new(), places: vec![(0, 0); arena.size() / 2] };
        let hers = |v: VertexId| v.owner() == Player::Update;
        Components::new(arena).search(
            arena,
            arena.vertices().filter(|&v| hers(v)),
            hers,
            meter,
            |component| {
                if component.len() > 1 || arena.successors(component[0]).contains(&component[0]) {
                    let place = (
                        cycles.members.len() as u32,
                        (cycles.members.len() + component.len()) as u32,
                    );
                    cycles.members.extend(component);
                    component
                        .iter()
                        .for_each(|v| cycles.places[v.configuration() as usize] = place);
                }
            },
        )?;
        Ok(cycles)
    }

    #[inline]
    fn around(&self, v: VertexId) -> Range<usize> {
        match self.places.get(v.configuration() as usize) {
            Some(&(first, end)) if v.owner() == Player::Update => first as usize..end as usize,
            _ => 0..0,
        }
    }
}
