//! The meaning of each statement, as a graph.

use super::{
    super::Report,
    arithmetic::{Operator, Term},
    ast::{Declaration, Declared, Expression, Kind, Name, Process, Range, Statement},
    graph::Graph,
    scope::{Context, Meaning, Scope, Variable, declared_twice},
};
use crate::{
    code::{self, NodeId, Register, Registers},
    program::source::END,
    syntax::{Diagnostic, Span, nearest},
};

pub const MOST_REGISTERS: usize = Registers::BITS as usize;

pub struct Lowering<'a> {
    pub process: &'a Process,
    pub scope: Scope<'a>,
    pub report: &'a mut Report,
    pub graph: Graph,
    /// The registers for what a statement has read, and how many the current one uses.
    pub temporaries: Vec<Register>,
    pub in_use: usize,
    /// Whether this is one comparison of an `await`, whose read and test are one edge.
    pub blocking: bool,
    /// The locals of the blocks that are open. A local outlives its block, but may then be declared anew.
    open: Vec<String>,
    loops: Vec<Loop>,
    /// Jumps, which wait until all labels are known, each from a node of its own.
    jumps: Vec<(NodeId, &'a Name)>,
}

#[derive(Clone, Copy)]
struct Loop {
    next_round: NodeId,
    exit: NodeId,
}

/// One copy of `process`. Its index is among the names of `scope`.
pub fn lower(process: &Process, scope: Scope, report: &mut Report) -> Graph {
    let mut lowering = Lowering {
        process,
        scope,
        report,
        graph: Graph::default(),
        temporaries: Vec::new(),
        in_use: 0,
        blocking: false,
        open: Vec::new(),
        loops: Vec::new(),
        jumps: Vec::new(),
    };
    lowering.graph.node();
    lowering.block(&process.body);
    lowering.finish()
}

impl<'a> Lowering<'a> {
    pub fn error(&mut self, span: &Span, message: impl Into<String>, help: impl Into<String>) {
        self.report.add(|| Diagnostic::error(span.clone(), message).with_help(help));
    }

    fn finish(mut self) -> Graph {
        let end = self.graph.begin(self.graph.statement);
        self.graph.flow.nodes[end].statement = None;
        self.graph.flow.nodes[end].observed = true;
        self.graph.labels.insert(END.to_owned(), end);
        for (from, label) in std::mem::take(&mut self.jumps) {
            let Some(&to) = self.graph.labels.get(&label.text) else {
                let near = nearest(&label.text, self.graph.labels.keys().map(String::as_str));
                let help = format!("did you mean `{}`?", near.unwrap_or(END));
                self.error(&label.span, format!("unknown label `{}`", label.text), help);
                continue;
            };
            self.graph.at = from;
            self.graph.statement = self.graph.flow.nodes[from].statement.unwrap_or(0);
            self.graph.jump(to);
        }
        self.graph
    }

    fn block(&mut self, statements: &'a [Statement]) {
        let outer = self.open.len();
        statements.iter().for_each(|statement| self.statement(statement));
        self.open.truncate(outer);
    }

    /// The block, from `start`, and then a jump to `next`.
    fn path(&mut self, start: NodeId, statements: &'a [Statement], next: NodeId) {
        let statement = self.graph.statement;
        self.graph.at = start;
        self.block(statements);
        self.graph.statement = statement;
        self.graph.jump(next);
    }

    fn label(&mut self, statement: &Statement, node: NodeId) {
        let is_empty = matches!(&statement.kind, Kind::Block(block) if block.is_empty());
        let is_last = self.process.body.last().is_some_and(|last| last.index == statement.index);
        for Name { text, span } in &statement.labels {
            if text == END {
                if !(is_last && is_empty) {
                    self.error(
                        span,
                        "`end` is the place where a process has finished",
                        "give this label another name",
                    );
                }
                continue;
            }
            self.graph.flow.nodes[node].observed = true;
            if self.graph.labels.insert(text.clone(), node).is_some() {
                self.error(
                    span,
                    format!("the process has the label `{text}` twice"),
                    "give one of them another name",
                );
            }
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        let start = self.graph.begin(statement.index);
        let span = &self.process.statements[statement.index].span;
        self.in_use = 0;
        self.label(statement, start);
        match &statement.kind {
            Kind::Block(statements) => self.block(statements),
            Kind::Declare(declarations) => declarations.iter().for_each(|d| self.declare(d)),
            Kind::Assign(target, operator, value) => self.assign(target, *operator, value),
            Kind::Evaluate(atomic) => drop(self.value(atomic)),
            Kind::If(condition, then, otherwise) => {
                let [yes, no, next] = [(); 3].map(|()| self.graph.node());
                self.branch(condition, yes, no);
                self.path(yes, then, next);
                self.path(no, otherwise, next);
                self.graph.at = next;
            }
            Kind::Loop { first, condition, body, step } => {
                self.repeat(first, condition.as_ref(), body, step)
            }
            Kind::For(counter, range, body) => self.count(counter, range, body),
            Kind::Either(alternatives) => {
                let next = self.graph.node();
                alternatives.iter().for_each(|alternative| self.path(start, alternative, next));
                self.graph.at = next;
            }
            Kind::Break | Kind::Continue | Kind::BreakUnless(_) => {
                let Some(&Loop { next_round, exit }) = self.loops.last() else {
                    return self.error(
                        span,
                        "this stands outside any loop",
                        "to finish the process, write `goto end`",
                    );
                };
                match &statement.kind {
                    Kind::BreakUnless(condition) => self.require(condition, exit),
                    Kind::Break => self.graph.leave(exit),
                    _ => self.graph.leave(next_round),
                }
            }
            Kind::Goto(label) => {
                self.jumps.push((start, label));
                self.graph.at = self.graph.node();
            }
            Kind::Await(condition) => self.wait(condition),
            Kind::Assert(condition) => {
                self.graph.asserts = true;
                let fault = self.graph.fault("assert", "the assertion fails".to_owned());
                self.require(condition, fault);
            }
            Kind::Fence => self.graph.then(code::Kind::Fenced, Vec::new()),
            Kind::Skip => self.graph.then(code::Kind::Plain, Vec::new()),
        }
    }

    /// Goes on if the condition holds, and else to `otherwise`.
    fn require(&mut self, condition: &Expression, otherwise: NodeId) {
        let next = self.graph.node();
        self.branch(condition, next, otherwise);
        self.graph.at = next;
    }

    fn repeat(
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
        if let [clause] = first {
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
    fn count(&mut self, name: &Name, range: &Range, body: &'a [Statement]) {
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

    /// A new register. Past the limit, that is reported and an old one is given.
    pub fn register(&mut self, name: String, span: &Span) -> Register {
        if self.graph.registers.len() == MOST_REGISTERS {
            let message =
                format!("the process needs more than {MOST_REGISTERS} locals, which is the limit");
            self.error(span, message, "each read of one statement counts as a local");
            return 0;
        }
        self.graph.registers.push((name, 0));
        self.graph.registers.len() - 1
    }

    fn declare(&mut self, declaration: &Declaration) {
        let name = &declaration.name;
        let earlier = match self.scope.names.get(&name.text) {
            Some(_) if matches!(declaration.kind, Declared::Faulty) => return,
            Some(Meaning::Local(variable)) if !self.open.contains(&name.text) => {
                Some(variable.clone())
            }
            Some(Meaning::Faulty) | None => None,
            Some(_) => return self.report.add(|| declared_twice(name)),
        };
        let meaning = match &declaration.kind {
            Declared::Constant(value) => {
                self.scope.constant(value, self.report).map(Meaning::Constant)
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
