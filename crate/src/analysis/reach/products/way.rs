//! From a product that meets a goal to one way into it. Each process can make the quiet steps of a
//! product by itself, so the way is found backwards, product by product and process by process.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{
    super::{matching, trace::Trace},
    Attempt, Write,
    known::Product,
    members::{QUIET, Step},
};
use crate::program::{ProcessId, VariableId};

/// A process, and the member that it is at this point of the way.
type Walker = (ProcessId, u32);

/// A step that a process makes from a member.
type Made = (Walker, Step);

impl Attempt<'_> {
    /// The way to product `id`, in which `taken` gives each conjunct of `goal` a slot. If that way
    /// reads values that variables do not have, it gives those variables.
    pub(super) fn trace(
        &mut self,
        mut id: u32,
        goal: usize,
        taken: &[Option<usize>],
    ) -> Result<Trace, Vec<VariableId>> {
        let system = self.system;
        let goal = &system.goals[goal];
        let owners = matching::owners(system, goal, taken);
        let walker = |(slot, process): (usize, ProcessId)| {
            let sets = &self.sets[self.known.classes[slot]];
            let fits = |&&member: &&u32| {
                let arrived = sets.all.table.row(sets.all.get(member).local).arrived;
                taken[slot].is_none_or(|conjunct| arrived.contains(&goal.conjuncts[conjunct].state))
            };
            let members = sets.members(self.known.sets(id)[slot]);
            (process, *members.iter().find(fits).expect("the set has arrived"))
        };
        let mut walkers: Vec<_> = owners.into_iter().enumerate().map(walker).collect();
        let mut way = Vec::new();
        while let Some(parent) = self.known.parent(id) {
            walkers = self.walk_back(parent, id, walkers, &mut way);
            id = parent;
        }
        for walker in &mut walkers {
            self.walk_quietly(walker, &[0], id, &mut way);
        }

        let mut memory = system.program.initial_memory();
        let mut misread = Vec::new();
        let mut actions = Vec::new();
        for &((process, member), step) in way.iter().rev() {
            let members = &self.sets[system.class_of[process]].all;
            let step = members.table.step(members.get(member).local, step.index as usize);
            misread.extend(step.expects.filter(|&(x, value)| memory[x] != value).map(|(x, _)| x));
            if let Some((x, value)) = step.stores {
                memory[x] = value;
            }
            actions.extend(step.actions.into_iter().map(|action| (process, action)));
        }
        if misread.is_empty() {
            Ok(Trace { actions, target: goal.target.clone() })
        } else {
            Err(misread)
        }
    }

    /// Takes the `walkers` of the slots of `child` back to those of `parent`.
    fn walk_back(
        &mut self,
        parent: u32,
        child: u32,
        walkers: Vec<Walker>,
        way: &mut Vec<Made>,
    ) -> Vec<Walker> {
        let (writes, product) = self.writes_between(parent, child);
        let Write { slot: writer, effect, .. } = writes[0];
        let classes = &self.known.classes;
        let mut left: Vec<_> = classes.iter().zip(self.known.sets(child)).zip(walkers).collect();
        let mut walkers = Vec::new();
        for (slot, place) in classes.iter().zip(&product.sets).enumerate() {
            let index = left.iter().position(|&(other, _)| other == place);
            let (_, mut walker) = left.swap_remove(index.expect("the child has the same sets"));
            let seeds: &[u32] = if slot == writer {
                &writes.iter().map(|write| write.to).collect::<Vec<_>>()
            } else {
                self.sets[classes[slot]].members(self.known.sets(parent)[slot])
            };
            self.walk_quietly(&mut walker, seeds, child, way);
            walkers.push(walker);
        }
        let (process, to) = walkers[writer];
        let sets = &self.sets[classes[writer]];
        let write = |&member: &u32| {
            let mut steps = self.allowed(process, member, parent);
            Some((member, *steps.find(|step| (step.effect, step.to) == (effect, to))?))
        };
        let members = sets.members(self.known.sets(parent)[writer]);
        let (member, step) = members.iter().find_map(write).expect("the write was listed");
        walkers[writer].1 = member;
        way.push((walkers[writer], step));
        walkers
    }

    /// The writes that lead from `parent` to `child`, and the child with its slots as in the parent.
    fn writes_between(&mut self, parent: u32, child: u32) -> (Vec<Write>, Product) {
        self.parent = Some(parent);
        self.list_writes(parent);
        let listed = self.writes.clone();
        let mut product = Product::default();
        for writes in listed.chunk_by(|a, b| (a.slot, a.effect) == (b.slot, b.effect)).rev() {
            assert!(self.next_product(&mut product).is_ok(), "it is less work the second time");
            let mut sorted = product.clone();
            self.known.sort(&mut sorted, &self.sets);
            if sorted.memory == self.known.memory(child) && sorted.sets == self.known.sets(child) {
                return (writes.to_vec(), product);
            }
        }
        unreachable!("a parent has a write to its child")
    }

    /// Takes `walker` back to one of the `seeds`, by the fewest quiet steps in product `id`.
    fn walk_quietly(&self, walker: &mut Walker, seeds: &[u32], id: u32, way: &mut Vec<Made>) {
        let (process, end) = *walker;
        let mut reached: IndexMap<_, _, FxBuildHasher> = seeds.iter().map(|&s| (s, None)).collect();
        let mut done = 0;
        while !reached.contains_key(&end) {
            let (&member, _) = reached.get_index(done).expect("the seeds lead to every member");
            for &step in self.allowed(process, member, id).filter(|step| step.effect == QUIET) {
                reached.entry(step.to).or_insert(Some((member, step)));
            }
            done += 1;
        }
        while let Some((member, step)) = reached[&walker.1] {
            walker.1 = member;
            way.push((*walker, step));
        }
    }

    /// The steps from `member` that the memory of product `id` allows.
    fn allowed(&self, process: ProcessId, member: u32, id: u32) -> impl Iterator<Item = &Step> {
        let steps = self.sets[self.system.class_of[process]].all.steps(member).iter();
        steps.filter(move |step| self.cells.allow(self.known.memory(id), step.expects))
    }
}
