//! Automata that grow on demand. A load waits until somebody offers it a value.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    Failure,
    automaton::{Access, Automaton, State, Step},
    form::{Cell, Edge, Kind, Language, NodeId, Pace, System},
    step::{Outcome, Position, Stepper},
};
use crate::program::limits;

/// One way out of a state.
#[derive(Clone, Copy)]
pub(super) enum Branch {
    /// An index into [`Part::steps`].
    Step(usize),
    /// An index into [`Part::loads`].
    Load(usize),
}

/// An edge that has got as far as a load.
pub(super) struct Load<'a, L: Language> {
    /// The state that it leaves.
    from: usize,
    /// Where the edge starts, after any work on registers.
    start: State<L::Value>,
    pub edge: &'a Edge<L>,
    reads: Vec<(Cell, L::Value)>,
    pub cell: Cell,
}

/// What is known so far of the automaton of one process.
pub(super) struct Part<'a, L: Language> {
    pub states: IndexSet<State<L::Value>, FxBuildHasher>,
    pub steps: Vec<Step<L::Value>>,
    pub loads: Vec<Load<'a, L>>,
}

pub(super) struct Unfolding<'a, L: Language> {
    pub stepper: Stepper<'a, L>,
    /// By process.
    pub parts: Vec<Part<'a, L>>,
    states: usize,
    steps: usize,
}

impl<'a, L: Language> Unfolding<'a, L> {
    /// If `blind`, states leave out the registers that only a condition looks at.
    pub fn new(system: &'a System<L>, blind: bool) -> Self {
        Self { stepper: Stepper::new(system, blind), parts: Vec::new(), states: 0, steps: 0 }
    }

    /// Gives each process that has none its first state.
    pub fn start(&mut self) -> Result<(), Failure> {
        let processes = self.stepper.system.processes.iter().enumerate();
        for (index, process) in processes.skip(self.parts.len()) {
            let start = Position { node: 0, valuation: process.registers.clone() };
            let nodes = self.stepper.nodes(index).len();
            let mut states = IndexSet::with_capacity_and_hasher(nodes, FxBuildHasher);
            states.insert(self.stepper.settle(index, start, false)?);
            self.parts.push(Part { states, steps: Vec::with_capacity(nodes), loads: Vec::new() });
        }
        Ok(())
    }

    /// The ways out of a state. It is called once for each.
    pub fn expand(&mut self, process: usize, from: usize) -> Result<Vec<Branch>, Failure> {
        let state = self.parts[process].states[from].clone();
        let at = self.stepper.position(process, &state);
        let mut branches = Vec::new();
        let Some(register) = self.stepper.unchosen(process, &at) else {
            self.follow(process, from, &state, &mut Vec::new(), &mut branches)?;
            return Ok(branches);
        };
        let statement = self.stepper.nodes(process)[at.node].statement;
        for value in self.stepper.system.language.choices(process, register) {
            let mut valuation = at.valuation.clone();
            valuation[register] = Some(value);
            let to = self.stepper.settle(process, Position { node: at.node, valuation }, false)?;
            branches.push(self.step(process, from, Access::default(), to, statement)?);
        }
        Ok(branches)
    }

    /// Adds the edges out of `start` as ways out of `from`. Work on registers has led from the one
    /// to the other by way of the nodes `passed`.
    fn follow(
        &mut self,
        process: usize,
        from: usize,
        start: &State<L::Value>,
        passed: &mut Vec<NodeId>,
        branches: &mut Vec<Branch>,
    ) -> Result<(), Failure> {
        let nodes = self.stepper.nodes(process);
        let edges = &nodes[start.node].edges;
        let is_forced = L::PACE == Pace::Free
            && passed.is_empty()
            && edges.iter().all(|edge| edge.kind == Kind::Local)
            && self.stepper.only_way_on(process, &self.stepper.position(process, start))?.is_some();
        passed.push(start.node);
        for edge in edges {
            if edge.kind != Kind::Local {
                branches.extend(self.run(process, from, start, edge, Vec::new())?);
            } else if let Outcome::Done(at, access) =
                self.stepper.run(process, start, edge, Vec::new())?
            {
                let to = self.stepper.settle(process, at, edge.to <= start.node)?;
                let next = &nodes[to.node];
                let runs_on = L::PACE == Pace::Free
                    && !next.observed
                    && !passed.contains(&to.node)
                    && (is_forced || next.statement == Some(edge.statement));
                if runs_on {
                    self.follow(process, from, &to, passed, branches)?;
                } else {
                    branches.push(self.step(process, from, access, to, Some(edge.statement))?);
                }
            }
        }
        passed.pop();
        Ok(())
    }

    /// What follows if a load gives `value`. It is called once for each pair.
    pub fn answer(
        &mut self,
        process: usize,
        load: usize,
        value: L::Value,
    ) -> Result<Option<Branch>, Failure> {
        let Load { from, ref start, edge, ref reads, cell } = self.parts[process].loads[load];
        let reads = [reads, &[(cell, value)][..]].concat();
        self.run(process, from, &start.clone(), edge, reads)
    }

    fn run(
        &mut self,
        process: usize,
        from: usize,
        start: &State<L::Value>,
        edge: &'a Edge<L>,
        reads: Vec<(Cell, L::Value)>,
    ) -> Result<Option<Branch>, Failure> {
        Ok(match self.stepper.run(process, start, edge, reads)? {
            Outcome::Blocked => None,
            Outcome::Waits(cell, reads) => {
                self.stepper.burn(2 + start.values.len() / 2, process, start.node)?;
                let loads = &mut self.parts[process].loads;
                loads.push(Load { from, start: start.clone(), edge, reads, cell });
                Some(Branch::Load(loads.len() - 1))
            }
            Outcome::Done(at, access) => {
                let to = self.stepper.settle(process, at, false)?;
                Some(self.step(process, from, access, to, Some(edge.statement))?)
            }
        })
    }

    fn step(
        &mut self,
        process: usize,
        from: usize,
        access: Access<L::Value>,
        to: State<L::Value>,
        statement: Option<usize>,
    ) -> Result<Branch, Failure> {
        let part = &mut self.parts[process];
        let node = part.states[from].node;
        let (to, new) = part.states.insert_full(to);
        part.steps.push(Step { from, to, access, statement });
        self.states += usize::from(new);
        self.steps += 1;
        if self.states > limits::STATES || self.steps > limits::TRANSITIONS {
            return Err(self.stepper.too_large(process, node));
        }
        self.stepper.burn(4, process, node)?;
        Ok(Branch::Step(part.steps.len() - 1))
    }

    /// The automata with those steps that `keep` wants, by process and index.
    pub fn finish(self, keep: impl Fn(usize, usize) -> bool) -> Vec<Automaton<L::Value>> {
        let automaton = |(process, part): (usize, Part<L>)| {
            let steps = part.steps.into_iter().enumerate();
            let kept = steps.filter(|&(index, _)| keep(process, index)).map(|(_, step)| step);
            Automaton::sorted(part.states, kept.collect())
        };
        self.parts.into_iter().enumerate().map(automaton).collect()
    }
}
