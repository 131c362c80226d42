//! Certificates for "no target is reachable": a set of configurations that holds the initial one,
//! holds no target, and is left by no step.

mod configurations;
mod patterns;

use serde::{Deserialize, Serialize};

pub(crate) use configurations::{Configurations, Local};
pub(crate) use patterns::{Demand, Patterns};

use super::{Failure, Rejection, json, reject};
use crate::{
    budget::Meter,
    model::Rules,
    program::{LocalState, Merging, ProcessId, Program, Semantics},
};

const FORMAT: &str = "tso-games invariant";
const VERSION: u32 = 1;

/// The proof that no run enters a target, in a form that can be checked without the searches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Invariant {
    format: String,
    version: u32,
    /// The program as text, without its settings.
    program: String,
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
    pub(crate) fn new(program: &Program, semantics: Semantics, proof: Proof) -> Self {
        let program = program.without_settings();
        Self { format: FORMAT.to_owned(), version: VERSION, program, semantics, proof }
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
        json::read(text, FORMAT, VERSION)
    }

    /// Confirms that no target of `program` is reachable.
    pub fn check(&self, program: &Program) -> Result<(), Rejection> {
        self.check_within(program, &mut Meter::unlimited()).map_err(Failure::without_limit)
    }

    pub(crate) fn check_within(&self, program: &Program, meter: &mut Meter) -> Result<(), Failure> {
        let program = program.under(self.semantics).map_err(str::to_owned)?;
        if self.program != program.without_settings() {
            return reject("it is for another program".to_owned());
        }
        let semantics = self.semantics.facts().allows.same_states_as.unwrap_or(self.semantics);
        let Proof { merging, set } = &self.proof;
        if !merging.fits(program) {
            return reject("it merges states that the program does not have".to_owned());
        }
        let rules = Rules { program: &program.merged(merging), semantics };
        match set {
            Set::Configurations(set) => set.check(rules, meter),
            Set::Patterns(set) => set.check(rules, meter),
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
