//! The finite games that stand for a real one. Each implements [`Abstraction`], and [`explorer`]
//! lists them. Those on summarised queues differ only in their [`Tail`](summary::Tail).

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

use std::{any::Any, sync::Arc};

pub(crate) use fixed::{Fixed, Habit};
pub(crate) use quiet::noise;

use crate::{
    budget::{Exhausted, Meter},
    game::{FiniteGame, Machine, Player, Position, Step},
    graph::{self, Moves, Regions, VertexId},
    model::{Configuration, Queue, with_model},
    program::{Conditions, Fairness, ProcessId, Program, Settings},
};
use bounded::BoundedGame;
use views::ViewGame;

/// A finite game, and how it stands to the real one.
pub(crate) trait Abstraction: Moves + Any {
    /// The real game.
    fn machine(&self) -> Machine<'_>;

    /// What a certificate for a win of `winner` calls this game.
    fn name(&self, winner: Player) -> FiniteGame;

    /// The process that plays alone, in a view game.
    fn process(&self) -> Option<ProcessId> {
        None
    }

    /// What people call it.
    fn title(&self) -> String;

    /// The player whose wins are real even if the game is not exact.
    fn favoured(&self) -> Player;

    /// Whether the update player may have a cycle of steps within one turn.
    fn steps_may_cycle(&self) -> bool;

    /// A configuration that the key stands for, and how many messages of each queue are exact.
    fn unpack(&self, key: &[u64]) -> (Configuration, Vec<usize>);

    /// The conditions under `eventually` or `never` that have held on the way to this key.
    fn held(&self, key: &[u64]) -> Conditions;

    /// The key of a real configuration, in a game where no history is needed to tell it.
    fn pack(&self, _: &Configuration) -> Option<Vec<u64>> {
        None
    }

    /// What stands for the oldest messages leaving `queue`, which is not empty in `real`.
    fn departure(&self, key: &[u64], real: &Configuration, queue: Queue) -> Departure;

    /// For each process, whether a message ever went to a tail. A view game has no tails.
    fn overflowed(&self) -> Vec<bool> {
        Vec::new()
    }

    /// Whether both players have had their real moves so far.
    fn is_exact(&self) -> bool {
        !self.overflowed().contains(&true)
    }
}

/// So many real messages leave a queue in one `step`, or without one if the game does not list them.
pub(crate) struct Departure {
    pub step: Option<Step>,
    pub count: usize,
}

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

/// What the title of a game on visible messages ends in.
pub(crate) const ON_VISIBLE_MESSAGES: &str = " on visible messages";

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
