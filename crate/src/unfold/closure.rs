//! Each process by itself: a load is offered every value that any step writes to its cell. That
//! is right under every model in which a read returns what was written before it.
//!
//! It goes in rounds, each of which offers what the last one wrote. The *age* of a value is the
//! round that first writes it. `x += 1` gives a new value in every round, so its closure never
//! ends, but it can be cut short if no run has enough writes to get further.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Unfolded, automaton::Step, unfolding::Unfolding};
use crate::code::{Cause, Counter, Failure, Kind, Language, System};

/// A statement with fewer new values than this is not called a counter.
const FEWEST_TO_COUNT: usize = 5;

pub(super) struct Closure<'a, L: Language> {
    pub unfolding: Unfolding<'a, L>,
    /// A state that is found by a longer path than this is not expanded.
    pub deepest: usize,
    /// By cell, its values with their ages, the oldest first.
    ages: Vec<IndexMap<L::Value, usize, FxBuildHasher>>,
    /// By cell, how many of them are on offer.
    offered: Vec<usize>,
    /// By cell, the loads that take them, each with its process.
    waiting: Vec<Vec<(usize, usize)>>,
    /// By process.
    done: Vec<Done>,
    rounds: usize,
}

/// How many of each have been dealt with.
#[derive(Clone, Default)]
struct Done {
    states: usize,
    loads: usize,
    steps: usize,
}

impl<'a, L: Language> Closure<'a, L> {
    pub fn new(system: &'a System<L>) -> Self {
        let first = |values: &Vec<_>| values.iter().map(|&value| (value, 0)).collect();
        let mut ages: Vec<IndexMap<_, _, _>> = system.initial.iter().map(first).collect();
        for &(cell, value) in &system.expected {
            ages[cell].insert(value, 0);
        }
        Self {
            unfolding: Unfolding::new(system, false),
            deepest: usize::MAX,
            offered: vec![0; ages.len()],
            waiting: vec![Vec::new(); ages.len()],
            ages,
            done: vec![Done::default(); system.processes.len()],
            rounds: 0,
        }
    }

    /// The automata for `values`, which are known to be all, in a system in which no run strays.
    pub fn offering(
        system: &'a System<L>,
        values: Vec<BTreeSet<L::Value>>,
    ) -> Result<Unfolded<L::Value>, Failure> {
        let mut closure = Self::new(system);
        closure.ages = values.iter().map(|set| set.iter().map(|&v| (v, 0)).collect()).collect();
        closure.unfolding.stepper.lenient = true;
        match closure.round() {
            Ok(_) => Ok(closure.finish()),
            Err(failure) => Err(closure.blame(failure)),
        }
    }

