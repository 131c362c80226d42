//! Certificates for "no target is reachable": a set of configurations that holds the initial one,
//! holds no target, and is left by no step.

mod configurations;
mod patterns;

use serde::{Deserialize, Serialize};

pub(crate) use configurations::{Configurations, Local};
pub(crate) use patterns::{Demand, Patterns};

use super::{Completed, Failure, Rejection, coverage, json, reject};
use crate::{
    budget::Meter,
    model::Rules,
    program::{LocalState, Merging, ProcessId, Program, Semantics},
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

/// An invariant of the program with some states merged, which has all its runs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Proof {
    pub merging: Merging,
    pub set: Set,
}

/// The two ways to write the set down.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Set {
    Configurations(Configurations),
    Patterns(Patterns),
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

impl Proof {
    /// Confirms that no run of these automata enters a target.
    pub fn confirm(
        &self,
        program: &Program,
        semantics: Semantics,
        meter: &mut Meter,
    ) -> Result<(), Failure> {
        let semantics = semantics.facts().allows.same_states_as.unwrap_or(semantics);
        let Self { merging, set } = self;
        if !merging.fits(program) {
            return reject("it merges states that the program does not have".to_owned());
        }
        let rules = Rules { program: &program.merged(merging), semantics };
        match set {
            Set::Configurations(set) => set.confirm(rules, meter),
            Set::Patterns(set) => set.confirm(rules, meter),
        }
    }
}

/// What is left of `states` when copies of a process are not told apart. Swapping two copies turns
/// a run into a run, so states of one shape are all reachable or all unreachable.
fn shape(originals: &[ProcessId], states: impl IntoIterator<Item = LocalState>) -> Vec<LocalState> {
    let of_original = |l: LocalState| LocalState { process: originals[l.process.index()], ..l };
    let mut shape: Vec<_> = states.into_iter().map(of_original).collect();
    shape.sort_unstable();
    shape
}

/// Whether one of the `sorted` words is a subword of `word`.
fn has_subword<T: Ord>(sorted: &[Vec<T>], word: &[T]) -> bool {
    // Words that begin with the same `depth` letters, and what is left of `word` after those.
    let mut pending = vec![(sorted, 0, word)];
    while let Some((words, depth, rest)) = pending.pop() {
        if words.first().is_some_and(|first| first.len() == depth) {
            return true;
        }
        for (at, letter) in rest.iter().enumerate().rev() {
            let start = words.partition_point(|other| other[depth] < *letter);
            let end = words.partition_point(|other| other[depth] <= *letter);
            if start < end && !rest[..at].contains(letter) {
                pending.push((&words[start..end], depth + 1, &rest[at + 1..]));
            }
        }
    }
    false
}
