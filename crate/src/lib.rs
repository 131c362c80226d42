//! Reachability and safety games on concurrent programs under TSO semantics.

#![allow(dead_code, unused_imports)] // Parts of the core have no caller yet.

mod budget;
mod export;
mod game;
mod link;
mod memory;
mod packed;
mod program;
mod reach;
mod syntax;
#[cfg(test)]
mod testing;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use budget::{Budget, Exhausted, Progress};
pub use game::{Move, Player};
pub use link::{Link, LinkError};
pub use program::{
    Fairness, Objective, ProcessId, Program, Semantics, Settings, TransitionId, VariableId,
};
pub use reach::{Method, Reachability, Reductions, Twins, count_configurations, reach};
pub use syntax::{Diagnostic, Format, MAX_FILE_BYTES, Parsed, Severity, decode, import, parse};
