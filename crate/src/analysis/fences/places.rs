//! Where fences can go, and the automata with some of them in.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    game::Move,
    program::{
        Builder, Instruction, ProcessId, Program, Semantics, TooLarge, TransitionId,
        source::{FencePlace, Source},
    },
};

/// Indices into [`Places::all`].
pub(super) type PlaceSet = BTreeSet<usize>;

pub(super) struct Places<'a> {
    pub program: &'a Program,
    pub source: &'a Source,
    pub all: Vec<FencePlace<'a>>,
    /// By process and transition, the places of the statements that it may stand for.
    after: Vec<Vec<Vec<usize>>>,
}

impl<'a> Places<'a> {
    /// The places of the automata for `semantics`, or a sentence on why there are none.
    pub fn of(program: &'a Program, semantics: Semantics) -> Result<Self, String> {
        let program = program
            .under(semantics)
            .map_err(|cause| format!("The text cannot be translated for that model: {cause}."))?;
        let source = program.source().ok_or("The program was not read from a text.")?;
        let all = program.fence_places();
        let processes = program.processes.iter();
        let mut after: Vec<_> = processes.map(|p| vec![Vec::new(); p.transitions.len()]).collect();
        for (index, place) in all.iter().enumerate() {
            for &transition in place.transitions {
                after[place.process][transition].push(index);
            }
        }
        Ok(Self { program, source, all, after })
    }

    /// A place after this transition that is not `chosen`. A run can be taken to use that one.
    pub fn open_after(
        &self,
        process: ProcessId,
        transition: TransitionId,
        chosen: &PlaceSet,
    ) -> Option<usize> {
        self.after[process][transition].iter().copied().find(|place| !chosen.contains(place))
    }

    pub fn is_fenced(
        &self,
        process: ProcessId,
        transition: TransitionId,
        chosen: &PlaceSet,
    ) -> bool {
        !self.after[process][transition].is_empty()
            && self.open_after(process, transition, chosen).is_none()
    }

    /// The places, grouped by their text, which copies of a process and calls of a macro share.
    pub fn lines(&self) -> Vec<Vec<usize>> {
        let mut lines = BTreeMap::<_, Vec<_>>::new();
        for (index, place) in self.all.iter().enumerate() {
            lines.entry(place.statement.whole().end).or_default().push(index);
        }
        lines.into_values().collect()
    }

    /// The program with an `mf` at each chosen place. All that it had keeps its index.
    pub fn fenced(&self, chosen: &PlaceSet) -> Result<Program, TooLarge> {
        let Program { values, variables, processes, joint_targets, .. } = self.program;
        if chosen.is_empty() {
            return Ok(self.program.clone());
        }
        let mut builder = Builder::default();
        for value in values {
            builder.value(value)?;
        }
        for variable in variables {
            builder.variable(&variable.name, variable.initial)?;
        }
        for automaton in processes {
            let process = builder.process(&automaton.name, &automaton.states[automaton.initial])?;
            for state in &automaton.states {
                builder.state(process, state)?;
            }
            let mut fences = Vec::new();
            for (index, transition) in automaton.transitions.iter().enumerate() {
                let mut to = transition.to;
                if self.is_fenced(process, TransitionId::new(index), chosen) {
                    // No name in a text has a line end.
                    to = builder.state(process, &format!("\n{}", to.index()))?;
                    fences.push((to, transition.to));
                }
                builder.transition(process, transition.from, to, transition.instruction)?;
            }
            for (from, to) in fences {
                builder.transition(process, from, to, Instruction::Fence)?;
            }
            automaton.targets.iter().for_each(|&state| builder.target(process, state));
        }
        for target in joint_targets {
            builder.joint_target(target.clone())?;
        }
        Ok(builder.finish(self.program.settings()))
    }

    /// A run of [`Self::fenced`] as one of the program.
    pub fn without_fences(&self, mut run: Vec<Move>) -> Vec<Move> {
        run.retain(|step| match *step {
            Move::Run { process, transition } => transition.index() < self.after[process].len(),
            _ => true,
        });
        run
    }
}
