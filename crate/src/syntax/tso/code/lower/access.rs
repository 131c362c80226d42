//! The meaning of expressions and assignments: which instructions they run, and when.

use super::{
    super::{
        arithmetic::{Allowed, Location, Operator, Term},
        ast::{Atomic, Expression, Form, Name, Reference},
        caveats,
        grammar::hints::SWAP,
        scope::{Context, Meaning, Variable},
    },
    Lowering,
};
use crate::{
    code::{Kind, NodeId, Operation, Register, Term as _},
    syntax::Span,
};

impl Context for Lowering<'_> {
    fn leaf(&mut self, expression: &Expression, numeric: bool) -> Term {
        if numeric && matches!(expression.form, Form::Atomic(Atomic::TextbookCompareAndSwap, ..)) {
            self.report.add(|| caveats::old_value(expression, self.scope.text));
        }
        let term = match &expression.form {
            Form::Reference(reference) => self.read(reference),
            Form::Atomic(atomic, cell, arguments) => self.atomic(*atomic, cell, arguments),
            _ => {
                let message = "code cannot look at the labels or locals of a process by its name";
                self.error(
                    &expression.span,
                    message,
                    "use a shared variable, or move the condition into a `target`",
                );
                None
            }
        };
        // After an error, nothing that is reported may depend on this.
        term.unwrap_or(Term::Register(0))
    }

    fn division_by_zero(&mut self, _: &Span) -> NodeId {
        self.graph.fault("zero", "there is a division by zero".to_owned())
    }

    fn computed(&mut self, expression: &Expression, term: Term) -> Term {
        self.doubt_operator(expression, term)
    }

    fn branches(&mut self, expression: &Expression) -> Option<Term> {
        let is_lazy = matches!(expression.form, Form::And(_) | Form::Or(_) | Form::Choose(_));
        if !is_lazy || self.blocking || self.accesses(expression) == 0 {
            return None;
        }
        let result = self.temporary(&expression.span);
        let [yes, no, next] = [(); 3].map(|()| self.graph.node());
        let values = if let Form::Choose(parts) = &expression.form {
            self.branch(&parts[0], yes, no);
            [Some(&parts[1]), Some(&parts[2])]
        } else {
            self.branch(expression, yes, no);
            [None, None]
        };
        for (start, written) in [yes, no].into_iter().zip(values) {
            self.graph.at = start;
            let value = written.map_or(Term::Number((start == yes).into()), |e| self.value(e));
            self.graph.assign(result, value);
            self.graph.jump(next);
        }
        self.graph.at = next;
        self.graph.begun[next] = true;
        Some(Term::Register(result))
    }

    /// One value makes fewer states than several, and a fault comes before the next read.
    fn hold(&mut self, left: Term, written: &Span, right: &Expression) -> Term {
        if self.blocking
            || self.accesses(right) == 0
            || (left.inputs().count_ones() < 2 && !left.is_checked())
        {
            return left;
        }
        let register = self.temporary(written);
        self.graph.assign(register, left);
        Term::Register(register)
    }
}

