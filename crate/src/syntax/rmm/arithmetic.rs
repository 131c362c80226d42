//! What the unfolder needs to know of values: one outside its domain disables the statement.

use std::ops::Range;

use super::{
    ast::{Domain, Location},
    expression::{Condition, Sum},
};
use crate::code::{Cell, Halt, Language, Pace, Register, Registers, Term, Valuation};

#[derive(Default)]
pub(super) struct Arithmetic {
    /// By variable.
    pub domains: Vec<Domain>,
    pub globals: usize,
    pub instances: Vec<Instance>,
    /// The most values of a domain that is unfolded whether or not they occur.
    pub narrow: u64,
}

/// One copy of a process.
pub(super) struct Instance {
    /// What each of the process's mentions stands for.
    pub mentions: Vec<Cell>,
    /// By register.
    pub domains: Vec<Domain>,
}

impl Term for Sum {
    fn inputs(&self) -> Registers {
        self.uses()
    }

    /// A value that goes into a dead register may still fall outside its domain.
    fn is_checked(&self) -> bool {
        true
    }
}

impl Term for Condition {
    fn inputs(&self) -> Registers {
        self.uses()
    }

    fn size(&self) -> usize {
        Self::size(self)
    }
}

impl Term for Location {
    fn inputs(&self) -> Registers {
        if let Self::Pointer(position) = self { position.uses() } else { 0 }
    }
}

impl Arithmetic {
    pub fn is_narrow(&self, domain: &Domain) -> bool {
        domain.end().abs_diff(*domain.start()) < self.narrow
    }
}

impl Language for Arithmetic {
    type Value = i64;
    type Expression = Sum;
    type Condition = Condition;
    type Location = Location;

    /// Local steps are run through only so far, since they may loop for ever.
    const PACE: Pace = Pace::Edges(64);

    fn value(&self, sum: &Sum, valuation: &Valuation<i64>) -> Result<i64, Halt> {
        Ok(sum.value(valuation))
    }

    fn holds(&self, condition: &Condition, valuation: &Valuation<i64>) -> Result<bool, Halt> {
        Ok(condition.holds(valuation))
    }

    /// A pointer past the global variables points nowhere.
    fn cell(
        &self,
        instance: usize,
        location: &Location,
        valuation: &Valuation<i64>,
    ) -> Result<Cell, Halt> {
        match location {
            Location::Named(index) => Ok(self.instances[instance].mentions[*index]),
            Location::Pointer(position) => {
                let position = usize::try_from(position.value(valuation)).ok();
                position.filter(|&position| position < self.globals).ok_or(Halt::Blocked)
            }
        }
    }

    fn cells(&self, instance: usize, location: &Location) -> Range<Cell> {
        let is_fixed = location.inputs() == 0;
        let fixed = is_fixed.then(|| self.cell(instance, location, &[]).ok()).flatten();
        fixed.map_or(0..self.globals, |cell| cell..cell + 1)
    }

    fn kept(&self, cell: Cell, _: &Location, _: &Valuation<i64>, value: i64) -> Result<i64, Halt> {
        if self.domains[cell].contains(&value) { Ok(value) } else { Err(Halt::Blocked) }
    }

    fn admits(&self, instance: usize, register: Register, value: i64) -> bool {
        self.instances[instance].domains[register].contains(&value)
    }

    fn choices(&self, instance: usize, register: Register) -> impl Iterator<Item = i64> {
        self.instances[instance].domains[register].clone()
    }

    fn declared(&self, cell: Cell) -> Option<impl Iterator<Item = i64>> {
        Some(self.domains[cell].clone()).filter(|domain| self.is_narrow(domain))
    }
}
