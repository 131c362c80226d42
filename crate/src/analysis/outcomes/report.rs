//! Final states, and what they say of a test's claim, in herd's words.

use std::fmt;

use super::FinalStates;
use crate::{
    budget::Exhausted,
    syntax::{
        Diagnostic,
        litmus::{Proposition, Quantifier, Test},
    },
};

/// The answer to a litmus test. It prints as herd prints it, without herd's counts of executions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcomes {
    /// The name of the test.
    pub name: String,
    /// Each final state that passes the filter, such as `0:EAX=1; [x]=2;`, sorted by value.
    pub states: Vec<String>,
    /// In how many of them the condition holds.
    pub observation: Observation,
    /// Whether that is what the test claims by `exists`, `~exists` or `forall`.
    pub ok: bool,
    /// Instructions that herd and a processor do not run alike.
    pub warnings: Vec<Diagnostic>,
    quantifier: Quantifier,
}

/// In how many final states a test's condition holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Observation {
    /// In none, as when there are none.
    Never,
    /// In some, but not in all.
    Sometimes,
    /// In all.
    Always,
}

/// Why a litmus test has no answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Unanswered {
    /// The test is faulty, or needs what is not supported.
    Refused(Diagnostic),
    /// The budget ran out.
    Exhausted(Exhausted),
}

impl Outcomes {
    pub(super) fn new(test: Test, found: FinalStates) -> Self {
        let condition = &test.condition;
        let (mut positive, mut negative, mut shown) = (false, false, Vec::new());
        for state in found {
            let holds = |p: &Proposition| p.holds(&|place| Some(state[place])) == Some(true);
            if holds(&condition.filter) {
                *(if holds(&condition.proposition) { &mut positive } else { &mut negative }) = true;
                shown.push(test.shown(&state));
            }
        }
        shown.sort_unstable();
        shown.dedup();
        let states = shown.iter().map(Vec::as_slice).map(test.printer()).collect();
        let observation = match (positive, negative) {
            (false, _) => Observation::Never,
            (true, true) => Observation::Sometimes,
            (true, false) => Observation::Always,
        };
        let quantifier = condition.quantifier;
        let ok = match quantifier {
            Quantifier::Exists => positive,
            Quantifier::NotExists => !positive,
            Quantifier::Forall => !negative,
        };
        Self { name: test.name, states, observation, ok, warnings: test.warnings, quantifier }
    }
}

impl fmt::Display for Outcomes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let claim = match self.quantifier {
            Quantifier::Exists => "Allowed",
            Quantifier::NotExists => "Forbidden",
            Quantifier::Forall => "Required",
        };
        writeln!(f, "Test {} {claim}\nStates {}", self.name, self.states.len())?;
        for state in &self.states {
            writeln!(f, "{state}")?;
        }
        writeln!(f, "{}", if self.ok { "Ok" } else { "No" })?;
        writeln!(f, "Observation {} {}", self.name, self.observation)
    }
}

impl fmt::Display for Observation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Never => "Never",
            Self::Sometimes => "Sometimes",
            Self::Always => "Always",
        })
    }
}

impl From<Diagnostic> for Unanswered {
    fn from(error: Diagnostic) -> Self {
        Self::Refused(error)
    }
}

impl From<Exhausted> for Unanswered {
    fn from(exhausted: Exhausted) -> Self {
        Self::Exhausted(exhausted)
    }
}

impl fmt::Display for Unanswered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(error) => error.fmt(f),
            Self::Exhausted(part) => {
                write!(f, "the final states are unknown: the search ran out of {part}")
            }
        }
    }
}

impl std::error::Error for Unanswered {}
