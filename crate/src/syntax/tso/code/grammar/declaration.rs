//! The grammar of declarations, which is the same in a process and outside.

use super::{
    super::{
        ast::{Declaration, Declared, Expression, Form, Name},
        types::{TYPES, Type},
    },
    cursor::{Cursor, Read},
    hints::NO_FUNCTIONS,
};
use crate::syntax::Diagnostic;

/// These say that a variable is not a process's own.
pub const SHARED: [&str; 4] = ["var", "shared", "global", "static"];

impl Cursor<'_> {
    /// Whether a word for a type is next, and then a name.
    pub fn sees_type(&self) -> bool {
        (TYPES.iter().any(|(word, _)| self.sees(word)) || self.sees_any(&SHARED).is_some())
            && self.is_followed_by_name()
    }

    /// Takes the next word if it is one for a type, and adds it to `typed`.
    fn eat_type(&mut self, typed: &mut Type) -> bool {
        let Some((word, says)) = TYPES.into_iter().find(|(word, _)| self.eat(word)) else {
            return false;
        };
        typed.add(word, says);
        typed.is_java_volatile |= word == "volatile" && self.has_boolean;
        true
    }

    /// From the keyword or the type on. A faulty declaration is reported and added all the same.
    pub fn declarations(&mut self, all: &mut Vec<Declaration>) -> Read<()> {
        let constant = self.sees("const");
        let mut common = Type::default();
        loop {
            if !self.eat_type(&mut common) {
                self.advance();
            }
            if !self.sees_type() {
                break;
            }
        }
        let mut name = self.name("a name")?;
        // From here on, the names in `all` have had nothing of their own but a size.
        let mut bare = all.len();
        loop {
            self.declared.insert(name.text.clone());
            let mut typed = common.clone();
            let kind = match self.declared(constant, &name, &mut typed) {
                Ok(kind) => kind,
                Err(error) => {
                    all.push(Declaration::faulty(name));
                    return Err(error);
                }
            };
            let (has_range, has_value) = match &kind {
                Declared::Variable { range, initial, .. } => (range.is_some(), !initial.is_empty()),
                _ => (false, true),
            };
            // As in Pascal, a type after several names is that of all.
            let has_type = typed.name != common.name;
            if let Some(earlier) = all.get(bare).filter(|_| has_range || (has_type && has_value)) {
                let what = if has_range { "range" } else { "initial value" };
                let [first, last] = [&earlier.name.text, &name.text];
                let message = format!(
                    "the {what} is only that of the last name, `{last}`, and not of `{first}`"
                );
                let help =
                    format!("repeat it for each name, or declare `{first}` in a line of its own");
                self.warn(earlier.name.span.clone(), message, help);
            }
            if has_type {
                all[bare..].iter_mut().for_each(|earlier| earlier.typed = typed.clone());
            }
            all.push(Declaration { name, kind, typed });
            if has_range || has_value || has_type {
                bare = all.len();
            }
            if !self.eat_here(",") {
                return Ok(());
            }
            name = self.any_name("a name")?;
        }
    }

    fn declared(&mut self, constant: bool, name: &Name, typed: &mut Type) -> Read<Declared> {
        if constant {
            self.expect("=")
                .map_err(|e| e.with_help(format!("write `const {} = …`", name.text)))?;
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
        let sign = self.next.span.clone();
        if (self.eat_here(":") || self.eat_here("in")) && !self.eat_type(typed) {
            if self.sees("array") {
                return Err(self.found("a range or a type").with_help(format!(
                    "write `{}[2]` for two cells, which are numbered from 0",
                    name.text
                )));
            }
            range = Some(self.range()?);
            if &self.text[sign.clone()] == "∈" && !self.sees("=") {
                let message =
                    "this gives a range, and not a choice of initial values as in PlusCal";
                self.warn(sign, message, "give one initial value, and choose others with `either`");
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
