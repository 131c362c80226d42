//! Reachability and safety games on concurrent programs under TSO semantics, after S. Spengler
//! (GandALF 2024, EPTCS 409). The process player runs instructions, and the update player decides
//! when buffered writes reach memory.
//!
//! ```
//! use tso_games::{Budget, Winner, parse, solve};
//!
//! let text = "var x = 0; process P; init a; target c; a -> b : wr(x, 1); b -> c : mf";
//! let program = parse(text).into_result()?;
//! let solution = solve(&program, program.settings(), Budget::default(), |_| {})?;
//! // She never flushes the write, so the fence stays shut.
//! assert_eq!(solution.verdict().winner, Winner::Update);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The site's first WebAssembly module is built with this setting: see `wasm`.
#![cfg_attr(automata_only, allow(unused))]

mod analysis;
mod budget;
mod check;
mod code;
mod export;
mod finite;
#[cfg(test)]
mod fuzz;
mod game;
mod graph;
mod link;
mod model;
mod play;
mod program;
mod reduce;
mod switches;
mod syntax;
#[cfg(test)]
mod testing;
mod unfold;
#[cfg(target_arch = "wasm32")]
mod wasm;
mod words;

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct ManualExamples;

pub use analysis::advice::{Outlook, Strategy};
pub use analysis::certificates::check_certificate;
pub use analysis::fences::{Fence, Fenced, Fences, Obstacle, fences};
pub use analysis::outcomes::{Observation, Outcomes, Unanswered, litmus, vacuity};
pub use analysis::reach::{
    Method, Reachability, Twins, count_configurations, reach, reach_certified,
};
pub use analysis::run::{FairRun, fair_run, formula_vacuity};
pub use analysis::solve::{
    Attempt, GameKind, Solution, SolveError, Verdict, Winner, solve, solve_game, solve_with,
};
pub use budget::{Budget, Exhausted, Progress};
pub use check::{Certificate, Invariant, NoRun, Rejection};
pub use export::DiagramFormat;
pub use game::{Move, Player};
pub use link::{Link, LinkError};
pub use play::{BufferedMessage, Play, PlayError};
pub use program::{
    Fairness, Game, Objective, ProcessId, Program, Semantics, Settings, TransitionId, VariableId,
};
pub use reduce::{Construction, reduce};
pub use switches::Reductions;
pub use syntax::{
    Diagnostic, Format, MAX_FILE_BYTES, Parsed, Severity, decode, encode_like, import,
    import_under, parse,
};
