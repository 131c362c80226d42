//! Final states as targets.
//!
//! Registers are in the threads' states, so a joint target can name them. Memory is not: for that
//! there is an observer. Each thread that matters ends by raising a flag. Buffers keep their order,
//! so once the observer has read all flags, the values that it reads are final. Where writes can
//! overtake each other, a flag is raised by an `arw`, which waits for all earlier ones.

use rustc_hash::FxHashMap;

use super::{
    datum::{Datum, Type},
    draft::Test,
    names::Place,
};
use crate::{
    code::Cell,
    program::{
        Builder, Instruction, LocalState, ProcessId, Program, Settings, StateId, TooLarge,
        VariableId,
    },
    syntax::Diagnostic,
};

/// The most work spent on listing final states, in evaluated comparisons.
const MAX_WORK: usize = 50_000_000;
/// What listing one costs besides, in comparisons.
const OVERHEAD: usize = 100;

/// For each target, by the states of all processes, the final state that it stands for.
pub(crate) type Meanings = FxHashMap<Vec<StateId>, Vec<Datum>>;

/// One of the things that can be true in the end of a thread or of a cell: values for some places.
struct Alternative {
    /// The thread's last state. A cell has none.
    state: Option<StateId>,
    values: Vec<(usize, Datum)>,
}

impl Test {
    /// The test as a program with a target for each final state that is `wanted`. That is also asked
    /// of partly known states, and may then say no if it would to every completion.
    pub fn program_with_targets(
        &self,
        wanted: impl Fn(&[Option<Datum>]) -> bool,
    ) -> Result<(Program, Meanings), Diagnostic> {
        let mut builder = self.draft().map_err(|error| self.too_large(error))?;
        let mut observer = Observer::new(self);
        let mut choices = observer.alternatives();
        for thread in 0..self.automata.len() {
            let ends = self.ends(thread, &mut builder, &mut observer);
            choices.push(ends.map_err(|error| self.too_large(error))?);
        }
        let combinations = self.combine(&choices, wanted)?;
        let meanings = observer.add_targets(&mut builder, &choices, &combinations);
        let meanings = meanings.map_err(|error| self.too_large(error))?;
        Ok((builder.finish(Settings::default()), meanings))
    }

    /// The ways in which a thread can end, after it has raised its flag if it needs one.
    fn ends(
        &self,
        thread: usize,
        builder: &mut Builder,
        observer: &mut Observer,
    ) -> Result<Vec<Alternative>, TooLarge> {
        let automaton = &self.automata[thread];
        let process = ProcessId::new(thread);
        let mut written = automaton.steps.iter().flat_map(|step| &step.access.writes);
        let matters =
            written.any(|&(cell, _)| observer.cells.iter().any(|watched| watched.1 == cell));
        let raise = if matters { Some(observer.flag(builder, thread)?) } else { None };
        let is_own =
            |place: &Place| matches!(place, Place::Register { thread: t, .. } if *t == thread);
        let own: Vec<_> =
            self.condition.places.iter().enumerate().filter(|p| is_own(p.1)).collect();
        let mut ends = Vec::new();
        for (index, local) in automaton.states.iter().enumerate() {
            if !self.has_ended(thread, local) {
                continue;
            }
            let mut state = StateId::new(index);
            if let Some(raise) = raise {
                let name = self.state_name(thread, local).replacen("end", "end'", 1);
                let done = builder.state(process, &name)?;
                builder.transition(process, std::mem::replace(&mut state, done), done, raise)?;
            }
            let values =
                own.iter().map(|&(at, &place)| (at, self.register(place, index))).collect();
            ends.push(Alternative { state: Some(state), values });
        }
        Ok(ends)
    }

    /// Every way to take one alternative from each choice that gives a wanted final state.
    fn combine(
        &self,
        choices: &[Vec<Alternative>],
        wanted: impl Fn(&[Option<Datum>]) -> bool,
    ) -> Result<Vec<Vec<usize>>, Diagnostic> {
        let condition = &self.condition;
        let cost =
            OVERHEAD + choices.len() + condition.filter.size() + condition.proposition.size();
        let mut values = vec![None; condition.places.len()];
        let mut taken = vec![0];
        let mut found = Vec::new();
        for _ in 0..MAX_WORK / cost {
            let Some(last) = taken.len().checked_sub(1) else { return Ok(found) };
            let Some(alternative) = choices[last].get(taken[last]) else {
                let known = choices[last].iter().take(1).flat_map(|first| &first.values);
                known.for_each(|&(place, _)| values[place] = None);
                taken.pop();
                if let Some(previous) = taken.last_mut() {
                    *previous += 1;
                }
                continue;
            };
            for &(place, datum) in &alternative.values {
                values[place] = Some(self.names.type_of(condition.places[place]).cast(datum));
            }
            match (wanted(&values), taken.len() == choices.len()) {
                (true, false) => taken.push(0),
                (true, true) => {
                    found.push(taken.clone());
                    taken[last] += 1;
                }
                (false, _) => taken[last] += 1,
            }
        }
        let message = "the condition has too many final states to make a target of each";
        Err(Diagnostic::error(condition.span.clone(), message))
    }
}

