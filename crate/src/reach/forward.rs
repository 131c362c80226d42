//! Search from the initial configuration, under store buffers.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    buffer::Buffering,
    matching,
    search::{Finding, Search},
    space::{Space, apply},
    system::System,
    trace::Trace,
};
use crate::program::ProcessId;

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
        let (parents, taken) = (vec![0], Vec::new());
        let mut search = Self { system, space, order, parents, found: None, taken, work: 0 };
        (0..system.class_of.len()).for_each(|slot| search.check_goals(0, &key, slot));
        search
    }

    fn pop(&mut self) -> Option<u32> {
        match &mut self.order {
            Order::BreadthFirst(next) if *next as usize == self.parents.len() => None,
            Order::BreadthFirst(next) => Some(std::mem::replace(next, *next + 1)),
            Order::Directed(queue) => queue.pop().map(|Reverse((_, id))| id),
        }
    }

    fn expand(&mut self, id: u32, key: &[u64], next: &mut [u64]) {
        if self.system.reductions.partial_order {
            let mut from = 0;
            // The others are only put off for a new configuration, so never all round a cycle.
            while let Some(slot) = { self.space.independent(key).find(|&slot| slot >= from) } {
                if self.step(id, key, slot, next) {
                    return;
                }
                from = slot + 1;
            }
        }
        let mut previous = None;
        for slot in 0..self.space.slots.len() {
            let place = &self.space.slots[slot];
            let local = Some((place.class, place.field.get(key)));
            if std::mem::replace(&mut previous, local) != local {
                self.step(id, key, slot, next);
            }
        }
    }

    /// Makes every move of the process in `slot`, and says whether one led somewhere new.
    #[inline]
    fn step(&mut self, id: u32, key: &[u64], slot: usize, next: &mut [u64]) -> bool {
        let place = &self.space.slots[slot];
        let (class, local, known) = (place.class, place.field.get(key), self.parents.len());
        let moves = self.space.tables[class].moves(local).len();
        self.work += 1 + moves / 8;
        for index in 0..moves {
            let step = self.space.tables[class].moves(local)[index];
            let Some(moved) = apply(&self.space.slots, key, slot, step, next) else { continue };
            self.work += next.len();
            if let (new, true) = self.space.keys.intern(next) {
                self.parents.push(id);
                if let Order::Directed(queue) = &mut self.order {
                    queue.push(Reverse((self.space.rows(next).map(|row| row.cost).sum(), new)));
                    self.work += 4;
                }
                self.check_goals(new, next, moved);
            }
        }
        self.parents.len() > known
    }

    /// A goal that did not hold before a move needs the process that `moved`.
    #[inline]
    fn check_goals(&mut self, id: u32, key: &[u64], moved: usize) {
        let (system, space) = (self.system, &self.space);
        for state in &space.row(key, moved).arrived {
            for &goal in &system.classes[space.slots[moved].class].goals_at[state] {
                let conjuncts = &system.goals[goal].conjuncts;
                let fits = |conjunct: usize, slot: usize| {
                    let wanted = conjuncts[conjunct];
                    space.slots[slot].class == system.class_of[wanted.process]
                        && space.row(key, slot).arrived.binary_search(&wanted.state).is_ok()
                };
                self.work += 1;
                if self.found.is_none()
                    && matching::assign(conjuncts.len(), space.slots.len(), fits, &mut self.taken)
                {
                    self.found = Some((id, goal));
                }
            }
        }
    }

    /// The way to configuration `id`. It is walked backwards, since only at its end is it clear
    /// which process each slot must be for the goal to be the program's own target.
    fn trace(&self, mut id: u32, goal: usize) -> Trace {
        let Space { slots, tables, keys, .. } = &self.space;
        let (mut owners, mut actions) = (self.owners(goal), Vec::new());
        let mut next = keys.key(id).to_vec();
        while id != 0 {
            let parent = self.parents[id as usize];
            let key = keys.key(parent);
            let moves = slots.iter().enumerate().flat_map(|(slot, place)| {
                let moves = tables[place.class].moves(place.field.get(key)).iter();
                moves.enumerate().map(move |(index, &step)| (slot, index, step))
            });
            let (slot, index, moved) = { moves }
                .find_map(|(slot, index, step)| {
                    let moved = apply(slots, key, slot, step, &mut next)?;
                    (next == keys.key(id)).then_some((slot, index, moved))
                })
                .expect("a parent has a move to its child");
            let process = owners.remove(moved);
            owners.insert(slot, process);
            let done = tables[slots[slot].class].actions(slots[slot].field.get(key), index);
            actions.extend(done.into_iter().rev().map(|action| (process, action)));
            id = parent;
        }
        actions.reverse();
        Trace { actions, target: self.system.goals[goal].target.clone() }
    }

    /// By slot, its process: the one that the goal names, or else any that is left of its class.
    fn owners(&self, goal: usize) -> Vec<ProcessId> {
        let named = &self.system.goals[goal].conjuncts;
        let members = self.system.classes.iter().flat_map(|class| class.members.iter().copied());
        let mut others = members.filter(|&process| named.iter().all(|l| l.process != process));
        let owner = |taken: &Option<usize>| match *taken {
            Some(conjunct) => Some(named[conjunct].process),
            None => others.next(),
        };
        self.taken.iter().filter_map(owner).collect()
    }
}

impl Search for Forward<'_> {
    fn advance(&mut self, work: usize) -> Option<Finding> {
        let (mut key, mut next) = (Vec::new(), Vec::new());
        self.work = 0;
        while self.work < work && self.found.is_none() {
            let Some(id) = self.pop() else { return Some(Finding::Closed) };
            self.work += 1 + self.space.load(id, &mut key);
            next.resize(key.len(), 0);
            self.expand(id, &key, &mut next);
        }
        self.found.map(|(id, goal)| Finding::Trace(self.trace(id, goal)))
    }

    fn vertices(&self) -> usize {
        self.parents.len()
    }

    fn bytes(&self) -> usize {
        let queue = if let Order::Directed(queue) = &self.order { queue.capacity() } else { 0 };
        self.space.bytes() + 4 * self.parents.capacity() + 8 * queue
    }
}
