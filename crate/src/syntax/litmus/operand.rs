//! The operands of instructions, in Intel's and in AT&T's syntax.

use super::{
    datum::{Datum, Function, Symbol, Type},
    expression::Expression,
    lexer::{Token, Tokens},
    names::Names,
    registers::{Architecture, Part, Register},
};
use crate::syntax::{Diagnostic, Span};

/// The marks of either syntax that the operands of an instruction bear.
#[derive(Clone, Copy, Default)]
pub(super) struct Spelling {
    /// `eax`, `[x]` or `DWORD PTR`.
    pub intel: bool,
    /// `%eax` or `(x)`.
    pub att: bool,
}

/// The most terms that an address adds up.
const MAX_TERMS: usize = 4;

#[derive(Clone, Debug)]
pub(super) enum Operand {
    Immediate(Datum),
    Register(Part),
    /// With the size that `DWORD PTR` or the like gives it.
    Memory(Expression, Option<u8>),
}

/// Reads the operands of one instruction.
pub(super) struct Reader<'a, 't> {
    pub tokens: &'a mut Tokens<'t>,
    names: &'a mut Names,
    pub spelling: Spelling,
    /// The place of a name that stands alone, which only AT&T's syntax takes for a location.
    pub bare_name: Option<Span>,
    /// Whether the operand reads the address of a location from the linker's table.
    through_table: bool,
}

impl Operand {
    pub fn register(&self) -> Option<Register> {
        match self {
            Self::Register(part) => Some(part.register),
            _ => None,
        }
    }

    /// The set of registers that it names.
    pub fn inputs(&self) -> u64 {
        match self {
            Self::Immediate(_) => 0,
            Self::Register(part) => part.register.bit(),
            Self::Memory(address, _) => address.inputs(),
        }
    }