/// The process that reads the final memory.
struct Observer<'a> {
    test: &'a Test,
    /// The places in memory, by their index in the condition.
    cells: Vec<(usize, Cell)>,
    /// The reads that wait for the flags.
    waits: Vec<Instruction>,
}

impl<'a> Observer<'a> {
    fn new(test: &'a Test) -> Self {
        let cells = test.cells.iter().enumerate().filter_map(|(at, cell)| Some((at, (*cell)?)));
        Self { test, cells: cells.collect(), waits: Vec::new() }
    }

    fn alternatives(&self) -> Vec<Vec<Alternative>> {
        let of_cell = |&(place, cell): &(usize, Cell)| {
            let alternative = |datum| Alternative { state: None, values: vec![(place, datum)] };
            self.test.domains[cell].iter().copied().map(alternative).collect()
        };
        self.cells.iter().map(of_cell).collect()
    }

    /// Declares the flag of a thread, and gives the write that raises it.
    fn flag(&mut self, builder: &mut Builder, thread: usize) -> Result<Instruction, TooLarge> {
        let mut name = format!("done{thread}");
        while builder.find_variable(&name).is_some() {
            name.push('\'');
        }
        let zero = builder.value("0")?;
        let value = builder.value("1")?;
        let variable = builder.variable(&name, zero)?;
        self.waits.push(Instruction::Read { variable, value });
        Ok(if self.test.overtaking {
            Instruction::Atomic { variable, expected: zero, value }
        } else {
            Instruction::Write { variable, value }
        })
    }

    /// Adds the observer, if there is memory to observe, and a target for each combination.
    fn add_targets(
        &self,
        builder: &mut Builder,
        choices: &[Vec<Alternative>],
        combinations: &[Vec<usize>],
    ) -> Result<Meanings, TooLarge> {
        let Test { names, condition, .. } = self.test;
        let ready = if self.cells.is_empty() { None } else { Some(self.add_waits(builder)?) };
        let mut meanings = Meanings::default();
        for combination in combinations {
            let taken = || choices.iter().zip(combination).map(|(choice, &index)| &choice[index]);
            let mut states: Vec<_> = taken().filter_map(|alternative| alternative.state).collect();
            if let Some(ready) = ready {
                states.push(self.add_reads(
                    builder,
                    ready,
                    taken().map(|cell| cell.values[0].1),
                )?);
            }
            let local = |(index, &state)| LocalState { process: ProcessId::new(index), state };
            builder.joint_target(states.iter().enumerate().map(local).collect())?;
            let mut meaning = vec![Datum::ZERO; condition.places.len()];
            for &(place, datum) in taken().flat_map(|alternative| &alternative.values) {
                meaning[place] = names.type_of(condition.places[place]).cast(datum);
            }
            meanings.insert(states, meaning);
        }
        Ok(meanings)
    }

    /// Gives the state in which the observer has seen all flags.
    fn add_waits(&self, builder: &mut Builder) -> Result<LocalState, TooLarge> {
        let process = builder.process("Observer", "q1")?;
        let mut state = StateId::new(0);
        for (index, &wait) in self.waits.iter().enumerate() {
            let next = builder.state(process, &format!("q{}", index + 2))?;
            builder.transition(process, std::mem::replace(&mut state, next), next, wait)?;
        }
        Ok(LocalState { process, state })
    }

    /// Gives the state in which the observer has read these values, one from each cell.
    fn add_reads(
        &self,
        builder: &mut Builder,
        LocalState { process, mut state }: LocalState,
        values: impl Iterator<Item = Datum>,
    ) -> Result<StateId, TooLarge> {
        let mut name = "saw".to_owned();
        for (&(_, cell), datum) in self.cells.iter().zip(values) {
            name.extend([" ", &self.test.spell(datum, Type::signed(8))]);
            let next = builder.state(process, &name)?;
            let variable = VariableId::new(cell);
            let value = self.test.value(datum);
            let read = Instruction::Read { variable, value };
            builder.transition(process, std::mem::replace(&mut state, next), next, read)?;
        }
        Ok(state)
    }
}