impl Lowering<'_> {
    fn is_shared(&self, reference: &Reference) -> bool {
        matches!(self.scope.names.get(&reference.name.text), Some(Meaning::Shared(_)))
    }

    /// How often the expression mentions a shared cell.
    pub fn accesses(&self, expression: &Expression) -> usize {
        let own = match &expression.form {
            Form::Reference(reference) => self.is_shared(reference),
            form => matches!(form, Form::Atomic(..)),
        };
        usize::from(own) + expression.form.parts().map(|part| self.accesses(part)).sum::<usize>()
    }

    /// A register for the value of `written`, until the statement ends.
    fn temporary(&mut self, written: &Span) -> Register {
        if self.in_use == self.temporaries.len() {
            let register = self.register(format!("${}", self.in_use + 1), written);
            self.temporaries.push(register);
        }
        let register = self.temporaries[self.in_use];
        self.in_use += 1;
        let words = self.scope.text[written.clone()].split_whitespace().take(20);
        self.graph
            .held
            .insert((self.graph.statement, register), words.collect::<Vec<_>>().join(" "));
        register
    }

    /// The index of the cell or register that `reference` names, after any reads for it.
    fn index(&mut self, reference: &Reference, variable: &Variable) -> Option<Term> {
        let name = &reference.name.text;
        match (&reference.index, variable.is_array) {
            (None, false) => return Some(Term::Number(0)),
            (Some(index), true) => {
                let allowed = Allowed::Within(0..=variable.row.len() as i64 - 1);
                let fault = || format!("the index of {name} is out of bounds");
                let index =
                    self.value(index).checked(allowed, || self.graph.fault("index", fault()));
                // An `await` tests its read in the same edge, so nothing may come between them.
                if !self.blocking || self.is_shared(reference) {
                    self.graph.check(&index);
                }
                return Some(index);
            }
            (None, true) => self.error(
                &reference.span,
                format!("`{name}` is an array, and needs an index"),
                format!("write `{name}[0]`"),
            ),
            (Some(_), false) => self.error(
                &reference.span,
                format!("`{name}` is not an array"),
                format!("remove the index, or declare it as `{name}[2]`"),
            ),
        }
        None
    }

    fn read(&mut self, reference: &Reference) -> Option<Term> {
        self.note_use(&reference.name);
        match self.scope.find(&reference.name, self.report).clone() {
            Meaning::Faulty => self.pass_over(reference),
            Meaning::Constant(value) => {
                let scalar = Variable { row: 0..1, ..Variable::default() };
                self.index(reference, &scalar).map(|_| Term::Number(value))
            }
            Meaning::Local(variable) => Some(element(&variable, self.index(reference, &variable)?)),
            Meaning::Shared(variable) => {
                let index = self.index(reference, &variable)?;
                Some(self.load(Location { cells: variable.row, index }, &reference.span))
            }
        }
    }

    /// Reports what else is wrong in a reference to a faulty name.
    fn pass_over(&mut self, reference: &Reference) -> Option<Term> {
        reference.index.iter().for_each(|index| drop(self.value(index)));
        None
    }

    fn load(&mut self, location: Location, written: &Span) -> Term {
        let register = self.temporary(written);
        self.graph.then(Kind::Plain, vec![Operation::Load(register, location)]);
        Term::Register(register)
    }

    /// `value`, which must be in the variable's range if it has one, and should fit its type.
    fn in_range(&mut self, name: &Name, variable: &Variable, mut value: Term) -> Term {
        if let Some(range) = &variable.range {
            let fault =
                || format!("{} leaves its range {}..{}", name.text, range.start(), range.end());
            value = value
                .checked(Allowed::Within(range.clone()), || self.graph.fault("range", fault()));
        }
        let Some(values) = variable.typed.values() else { return value };
        self.doubt(value, values, || caveats::outside_type(name, &variable.typed))
    }

    /// Sets a local, or an element of one.
    pub fn set(&mut self, name: &Name, variable: &Variable, index: Term, value: Term) {
        let value = self.in_range(name, variable, value);
        if let Term::Number(index) = index {
            return self.graph.assign(variable.row.start + index as usize, value);
        }
        // Either may mention the elements that are about to change.
        let [chosen, new] = [index, value].map(|term| {
            let register = self.temporary(&name.span);
            self.graph.assign(register, term);
            Term::Register(register)
        });
        for (index, register) in variable.row.clone().enumerate() {
            let is_chosen =
                Term::binary(Operator::Equal, chosen.clone(), Term::Number(index as i64));
            self.graph.assign(register, is_chosen.choose(new.clone(), Term::Register(register)));
        }
    }

    pub fn assign(&mut self, target: &Reference, operator: Option<Operator>, value: &Expression) {
        let Reference { name, span, .. } = target;
        self.note_use(name);
        let meaning = self.scope.find(name, self.report).clone();
        let found = match &meaning {
            Meaning::Local(variable) | Meaning::Shared(variable) => {
                self.index(target, variable).map(|index| (variable, index))
            }
            Meaning::Constant(_) => {
                self.error(
                    span,
                    format!("`{}` is a constant, and cannot be assigned", name.text),
                    "declare a `var` or a `local` for what changes",
                );
                None
            }
            Meaning::Faulty => self.pass_over(target).and(None),
        };
        let Some((variable, index)) = found else { return drop(self.value(value)) };
        let is_shared = self.is_shared(target);
        let location = Location { cells: variable.row.clone(), index: index.clone() };
        let value = match operator {
            None => self.value(value),
            Some(operator) => {
                let old = if is_shared {
                    self.load(location.clone(), span)
                } else {
                    element(variable, index.clone())
                };
                self.apply(operator, old, span, value)
            }
        };
        if !is_shared {
            return self.set(name, variable, index, value);
        }
        if let Some(warning) = caveats::plain_write(name, &variable.typed, operator) {
            self.report.add(|| warning);
        }
        let value = self.in_range(name, variable, value);
        self.graph.check(&value);
        self.graph.then(Kind::Plain, vec![Operation::Write(location, value)]);
    }

    fn atomic(
        &mut self,
        atomic: Atomic,
        cell: &Reference,
        arguments: &[Expression],
    ) -> Option<Term> {
        let name = &cell.name;
        let found = match self.scope.find(name, self.report).clone() {
            Meaning::Shared(variable) => self.index(cell, &variable).map(|index| (variable, index)),
            Meaning::Faulty => self.pass_over(cell).and(None),
            _ => {
                self.error(
                    &cell.span,
                    format!("`{}` is not a shared variable", name.text),
                    match atomic {
                        Atomic::TextbookExchange => SWAP,
                        _ => "an atomic works on a cell that is declared with `var`",
                    },
                );
                None
            }
        };
        let mut values = Vec::new();
        for argument in arguments {
            let value = self.value(argument);
            self.graph.check(&value);
            values.push(value);
        }
        let (variable, index) = found?;
        let register = self.temporary(&cell.span);
        let old = || Term::Register(register);
        let given = values.pop()?;
        let (result, new) = match atomic {
            Atomic::Exchange | Atomic::TextbookExchange => (old(), given),
            Atomic::FetchAndAdd => (old(), Term::binary(Operator::Add, old(), given)),
            Atomic::CompareAndSwap | Atomic::TextbookCompareAndSwap => {
                let succeeds = Term::binary(Operator::Equal, old(), values.pop()?);
                (succeeds.clone(), succeeds.choose(given, old()))
            }
        };
        let location = Location { cells: variable.row.clone(), index };
        let write = Operation::Write(location.clone(), self.in_range(name, &variable, new));
        self.graph.then(Kind::Fenced, vec![Operation::Load(register, location), write]);
        Some(result)
    }
}

fn element(variable: &Variable, index: Term) -> Term {
    match index {
        Term::Number(index) => Term::Register(variable.row.start + index as usize),
        index => Term::Element(variable.row.clone(), index.into()),
    }
}
