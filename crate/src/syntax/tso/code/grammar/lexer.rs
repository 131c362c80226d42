//! Tokens of code. Every spelling that people bring for a sign becomes the same token here.

use super::super::ast::Name;
use crate::syntax::{
    Diagnostic, Span, composed,
    tso::lexer::{self, is_line_end, is_space, starts_comment},
};

#[rustfmt::skip]
pub const KEYWORDS: [&str; 23] = [
    "if", "else", "while", "for", "loop", "do", "repeat", "either", "break", "continue", "return",
    "goto", "await", "assert", "fence", "mfence", "smp_mb", "_mm_mfence", "__sync_synchronize",
    "skip", "local", "const", "var",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Quoted,
    Number,
    /// In its usual spelling.
    Sign(&'static str),
    Invalid,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether a line end comes before it.
    pub starts_line: bool,
}

/// Longer signs come first.
#[rustfmt::skip]
const SIGNS: [&str; 47] = [
    "<<=", ">>=", "..<", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=", "*=", "/=", "%=", "&=",
    "|=", "^=", "<<", ">>", "++", "--", "..", "->", "=", "<", ">", "+", "-", "*", "/", "%", "!", "&",
    "|", "^", "~", "(", ")", "[", "]", "{", "}", ",", ";", ":", ".", "?",
];

/// Other spellings, each with the sign that it stands for.
#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 32] = [
    (":=", "="), ("←", "="), ("≔", "="), ("＝", "="), ("<>", "!="), ("≠", "!="), ("≤", "<="),
    ("≥", ">="), ("∧", "&&"), ("∨", "||"), ("¬", "!"), ("−", "-"), ("–", "-"), ("×", "*"),
    ("∗", "*"), ("...", ".."), ("…", ".."), ("→", "->"), ("∈", "in"), ("@", "."), ("（", "("),
    ("）", ")"), ("｛", "{"), ("｝", "}"), ("，", ","), ("；", ";"), ("：", ":"), ("＆", "&"),
    ("＋", "+"), ("..=", ".."), ("===", "=="), ("!==", "!="),
];

/// `text` with spaces for its `/* */` comments, so that every place stays where it is.
pub fn without_comments(text: &str) -> Result<String, Diagnostic> {
    let mut clean = String::with_capacity(text.len());
    while let Some(first) = text[clean.len()..].chars().next() {
        let rest = &text[clean.len()..];
        if let Some(comment) = rest.strip_prefix("/*") {
            let open = clean.len()..clean.len() + 2;
            let unclosed = || {
                Diagnostic::error(open, "this comment is not closed").with_help("end it with `*/`")
            };
            clean.push_str(&blank(&rest[..comment.find("*/").ok_or_else(unclosed)? + 4]));
        } else if starts_comment(rest) {
            let line = &rest[..rest.find(is_line_end).unwrap_or(rest.len())];
            // After a `#define`, a comment begins as in C, provided that it plainly ends.
            let is_closed = |&open: &usize| {
                let comment = &rest[open + 2..];
                comment[..comment.find("/*").unwrap_or(comment.len())].contains("*/")
            };
            let open = line.find("/*").filter(|_| line.starts_with("#define")).filter(is_closed);
            clean.push_str(
                &line[..open.filter(|&at| !line[..at].contains("//")).unwrap_or(line.len())],
            );
        } else if matches!(first, '"' | '“') {
            clean.push_str(&rest[..lexer::token(rest, first).1]);
        } else {
            clean.push(first);
        }
    }
    Ok(clean)
}

/// As many bytes as `text`, of which only the line ends are left.
pub fn blank(text: &str) -> String {
    text.bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { byte.into() } else { ' ' }).collect()
}

impl Token {
    /// The first token of `text` from `position` on.
    pub fn at(text: &str, position: usize) -> Self {
        let mut starts_line = false;
        let mut rest = &text[position..];
        while let Some(first) = rest.chars().next() {
            if starts_comment(rest) {
                rest = &rest[rest.find(is_line_end).unwrap_or(rest.len())..];
            } else if is_space(first) || is_line_end(first) {
                starts_line |= is_line_end(first);
                rest = &rest[first.len_utf8()..];
            } else {
                let (kind, length) = classify(rest, first);
                let start = text.len() - rest.len();
                return Self { kind, span: start..start + length, starts_line };
            }
        }
        Self { kind: Kind::End, span: position..position, starts_line: true }
    }

    /// It and all that follow it.
    pub fn onwards(self, text: &str) -> impl Iterator<Item = Self> {
        let all = std::iter::successors(Some(self), |token| Some(Self::at(text, token.span.end)));
        all.take_while(|token| token.kind != Kind::End)
    }

    /// Whether it is this sign, or this keyword in any case.
    pub fn is(&self, wanted: &str, text: &str) -> bool {
        match self.kind {
            Kind::Sign(sign) => sign == wanted,
            Kind::Word => {
                let word = &text[self.span.clone()];
                word.eq_ignore_ascii_case(wanted)
                    || (wanted == "process" && word.eq_ignore_ascii_case("thread"))
            }
            _ => false,
        }
    }

    /// Accents are composed, since keyboards and file systems differ in that.
    pub fn name(&self, text: &str) -> Name {
        let written = &text[self.span.clone()];
        let text = match self.kind {
            Kind::Quoted => composed(lexer::unquote(written)).into_owned(),
            _ if written == "⊥" => "bot".to_owned(),
            _ => composed(written).into_owned(),
        };
        Name { text, span: self.span.clone() }
    }
}

fn classify(rest: &str, first: char) -> (Kind, usize) {
    let word = rest.find(|c| !unicode_ident::is_xid_continue(c) && c != '\'').unwrap_or(rest.len());
    let spellings = SPELLINGS.into_iter().chain(SIGNS.map(|sign| (sign, sign)));
    if first.is_ascii_digit() {
        (Kind::Number, word)
    } else if first == '_' || unicode_ident::is_xid_start(first) {
        (Kind::Word, word)
    } else if first == '⊥' {
        (Kind::Word, first.len_utf8())
    } else if let Some((spelling, sign)) = { spellings }.find(|s| rest.starts_with(s.0)) {
        (Kind::Sign(sign), spelling.len())
    } else if matches!(first, '"' | '“')
        && let (lexer::Kind::Quoted, length) = lexer::token(rest, first)
    {
        (Kind::Quoted, length)
    } else {
        (Kind::Invalid, first.len_utf8())
    }
}
