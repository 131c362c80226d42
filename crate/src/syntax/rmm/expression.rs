//! Arithmetic and conditions over the registers of a process.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::{cursor::Cursor, lexer::Kind};
use crate::{
    code::{Register, Registers, Valuation},
    syntax::{Diagnostic, nearest},
};

/// Gives the register that a name stands for.
pub(super) type Lookup<'a> = dyn FnMut(&mut Cursor) -> Result<Register, Diagnostic> + 'a;

/// Takes a register that is one of `names`.
pub(super) fn declared(cursor: &mut Cursor, names: &[String]) -> Result<Register, Diagnostic> {
    let (name, token) = cursor.word(Kind::Register, "a register")?;
    names.iter().position(|declared| *declared == name).ok_or_else(|| {
        let help = match nearest(&name, names.iter().map(String::as_str)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("write `registers {name} = 0 : [0:1]` before `text`"),
        };
        token.error(format!("the process has no register `{name}`")).with_help(help)
    })
}

/// A constant plus multiples of registers, which is all that `+` and `-` can say. The limits on
/// numbers and tokens keep its value far within 64 bits.
#[derive(Clone, Default)]
pub(super) struct Sum {
    constant: i64,
    terms: Vec<(Register, i64)>,
}

impl Sum {
    pub fn parse(cursor: &mut Cursor, lookup: &mut Lookup) -> Result<Self, Diagnostic> {
        let mut sum = Self::default();
        sum.add(1, cursor, lookup)?;
        Ok(sum)
    }

    /// Adds `factor` times the expression at the cursor.
    fn add(
        &mut self,
        factor: i64,
        cursor: &mut Cursor,
        lookup: &mut Lookup,
    ) -> Result<(), Diagnostic> {
        loop {
            let mut factor = factor;
            while cursor.eat("-") {
                factor = -factor;
            }
            match cursor.peek().kind {
                Kind::Number => self.constant += factor * i64::from(cursor.natural()?),
                Kind::Register => {
                    let register = lookup(cursor)?;
                    match self.terms.iter_mut().find(|(other, _)| *other == register) {
                        Some((_, multiple)) => *multiple += factor,
                        None => self.terms.push((register, factor)),
                    }
                }
                Kind::Fixed("(") => {
                    cursor.advance();
                    cursor.nested(|cursor| self.add(factor, cursor, lookup))?;
                    cursor.expect(")")?;
                }
                Kind::Fixed(word @ ("me" | "other" | "@")) => {
                    let message = format!("`{word}` is in Memorax's grammar, but has no meaning");
                    return Err(cursor.peek().error(message));
                }
                kind => {
                    let error = cursor.expected("a number, a register or `(`");
                    let help = "read a variable into a register first: `read: $r := x`";
                    return Err(if kind == Kind::Name { error.with_help(help) } else { error });
                }
            }
            // A minus is left as the sign of the next term.
            if !cursor.eat("+") && !cursor.peek().is("-") {
                return Ok(());
            }
        }
    }

    pub fn constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn uses(&self) -> Registers {
        self.terms.iter().fold(0, |set, (register, _)| set | 1 << register)
    }

    pub fn value(&self, valuation: &Valuation<i64>) -> i64 {
        let held = |register: Register| valuation[register].expect("a register in use has a value");
        self.terms.iter().fold(self.constant, |sum, &(r, factor)| sum + factor * held(r))
    }
}

#[derive(Clone)]
pub(super) enum Condition {
    /// The sum compares with 0 in one of these ways.
    Sign(Sum, &'static [Ordering]),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl Condition {
    pub fn parse(cursor: &mut Cursor, lookup: &mut Lookup) -> Result<Self, Diagnostic> {
        let mut any = Vec::new();
        while any.is_empty() || cursor.eat("||") {
            let mut all = Vec::new();
            while all.is_empty() || cursor.eat("&&") {
                let negated = cursor.eat("not");
                let atom = Self::atom(cursor, lookup)?;
                all.push(if negated { Self::Not(atom.into()) } else { atom });
            }
            any.push(if all.len() == 1 { all.remove(0) } else { Self::All(all) });
        }
        Ok(if any.len() == 1 { any.remove(0) } else { Self::Any(any) })
    }

    fn atom(cursor: &mut Cursor, lookup: &mut Lookup) -> Result<Self, Diagnostic> {
        if cursor.eat("true") {
            return Ok(Self::All(Vec::new()));
        } else if cursor.eat("false") {
            return Ok(Self::Any(Vec::new()));
        } else if cursor.eat("[") {
            let inner = cursor.nested(|cursor| Self::parse(cursor, lookup))?;
            return cursor.expect("]").map(|()| inner);
        }
        let mut difference = Sum::parse(cursor, lookup)?;
        let signs: &[Ordering] = match cursor.peek().kind {
            Kind::Fixed("=") => &[Equal],
            Kind::Fixed("!=") => &[Less, Greater],
            Kind::Fixed("<") => &[Less],
            Kind::Fixed(">") => &[Greater],
            Kind::Fixed("<=") => &[Less, Equal],
            Kind::Fixed(">=") => &[Greater, Equal],
            _ => return Err(cursor.expected("`=`, `!=`, `<`, `>`, `<=` or `>=`")),
        };
        cursor.advance();
        difference.add(-1, cursor, lookup)?;
        Ok(Self::Sign(difference, signs))
    }

    pub fn uses(&self) -> Registers {
        match self {
            Self::Sign(sum, _) => sum.uses(),
            Self::Not(inner) => inner.uses(),
            Self::All(parts) | Self::Any(parts) => parts.iter().fold(0, |set, c| set | c.uses()),
        }
    }

    pub fn holds(&self, valuation: &Valuation<i64>) -> bool {
        match self {
            Self::Sign(sum, signs) => signs.contains(&sum.value(valuation).cmp(&0)),
            Self::Not(inner) => !inner.holds(valuation),
            Self::All(parts) => parts.iter().all(|part| part.holds(valuation)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(valuation)),
        }
    }

    /// How much work it is to evaluate.
    pub fn size(&self) -> usize {
        match self {
            Self::Sign(sum, _) => 1 + sum.terms.len(),
            Self::Not(inner) => inner.size(),
            Self::All(parts) | Self::Any(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
        }
    }
}
