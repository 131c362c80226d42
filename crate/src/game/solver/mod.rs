//! Who wins a finite game and how, and the search for a finite game that settles the real one.

mod attractor;
mod bounds;
mod fair_strategy;
mod lane;
mod plain;
mod proof;
mod regions;
mod search;
mod streett;

pub(crate) use fair_strategy::Memory;
pub(crate) use plain::{Obstacle, undisturbed};
pub(crate) use proof::{Proof, Record, Solved, favoured};
pub(crate) use regions::Cause;
#[cfg(test)]
pub(crate) use regions::Regions;
pub(crate) use search::Search;
