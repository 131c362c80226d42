//! The forward search, on whole products of configurations.
//!
//! Between two writes to memory, no process can affect another. So the configurations that the
//! processes can reach by reading are a *product*: one memory, and for each process a set of local
//! states with buffers, in every combination. Only writes to memory lead from product to product.
//!
//! The search begins with [`guesses`] that make products larger and fewer. When it finds that one
//! was wrong, it starts over without it.

mod guesses;
mod known;
mod members;
mod sets;
mod stale;
#[cfg(test)]
mod tests;
mod way;

use super::{
    buffer::Buffering,
    local::Stepper,
    matching,
    system::System,
    table::{Cells, Coded},
    trace::{Ending, Frontier},
};
use crate::{
    budget::{Exhausted, Meter},
    check::invariant::Set,
    graph::Layout,
};
use guesses::Guesses;
use known::{Known, Product};
use members::Members;
use sets::{Sets, TooLarge};

pub(super) struct Products<'a> {
    attempt: Attempt<'a>,
    /// Of earlier attempts.
    vertices: usize,
}

/// A search under one set of guesses.
struct Attempt<'a> {
    system: &'a System<'a>,
    buffering: Buffering,
    /// Without those that this attempt has found wrong.
    guesses: Guesses,
    cells: Cells<'a>,
    /// By class.
    sets: Vec<Sets<'a>>,
    known: Known,
    /// The product that is being expanded, and the writes that are left to try in it.
    parent: Option<u32>,
    writes: Vec<Write>,
    /// Once it has met a race, the number of products at which it stops looking for more.
    doomed_at: Option<usize>,
    work: usize,
}

/// The process in `slot` changes memory by `effect`, and becomes the member `to`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Write {
    slot: usize,
    effect: u32,
    to: u32,
}

/// Why an attempt ends.
enum Stop {
    Ended(Ending),
    WrongGuess,
}

impl<'a> Products<'a> {
    pub fn new(system: &'a System, buffering: Buffering) -> Self {
        Self { attempt: Attempt::new(system, buffering, Guesses::new(system)), vertices: 0 }
    }
}

impl<'a> Attempt<'a> {
    fn new(system: &'a System, buffering: Buffering, guesses: Guesses) -> Self {
        let cells = Cells::new(system, &mut Layout::default(), |x| guesses.may_forget[x]);
        let sets = system.classes.iter().enumerate().map(|(index, class)| {
            let stepper = Stepper { class, semantics: system.semantics, buffering };
            Sets::new(Members::new(stepper, guesses.private[index].clone(), &guesses.may_forget))
        });
        Self {
            system,
            buffering,
            sets: sets.collect(),
            known: Known::new(system, cells.initial.len(), guesses.joins),
            guesses,
            cells,
            parent: None,
            writes: Vec::new(),
            doomed_at: None,
            work: 0,
        }
    }

    /// Adds one product, or begins to expand one.
    fn step(&mut self, product: &mut Product) -> Result<(), Stop> {
        self.work += 1;
        if self.doomed_at.is_some_and(|end| self.known.len() >= end) {
            return Err(Stop::WrongGuess);
        }
        if self.known.len() > 0 && self.writes.is_empty() {
            let parent = self.known.pop().ok_or_else(|| self.stop(Ending::Closed))?;
            self.parent = Some(parent);
            self.list_writes(parent);
            return Ok(());
        }
        if let Err(too_large) = self.next_product(product) {
            let retry = self.guesses.share(too_large.class, &too_large.held);
            return Err(if retry { Stop::WrongGuess } else { self.stop(Ending::GivenUp) });
        }
        self.known.sort(product, &self.sets);
        match self.known.insert(product, self.parent, &mut self.sets) {
            Some(id) => self.inspect(id),
            None => Ok(()),
        }
    }

    /// After a race, an attempt has no say.
    fn stop(&self, ending: Ending) -> Stop {
        if self.doomed_at.is_some() { Stop::WrongGuess } else { Stop::Ended(ending) }
    }

