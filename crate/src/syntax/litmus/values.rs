//! The values that each cell can hold.
//!
//! [`written`] runs the threads together under a memory model that allows all that TSO does, and
//! has no buffers to grow. It is the load-buffer view without its order: a write reaches memory at
//! once, and a plain load may return any value that the cell has held since the thread last fenced
//! or wrote to it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{
    datum::Datum,
    expression::Expression,
    lower::{Access, Step},
    memory::{Cell, Memory},
    thread::{Action, Fault, Fuel, Listing, Local, Thread},
};

/// By cell, a set of values that holds all that a run can put there.
pub(super) struct Domains(Vec<BTreeSet<Datum>>);

impl Domains {
    pub fn initial(memory: &Memory) -> Self {
        Self(memory.initial.iter().map(|&datum| BTreeSet::from([datum])).collect())
    }

    /// In rising order.
    pub fn of(&self, cell: Cell) -> impl Iterator<Item = Datum> {
        self.0[cell.0].iter().copied()
    }

    pub fn has(&self, cell: Cell, datum: Datum) -> bool {
        self.0[cell.0].contains(&datum)
    }

    pub fn add(&mut self, cell: Cell, datum: Datum) {
        self.0[cell.0].insert(datum);
    }

    /// Adds what `step` stores, if that can be seen without running it.
    pub fn expect_constant(&mut self, step: &Step, memory: &Memory) {
        if let Step::Store { to, value: Expression::Constant(datum) } = step
            && let Expression::Constant(address) = to.address
            && let Ok((cell, kept)) = memory.resolve(address, to.bytes)
        {
            self.add(cell, kept.cast(*datum));
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct World {
    locals: Vec<Local>,
    memory: Vec<Datum>,
    /// Sorted: a thread may still read this older value from this cell.
    stale: Vec<(usize, Cell, Datum)>,
}

/// Which cells a thread loads a value from that it then uses.
struct Interest {
    /// By cell.
    at_all: Vec<bool>,
    /// By cell, for loads without a lock.
    unlocked: Vec<bool>,
}

pub(super) fn written(
    listings: &[Listing],
    memory: &Memory,
    fuel: &Fuel,
) -> Result<Domains, Fault> {
    // What the condition looks at has no bearing on what is written.
    let threads: Vec<_> = listings.iter().map(|l| Thread::new(l, 0, memory, fuel)).collect();
    let interests: Vec<_> = threads.iter().map(|thread| Interest::of(thread, memory)).collect();
    let start = World {
        locals: threads.iter().map(Thread::start).collect::<Result<_, _>>()?,
        memory: memory.initial.clone(),
        stale: Vec::new(),
    };
    let mut domains = Domains::initial(memory);
    let (mut seen, mut pending) = (FxHashSet::default(), vec![start]);
    // The step that has written the most new values is the likeliest to do so for ever.
    let mut novelties = BTreeMap::<_, usize>::new();
    while let Some(world) = pending.pop() {
        let blame = |novelties: &BTreeMap<(usize, usize), usize>, fault| match (
            fault,
            novelties.iter().max_by_key(|(_, count)| **count),
        ) {
            (Fault::OutOfFuel(_), Some((&(index, step), _))) => {
                Fault::OutOfFuel(listings[index].span(step))
            }
            (fault, _) => fault,
        };
        let moves = world.moves(&threads, &interests).map_err(|fault| blame(&novelties, fault))?;
        for (index, action, local) in moves {
            if let Some((cell, datum)) = action.written().filter(|w| !domains.has(w.0, w.1)) {
                domains.add(cell, datum);
                *novelties.entry((index, world.locals[index].step)).or_default() += 1;
            }
            if !fuel.burn(20 * world.locals.len() + world.memory.len() + 2 * world.stale.len()) {
                let here = listings[index].span(world.locals[index].step);
                return Err(blame(&novelties, Fault::OutOfFuel(here)));
            }
            let next = world.after(index, action, local, &interests);
            if !seen.contains(&next) {
                seen.insert(next.clone());
                pending.push(next);
            }
        }
    }
    Ok(domains)
}

impl World {
    fn moves(
        &self,
        threads: &[Thread],
        interests: &[Interest],
    ) -> Result<Vec<(usize, Action, Local)>, Fault> {
        let mut all = Vec::new();
        for (index, (thread, local)) in threads.iter().zip(&self.locals).enumerate() {
            let moves = thread.moves(local, |cell, locked| {
                let stale =
                    self.stale.iter().filter(move |s| !locked && (s.0, s.1) == (index, cell));
                stale.map(|s| s.2).chain([self.memory[cell.0]])
            })?;
            // A step forward that no other thread can notice or change is taken first, and alone.
            let is_private = |(action, next): &(Action, Local)| {
                next.step > local.step
                    && match *action {
                        Action::Read(cell, _) => !interests[index].unlocked[cell.0],
                        Action::Write(cell, _) => interests.iter().all(|i| !i.at_all[cell.0]),
                        Action::Fence | Action::Skip => true,
                        Action::Atomic(..) => false,
                    }
            };
            let alone = moves.first().is_some_and(is_private);
            if alone {
                all.clear();
            }
            all.extend(moves.into_iter().map(|(action, next)| (index, action, next)));
            if alone {
                break;
            }
        }
        Ok(all)
    }

    fn after(&self, thread: usize, action: Action, local: Local, interests: &[Interest]) -> Self {
        let mut next = self.clone();
        next.locals[thread] = local;
        if matches!(action, Action::Fence | Action::Atomic(..)) {
            next.stale.retain(|stale| stale.0 != thread);
        }
        let matters = |&(cell, _): &(Cell, _)| interests.iter().any(|i| i.at_all[cell.0]);
        if let Some((cell, datum)) = action.written().filter(matters) {
            let old = std::mem::replace(&mut next.memory[cell.0], datum);
            let readers = (0..interests.len()).filter(|&other| interests[other].unlocked[cell.0]);
            next.stale.extend(readers.map(|other| (other, cell, old)));
            next.stale.retain(|s| s.1 != cell || (s.0 != thread && s.2 != datum));
            next.stale.sort_unstable();
            next.stale.dedup();
        }
        next
    }
}

impl Interest {
    fn of(thread: &Thread, memory: &Memory) -> Self {
        let nothing = vec![false; memory.initial.len()];
        let mut interest = Self { at_all: nothing.clone(), unlocked: nothing };
        for (at, step) in thread.listing.steps.iter().enumerate() {
            let Step::Load { to, from: Access { address, bytes }, locked } = step else { continue };
            if thread.live[at + 1] & to.bit() == 0 {
                continue;
            }
            let known = match address {
                Expression::Constant(address) => memory.resolve(*address, *bytes).ok(),
                _ => None,
            };
            let cells = known.map_or(0..memory.initial.len(), |(cell, _)| cell.0..cell.0 + 1);
            interest.at_all[cells.clone()].fill(true);
            if !locked {
                interest.unlocked[cells].fill(true);
            }
        }
        interest
    }
}
