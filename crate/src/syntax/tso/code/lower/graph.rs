//! The control-flow graph of one copy of a process, as it is being built.

use std::{collections::BTreeMap, ops::Range};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::super::arithmetic::{Arithmetic, Term};
use crate::{
    code::{Edge, Flow, Kind, NodeId, Operation, Register, Registers, Term as _},
    syntax::Diagnostic,
    unfold::Automaton,
};

/// A way in which a process can go wrong.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fault {
    /// For the name of its state.
    pub word: &'static str,
    pub sentence: String,
}

/// A loop whose condition reads a shared cell.
pub struct Spin {
    pub statement: usize,
    /// A process that rests at none of these has left it.
    pub nodes: Range<NodeId>,
}

#[derive(Default)]
pub struct Graph {
    pub flow: Flow<Arithmetic>,
    /// By node, whether its statement has run an instruction.
    pub begun: Vec<bool>,
    /// By statement, the node at which it has been completed. A body comes before its head.
    pub exits: IndexMap<usize, NodeId>,
    pub labels: IndexMap<String, NodeId>,
    /// By statement and fault.
    pub faults: FxHashMap<(usize, Fault), NodeId>,
    /// By register, its name and initial value.
    pub registers: Vec<(String, i64)>,
    /// The registers that have a range, or count through one.
    pub bounded: Registers,
    /// By statement and temporary register, the text whose value it holds there.
    pub held: FxHashMap<(usize, Register), String>,
    /// The `await`s that only a read can let pass.
    pub waits: Vec<usize>,
    pub spins: Vec<Spin>,
    pub asserts: bool,
    /// Whether it takes a probe to tell if some warning is due.
    pub is_doubted: bool,
    /// By node, the warning that is due if the process gets there. Only a probe has them all.
    pub doubts: BTreeMap<NodeId, Diagnostic>,
    /// The warning for any fault in the expression that is being lowered.
    pub fault_doubt: Option<Diagnostic>,
    /// The node from which the next edge goes, and the statement that it belongs to.
    pub at: NodeId,
    pub statement: usize,
    /// The node that the last instruction leaves.
    last_instruction: NodeId,
}

impl Graph {
    /// A node of the current statement.
    pub fn node(&mut self) -> NodeId {
        self.begun.push(self.begun.get(self.at) == Some(&true));
        self.flow.node(Some(self.statement))
    }

    /// Goes on at a new node, at which a statement starts.
    pub fn begin(&mut self, statement: usize) -> NodeId {
        self.statement = statement;
        let start = self.node();
        self.begun[start] = false;
        self.jump(start);
        self.at = start;
        start
    }

    pub fn edge(&mut self, kind: Kind, operations: Vec<Operation<Arithmetic>>, to: NodeId) {
        if kind != Kind::Local {
            self.begun[to] = true;
            self.last_instruction = self.at;
        }
        self.flow.nodes[self.at].edges.push(Edge {
            kind,
            operations,
            to,
            statement: self.statement,
        });
    }

    /// Goes on at a new node after an edge.
    pub fn then(&mut self, kind: Kind, operations: Vec<Operation<Arithmetic>>) {
        let next = self.node();
        self.edge(kind, operations, next);
        self.at = next;
    }

    pub fn jump(&mut self, to: NodeId) {
        self.edge(Kind::Local, Vec::new(), to);
    }

    /// Jumps, and goes on at a node that nothing leads to.
    pub fn leave(&mut self, to: NodeId) {
        self.jump(to);
        self.at = self.node();
    }

    pub fn assign(&mut self, register: Register, value: Term) {
        self.then(Kind::Local, vec![Operation::Assign(register, value)]);
    }

    /// An edge to `to` for the case that `condition` holds.
    pub fn assume(&mut self, condition: Term, to: NodeId) {
        match condition {
            Term::Number(0) => {}
            Term::Number(_) => self.jump(to),
            _ => self.edge(Kind::Local, vec![Operation::Assume(condition)], to),
        }
    }

    /// Lets the last instruction exist only where `condition` holds after it.
    pub fn restrict_last_instruction(&mut self, condition: Term) {
        if let Some(edge) = self.flow.nodes[self.last_instruction].edges.last_mut() {
            edge.operations.push(Operation::Assume(condition));
        }
    }

    pub fn test(&mut self, condition: Term, yes: NodeId, no: NodeId) {
        self.assume(condition.clone(), yes);
        self.assume(condition.is(false), no);
    }

    /// Lets a fault in `term` happen now, as work on locals, and not within the next instruction.
    pub fn check(&mut self, term: &Term) {
        if term.is_checked() {
            let always = term.clone().choose(Term::Number(1), Term::Number(1));
            self.then(Kind::Local, vec![Operation::Assume(always)]);
        }
    }

    /// The node at which the current statement has gone wrong in this way.
    pub fn fault(&mut self, word: &'static str, sentence: String) -> NodeId {
        let key = (self.statement, Fault { word, sentence });
        let node = self.faults.get(&key).copied().unwrap_or_else(|| self.dead_end());
        self.faults.insert(key, node);
        if let Some(warning) = &self.fault_doubt {
            self.doubts.insert(node, warning.clone());
        }
        node
    }

    /// The warnings of the nodes that have a state in `automaton`.
    pub fn due(&self, automaton: &Automaton<i64>) -> impl Iterator<Item = &Diagnostic> {
        automaton.states.iter().filter_map(|state| self.doubts.get(&state.node))
    }

    /// A node at which the process is seen, and has no move.
    pub fn dead_end(&mut self) -> NodeId {
        let node = self.node();
        self.flow.nodes[node].observed = true;
        node
    }
}
