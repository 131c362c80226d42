//! The meaning of loops.

use super::{
    super::{
        arithmetic::{Operator, Term},
        ast::{Expression, Kind, Name, Range, Statement},
        scope::{Context, Meaning, Variable, declared_twice},
    },
    Lowering,
    graph::Spin,
};
use crate::code::NodeId;

/// Where `continue` and `break` lead.
#[derive(Clone, Copy)]
pub struct Loop {
    pub next_round: NodeId,
    pub exit: NodeId,
}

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
        let head = self.graph.at;
        let [next_round, exit] = [(); 2].map(|()| self.graph.node());
        if let Some(condition) = condition {
            self.require(condition, exit);
        }
        self.loops.push(Loop { next_round, exit });
        self.path(self.graph.at, body, next_round);
        self.path(next_round, step, head);
        self.loops.pop();
        if condition.is_some_and(|condition| self.accesses(condition) > 0) {
            self.graph.spins.push(Spin { statement, nodes: head..self.graph.flow.nodes.len() });
        }
        self.open.truncate(outer);
        self.graph.at = exit;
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
            None if is_first && operator.is_none() && target.index.is_none() => {
                self.counter(&target.name);
            }
            _ => {}
        }
    }

    /// The register of a loop's counter, which is declared if it is not yet.
    fn counter(&mut self, name: &Name) -> Option<Variable> {
        match self.scope.names.get(&name.text) {
            Some(Meaning::Local(variable)) if !variable.is_array => return Some(variable.clone()),
            Some(Meaning::Faulty) => return None,
            Some(_) => {
                self.report.add(|| declared_twice(name));
                return None;
            }
            None => {}
        }
        let register = self.register(name.text.clone(), &name.span);
        let variable = Variable { row: register..register + 1, is_array: false, range: None };
        self.scope.names.insert(name.text.clone(), Meaning::Local(variable.clone()));
        Some(variable)
    }

    /// Both ends are computed once, and the counter never passes the last.
    pub fn count(&mut self, name: &Name, range: &Range, body: &'a [Statement]) {
        let statement = self.graph.statement;
        let first = self.value(&range.first);
        let first = self.hold(first, &range.first.span, &range.last);
        let mut last = self.value(&range.last);
        if !matches!(last, Term::Number(_)) {
            let register = self.register(format!("last {}", name.text), &name.span);
            self.graph.assign(register, std::mem::replace(&mut last, Term::Register(register)));
        }
        let mark = format!("for {}", name.text);
        if self.open.contains(&mark) {
            self.error(
                &name.span,
                format!("`{}` already counts an outer loop", name.text),
                "give this counter another name",
            );
        }
        let variable = self.counter(name);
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

        self.open.push(mark);
        self.loops.push(Loop { next_round, exit });
        self.path(head, body, next_round);
        self.loops.pop();
        self.open.pop();

        self.graph.statement = statement;
        self.graph.at = next_round;
        self.graph.test(Term::binary(Operator::Less, counter.clone(), last), again, exit);
        set(self, again, Term::binary(Operator::Add, counter, Term::Number(1)));
        self.graph.at = exit;
    }
}
