//! What an operation does to the registers, and what it asks of memory.

use super::{
    ast::{Location, Operation},
    expression::Valuation,
    machine::{Machine, Variable},
};

/// A variable and a value.
pub(super) type Cell = (Variable, i32);

/// The part of an atomic step that concerns memory.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Access {
    /// What the process must see, at most once for each variable.
    pub reads: Vec<Cell>,
    /// The last value that it gives each variable.
    pub writes: Vec<Cell>,
    /// Whether it needs an empty buffer. Its writes then go straight to memory.
    pub fenced: bool,
}

impl Access {
    /// Each once.
    pub fn variables(&self) -> Vec<Variable> {
        let mut all: Vec<_> = self.reads.iter().chain(&self.writes).map(|cell| cell.0).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// What an earlier part of the step has read or written.
    fn known(&self, variable: Variable) -> Option<i32> {
        self.writes.iter().chain(&self.reads).find(|cell| cell.0 == variable).map(|cell| cell.1)
    }
}

/// One way through an operation.
#[derive(Clone)]
pub(super) struct Outcome {
    pub valuation: Valuation,
    pub access: Access,
}

/// The translation has done as much work as it may.
pub(super) struct OutOfFuel;

/// Bounds the time and the memory of a translation. A unit is about one small allocation.
pub(super) struct Fuel(pub usize);

impl Fuel {
    pub fn burn(&mut self, amount: usize) -> Result<(), OutOfFuel> {
        self.0 = self.0.checked_sub(amount).ok_or(OutOfFuel)?;
        Ok(())
    }
}

/// Executes operations for one copy of a process.
pub(super) struct Executor<'a> {
    pub machine: &'a Machine<'a>,
    pub instance: usize,
    pub fuel: &'a mut Fuel,
}

impl Executor<'_> {
    /// A pointer past the global variables points nowhere, which disables its statement.
    pub fn variable(&self, location: &Location, valuation: &Valuation) -> Option<Variable> {
        match location {
            Location::Named(index) => Some(self.machine.instances[self.instance].mentions[*index]),
            Location::Pointer(position) => usize::try_from(position.value(valuation))
                .ok()
                .filter(|&position| position < self.machine.globals),
        }
    }

    /// Every way through `operation`. There is none if a value falls outside its domain.
    pub fn outcomes(
        &mut self,
        operation: &Operation,
        valuation: &Valuation,
    ) -> Result<Vec<Outcome>, OutOfFuel> {
        let fenced = matches!(operation, Operation::Locked(_)) && operation.has_write();
        let access = Access { fenced, ..Access::default() };
        let mut outcomes = Vec::new();
        self.extend(operation, Outcome { valuation: valuation.clone(), access }, &mut outcomes)?;
        Ok(outcomes)
    }

    fn extend(
        &mut self,
        operation: &Operation,
        outcome: Outcome,
        outcomes: &mut Vec<Outcome>,
    ) -> Result<(), OutOfFuel> {
        let Outcome { valuation, access } = &outcome;
        let cost = 1 + (valuation.len() + access.reads.len() + access.writes.len()) / 8;
        self.fuel.burn(cost)?;
        match operation {
            Operation::Locked(sequences) => {
                for sequence in sequences {
                    let mut so_far = vec![outcome.clone()];
                    for operation in sequence {
                        self.fuel.burn(1)?;
                        for outcome in std::mem::take(&mut so_far) {
                            self.extend(operation, outcome, &mut so_far)?;
                        }
                    }
                    outcomes.append(&mut so_far);
                }
            }
            Operation::Load(register, location) => {
                let Some(variable) = self.variable(location, valuation) else { return Ok(()) };
                let held = &self.machine.variables[variable].domain;
                let held = access.known(variable).map_or(held.clone(), |value| value..=value);
                let room = &self.machine.code(self.instance).process.registers[*register].domain;
                for value in *held.start().max(room.start())..=*held.end().min(room.end()) {
                    self.fuel.burn(3 * cost)?;
                    let mut loaded = outcome.clone();
                    loaded.valuation[*register] = Some(value);
                    outcomes.extend(read(loaded, (variable, value)));
                }
            }
            _ => {
                if let Operation::Assume(condition) = operation {
                    self.fuel.burn(condition.size() / 4)?;
                }
                outcomes.extend(self.determined(operation, outcome));
            }
        }
        Ok(())
    }

    /// The operations that have at most one outcome.
    fn determined(&self, operation: &Operation, mut outcome: Outcome) -> Option<Outcome> {
        let valuation = &outcome.valuation;
        match operation {
            Operation::Fence => outcome.access.fenced = true,
            Operation::Assume(condition) if !condition.holds(valuation) => return None,
            Operation::Assign(register, sum) => {
                let declared = &self.machine.code(self.instance).process.registers[*register];
                outcome.valuation[*register] = Some(declared.admit(sum.value(valuation))?);
            }
            Operation::Expect(location, sum) | Operation::Write(location, sum) => {
                let variable = self.variable(location, valuation)?;
                let value = self.machine.variables[variable].admit(sum.value(valuation))?;
                if let Operation::Expect(..) = operation {
                    return read(outcome, (variable, value));
                }
                outcome.access.writes.retain(|cell| cell.0 != variable);
                outcome.access.writes.push((variable, value));
            }
            _ => {}
        }
        Some(outcome)
    }
}

fn read(mut outcome: Outcome, (variable, value): Cell) -> Option<Outcome> {
    match outcome.access.known(variable) {
        Some(known) if known != value => return None,
        Some(_) => {}
        None => outcome.access.reads.push((variable, value)),
    }
    Some(outcome)
}