    /// The locations that it names.
    pub fn symbols(&self) -> Vec<Symbol> {
        match self {
            Self::Immediate(datum) => datum.symbol().into_iter().collect(),
            Self::Register(_) => Vec::new(),
            Self::Memory(address, _) => address.symbols(),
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

impl<'a, 't> Reader<'a, 't> {
    pub fn new(tokens: &'a mut Tokens<'t>, names: &'a mut Names) -> Self {
        Self { tokens, names, spelling: Spelling::default(), bare_name: None, through_table: false }
    }

    pub fn operand(&mut self) -> Result<Operand, Diagnostic> {
        if self.tokens.eat("$")? {
            return self.displacement().map(Operand::Immediate);
        }
        if self.tokens.sees("offset") && matches!(self.tokens.second()?, Token::Name(_)) {
            self.tokens.advance()?;
            if self.tokens.eat("flat")? {
                self.tokens.expect(":")?;
            }
            return self.displacement().map(Operand::Immediate);
        }
        let sizes = [("byte", 1), ("word", 2), ("dword", 4), ("qword", 8)];
        let size = sizes.into_iter().find(|(word, _)| self.tokens.sees(word)).map(|size| size.1);
        if size.is_some() {
            self.spelling.intel = true;
            self.tokens.advance()?;
            self.tokens.eat("ptr")?;
        } else if let Some(part) = self.register()? {
            return Ok(Operand::Register(part));
        }
        let start = self.tokens.span.start;
        let base = if self.opens_address() { Datum::ZERO } else { self.displacement()? };
        let address = match base {
            _ if self.opens_address() => sum(Expression::Constant(base), self.address()?),
            Datum::Integer(_) => return Ok(Operand::Immediate(base)),
            Datum::Address { .. } => {
                if size.is_none() {
                    self.bare_name = Some(self.tokens.since(start));
                }
                Expression::Constant(base)
            }
        };
        Ok(match address {
            Expression::Constant(address) if std::mem::take(&mut self.through_table) => {
                Operand::Immediate(address)
            }
            _ => Operand::Memory(address, size),
        })
    }

    fn opens_address(&self) -> bool {
        matches!(self.tokens.next, Token::Sign("(" | "["))
    }

    /// Takes `4`, `x`, `x+4` or `4+x`.
    fn displacement(&mut self) -> Result<Datum, Diagnostic> {
        let first = self.constant()?;
        if !self.tokens.eat("+")? && !self.tokens.sees("-") {
            return Ok(first);
        }
        let error = self.tokens.error("two addresses cannot be added");
        Function::Add.apply(first, self.constant()?).ok_or(error)
    }

    fn constant(&mut self) -> Result<Datum, Diagnostic> {
        match self.tokens.next {
            Token::Name(_) => {
                let symbol = self.names.symbol(self.tokens)?;
                if self.tokens.eat("@")? {
                    self.tokens.expect("GOTPCREL")?;
                    self.through_table = true;
                }
                Ok(Datum::Address { symbol, offset: 0 })
            }
            _ if self.tokens.sees_integer() => self.tokens.integer().map(Datum::Integer),
            _ => Err(self.tokens.expected("an operand")),
        }
    }

    /// Takes a register, if one is in view.
    fn register(&mut self) -> Result<Option<Part>, Diagnostic> {
        let marked = self.tokens.eat("%")?;
        let name = if let Token::Name(name) = self.tokens.next { name } else { "" };
        let part = match self.names.architecture.part(name) {
            Some(part) if part.register >= Register::AX && part.register != Register::ZERO => {
                *(if marked { &mut self.spelling.att } else { &mut self.spelling.intel }) = true;
                part
            }
            // Under `X86`, `r8` may be a location, but `rax` and `r8d` hardly are.
            None if Architecture::X86_64.part(name).is_some()
                && (marked || !name.ends_with(|c: char| c.is_ascii_digit()))
                && self.names.symbolic_register(name).is_none() =>
            {
                return Err(self
                    .tokens
                    .error(format!("`X86` has no register `{name}`"))
                    .with_help("start the test with `X86_64`"));
            }
            _ if !marked => return Ok(None),
            _ => {
                let register = self.names.symbolic_register(name);
                let register =
                    register.ok_or_else(|| self.tokens.expected("a general-purpose register"))?;
                register.part(self.names.architecture.word())
            }
        };
        self.tokens.advance().map(|()| Some(part))
    }

    /// Takes `(x)`, `[EAX+4]`, `[t+EBX*4]` or `(%rax,%rbx,8)`.
    fn address(&mut self) -> Result<Expression, Diagnostic> {
        let round = self.tokens.sees("(");
        *(if round { &mut self.spelling.att } else { &mut self.spelling.intel }) = true;
        self.tokens.advance()?;
        let mut address = if self.tokens.sees(",") { 0.into() } else { self.term()? };
        if self.tokens.eat(",")? {
            let index = self.term()?;
            let scale = if self.tokens.eat(",")? { self.tokens.integer()? } else { 1 };
            address = sum(address, scaled(index, scale));
        }
        for _ in 1..MAX_TERMS {
            if self.tokens.eat("+")? || self.tokens.sees("-") {
                address = sum(address, self.term()?);
            }
        }
        self.tokens.expect(if round { ")" } else { "]" }).map(|()| address)
    }

    /// Takes `x`, `EBX`, `EBX*4` or `4*EBX`.
    fn term(&mut self) -> Result<Expression, Diagnostic> {
        // In `x(%rip)` the assembler picks the displacement that leads to x.
        let mut ahead = self.tokens.clone();
        ahead.eat("%")?;
        if ahead.eat("rip")? {
            *self.tokens = ahead;
            return Ok(0.into());
        }
        let first = self.factor()?;
        if !self.tokens.eat("*")? {
            return Ok(first);
        }
        Ok(match first {
            Expression::Constant(Datum::Integer(scale)) => scaled(self.factor()?, scale),
            index => scaled(index, self.tokens.integer()?),
        })
    }

    fn factor(&mut self) -> Result<Expression, Diagnostic> {
        Ok(match self.register()? {
            // Addresses wrap around at the size of their registers, so a negative index works.
            Some(part) => part.read().cast(Type::signed(part.bytes)),
            None => Expression::Constant(self.constant()?),
        })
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

fn scaled(index: Expression, scale: i64) -> Expression {
    if scale == 1 { index } else { Function::Multiply.of(index, scale) }
}
