//! One thread, run from one access to the next.
//!
//! A local state holds only the registers that can still matter. That keeps automata small, and
//! makes them finite when a counter that nobody looks at grows for ever.

use std::cell;

use super::{
    datum::{Datum, Type},
    expression::{Expression, Registers},
    lower::{Access, Step},
    memory::{BadAccess, Cell, Memory},
    registers::Register,
};
use crate::syntax::{Diagnostic, Span};

/// The steps of a thread, in one row.
pub(super) struct Listing {
    pub steps: Vec<Step>,
    /// By step, the index of its instruction.
    pub origins: Vec<usize>,
    /// By instruction, and for the end, its first step.
    pub starts: Vec<usize>,
    /// By instruction.
    pub spans: Vec<Span>,
    pub initial: Registers,
}

/// A thread of which some registers are looked at in the end.
pub(super) struct Thread<'a> {
    pub listing: &'a Listing,
    /// By step, and for the end, the registers that can still matter.
    pub live: Vec<u64>,
    memory: &'a Memory<'a>,
    fuel: &'a Fuel,
}

/// A thread that is about to access memory or to idle, or that has ended.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Local {
    pub step: usize,
    /// Those of the live registers, in order.
    pub values: Vec<Datum>,
}

/// An instruction of the paper, before variables and values have their numbers.
#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Read(Cell, Datum),
    Write(Cell, Datum),
    Atomic(Cell, Datum, Datum),
    Fence,
    Skip,
}

/// Why a thread cannot go on.
pub(super) enum Fault {
    Stray(Diagnostic),
    Unsupported(Diagnostic),
    OutOfFuel(Span),
}

/// Work that may still be done, in steps. It bounds the time and memory of a translation.
pub(super) struct Fuel(cell::Cell<usize>);

impl Fuel {
    pub fn new(steps: usize) -> Self {
        Self(steps.into())
    }

    /// Whether there was enough.
    pub fn burn(&self, steps: usize) -> bool {
        let left = self.0.get().checked_sub(steps);
        self.0.set(left.unwrap_or(0));
        left.is_some()
    }
}

impl Action {
    pub fn written(self) -> Option<(Cell, Datum)> {
        match self {
            Self::Write(cell, datum) | Self::Atomic(cell, _, datum) => Some((cell, datum)),
            _ => None,
        }
    }
}

impl Listing {
    pub fn has_loop(&self) -> bool {
        let backwards = |(at, step): (usize, &Step)| matches!(step, Step::Jump { to, .. } if self.starts[*to] <= at);
        self.steps.iter().enumerate().any(backwards)
    }

    /// The place of a step's instruction. The end counts as the last instruction.
    pub fn span(&self, step: usize) -> Span {
        let origin = self.origins.get(step).or(self.origins.last());
        origin.map_or(0..0, |&origin| self.spans[origin].clone())
    }

    fn liveness(&self, observed: u64) -> Vec<u64> {
        let mut live = vec![0; self.steps.len() + 1];
        live[self.steps.len()] = observed;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (at, step) in self.steps.iter().enumerate().rev() {
                let after = live[at + 1];
                let before = match step {
                    Step::Set(to, _) if after & to.bit() == 0 => after,
                    Step::Set(to, value) => after & !to.bit() | value.inputs(),
                    Step::Load { to, from, .. } => after & !to.bit() | from.address.inputs(),
                    Step::Store { to, value } => after | to.address.inputs() | value.inputs(),
                    Step::Fence => after,
                    Step::Jump { to, condition: Expression::Constant(_) } => live[self.starts[*to]],
                    Step::Jump { to, condition } => {
                        after | live[self.starts[*to]] | condition.inputs()
                    }
                };
                changed |= std::mem::replace(&mut live[at], before) != before;
            }
        }
        live
    }
}

impl<'a> Thread<'a> {
    pub fn new(listing: &'a Listing, observed: u64, memory: &'a Memory, fuel: &'a Fuel) -> Self {
        Self { listing, live: listing.liveness(observed), memory, fuel }
    }

    pub fn start(&self) -> Result<Local, Fault> {
        self.settle(0, self.listing.initial)
    }

