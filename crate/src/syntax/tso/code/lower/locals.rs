//! The meaning of declarations in a process.

use super::{
    super::{
        arithmetic::Term,
        ast::{Declaration, Declared, Expression},
        scope::{Context, Meaning, Variable, declared_twice},
    },
    Lowering,
};
use crate::{
    code::{Register, Registers},
    syntax::{Diagnostic, Span},
};

pub const MOST_REGISTERS: usize = Registers::BITS as usize;

impl Lowering<'_> {
    /// A new register. Past the limit, that is reported and an old one is given.
    pub fn register(&mut self, name: String, span: &Span) -> Register {
        if self.graph.registers.len() == MOST_REGISTERS {
            let excess = format!("the process needs more than {MOST_REGISTERS} locals");
            let help = "each read of one statement counts as a local";
            self.report.add(|| Diagnostic::limit(span.clone(), excess).with_help(help));
            return 0;
        }
        self.graph.registers.push((name, 0));
        self.graph.registers.len() - 1
    }

    pub fn declare(&mut self, declaration: &Declaration) {
        let name = &declaration.name;
        let earlier = match self.scope.names.get(&name.text) {
            Some(_) if matches!(declaration.kind, Declared::Faulty) => return,
            Some(Meaning::Local(variable)) if !self.open.contains(&name.text) => {
                Some(variable.clone())
            }
            Some(Meaning::Faulty) | None => None,
            Some(_) => return self.report.add(|| declared_twice(name)),
        };
        self.warn_if_counting(name);
        let meaning = match &declaration.kind {
            Declared::Constant(value) => {
                self.scope.declared(declaration, value, self.report).map(Meaning::Constant)
            }
            Declared::Variable { initial, .. } => {
                self.local(declaration, initial, earlier).map(Meaning::Local)
            }
            Declared::Faulty => None,
        };
        self.scope.names.insert(name.text.clone(), meaning.unwrap_or(Meaning::Faulty));
        self.open.push(name.text.clone());
    }

    /// A declaration also assigns, each time that it is passed.
    fn local(
        &mut self,
        declaration: &Declaration,
        initial: &[Expression],
        earlier: Option<Variable>,
    ) -> Option<Variable> {
        let name = &declaration.name;
        let room =
            earlier.as_ref().map_or(self.graph.registers.len(), |e| e.row.start)..MOST_REGISTERS;
        let mut variable = self.scope.variable(declaration, room, self.report)?;
        let is_new = match earlier {
            Some(Variable { row, is_array, .. })
                if (row.len(), is_array) == (variable.row.len(), variable.is_array) =>
            {
                variable.row = row;
                false
            }
            Some(_) => {
                self.report.add(|| declared_twice(name));
                return None;
            }
            None => true,
        };
        let default = variable.default_value();
        let names = variable.names(&name.text).filter(|_| is_new);
        self.graph.registers.extend(names.map(|name| (name, default)));
        let mut value = Term::Number(default);
        for (index, register) in variable.row.clone().enumerate() {
            self.graph.bounded |= Registers::from(variable.range.is_some()) << register;
            if let Some(expression) = initial.get(index) {
                self.used |= 1 << register;
                value = self.value(expression);
                if let Term::Number(number) = value {
                    variable.admit(name, number, &expression.span, self.report);
                }
            }
            if let (Term::Number(number), true) = (&value, is_new) {
                self.graph.registers[register].1 = *number;
            }
            self.set(name, &variable, Term::Number(index as i64), value.clone());
        }
        Some(variable)
    }
}
