//! What unfolding gives: automata whose steps are atomic accesses, before anything has a name.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::code::{
    Access, Flow, Language, State,
    live::{self, Liveness},
};

pub(crate) struct Unfolded<V> {
    /// By process.
    pub automata: Vec<Automaton<V>>,
    /// By cell, a set that has every value which a run can put there.
    pub values: Vec<BTreeSet<V>>,
}

/// One process without registers. It starts in its first state.
pub(crate) struct Automaton<V> {
    /// In the order in which a search by breadth finds them.
    pub states: Vec<State<V>>,
    /// By the state that they leave, then by statement, then by access.
    pub steps: Vec<Step<V>>,
}

pub(crate) struct Step<V> {
    /// An index into [`Automaton::states`].
    pub from: usize,
    pub to: usize,
    pub access: Access<V>,
    pub statement: Option<usize>,
}

impl<V: Copy + Ord + std::hash::Hash> Automaton<V> {
    /// By state, a number that it shares with the states that differ from it only in registers which
    /// are there because a condition looks at them.
    pub fn plain_states<L: Language>(&self, flow: &Flow<L>) -> Vec<usize> {
        let needed = Liveness::of(flow, true).live;
        let mut plain = IndexSet::<_, FxBuildHasher>::default();
        let number = |state: &State<V>| {
            let mut state = state.clone();
            state.values.retain(|&(register, _)| live::has(needed[state.node], register));
            plain.insert_full(state).0
        };
        self.states.iter().map(number).collect()
    }

    /// The part that `steps` reach from the first of `states`, in an order that does not depend on
    /// the one in which they were found.
    pub(super) fn sorted(
        states: impl IntoIterator<Item = State<V>>,
        mut steps: Vec<Step<V>>,
    ) -> Self {
        let mut states: Vec<_> = states.into_iter().map(Some).collect();
        steps.sort_by(|a, b| {
            (a.from, a.statement, &a.access).cmp(&(b.from, b.statement, &b.access))
        });
        let sources: Vec<_> = steps.iter().map(|step| step.from).collect();
        let first = |state| sources.partition_point(|&from| from < state);
        let mut unsorted: Vec<_> = steps.into_iter().map(Some).collect();
        let mut number = vec![None; states.len()];
        number[0] = Some(0);
        let mut order = Vec::with_capacity(states.len());
        order.push(0);
        let mut steps = Vec::with_capacity(unsorted.len());
        let mut from = 0;
        while let Some(&old) = order.get(from) {
            for step in unsorted[first(old)..first(old + 1)].iter_mut().filter_map(Option::take) {
                let to = *number[step.to].get_or_insert_with(|| {
                    order.push(step.to);
                    order.len() - 1
                });
                steps.push(Step { from, to, ..step });
            }
            from += 1;
        }
        Self { states: order.into_iter().filter_map(|old| states[old].take()).collect(), steps }
    }
}
