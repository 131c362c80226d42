//! Tokens of `.rmm`.

use std::borrow::Cow;

use crate::syntax::{Diagnostic, Span, composed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Register,
    Number,
    /// A reserved word or a sign, in its ASCII spelling.
    Fixed(&'static str),
    End,
}

/// A token is a place in the text, so a macro's body can be copied cheaply.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    start: u32,
    end: u32,
    pub site: Site,
}

/// Where a token stands in the text that its statement is written in. For a token of a macro's
/// argument, that is the place of the parameter in the macro's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Site {
    /// The call whose body that is, counted from 1, or 0 outside all macros.
    pub call: u32,
    pub start: u32,
    pub end: u32,
}

impl Site {
    /// From this site to `last`, in the innermost text that has both. `calls` has the site of each call.
    pub fn to(mut self, mut last: Self, calls: &[Self]) -> Self {
        while self.call != last.call {
            let inner = if self.call > last.call { &mut self } else { &mut last };
            *inner = calls[inner.call as usize - 1];
        }
        Self { end: last.end.max(self.end), ..self }
    }
}

impl Token {
    fn new(kind: Kind, start: u32, end: u32) -> Self {
        Self { kind, start, end, site: Site { call: 0, start, end } }
    }

    pub fn at(self, site: Site) -> Self {
        Self { site, ..self }
    }

    /// The text from this token to `last`.
    pub fn to(self, last: Self, calls: &[Site]) -> Span {
        let in_one_argument = self.site == last.site && self.start <= last.start;
        let site = self.site.to(last.site, calls);
        if in_one_argument {
            self.span().start..last.span().end
        } else {
            site.start as usize..site.end as usize
        }
    }

    pub fn span(self) -> Span {
        self.start as usize..self.end as usize
    }

    pub fn is(self, fixed: &str) -> bool {
        matches!(self.kind, Kind::Fixed(word) if word == fixed)
    }

    /// Accents are composed, since keyboards and file systems differ in that.
    pub fn spelling(self, text: &str) -> Cow<'_, str> {
        composed(&text[self.span()])
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(), message)
    }

    /// An error that this token stands where `what` should.
    pub fn expected(self, what: &str, text: &str) -> Diagnostic {
        self.error(match self.kind {
            Kind::End => format!("expected {what}, but the file ends"),
            _ => format!("expected {what}, found `{}`", self.spelling(text)),
        })
    }
}

/// In characters. Macros and registers repeat a name many times.
const LONGEST_WORD: usize = 200;

#[rustfmt::skip]
const RESERVED: [&str; 34] = [
    "assume", "cas", "data", "do", "either", "else", "endmacro", "false", "fence", "forbidden",
    "goto", "if", "llfence", "locked", "macro", "me", "my", "nop", "not", "or", "other",
    "predicates", "process", "read", "registers", "slocked", "ssfence", "syncrd", "syncwr", "text",
    "then", "true", "while", "write",
];

/// Longer signs come first.
const SIGNS: [&str; 22] = [
    ":=", "||", "&&", "!=", "<=", ">=", "=", "(", ")", ",", "-", "*", ";", ":", "{", "}", "<", ">",
    "+", "[", "]", "@",
];

/// What a paper or a word processor makes of a sign.
fn typeset(c: char) -> Option<&'static str> {
    Some(match c {
        '−' | '–' => "-",
        '≠' => "!=",
        '≤' => "<=",
        '≥' => ">=",
        '≔' => ":=",
        '∧' => "&&",
        '∨' => "||",
        '¬' => "not",
        '∗' => "*",
        _ => return None,
    })
}

fn is_space(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{200e}' | '\u{200f}' | '\u{1a}')
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    pub fn next(&mut self) -> Result<Token, Diagnostic> {
        let previous_end = self.position as u32;
        self.skip_blanks()?;
        let start = self.position;
        let rest = &self.text[self.position..];
        let Some(first) = rest.chars().next() else {
            return Ok(Token::new(Kind::End, previous_end, previous_end));
        };
        let word = |from: usize, belongs: fn(char) -> bool| {
            rest[from..].find(|c| !belongs(c)).map_or(rest.len(), |length| from + length)
        };
        let (kind, length) = if first.is_ascii_digit() {
            (Kind::Number, word(0, |c| c.is_ascii_digit()))
        } else if first == '_' || unicode_ident::is_xid_start(first) {
            let length = word(0, unicode_ident::is_xid_continue);
            let reserved = RESERVED.iter().find(|&&word| word == &rest[..length]);
            (reserved.map_or(Kind::Name, |word| Kind::Fixed(word)), length)
        } else if first == '$' && word(1, unicode_ident::is_xid_continue) > 1 {
            (Kind::Register, word(1, unicode_ident::is_xid_continue))
        } else if let Some(sign) = SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
            (Kind::Fixed(sign), sign.len())
        } else if let Some(sign) = typeset(first) {
            (Kind::Fixed(sign), first.len_utf8())
        } else {
            let message = format!("the character `{}` has no meaning here", first.escape_debug());
            return Err(Diagnostic::error(start..start + first.len_utf8(), message));
        };
        self.position += length;
        let token = Token::new(kind, start as u32, self.position as u32);
        if rest[..length].chars().nth(LONGEST_WORD).is_some() {
            let limit = format!("more than {LONGEST_WORD} characters, which is the limit");
            return Err(token.error(format!("this word has {limit}")));
        }
        Ok(token)
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        loop {
            let rest = self.text[self.position..].trim_start_matches(is_space);
            self.position = self.text.len() - rest.len();
            if let Some(comment) = rest.strip_prefix("/*") {
                let open = self.position..self.position + 2;
                let unclosed = || Diagnostic::error(open, "this comment is not closed");
                self.position += comment.find("*/").ok_or_else(unclosed)? + 4;
            } else if rest.starts_with("//") {
                self.position += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else {
                return Ok(());
            }
        }
    }
}
