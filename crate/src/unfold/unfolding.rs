//! Automata that grow on demand. A load waits until somebody offers it a value.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::{Automaton, Step};
use crate::{
    code::{Cause, Failure, Language, Load, State, Stepper, System, Way},
    program::limits,
};

/// The work of keeping one step.
const STEP_COST: usize = 4;

/// One way out of a state.
#[derive(Clone, Copy)]
pub(super) enum Branch {
    /// An index into [`Part::steps`].
    Step(usize),
    /// An index into [`Part::loads`].
    Load(usize),
}

/// What is known so far of the automaton of one process.
pub(super) struct Part<'a, L: Language> {
    pub states: IndexSet<State<L::Value>, FxBuildHasher>,
    /// By state, the length of the path by which it was found.
    pub depths: Vec<usize>,
    pub steps: Vec<Step<L::Value>>,
    /// Each with the state that it leaves.
    pub loads: Vec<(usize, Load<'a, L>)>,
}

pub(super) struct Unfolding<'a, L: Language> {
    pub stepper: Stepper<'a, L>,
    /// By process.
    pub parts: Vec<Part<'a, L>>,
    room: Room,
}

/// How many more states and steps there may be.
struct Room {
    states: usize,
    steps: usize,
}

impl<'a, L: Language> Part<'a, L> {
    /// Keeps a way out of the state `from`, unless there is no room for it.
    fn add(&mut self, from: usize, way: Way<'a, L>, room: &mut Room) -> Option<Branch> {
        match way {
            Way::Load(load) => {
                self.loads.push((from, load));
                Some(Branch::Load(self.loads.len() - 1))
            }
            Way::Step { access, to, statement } => {
                let (to, new) = self.states.insert_full(to);
                self.depths.extend(new.then_some(self.depths[from] + 1));
                self.steps.push(Step { from, to, access, statement });
                room.states = room.states.checked_sub(usize::from(new))?;
                room.steps = room.steps.checked_sub(1)?;
                Some(Branch::Step(self.steps.len() - 1))
            }
        }
    }
}

impl<'a, L: Language> Unfolding<'a, L> {
    /// If `blind`, states leave out the registers that only a condition looks at.
    pub fn new(system: &'a System<L>, blind: bool) -> Self {
        let room = Room { states: limits::STATES, steps: limits::TRANSITIONS };
        Self { stepper: Stepper::new(system, blind), parts: Vec::new(), room }
    }

    /// Gives each process that has none its first state.
    pub fn start(&mut self) -> Result<(), Failure> {
        for process in self.parts.len()..self.stepper.system.processes.len() {
            let nodes = self.stepper.nodes(process).len();
            let mut states = IndexSet::with_capacity_and_hasher(nodes, FxBuildHasher);
            states.insert(self.stepper.start(process)?);
            let steps = Vec::with_capacity(nodes);
            let mut depths = Vec::with_capacity(nodes);
            depths.push(0);
            self.parts.push(Part { states, depths, steps, loads: Vec::new() });
        }
        Ok(())
    }

    /// The ways out of a state. It is called once for each.
    pub fn expand(&mut self, process: usize, from: usize) -> Result<Vec<Branch>, Failure> {
        let Self { stepper, parts, room } = self;
        let part = &mut parts[process];
        let state = part.states[from].clone();
        let statement = stepper.nodes(process)[state.node].statement;
        let known = part.steps.len();
        let mut branches = Vec::new();
        stepper.ways(process, &state, &mut |way| {
            let branch = part.add(from, way, room);
            branches.push(branch.ok_or(Failure { process, statement, cause: Cause::TooLarge })?);
            Ok(())
        })?;
        stepper.burn(STEP_COST * (part.steps.len() - known), process, state.node)?;
        Ok(branches)
    }

    /// What follows if a load gives `value`. It is called once for each pair.
    pub fn answer(
        &mut self,
        process: usize,
        load: usize,
        value: L::Value,
    ) -> Result<Option<Branch>, Failure> {
        let Self { stepper, parts, room } = self;
        let part = &mut parts[process];
        let &(from, ref load) = &part.loads[load];
        let Some(way) = stepper.answer(process, load, value)? else { return Ok(None) };
        let node = part.states[from].node;
        let branch = part.add(from, way, room).ok_or_else(|| stepper.too_large(process, node))?;
        if let Branch::Step(_) = branch {
            stepper.burn(STEP_COST, process, node)?;
        }
        Ok(Some(branch))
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
