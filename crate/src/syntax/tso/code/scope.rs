//! What names stand for, and the expressions that are made of them.

use std::ops::{Range, RangeInclusive};

use indexmap::IndexMap;

use super::{
    super::Report,
    arithmetic::{Allowed, LARGEST, Operator, Term},
    ast::{self, Expression, Form, Name},
    caveats,
    grammar::{directives::is_macro, hints::for_name},
    types::Type,
};
use crate::{
    code::NodeId,
    syntax::{Diagnostic, Span, near_name},
    words,
};

#[derive(Clone)]
pub enum Meaning {
    Constant(i64),
    Shared(Variable),
    Local(Variable),
    /// Its declaration has an error.
    Faulty,
}

#[derive(Clone, Default)]
pub struct Variable {
    /// Its cells or registers.
    pub row: Range<usize>,
    pub is_array: bool,
    pub range: Option<RangeInclusive<i64>>,
    pub typed: Type,
}

#[derive(Clone)]
pub struct Scope<'a> {
    pub text: &'a str,
    pub names: IndexMap<String, Meaning>,
}

/// Where an expression stands, which decides what its names may be.
pub trait Context {
    /// A variable, a place or an atomic. `numeric` tells whether it is computed with, or only tested.
    fn leaf(&mut self, expression: &Expression, numeric: bool) -> Term;

    /// Where a division by this goes if it is zero.
    fn division_by_zero(&mut self, divisor: &Span) -> NodeId;

    /// The value of an expression that leaves out some operands, if the context must see to that.
    fn branches(&mut self, _expression: &Expression) -> Option<Term> {
        None
    }

    /// The left operand, in a form that lasts until `right` has been computed.
    fn hold(&mut self, left: Term, _written: &Span, _right: &Expression) -> Term {
        left
    }

    /// `term`, which an operator has computed for `expression`, after any warning about it.
    fn computed(&mut self, expression: &Expression, term: Term) -> Term;

    fn value(&mut self, expression: &Expression) -> Term {
        self.term(expression, true)
    }

    fn truth(&mut self, expression: &Expression) -> Term {
        self.term(expression, false)
    }

    fn term(&mut self, expression: &Expression, numeric: bool) -> Term {
        if let Some(term) = self.branches(expression) {
            return term;
        }
        match &expression.form {
            Form::Number(number) => Term::Number(*number),
            Form::Reference(_) | Form::Place(..) | Form::Atomic(..) => {
                self.leaf(expression, numeric)
            }
            Form::Not(inner) => self.truth(inner).is(false),
            Form::Binary(operator, sides) => {
                let left = self.value(&sides[0]);
                let term = self.apply(*operator, left, &sides[0].span, &sides[1]);
                self.computed(expression, term)
            }
            Form::And(sides) => {
                self.truth(&sides[0]).choose(self.truth(&sides[1]).is(true), Term::Number(0))
            }
            Form::Or(sides) => {
                self.truth(&sides[0]).choose(Term::Number(1), self.truth(&sides[1]).is(true))
            }
            Form::Choose(parts) => {
                self.truth(&parts[0]).choose(self.value(&parts[1]), self.value(&parts[2]))
            }
        }
    }

    fn apply(
        &mut self,
        operator: Operator,
        left: Term,
        written: &Span,
        right: &Expression,
    ) -> Term {
        let left = self.hold(left, written, right);
        let mut value = self.value(right);
        if matches!(operator, Operator::Divide | Operator::Remainder | Operator::Modulo) {
            value = value.checked(Allowed::NotZero, || self.division_by_zero(&right.span));
        }
        Term::binary(operator, left, value)
    }
}

struct Constant<'a> {
    scope: &'a Scope<'a>,
    report: &'a mut Report,
    faulty: bool,
}

impl Context for Constant<'_> {
    fn leaf(&mut self, expression: &Expression, _: bool) -> Term {
        let meaning = match &expression.form {
            Form::Reference(reference) => Some(self.scope.find(&reference.name, self.report)),
            _ => None,
        };
        match meaning {
            Some(&Meaning::Constant(value)) if expression.height == 1 => return Term::Number(value),
            Some(Meaning::Faulty) => {}
            _ => self.report.add(|| {
                Diagnostic::error(expression.span.clone(), "this is not a constant")
                    .with_help("only numbers, the index of a process and names declared with `const` can stand here")
            }),
        }
        self.faulty = true;
        Term::Number(1)
    }

    fn division_by_zero(&mut self, divisor: &Span) -> NodeId {
        if !std::mem::replace(&mut self.faulty, true) {
            self.report.add(|| Diagnostic::error(divisor.clone(), "this divides by zero"));
        }
        0
    }

    fn computed(&mut self, expression: &Expression, term: Term) -> Term {
        if let (Form::Binary(Operator::Modulo, _), Term::Number(..0)) = (&expression.form, &term) {
            self.report.add(|| caveats::negative_modulo(&expression.span));
        }
        term
    }
}

