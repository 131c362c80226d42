//! What the unfolder needs to know of values and addresses.

use std::ops::Range;

use super::{
    datum::{Datum, Type},
    expression::Expression,
    lower::Access,
    memory::Memory,
};
use crate::code::{Cell, Halt, Language, Pace, Registers, Term, Valuation};

pub(super) struct Arithmetic<'a> {
    pub memory: &'a Memory<'a>,
}

/// That the expression is not zero, or if that is not `wanted`, that it is.
pub(super) struct Test {
    pub expression: Expression,
    pub wanted: bool,
}

impl Term for Expression {
    fn inputs(&self) -> Registers {
        Self::inputs(self).into()
    }
}

impl Term for Test {
    fn inputs(&self) -> Registers {
        self.expression.inputs().into()
    }
}

impl Term for Access {
    fn inputs(&self) -> Registers {
        self.address.inputs().into()
    }
}

impl Arithmetic<'_> {
    /// The cell of an access whose address is a constant, and the type in which it keeps a value.
    pub fn fixed(&self, access: &Access) -> Option<(Cell, Type)> {
        let Expression::Constant(address) = access.address else { return None };
        self.memory.resolve(address, access.bytes).ok()
    }

    fn resolve(&self, access: &Access, valuation: &Valuation<Datum>) -> Result<(Cell, Type), Halt> {
        self.memory.resolve(self.value(&access.address, valuation)?, access.bytes)
    }
}

impl Language for Arithmetic<'_> {
    type Value = Datum;
    type Expression = Expression;
    type Condition = Test;
    type Location = Access;

    const PACE: Pace = Pace::OneLoop;

    fn value(&self, expression: &Expression, valuation: &Valuation<Datum>) -> Result<Datum, Halt> {
        expression.evaluate(valuation).map_err(|why| Halt::Refused(why.to_owned()))
    }

    fn holds(&self, test: &Test, valuation: &Valuation<Datum>) -> Result<bool, Halt> {
        Ok((self.value(&test.expression, valuation)? != Datum::ZERO) == test.wanted)
    }

    fn cell(&self, _: usize, access: &Access, valuation: &Valuation<Datum>) -> Result<Cell, Halt> {
        Ok(self.resolve(access, valuation)?.0)
    }

    fn cells(&self, _: usize, access: &Access) -> Range<Cell> {
        self.fixed(access).map_or(0..self.memory.initial.len(), |(cell, _)| cell..cell + 1)
    }

    fn kept(
        &self,
        _: Cell,
        access: &Access,
        valuation: &Valuation<Datum>,
        value: Datum,
    ) -> Result<Datum, Halt> {
        Ok(self.resolve(access, valuation)?.1.cast(value))
    }
}
