//! The control-flow graph of a process.

use indexmap::IndexMap;

use super::{
    arithmetic::Arithmetic,
    ast::{Control, Label, Operation, Process, Statement},
    expression::Condition,
};
use crate::{
    code::{self, Edge, Flow, Kind, NodeId},
    syntax::{Diagnostic, Span, nearest},
};

/// Where the text of a process ends.
pub(super) const END: NodeId = 1;

/// In all ways through the locked blocks of a process.
const MOST_OPERATIONS: usize = 1_000_000;

/// Where the parts of a graph stand in the text.
#[derive(Default)]
pub(super) struct Places {
    pub labels: IndexMap<String, NodeId>,
    /// By node, the first token of the statement that starts there.
    pub nodes: Vec<Span>,
    /// By statement, its first token, or for a `goto` its label.
    pub statements: Vec<Span>,
}

#[derive(Default)]
struct Graph {
    flow: Flow<Arithmetic>,
    places: Places,
    /// Jumps, which wait until all labels are known, each with its statement.
    jumps: Vec<(NodeId, Label, usize)>,
    operations: usize,
}

pub(super) fn graph(process: &Process) -> Result<(Flow<Arithmetic>, Places), Diagnostic> {
    let mut graph = Graph::default();
    graph.places.statements.resize(process.statements.len(), 0..0);
    let start = graph.node();
    let end = graph.node();
    graph.places.nodes[end] = process.span.clone();
    graph.sequence(&process.text, start, END)?;
    for (from, label, statement) in std::mem::take(&mut graph.jumps) {
        let to = graph.places.find(&label, "this process")?;
        graph.places.statements[statement] = label.span;
        graph.local(from, None, to, statement);
    }
    Ok((graph.flow, graph.places))
}

impl Places {
    /// The node with this label. `owner` is what an error calls the process.
    pub fn find(&self, label: &Label, owner: &str) -> Result<NodeId, Diagnostic> {
        self.labels.get(&label.name).copied().ok_or_else(|| {
            let message = format!("{owner} has no label `{}`", label.name);
            let help = nearest(&label.name, self.labels.keys().map(String::as_str));
            Diagnostic {
                help: help.map(|near| format!("did you mean `{near}`?")),
                ..Diagnostic::error(label.span.clone(), message)
            }
        })
    }
}

impl Graph {
    fn node(&mut self) -> NodeId {
        self.places.nodes.push(0..0);
        self.flow.node(None)
    }

    fn local(&mut self, from: NodeId, condition: Option<Condition>, to: NodeId, statement: usize) {
        let operations = condition.map(code::Operation::Assume).into_iter().collect();
        self.flow.nodes[from].edges.push(Edge { kind: Kind::Local, operations, to, statement });
    }

    fn sequence(
        &mut self,
        statements: &[Statement],
        mut from: NodeId,
        end: NodeId,
    ) -> Result<(), Diagnostic> {
        for (index, statement) in statements.iter().enumerate() {
            let to = if index + 1 == statements.len() { end } else { self.node() };
            self.statement(statement, from, to)?;
            from = to;
        }
        Ok(())
    }

    fn statement(&mut self, s: &Statement, from: NodeId, to: NodeId) -> Result<(), Diagnostic> {
        if let Some(Label { name, span }) = &s.label
            && self.places.labels.insert(name.clone(), from).is_some()
        {
            let message = format!("the process has the label `{name}` twice");
            return Err(Diagnostic::error(span.clone(), message));
        }
        self.places.statements[s.index] = s.span.clone();
        if self.places.nodes[from].is_empty() {
            self.places.nodes[from] = s.span.clone();
        }
        if !matches!(s.kind, Control::Block(_)) {
            self.flow.nodes[from].statement.get_or_insert(s.index);
        }
        let negated = |condition: &Condition| Condition::Not(condition.clone().into());
        match &s.kind {
            Control::Do(operation) => self.operation(from, operation, to, s)?,
            Control::Goto(label) => self.jumps.push((from, label.clone(), s.index)),
            Control::Block(statements) => self.sequence(statements, from, to)?,
            Control::If(condition, then, otherwise) => {
                self.branch(from, condition.clone(), Some(then), to, s.index)?;
                self.branch(from, negated(condition), otherwise.as_deref(), to, s.index)?;
            }
            Control::While(condition, body) => {
                self.branch(from, condition.clone(), Some(body), from, s.index)?;
                self.branch(from, negated(condition), None, to, s.index)?;
            }
            Control::Either(alternatives) => {
                for alternative in alternatives {
                    let start = if is_entered_again(&alternative[0]) { self.node() } else { from };
                    if start != from {
                        self.local(from, None, start, s.index);
                    }
                    self.sequence(alternative, start, to)?;
                }
            }
        }
        Ok(())
    }

