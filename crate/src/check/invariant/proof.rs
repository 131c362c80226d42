//! An invariant of automata, written as a list of configurations or of patterns.

use serde::{Deserialize, Serialize};

use super::{Configurations, Patterns};
use crate::{
    budget::Meter,
    check::{Failure, reject},
    model::Rules,
    program::{Merging, Program, Semantics},
};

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
