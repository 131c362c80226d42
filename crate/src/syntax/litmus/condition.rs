//! What stands after the code: `locations`, `filter` and the final condition.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    lexer::{Token, Tokens},
    names::{Names, Place, too_many},
    proposition::Proposition,
};
use crate::syntax::{Diagnostic, Span};

/// The deepest nesting of a condition.
const MAX_DEPTH: usize = 200;
/// The most mentions of places in a condition. An array counts for each of its elements.
const MAX_MENTIONS: usize = 100_000;

/// What a test claims of its condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Exists,
    NotExists,
    Forall,
}

pub(crate) struct Condition {
    /// Everything that is looked at in a final state.
    pub(super) places: IndexSet<Place, FxBuildHasher>,
    /// By place, its first mention.
    pub(super) mentions: Vec<Span>,
    /// What a final state prints: places, and whole arrays. Each has its first place, and whether
    /// it is an array. What only the filter looks at is not among them.
    pub(super) shown: IndexSet<(Place, bool), FxBuildHasher>,
    pub filter: Proposition,
    /// Of the word `filter`, if there is one.
    pub filter_span: Option<Span>,
    pub quantifier: Quantifier,
    pub proposition: Proposition,
    pub span: Span,
}

/// Whether the code has ended.
pub(super) fn begins(tokens: &Tokens) -> Result<bool, Diagnostic> {
    let keywords = ["exists", "forall", "locations", "filter", "final", "observed", "~", "(", "<<"];
    Ok(tokens.next == Token::End
        || (keywords.iter().any(|word| tokens.sees(word)) && tokens.second()? != Token::Sign(":"))
        || (tokens.sees("not") && tokens.second()? == Token::Name("exists")))
}

pub(super) fn read(
    tokens: &mut Tokens,
    names: &mut Names,
    threads: usize,
) -> Result<Condition, Diagnostic> {
    let start = tokens.span.start;
    let mut reader = Reader {
        tokens,
        names,
        threads,
        count: 0,
        mentions: Vec::new(),
        places: IndexSet::default(),
        shown: IndexSet::default(),
    };
    if reader.tokens.eat("locations")? {
        reader.locations()?;
    }
    let mut filter = Proposition::All(Vec::new());
    let filter_span = reader.tokens.sees("filter").then(|| reader.tokens.span.clone());
    if reader.tokens.eat("filter")? {
        let shown = reader.shown.len();
        filter = reader.disjunction(0)?;
        reader.shown.truncate(shown);
    }
    let (quantifier, proposition) = reader.claim()?;
    let Reader { tokens, places, mentions, shown, .. } = reader;
    let span = tokens.since(start);
    tokens.eat(";")?;
    // After `with` or `<<` stand notes for herd's other tools.
    if tokens.next != Token::End && !tokens.sees("with") && !tokens.sees("<<") {
        return Err(tokens.expected("`/\\`, `\\/` or the end of the test"));
    }
    Ok(Condition { places, mentions, shown, filter, filter_span, quantifier, proposition, span })
}

struct Reader<'a, 't> {
    tokens: &'a mut Tokens<'t>,
    names: &'a mut Names,
    threads: usize,
    /// Of all mentions of places.
    count: usize,
    mentions: Vec<Span>,
    places: IndexSet<Place, FxBuildHasher>,
    shown: IndexSet<(Place, bool), FxBuildHasher>,
}

type Read<T> = Result<T, Diagnostic>;

impl Reader<'_, '_> {
    fn locations(&mut self) -> Read<()> {
        self.tokens.expect("[")?;
        while !self.tokens.eat("]")? {
            self.subject()?;
            // A type may follow, which herd does not look at either.
            if matches!(self.tokens.next, Token::Name(_)) {
                self.tokens.advance()?;
            }
            self.tokens.eat("*")?;
            if !self.tokens.sees("]") {
                self.tokens.expect(";")?;
            }
        }
        Ok(())
    }

    fn claim(&mut self) -> Read<(Quantifier, Proposition)> {
        let tokens = &mut *self.tokens;
        let quantifier = if tokens.next == Token::End || tokens.sees("<<") {
            return Ok((Quantifier::Forall, Proposition::All(Vec::new())));
        } else if tokens.eat("observed")? {
            return Ok((Quantifier::Exists, self.observed()?));
        } else if tokens.eat("forall")? {
            Quantifier::Forall
        } else if tokens.eat("exists")? || tokens.eat("final")? || tokens.sees("(") {
            Quantifier::Exists
        } else if tokens.eat("~")? || tokens.eat("not")? {
            tokens.expect("exists")?;
            Quantifier::NotExists
        } else {
            return Err(tokens.expected("`exists`, `~exists` or `forall`"));
        };
        Ok((quantifier, self.disjunction(0)?))
    }

    /// The oldest form of a condition: `observed x=1; y=1; and x=2;`.
    fn observed(&mut self) -> Read<Proposition> {
        let mut states = vec![Vec::new()];
        while self.tokens.next != Token::End && !self.tokens.sees("<<") {
            if self.tokens.eat("and")? {
                states.push(Vec::new());
            } else {
                let last = states.len() - 1;
                states[last].push(self.comparison()?);
                self.tokens.expect(";")?;
            }
        }
        Ok(Proposition::Any(states.into_iter().map(Proposition::All).collect()))
    }

