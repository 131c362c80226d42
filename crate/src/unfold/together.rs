//! The processes run together. This finds the bounds that only a program's logic sets, if it has
//! few enough configurations.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Unfolded,
    interest::{Interest, Memory},
    unfolding::{Branch, Unfolding},
    world::World,
};
use crate::code::{FUEL, Failure, Kind, Language, System};

/// How the processes are run.
pub(super) struct Attempt<V> {
    pub memory: Memory,
    /// Whether loads whose values only a condition looks at are not followed. Then only the values
    /// are complete.
    pub blind: bool,
    /// As [`Interest::free`].
    pub free: Vec<Vec<V>>,
    /// It is given up once it has computed more values than this.
    pub most_values: usize,
    pub fuel: usize,
}

impl<V: Clone> Attempt<V> {
    /// One that keeps track of every cell, for as long as any attempt may.
    pub fn new<L: Language>(system: &System<L>, memory: Memory, blind: bool) -> Self {
        let free = vec![Vec::new(); system.initial.len()];
        Self { memory, blind, free, most_values: usize::MAX, fuel: FUEL }
    }
}

struct Explorer<'a, L: Language> {
    unfolding: Unfolding<'a, L>,
    memory: Memory,
    interest: Interest<L::Value>,
    most_values: usize,
    /// By process and state.
    branches: FxHashMap<(usize, u32), Vec<Branch>>,
    /// By process, load and value.
    answers: FxHashMap<(usize, usize, L::Value), Option<Branch>>,
    /// The steps that were taken, each with its process.
    taken: FxHashSet<(usize, usize)>,
    seen: FxHashSet<World<L::Value>>,
    pending: Vec<World<L::Value>>,
}

/// The steps that some run takes, and the values that they write.
pub(super) fn run<L: Language>(
    system: &System<L>,
    Attempt { memory, blind, free, most_values, fuel }: Attempt<L::Value>,
) -> Result<Unfolded<L::Value>, Failure> {
    let mut unfolding = Unfolding::new(system, blind);
    unfolding.stepper.fuel = fuel;
    let mut explorer = Explorer {
        interest: Interest::of(&unfolding.stepper, blind, free),
        most_values,
        unfolding,
        memory,
        branches: FxHashMap::default(),
        answers: FxHashMap::default(),
        taken: FxHashSet::default(),
        seen: FxHashSet::default(),
        pending: Vec::new(),
    };
    explorer.start()?;
    while let Some(world) = explorer.pending.pop() {
        explorer.visit(&world)?;
    }
    let Explorer { unfolding, taken, .. } = explorer;
    let automata = unfolding.finish(|process, step| taken.contains(&(process, step)));
    let mut values: Vec<BTreeSet<_>> =
        system.initial.iter().map(|values| values.iter().copied().collect()).collect();
    let steps = automata.iter().flat_map(|automaton| &automaton.steps);
    for &(cell, value) in steps.flat_map(|step| &step.access.writes) {
        values[cell].insert(value);
    }
    Ok(Unfolded { automata, values })
}

impl<L: Language> Explorer<'_, L> {
    fn start(&mut self) -> Result<(), Failure> {
        self.unfolding.start()?;
        let system = self.unfolding.stepper.system;
        let memory = system.initial.iter().map(|values| values[0]).collect();
        self.add(World::new(system.processes.len(), memory))?;
        for (cell, values) in system.initial.iter().enumerate() {
            for index in 0..if self.interest.at_all[cell] { self.pending.len() } else { 0 } {
                for &value in &values[1..] {
                    let mut world = self.pending[index].clone();
                    world.memory[cell] = value;
                    self.add(world)?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, world: World<L::Value>) -> Result<(), Failure> {
        self.unfolding.stepper.burn(16 + world.size(), 0, 0)?;
        if !self.seen.contains(&world) {
            self.seen.insert(world.clone());
            self.pending.push(world);
        }
        Ok(())
    }

    fn visit(&mut self, world: &World<L::Value>) -> Result<(), Failure> {
        let mut moves = Vec::new();
        let mut alone = false;
        for process in 0..world.states.len() {
            let (steps, private) = self.enabled(world, process)?;
            // Steps that no other process can notice or change are taken first, and alone.
            alone = private && !steps.is_empty();
            if alone {
                moves.clear();
            }
            moves.extend(steps.into_iter().map(|step| (process, step)));
            if alone {
                break;
            }
        }
        if !alone && self.memory != Memory::Stale {
            world.landings(self.memory).try_for_each(|next| self.add(next))?;
        }
        for (process, index) in moves {
            self.taken.insert((process, index));
            let step = &self.unfolding.parts[process].steps[index];
            let stepper = &self.unfolding.stepper;
            if self.interest.is_surprised(&step.access) || stepper.values() > self.most_values {
                return Err(stepper.too_large(process, 0));
            }
            let mut next = world.clone();
            next.states[process] = step.to as u32;
            next.apply(process, &step.access, self.memory, &self.interest);
            self.add(next)?;
        }
        Ok(())
    }

    /// The steps that a process can take, and whether they are private: all that it will have
    /// here, unnoticed by others, and forwards, so that no loop of them keeps the others waiting.
    fn enabled(
        &mut self,
        world: &World<L::Value>,
        process: usize,
    ) -> Result<(Vec<usize>, bool), Failure> {
        let state = world.states[process];
        if !self.branches.contains_key(&(process, state)) {
            let branches = self.unfolding.expand(process, state as usize)?;
            self.branches.insert((process, state), branches);
        }
        let mut pending = self.branches[&(process, state)].clone();
        let mut steps = Vec::new();
        let mut private = true;
        let memory = self.memory;
        while let Some(branch) = pending.pop() {
            self.unfolding.stepper.burn(1, process, 0)?;
            let part = &self.unfolding.parts[process];
            match branch {
                Branch::Load(load) => {
                    let cell = part.loads[load].1.cell;
                    let fenced = part.loads[load].1.edge.kind == Kind::Fenced;
                    private &= !fenced && !self.interest.unfenced[process][cell];
                    for value in world.readable(process, cell, fenced, memory, &self.interest) {
                        pending.extend(self.answer(process, load, value)?);
                    }
                }
                Branch::Step(index) => {
                    let step = &part.steps[index];
                    let allowed = world.allows(process, &step.access, memory, &self.interest);
                    steps.extend(allowed.then_some(index));
                    private &= allowed
                        && part.states[step.to].node > part.states[step.from].node
                        && self.interest.overlooks(process, &step.access, memory);
                }
            }
        }
        Ok((steps, private))
    }

    fn answer(
        &mut self,
        process: usize,
        load: usize,
        value: L::Value,
    ) -> Result<Option<Branch>, Failure> {
        if let Some(&known) = self.answers.get(&(process, load, value)) {
            return Ok(known);
        }
        let branch = self.unfolding.answer(process, load, value)?;
        self.answers.insert((process, load, value), branch);
        Ok(branch)
    }
}
