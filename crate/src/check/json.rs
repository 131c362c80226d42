//! What the files of all certificates share.

use std::fmt;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{Failure, Strategy};
use crate::game::{FiniteGame, Step};

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(String);

impl Rejection {
    pub(crate) fn new(reason: String) -> Self {
        Self(reason)
    }
}

impl From<Rejection> for Failure {
    fn from(Rejection(reason): Rejection) -> Self {
        Self::Rejected(reason)
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the certificate is rejected: {}", self.0)
    }
}

impl std::error::Error for Rejection {}

#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    pub format: String,
    version: u32,
}

impl Header {
    pub fn of(text: &str) -> Result<Self, Rejection> {
        serde_json::from_str(text).map_err(damaged)
    }
}

fn damaged(error: serde_json::Error) -> Rejection {
    Rejection(format!("it is damaged, or no certificate at all: {error}"))
}

/// A certificate that covers code is of version 2. Any other is still written as version 1.
pub(super) fn version(covers_code: bool) -> u32 {
    if covers_code { 2 } else { 1 }
}

/// A file that must say that it has this format, in a version that fits whether it `covers_code`.
pub(super) fn read<T: DeserializeOwned>(
    text: &str,
    format: &str,
    covers_code: impl FnOnce(&T) -> bool,
) -> Result<T, Rejection> {
    let found = Header::of(text)?;
    if found.format != format || !(1..=2).contains(&found.version) {
        return Err(Rejection(format!(
            "it is version {} of `{}`, and this release reads versions 1 and 2 of `{format}`",
            found.version, found.format
        )));
    }
    let file = serde_json::from_str(text).map_err(damaged)?;
    if found.version != version(covers_code(&file)) {
        return Err(Rejection("it is damaged: version 2, and no other, has `coverage`".to_owned()));
    }
    Ok(file)
}

#[derive(Serialize, Deserialize)]
pub(super) struct Graph {
    game: FiniteGame,
    moves: Vec<Step>,
    /// For each node, pairs of an index into `moves` and the next node.
    nodes: Vec<Box<[(u32, u32)]>>,
}

impl Graph {
    pub fn of(strategy: &Strategy) -> Self {
        let mut moves = IndexSet::<Step, FxBuildHasher>::default();
        let node = |node| {
            let edges = strategy.edges_of(node).iter();
            edges.map(|&(step, to)| (moves.insert_full(step).0 as u32, to)).collect()
        };
        let nodes = (0..strategy.size()).map(node).collect();
        Self { game: strategy.game.clone(), moves: moves.into_iter().collect(), nodes }
    }

    pub fn into_strategy(self) -> Result<Strategy, Rejection> {
        let Self { game, moves, nodes } = self;
        let mut strategy = Strategy::new(game);
        for (node, edges) in nodes.iter().enumerate() {
            if edges.iter().any(|&(step, _)| step as usize >= moves.len()) {
                return Err(Rejection(format!(
                    "node {node} has a move that is not in the list of moves"
                )));
            }
            strategy.add_node(edges.iter().map(|&(step, to)| (moves[step as usize], to)));
        }
        Ok(strategy)
    }
}
