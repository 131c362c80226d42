//! Reading tokens from left to right.

use rustc_hash::FxHashSet;

use super::{
    super::ast::Name,
    lexer::{Kind, Token},
};
use crate::{
    program::source,
    syntax::{
        Diagnostic, Span,
        tso::{Report, lexer::is_line_end},
    },
};

/// Statements within statements, and brackets within brackets.
pub const DEEPEST: usize = 100;

/// Of all code together, with each copy of a process counted.
pub const MOST_TOKENS: usize = 1_000_000;

pub type Read<T> = Result<T, Diagnostic>;

pub struct Cursor<'a> {
    pub text: &'a str,
    pub report: &'a mut Report,
    pub next: Token,
    /// Where the last token taken ends.
    pub end: usize,
    pub tokens: usize,
    /// Those of the process that is being read.
    pub statements: Vec<source::Statement>,
    /// The first `{` of that process whose `}` is indented less than its line.
    pub outdented: Option<Span>,
    /// Whether that process has been found to lack a `}`.
    pub unclosed: bool,
    /// In a target, `&` and `|` join conditions.
    pub in_target: bool,
    pub in_condition: bool,
    /// Whether the file assigns with `:=`, so that `=` in a condition compares.
    pub has_becomes: bool,
    /// Whether the file has the word `boolean`, so that its `volatile` may be Java's.
    pub has_boolean: bool,
    /// Whether the file has `..=`, so that its `..` may be Rust's.
    pub has_rust_range: bool,
    /// The names of the variables, constants and indices so far, in whichever process.
    pub declared: FxHashSet<String>,
    /// The places of the comments that begin with a `#` which PlusCal would read as `!=`.
    pub hashes: Vec<usize>,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, report: &'a mut Report) -> Self {
        let has = |spellings: &[&str]| {
            let mut tokens = Token::at(text, 0).onwards(text).take(MOST_TOKENS);
            spellings.iter().any(|spelling| text.contains(spelling))
                && tokens.any(|token| spellings.contains(&&text[token.span]))
        };
        Self {
            text,
            report,
            next: Token::at(text, 0),
            end: 0,
            tokens: 0,
            statements: Vec::new(),
            outdented: None,
            unclosed: false,
            in_target: false,
            in_condition: false,
            has_becomes: has(&[":=", "←", "≔"]),
            has_boolean: has(&["boolean"]),
            has_rust_range: has(&["..="]),
            declared: FxHashSet::default(),
            hashes: Vec::new(),
            depth: 0,
        }
    }

    pub fn go_to(&mut self, position: usize) {
        self.end = position;
        self.next = Token::at(self.text, position);
    }

    pub fn advance(&mut self) -> Token {
        let token = self.next.clone();
        self.tokens += 1;
        self.go_to(token.span.end);
        if self.tokens == MOST_TOKENS {
            let excess = format!("the code has more than {MOST_TOKENS} words and signs");
            self.report.add(|| Diagnostic::limit(self.next.span.clone(), excess));
            self.go_to(self.text.len());
        }
        token
    }

    pub fn after(&self, token: &Token) -> Token {
        Token::at(self.text, token.span.end)
    }

    /// The text from `start` to the last token taken.
    pub fn since(&self, start: usize) -> Span {
        start..self.end.max(start)
    }

    pub fn sees(&self, wanted: &str) -> bool {
        self.next.is(wanted, self.text)
    }

    /// The one of these signs and keywords that is next.
    pub fn sees_any(&self, wanted: &[&'static str]) -> Option<&'static str> {
        wanted.iter().copied().find(|wanted| self.sees(wanted))
    }

    /// Whether the token after the next is a name on the same line.
    pub fn is_followed_by_name(&self) -> bool {
        let second = self.after(&self.next);
        !second.starts_line && matches!(second.kind, Kind::Word | Kind::Quoted)
    }

    /// Takes the next token if it is this sign or keyword.
    pub fn eat(&mut self, wanted: &str) -> bool {
        self.sees(wanted).then(|| self.advance()).is_some()
    }

    /// As [`Self::eat`], but only on the same line.
    pub fn eat_here(&mut self, wanted: &str) -> bool {
        !self.next.starts_line && self.eat(wanted)
    }

    /// Takes `(` or `[`, and gives the sign that closes it.
    pub fn bracket(&mut self) -> Option<&'static str> {
        [("(", ")"), ("[", "]")]
            .into_iter()
            .find(|(open, _)| self.eat(open))
            .map(|(_, close)| close)
    }

    pub fn expect(&mut self, wanted: &str) -> Read<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    /// Takes a name on the same line.
    pub fn name(&mut self, what: &str) -> Read<Name> {
        if self.next.starts_line { Err(self.expected(what)) } else { self.any_name(what) }
    }

    pub fn any_name(&mut self, what: &str) -> Read<Name> {
        let name = self.next.name(self.text);
        if !matches!(self.next.kind, Kind::Word | Kind::Quoted) || name.text.is_empty() {
            return Err(self.found(what));
        }
        self.advance();
        Ok(name)
    }

    /// An error at the next token, or at the end of the line if that comes first.
    pub fn expected(&self, what: &str) -> Diagnostic {
        if self.next.starts_line {
            Diagnostic::error(self.end..self.end, format!("expected {what}, but the line ends"))
        } else {
            self.found(what)
        }
    }

    /// An error at the next token.
    pub fn found(&self, what: &str) -> Diagnostic {
        let found: String = self.text[self.next.span.clone()].chars().take(40).collect();
        let error = self.error(match self.next.kind {
            Kind::End => format!("expected {what}, but the file ends"),
            Kind::Invalid => {
                format!("the character `{}` has no meaning here", found.escape_debug())
            }
            _ => format!("expected {what}, found `{found}`"),
        });
        match self.sees_any(&["++", "--"]) {
            Some(sign) => error.with_help(format!("`x{sign}` is a statement of its own")),
            None if found == "\\" => {
                error.with_help(r"PlusCal's `/\` is `and`, its `\/` is `or`, and its `\*` is `//`")
            }
            None => error,
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.next.span.clone(), message)
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.report.add(|| Diagnostic::warning(span, message).with_help(help));
    }

    /// How far the line with this place is indented. A tab counts as four spaces.
    pub fn indentation(&self, at: usize) -> usize {
        let before = self.text[..at].chars().rev().take(400).take_while(|&c| !is_line_end(c));
        before.fold(0, |width, c| match c {
            '\t' => width + 4,
            _ if c.is_whitespace() => width + 1,
            _ => 0,
        })
    }

    /// Reads one level deeper. All recursion of the parser goes through here, which bounds the stack.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == DEEPEST {
            let excess = format!("this is nested more than {DEEPEST} deep");
            let limit = Diagnostic::limit(self.next.span.clone(), excess);
            self.report.add(|| limit.clone());
            return Err(limit);
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }
}
