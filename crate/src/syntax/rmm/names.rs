//! Readable names for states: the label or the line, then the live registers, as in `CS[r=1]`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{flow::END, machine::Code};
use crate::{code::State, program::source::Lines};

/// Names the states of one process and its copies.
pub(super) struct Names<'a> {
    code: &'a Code<'a>,
    /// By node. No two are the same.
    nodes: Vec<String>,
}

impl<'a> Names<'a> {
    pub fn of(code: &'a Code, lines: &Lines) -> Self {
        let mut nodes = vec![String::new(); code.places.nodes.len()];
        for (label, &node) in code.places.labels.iter().rev() {
            nodes[node].clone_from(label);
        }
        let mut taken: FxHashSet<_> = code.places.labels.keys().cloned().collect();
        let mut uses = FxHashMap::<_, usize>::default();
        for (node, name) in nodes.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            let line = lines.line(code.places.nodes[node].start);
            let stem = if node == END { "end".to_owned() } else { format!("line{line}") };
            let count = uses.entry(stem.clone()).or_default();
            while name.is_empty() || !taken.insert(name.clone()) {
                *count += 1;
                *name = if *count == 1 { stem.clone() } else { format!("{stem}_{count}") };
            }
        }
        Self { code, nodes }
    }

    pub fn node(&self, node: usize) -> &str {
        &self.nodes[node]
    }

    pub fn state(&self, state: &State<i64>) -> String {
        let registers = &self.code.process.registers;
        let show = |&(register, value): &(usize, i64)| {
            format!("{}={value}", &registers[register].name[1..])
        };
        let values: Vec<_> = state.values.iter().map(show).collect();
        match values[..] {
            [] => self.node(state.node).to_owned(),
            _ => format!("{}[{}]", self.node(state.node), values.join(",")),
        }
    }
}