    /// Whether the closure ends within so many rounds.
    pub fn run(&mut self, rounds: usize) -> Result<bool, Failure> {
        while self.rounds < rounds {
            if self.round()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Goes on until the closure ends, or no run can write any value that is not on offer. Tells
    /// whether that was within `most_rounds`.
    pub fn run_to_end(&mut self, least_rounds: usize, most_rounds: usize) -> Result<bool, Failure> {
        let mut rounds = least_rounds.max(self.rounds);
        while !self.run(rounds)? && !self.is_enough(1)? && !self.is_enough(rounds / 2)? {
            rounds += 1 + rounds / 16;
            if rounds > most_rounds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn finish(self) -> Unfolded<L::Value> {
        let values = self.ages.iter().zip(self.offered);
        let values = values.map(|(ages, offered)| ages.keys().take(offered).copied().collect());
        Unfolded { values: values.collect(), automata: self.unfolding.finish(|_, _| true) }
    }

    /// Whether the loads from `cell` have been offered `value`.
    pub fn is_offered(&self, cell: usize, value: L::Value) -> bool {
        self.ages[cell].get_index_of(&value).is_some_and(|index| index < self.offered[cell])
    }

    /// By cell, its values so far if the last two rounds have added none, and else nothing.
    pub fn settled(&self) -> Vec<Vec<L::Value>> {
        let values = |ages: &IndexMap<L::Value, usize, _>| {
            let is_settled = ages.values().all(|&age| age == 0 || age + 2 <= self.rounds);
            if is_settled { ages.keys().copied().collect() } else { Vec::new() }
        };
        self.ages.iter().map(values).collect()
    }

    /// Blames too much work on the statement that has computed the most new values, if one stands out.
    pub fn blame(&self, failure: Failure) -> Failure {
        let novelties = self.unfolding.stepper.novelties.iter();
        let most = novelties.rev().max_by_key(|(_, (count, _))| *count);
        let (Cause::TooLarge, Some((&(process, statement), &(count @ FEWEST_TO_COUNT.., counter)))) =
            (&failure.cause, most)
        else {
            return failure;
        };
        // A register that counts may only carry the values of a cell.
        let grown = |cell: &usize| self.ages[*cell].values().filter(|&&age| age > 1).count();
        let cell =
            (0..self.ages.len()).rev().max_by_key(grown).filter(|cell| 2 * grown(cell) >= count);
        let counter = match (counter, cell) {
            (Counter::Register(_), Some(cell)) => Counter::Cell(cell),
            _ => counter,
        };
        Failure { process, statement: Some(statement), cause: Cause::Counts(counter) }
    }

    /// Offers what the last round wrote, and tells whether nothing new comes of it.
    fn round(&mut self) -> Result<bool, Failure> {
        self.unfolding.start()?;
        self.unfolding.stepper.burn(1 + (self.ages.len() + self.done.len()) / 8, 0, 0)?;
        self.rounds += 1;
        for (cell, ages) in self.ages.iter().enumerate() {
            for &value in ages.keys().skip(std::mem::replace(&mut self.offered[cell], ages.len())) {
                for &(process, load) in &self.waiting[cell] {
                    self.unfolding.answer(process, load, value)?;
                }
            }
        }
        (0..self.done.len()).try_for_each(|process| self.saturate(process))?;
        for (part, done) in self.unfolding.parts.iter().zip(&mut self.done) {
            let steps = &part.steps[std::mem::replace(&mut done.steps, part.steps.len())..];
            for &(cell, value) in steps.iter().flat_map(|step| &step.access.writes) {
                self.ages[cell].entry(value).or_insert(self.rounds);
            }
        }
        Ok(self.ages.iter().zip(&self.offered).all(|(ages, &offered)| ages.len() == offered))
    }

    /// Unfolds a process as far as the values on offer take it.
    fn saturate(&mut self, process: usize) -> Result<(), Failure> {
        let language = &self.unfolding.stepper.system.language;
        loop {
            let done = &mut self.done[process];
            let part = &self.unfolding.parts[process];
            if let Some((_, load)) = part.loads.get(done.loads) {
                let index = done.loads;
                let cell = load.cell;
                let declared = language.declared(cell).filter(|_| load.edge.kind != Kind::Plain);
                done.loads += 1;
                let mut answer = |value| self.unfolding.answer(process, index, value).map(drop);
                if let Some(mut declared) = declared {
                    declared.try_for_each(answer)?;
                } else {
                    self.waiting[cell].push((process, index));
                    self.ages[cell].keys().try_for_each(|&value| answer(value))?;
                }
            } else if done.states < part.states.len() {
                done.states += 1;
                if part.depths[done.states - 1] <= self.deepest {
                    self.unfolding.expand(process, done.states - 1)?;
                }
            } else {
                return Ok(());
            }
        }
    }

    /// Whether no run writes a value that is too young to be on offer.
    ///
    /// Call a write *late* if its value's age is above `age`, and it does not put back what it
    /// read. The n-th late write of a run has an age of at most `age + n`, since all that the run
    /// has read is older. Up to its first value that is not on offer, a run keeps to the automata
    /// so far. So it is enough that their paths have too few late writes to reach that age.
    fn is_enough(&mut self, age: usize) -> Result<bool, Failure> {
        let is_late = |step: &Step<L::Value>| {
            let mut new = step.access.writes.iter().filter(|w| !step.access.reads.contains(w));
            new.any(|(cell, value)| self.ages[*cell][value] > age)
        };
        let mut left = self.rounds.saturating_sub(age + 1);
        for (process, part) in self.unfolding.parts.iter().enumerate() {
            self.unfolding.stepper.burn(part.steps.len() / 4, process, 0)?;
            let mut outgoing = vec![Vec::new(); part.states.len()];
            for step in &part.steps {
                outgoing[step.from].push((step.to, usize::from(is_late(step))));
            }
            // By state, the most late writes on a path to it.
            let mut most = vec![None; part.states.len()];
            let mut pending = vec![(0, 0)];
            while let Some((state, late)) = pending.pop() {
                if late > left {
                    return Ok(false);
                } else if most[state] < Some(late) {
                    most[state] = Some(late);
                    self.unfolding.stepper.burn(outgoing[state].len() / 8, process, 0)?;
                    pending.extend(outgoing[state].iter().map(|&(to, more)| (to, late + more)));
                }
            }
            left -= most.into_iter().max().flatten().unwrap_or(0);
        }
        Ok(true)
    }
}