    fn branch(
        &mut self,
        from: NodeId,
        condition: Condition,
        body: Option<&Statement>,
        to: NodeId,
        statement: usize,
    ) -> Result<(), Diagnostic> {
        let start = if body.is_some() { self.node() } else { to };
        self.local(from, Some(condition), start, statement);
        body.map_or(Ok(()), |body| self.statement(body, start, to))
    }

    /// An edge for each way through the operation.
    fn operation(
        &mut self,
        from: NodeId,
        operation: &Operation,
        to: NodeId,
        s: &Statement,
    ) -> Result<(), Diagnostic> {
        let ways = self.extend(vec![Vec::new()], operation).ok_or_else(|| {
            let limit = format!("more than {MOST_OPERATIONS} steps, which is the limit");
            Diagnostic::error(
                s.span.clone(),
                format!("the ways through locked blocks have {limit}"),
            )
        })?;
        let kind = match operation {
            Operation::Nop | Operation::Assign(..) | Operation::Assume(_) => Kind::Local,
            Operation::Locked(_) if operation.has_write() => Kind::Fenced,
            Operation::Locked(_) => Kind::Block,
            _ => Kind::Plain,
        };
        for way in ways {
            let has_fence = way.iter().any(|part| matches!(part, Operation::Fence));
            self.flow.nodes[from].edges.push(Edge {
                kind: if has_fence { Kind::Fenced } else { kind },
                operations: way.into_iter().filter_map(simple).collect(),
                to,
                statement: s.index,
            });
        }
        Ok(())
    }

    /// Each of `ways`, followed by each way through `operation`, unless they are too many.
    fn extend<'a>(
        &mut self,
        mut ways: Vec<Vec<&'a Operation>>,
        operation: &'a Operation,
    ) -> Option<Vec<Vec<&'a Operation>>> {
        let Operation::Locked(alternatives) = operation else {
            self.operations += ways.len();
            ways.iter_mut().for_each(|way| way.push(operation));
            return (self.operations <= MOST_OPERATIONS).then_some(ways);
        };
        let mut all = Vec::new();
        for alternative in alternatives {
            self.operations += ways.iter().map(Vec::len).sum::<usize>();
            all.extend(
                alternative.iter().try_fold(ways.clone(), |ways, part| self.extend(ways, part))?,
            );
        }
        Some(all)
    }
}

/// What an operation that is no block does to registers and memory, if anything.
fn simple(operation: &Operation) -> Option<code::Operation<Arithmetic>> {
    Some(match operation.clone() {
        Operation::Assign(register, sum) => code::Operation::Assign(register, sum),
        Operation::Assume(condition) => code::Operation::Assume(condition),
        Operation::Expect(location, sum) => code::Operation::Expect(location, sum),
        Operation::Load(register, location) => code::Operation::Load(register, location),
        Operation::Write(location, sum) => code::Operation::Write(location, sum),
        Operation::Nop | Operation::Fence | Operation::Locked(_) => return None,
    })
}

/// Whether a loop or a jump can come back to the start of `statement`. As the first of an
/// alternative it then needs a node of its own, from which the other alternatives are out of reach.
fn is_entered_again(statement: &Statement) -> bool {
    statement.label.is_some()
        || match &statement.kind {
            Control::Block(statements) => is_entered_again(&statements[0]),
            kind => matches!(kind, Control::While(..)),
        }
}
