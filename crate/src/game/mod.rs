//! The games: plays, finite games and their solver, certificates, and solutions.

mod advice;
mod arena;
mod certificate;
mod finite;
mod play;
mod solution;
mod solver;
#[cfg(test)]
mod tests;

pub(crate) use advice::{Advice, Advisor, ArenaSummary, Layer, Picture, Query, Vertex};
pub(crate) use arena::VertexId;
pub use certificate::{Certificate, Rejection};
pub(crate) use play::{Choice, Frame, Machine, Position};
pub use play::{Move, Player};
pub(crate) use solution::parity_game;
pub use solution::{Attempt, GameKind, Solution, SolveError, Verdict, Winner, solve, solve_with};
pub(crate) use solver::Solved;
