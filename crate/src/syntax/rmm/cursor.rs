//! Reading tokens from left to right.

use super::{
    lexer::{Kind, Site, Token},
    macros::Expansion,
};
use crate::syntax::{Diagnostic, Span};

/// Statements within statements, and brackets within brackets.
const DEEPEST: usize = 100;

pub(super) struct Cursor<'a> {
    text: &'a str,
    /// Never empty: the last token, `End`, is not taken.
    tokens: &'a [Token],
    calls: &'a [Site],
    previous: Token,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, Expansion { tokens, calls }: &'a Expansion) -> Self {
        Self { text, tokens, calls, previous: tokens[0], depth: 0 }
    }

    /// The text from `first` to the last token taken.
    pub fn since(&self, first: Token) -> Span {
        first.to(self.previous, self.calls)
    }

    pub fn peek(&self) -> Token {
        self.tokens[0]
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek();
        self.tokens = &self.tokens[usize::from(token.kind != Kind::End)..];
        self.previous = token;
        token
    }

    /// Takes the next token if it is this reserved word or sign.
    pub fn eat(&mut self, fixed: &str) -> bool {
        self.peek().is(fixed).then(|| self.advance()).is_some()
    }

    pub fn expect(&mut self, fixed: &str) -> Result<(), Diagnostic> {
        if self.eat(fixed) { Ok(()) } else { Err(self.expected(&format!("`{fixed}`"))) }
    }

    /// An error at the next token.
    pub fn expected(&self, what: &str) -> Diagnostic {
        self.peek().expected(what, self.text)
    }

    pub fn spelling(&self, token: Token) -> String {
        token.spelling(self.text).into_owned()
    }

    /// Takes a name or a register.
    pub fn word(&mut self, kind: Kind, what: &str) -> Result<(String, Token), Diagnostic> {
        if self.peek().kind != kind {
            return Err(self.expected(what));
        }
        let token = self.advance();
        Ok((self.spelling(token), token))
    }

    pub fn natural(&mut self) -> Result<i32, Diagnostic> {
        let (digits, token) = self.word(Kind::Number, "a number")?;
        let limit =
            || token.error(format!("this number is above {}, which is the limit", i32::MAX));
        digits.parse().map_err(|_| limit())
    }

    pub fn integer(&mut self) -> Result<i64, Diagnostic> {
        let sign = if self.eat("-") { -1 } else { 1 };
        Ok(sign * i64::from(self.natural()?))
    }

    /// Reads one level deeper. All recursion of the parser goes through here, which bounds the stack.
    pub fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if self.depth == DEEPEST {
            let message = format!("this is nested more than {DEEPEST} deep, which is the limit");
            return Err(self.peek().error(message));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }
}
