//! Targets: conditions on labels and locals, multiplied out to conjunctions of states.

use std::collections::BTreeMap;

use super::{super::Report, arithmetic::Term};
use crate::{
    code::{NodeId, Register, State},
    program::{LocalState, ProcessId, StateId, limits},
    syntax::{Diagnostic, Span},
};

/// All of these hold.
pub struct Target {
    pub conjuncts: Vec<Conjunct>,
    pub span: Span,
}

pub struct Conjunct {
    /// Its registers stand for the atoms.
    pub term: Term,
    /// Each with its process.
    pub atoms: Vec<(usize, Atom)>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Atom {
    At(NodeId),
    Local(Register),
}

/// By process, some of its states.
type Choices = BTreeMap<usize, Vec<usize>>;

fn size(choices: &Choices) -> usize {
    choices.values().map(Vec::len).fold(choices.len(), usize::saturating_mul)
}

pub fn local(process: usize, state: usize) -> LocalState {
    LocalState { process: ProcessId::new(process), state: StateId::new(state) }
}

impl Conjunct {
    fn holds<'a>(&self, state: impl Fn(usize) -> &'a State<i64>) -> bool {
        let value = |&(process, atom): &(usize, Atom)| match atom {
            Atom::At(node) => Some((state(process).node == node).into()),
            Atom::Local(local) => state(process).values.iter().find(|v| v.0 == local).map(|v| v.1),
        };
        self.term
            .value(&self.atoms.iter().map(value).collect::<Vec<_>>())
            .is_ok_and(|truth| truth != 0)
    }

    /// The one process that it speaks of, if there is just one.
    fn process(&self) -> Option<usize> {
        let first = self.atoms.first()?.0;
        self.atoms.iter().all(|atom| atom.0 == first).then_some(first)
    }
}

impl Target {
    /// The locals that it looks at, each with its process.
    pub fn locals(&self) -> impl Iterator<Item = (usize, Register)> {
        let atoms = self.conjuncts.iter().flat_map(|conjunct| &conjunct.atoms);
        atoms.filter_map(
            |&(process, atom)| if let Atom::Local(r) = atom { Some((process, r)) } else { None },
        )
    }

    /// Whether it only asks for processes to be at labels, so that it holds nowhere between them.
    pub fn is_only_labels(&self) -> bool {
        let is_label = |conjunct: &Conjunct| {
            matches!(conjunct.atoms[..], [(_, Atom::At(_))])
                && conjunct.term.value(&[Some(0)]).is_ok_and(|truth| truth == 0)
        };
        self.conjuncts.iter().all(is_label)
    }

    /// For each process that it names, the states that it may hold in, or else a part of it that
    /// never holds. `states` go by process. Nothing is known of those `beyond` the automata.
    fn choices(&self, states: &[Vec<State<i64>>], beyond: &[LocalState]) -> Result<Choices, &Span> {
        let named = self.conjuncts.iter().flat_map(|conjunct| &conjunct.atoms).map(|atom| atom.0);
        let known = |process: usize| {
            let all = 0..states[process].len();
            (process, all.filter(|&state| !beyond.contains(&local(process, state))).collect())
        };
        let mut choices: Choices = named.map(known).collect();
        if choices.is_empty() {
            choices.insert(0, vec![0]);
        }
        let all = choices.clone();
        for conjunct in &self.conjuncts {
            if let Some(process) = conjunct.process()
                && let Some(left) = choices.get_mut(&process)
            {
                let holds = |state: &usize| conjunct.holds(|_| &states[process][*state]);
                if !all[&process].iter().any(holds) {
                    return Err(&conjunct.span);
                }
                left.retain(holds);
            }
        }
        Ok(choices)
    }

    /// At most so many states stand in its [conjunctions](Self::conjunctions).
    pub fn size(&self, states: &[Vec<State<i64>>], beyond: &[LocalState]) -> usize {
        self.choices(states, beyond).as_ref().map_or(0, size)
    }

    /// Every way to choose a state for each process that it names, such that it holds. There is a
    /// warning if a part of it never holds, or if locals meet it at the start.
    pub fn conjunctions(
        &self,
        states: &[Vec<State<i64>>],
        beyond: &[LocalState],
        report: &mut Report,
    ) -> Result<Vec<Vec<LocalState>>, Diagnostic> {
        let never = |span: &Span| {
            Diagnostic::warning(
                span.clone(),
                "this never holds, in whatever order the processes run",
            )
            .with_help("so the answer that the target is unreachable says little")
        };
        let choices = match self.choices(states, beyond) {
            Ok(choices) => choices,
            // What never holds in a part may still hold in the whole.
            Err(_) if !beyond.is_empty() => return Ok(Vec::new()),
            Err(span) => {
                report.add(|| never(span));
                return Ok(Vec::new());
            }
        };
        if size(&choices) > limits::CONJUNCTS {
            let message = format!(
                "this target stands for more than {} states, which is the limit",
                limits::CONJUNCTS
            );
            return Err(Diagnostic::error(self.span.clone(), message)
                .with_help("name fewer processes in one target, or use `assert`"));
        }
        let mut found = vec![Vec::new()];
        for (&process, left) in &choices {
            let extended = |chosen: &Vec<_>| {
                left.iter()
                    .map(|&state| [chosen, &[local(process, state)][..]].concat())
                    .collect::<Vec<_>>()
            };
            found = found.iter().flat_map(extended).collect();
        }
        for conjunct in self.conjuncts.iter().filter(|conjunct| conjunct.process().is_none()) {
            found.retain(|chosen| {
                conjunct.holds(|process| {
                    &states[process]
                        [chosen[chosen.partition_point(|l| l.process.index() < process)].state]
                })
            });
        }
        let is_constant = self.conjuncts.iter().all(|conjunct| conjunct.atoms.is_empty());
        let is_start =
            |chosen: &Vec<LocalState>| chosen.iter().all(|local| local.state.index() == 0);
        if found.is_empty() && is_constant {
            report.add(|| never(&self.span));
        } else if self.locals().next().is_some() && found.iter().any(is_start) {
            let warning = Diagnostic::warning(
                self.span.clone(),
                "this target holds before any process has moved",
            );
            report.add(|| warning.with_help("to ask for the last value of a local, add its process's end, as in `P0.end & P0.r == 0`"));
        }
        Ok(found)
    }
}
