//! The games: turns and fairness, plays, the solver, and the checker of its certificates.

mod frame;
mod machine;
mod moves;
mod narrate;
mod play_text;

pub(crate) use frame::{Choice, Frame};
pub(crate) use machine::Machine;
pub(crate) use moves::Position;
pub use moves::{Move, Player};
