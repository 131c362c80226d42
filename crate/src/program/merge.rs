//! A program with some of its states taken for others.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::{
    LocalState, Process, ProcessId, Program, StateId, Transition, TransitionId, source::Origin,
};

/// By process and state, the state that stands for it. A process without a list keeps its states.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Merging(pub Vec<Vec<StateId>>);

impl Merging {
    pub fn of(&self, process: ProcessId, state: StateId) -> StateId {
        let list = self.0.get(process.index());
        list.and_then(|list| list.get(state.index())).copied().unwrap_or(state)
    }

    /// Whether all its states are those of `program`.
    pub fn fits(&self, program: &Program) -> bool {
        let fits = |(list, process): (&Vec<StateId>, &Process)| {
            list.iter().all(|state| state.index() < process.states.len())
        };
        self.0.iter().zip(&program.processes).all(fits)
    }
}

impl Program {
    /// Whatever the merging, each run into a target becomes one of the program that this gives.
    pub(crate) fn merged(&self, merging: &Merging) -> Self {
        let merge = |(id, process): (ProcessId, &Process)| {
            let of = |state| merging.of(id, state);
            let moved = |t: &Transition| Transition { from: of(t.from), to: of(t.to), ..*t };
            let transitions: IndexSet<_, FxBuildHasher> =
                process.transitions.iter().map(moved).collect();
            let mut outgoing = vec![Vec::new(); process.states.len()];
            for (index, transition) in transitions.iter().enumerate() {
                outgoing[transition.from].push(TransitionId::new(index));
            }
            Process {
                name: process.name.clone(),
                states: vec![String::new(); process.states.len()],
                initial: of(process.initial),
                targets: distinct(process.targets.iter().copied().map(of)),
                transitions: transitions.into_iter().collect(),
                outgoing,
            }
        };
        let moved = |l: &LocalState| LocalState { state: merging.of(l.process, l.state), ..*l };
        Self {
            game: self.game.clone(),
            formula: None,
            values: self.values.clone(),
            variables: self.variables.clone(),
            processes: self.process_ids().zip(&self.processes).map(merge).collect(),
            joint_targets: distinct(
                self.joint_targets.iter().map(|t| t.iter().map(moved).collect()),
            ),
            origin: Origin::default(),
        }
    }
}

/// In rising order, each once.
pub(crate) fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}
