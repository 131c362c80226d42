//! Reachability and safety games on concurrent programs under TSO semantics.

// What only the page needs has no caller in a native build. The wasm build has all callers, and is linted too.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]

mod budget;
mod export;
mod game;
mod link;
mod memory;
mod packed;
mod program;
mod reach;
mod reduce;
mod syntax;
#[cfg(test)]
mod testing;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use budget::{Budget, Exhausted, Progress};
pub use game::{
    Attempt, Certificate, GameKind, Move, Player, Rejection, Solution, SolveError, Verdict, Winner,
    solve,
};
pub use link::{Link, LinkError};
pub use program::{
    Fairness, Objective, ProcessId, Program, Semantics, Settings, TransitionId, VariableId,
};
pub use reach::{Method, Reachability, Reductions, Twins, count_configurations, reach};
pub use reach::{Observation, Outcomes, Unanswered, litmus};
pub use reduce::{Construction, reduce};
pub use syntax::{Diagnostic, Format, MAX_FILE_BYTES, Parsed, Severity, decode, import, parse};
