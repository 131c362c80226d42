//! The steps of a thread in one row, and the graph that they make.

use super::{
    arithmetic::{Arithmetic, Test},
    code::Code,
    datum::{Datum, Type},
    expression::Expression,
    lower::{self, MicroOp},
    names::Names,
};
use crate::{
    code::{Edge, Flow, Kind, NodeId, Operation},
    syntax::Diagnostic,
};

pub(super) struct Listing {
    pub steps: Vec<MicroOp>,
    /// By step, the index of its instruction.
    pub origins: Vec<usize>,
    /// By instruction, and for the end, its first step.
    pub starts: Vec<usize>,
    /// By register.
    pub initial: Vec<Datum>,
}

/// By thread.
pub(super) fn listings(threads: &[Code], names: &Names) -> Result<Vec<Listing>, Diagnostic> {
    let width = lower::widths(threads, names);
    let listing = |(thread, code): (usize, &Code)| {
        let mut listing = Listing {
            steps: Vec::new(),
            origins: Vec::new(),
            starts: vec![0],
            initial: vec![Datum::ZERO; names.register_count()],
        };
        for (origin, steps) in lower::lower(code, &width)?.into_iter().enumerate() {
            listing.steps.extend(steps);
            listing.origins.resize(listing.steps.len(), origin);
            listing.starts.push(listing.steps.len());
        }
        for (&(owner, register), declaration) in &names.registers {
            if owner.is_none_or(|owner| owner == thread) {
                let whole = Type::unsigned(names.architecture.word());
                listing.initial[usize::from(register.0)] = whole.cast(declaration.initial[0]);
            }
        }
        Ok(listing)
    };
    threads.iter().enumerate().map(listing).collect()
}

impl Listing {
    pub fn has_loop(&self) -> bool {
        let backwards = |(at, step): (usize, &MicroOp)| matches!(step, MicroOp::Jump { to, .. } if self.starts[*to] <= at);
        self.steps.iter().enumerate().any(backwards)
    }

    /// With a node for each step, and one for the end. A statement is an instruction.
    pub fn into_flow<'a>(self) -> Flow<Arithmetic<'a>> {
        let mut flow = Flow::default();
        flow.nodes.reserve(self.origins.len() + 1);
        for &origin in &self.origins {
            flow.node(Some(origin));
        }
        flow.node(None);
        // A locked load, with all since.
        let mut atomic: Option<(NodeId, Vec<_>)> = None;
        for (at, (step, statement)) in self.steps.into_iter().zip(self.origins).enumerate() {
            let mut edge = |from: NodeId, kind, operations, to| {
                flow.nodes[from].edges.push(Edge { kind, operations, to, statement });
            };
            let (kind, operation) = match step {
                MicroOp::Set(to, value) => (Kind::Local, Operation::Assign(to.index(), value)),
                MicroOp::Store { to, value } => (Kind::Plain, Operation::Write(to, value)),
                MicroOp::Load { to, from, locked } => {
                    atomic = locked.then(|| (at, Vec::new()));
                    (Kind::Plain, Operation::Load(to.index(), from))
                }
                MicroOp::Fence => {
                    edge(at, Kind::Fenced, Vec::new(), at + 1);
                    continue;
                }
                MicroOp::Jump { to, condition: Expression::Constant(_) } => {
                    edge(at, Kind::Local, Vec::new(), self.starts[to]);
                    continue;
                }
                MicroOp::Jump { to, condition } => {
                    let test =
                        |expression, wanted| vec![Operation::Assume(Test { expression, wanted })];
                    edge(at, Kind::Local, test(condition.clone(), true), self.starts[to]);
                    edge(at, Kind::Local, test(condition, false), at + 1);
                    continue;
                }
            };
            let is_store = matches!(operation, Operation::Write(..));
            match &mut atomic {
                Some((_, operations)) => operations.push(operation),
                None => edge(at, kind, vec![operation], at + 1),
            }
            if let Some((load, operations)) = atomic.take_if(|_| is_store) {
                edge(load, Kind::Fenced, operations, at + 1);
            }
        }
        flow
    }
}
