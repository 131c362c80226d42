//! Values that are computed from registers.

use super::{
    datum::{Datum, Function, Symbol, Type},
    registers::{Part, Register},
};
use crate::code::Valuation;

#[derive(Clone, Debug)]
pub(super) enum Expression {
    Constant(Datum),
    Register(Register),
    Cast(Type, Box<Self>),
    Apply(Function, Box<[Self; 2]>),
    /// The second if the first is not zero, else the third.
    Choose(Box<[Self; 3]>),
    /// What a shift, a product or a bit test leaves in some of the flags.
    Undefined,
}

const ON_ADDRESS: &str = "the result of this instruction depends on the number that an address is";
const UNDEFINED: &str = "a flag that this instruction leaves is used later, and is not supported";

impl From<i64> for Expression {
    fn from(number: i64) -> Self {
        Self::Constant(Datum::Integer(number))
    }
}

impl From<Register> for Expression {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

impl Function {
    pub fn of(self, a: impl Into<Expression>, b: impl Into<Expression>) -> Expression {
        Expression::Apply(self, Box::new([a.into(), b.into()]))
    }
}

impl Part {
    /// The bytes of this part, as an unsigned number.
    pub fn read(self) -> Expression {
        let whole = Expression::from(self.register);
        let shifted = if self.high { Function::ShiftRight.of(whole, 8) } else { whole };
        shifted.cast(Type::unsigned(self.bytes))
    }

    /// The whole register after `value` is written to this part. A write of four bytes clears the
    /// upper four; a shorter one leaves the rest as it was.
    pub fn written(self, value: Expression) -> Expression {
        let value = value.cast(Type::unsigned(self.bytes));
        if self.bytes >= 4 {
            return value;
        }
        let shift = 8 * i64::from(self.high);
        let kept = Function::And.of(self.register, !(((1 << (8 * self.bytes)) - 1) << shift));
        Function::Or.of(kept, Function::ShiftLeft.of(value, shift))
    }
}

impl Expression {
    pub fn cast(self, to: Type) -> Self {
        match self {
            _ if to.bytes == 8 => self,
            Self::Constant(number @ Datum::Integer(_)) => Self::Constant(to.cast(number)),
            _ => Self::Cast(to, self.into()),
        }
    }

    pub fn choose(self, then: impl Into<Self>, otherwise: impl Into<Self>) -> Self {
        Self::Choose(Box::new([self, then.into(), otherwise.into()]))
    }

    /// The set of registers on which the value depends.
    pub fn inputs(&self) -> u64 {
        let all = |parts: &[Self]| parts.iter().fold(0, |set, part| set | part.inputs());
        match self {
            Self::Constant(_) | Self::Undefined => 0,
            Self::Register(register) => register.bit(),
            Self::Cast(_, inner) => inner.inputs(),
            Self::Apply(_, parts) => all(&parts[..]),
            Self::Choose(parts) => all(&parts[..]),
        }
    }

    /// The locations whose addresses it holds.
    pub fn symbols(&self) -> Vec<Symbol> {
        match self {
            Self::Constant(datum) => datum.symbol().into_iter().collect(),
            Self::Register(_) | Self::Undefined => Vec::new(),
            Self::Cast(_, inner) => inner.symbols(),
            Self::Apply(_, parts) => parts.iter().flat_map(Self::symbols).collect(),
            Self::Choose(parts) => parts.iter().flat_map(Self::symbols).collect(),
        }
    }

    /// The value, or why there is none.
    pub fn evaluate(&self, registers: &Valuation<Datum>) -> Result<Datum, &'static str> {
        match self {
            Self::Constant(datum) => Ok(*datum),
            Self::Register(register) => Ok(registers[register.index()].expect("it is live")),
            Self::Cast(to, inner) => match inner.evaluate(registers)? {
                Datum::Address { .. } if to.bytes < 4 => Err(ON_ADDRESS),
                datum => Ok(to.cast(datum)),
            },
            Self::Apply(function, parts) => function
                .apply(parts[0].evaluate(registers)?, parts[1].evaluate(registers)?)
                .ok_or(ON_ADDRESS),
            Self::Choose(parts) => {
                let chosen = if parts[0].evaluate(registers)? == Datum::ZERO { 2 } else { 1 };
                parts[chosen].evaluate(registers)
            }
            Self::Undefined => Err(UNDEFINED),
        }
    }
}
