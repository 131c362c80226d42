//! The constants and shared variables of a file.

use indexmap::{IndexMap, IndexSet};

use super::{
    super::Report,
    arithmetic::LARGEST,
    ast::{Declaration, Declared, Expression, Form, Name},
    scope::{Meaning, Scope, Variable, declared_twice},
};
use crate::program::limits;

pub struct Shared<'a> {
    pub scope: Scope<'a>,
    pub cells: Vec<Cell>,
    /// The values that are names, such as `bot`.
    symbols: IndexSet<String>,
}

pub struct Cell {
    /// Such as `flag[0]`, with the place of its declaration.
    pub name: Name,
    /// Such as `flag`.
    pub variable: String,
    pub initial: i64,
}

impl<'a> Shared<'a> {
    /// With `symbolic`, an initial value may be a name, as automata have them.
    pub fn declare(
        text: &'a str,
        declarations: &[Declaration],
        symbolic: bool,
        report: &mut Report,
    ) -> Self {
        let scope = Scope { text, names: IndexMap::new() };
        let mut shared = Self { scope, cells: Vec::new(), symbols: IndexSet::new() };
        if declarations.iter().all(|declaration| declaration.name.text != "bot") {
            let bot = Meaning::Constant(shared.value("bot"));
            shared.scope.names.insert("bot".to_owned(), bot);
        }
        let is_constant = |d: &&Declaration| !matches!(d.kind, Declared::Variable { .. });
        let (constants, variables): (Vec<_>, Vec<_>) = declarations.iter().partition(is_constant);
        for declaration in constants.into_iter().chain(variables) {
            let meaning = match &declaration.kind {
                Declared::Constant(value) => {
                    shared.scope.declared(declaration, value, report).map(Meaning::Constant)
                }
                _ => shared.variable(declaration, symbolic, report).map(Meaning::Shared),
            };
            let name = &declaration.name;
            if shared
                .scope
                .names
                .insert(name.text.clone(), meaning.unwrap_or(Meaning::Faulty))
                .is_some()
            {
                report.add(|| declared_twice(name));
            }
        }
        shared
    }

    fn variable(
        &mut self,
        declaration: &Declaration,
        symbolic: bool,
        report: &mut Report,
    ) -> Option<Variable> {
        let Declaration { name, kind: Declared::Variable { initial, .. }, .. } = declaration else {
            return None;
        };
        let variable =
            self.scope.variable(declaration, self.cells.len()..limits::VARIABLES, report)?;
        let mut value = |expression: &Expression| {
            let value = match &expression.form {
                Form::Reference(word)
                    if symbolic
                        && word.index.is_none()
                        && !self.scope.names.contains_key(&word.name.text) =>
                {
                    self.value(&word.name.text)
                }
                _ => self.scope.declared(declaration, expression, report)?,
            };
            variable.admit(name, value, &expression.span, report);
            Some(value)
        };
        let values: Vec<_> = initial.iter().map(|e| value(e).unwrap_or(0)).collect();
        let values = values.into_iter().cycle().chain(std::iter::repeat(variable.default_value()));
        let is_new = !self.scope.names.contains_key(&name.text);
        for (text, initial) in variable.names(&name.text).zip(values).filter(|_| is_new) {
            let cell = Name { text, span: name.span.clone() };
            self.cells.push(Cell { name: cell, variable: name.text.clone(), initial });
        }
        Some(variable)
    }

    /// The value that an automaton means by `word`.
    pub fn value(&mut self, word: &str) -> i64 {
        let truth = ["false", "true"].iter().position(|truth| truth.eq_ignore_ascii_case(word));
        let number = word.parse().ok().filter(|number| (-LARGEST..=LARGEST).contains(number));
        match (self.scope.names.get(word), number.or(truth.map(|truth| truth as i64))) {
            (Some(&Meaning::Constant(value)), _) | (_, Some(value)) => value,
            _ => i64::MIN + self.symbols.insert_full(word.to_owned()).0 as i64,
        }
    }

    pub fn spell(&self, value: i64) -> String {
        if value < -LARGEST {
            self.symbols[(value - i64::MIN) as usize].clone()
        } else {
            value.to_string()
        }
    }
}
