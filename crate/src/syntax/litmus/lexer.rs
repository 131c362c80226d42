//! Tokens of a litmus test, from its initial state on.

use crate::syntax::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    Number(u64),
    /// `1b` or `1f`: the nearest label `1:` before or after a jump.
    Label(&'a str),
    /// In the one spelling that [`SIGNS`] gives it.
    Sign(&'a str),
    End,
}

/// Signs of more than one byte, and what each stands for.
const SIGNS: [(&str, &str); 15] = [
    ("/\\", "/\\"),
    ("\\/", "\\/"),
    ("&&", "/\\"),
    ("=>", "=>"),
    ("==", "="),
    ("!=", "!="),
    ("<>", "!="),
    ("<<", "<<"),
    ("∧", "/\\"),
    ("∨", "\\/"),
    ("¬", "~"),
    ("⇒", "=>"),
    ("≠", "!="),
    ("−", "-"),
    ("–", "-"),
];

/// Reads tokens from left to right, with one in view.
#[derive(Clone)]
pub(super) struct Tokens<'a> {
    text: &'a str,
    pub next: Token<'a>,
    pub span: Span,
    /// The end of the token before the one in view.
    last_end: usize,
    /// Whether they are those of the table of instructions.
    pub in_table: bool,
}

/// The first place at or after `position` that is neither a space nor in a comment.
pub(super) fn skip_blanks(
    text: &str,
    mut position: usize,
    in_table: bool,
) -> Result<usize, Diagnostic> {
    loop {
        let blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}');
        let rest = text[position..].trim_ascii_start().trim_start_matches(blank);
        position = text.len() - rest.len();
        let open = || Diagnostic::error(position..position + 2, "this comment is not closed");
        position += if rest.starts_with('#') || rest.starts_with("//") {
            let in_cell = in_table && is_in_cell(&text[..position], rest);
            let ends = |c| matches!(c, '\n' | '\r') || (in_cell && matches!(c, '|' | ';'));
            rest.find(ends).unwrap_or(rest.len())
        } else if rest.starts_with("(*") {
            comment_length(rest.as_bytes()).ok_or_else(open)?
        } else if let Some(inside) = rest.strip_prefix("/*") {
            inside.find("*/").ok_or_else(open)? + 4
        } else {
            return Ok(position);
        };
    }
}

/// Whether a remark in the table stands in a cell, and ends with it, rather than between two rows.
fn is_in_cell(before: &str, remark: &str) -> bool {
    let line = || remark.split(['\n', '\r']).next().unwrap_or(remark).trim_end();
    match before.trim_end_matches([' ', '\t']).chars().next_back() {
        Some(';') => false,
        Some('\n' | '\r') => remark.starts_with('#') && line().ends_with(';'),
        _ => true,
    }
}

/// Comments nest, as in OCaml.
fn comment_length(rest: &[u8]) -> Option<usize> {
    let mut depth = 1;
    let mut length = 2;
    while depth > 0 {
        let (change, step) = match rest.get(length..length + 2)? {
            b"(*" => (1, 2),
            b"*)" => (-1, 2),
            _ => (0, 1),
        };
        (depth, length) = (depth + change, length + step);
    }
    Some(length)
}

fn word_length(rest: &str) -> usize {
    let ends = |&(at, c): &(usize, char)| match c {
        '_' | '.' => false,
        '/' | '-' => !rest[at + 1..].starts_with(char::is_alphabetic),
        _ => !unicode_ident::is_xid_continue(c),
    };
    rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)
}

/// A word that starts with a digit: a number, or a local label such as `1b`.
fn numeral(word: &str) -> Option<Token<'_>> {
    let number = if let Some(digits) = word.strip_prefix("0x").or(word.strip_prefix("0X")) {
        u64::from_str_radix(digits, 16)
    } else if let Some(digits) = word.strip_suffix(['h', 'H']) {
        u64::from_str_radix(digits, 16)
    } else if let Some(digits) = word.strip_suffix(['b', 'f']) {
        return digits.parse::<u64>().ok().map(|_| Token::Label(word));
    } else {
        word.parse()
    };
    number.ok().map(Token::Number)
}

impl<'a> Tokens<'a> {
    pub fn at(text: &'a str, position: usize) -> Result<Self, Diagnostic> {
        let mut tokens =
            Self { text, next: Token::End, span: position..position, last_end: 0, in_table: false };
        tokens.advance()?;
        Ok(tokens)
    }

    pub fn advance(&mut self) -> Result<(), Diagnostic> {
        self.last_end = self.span.end;
        let start = skip_blanks(self.text, self.span.end, self.in_table)?;
        let rest = &self.text[start..];
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('0'..='9') => {
                let length = rest.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(rest.len());
                let bad =
                    || Diagnostic::error(start..start + length, "this is not a 64-bit number");
                (numeral(&rest[..length]).ok_or_else(bad)?, length)
            }
            Some(c) if unicode_ident::is_xid_start(c) || matches!(c, '_' | '.') => {
                let length = word_length(rest);
                (Token::Name(&rest[..length]), length)
            }
            Some(c @ (',' | ';' | '|' | '(' | ')' | '[' | ']' | '$' | '%' | ':')) => {
                (Token::Sign(&rest[..1]), c.len_utf8())
            }
            Some(c) => match SIGNS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
                Some((spelling, sign)) => (Token::Sign(sign), spelling.len()),
                None => (Token::Sign(&rest[..c.len_utf8()]), c.len_utf8()),
            },
        };
        // The end of the text is pointed at where the last token ends.
        self.span = if length == 0 { self.last_end..self.last_end } else { start..start + length };
        self.next = token;
        Ok(())
    }

    /// The token after the one in view.
    pub fn second(&self) -> Result<Token<'a>, Diagnostic> {
        let mut ahead = self.clone();
        ahead.advance()?;
        Ok(ahead.next)
    }

    /// Whether this sign or keyword is in view. Keywords may be in capitals.
    pub fn sees(&self, wanted: &str) -> bool {
        matches!(self.next, Token::Sign(text) | Token::Name(text) if text.eq_ignore_ascii_case(wanted))
    }

    /// Takes this sign or keyword, if it is in view.
    pub fn eat(&mut self, wanted: &str) -> Result<bool, Diagnostic> {
        if self.sees(wanted) { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Diagnostic> {
        if self.eat(wanted)? { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub fn name(&mut self, what: &str) -> Result<&'a str, Diagnostic> {
        let Token::Name(name) = self.next else { return Err(self.expected(what)) };
        self.advance().map(|()| name)
    }

    pub fn sees_integer(&self) -> bool {
        matches!(self.next, Token::Number(_) | Token::Sign("-"))
    }

    /// Takes a number with its sign. Those from 2⁶³ on wrap around, as in a register.
    pub fn integer(&mut self) -> Result<i64, Diagnostic> {
        let negative = self.eat("-")?;
        let Token::Number(number) = self.next else { return Err(self.expected("a number")) };
        self.advance()?;
        Ok(if negative { number.wrapping_neg() } else { number } as i64)
    }

    /// From `start` to the end of the last token that was taken.
    pub fn since(&self, start: usize) -> Span {
        start..self.last_end.max(start)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span.clone(), message)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found: String = self.text[self.span.clone()].chars().take(40).collect();
        self.error(match self.next {
            Token::End => format!("expected {what}, but the test ends"),
            _ if found.starts_with(char::is_control) => format!("expected {what}, found {found:?}"),
            _ => format!("expected {what}, found `{found}`"),
        })
    }
}
