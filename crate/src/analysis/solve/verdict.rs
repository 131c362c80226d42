//! What a search found, for people and for scripts.

use std::fmt;

use serde::Serialize;

use crate::{
    budget::Exhausted,
    game::Player,
    program::{Game, ProcessId, Settings},
};

/// Who wins a game, as far as is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Winner {
    /// The process player.
    Process,
    /// The update player.
    Update,
    /// The budget ended first.
    Unknown,
}

impl From<Option<Player>> for Winner {
    fn from(player: Option<Player>) -> Self {
        match player {
            Some(Player::Process) => Self::Process,
            Some(Player::Update) => Self::Update,
            None => Self::Unknown,
        }
    }
}

impl fmt::Display for Winner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Process => "process",
            Self::Update => "update",
            Self::Unknown => "unknown",
        })
    }
}

/// The answer to a game. It holds for unbounded buffers.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Verdict {
    /// Who wins.
    pub winner: Winner,
    /// Whether the checker confirmed the winner's strategy. No winner is named without that.
    pub certified: bool,
    /// The game.
    #[serde(skip)]
    pub settings: Settings,
    /// The game, with the text of its formula if it has one.
    #[serde(rename = "settings")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Settings"))]
    pub game: Game,
    /// Vertices explored, over all attempts.
    pub vertices: usize,
    /// The time taken, with the check.
    pub seconds: f64,
    /// The winner, the game and the reason, in one sentence.
    pub summary: String,
    /// The reason alone: what follows the colon of `summary`, without the full stop.
    pub reason: String,
    /// How it was proved, or what was tried, in a few sentences.
    pub proof: Vec<String>,
    /// The first sentences of `proof`, which name the method. Empty if the winner is unknown.
    pub method: Vec<String>,
    /// The finite games that were tried, in order.
    pub attempts: Vec<Attempt>,
    /// What ran out, if the winner is unknown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exhausted: Option<Exhausted>,
}

/// A kind of finite game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum GameKind {
    /// The paper's game on the views of one process.
    View,
    /// The update player can do less than in the real game.
    Weak,
    /// The update player can do more than in the real game.
    Strong,
    /// No buffer outgrew its bound, so this is the real game.
    Exact,
}

/// A finite game that was tried.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Attempt {
    /// Its kind.
    pub game: GameKind,
    /// Whose view game it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub process: Option<ProcessId>,
    /// For each buffer, how many messages are kept exactly. Empty for a view game.
    pub bounds: Vec<usize>,
    /// Vertices explored.
    pub vertices: usize,
    /// Who wins the finite game, which need not be who wins the real one.
    pub winner: Winner,
    /// The time that solving its arena took, once that was built.
    pub solving_seconds: f64,
    /// What it showed, in a sentence.
    pub text: String,
}
