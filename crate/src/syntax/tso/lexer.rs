//! Tokens of the line-based formats. Every spelling that people type or paste for a sign becomes
//! the same token here, so no later stage knows of them.

use std::borrow::Cow;

use crate::syntax::{Diagnostic, Span, composed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Quoted,
    Arrow,
    Colon,
    Comma,
    Dot,
    Equals,
    And,
    Open,
    Close,
    /// A control character, or a quotation that is not closed.
    Invalid,
}

const ARROWS: [&str; 7] = ["->", "-->", "→", "⟶", "–>", "—>", "−>"];

fn sign(c: char) -> Option<Kind> {
    Some(match c {
        ':' | '：' => Kind::Colon,
        ',' | '，' => Kind::Comma,
        '.' => Kind::Dot,
        '=' | '＝' => Kind::Equals,
        '&' | '∧' | '＆' => Kind::And,
        '(' | '（' => Kind::Open,
        ')' | '）' => Kind::Close,
        _ => return None,
    })
}

pub(super) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn ends_statement(c: char) -> bool {
    is_line_end(c) || matches!(c, ';' | '；')
}

pub(crate) fn is_space(c: char) -> bool {
    let invisible =
        matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{200e}' | '\u{200f}' | '\u{1a}');
    invisible || (c.is_whitespace() && !is_line_end(c))
}

fn is_invalid(c: char) -> bool {
    c.is_control() || c == char::REPLACEMENT_CHARACTER
}

pub(super) fn starts_comment(rest: &str) -> bool {
    rest.starts_with('#') || rest.starts_with("//")
}

fn arrow(rest: &str) -> Option<usize> {
    ARROWS.iter().find(|arrow| rest.starts_with(**arrow)).map(|arrow| arrow.len())
}

/// Whether `rest` starts with a space, a sign or a comment.
pub(crate) fn ends_word(rest: &str) -> bool {
    rest.chars().next().is_none_or(|c| {
        !c.is_ascii_alphanumeric()
            && (is_space(c)
                || ends_statement(c)
                || is_invalid(c)
                || sign(c).is_some()
                || starts_comment(rest)
                || arrow(rest).is_some())
    })
}

fn word_length(rest: &str) -> usize {
    rest.char_indices().find(|&(at, _)| ends_word(&rest[at..])).map_or(rest.len(), |(at, _)| at)
}

/// The kind and length of the token at the start of `rest`, which begins with `first`.
pub(crate) fn token(rest: &str, first: char) -> (Kind, usize) {
    if let Some(length) = arrow(rest) {
        (Kind::Arrow, length)
    } else if rest.starts_with("&&") {
        (Kind::And, 2)
    } else if let Some(kind) = sign(first) {
        (kind, first.len_utf8())
    } else if is_invalid(first) {
        (Kind::Invalid, first.len_utf8())
    } else if matches!(first, '"' | '“') {
        let mut escaped = false;
        for (at, c) in rest.char_indices().skip(1) {
            if is_line_end(c) || is_invalid(c) {
                return (Kind::Invalid, at);
            }
            if !escaped && c == if first == '"' { '"' } else { '”' } {
                return (Kind::Quoted, at + c.len_utf8());
            }
            escaped = !escaped && c == '\\';
        }
        (Kind::Invalid, rest.len())
    } else {
        (Kind::Word, word_length(rest))
    }
}

/// `name` as it must be written to be read back as one name.
pub(crate) fn quote(name: &str) -> String {
    match name.chars().next() {
        Some(first) if token(name, first) == (Kind::Word, name.len()) => name.to_owned(),
        _ => in_quotes(name),
    }
}

pub(crate) fn in_quotes(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A name, without its quotes, and where it stands.
#[derive(Clone, Debug)]
pub(crate) struct Name<'a> {
    pub text: Cow<'a, str>,
    pub span: Span,
}

/// The tokens of one statement, read from left to right.
#[derive(Clone)]
pub(crate) struct Line<'a> {
    text: &'a str,
    span: Span,
    position: usize,
}

/// The statements of `text`. A line end or `;` separates them; comments and empty ones are left out.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let mut span: Option<Span> = None;
        while let Some(c) = text[position..].chars().next() {
            let rest = &text[position..];
            if ends_statement(c) && span.is_some() {
                break;
            } else if is_space(c) || ends_statement(c) {
                position += c.len_utf8();
            } else if starts_comment(rest) {
                position += rest.find(is_line_end).unwrap_or(rest.len());
            } else {
                let start = span.map_or(position, |span| span.start);
                position += token(rest, c).1;
                span = Some(start..position);
            }
        }
        span.map(|span| Line { text, position: span.start, span })
    })
}

impl<'a> Line<'a> {
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    fn upcoming(&self) -> Option<(Kind, Span)> {
        let rest = self.text[self.position..self.span.end].trim_start_matches(is_space);
        let (kind, length) = token(rest, rest.chars().next()?);
        let start = self.span.end - rest.len();
        Some((kind, start..start + length))
    }

    /// The kind of the next token, if the statement has one more.
    pub fn peek(&self) -> Option<Kind> {
        self.upcoming().map(|(kind, _)| kind)
    }

    /// Takes the next token if it is of this kind.
    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.upcoming().filter(|(next, _)| *next == kind);
        found.map(|(_, span)| self.position = span.end).is_some()
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<(), Diagnostic> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Takes a name. Accents are composed, since keyboards and file systems differ in that.
    pub fn name(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        let (text, span) = match self.upcoming() {
            Some((Kind::Word, span)) => (Cow::Borrowed(&self.text[span.clone()]), span),
            Some((Kind::Quoted, span)) => (Cow::Owned(unquote(&self.text[span.clone()])), span),
            _ => return Err(self.expected(what)),
        };
        if text.is_empty() {
            return Err(self.expected(what));
        }
        self.position = span.end;
        Ok(Name { text: composed(text), span })
    }

    /// Takes all that is left of the statement, as it is written, unless that is a single name.
    pub fn rest(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        let start = self.upcoming().ok_or_else(|| self.expected(what))?.1.start;
        let name = self.name(what).ok().filter(|_| self.peek().is_none());
        self.position = self.span.end;
        let span = start..self.span.end;
        Ok(name.unwrap_or(Name { text: self.text[span.clone()].into(), span }))
    }

    pub fn end(&self) -> Result<(), Diagnostic> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// An error at the next token.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let Some((kind, span)) = self.upcoming() else {
            let end = self.span.end;
            return Diagnostic::error(end..end, format!("expected {what}, but the line ends"));
        };
        let found: String = self.text[span.clone()].chars().take(40).collect();
        let message = match found.chars().next() {
            Some(c) if is_invalid(c) => format!("the character U+{:04X} is not text", u32::from(c)),
            _ if kind == Kind::Invalid => "this quoted name is not closed".to_owned(),
            _ => format!("expected {what}, found `{found}`"),
        };
        Diagnostic::error(span, message)
    }
}

/// A backslash escapes a quote or a backslash, and is itself anywhere else.
pub(super) fn unquote(quoted: &str) -> String {
    let mut inner = quoted.chars();
    inner.next();
    inner.next_back();
    let mut inner = inner.peekable();
    let mut name = String::new();
    while let Some(c) = inner.next() {
        name.push(inner.next_if(|next| c == '\\' && matches!(next, '"' | '”' | '\\')).unwrap_or(c));
    }
    name
}
