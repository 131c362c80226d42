//! Plays on real, unbounded configurations: the rules of play, and their words.

mod colouring;
mod condition;
mod finite;
mod fixed;
mod frame;
mod machine;
mod moves;
mod narrate;
mod place;
mod round;

pub(crate) use colouring::{Colouring, Label};
pub(crate) use condition::{Actor, Colour, Condition, Scene};
pub(crate) use finite::{Bounds, FiniteGame, Laws, Step};
pub(crate) use fixed::{FixedStrategy, Restriction, Rotation};
#[cfg(target_arch = "wasm32")]
pub(crate) use frame::Choice;
pub(crate) use frame::Frame;
pub(crate) use machine::{End, Machine};
pub(crate) use moves::Position;
pub use moves::{Move, Player};
pub(crate) use round::Round;
