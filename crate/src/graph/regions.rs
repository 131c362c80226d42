//! The solution of one arena: who wins each vertex, why, and by which move.

use super::{
    Arena, Kind, VertexId,
    attractor::{Attractor, Fall},
    fair_strategy::{FairStrategy, Memory},
    streett::{Decision, Streett},
};
use crate::{
    budget::{Exhausted, Meter},
    game::Player,
    program::{Objective, ProcessId, Settings},
};

/// Why a vertex is won.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The winner can force the end of the play, within as many turns as the vertex's rank.
    Forced,
    /// The winner can keep the play away from all that she would lose.
    Safe,
    /// The process player can stay here only by starving a process, as a rule this one.
    Trap(ProcessId),
    /// The update player can force the play into a trap, or end it.
    Trapped,
}

pub(crate) struct Regions {
    pub winner: Vec<Player>,
    pub cause: Vec<Cause>,
    /// Meaningless where the cause is `Safe`.
    pub rank: Vec<u32>,
    /// The winner's move, where she owns the vertex and the cause is not `Safe`.
    choice: Vec<VertexId>,
    fair: FairStrategy,
    /// The time that solving took.
    pub seconds: f64,
}

impl Regions {
    /// Solves the arena as far as it is built. `beyond` is taken to win what is not explored.
    pub fn solve(
        arena: &Arena,
        settings: Settings,
        steps_may_cycle: bool,
        beyond: Player,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Exhausted> {
        let started = meter.seconds();
        let size = arena.size();
        let seeker = Player::seeking_target(settings.objective);
        let mut regions = Self {
            winner: vec![seeker.opponent(); size],
            cause: vec![Cause::Safe; size],
            rank: vec![0; size],
            choice: vec![VertexId::default(); size],
            fair: FairStrategy::default(),
            seconds: 0.0,
        };
        let mut attractor = Attractor::new(arena, meter)?;
        let ends_won_by = |player| {
            let winner = |v| match arena.kind(v) {
                Kind::Inner => None,
                Kind::End(end) => Some(end.winner(settings)),
                Kind::Unexplored => Some(beyond),
            };
            arena.vertices().filter(|&v| winner(v) == Some(player)).collect()
        };

        // Whoever seeks the target loses every infinite play, fairness aside, so her attractor is her region.
        let force = |fall| regions.force(seeker, &fall);
        if settings.objective == Objective::Reach && steps_may_cycle {
            attractor.run_past_step_cycles(ends_won_by(seeker), meter, force)?;
        } else {
            attractor.run(seeker, ends_won_by(seeker), |_| true, meter, force)?;
        }
        let Self { winner, cause, rank, choice, .. } = &mut regions;
        attractor.run(
            seeker.opponent(),
            ends_won_by(seeker.opponent()),
            |v| winner[v] != seeker,
            meter,
            |fall| {
                cause[fall.vertex] = Cause::Forced;
                rank[fall.vertex] = fall.rank;
                choice[fall.vertex] = fall.via;
            },
        )?;

        if settings.process_fair() {
            let open = arena.vertices().filter(|&v| regions.cause[v] == Cause::Safe).collect();
            let mut choice = std::mem::take(&mut regions.choice);
            let streett = Streett::new(arena, attractor, &mut choice, meter);
            regions.fair = streett.solve(open, |decision| regions.record(arena, decision))?;
            regions.choice = choice;
        }
        regions.seconds = meter.seconds() - started;
        Ok(regions)
    }

    #[inline]
    fn force(&mut self, winner: Player, &Fall { vertex, rank, via }: &Fall) {
        self.decide(vertex, winner, Cause::Forced, rank);
        self.choice[vertex] = via;
    }

    #[inline]
    fn decide(&mut self, v: VertexId, winner: Player, cause: Cause, rank: u32) {
        self.winner[v] = winner;
        self.cause[v] = cause;
        self.rank[v] = rank;
    }

    /// Gives the update player a trap and its attractor, each vertex ranked above those it rests on.
    fn record(
        &mut self,
        arena: &Arena,
        Decision { trap, starved, attracted, choice }: Decision<'_>,
    ) {
        let exits = trap
            .iter()
            .flat_map(|&v| arena.successors(v))
            .filter(|&&w| self.winner[w] == Player::Update);
        let rank = exits.map(|&w| self.rank[w] + 1).max().unwrap_or(0);
        for &v in trap {
            self.decide(v, Player::Update, Cause::Trap(starved), rank);
        }
        for &v in attracted {
            let moves = if v.owner() == Player::Update {
                std::slice::from_ref(&choice[v.index()])
            } else {
                arena.successors(v)
            };
            let rank = moves.iter().map(|&w| self.rank[w] + u32::from(!v.is_step_to(w))).max();
            self.decide(v, Player::Update, Cause::Trapped, rank.unwrap_or(0));
        }
    }

    /// The index of the edge that the owner of `v`, who wins it, takes. Only the process player
    /// under process fairness uses `memory`.
    pub fn strategy(&self, arena: &Arena, v: VertexId, memory: &mut Memory) -> usize {
        let mut successors = arena.successors(v).iter();
        let edge = if self.cause[v] != Cause::Safe {
            memory.clear();
            successors.position(|&w| w == self.choice[v])
        } else if let Some(edge) = self.fair.edge(arena, v, memory) {
            Some(edge)
        } else {
            successors.position(|&w| self.winner[w] == v.owner())
        };
        edge.expect("the winner of a vertex has a move that stays in her region")
    }
}
