//! The operands of instructions, in Intel's and in AT&T's syntax.

use super::{
    datum::{Datum, Function, Symbol, Type},
    expression::Expression,
    lexer::{Token, Tokens},
    names::Names,
    registers::{Part, Register},
};
use crate::syntax::Diagnostic;

/// The most terms that an address adds up.
const MAX_TERMS: usize = 4;

#[derive(Clone, Debug)]
pub(super) enum Operand {
    Immediate(Datum),
    Register(Part),
    /// With the size that `DWORD PTR` or the like gives it.
    Memory(Expression, Option<u8>),
}

impl Operand {
    pub fn read(tokens: &mut Tokens, names: &mut Names) -> Result<Self, Diagnostic> {
        if tokens.eat("$")? {
            return Ok(Self::Immediate(constant(tokens, names)?));
        }
        let sizes = [("byte", 1), ("word", 2), ("dword", 4), ("qword", 8)];
        if let Some((_, bytes)) = sizes.into_iter().find(|(word, _)| tokens.sees(word)) {
            tokens.advance()?;
            tokens.eat("ptr")?;
            return Ok(Self::Memory(address(tokens, names)?, Some(bytes)));
        }
        if let Some(part) = register(tokens, names)? {
            return Ok(Self::Register(part));
        }
        if opens_address(tokens) {
            return Ok(Self::Memory(address(tokens, names)?, None));
        }
        let start = tokens.span.start;
        match constant(tokens, names)? {
            base if opens_address(tokens) => {
                Ok(Self::Memory(sum(Expression::Constant(base), address(tokens, names)?), None))
            }
            Datum::Address { .. } => {
                Err(Diagnostic::error(tokens.since(start), "this is not a register")
                    .with_help("write `[x]` or `(x)` for a location, and `$x` for its address"))
            }
            number => Ok(Self::Immediate(number)),
        }
    }

    pub fn is_memory(&self) -> bool {
        matches!(self, Self::Memory(..))
    }

    /// The size that the operand gives its instruction.
    pub fn bytes(&self) -> Option<u8> {
        match self {
            Self::Immediate(_) => None,
            Self::Register(part) => Some(part.bytes),
            Self::Memory(_, bytes) => *bytes,
        }
    }

    /// The location, if the operand names it outright.
    pub fn symbol(&self) -> Option<Symbol> {
        match self {
            Self::Memory(Expression::Constant(Datum::Address { symbol, .. }), _) => Some(*symbol),
            _ => None,
        }
    }
}

fn opens_address(tokens: &Tokens) -> bool {
    matches!(tokens.next, Token::Sign("(" | "["))
}

fn constant(tokens: &mut Tokens, names: &mut Names) -> Result<Datum, Diagnostic> {
    match tokens.next {
        Token::Name(_) => Ok(Datum::Address { symbol: names.symbol(tokens)?, offset: 0 }),
        _ if tokens.sees_integer() => tokens.integer().map(Datum::Integer),
        _ => Err(tokens.expected("an operand")),
    }
}

/// Takes a register, if one is in view.
fn register(tokens: &mut Tokens, names: &Names) -> Result<Option<Part>, Diagnostic> {
    let marked = tokens.eat("%")?;
    let part = match tokens.next {
        Token::Name(name) => names.architecture.part(name).or_else(|| {
            let register = names.symbolic_register(name).filter(|_| marked)?;
            Some(Part { register, bytes: names.architecture.word(), high: false })
        }),
        _ => None,
    };
    match part {
        Some(Part { register, .. }) if register >= Register::AX && register != Register::ZERO => {
            tokens.advance().map(|()| part)
        }
        _ if marked => Err(tokens.expected("a general-purpose register")),
        _ => Ok(None),
    }
}

fn sum(a: Expression, b: Expression) -> Expression {
    match (a, b) {
        (Expression::Constant(Datum::ZERO), other) | (other, Expression::Constant(Datum::ZERO)) => {
            other
        }
        (a, b) => Function::Add.of(a, b),
    }
}

/// Takes `(x)`, `[EAX+4]`, `[t+EBX*4]` or `(%rax,%rbx,8)`.
fn address(tokens: &mut Tokens, names: &mut Names) -> Result<Expression, Diagnostic> {
    let close = if tokens.eat("(")? { ")" } else { tokens.expect("[").map(|()| "]")? };
    let mut address = if tokens.sees(",") { 0.into() } else { term(tokens, names)? };
    if tokens.eat(",")? {
        let index = term(tokens, names)?;
        let scale = if tokens.eat(",")? { tokens.integer()? } else { 1 };
        address = sum(address, scaled(index, scale));
    }
    for _ in 1..MAX_TERMS {
        if tokens.eat("+")? || tokens.sees("-") {
            address = sum(address, term(tokens, names)?);
        }
    }
    tokens.expect(close).map(|()| address)
}

fn term(tokens: &mut Tokens, names: &mut Names) -> Result<Expression, Diagnostic> {
    // In `x(%rip)` the assembler picks the displacement that leads to x.
    let mut ahead = tokens.clone();
    ahead.eat("%")?;
    if ahead.eat("rip")? {
        *tokens = ahead;
        return Ok(0.into());
    }
    let value = match register(tokens, names)? {
        // Addresses wrap around at the size of their registers, so a negative index works.
        Some(part) => part.read().cast(Type::signed(part.bytes)),
        None => Expression::Constant(constant(tokens, names)?),
    };
    Ok(if tokens.eat("*")? { scaled(value, tokens.integer()?) } else { value })
}

fn scaled(index: Expression, scale: i64) -> Expression {
    if scale == 1 { index } else { Function::Multiply.of(index, scale) }
}
