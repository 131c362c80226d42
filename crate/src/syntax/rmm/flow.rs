//! The control-flow graph of a process, and where its registers are live.

use indexmap::IndexMap;

use super::{
    ast::{Control, Label, Operation, Process, Statement},
    expression::{Condition, Registers},
};
use crate::syntax::{Diagnostic, Span, nearest};

/// An index into [`Flow::nodes`]. A process starts at 0.
pub(super) type NodeId = usize;

/// Where the text of a process ends.
pub(super) const END: NodeId = 1;

#[derive(Default)]
pub(super) struct Node {
    pub edges: Vec<Edge>,
    /// Of the statement that starts here.
    pub span: Span,
    /// The outermost of those that do, blocks aside.
    pub statement: Option<usize>,
    /// The registers that some way on uses before it sets them.
    pub live: Registers,
    /// Those that an edge of this node uses.
    pub used: Registers,
}

pub(super) struct Edge {
    pub operation: Operation,
    pub to: NodeId,
    pub span: Span,
    pub statement: usize,
}

#[derive(Default)]
pub(super) struct Flow {
    pub nodes: Vec<Node>,
    pub labels: IndexMap<String, NodeId>,
    /// Jumps, which wait until all labels are known.
    jumps: Vec<(NodeId, Label, usize)>,
}

impl Flow {
    pub fn of(process: &Process) -> Result<Self, Diagnostic> {
        let mut flow = Self::default();
        let (start, end) = (flow.node(), flow.node());
        flow.nodes[end].span = process.span.clone();
        flow.sequence(&process.text, start, END)?;
        for (from, label, statement) in std::mem::take(&mut flow.jumps) {
            let to = flow.find(&label, "this process")?;
            flow.edge(from, Operation::Nop, to, (&label.span, statement));
        }
        flow.find_live_registers();
        Ok(flow)
    }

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

    fn node(&mut self) -> NodeId {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    fn edge(
        &mut self,
        from: NodeId,
        operation: Operation,
        to: NodeId,
        (span, statement): (&Span, usize),
    ) {
        self.nodes[from].used |= operation.live_before(0);
        self.nodes[from].edges.push(Edge { operation, to, span: span.clone(), statement });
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
            && self.labels.insert(name.clone(), from).is_some()
        {
            let message = format!("the process has the label `{name}` twice");
            return Err(Diagnostic::error(span.clone(), message));
        }
        if self.nodes[from].span.is_empty() {
            self.nodes[from].span = s.span.clone();
        }
        if !matches!(s.kind, Control::Block(_)) {
            self.nodes[from].statement.get_or_insert(s.index);
        }
        let at = (&s.span, s.index);
        let negated = |condition: &Condition| Condition::Not(condition.clone().into());
        match &s.kind {
            Control::Do(operation) => self.edge(from, operation.clone(), to, at),
            Control::Goto(label) => self.jumps.push((from, label.clone(), s.index)),
            Control::Block(statements) => self.sequence(statements, from, to)?,
            Control::If(condition, then, otherwise) => {
                self.branch(from, condition.clone(), Some(then), to, at)?;
                self.branch(from, negated(condition), otherwise.as_deref(), to, at)?;
            }
            Control::While(condition, body) => {
                self.branch(from, condition.clone(), Some(body), from, at)?;
                self.branch(from, negated(condition), None, to, at)?;
            }
            Control::Either(alternatives) => {
                for alternative in alternatives {
                    let start = if is_entered_again(&alternative[0]) { self.node() } else { from };
                    if start != from {
                        self.edge(from, Operation::Nop, start, at);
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
        at: (&Span, usize),
    ) -> Result<(), Diagnostic> {
        let start = if body.is_some() { self.node() } else { to };
        self.edge(from, Operation::Assume(condition), start, at);
        body.map_or(Ok(()), |body| self.statement(body, start, to))
    }

    fn find_live_registers(&mut self) {
        // An edge keeps some registers live and adds its own, so its operation is looked at once.
        let mut incoming = vec![Vec::new(); self.nodes.len()];
        for (from, node) in self.nodes.iter().enumerate() {
            for edge in &node.edges {
                incoming[edge.to].push((from, edge.operation.live_before(Registers::MAX)));
            }
        }
        let mut pending: Vec<_> = self.nodes.iter().map(|node| node.used).enumerate().collect();
        while let Some((node, more)) = pending.pop() {
            let new = more & !self.nodes[node].live;
            if new != 0 {
                self.nodes[node].live |= new;
                pending.extend(incoming[node].iter().map(|&(from, kept)| (from, new & kept)));
            }
        }
    }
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
