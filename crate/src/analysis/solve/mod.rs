//! Who wins a game: the search for a finite game that settles it, the check of its certificate, and
//! the verdict.

pub(super) mod bounds;
pub(super) mod certify;
mod explain;
mod fixed;
mod opening;
mod parity;
mod plain;
mod proof;
mod restriction;
mod search;
mod series;
mod solution;
mod task;
#[cfg(test)]
mod tests;
mod verdict;
mod widening;

pub(crate) use parity::parity_game;
pub(crate) use plain::{Obstacle, undisturbed};
pub(crate) use proof::{Proof, Record, Solved};
pub(crate) use search::Search;
pub(crate) use solution::playable;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use solution::solve_aside;
pub use solution::{Solution, SolveError, solve, solve_game, solve_with};
pub use verdict::{Attempt, GameKind, Verdict, Winner};
