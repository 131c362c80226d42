//! Finds the places for the [`caveats`] about atomics and arithmetic.

use std::ops::RangeInclusive;

use super::{
    super::{
        arithmetic::{Allowed, LARGEST, Operator, Term},
        ast::{Atomic, Expression, Form},
        caveats,
        scope::Meaning,
        types::Type,
    },
    Lowering,
};
use crate::syntax::Diagnostic;

impl Lowering<'_> {
    /// `term`, for which `warning` is due if it can be outside `values`.
    pub fn doubt(
        &mut self,
        term: Term,
        values: RangeInclusive<i64>,
        warning: impl FnOnce() -> Diagnostic,
    ) -> Term {
        let allowed = Allowed::Faithful(values);
        self.graph.is_doubted |= !matches!(term, Term::Number(number) if allowed.has(number));
        if !self.is_probe {
            return term;
        }
        term.checked(allowed, || {
            let node = self.graph.dead_end();
            self.graph.doubts.insert(node, warning());
            node
        })
    }

    /// `term`, which an operator has computed for `expression`, with the doubts about it.
    pub fn doubt_operator(&mut self, expression: &Expression, mut term: Term) -> Term {
        use Operator::{AtLeast, AtMost, Divide, Greater, Less, Modulo, Remainder, ShiftRight};
        let Form::Binary(operator, sides) = &expression.form else { return term };
        for (call, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
            if operator.compares()
                && matches!(call.form, Form::Atomic(Atomic::CompareAndSwap, ..))
                && !matches!(other.form, Form::Number(0 | 1))
            {
                self.report.add(|| caveats::old_value(call, self.scope.text));
            }
        }
        if matches!(operator, Less | AtMost | Greater | AtLeast | Divide | Remainder | ShiftRight)
            && let Some(typed) = sides.iter().find_map(|side| self.unsigned(side)).cloned()
            && let Term::Binary(_, operands) = &mut term
        {
            for (operand, side) in operands.iter_mut().zip(&**sides) {
                let warning = || caveats::negative_operand(&side.span, &typed);
                *operand = self.doubt(operand.clone(), 0..=LARGEST, warning);
            }
        }
        if *operator != Modulo {
            return term;
        }
        self.doubt(term, 0..=LARGEST, || caveats::negative_modulo(&expression.span))
    }

    /// The type that makes C compute `expression` without a sign.
    fn unsigned(&self, expression: &Expression) -> Option<&Type> {
        match &expression.form {
            Form::Reference(cell)
            | Form::Atomic(Atomic::FetchAndAdd | Atomic::Exchange, cell, _) => {
                let variable = self.scope.names.get(&cell.name.text)?.variable()?;
                Some(&variable.typed).filter(|typed| typed.computes_unsigned())
            }
            Form::Binary(operator, sides) if !operator.compares() => {
                sides.iter().find_map(|side| self.unsigned(side))
            }
            _ => None,
        }
    }

    /// For an atomic that is a statement of its own.
    pub fn warn_of_swap(&mut self, call: &Expression) {
        if let Form::Atomic(Atomic::TextbookExchange, _, arguments) = &call.form
            && let Form::Reference(second) = &arguments[0].form
            && self.scope.names.get(&second.name.text).and_then(Meaning::variable).is_some()
        {
            self.report.add(|| caveats::swap(call, self.scope.text));
        }
    }

    /// For a process that tries again while the truth of `condition` is `again`. If that is while
    /// its `compare_and_swap` succeeds, it was written for the old value.
    pub fn warn_of_retry(&mut self, condition: &Expression, again: bool) {
        match &condition.form {
            Form::Atomic(Atomic::TextbookCompareAndSwap, ..) if again => {
                self.report.add(|| caveats::old_value(condition, self.scope.text));
            }
            Form::Not(inner) => self.warn_of_retry(inner, !again),
            Form::And(sides) | Form::Or(sides) => {
                sides.iter().for_each(|side| self.warn_of_retry(side, again));
            }
            _ => {}
        }
    }
}
