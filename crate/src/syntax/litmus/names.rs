//! The locations and registers that a test names, with their types and initial values.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::{
    datum::{Datum, Symbol, Type},
    lexer::{Token, Tokens},
    registers::{Architecture, Register},
};
use crate::syntax::{Diagnostic, Span, composed};

/// The most threads of a test.
pub(crate) const MAX_THREADS: usize = 32;
/// The most locations of a test, and the most elements of an array.
const MAX_LOCATIONS: usize = 1000;

type Map<K, V> = IndexMap<K, V, FxBuildHasher>;

/// A register of a thread, or an element of a location. The order is herd's, but for the symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Place {
    Register { thread: usize, register: Register },
    Memory { symbol: Symbol, index: usize },
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    pub declared: Option<Type>,
    /// One value, or one for each element of an array.
    pub initial: Vec<Datum>,
    pub is_array: bool,
    pub in_initial_state: bool,
    /// Whether the initial state gives it a value, rather than only a type.
    is_given: bool,
    /// The first mention.
    pub span: Span,
}

pub(super) struct Names {
    pub architecture: Architecture,
    pub symbols: Map<String, Declaration>,
    /// By thread. A symbolic register that is set without one is set in all.
    pub registers: Map<(Option<usize>, Register), Declaration>,
    symbolic: IndexSet<String>,
}

impl Declaration {
    fn implicit(span: Span) -> Self {
        Self {
            declared: None,
            initial: vec![Datum::ZERO],
            is_array: false,
            in_initial_state: false,
            is_given: false,
            span,
        }
    }
}

impl Names {
    /// Reads the initial state, with its braces.
    pub fn read(tokens: &mut Tokens, architecture: Architecture) -> Result<Self, Diagnostic> {
        let symbols = Map::default();
        let registers = Map::default();
        let mut names = Self { architecture, symbols, registers, symbolic: IndexSet::new() };
        tokens.expect("{")?;
        while !tokens.eat("}")? {
            if !tokens.eat(";")? {
                names.declaration(tokens)?;
                if !tokens.sees("}") {
                    tokens.expect(";")?;
                }
            }
        }
        Ok(names)
    }

    fn declaration(&mut self, tokens: &mut Tokens) -> Result<(), Diagnostic> {
        let declared = self.type_before_name(tokens)?;
        let start = tokens.span.start;
        let mut length = None;
        let register = match self.thread(tokens)? {
            Some(thread) => Some((Some(thread), self.register(tokens)?)),
            None if tokens.sees("%") => Some((None, self.register(tokens)?)),
            None => None,
        };
        let mut symbol = Symbol(0);
        if register.is_none() {
            let bracket = tokens.eat("[")?;
            symbol = self.symbol(tokens)?;
            if bracket {
                tokens.expect("]")?;
            } else if tokens.sees("[") {
                length = Some(array_length(tokens, declared)?);
            }
        }
        let span = tokens.since(start);
        let initial = if tokens.eat("=")? { Some(self.values(tokens, length)?) } else { None };
        let entry = match register {
            Some(key) => self.registers.entry(key).or_insert(Declaration::implicit(span)),
            None => &mut self.symbols[usize::from(symbol.0)],
        };
        entry.declared = declared.or(entry.declared);
        entry.in_initial_state = true;
        entry.is_given |= initial.is_some();
        entry.is_array |= length.is_some();
        if let Some(initial) = initial.or(length.map(|length| vec![Datum::ZERO; length])) {
            entry.initial = initial;
        }
        Ok(())
    }

    /// Takes a type such as `uint64_t` or `int *`, if one stands before the name.
    fn type_before_name(&self, tokens: &mut Tokens) -> Result<Option<Type>, Diagnostic> {
        tokens.eat("_Atomic")?;
        let mut declared = None;
        let word = self.architecture.word();
        if let Token::Name(name) = tokens.next {
            declared = Type::named(name, word);
            match (tokens.second()?, declared) {
                (Token::Sign("*"), _) | (Token::Sign("["), Some(_)) => tokens.advance()?,
                (Token::Name(_) | Token::Number(_) | Token::Sign("%"), Some(_)) => {
                    tokens.advance()?
                }
                (Token::Name(_) | Token::Number(_), None) => {
                    return Err(tokens.expected("an integer type such as `int` or `uint64_t`"));
                }
                _ => declared = None,
            }
        }
        Ok(if tokens.eat("*")? { Some(Type::unsigned(word)) } else { declared })
    }

    /// Takes one value, or so many in braces.
    pub fn values(
        &mut self,
        tokens: &mut Tokens,
        length: Option<usize>,
    ) -> Result<Vec<Datum>, Diagnostic> {
        let Some(length) = length else { return Ok(vec![self.value(tokens)?]) };
        let start = tokens.span.start;
        tokens.expect("{")?;
        let mut values = vec![self.value(tokens)?];
        while tokens.eat(",")? {
            values.push(self.value(tokens)?);
        }
        tokens.expect("}")?;
        if values.len() != length {
            let message = format!("the array has {length} elements, not {}", values.len());
            return Err(Diagnostic::error(tokens.since(start), message));
        }
        Ok(values)
    }

    /// Takes a number, or a location's name for its address.
    fn value(&mut self, tokens: &mut Tokens) -> Result<Datum, Diagnostic> {
        if tokens.sees_integer() {
            return tokens.integer().map(Datum::Integer);
        }
        tokens.eat("&")?;
        if !matches!(tokens.next, Token::Name(_)) {
            return Err(tokens.expected("a number or a location"));
        }
        Ok(Datum::Address { symbol: self.symbol(tokens)?, offset: 0 })
    }

