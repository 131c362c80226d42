//! A solved arena in PGSolver's format, which Oink reads too.

use std::fmt::Write;

use crate::{
    analysis::solve::{Solution, Solved, parity_game},
    game::Player,
};

/// The parity game of some of a solution's arenas. Player 0 is the process player.
pub(crate) fn pg(solution: &Solution, games: &[&Solved]) -> Result<String, String> {
    let mut lines = String::new();
    let mut count = 0;
    parity_game(games, solution.program().processes.len(), |vertex| {
        let _ = write!(
            lines,
            "{count} {} {}",
            vertex.priority,
            u8::from(vertex.owner == Player::Update)
        );
        for (index, successor) in vertex.successors.iter().enumerate() {
            let _ = write!(lines, "{}{successor}", if index == 0 { ' ' } else { ',' });
        }
        lines.push_str(if count == 0 { " \"start\";\n" } else { ";\n" });
        count += 1;
    })?;
    Ok(format!("parity {};\n{lines}", count - 1))
}

impl Solution {
    /// The arena that decided the game, as a parity game in PGSolver's format. Player 0 wins vertex
    /// 0 if and only if the process player wins. It fails if the winner is unknown, or the game too large.
    pub fn to_pgsolver(&self) -> Result<String, String> {
        match self.proof() {
            Some(proof) if proof.plan.is_none() => pg(self, &self.games()),
            Some(_) => match self.arenas_instead(crate::budget::Budget::default()) {
                Ok(games) => pg(self, &games.iter().collect::<Vec<_>>()),
                Err(_) => {
                    Err("a fixed strategy decided the game, and no arena that does was found"
                        .to_owned())
                }
            },
            None => Err("no arena has decided the game".to_owned()),
        }
    }
}
