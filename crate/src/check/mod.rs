//! Certificates: a winner's strategy as a finite graph, and the checker that confirms it.
//!
//! Nothing here can reach the solver, a parser or the unfolder. The checker steps code by the
//! interpreter of [`crate::code`] and configurations by the rules of [`crate::model`], and has its own,
//! plain account of the finite games.

mod accepted;
pub(crate) mod coverage;
mod cycles;
pub(crate) mod fixed;
pub(crate) mod invariant;
mod json;
mod no_run;
mod parts;
mod positions;
mod saved;
mod visible;
mod walk;

pub(crate) use coverage::{Completed, Coverage};
pub use invariant::Invariant;
pub use json::Rejection;
pub use no_run::NoRun;
pub(crate) use walk::{Findings, check};

use std::sync::Arc;

use crate::{
    budget::{Exhausted, Meter},
    game::{FiniteGame, FixedStrategy, Player, Step},
    program::{Game, Program, Settings},
};

/// The proof of a verdict: the winner's strategy, in a form that can be checked without the solver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    /// The program as text, without its settings.
    pub(crate) program: String,
    pub(crate) game: Game,
    pub(crate) winner: Player,
    /// One, or if the update player wins by views, one for each process.
    pub(crate) strategies: Vec<Strategy>,
    /// In place of strategies, with the invariant that it may rest on.
    pub(crate) plan: Option<FixedStrategy>,
    pub(crate) invariant: Option<Arc<Invariant>>,
    pub(crate) coverage: Option<Coverage>,
}

/// A strategy with finite memory. Node 0 is the start, and the moves that lead to a node determine
/// its position; two nodes with one position differ in what the winner remembers. A node of the
/// winner lists her move, a node of the opponent all of hers, and a node where the play ends none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Strategy {
    pub game: FiniteGame,
    /// The edges of node `n` are `first_edge[n]..first_edge[n + 1]`.
    pub first_edge: Vec<u32>,
    /// A move, and the node that it leads to.
    pub edges: Vec<(Step, u32)>,
}

/// Why a check did not confirm a certificate.
pub(crate) enum Failure {
    Rejected(String),
    Exhausted(Exhausted),
}

impl From<String> for Failure {
    fn from(reason: String) -> Self {
        Self::Rejected(reason)
    }
}

impl From<Exhausted> for Failure {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

fn reject<T>(reason: String) -> Result<T, Failure> {
    Err(reason.into())
}

impl Strategy {
    pub fn new(game: FiniteGame) -> Self {
        Self { game, first_edge: vec![0], edges: Vec::new() }
    }

    pub fn add_node(&mut self, edges: impl IntoIterator<Item = (Step, u32)>) {
        self.edges.extend(edges);
        self.first_edge.push(self.edges.len() as u32);
    }

    pub fn size(&self) -> usize {
        self.first_edge.len() - 1
    }

    pub fn edges_of(&self, node: usize) -> &[(Step, u32)] {
        &self.edges[self.first_edge[node] as usize..self.first_edge[node + 1] as usize]
    }
}

impl Certificate {
    /// The game that it is about.
    pub fn settings(&self) -> Settings {
        self.game.settings()
    }

    /// That game, with the text of its formula if it has one.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// Confirms it for `program`, which must already ask for its game.
    pub(crate) fn confirm(&self, program: &Program, meter: &mut Meter<'_>) -> Result<(), Failure> {
        coverage::check(self.coverage.as_ref(), program, self.settings().semantics, meter)?;
        check(program, self, meter).map(drop)
    }
}
