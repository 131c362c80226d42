//! The meaning of loops.

use super::{
    super::{
        arithmetic::{Operator, Term},
        ast::{Expression, Kind, Name, Range, Statement},
        caveats,
        scope::{Context, Meaning, Variable, declared_twice},
    },
    Counter, Loop, Lowering,
    graph::Spin,
};
use crate::code::{NodeId, Registers};

impl<'a> Lowering<'a> {
    pub fn repeat(
        &mut self,
        first: &'a [Statement],
        condition: Option<&Expression>,
        body: &'a [Statement],
        step: &'a [Statement],
    ) {
        let statement = self.graph.statement;
        let outer = self.open.len();
        for clause in first.iter().chain(step) {
            self.check_clause(clause, first);
        }
        for clause in first {
            self.statement(clause);
            self.graph.begin(statement);
        }
        let counters = self.counters.len();
        for clause in step {
            if let Kind::Assign(target, ..) = &clause.kind {
                self.counters.push(Counter { name: target.name.text.clone(), has_range: false });
            }
        }
        let head = self.graph.at;
        let [next_round, exit] = [(); 2].map(|()| self.graph.node());
        if let Some(condition) = condition {
            self.repeat_while(condition, exit);
        }
        self.loops.push(Loop { next_round, exit });
        self.path(self.graph.at, body, next_round);
        self.path(next_round, step, head);
        self.loops.pop();
        if condition.is_some_and(|condition| self.accesses(condition) > 0) {
            self.graph.spins.push(Spin { statement, nodes: head..self.graph.flow.nodes.len() });
        }
        self.counters.truncate(counters);
        self.open.truncate(outer);
        self.graph.at = exit;
    }

    /// The test of a loop.
    pub fn repeat_while(&mut self, condition: &Expression, exit: NodeId) {
        self.warn_of_retry(condition, true);
        self.require(condition, exit);
    }

    /// The counter of C's `for` needs no declaration. It cannot be shared, since no fence could
    /// follow its writes.
    fn check_clause(&mut self, clause: &Statement, first: &[Statement]) {
        let Kind::Assign(target, operator, _) = &clause.kind else { return };
        let is_first = first.iter().any(|first| first.index == clause.index);
        match self.scope.names.get(&target.name.text) {
            Some(Meaning::Shared(_)) => {
                self.error(
                    &target.span,
                    "the head of a `for` can only assign to a local",
                    "move this assignment out of the brackets, or write a `while` loop",
                );
            }
            None | Some(Meaning::Local(_))
                if is_first && operator.is_none() && target.index.is_none() =>
            {
                self.counter(&target.name);
            }
            _ => {}
        }
    }

    /// The register of a loop's counter, which is declared if it is not yet. Of a local whose block
    /// has ended, only the register is taken over, and not the range or the type.
    fn counter(&mut self, name: &Name) -> Option<Variable> {
        self.warn_if_counting(name);
        let register = match self.scope.names.get(&name.text) {
            Some(Meaning::Local(variable)) if !variable.is_array => {
                if self.open.contains(&name.text) {
                    return Some(variable.clone());
                }
                variable.row.start
            }
            Some(Meaning::Faulty) => return None,
            Some(_) => {
                self.report.add(|| declared_twice(name));
                return None;
            }
            None => self.register(name.text.clone(), &name.span),
        };
        let variable = Variable { row: register..register + 1, ..Variable::default() };
        self.scope.names.insert(name.text.clone(), Meaning::Local(variable.clone()));
        Some(variable)
    }

    /// For a name that is about to be declared, or to count a loop.
    pub fn warn_if_counting(&mut self, name: &Name) {
        if self.counters.iter().any(|counter| counter.name == name.text) {
            self.report.add(|| caveats::counter_in_use(name));
        }
    }

    fn counts_range(&self, name: &Name) -> bool {
        self.counters.iter().any(|counter| counter.has_range && counter.name == name.text)
    }

    /// Notes that `name` is read or assigned.
    pub fn note_use(&mut self, name: &Name) {
        if let Some(Meaning::Local(variable)) = self.scope.names.get(&name.text)
            && !self.counts_range(name)
        {
            self.used |= 1 << variable.row.start;
        }
    }

    /// Pascal and Promela declare a counter before its loop, which is harmless if that is all it is.
    pub fn warn_of_borrowed_counters(&mut self) {
        for (name, _) in self.borrowed.iter().filter(|(_, register)| self.used & 1 << register != 0)
        {
            self.report.add(|| caveats::counter_in_use(name));
        }
    }

    /// Both ends are computed once, and the counter never passes the last.
    pub fn count(&mut self, name: &'a Name, range: &Range, body: &'a [Statement]) {
        let statement = self.graph.statement;
        let first = self.value(&range.first);
        let first = self.hold(first, &range.first.span, &range.last);
        let mut last = self.value(&range.last);
        if !matches!(last, Term::Number(_)) {
            let register = self.register(format!("last {}", name.text), &name.span);
            self.graph.assign(register, std::mem::replace(&mut last, Term::Register(register)));
        }
        let variable = if self.counts_range(name) {
            let message = format!("`{}` already counts an outer loop", name.text);
            self.error(&name.span, message, "give this counter another name");
            None
        } else {
            self.counter(name)
        };
        if let Some(variable) = variable.as_ref().filter(|_| self.open.contains(&name.text)) {
            self.borrowed.push((name, variable.row.start));
            self.used |= Registers::from(variable.range.is_some()) << variable.row.start;
        }
        let counter = Term::Register(variable.as_ref().map_or(0, |variable| variable.row.start));
        self.graph.bounded |= variable.as_ref().map_or(0, |variable| 1 << variable.row.start);
        let [enter, head, next_round, again, exit] = [(); 5].map(|()| self.graph.node());
        let set = |lowering: &mut Self, from, value| {
            lowering.graph.at = from;
            if let Some(variable) = &variable {
                lowering.set(name, variable, Term::Number(0), value);
            }
            lowering.graph.jump(head);
        };
        self.graph.test(Term::binary(Operator::AtMost, first.clone(), last.clone()), enter, exit);
        set(self, enter, first);

        self.counters.push(Counter { name: name.text.clone(), has_range: true });
        self.loops.push(Loop { next_round, exit });
        self.path(head, body, next_round);
        self.loops.pop();
        self.counters.pop();

        self.graph.statement = statement;
        self.graph.at = next_round;
        self.graph.test(Term::binary(Operator::Less, counter.clone(), last), again, exit);
        set(self, again, Term::binary(Operator::Add, counter, Term::Number(1)));
        self.graph.at = exit;
    }
}
