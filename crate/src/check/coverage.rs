//! That the automata of a certificate cover the code, so that the unfolder need not be trusted.
//!
//! The checker runs the [interpreter](crate::code) from every state of every automaton, and gives each
//! load every value that its variable has at first or gets from a transition. Each transition must be
//! one of the steps that it finds. A step that is no transition becomes a way *out*: a transition
//! into one more state, which is enabled whenever the step is. An invariant must show that no run
//! takes one.
//!
//! That is enough. Take a run of the code, and its first step that is no transition. Whatever that
//! step reads was there at first or was written by a transition, so the checker has found it, and the
//! automata have a run that takes its way out.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::{Failure, invariant::Proof, reject};
use crate::{
    budget::Meter,
    code::{self, Access, State, Stepper, Way, arithmetic::Arithmetic},
    program::{
        Code, Instruction, LocalState, ProcessId, Program, Semantics, StateId, Transition, Value,
        VariableId, source::Notation,
    },
};

/// What a certificate of a game or of runs says of the code behind its automata.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Coverage {
    /// The automata have every step of the code.
    Whole,
    /// No run takes one of those that they leave out.
    Invariant(Proof),
}

/// Confirms the `coverage` of a certificate. One of version 1 has none, and trusts the unfolder.
pub(super) fn check(
    coverage: Option<&Coverage>,
    program: &Program,
    semantics: Semantics,
    meter: &mut Meter,
) -> Result<(), Failure> {
    let Some(coverage) = coverage else { return may_trust(program) };
    let completed = Completed::of(program, meter)?;
    match coverage {
        Coverage::Whole if completed.exits.is_empty() => Ok(()),
        Coverage::Whole => reject("its automata leave out a step of the code".to_owned()),
        Coverage::Invariant(proof) => proof.confirm(&completed.only_exits(), semantics, meter),
    }
}

/// Not even the unfolder says that a part is all.
pub(super) fn may_trust(program: &Program) -> Result<(), Failure> {
    match program.cut() {
        Some(_) => reject("it does not show that no run gets beyond its automata".to_owned()),
        None => Ok(()),
    }
}

/// The automata of a program, with a way out for each step of its code that they leave out.
pub(crate) struct Completed {
    automata: Program,
    /// Where the ways out lead. A process that has none has no such state.
    pub exits: Vec<LocalState>,
}

impl Completed {
    pub fn of(program: &Program, meter: &mut Meter) -> Result<Self, Failure> {
        let (Some(source), Some(code)) = (program.source(), program.code()) else {
            return reject("it is about code, and the program has none".to_owned());
        };
        let mut comparison = Comparison::new(program, code);
        let mut completed = Self { automata: program.as_automata(), exits: Vec::new() };
        let is_code = |&process: &ProcessId| source.processes[process].notation == Notation::Code;
        for process in program.process_ids().filter(is_code) {
            let missing = comparison.missing(process, meter)?;
            let automaton = &mut completed.automata.processes[process];
            let exit = program.beyond(process);
            let exit = exit.or_else(|| (!missing.is_empty()).then(|| automaton.add_state("out")));
            let Some(to) = exit else { continue };
            for (from, instruction) in missing {
                automaton.add_transition(Transition { from, to, instruction });
            }
            completed.exits.push(LocalState { process, state: to });
        }
        Ok(completed)
    }

    /// If no run of this enters a target, no run of the code does.
    pub fn with_exits(self) -> Program {
        self.automata.with_targets(&self.exits)
    }

    /// If no run of this enters a target, the automata have the very runs of the code.
    pub fn only_exits(&self) -> Program {
        self.automata.without_targets().with_targets(&self.exits)
    }
}

/// Holds the automata of a program against its code.
struct Comparison<'a> {
    program: &'a Program,
    code: &'a Code,
    interpreter: Stepper<'a, Arithmetic>,
    /// By number, its value in the program.
    values: FxHashMap<i64, Value>,
    /// By variable, the numbers that a load is given.
    offered: Vec<BTreeSet<i64>>,
}

