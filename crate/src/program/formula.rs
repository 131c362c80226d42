//! An objective that is a formula: `inf`, `fin`, `eventually` and `never` of conditions on states.

use super::{Logic, ProcessId, Program, StateId, source::Span};

/// What the process player wants of an infinite play.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Formula {
    /// Its text, with the states written out that a label or a local of code stands for.
    pub over_states: String,
    /// Over indices into `parts`.
    pub logic: Logic<usize>,
    /// Each once, in the order of the text.
    pub parts: Vec<Part>,
    /// Each once. There are at most [`limits::CONDITIONS`](super::limits::CONDITIONS).
    pub conditions: Vec<Logic<Test>>,
}

/// A claim on how often a condition holds, such as `fin(P.cs)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub text: String,
    /// Where it first stands in the objective's text.
    pub span: Span,
    pub often: Often,
    /// An index into [`Formula::conditions`].
    pub condition: usize,
}

/// On how many of the process player's turns a condition is to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Often {
    Inf,
    Fin,
    Eventually,
    Never,
}

/// An atom of a condition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    /// Some target holds.
    Target,
    /// The process is in one of the states, which are in rising order.
    In { process: ProcessId, states: Vec<StateId> },
}

/// Some of a formula's conditions, a bit for each.
pub(crate) type Conditions = u32;

impl Formula {
    /// The conditions under `eventually` and `never`. A play must remember which have held.
    pub fn remembered(&self) -> Conditions {
        let parts = self.parts.iter().filter(|part| part.looks_back());
        parts.fold(0, |set, part| set | 1 << part.condition)
    }

    /// Those `among` the conditions that hold when each process of `program` is in `state(process)`.
    pub fn holding(
        &self,
        among: Conditions,
        program: &Program,
        state: impl Fn(ProcessId) -> StateId,
    ) -> Conditions {
        let passes = |test: &Test| match test {
            Test::Target => program.target_at(&state).is_some(),
            Test::In { process, states } => states.binary_search(&state(*process)).is_ok(),
        };
        let conditions =
            self.conditions.iter().enumerate().filter(|(index, _)| among >> index & 1 == 1);
        conditions.fold(0, |set, (index, c)| set | Conditions::from(c.holds(&passes)) << index)
    }
}

impl Part {
    /// What stands in its brackets. `buchi` and `cobuchi` have none.
    pub fn condition_text(&self) -> &str {
        let inside = self.text.split_once('(').and_then(|(_, rest)| rest.strip_suffix(')'));
        inside.map_or("target", str::trim)
    }

    /// Whether it speaks of the whole play, and not only of what recurs.
    pub fn looks_back(&self) -> bool {
        matches!(self.often, Often::Eventually | Often::Never)
    }

    /// Whether it wants its condition to hold, and not to fail.
    pub fn is_positive(&self) -> bool {
        matches!(self.often, Often::Inf | Often::Eventually)
    }
}
