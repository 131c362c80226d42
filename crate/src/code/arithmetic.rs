//! What the expressions of code compute, once their names are resolved and their reads are done.

use std::ops::{Range, RangeInclusive};

use super::form::{self, Cell, Halt, Language, NodeId, Pace, Register, Registers, Valuation};

/// The largest number, and without its sign the smallest. Below that stand the values that are
/// names, such as `bot`, which can only be copied and compared for equality.
pub const LARGEST: i64 = 1 << 62;

pub struct Arithmetic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// The remainder, where it is written `mod`.
    Modulo,
    Minimum,
    Maximum,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone)]
pub enum Term {
    Number(i64),
    Register(Register),
    /// One of a row of registers, by an index that is within it.
    Element(Range<Register>, Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
    /// The second if the first is not zero, else the third.
    Choose(Box<[Self; 3]>),
    /// The value of `term`. Unless it is allowed, the process goes to `fault`.
    Checked {
        term: Box<Self>,
        allowed: Allowed,
        fault: NodeId,
    },
}

#[derive(Clone)]
pub enum Allowed {
    Within(RangeInclusive<i64>),
    NotZero,
    /// The numbers for which a foreign spelling means here what it means at home. Unlike the
    /// others, this is not checked for a value that nobody uses.
    Faithful(RangeInclusive<i64>),
}

/// One of a row of cells, by an index that is within it.
#[derive(Clone)]
pub struct Location {
    pub cells: Range<Cell>,
    pub index: Term,
}

impl Operator {
    pub fn compares(self) -> bool {
        use Operator::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        matches!(self, Equal | Unequal | Less | AtMost | Greater | AtLeast)
    }

    fn apply(self, a: i64, b: i64) -> Result<i64, Halt> {
        let result = match self {
            Self::Equal => Some((a == b).into()),
            Self::Unequal => Some((a != b).into()),
            _ if a.min(b) < -LARGEST => {
                return Err(Halt::Stray(
                    "this computes with a value that is a name and no number".into(),
                ));
            }
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_div(b),
            Self::Remainder | Self::Modulo => a.checked_rem(b),
            Self::Minimum => Some(a.min(b)),
            Self::Maximum => Some(a.max(b)),
            Self::BitAnd => Some(a & b),
            Self::BitOr => Some(a | b),
            Self::BitXor => Some(a ^ b),
            Self::ShiftLeft | Self::ShiftRight if !(0..63).contains(&b) => {
                return Err(Halt::Stray("this may shift by less than 0 or more than 62".into()));
            }
            Self::ShiftLeft => a.checked_mul(1 << b),
            Self::ShiftRight => Some(a >> b),
            Self::Less => Some((a < b).into()),
            Self::AtMost => Some((a <= b).into()),
            Self::Greater => Some((a > b).into()),
            Self::AtLeast => Some((a >= b).into()),
        };
        let result = result.filter(|number| (-LARGEST..=LARGEST).contains(number));
        result.ok_or_else(|| {
            Halt::Stray(format!("a value here has no bound below {LARGEST}, which is the limit"))
        })
    }
}

impl Allowed {
    pub fn has(&self, value: i64) -> bool {
        match self {
            Self::Within(range) => range.contains(&value),
            Self::NotZero => value != 0,
            Self::Faithful(range) => range.contains(&value) || value < -LARGEST,
        }
    }
}

/// Each of these does at once what does not depend on a register.
impl Term {
    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        if let (Self::Number(a), Self::Number(b)) = (&left, &right)
            && let Ok(result) = operator.apply(*a, *b)
        {
            return Self::Number(result);
        }
        Self::Binary(operator, Box::new([left, right]))
    }

    pub fn choose(self, then: Self, otherwise: Self) -> Self {
        match self {
            Self::Number(0) => otherwise,
            Self::Number(_) => then,
            condition => Self::Choose(Box::new([condition, then, otherwise])),
        }
    }

    /// 1 if its truth is `wanted`, and else 0.
    pub fn is(self, wanted: bool) -> Self {
        Self::binary(
            if wanted { Operator::Unequal } else { Operator::Equal },
            self,
            Self::Number(0),
        )
    }

    pub fn checked(self, allowed: Allowed, fault: impl FnOnce() -> NodeId) -> Self {
        match self {
            Self::Number(number) if allowed.has(number) => self,
            term => Self::Checked { term: term.into(), allowed, fault: fault() },
        }
    }
}

impl Term {
    fn parts(&self) -> &[Self] {
        match self {
            Self::Number(_) | Self::Register(_) => &[],
            Self::Element(_, term) | Self::Checked { term, .. } => std::slice::from_ref(term),
            Self::Binary(_, parts) => &parts[..],
            Self::Choose(parts) => &parts[..],
        }
    }

    pub fn value(&self, valuation: &Valuation<i64>) -> Result<i64, Halt> {
        let held = |register: Register| valuation[register].expect("a register in use has a value");
        match self {
            Self::Number(number) => Ok(*number),
            Self::Register(register) => Ok(held(*register)),
            Self::Element(row, index) => Ok(held(row.start + index.value(valuation)? as usize)),
            Self::Binary(operator, sides) => {
                operator.apply(sides[0].value(valuation)?, sides[1].value(valuation)?)
            }
            Self::Choose(parts) => {
                parts[if parts[0].value(valuation)? == 0 { 2 } else { 1 }].value(valuation)
            }
            Self::Checked { term, allowed, fault } => {
                Some(term.value(valuation)?).filter(|&v| allowed.has(v)).ok_or(Halt::Fails(*fault))
            }
        }
    }
}

impl form::Term for Term {
    fn inputs(&self) -> Registers {
        let own = match self {
            Self::Register(register) => 1 << register,
            Self::Element(row, _) => row.clone().fold(0, |set, register| set | 1 << register),
            _ => 0,
        };
        self.parts().iter().fold(own, |set, part| set | part.inputs())
    }

    fn is_checked(&self) -> bool {
        matches!(self, Self::Checked { allowed: Allowed::Within(_) | Allowed::NotZero, .. })
            || self.parts().iter().any(Self::is_checked)
    }

    fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }
}

impl form::Term for Location {
    fn inputs(&self) -> Registers {
        self.index.inputs()
    }

    fn size(&self) -> usize {
        self.index.size()
    }
}

impl Language for Arithmetic {
    type Value = i64;
    type Expression = Term;
    type Condition = Term;
    type Location = Location;

    const PACE: Pace = Pace::Free;

    fn value(&self, term: &Term, valuation: &Valuation<i64>) -> Result<i64, Halt> {
        term.value(valuation)
    }

    fn holds(&self, term: &Term, valuation: &Valuation<i64>) -> Result<bool, Halt> {
        Ok(term.value(valuation)? != 0)
    }

    fn cell(
        &self,
        _: usize,
        location: &Location,
        valuation: &Valuation<i64>,
    ) -> Result<Cell, Halt> {
        Ok(location.cells.start + location.index.value(valuation)? as usize)
    }

    fn cells(&self, _: usize, Location { cells, index }: &Location) -> Range<Cell> {
        match index {
            Term::Number(index) => cells.start + *index as usize..cells.start + *index as usize + 1,
            _ => cells.clone(),
        }
    }
}
