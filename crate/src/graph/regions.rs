//! The solution of one arena: who wins each vertex, why, and by which move.

use super::{
    Arena, Kind, VertexId,
    attractor::{Attractor, Fall},
    fair_strategy::{FairStrategy, Memory},
    streett::{Decision, Streett},
    zielonka::{self, Region, Strategies},
};
use crate::{
    budget::{Exhausted, Meter},
    game::{Colouring, Condition, Player},
    program::{Objective, ProcessId, Settings},
};

/// Why a vertex is won.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The winner can force the end of the play, within as many turns as the vertex's rank.
    Forced,
    /// The winner can keep the play away from all that she would lose.
    Safe,
    /// The player who seeks the end of the play wins if it stays here. Under process fairness that
    /// is because a process starves, as a rule this one.
    Trap(Option<ProcessId>),
    /// She can force the play into a trap, or end it.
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
    /// What decides all that is not forced, where the general solver ran.
    general: Option<(Strategies, Colouring)>,
    /// The time that solving took.
    pub seconds: f64,
}

impl Regions {
    /// Solves the arena as far as it is built. `beyond` is taken to win what is not explored.
    /// Without a `condition`, infinite plays are won as in the paper's games.
    pub fn solve(
        arena: &Arena,
        settings: Settings,
        steps_may_cycle: bool,
        condition: Option<Condition<'_>>,
        beyond: Player,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Exhausted> {
        let size = arena.size();
        let seeker = Player::seeking_target(settings.objective);
        let mut regions = Self {
            winner: vec![seeker.opponent(); size],
            cause: vec![Cause::Safe; size],
            rank: vec![0; size],
            choice: vec![VertexId::default(); size],
            fair: FairStrategy::default(),
            general: None,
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

        let open = || arena.vertices().filter(|&v| regions.cause[v] == Cause::Safe).collect();
        if let Some(condition) = condition {
            drop(attractor);
            let open: Vec<_> = open();
            let record = |region: &Region| regions.record_region(arena, region, seeker);
            let strategies = zielonka::solve(
                arena,
                &condition.colouring,
                &condition.won(),
                &open,
                meter,
                record,
            )?;
            regions.general = Some((strategies, condition.colouring));
        } else if settings.process_fair() {
            let open = open();
            let mut choice = std::mem::take(&mut regions.choice);
            let streett = Streett::new(arena, attractor, &mut choice, meter);
            regions.fair =
                streett.solve(open, |Decision { trap, starved, attracted, choice }| {
                    regions.record_trap(arena, Player::Update, trap, Some(starved));
                    attracted.iter().for_each(|&v| {
                        regions.record_trapped(arena, Player::Update, v, choice[v.index()])
                    });
                })?;
            regions.choice = choice;
        }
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

    /// Only the regions of the `seeker` have ranks.
    fn record_region(&mut self, arena: &Arena, region: &Region, seeker: Player) {
        if region.winner == seeker {
            self.record_trap(arena, seeker, &region.core, None);
            for &(v, edge) in &region.approach {
                self.record_trapped(arena, seeker, v, arena.successors(v)[edge as usize]);
            }
        }
    }

    /// A trap is ranked above all of the winner's that it leads to.
    fn record_trap(
        &mut self,
        arena: &Arena,
        winner: Player,
        trap: &[VertexId],
        starved: Option<ProcessId>,
    ) {
        let exits =
            trap.iter().flat_map(|&v| arena.successors(v)).filter(|&&w| self.winner[w] == winner);
        let rank = exits.map(|&w| self.rank[w] + 1).max().unwrap_or(0);
        for &v in trap {
            self.decide(v, winner, Cause::Trap(starved), rank);
        }
    }

    /// A vertex of a trap's attractor, where the winner would move `via` an earlier one.
    fn record_trapped(&mut self, arena: &Arena, winner: Player, v: VertexId, via: VertexId) {
        let moves =
            if v.owner() == winner { std::slice::from_ref(&via) } else { arena.successors(v) };
        let rank = moves.iter().map(|&w| self.rank[w] + u32::from(!v.is_step_to(w))).max();
        self.decide(v, winner, Cause::Trapped, rank.unwrap_or(0));
    }

    /// Whether a winner's memory also moves on with the moves of her opponent.
    pub fn observes_all_moves(&self) -> bool {
        self.general.is_some()
    }

    /// Moves the memory of the winner of `v` on, when a move along `edge` is made that need not be hers.
    pub fn observe(&self, arena: &Arena, v: VertexId, edge: usize, memory: &mut Memory) {
        if let Some((strategies, colouring)) = &self.general {
            strategies.observe(arena, colouring, v, edge, memory);
        } else if v.owner() == Player::Process && self.winner[v] == Player::Process {
            // Her round goes on only when she follows her strategy.
            let mut advanced = memory.clone();
            if self.strategy(arena, v, &mut advanced) == edge {
                *memory = advanced;
            }
        }
    }

    /// The index of the edge that the owner of `v`, who wins it, takes. Her `memory` moves on.
    pub fn strategy(&self, arena: &Arena, v: VertexId, memory: &mut Memory) -> usize {
        if let Some(edge) = self.general.as_ref().and_then(|(general, _)| general.edge(v, memory)) {
            self.observe(arena, v, edge, memory);
            return edge;
        }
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
