//! Macros. A call is replaced by the macro's body, with the tokens of each argument in place of its
//! parameter, and the result is read again.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::lexer::{Kind, Lexer, Site, Token};
use crate::syntax::Diagnostic;

/// Tokens of the text and of all expansions together.
const MOST_TOKENS: usize = 1_000_000;
/// Calls within calls.
const DEEPEST_CALL: u8 = 64;

enum Piece {
    Token(Token),
    Parameter(usize, Site),
}

struct Macro {
    parameters: usize,
    body: Vec<Piece>,
}

struct Expander<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    macros: FxHashMap<Cow<'a, str>, Macro>,
    /// What calls have put before the rest of the text, last token first, each with its depth.
    pending: Vec<(Token, u8)>,
    tokens: usize,
    calls: Vec<Site>,
}

/// A text with all macros expanded.
pub(super) struct Expansion {
    /// The last is of the kind `End`.
    pub tokens: Vec<Token>,
    /// The site of each call.
    pub calls: Vec<Site>,
}

pub(super) fn expand(text: &str) -> Result<Expansion, Diagnostic> {
    let mut expander = Expander {
        text,
        lexer: Lexer::new(text),
        macros: FxHashMap::default(),
        pending: Vec::new(),
        tokens: 0,
        calls: Vec::new(),
    };
    let mut tokens = Vec::new();
    loop {
        let (token, depth) = expander.next()?;
        if token.is("macro") {
            expander.define(token)?;
        } else if token.kind == Kind::Name && expander.macros.contains_key(&token.spelling(text)) {
            expander.call(token, depth)?;
        } else {
            tokens.push(token);
            if token.kind == Kind::End {
                return Ok(Expansion { tokens, calls: expander.calls });
            }
        }
    }
}

fn count(tokens: &mut usize, more: usize, at: Token) -> Result<(), Diagnostic> {
    *tokens += more;
    if *tokens <= MOST_TOKENS {
        return Ok(());
    }
    Err(at.error(format!(
        "with its macros expanded, the text has more than {MOST_TOKENS} tokens, which is the limit"
    )))
}

impl Expander<'_> {
    fn next(&mut self) -> Result<(Token, u8), Diagnostic> {
        if let Some(expanded) = self.pending.pop() {
            return Ok(expanded);
        }
        let token = self.lexer.next()?;
        count(&mut self.tokens, 1, token)?;
        Ok((token, 0))
    }

    fn define(&mut self, start: Token) -> Result<(), Diagnostic> {
        let text = self.text;
        let (name, _) = self.next()?;
        if name.kind != Kind::Name {
            return Err(name.expected("the name of a macro", text));
        }
        let mut parameters = FxHashMap::default();
        for tokens in self.arguments(name)?.0 {
            let parameter = tokens[0];
            if parameter.kind != Kind::Name {
                return Err(parameter.expected("the name of a parameter", text));
            } else if let Some(more) = tokens.get(1) {
                return Err(more.expected("`,` or `)`", text));
            } else if parameters.insert(parameter.spelling(text), parameters.len()).is_some() {
                return Err(parameter.error("the macro has this parameter twice"));
            }
        }
        let mut body = Vec::new();
        loop {
            let (token, _) = self.next()?;
            body.push(match token.kind {
                Kind::Fixed("endmacro") => break,
                Kind::End | Kind::Fixed("macro") => {
                    return Err(start.error("this macro has no `endmacro`"));
                }
                _ => (parameters.get(&token.spelling(text)))
                    .map_or(Piece::Token(token), |&index| Piece::Parameter(index, token.site)),
            });
        }
        let definition = Macro { parameters: parameters.len(), body };
        match self.macros.insert(name.spelling(text), definition) {
            Some(_) => Err(name.error(format!("`{}` is defined twice", name.spelling(text)))),
            None => Ok(()),
        }
    }

    fn call(&mut self, name: Token, depth: u8) -> Result<(), Diagnostic> {
        let spelling = name.spelling(self.text);
        let (arguments, close) = self.arguments(name)?;
        self.calls.push(name.site.to(close.site, &self.calls));
        let call = self.calls.len() as u32;
        let Macro { parameters, body } = &self.macros[&spelling];
        if arguments.len() != *parameters {
            let given = arguments.len();
            let plural = if *parameters == 1 { "" } else { "s" };
            let message = format!("`{spelling}` takes {parameters} argument{plural}, not {given}");
            return Err(name.error(message));
        }
        if depth == DEEPEST_CALL {
            return Err(name.error(format!(
                "`{spelling}` calls itself, or macros nest more than {DEEPEST_CALL} deep, which is \
                 the limit"
            )));
        }
        for piece in body.iter().rev() {
            let (tokens, site) = match piece {
                Piece::Token(token) => (std::slice::from_ref(token), token.site),
                Piece::Parameter(index, site) => (&arguments[*index][..], *site),
            };
            let site = Site { call, ..site };
            count(&mut self.tokens, tokens.len(), name)?;
            self.pending.extend(tokens.iter().rev().map(|&token| (token.at(site), depth + 1)));
        }
        Ok(())
    }

    /// What stands between the commas of the parentheses after `name`, and the closing one. No
    /// part is empty.
    fn arguments(&mut self, name: Token) -> Result<(Vec<Vec<Token>>, Token), Diagnostic> {
        let (open, _) = self.next()?;
        if !open.is("(") {
            let what = format!("`(` after the macro `{}`", name.spelling(self.text));
            return Err(open.expected(&what, self.text));
        }
        let mut arguments = Vec::new();
        let mut current = Vec::new();
        let mut nesting = 0_usize;
        loop {
            let (token, _) = self.next()?;
            match token.kind {
                Kind::End | Kind::Fixed("macro") => {
                    return Err(open.error("this `(` is not closed"));
                }
                Kind::Fixed(")") if arguments.is_empty() && current.is_empty() => {
                    return Ok((arguments, token));
                }
                Kind::Fixed("," | ")") if current.is_empty() => {
                    return Err(token.expected("an argument", self.text));
                }
                Kind::Fixed("," | ")") if nesting == 0 => {
                    arguments.push(std::mem::take(&mut current));
                    if token.is(")") {
                        return Ok((arguments, token));
                    }
                }
                _ => {
                    nesting = nesting + usize::from(token.is("(")) - usize::from(token.is(")"));
                    current.push(token);
                }
            }
        }
    }
}