    /// Everything that the thread can do next, if a load can return what `readable` gives for its
    /// cell and for whether it is locked.
    pub fn moves<I: IntoIterator<Item = Datum>>(
        &self,
        local: &Local,
        readable: impl FnOnce(Cell, bool) -> I,
    ) -> Result<Vec<(Action, Local)>, Fault> {
        let (at, mut registers) = (local.step, [Datum::ZERO; Register::COUNT]);
        for (register, &value) in Register::all_in(self.live[at]).zip(&local.values) {
            registers[usize::from(register.0)] = value;
        }
        let (action, next) = match self.listing.steps.get(at) {
            None => return Ok(Vec::new()),
            Some(&Step::Load { to, ref from, locked }) => {
                let (cell, _) = self.resolve(at, from, &registers)?;
                let after = |datum| {
                    let mut registers = registers;
                    registers[usize::from(to.0)] = datum;
                    if !locked {
                        return Ok((Action::Read(cell, datum), self.settle(at + 1, registers)?));
                    }
                    let store = self.compute(at + 1, &mut registers)?;
                    let (_, new) = self.stored(store, &registers)?;
                    Ok((Action::Atomic(cell, datum, new), self.settle(store + 1, registers)?))
                };
                return readable(cell, locked).into_iter().map(after).collect();
            }
            Some(Step::Store { .. }) => {
                let (cell, datum) = self.stored(at, &registers)?;
                (Action::Write(cell, datum), at + 1)
            }
            Some(Step::Fence) => (Action::Fence, at + 1),
            Some(Step::Jump { .. } | Step::Set(..)) => (Action::Skip, at),
        };
        Ok(vec![(action, self.settle(next, registers)?)])
    }

    fn settle(&self, from: usize, mut registers: Registers) -> Result<Local, Fault> {
        let step = self.compute(from, &mut registers)?;
        let values = Register::all_in(self.live[step]).map(|r| registers[usize::from(r.0)]);
        Ok(Local { step, values: values.collect() })
    }

    /// Runs the steps from `at` that touch registers alone, and gives the first of another kind.
    /// A loop of such steps is cut at its second jump back, and so becomes a loop of `skip`s.
    fn compute(&self, mut at: usize, registers: &mut Registers) -> Result<usize, Fault> {
        /// What a new state costs, compared with a step.
        const STATE: usize = 30;
        let (mut jumped_back, mut steps) = (false, STATE);
        while let Some(step) = self.listing.steps.get(at) {
            steps += 1;
            match step {
                Step::Set(to, _) if self.live[at + 1] & to.bit() == 0 => {}
                Step::Set(to, value) => {
                    registers[usize::from(to.0)] = self.evaluate(at, value, registers)?;
                }
                Step::Jump { condition, .. }
                    if self.evaluate(at, condition, registers)? == Datum::ZERO => {}
                Step::Jump { to, .. } => {
                    let to = self.listing.starts[*to];
                    if to <= at && std::mem::replace(&mut jumped_back, true) {
                        break;
                    }
                    at = to;
                    continue;
                }
                Step::Load { .. } | Step::Store { .. } | Step::Fence => break,
            }
            at += 1;
        }
        if self.fuel.burn(steps) { Ok(at) } else { Err(Fault::OutOfFuel(self.listing.span(at))) }
    }

    fn stored(&self, at: usize, registers: &Registers) -> Result<(Cell, Datum), Fault> {
        let Step::Store { to, value } = &self.listing.steps[at] else {
            unreachable!("a store follows each locked load")
        };
        let (cell, kept) = self.resolve(at, to, registers)?;
        Ok((cell, kept.cast(self.evaluate(at, value, registers)?)))
    }

    fn evaluate(
        &self,
        at: usize,
        value: &Expression,
        registers: &Registers,
    ) -> Result<Datum, Fault> {
        let fault = |cause| Fault::Unsupported(Diagnostic::error(self.listing.span(at), cause));
        value.evaluate(registers).map_err(fault)
    }

    fn resolve(
        &self,
        at: usize,
        access: &Access,
        registers: &Registers,
    ) -> Result<(Cell, Type), Fault> {
        let address = self.evaluate(at, &access.address, registers)?;
        let error = |cause| Diagnostic::error(self.listing.span(at), cause);
        self.memory.resolve(address, access.bytes).map_err(|bad| match bad {
            BadAccess::Stray(cause) => Fault::Stray(error(cause)),
            BadAccess::MixedSize(cause) => Fault::Unsupported(error(cause)),
        })
    }
}
