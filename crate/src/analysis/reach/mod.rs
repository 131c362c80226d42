//! State reachability: is there a run, with no players, that enters a target?
//!
//! A program becomes a [`system`], on which up to three [`search`]es take turns: [`forward`] with
//! real buffers, the same with the summarised ones of strong(k), and [`backward`], which always
//! ends. A search that meets a target gives a [`trace`], and [`witness`] replays that through the
//! rules. One that meets none can give an invariant, which [`certify`] hands to the checker.

mod answer;
mod antichain;
mod automaton;
mod backward;
mod bisimulation;
mod buffer;
mod certify;
mod decide;
mod footprint;
mod forward;
mod listing;
mod local;
mod matching;
mod pattern;
mod products;
mod prune;
mod search;
mod space;
mod system;
mod table;
#[cfg(test)]
mod tests;
mod trace;
mod witness;

pub use answer::{Method, Reachability, Twins};
pub use certify::reach_certified;
pub(crate) use certify::{Covered, cover, invariant};
pub(crate) use decide::decide;
pub use decide::{count_configurations, reach};
pub(crate) use search::first_decision;
pub(crate) use system::System;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use witness::translate;
