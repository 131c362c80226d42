//! What every finite game offers.

use std::any::Any;

use crate::{
    game::{FiniteGame, Machine, Player, Step},
    graph::Moves,
    model::{Configuration, Queue},
    program::{Conditions, ProcessId},
};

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

/// What the title of a game on visible messages ends in.
pub(crate) const ON_VISIBLE_MESSAGES: &str = " on visible messages";