    /// Takes `0:` or `P0:`, if that is in view.
    pub fn thread(&self, tokens: &mut Tokens) -> Result<Option<usize>, Diagnostic> {
        let number = match tokens.next {
            Token::Number(number) => Some(number),
            Token::Name(name) => name.strip_prefix('P').and_then(|digits| digits.parse().ok()),
            _ => None,
        };
        let Some(number) = number else { return Ok(None) };
        if tokens.second()? != Token::Sign(":") {
            return Ok(None);
        }
        tokens.advance()?;
        tokens.advance()?;
        Ok(Some(usize::try_from(number).unwrap_or(usize::MAX)))
    }

    /// Takes a register by the name of any of its parts, or a symbolic one.
    pub fn register(&mut self, tokens: &mut Tokens) -> Result<Register, Diagnostic> {
        let marked = tokens.eat("%")?;
        let Token::Name(name) = tokens.next else { return Err(tokens.expected("a register")) };
        let register = match self.architecture.part(name) {
            Some(part) if part.bytes >= 4 => part.register,
            None if marked => self.add_symbolic(name).map_err(|cause| tokens.error(cause))?,
            _ => return Err(tokens.expected("a whole register")),
        };
        tokens.advance().map(|()| register)
    }

    pub fn add_symbolic(&mut self, name: &str) -> Result<Register, String> {
        let index = self.symbolic.insert_full(name.to_owned()).0;
        let limit = Register::COUNT - usize::from(Register::FIRST_SYMBOLIC);
        if index >= limit {
            return Err(too_many(limit, "symbolic registers and slots on the stack"));
        }
        Ok(Register(Register::FIRST_SYMBOLIC + index as u8))
    }

    fn declarations(
        &self,
        thread: usize,
        register: Register,
    ) -> impl Iterator<Item = &Declaration> {
        [Some(thread), None]
            .into_iter()
            .filter_map(move |owner| self.registers.get(&(owner, register)))
    }

    /// Whether the initial state gives a value to this register of a thread.
    pub fn is_given(&self, thread: usize, register: Register) -> bool {
        self.declarations(thread, register).any(|declaration| declaration.is_given)
    }

    /// Whether that value is an address.
    pub fn is_pointer(&self, thread: usize, register: Register) -> bool {
        self.declarations(thread, register).any(|given| given.initial[0].symbol().is_some())
    }

    /// The symbolic register with this name, if the initial state has one.
    pub fn symbolic_register(&self, name: &str) -> Option<Register> {
        Some(Register(Register::FIRST_SYMBOLIC + self.symbolic.get_index_of(name)? as u8))
    }

    pub fn symbol(&mut self, tokens: &mut Tokens) -> Result<Symbol, Diagnostic> {
        let span = tokens.span.clone();
        let name = tokens.name("a location")?;
        let index = self.symbols.get_index_of(name).unwrap_or_else(|| {
            let entry = self.symbols.entry(composed(name).into_owned());
            let index = entry.index();
            entry.or_insert(Declaration::implicit(span.clone()));
            index
        });
        if index >= MAX_LOCATIONS {
            return Err(Diagnostic::error(span, too_many(MAX_LOCATIONS, "locations")));
        }
        Ok(Symbol(index as u16))
    }

    pub fn location(&self, symbol: Symbol) -> (&str, &Declaration) {
        let (name, declaration) =
            self.symbols.get_index(symbol.0.into()).expect("a symbol is an index");
        (name, declaration)
    }

    pub fn register_name(&self, register: Register) -> String {
        match register.0.checked_sub(Register::FIRST_SYMBOLIC) {
            Some(index) => format!("%{}", self.symbolic[usize::from(index)]),
            None => self.architecture.name(register),
        }
    }

    /// How many registers there are, with those that the test names itself.
    pub fn register_count(&self) -> usize {
        usize::from(Register::FIRST_SYMBOLIC) + self.symbolic.len()
    }

    /// The type at which a place is compared and printed.
    pub fn type_of(&self, place: Place) -> Type {
        let declaration = match place {
            Place::Register { thread, register } => self.registers.get(&(Some(thread), register)),
            Place::Memory { symbol, .. } => Some(self.location(symbol).1),
        };
        declaration.and_then(|declaration| declaration.declared).unwrap_or(Type::INT)
    }

    /// A value as herd prints it.
    pub fn show(&self, datum: Datum, of: Type) -> String {
        match of.cast(datum) {
            Datum::Integer(number) if of.signed => number.to_string(),
            Datum::Integer(number) => (number as u64).to_string(),
            Datum::Address { symbol, offset: 0 } => self.location(symbol).0.to_owned(),
            Datum::Address { symbol, offset } => format!("{}{offset:+}", self.location(symbol).0),
        }
    }
}

fn array_length(tokens: &mut Tokens, element: Option<Type>) -> Result<usize, Diagnostic> {
    if element.is_none() {
        return Err(tokens.error("an array is declared whole, as in `int t[2] = {1, 2}`"));
    }
    tokens.expect("[")?;
    let span = tokens.span.clone();
    let length =
        usize::try_from(tokens.integer()?).ok().filter(|n| (1..=MAX_LOCATIONS).contains(n));
    tokens.expect("]")?;
    let message = || format!("an array has 1 to {MAX_LOCATIONS} elements, which is the limit");
    length.ok_or_else(|| Diagnostic::error(span, message()))
}

pub(super) fn too_many(limit: usize, what: &str) -> String {
    format!("the test has more than {limit} {what}, which is the limit")
}