    fn list_writes(&mut self, id: u32) {
        let memory = self.known.memory(id);
        let sets = self.known.sets(id);
        let classes = &self.known.classes;
        self.writes.clear();
        for (slot, (&class, &set)) in classes.iter().zip(sets).enumerate() {
            if slot == 0 || (class, set) != (classes[slot - 1], sets[slot - 1]) {
                let steps = self.sets[class].writes(set, memory, &self.cells);
                self.writes.extend(steps.map(|step| Write {
                    slot,
                    effect: step.effect,
                    to: step.to,
                }));
                self.work += self.sets[class].members(set).len() / 4;
            }
        }
        self.writes.sort_unstable();
    }

    /// Takes the last writes that one process makes to the same effect, and sets `product` to what
    /// they lead to. Without a parent, that is the initial product.
    fn next_product(&mut self, product: &mut Product) -> Result<(), TooLarge> {
        let Self { known, cells, sets, writes, .. } = self;
        let classes = &known.classes;
        let Some((parent, &Write { slot, effect, .. })) = self.parent.zip(writes.last()) else {
            product.memory.clone_from(&cells.initial);
            let initial = |&class: &usize| sets[class].close(class, [0], &product.memory, cells);
            product.sets = classes.iter().map(initial).collect::<Result<_, _>>()?;
            return Ok(());
        };
        known.load(parent, product);
        sets[classes[slot]].all.apply(effect, &mut product.memory, cells);
        let first = writes.partition_point(|write| (write.slot, write.effect) < (slot, effect));
        for (other, (&class, set)) in classes.iter().zip(&mut product.sets).enumerate() {
            *set = if other == slot {
                let seeds = writes.drain(first..).map(|write| write.to);
                sets[class].close(class, seeds, &product.memory, cells)?
            } else {
                sets[class].close_again(class, *set, &product.memory, cells)?
            };
        }
        self.work += sets.iter_mut().map(Sets::take_work).sum::<usize>();
        Ok(())
    }

    /// Looks for a race and for a target in a new product.
    fn inspect(&mut self, id: u32) -> Result<(), Stop> {
        let classes = &self.known.classes;
        let sets = self.known.sets(id);
        let facts = |slot: usize| self.sets[classes[slot]].facts(sets[slot]);
        let slots = 0..classes.len();
        for slot in slots.clone() {
            let others = || slots.clone().filter(|&other| other != slot);
            let is_race = |&write: &Coded| others().any(|other| facts(other).notice(write));
            let races: Vec<_> = facts(slot).held.iter().copied().filter(is_race).collect();
            self.work += facts(slot).held.len() * classes.len() / 8;
            if !races.is_empty() {
                self.guesses.share(classes[slot], &races);
                self.doomed_at.get_or_insert(2 * self.known.len() + 100);
            }
        }

        let mut taken = Vec::new();
        let places = |slot: usize| (classes[slot], &facts(slot).arrived[..]);
        let goal = slots
            .clone()
            .find_map(|slot| matching::goal(self.system, slot, places, &mut taken, &mut self.work));
        let Some(goal) = goal else { return Ok(()) };
        if self.doomed_at.is_some() || std::mem::take(&mut self.guesses.joins) {
            return Err(Stop::WrongGuess);
        }
        match self.trace(id, goal, &taken) {
            Ok(trace) => Err(Stop::Ended(Ending::Trace(trace))),
            Err(misread) => {
                self.guesses.blame(&misread, self.system);
                Err(Stop::WrongGuess)
            }
        }
    }
}

impl Frontier for Products<'_> {
    fn advance(&mut self, work: usize) -> Option<Ending> {
        let attempt = &mut self.attempt;
        let mut product = Product::default();
        attempt.work = 0;
        attempt.known.work = 0;
        while attempt.work + attempt.known.work < work {
            match attempt.step(&mut product) {
                Ok(()) => {}
                Err(Stop::Ended(ending)) => return Some(ending),
                Err(Stop::WrongGuess) => {
                    self.vertices += attempt.known.len();
                    *attempt =
                        Attempt::new(attempt.system, attempt.buffering, attempt.guesses.clone());
                    break;
                }
            }
        }
        None
    }

    fn invariant(&mut self, _: &mut Meter) -> Result<Set, Exhausted> {
        unreachable!("a certifying system has no search on products")
    }

    fn vertices(&self) -> usize {
        self.vertices + self.attempt.known.len()
    }

    fn bytes(&self) -> usize {
        self.attempt.known.bytes() + self.attempt.sets.iter().map(Sets::bytes).sum::<usize>()
    }
}
