//! The grammar of declarations, which is the same in a process and outside.

use super::{
    ast::{Declaration, Declared, Name},
    cursor::{Cursor, Read},
    lexer::Kind,
};

/// What C and Promela write for `var` and `local`. A type gives no range.
pub const TYPES: [&str; 9] =
    ["int", "bool", "boolean", "bit", "byte", "short", "long", "unsigned", "volatile"];

impl Cursor<'_> {
    /// What follows the keyword. A faulty declaration is reported and added all the same.
    pub fn declarations(&mut self, constant: bool, all: &mut Vec<Declaration>) -> Read<()> {
        while self.sees_any(&TYPES).is_some() && self.is_followed_by_name() {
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

    pub fn is_followed_by_name(&self) -> bool {
        let second = self.after(&self.next);
        !second.starts_line && matches!(second.kind, Kind::Word | Kind::Quoted)
    }

    fn declared(&mut self, constant: bool, name: &Name) -> Read<Declared> {
        if constant {
            self.expect("=")
                .map_err(|e| e.with_help(format!("write `const {} = 2`", name.text)))?;
            return self.expression().map(Declared::Constant);
        }
        let mut length = None;
        if self.eat_here("[") {
            length = Some(self.expression()?);
            self.expect("]")?;
        }
        if self.sees("[") && !self.next.starts_line {
            return Err(self
                .error("an array has one index")
                .with_help("for rows of N cells, write `a[row * N + column]`"));
        }
        let mut range = self.eat_here("in").then(|| self.range()).transpose()?;
        let mut initial = Vec::new();
        if self.eat_here("=") {
            let close = [("{", "}"), ("[", "]")].into_iter().find(|(open, _)| self.eat(open));
            initial.push(self.expression()?);
            if let Some((_, close)) = close {
                while self.eat(",") && !self.sees(close) {
                    initial.push(self.expression()?);
                }
                self.expect(close)?;
            }
        }
        if range.is_none() && self.eat_here("in") {
            range = Some(self.range()?);
        }
        Ok(Declared::Variable { length, range: range.map(Box::new), initial })
    }
}