impl Scope<'_> {
    /// An unknown name is reported, and is faulty.
    pub fn find(&self, name: &Name, report: &mut Report) -> &Meaning {
        self.names.get(&name.text).unwrap_or_else(|| {
            report.add(|| self.unknown(name));
            &Meaning::Faulty
        })
    }

    fn unknown(&self, Name { text: name, span }: &Name) -> Diagnostic {
        let known = self.names.keys().map(String::as_str).filter(|&known| known != "bot");
        let declare = format!(
            "with `var {name} = 0` outside the processes, or `local {name} = 0` in this one"
        );
        let help = match near_name(name, known) {
            _ if is_macro(self.text, name) => {
                format!(
                    "`#define` takes only a number; a constant is `const {name} = …`, and any other macro must be written out"
                )
            }
            _ if for_name(name).is_some() => for_name(name).unwrap_or_default().to_owned(),
            Some(near) => format!("did you mean `{near}`? If not, declare it {declare}"),
            None if !name.contains(char::is_lowercase) => {
                format!("give its value with `const {name} = …`")
            }
            None => format!("declare it {declare}"),
        };
        Diagnostic::error(span.clone(), format!("unknown name `{name}`")).with_help(help)
    }

    /// The value of a constant expression, or nothing after an error.
    pub fn constant(&self, expression: &Expression, report: &mut Report) -> Option<i64> {
        let mut context = Constant { scope: self, report, faulty: false };
        match context.value(expression) {
            _ if context.faulty => None,
            Term::Number(value) => Some(value),
            _ => {
                let message = format!("this is no number between -{LARGEST} and {LARGEST}");
                report.add(|| Diagnostic::error(expression.span.clone(), message));
                None
            }
        }
    }

    /// The value that `declaration` gives a constant or a shared variable, or nothing after an error.
    pub fn declared(
        &self,
        ast::Declaration { name, typed, .. }: &ast::Declaration,
        expression: &Expression,
        report: &mut Report,
    ) -> Option<i64> {
        let value = self.constant(expression, report)?;
        if typed.values().is_some_and(|values| !Allowed::Faithful(values).has(value)) {
            report.add(|| caveats::outside_type(name, typed));
        }
        Some(value)
    }

    /// A constant range that is not empty.
    pub fn range(&self, range: &ast::Range, report: &mut Report) -> Option<RangeInclusive<i64>> {
        let first = self.constant(&range.first, report);
        let last = self.constant(&range.last, report);
        let values = first?..=last?;
        if values.is_empty() || *values.start() < -LARGEST {
            let message = format!("the range {}..{} is empty", values.start(), values.end());
            report.add(|| {
                Diagnostic::error(range.span(), message)
                    .with_help("a range goes upwards, and includes both ends")
            });
            return None;
        }
        Some(values)
    }

    /// A variable whose row starts at `first` and may go up to `limit`, or nothing after an error.
    pub fn variable(
        &self,
        declaration: &ast::Declaration,
        room: Range<usize>,
        report: &mut Report,
    ) -> Option<Variable> {
        let ast::Declared::Variable { length, range, initial, is_list } = &declaration.kind else {
            return None;
        };
        let name = &declaration.name;
        let count = length.as_ref().map_or(Some(1), |length| self.constant(length, report));
        let range =
            range.as_ref().map(|range| self.range(range, report).ok_or(())).transpose().ok()?;
        let count = count?;
        let error = |message: String| Diagnostic::error(name.span.clone(), message);
        let fault = if count < 1 {
            error(format!("the array `{}` has {count} cells", name.text))
                .with_help("it needs at least one")
        } else if count > room.len() as i64 {
            let excess = format!(
                "with `{}` there are more than {} variables of its kind",
                name.text, room.end
            );
            Diagnostic::limit(name.span.clone(), excess)
        } else if *is_list && initial.len() as i64 != count {
            let values = words::count(initial.len(), "initial value", "initial values");
            let cells = words::count(count as usize, "cell", "cells");
            error(format!("`{}` has {values} for {cells}", name.text))
                .with_help("list one for each, also the zeros that C would add")
        } else {
            let row = room.start..room.start + count as usize;
            return Some(Variable {
                row,
                is_array: length.is_some(),
                range,
                typed: declaration.typed.clone(),
            });
        };
        report.add(|| fault);
        None
    }
}

impl Meaning {
    pub fn variable(&self) -> Option<&Variable> {
        match self {
            Self::Shared(variable) | Self::Local(variable) => Some(variable),
            Self::Constant(_) | Self::Faulty => None,
        }
    }
}

impl Variable {
    /// The value of a cell for which none is given: 0, unless its range lacks that.
    pub fn default_value(&self) -> i64 {
        self.range.as_ref().filter(|range| !range.contains(&0)).map_or(0, |range| *range.start())
    }

    /// Reports a constant that is given to the variable and is outside its range.
    pub fn admit(&self, name: &Name, value: i64, span: &Span, report: &mut Report) {
        if let Some(range) = self.range.as_ref().filter(|range| !range.contains(&value)) {
            let message = format!(
                "this value is outside the range {}..{} of `{}`",
                range.start(),
                range.end(),
                name.text
            );
            report.add(|| {
                Diagnostic::error(span.clone(), message)
                    .with_help("widen the range, or change the value")
            });
        }
    }

    /// `x`, or `a[0]`, `a[1]` and so on.
    pub fn names(&self, name: &str) -> impl Iterator<Item = String> {
        (0..self.row.len())
            .map(move |k| if self.is_array { format!("{name}[{k}]") } else { name.to_owned() })
    }
}

pub fn declared_twice(name: &Name) -> Diagnostic {
    Diagnostic::error(name.span.clone(), format!("`{}` is declared twice", name.text))
        .with_help("give one of them another name")
}
