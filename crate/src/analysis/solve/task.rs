//! What the methods of the solver are given, and what they report.

use super::{
    bounds,
    proof::{Proof, Record, Solved},
};
use crate::{
    analysis::schedule::Methods,
    budget::{Exhausted, Meter},
    finite::{self, Explorer},
    game::{FiniteGame, FixedStrategy, Machine, Player, Position},
    graph::Regions,
    program::{ProcessId, Program, Settings},
    switches::Reductions,
};
use std::sync::Arc;

/// What is to be solved.
#[derive(Clone)]
pub(super) struct Task {
    pub program: Arc<Program>,
    pub settings: Settings,
    pub reductions: Reductions,
    pub start: Position,
    /// Vertices explored before an arena is first solved.
    pub first_size: usize,
    /// Whether the proof must be an arena, and not a fixed strategy.
    pub needs_arena: bool,
}

/// What a method reports.
pub(super) enum Finding {
    /// A finite game has a winner, who may not be the real one.
    Solved(Box<Solved>),
    /// The view games that were solved, and who they show to win.
    Views(Vec<Solved>, Option<Player>),
    Unfinished(Vec<Record>),
    Proof(Proof),
    /// This fixed strategy does not win.
    Failed(FixedStrategy),
    /// These methods are now worth trying.
    More(Methods<'static, Finding>),
}

impl Task {
    pub fn machine(&self) -> Machine<'_> {
        Machine::game(&self.program, self.settings)
    }

    /// The work after which a game counts as large. Up to then, arenas are built to be looked at.
    pub fn large(&self) -> usize {
        2 * self.first_size
    }

    pub fn may_keep_to_visible_messages(&self) -> bool {
        self.backlogs_may_keep_to_visible_messages() && !self.settings.fairness.is_eventual()
    }

    pub fn backlogs_may_keep_to_visible_messages(&self) -> bool {
        self.reductions.visible_messages && self.settings.semantics.facts().allows.visible_messages
    }

    /// For each process, the most that its buffer can hold, if that is evidently little.
    pub fn evident_bounds(&self) -> Vec<Option<usize>> {
        bounds::evident(&self.program, self.settings.semantics, &self.start.configuration)
    }

    pub fn saturable(&self) -> Vec<ProcessId> {
        let mut processes = bounds::saturable(&self.program, self.settings, &self.evident_bounds());
        processes.retain(|_| self.reductions.saturation);
        processes
    }

    pub fn explorer(&self, game: &FiniteGame) -> Explorer {
        finite::explorer(&self.program, self.settings, game, &self.start)
    }

    /// Explores four times as far as before.
    pub fn grow(&self, explorer: &mut Explorer, meter: &mut Meter<'_>) -> Result<(), Exhausted> {
        meter.set_stage(explorer.game.title());
        explorer.explore((4 * explorer.explored()).max(self.first_size), meter)
    }

    /// Then solves what there is.
    pub fn grow_and_solve(
        &self,
        explorer: &mut Explorer,
        meter: &mut Meter<'_>,
    ) -> Result<Regions, Exhausted> {
        self.grow(explorer, meter)?;
        explorer.solve(explorer.game.favoured().opponent(), meter)
    }
}
