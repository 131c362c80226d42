//! Solved finite games, and what they say about the real one.

use std::sync::Arc;

use crate::{
    check::Invariant,
    finite::Explorer,
    game::{FiniteGame, FixedStrategy, Player, Step},
    graph::{Memory, Regions, VertexId},
    program::ProcessId,
};

/// A finite game and its solution.
pub(crate) struct Solved {
    pub explorer: Explorer,
    pub regions: Regions,
}

/// The finite games that show who wins the real one.
pub(crate) struct Proof {
    pub winner: Player,
    /// One weak or strong game, or the view games by process, or none if there is a fixed strategy.
    pub games: Vec<Solved>,
    pub plan: Option<FixedStrategy>,
    /// What the fixed strategy rests on.
    pub invariant: Option<Arc<Invariant>>,
}

/// A finite game that was tried.
#[derive(Clone)]
pub(crate) struct Record {
    pub game: FiniteGame,
    pub title: String,
    pub favoured: Player,
    pub vertices: usize,
    pub complete: bool,
    pub exact: bool,
    /// Who wins the finite game, if that is known.
    pub winner: Option<Player>,
    pub solving_seconds: f64,
}

impl Solved {
    /// Who wins the finite game from `v`, unless that hangs on what is not explored.
    pub fn finite_winner(&self, v: VertexId) -> Option<Player> {
        Some(self.regions.winner[v]).filter(|&winner| {
            winner == self.explorer.game.favoured() || self.explorer.arena.is_complete()
        })
    }

    /// Who wins the real game from the positions that `v` stands for; in a view game, the real
    /// game of that process alone.
    pub fn winner(&self, v: VertexId) -> Option<Player> {
        Some(self.regions.winner[v])
            .filter(|&winner| winner == self.explorer.game.favoured() || self.explorer.is_exact())
    }

    /// The move of the owner of `v`, who wins it, unless the play ends there.
    pub fn strategy(&self, v: VertexId, memory: &mut Memory) -> Option<Step> {
        let steps = self.explorer.steps(v);
        (!steps.is_empty()).then(|| steps[self.regions.strategy(&self.explorer.arena, v, memory)])
    }

    pub fn process(&self) -> Option<ProcessId> {
        self.explorer.game.process()
    }

    pub fn record(&self) -> Record {
        let winner = self.finite_winner(self.explorer.arena.start);
        Record { solving_seconds: self.regions.seconds, ..Record::of(&self.explorer, winner) }
    }
}

impl Record {
    pub(super) fn of(explorer: &Explorer, winner: Option<Player>) -> Self {
        Self {
            game: explorer.name(),
            title: explorer.game.title(),
            favoured: explorer.game.favoured(),
            vertices: explorer.vertex_count(),
            complete: explorer.arena.is_complete(),
            exact: explorer.is_exact(),
            winner,
            solving_seconds: 0.0,
        }
    }
}

impl Proof {
    pub fn by_games(winner: Player, games: Vec<Solved>) -> Self {
        Self { winner, games, plan: None, invariant: None }
    }

    pub fn by_plan(plan: FixedStrategy, invariant: Option<Invariant>) -> Self {
        Self {
            winner: plan.player(),
            games: Vec::new(),
            plan: Some(plan),
            invariant: invariant.map(Arc::new),
        }
    }

    /// The games that the verdict rests on: the process player needs only one view game.
    pub fn decisive(&self) -> impl Iterator<Item = &Solved> {
        let won = self
            .games
            .iter()
            .filter(|solved| solved.winner(solved.explorer.arena.start) == Some(self.winner));
        won.take(if self.winner == Player::Process { 1 } else { usize::MAX })
    }
}
