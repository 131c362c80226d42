//! The meaning of each statement, as a graph.

mod access;
mod conditions;
mod foreign;
pub mod graph;
pub mod locals;
mod loops;

use self::graph::Graph;
use super::{
    super::Report,
    ast::{Expression, Kind, Name, Process, Statement},
    scope::{Context, Scope},
};
use crate::{
    code::{self, NodeId, Register, Registers},
    program::source::END,
    syntax::{Diagnostic, Span, nearest},
};

/// Where `continue` and `break` lead.
#[derive(Clone, Copy)]
pub struct Loop {
    pub next_round: NodeId,
    pub exit: NodeId,
}

/// The name that an open loop counts with.
pub struct Counter {
    name: String,
    /// Whether the loop is a `for` over a range, and not C's.
    has_range: bool,
}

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
    pub open: Vec<String>,
    pub loops: Vec<Loop>,
    /// The counters of the loops that are open.
    pub counters: Vec<Counter>,
    /// Where a `for` over a range takes a declared local as its counter.
    pub borrowed: Vec<(&'a Name, Register)>,
    /// The locals that are used otherwise than as such a counter.
    pub used: Registers,
    /// Whether the graph is only made to find out which [doubts](super::doubts) hold.
    pub is_probe: bool,
    /// Jumps, which wait until all labels are known, each from a node of its own.
    jumps: Vec<(NodeId, &'a Name)>,
}

/// One copy of `process`. Its index is among the names of `scope`.
pub fn lower(process: &Process, scope: Scope, is_probe: bool, report: &mut Report) -> Graph {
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
        counters: Vec::new(),
        borrowed: Vec::new(),
        used: 0,
        is_probe,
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
        self.warn_of_borrowed_counters();
        self.graph
    }

    fn block(&mut self, statements: &'a [Statement]) {
        let outer = self.open.len();
        statements.iter().for_each(|statement| self.statement(statement));
        self.open.truncate(outer);
    }

    /// The block, from `start`, and then a jump to `next`.
    pub fn path(&mut self, start: NodeId, statements: &'a [Statement], next: NodeId) {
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

    pub fn statement(&mut self, statement: &'a Statement) {
        let start = self.graph.begin(statement.index);
        let span = &self.process.statements[statement.index].span;
        self.in_use = 0;
        self.label(statement, start);
        match &statement.kind {
            Kind::Block(statements) => self.block(statements),
            Kind::Declare(declarations) => declarations.iter().for_each(|d| self.declare(d)),
            Kind::Assign(target, operator, value) => self.assign(target, *operator, value),
            Kind::Evaluate(atomic) => {
                self.warn_of_swap(atomic);
                self.truth(atomic);
            }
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
                    Kind::BreakUnless(condition) => self.repeat_while(condition, exit),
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
        self.graph.exits.insert(statement.index, self.graph.at);
    }

    /// Goes on if the condition holds, and else to `otherwise`.
    pub fn require(&mut self, condition: &Expression, otherwise: NodeId) {
        let next = self.graph.node();
        self.branch(condition, next, otherwise);
        self.graph.at = next;
    }
}
