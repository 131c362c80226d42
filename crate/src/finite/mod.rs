//! The finite games that stand for a real one. Each implements [`Abstraction`], and [`explorer`]
//! lists them. Those on summarised queues differ only in their [`Tail`](summary::Tail).

mod abstraction;
mod backlogs;
mod bounded;
mod colours;
mod fixed;
mod lift;
mod quiet;
mod stretches;
mod strong;
mod summary;
mod views;
mod visible;
mod weak;

use std::sync::Arc;

pub(crate) use abstraction::{Abstraction, Departure, ON_VISIBLE_MESSAGES};
pub(crate) use fixed::{Fixed, Habit};
pub(crate) use quiet::noise;

use crate::{
    budget::{Exhausted, Meter},
    game::{FiniteGame, Player, Position},
    graph::{self, Regions, VertexId},
    model::{Configuration, with_model},
    program::{Fairness, Program, Settings},
};
use bounded::BoundedGame;
use views::ViewGame;

pub(crate) type Explorer = graph::Explorer<dyn Abstraction>;

/// The finite game of this name from `start`, not yet explored.
pub(crate) fn explorer(
    program: &Arc<Program>,
    mut settings: Settings,
    name: &FiniteGame,
    start: &Position,
) -> Explorer {
    let c = &start.configuration;
    let mut program = program.clone();
    if !name.resting().is_empty() {
        program = Arc::new(program.with_resting(name.resting()));
        settings.fairness = Fairness::None;
    }
    let bounded = |bounds, tail| -> Box<dyn Abstraction> {
        with_model!(settings.semantics, M => {
            Box::new(BoundedGame::<M>::new(program.clone(), settings, bounds, tail, start))
        })
    };
    let game = match name {
        FiniteGame::View { process } => {
            Box::new(ViewGame::new(program.clone(), settings, *process, c))
        }
        FiniteGame::Weak(bounds) => bounded(bounds, &weak::Weak),
        FiniteGame::Strong(bounds) => bounded(bounds, &strong::Strong),
        FiniteGame::Stretches(bounds) => bounded(bounds, &stretches::Stretches),
        FiniteGame::Backlogs(bounds) => bounded(bounds, &backlogs::Backlogs),
    };
    Explorer::new(game, settings, start.turn.expect("a game has turns"))
}

impl Explorer {
    /// The part of the game in which the favoured player keeps to `habit`, not yet explored.
    pub fn keeping_to(self, habit: Habit) -> Self {
        Self::new(Box::new(Fixed::new(self.game, habit)), self.settings, self.arena.start.owner())
    }

    /// Solves the arena as far as it is built. `beyond` is taken to win what is not explored.
    pub fn solve(&self, beyond: Player, meter: &mut Meter<'_>) -> Result<Regions, Exhausted> {
        let started = meter.seconds();
        let condition = self.is_coloured().then(|| self.condition(meter)).transpose()?;
        let cycles = self.game.steps_may_cycle();
        let mut regions = meter.beside(self.bytes_held(), |meter| {
            Regions::solve(&self.arena, self.settings, cycles, condition, beyond, meter)
        })?;
        regions.seconds = meter.seconds() - started;
        Ok(regions)
    }

    /// Whether it takes the general solver. The paper's games have quicker ones.
    pub fn is_coloured(&self) -> bool {
        !self.settings.is_classic() || self.name().laws().is_some()
    }

    /// The name of the game as it was asked for.
    pub fn name(&self) -> FiniteGame {
        self.game.name(self.game.favoured())
    }

    /// A position that `v` stands for, and how many messages of each queue are exact.
    pub fn position(&self, v: VertexId) -> (Position, Vec<usize>) {
        let (configuration, exact) = self.game.unpack(self.key(v));
        let held = self.game.held(self.key(v));
        (Position { configuration, turn: Some(v.owner()), held }, exact)
    }

    /// In a view game, the vertex for the view of a real configuration.
    pub fn find(&self, c: &Configuration, turn: Player) -> Option<VertexId> {
        self.vertex(&self.game.pack(c)?, turn)
    }

    /// Whether the arena is whole and summarises no tail, so that it is right about both players.
    pub fn is_exact(&self) -> bool {
        self.arena.is_complete() && self.game.is_exact()
    }
}
