//! The solver's play, for a library user.

use super::{Advisor, Outlook};
use crate::{analysis::solve::Solution, game::Move, play::PlayError};

/// Plays a solved game on real buffers: the winner by her certified strategy, and the loser for as
/// long as she can. After a move that the proof does not cover, it solves anew on a small budget.
pub struct Strategy<'a> {
    solution: &'a Solution,
    advisor: Advisor,
}

impl Solution {
    /// How the solver would play, for either player.
    pub fn strategy(&self) -> Strategy<'_> {
        Strategy { solution: self, advisor: Advisor::default() }
    }
}

impl Strategy<'_> {
    /// The move that it makes after `history`, unless the play is over.
    pub fn next(&mut self, history: &[Move]) -> Result<Option<Move>, PlayError> {
        Ok(self.advisor.advise(self.solution, history).map_err(PlayError)?.best)
    }

    /// Who wins after `history`.
    pub fn outlook(&mut self, history: &[Move]) -> Result<Outlook, PlayError> {
        Ok(self.advisor.advise(self.solution, history).map_err(PlayError)?.outlook)
    }
}