impl<'a> Comparison<'a> {
    fn new(program: &'a Program, code: &'a Code) -> Self {
        let values = code.numbers.iter().enumerate().map(|(id, &number)| (number, Value::new(id)));
        let mut offered: Vec<BTreeSet<_>> =
            code.system.initial.iter().map(|first| first.iter().copied().collect()).collect();
        for process in program.process_ids() {
            // What is written on the way out is never read before a run has got there.
            let transitions = program.processes[process].transitions.iter();
            for transition in transitions.filter(|t| Some(t.to) != program.beyond(process)) {
                let instruction = transition.instruction;
                for (variable, value) in instruction.reads().into_iter().chain(instruction.writes())
                {
                    offered[variable].insert(code.numbers[value]);
                }
            }
        }
        let mut interpreter = Stepper::new(&code.system, false);
        interpreter.fuel = usize::MAX;
        Self { program, code, interpreter, values: values.collect(), offered }
    }

    /// For each step of `process` that is no transition, its state, and an instruction that is enabled
    /// whenever the step is.
    fn missing(
        &mut self,
        process: ProcessId,
        meter: &mut Meter,
    ) -> Result<Vec<(StateId, Instruction)>, Failure> {
        let automaton = &self.program.processes[process];
        let states = &self.code.states[process];
        let ids: FxHashMap<_, _> = states.iter().zip((0..).map(StateId::new)).collect();
        let beyond = self.program.beyond(process);
        if self.interpreter.start(process.index()).ok().as_ref() != Some(&states[automaton.initial])
        {
            return reject(format!("`{}` does not start where its code does", automaton.name));
        }
        let mut missing = Vec::new();
        for (from, state) in (0..).map(StateId::new).zip(states) {
            let transitions: FxHashSet<_> =
                automaton.outgoing(from).map(|(_, t)| (t.instruction, Some(t.to))).collect();
            if transitions.len() == 1 && transitions.contains(&(Instruction::Skip, beyond)) {
                continue;
            }
            let mut found = FxHashSet::default();
            for (access, to) in self.steps(process, state, meter)? {
                let instruction = self.instruction(&access);
                let heads = [to.and_then(|to| ids.get(&to).copied()), beyond];
                let mut fits = heads.into_iter().filter_map(|to| Some((instruction?, to)));
                match fits.find(|transition| transitions.contains(transition)) {
                    Some(transition) => drop(found.insert(transition)),
                    None => missing.push((from, self.guard(&access))),
                }
            }
            if found.len() < transitions.len() {
                return reject(format!(
                    "`{}` has a transition from `{}` that its code does not have",
                    automaton.name, automaton.states[from]
                ));
            }
        }
        Ok(missing)
    }

    /// The steps of the code from `state`. One that the interpreter refuses leads to no state.
    fn steps(
        &mut self,
        process: ProcessId,
        state: &State<i64>,
        meter: &mut Meter,
    ) -> Result<Vec<Successor>, Failure> {
        let refused = |reads, fenced| (Access { reads, writes: Vec::new(), fenced }, None);
        let mut steps = Vec::new();
        let mut ways = Vec::new();
        let take = &mut |way| -> Result<(), code::Failure> {
            ways.push(way);
            Ok(())
        };
        if self.interpreter.ways(process.index(), state, take).is_err() {
            steps.push(refused(Vec::new(), false));
        }
        while let Some(way) = ways.pop() {
            meter.tick()?;
            match way {
                Way::Step { access, to, .. } => steps.push((access, Some(to))),
                Way::Load(load) => {
                    for &value in &self.offered[load.cell] {
                        match self.interpreter.answer(process.index(), &load, value) {
                            Ok(way) => ways.extend(way),
                            Err(_) => {
                                let fenced = load.edge.kind == code::Kind::Fenced;
                                steps.push(refused(vec![(load.cell, value)], fenced));
                            }
                        }
                    }
                }
            }
        }
        Ok(steps)
    }

    /// There is none if the program lacks one of its values.
    fn instruction(&self, access: &Access<i64>) -> Option<Instruction> {
        access.instruction(|number| self.values.get(&number).copied().ok_or(())).ok()
    }

    /// An instruction that changes nothing, and is enabled whenever `access` is.
    fn guard(&self, access: &Access<i64>) -> Instruction {
        let read = access
            .reads
            .first()
            .and_then(|&(cell, number)| Some((VariableId::new(cell), *self.values.get(&number)?)));
        match (read, access.fenced) {
            (Some((variable, value)), false) => Instruction::Read { variable, value },
            (Some((variable, value)), true) => {
                Instruction::Atomic { variable, expected: value, value }
            }
            (None, _) => Instruction::Skip,
        }
    }
}

/// What a step asks of memory, and the state that it leads to.
type Successor = (Access<i64>, Option<State<i64>>);
