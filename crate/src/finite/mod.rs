//! Finite games as graphs, and the two kinds of finite game: on views and on bounded buffers.

mod bounded;
mod explorer;
mod quiet;
mod summary;
mod views;
mod visible;

pub(crate) use explorer::Explorer;

use crate::{
    game::{Player, Step},
    model::{Buffer, Configuration, Message},
    program::ProcessId,
};

/// A finite game on configurations that are packed into keys of a fixed number of words.
trait Model: Send + Sync {
    /// The key of the configuration that the model was made for.
    fn start(&self) -> Vec<u64>;

    fn in_target(&self, key: &[u64]) -> bool;

    fn buffers_are_empty(&self, key: &[u64]) -> bool;

    /// Adds the moves of `player` to `steps`, always in the same order. A pass is not listed.
    fn steps(&self, key: &[u64], player: Player, steps: &mut Vec<Step>);

    /// Makes one of those moves.
    fn apply(&mut self, key: &mut [u64], step: Step);

    /// A configuration that the key stands for, and how many messages of each buffer are exact.
    fn unpack(&self, key: &[u64]) -> (Configuration, Vec<usize>);

    /// The key of a real configuration, in a game where no history is needed to tell it.
    fn pack(&self, _: &Configuration) -> Option<Vec<u64>> {
        None
    }

    /// In a blurred game, what stands for each message of a real buffer, if it is visible.
    fn visible(&self, _: ProcessId, _: &Buffer) -> Option<Vec<Option<Message>>> {
        None
    }

    /// For each buffer, whether a message ever went to its tail. A view game has no tails.
    fn overflowed(&self) -> Vec<bool> {
        Vec::new()
    }

    /// The memory held.
    fn bytes(&self) -> usize {
        0
    }
}
