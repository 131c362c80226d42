//! The grammar of declarations, which is the same in a process and outside.

use super::{
    super::ast::{Declaration, Declared, Expression, Form, Name},
    cursor::{Cursor, Read},
    hints::NO_FUNCTIONS,
    lexer::{Kind, Token},
};
use crate::syntax::Diagnostic;

/// What C, Promela and textbooks write for `var` and `local`. A type gives no range.
#[rustfmt::skip]
const TYPES: [&str; 28] = [
    "int", "integer", "bool", "boolean", "bit", "byte", "char", "short", "long", "signed",
    "unsigned", "volatile", "atomic", "_Atomic", "atomic_int", "atomic_uint", "atomic_bool",
    "atomic_flag", "size_t", "int8_t", "int16_t", "int32_t", "int64_t", "uint8_t", "uint16_t",
    "uint32_t", "uint64_t", "register",
];

/// These say that a variable is not a process's own.
pub const SHARED: [&str; 4] = ["var", "shared", "global", "static"];

/// The constants of lines such as `#define N 2`, which are otherwise comments.
pub fn defines(text: &str) -> impl Iterator<Item = Declaration> {
    text.match_indices("#define ").filter_map(|(at, word)| {
        let line = text[..at].trim_end_matches([' ', '\t']);
        let name = Token::at(text, at + word.len());
        let value = Token::at(text, name.span.end);
        let is_definition = (line.is_empty() || line.ends_with(['\n', '\r']))
            && (name.kind, value.kind) == (Kind::Word, Kind::Number)
            && !name.starts_line
            && !value.starts_line
            && Token::at(text, value.span.end).starts_line;
        let number: i32 = text[value.span.clone()].parse().ok().filter(|_| is_definition)?;
        let kind = Declared::Constant(Expression::number(number.into(), value.span));
        Some(Declaration { name: name.name(text), kind })
    })
}

impl Cursor<'_> {
    /// Whether a word for a type is next, and then a name.
    pub fn sees_type(&self) -> bool {
        (self.sees_any(&TYPES).is_some() || self.sees_any(&SHARED).is_some())
            && self.is_followed_by_name()
    }

    /// What follows the keyword. A faulty declaration is reported and added all the same.
    pub fn declarations(&mut self, constant: bool, all: &mut Vec<Declaration>) -> Read<()> {
        while self.sees_type() {
            self.advance();
        }
        let mut name = self.name("a name")?;
        loop {
            let kind = self.declared(constant, &name);
            let error = kind.as_ref().err().cloned();
            all.push(Declaration { name, kind: kind.unwrap_or(Declared::Faulty) });
            error.map_or(Ok(()), Err)?;
            if !self.eat_here(",") {
                return Ok(());
            }
            name = self.any_name("a name")?;
        }
    }

    fn declared(&mut self, constant: bool, name: &Name) -> Read<Declared> {
        if constant {
            self.expect("=")
                .map_err(|e| e.with_help(format!("write `const {} = 2`", name.text)))?;
            return self.expression().map(Declared::Constant);
        }
        if self.sees("(") && !self.next.starts_line {
            return Err(self.error("a function cannot be declared").with_help(NO_FUNCTIONS));
        }
        let mut length = None;
        let is_array = self.eat_here("[");
        if is_array {
            length = (!self.sees("]")).then(|| self.expression()).transpose()?;
            self.expect("]")?;
        }
        if self.sees("[") && !self.next.starts_line {
            return Err(self
                .error("an array has one index")
                .with_help("for rows of N cells, write `a[row * N + column]`"));
        }
        let mut range = None;
        if self.eat_here(":") || self.eat_here("in") {
            if self.sees_any(&TYPES).is_some() {
                self.advance();
            } else if self.sees("array") {
                return Err(self
                    .found("a range or a type")
                    .with_help(format!("write `{}[2]` for two cells", name.text)));
            } else {
                range = Some(self.range()?);
            }
        }
        let mut initial = Vec::new();
        let mut is_list = false;
        if self.eat_here("=") {
            let close = [("{", "}"), ("[", "]")].into_iter().find(|(open, _)| self.eat(open));
            initial.push(self.expression()?);
            if let Some((_, close)) = close {
                while self.eat(",") && !self.sees(close) {
                    initial.push(self.expression()?);
                }
                self.expect(close)?;
                // C fills up with zeros, so only `{0}` plainly means all cells.
                is_list = !matches!(initial[..], [Expression { form: Form::Number(0), .. }]);
            }
        }
        if range.is_none() && self.eat_here("in") {
            range = Some(self.range()?);
        }
        if is_array && length.is_none() {
            if !is_list {
                let error = Diagnostic::error(
                    name.span.clone(),
                    format!("the array `{}` has no size", name.text),
                );
                return Err(error.with_help(format!("write `{}[2]` for two cells", name.text)));
            }
            length = Some(Expression::number(initial.len() as i64, name.span.clone()));
        }
        Ok(Declared::Variable { length, range: range.map(Box::new), initial, is_list })
    }
}
