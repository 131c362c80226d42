//! Certificates for "no target is reachable": a set of configurations that holds the initial one,
//! holds no target, and is left by no step.

mod configurations;
mod patterns;
mod proof;
mod shapes;

use serde::{Deserialize, Serialize};

pub(crate) use configurations::{Configurations, Local};
pub(crate) use patterns::{Demand, Patterns};
pub(crate) use proof::{Proof, Set};

use super::{Completed, Failure, Rejection, coverage, json};
use crate::{
    budget::Meter,
    program::{Program, Semantics},
};

const FORMAT: &str = "tso-games invariant";

/// The proof that no run enters a target, in a form that can be checked without the searches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Invariant {
    format: String,
    /// In version 2, the proof is about the [completed](Completed) automata of code.
    version: u32,
    /// The program as text, without its settings.
    pub(crate) program: String,
    semantics: Semantics,
    pub(crate) proof: Proof,
}

impl Invariant {
    pub(crate) fn new(
        program: String,
        covers_code: bool,
        semantics: Semantics,
        proof: Proof,
    ) -> Self {
        let version = json::version(covers_code);
        Self { format: FORMAT.to_owned(), version, program, semantics, proof }
    }

    pub(crate) fn covers_code(&self) -> bool {
        self.version == json::version(true)
    }

    /// The memory model that it is about.
    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    /// The certificate as JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("an invariant is plain data") + "\n"
    }

    /// Whether `text` says that it is an invariant, and not the certificate of a game.
    pub fn is_format_of(text: &str) -> bool {
        json::Header::of(text).is_ok_and(|header| header.format == FORMAT)
    }

    /// Reads what [`Self::to_json`] writes. Only [`Self::check`] tells whether it holds.
    pub fn from_json(text: &str) -> Result<Self, Rejection> {
        json::read(text, FORMAT, Self::covers_code)
    }

    /// Confirms it for `program`, whose automata must be those for its model.
    pub(crate) fn confirm(&self, program: &Program, meter: &mut Meter) -> Result<(), Failure> {
        if self.covers_code() {
            self.proof.confirm(&Completed::of(program, meter)?.with_exits(), self.semantics, meter)
        } else {
            coverage::may_trust(program)?;
            self.proof.confirm(program, self.semantics, meter)
        }
    }
}
