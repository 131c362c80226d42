//! The certificate of a game as a file.

use super::{
    Certificate, Coverage, Invariant,
    json::{Graph, Rejection, read, version},
};
use crate::{
    game::{FixedStrategy, Player},
    program::Game,
};
use serde::{Deserialize, Serialize};

const FORMAT: &str = "tso-games certificate";

#[derive(Serialize, Deserialize)]
struct File {
    format: String,
    version: u32,
    program: String,
    settings: Game,
    winner: Player,
    strategies: Vec<Graph>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    plan: Option<FixedStrategy>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    invariant: Option<Invariant>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    coverage: Option<Coverage>,
}

impl Certificate {
    /// The certificate as JSON.
    pub fn to_json(&self) -> String {
        let file = File {
            format: FORMAT.to_owned(),
            version: version(self.coverage.is_some()),
            program: self.program.clone(),
            settings: self.game.clone(),
            winner: self.winner,
            plan: self.plan.clone(),
            invariant: self.invariant.as_deref().cloned(),
            coverage: self.coverage.clone(),
            strategies: self.strategies.iter().map(Graph::of).collect(),
        };
        serde_json::to_string(&file).expect("a certificate is plain data") + "\n"
    }

    /// Reads what [`Self::to_json`] writes. Only [`Self::check`] tells whether it holds.
    pub fn from_json(text: &str) -> Result<Self, Rejection> {
        let File { program, settings, winner, strategies, plan, invariant, coverage, .. } =
            read(text, FORMAT, |file: &File| file.coverage.is_some())?;
        Ok(Self {
            program,
            game: settings,
            winner,
            plan,
            invariant: invariant.map(Into::into),
            coverage,
            strategies: strategies
                .into_iter()
                .map(Graph::into_strategy)
                .collect::<Result<_, _>>()?,
        })
    }
}
