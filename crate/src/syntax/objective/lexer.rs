//! The tokens of a formula. Names are those of the `.tso` language, and also end at a formula's signs.

use std::cmp::Ordering;

use crate::syntax::{
    Diagnostic, Span,
    tso::lexer::{self as tso, Name},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Dot,
    Comma,
    Open,
    Close,
    Not,
    And,
    Or,
    Implies,
    /// It holds if the left side is ordered so against the right, or with `false` if it is not.
    Compare(Ordering, bool),
    Other,
}

/// Each before those that it starts with.
const SIGNS: [(&str, Kind); 18] = [
    ("=>", Kind::Implies),
    ("⇒", Kind::Implies),
    ("==", Kind::Compare(Ordering::Equal, true)),
    ("=", Kind::Compare(Ordering::Equal, true)),
    ("!=", Kind::Compare(Ordering::Equal, false)),
    ("≠", Kind::Compare(Ordering::Equal, false)),
    ("<=", Kind::Compare(Ordering::Greater, false)),
    ("≤", Kind::Compare(Ordering::Greater, false)),
    ("<", Kind::Compare(Ordering::Less, true)),
    (">=", Kind::Compare(Ordering::Less, false)),
    ("≥", Kind::Compare(Ordering::Less, false)),
    (">", Kind::Compare(Ordering::Greater, true)),
    ("!", Kind::Not),
    ("¬", Kind::Not),
    ("||", Kind::Or),
    ("|", Kind::Or),
    ("∨", Kind::Or),
    ("｜", Kind::Or),
];

fn sign(rest: &str) -> Option<(Kind, usize)> {
    SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)).map(|&(sign, kind)| (kind, sign.len()))
}

/// The kind and length of the token at the start of `rest`.
fn token(rest: &str) -> Option<(Kind, usize)> {
    let first = rest.chars().next()?;
    if let Some(sign) = sign(rest) {
        return Some(sign);
    }
    if !tso::ends_word(rest) && !matches!(first, '"' | '“') {
        let mut places = rest.char_indices().map(|(at, _)| at);
        let end = places.find(|&at| tso::ends_word(&rest[at..]) || sign(&rest[at..]).is_some());
        return Some((Kind::Name, end.unwrap_or(rest.len())));
    }
    let (kind, length) = tso::token(rest, first);
    let kind = match kind {
        tso::Kind::Quoted => Kind::Name,
        tso::Kind::Dot => Kind::Dot,
        tso::Kind::Comma => Kind::Comma,
        tso::Kind::Open => Kind::Open,
        tso::Kind::Close => Kind::Close,
        tso::Kind::And => Kind::And,
        tso::Kind::Arrow => Kind::Implies,
        _ => Kind::Other,
    };
    Some((kind, length.max(first.len_utf8())))
}

/// `name` as it must be written in a formula.
pub(crate) fn quote(name: &str) -> String {
    if name.char_indices().any(|(at, _)| sign(&name[at..]).is_some()) {
        tso::in_quotes(name)
    } else {
        tso::quote(name)
    }
}

/// The tokens of a part of a text, read from left to right.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    pub text: &'a str,
    /// The end of the last token taken.
    pub position: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, span: Span) -> Self {
        Self { text: &text[..span.end], position: span.start }
    }

    /// Where the next token starts.
    pub fn start(&self) -> usize {
        self.text.len() - self.text[self.position..].trim_start_matches(tso::is_space).len()
    }

    fn upcoming(&self) -> Option<(Kind, Span)> {
        let start = self.start();
        token(&self.text[start..]).map(|(kind, length)| (kind, start..start + length))
    }

    pub fn peek(&self) -> Option<Kind> {
        self.upcoming().map(|(kind, _)| kind)
    }

    pub fn skip(&mut self) {
        self.position = self.upcoming().map_or(self.text.len(), |(_, span)| span.end);
    }

    /// Takes the next token if it is of this kind, or the word for it.
    pub fn eat(&mut self, kind: Kind) -> bool {
        let word = match kind {
            Kind::Not => Some("not"),
            Kind::And => Some("and"),
            Kind::Or => Some("or"),
            _ => None,
        };
        let found =
            self.peek() == Some(kind) || (word.is_some() && self.keyword().as_deref() == word);
        if found {
            self.skip();
        }
        found
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<(), Diagnostic> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// The next token in small letters, if it is a name, and not that of a process before its `.`.
    pub fn keyword(&self) -> Option<String> {
        let mut rest = self.clone();
        let name = rest.name("").ok()?;
        (rest.peek() != Some(Kind::Dot)).then(|| name.text.to_lowercase())
    }

    pub fn name(&mut self, what: &str) -> Result<Name<'a>, Diagnostic> {
        let span = self.upcoming().filter(|(kind, _)| *kind == Kind::Name).map(|(_, span)| span);
        let name = span.and_then(|span| {
            let text = tso::lines(&self.text[span.clone()]).next()?.name(what).ok()?.text;
            Some(Name { text, span })
        });
        name.inspect(|name| self.position = name.span.end).ok_or_else(|| self.expected(what))
    }

    /// An error at the next token.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let Some((_, span)) = self.upcoming() else {
            let end = self.position..self.position;
            return Diagnostic::error(end, format!("expected {what}, but the objective ends"));
        };
        let shown = |c: char| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c };
        let found: String = self.text[span.clone()].chars().take(40).map(shown).collect();
        Diagnostic::error(span, format!("expected {what}, found `{found}`"))
    }
}
