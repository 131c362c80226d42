//! Final states, and what they say of a test's claim, in herd's words.

use std::fmt;

use super::FinalStates;
use crate::{
    budget::Exhausted,
    syntax::{
        Diagnostic,
        litmus::{Proposition, Quantifier, Test, herd_hash},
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
    /// Likely slips in the test, why it has no final state, and instructions that herd and a
    /// processor do not run alike.
    pub warnings: Vec<Diagnostic>,
    quantifier: Quantifier,
    /// How many of the states satisfy the condition.
    positive: usize,
    condition: String,
    text: String,
    pub(super) seconds: f64,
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
    pub(super) fn new(text: &str, test: &Test, found: FinalStates) -> Self {
        let condition = &test.condition;
        let mut shown = Vec::with_capacity(found.len());
        for state in found {
            let holds = |p: &Proposition| p.holds(&|place| Some(state[place])) == Some(true);
            if holds(&condition.filter) {
                shown.push((test.shown(&state), holds(&condition.proposition)));
            }
        }
        shown.sort_unstable();
        shown.dedup();
        let positive = shown.iter().filter(|(_, holds)| *holds).count();
        let observation = Observation::of(positive, shown.len());
        let ok = match condition.quantifier {
            Quantifier::Exists => positive > 0,
            Quantifier::NotExists => positive == 0,
            Quantifier::Forall => positive == shown.len(),
        };
        Self {
            name: test.name.clone(),
            states: shown.iter().map(|(state, _)| &state[..]).map(test.printer()).collect(),
            observation,
            ok,
            warnings: test.warnings.clone(),
            quantifier: condition.quantifier,
            positive,
            condition: test.show(&condition.proposition),
            text: text.to_owned(),
            seconds: 0.0,
        }
    }

    /// The entry of a log that herd's `msum`, `mdiff` and `mcmp` read. It counts final states where
    /// herd counts executions, and has herd7's hash of the test if herd7 reads it.
    pub fn to_log(&self) -> String {
        let Self { observation, positive, condition, seconds, .. } = self;
        let name = logged_name(&self.name);
        let negative = self.states.len() - positive;
        let (quantifier, [witnesses, others]) = match self.quantifier {
            Quantifier::Exists => ("exists", [*positive, negative]),
            Quantifier::NotExists => ("~exists", [negative, *positive]),
            Quantifier::Forall => ("forall", [*positive, negative]),
        };
        let hash = herd_hash(&self.text).map_or(String::new(), |hash| format!("Hash={hash}\n"));
        format!(
            "{}Witnesses\nPositive: {witnesses} Negative: {others}\n\
             Condition {quantifier} ({condition})\n\
             Observation {name} {observation} {positive} {negative}\n\
             Time {name} {seconds:.2}\n{hash}",
            self.listing(&name)
        )
    }

    /// The lines from `Test` to `Ok` or `No`.
    fn listing(&self, name: &str) -> String {
        let claim = match self.quantifier {
            Quantifier::Exists => "Allowed",
            Quantifier::NotExists => "Forbidden",
            Quantifier::Forall => "Required",
        };
        let mut text = format!("Test {name} {claim}\nStates {}\n", self.states.len());
        text.reserve(self.states.iter().map(|state| state.len() + 1).sum::<usize>() + 3);
        text.extend(self.states.iter().flat_map(|state| [state, "\n"]));
        text + if self.ok { "Ok\n" } else { "No\n" }
    }
}

/// herd's tools skip a test whose name has other characters than these. Each other one is written
/// as its code, so that the names stay apart.
fn logged_name(name: &str) -> String {
    let is_read = |c: char| c.is_ascii_alphanumeric() || "_/.-+[]".contains(c);
    name.chars().map(|c| if is_read(c) { c.into() } else { format!("[{:X}]", c as u32) }).collect()
}

impl fmt::Display for Outcomes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}Observation {} {}", self.listing(&self.name), self.name, self.observation)
    }
}

impl Observation {
    /// When the condition holds in `positive` of `all` final states.
    pub(super) fn of(positive: usize, all: usize) -> Self {
        match positive {
            0 => Self::Never,
            _ if positive == all => Self::Always,
            _ => Self::Sometimes,
        }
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
