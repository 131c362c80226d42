//! What state reachability answers.

use std::fmt;

use serde::Serialize;

use crate::{
    budget::{Exhausted, Meter},
    game::Move,
    program::Semantics,
};

/// Whether some run enters a target.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Reachability {
    /// Absent if it is unknown.
    pub reachable: Option<bool>,
    /// Whether the answer was confirmed apart from the search: a run by the rules, or an invariant by
    /// the checker.
    pub certified: bool,
    /// The memory model that was asked for.
    pub semantics: Semantics,
    /// The answer in one sentence.
    pub summary: String,
    /// Why it holds, or what was tried, in one or two more.
    pub reason: String,
    /// The search that decided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
    /// A run under `semantics` that ends on entering a target, in free stepping.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub run: Option<Vec<Move>>,
    /// The same run as text, a move to a line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub play: Option<String>,
    /// The same behaviour under `store` and `load`, unless it needs a weaker model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub twins: Option<Twins>,
    /// Configurations and patterns stored, over all searches.
    pub vertices: usize,
    /// The time taken.
    pub seconds: f64,
    /// The part of the budget that ran out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exhausted: Option<Exhausted>,
}

impl Reachability {
    pub(super) fn spent(self, meter: &Meter) -> Self {
        Self { vertices: meter.vertices(), seconds: meter.seconds(), ..self }
    }

    pub(super) fn unknown(semantics: Semantics, reason: String) -> Self {
        Self {
            reachable: None,
            certified: false,
            semantics,
            summary: format!("It is unknown whether a target is reachable under {semantics}."),
            reason,
            method: None,
            run: None,
            play: None,
            twins: None,
            vertices: 0,
            seconds: 0.0,
            exhausted: None,
        }
    }
}

/// Two runs in which each process takes the same transitions. They end in the same target, with
/// the same memory and with empty buffers.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Twins {
    /// Under store buffers.
    pub store: Vec<Move>,
    /// Under load buffers.
    pub load: Vec<Move>,
}

/// A way to decide state reachability.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// No target is left once the instructions that can never run are gone.
    Static,
    /// Search from the start, with real buffers.
    Forward,
    /// Search from the start, with buffers summarised so that they can do more than real ones.
    Strong {
        /// How many copies of a message are kept exactly, beside its latest.
        bound: usize,
    },
    /// Search from the targets, under `dual`.
    Backward,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Static => f.write_str("static analysis"),
            Self::Forward => f.write_str("forward search"),
            Self::Strong { bound } => write!(f, "strong({bound})"),
            Self::Backward => f.write_str("backward search"),
        }
    }
}

impl Method {
    /// Why no target is reachable, once this method has met none.
    pub(super) fn proof(self) -> String {
        match self {
            Self::Static => "Even if every value that is written could be read by everyone for \
                ever, the processes could not get to a target."
                .to_owned(),
            Self::Forward => "The forward search ran out of new configurations without meeting a \
                target, and it put no bound on the buffers."
                .to_owned(),
            Self::Strong { .. } => "Buffers that are known only by a summary can do all that real \
                buffers of any length can, and even they lead to no target."
                .to_owned(),
            Self::Backward => "The backward search found all configurations from which a target \
                can be reached, with buffers of any length. The initial one is not among them."
                .to_owned(),
        }
    }
}