    fn disjunction(&mut self, depth: usize) -> Read<Proposition> {
        let mut parts = vec![self.conjunction(depth)?];
        while self.eat_or()? {
            parts.push(self.conjunction(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Proposition::Any(parts) })
    }

    /// Takes `\/` or `||`, which are two signs since they part the cells of a row.
    fn eat_or(&mut self) -> Read<bool> {
        if self.tokens.sees("|") && self.tokens.second()? == Token::Sign("|") {
            self.tokens.advance()?;
            return self.tokens.eat("|");
        }
        self.tokens.eat("\\/")
    }

    fn conjunction(&mut self, depth: usize) -> Read<Proposition> {
        let mut parts = vec![self.implication(depth)?];
        while self.tokens.eat("/\\")? {
            parts.push(self.implication(depth)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Proposition::All(parts) })
    }

    /// In herd, `=>` binds more tightly than `/\`.
    fn implication(&mut self, depth: usize) -> Read<Proposition> {
        let premise = self.factor(depth)?;
        if !self.tokens.eat("=>")? {
            return Ok(premise);
        }
        Ok(Proposition::Any(vec![Proposition::Not(premise.into()), self.implication(depth + 1)?]))
    }

    fn factor(&mut self, depth: usize) -> Read<Proposition> {
        if depth > MAX_DEPTH {
            let message =
                format!("the condition nests deeper than {MAX_DEPTH}, which is the limit");
            return Err(self.tokens.error(message));
        }
        if self.tokens.eat("~")? || self.tokens.eat("not")? {
            Ok(Proposition::Not(self.factor(depth + 1)?.into()))
        } else if self.tokens.eat("(")? {
            let inner = self.disjunction(depth + 1)?;
            self.tokens.expect(")").map(|()| inner)
        } else if self.tokens.eat("true")? {
            Ok(Proposition::All(Vec::new()))
        } else if self.tokens.eat("false")? {
            Ok(Proposition::Any(Vec::new()))
        } else {
            self.comparison()
        }
    }

    fn comparison(&mut self) -> Read<Proposition> {
        let (places, is_array) = self.subject()?;
        let negated = self.tokens.eat("!=")?;
        if !negated {
            self.tokens.expect("=")?;
        }
        let is_place = self.tokens.sees("[")
            || self.tokens.eat("*")?
            || self.names.thread(&mut self.tokens.clone())?.is_some();
        let equal = if is_place && !is_array {
            let span = self.tokens.span.clone();
            match self.subject()? {
                (other, false) => Proposition::Same(places[0], other[0]),
                _ => return Err(Diagnostic::error(span, "an array cannot equal one value")),
            }
        } else {
            let values = self.names.values(self.tokens, is_array.then_some(places.len()))?;
            let is = |(&place, value)| {
                Proposition::Is(place, self.names.type_of(self.places[place]).cast(value))
            };
            let mut parts: Vec<_> = places.iter().zip(values).map(is).collect();
            if is_array { Proposition::All(parts) } else { parts.remove(0) }
        };
        Ok(if negated { Proposition::Not(equal.into()) } else { equal })
    }

    /// Takes `0:EAX`, `x`, `[x]` or `t[1]`, and gives its places and whether it is a whole array.
    fn subject(&mut self) -> Read<(Vec<usize>, bool)> {
        let Self { tokens, names, .. } = self;
        let start = tokens.span.start;
        let (first, length) = if let Some(thread) = names.thread(tokens)? {
            let register = names.register(tokens)?;
            check_thread(thread, self.threads, tokens.since(start))?;
            (Place::Register { thread, register }, None)
        } else {
            let bracket = tokens.eat("[")?;
            let symbol = names.symbol(tokens)?;
            let declaration = names.location(symbol).1;
            let mut index = 0;
            let mut length = declaration.is_array.then_some(declaration.initial.len());
            if bracket {
                tokens.expect("]")?;
            } else if tokens.eat("[")? {
                index = usize::try_from(tokens.integer()?).unwrap_or(usize::MAX);
                tokens.expect("]")?;
                if length.take().is_none_or(|length| index >= length) {
                    return Err(Diagnostic::error(tokens.since(start), "there is no such element"));
                }
            }
            (Place::Memory { symbol, index }, length)
        };
        self.count += length.unwrap_or(1);
        if self.count > MAX_MENTIONS {
            let message = too_many(MAX_MENTIONS, "registers and locations in its condition");
            return Err(Diagnostic::error(self.tokens.since(start), message));
        }
        self.shown.insert((first, length.is_some()));
        let steps = 0..length.unwrap_or(1);
        let places = steps.map(|step| self.places.insert_full(first.after(step)).0).collect();
        self.mentions.resize(self.places.len(), self.tokens.since(start));
        Ok((places, length.is_some()))
    }
}

pub(super) fn check_thread(thread: usize, threads: usize, span: Span) -> Read<()> {
    if thread < threads {
        return Ok(());
    }
    Err(Diagnostic::error(span, format!("the test has no thread P{thread}")))
}

impl Place {
    /// So many elements further on in an array.
    pub(super) fn after(self, step: usize) -> Self {
        match self {
            Self::Memory { symbol, index } => Self::Memory { symbol, index: index + step },
            register => register,
        }
    }
}
