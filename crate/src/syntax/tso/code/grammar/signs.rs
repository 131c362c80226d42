//! Warnings for signs that PlusCal, Rust and mathematics read otherwise: `#`, `~`, `¬`, `^`, `..`.

use super::{
    super::ast::{Expression, Form},
    cursor::Cursor,
    expression::number,
    lexer::{Kind, Token},
};
use crate::syntax::{
    Span,
    tso::{
        Report,
        lexer::{is_line_end, is_space},
    },
};

impl Cursor<'_> {
    /// Notes a `#` that follows `expression` where a comparison could.
    pub fn note_hash(&mut self, expression: &Expression) {
        let rest = self.text[self.end..].trim_start_matches(is_space);
        match &expression.form {
            _ if !rest.starts_with('#') => {}
            Form::And(sides) | Form::Or(sides) => self.note_hash(&sides[1]),
            Form::Not(inner) => self.note_hash(inner),
            Form::Number(_) => {}
            _ if expression.is_condition() => {}
            _ => self.hashes.push(self.text.len() - rest.len()),
        }
    }

    /// Once all names are known, warns of each such `#` that has a value after it, and not prose.
    pub fn warn_of_hashes(&mut self) {
        for at in std::mem::take(&mut self.hashes) {
            if self.starts_with_value(self.text[at + 1..].split(is_line_end).next().unwrap_or("")) {
                let message = "this `#` starts a comment, and does not compare as in PlusCal";
                self.warn(at..at + 1, message, "compare with `!=`, or start a comment with `//`");
            }
        }
    }

    /// Whether numbers and declared names alternate with operators, up to where a comparison ends.
    fn starts_with_value(&self, comment: &str) -> bool {
        let mut is_complete = false;
        for token in Token::at(comment, 0).onwards(comment) {
            let is = |words: &[&str]| words.iter().any(|word| token.is(word, comment));
            let rest = &comment[token.span.start..];
            let ends = is(&[";", "{", "&&", "||", "and", "or", "do", "then"])
                || ["/\\", "\\", "(*", "/*"].iter().any(|end| rest.starts_with(end));
            let is_operand = token.kind == Kind::Quoted
                || (token.kind == Kind::Number
                    && number(comment, &token.span, &mut Report::default()).is_ok())
                || (token.kind == Kind::Word && comment.trim_end().ends_with(';'))
                || is(&["true", "false", "self", "null", "bot"])
                || self.declared.contains(&token.name(comment).text);
            is_complete = match is_complete {
                _ if ends => break,
                false if is_operand => true,
                false if is(&["(", "-"]) => false,
                true if is(&[")", "]"]) => true,
                true if is(&["[", "+", "-", "*", "%", "mod", "."]) => false,
                _ => return false,
            };
        }
        is_complete
    }

    /// For the prefix `sign`, whose `operand` has just been read.
    pub fn warn_of_negation(&mut self, sign: &Span, operand: &Expression) {
        let before = self.text[..sign.start].trim_end_matches(|c| is_space(c) || c == '(');
        let after = self.next.clone().onwards(self.text).find(|token| !token.is(")", self.text));
        let is_mask = !self.in_target
            && (matches!(operand.form, Form::Number(_))
                || (before.trim_end_matches('=').ends_with(['&', '|', '^'])
                    && !before.ends_with("&&")
                    && !before.ends_with("||"))
                || after.is_some_and(|token| matches!(token.kind, Kind::Sign("&" | "|" | "^"))));
        match &self.text[sign.clone()] {
            "~" if !is_mask && (self.in_condition || self.has_becomes) => self.warn(
                sign.clone(),
                "`~` flips every bit as in C, so `~0` and `~1` are both true",
                "PlusCal's `~` is written `not`",
            ),
            "¬" if self.sees_any(&["=", "==", "!=", "<", "<=", ">", ">="]).is_some() => self.warn(
                sign.clone(),
                "this `¬` denies only the left side of the comparison, as C's `!` does",
                "to deny the comparison, put it in brackets",
            ),
            _ => {}
        }
    }

    /// For the sign of a range, which is next.
    pub fn warn_of_range(&mut self) {
        if self.has_rust_range && &self.text[self.next.span.clone()] == ".." {
            let message = "`..` includes its end just as `..=` does, unlike in Rust";
            self.warn(self.next.span.clone(), message, "to leave out the end, write `..<`");
        }
    }

    /// For an operator that is next, after `left`.
    pub fn warn_of_power(&mut self, left: &Expression) {
        if self.sees("^") && &self.text[left.span.clone()] == "2" {
            let message = "`^` is C's exclusive or, and not a power";
            self.warn(
                self.next.span.clone(),
                message,
                "write `(1 << n)` for a power of 2, or `0b10 ^ n` for bits",
            );
        }
    }
}
