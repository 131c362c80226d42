//! Search from the initial configuration.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    buffer::Buffering,
    listing, matching,
    space::{Batch, Space},
    system::System,
    trace::{Ending, Frontier, Trace},
};
use crate::{
    budget::{Exhausted, Meter},
    check::invariant::Set,
};

/// Which configuration is expanded next.
pub(super) enum Order {
    /// The oldest, so that runs are short. This is its number.
    BreadthFirst(u32),
    /// The one that seems nearest to a target, so that deep runs are found early.
    Directed(BinaryHeap<Reverse<(u32, u32)>>),
}

impl Order {
    pub const BREADTH_FIRST: Self = Self::BreadthFirst(0);

    pub fn directed() -> Self {
        Self::Directed([Reverse((0, 0))].into())
    }
}

pub(super) struct Forward<'a> {
    system: &'a System<'a>,
    space: Space<'a>,
    order: Order,
    /// By configuration, the one from which it was first reached.
    parents: Vec<u32>,
    /// A configuration in a goal, and that goal. `taken` then says which slot plays which conjunct.
    found: Option<(u32, usize)>,
    taken: Vec<Option<usize>>,
    work: usize,
}

impl<'a> Forward<'a> {
    pub fn new(system: &'a System, buffering: Buffering, order: Order) -> Self {
        let space = Space::new(system, buffering);
        let key = space.keys.key(0).to_vec();
        let mut search = Self {
            system,
            space,
            order,
            parents: vec![0],
            found: None,
            taken: Vec::new(),
            work: 0,
        };
        (0..system.class_of.len()).for_each(|slot| search.check_goals(0, &key, slot));
        search
    }

    fn peek(&self) -> Option<u32> {
        match &self.order {
            Order::BreadthFirst(next) => {
                Some(*next).filter(|&id| id as usize != self.parents.len())
            }
            Order::Directed(queue) => queue.peek().map(|&Reverse((_, id))| id),
        }
    }

    fn pop(&mut self) {
        match &mut self.order {
            Order::BreadthFirst(next) => *next += 1,
            Order::Directed(queue) => drop(queue.pop()),
        }
    }

    fn expand(&mut self, id: u32, key: &[u64], batch: &mut Batch) {
        if self.system.reductions.partial_order {
            let mut from = 0;
            // The others are only put off for a new configuration, so never all round a cycle.
            while let Some(slot) = { self.space.independent(key).find(|&slot| slot >= from) } {
                self.work += self.space.successors(key, slot, batch);
                if self.store(id, key.len(), batch) {
                    return;
                }
                from = slot + 1;
            }
        }
        for slot in self.space.distinct(key) {
            self.work += self.space.successors(key, slot, batch);
        }
        self.store(id, key.len(), batch);
    }

    /// Empties a batch of successors of `parent`, and says whether one of them was new.
    fn store(&mut self, parent: u32, words: usize, batch: &mut Batch) -> bool {
        let known = self.parents.len();
        self.work += batch.keys.len();
        self.space.keys.warm(&batch.keys);
        for (key, made) in batch.keys.chunks_exact(words).zip(&batch.moves) {
            let (id, true) = self.space.keys.intern(key) else { continue };
            self.parents.push(parent);
            if let Order::Directed(queue) = &mut self.order {
                queue.push(Reverse((self.space.rows(key).map(|row| row.cost).sum(), id)));
                self.work += 4;
            }
            self.check_goals(id, key, made.to);
        }
        batch.clear();
        self.parents.len() > known
    }

    /// A goal that did not hold before a move needs the process that `moved`.
    #[inline]
    fn check_goals(&mut self, id: u32, key: &[u64], moved: usize) {
        let Self { system, ref space, .. } = *self;
        let places = |slot: usize| (space.slots[slot].class, space.row(key, slot).arrived);
        if self.found.is_none() {
            let goal = matching::goal(system, moved, places, &mut self.taken, &mut self.work);
            self.found = goal.map(|goal| (id, goal));
        }
    }

    /// The way to configuration `id`. It is walked backwards, since only at its end is it clear
    /// which process each slot must be for the goal to be the program's own target.
    fn trace(&self, mut id: u32, goal: usize) -> Trace {
        let Space { slots, tables, keys, .. } = &self.space;
        let mut owners = matching::owners(self.system, &self.system.goals[goal], &self.taken);
        let mut actions = Vec::new();
        while id != 0 {
            let parent = self.parents[id as usize];
            let mut batch = Batch::default();
            let key = keys.key(parent);
            for slot in 0..slots.len() {
                self.space.successors(key, slot, &mut batch);
            }
            let child = batch.keys.chunks_exact(key.len()).position(|next| next == keys.key(id));
            let made = batch.moves[child.expect("a parent has a move to its child")];
            let process = owners.remove(made.to);
            let slot = &slots[made.from];
            owners.insert(made.from, process);
            let done = tables[slot.class].step(slot.field.get(key), made.index).actions;
            actions.extend(done.into_iter().rev().map(|action| (process, action)));
            id = parent;
        }
        actions.reverse();
        Trace { actions, target: self.system.goals[goal].target.clone() }
    }
}

impl Frontier for Forward<'_> {
    fn advance(&mut self, work: usize) -> Option<Ending> {
        let mut key = Vec::new();
        let mut batch = Batch::default();
        self.work = 0;
        while self.work < work && self.found.is_none() {
            let Some(id) = self.peek() else { return Some(Ending::Closed) };
            if self.space.load(id, &mut key, &mut self.work) {
                self.pop();
                self.expand(id, &key, &mut batch);
            }
        }
        self.found.map(|(id, goal)| Ending::Trace(self.trace(id, goal)))
    }

    fn invariant(&mut self, meter: &mut Meter) -> Result<Set, Exhausted> {
        listing::configurations(self.system, &self.space, meter).map(Set::Configurations)
    }

    fn vertices(&self) -> usize {
        self.parents.len()
    }

    fn bytes(&self) -> usize {
        let queue = if let Order::Directed(queue) = &self.order { queue.capacity() } else { 0 };
        self.space.bytes() + 4 * self.parents.capacity() + 8 * queue
    }
}
