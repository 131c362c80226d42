//! The automata in Graphviz's DOT language.

use super::arrows::{arrows, joint_targets};
use crate::program::{Program, StateId};

/// `text` as a DOT string that is drawn as it is. A line end starts a new line.
fn quote(text: &str) -> String {
    /// Graphviz refuses a piece of more than 16,384 bytes.
    const PIECE: usize = 2000;
    let mut quoted = String::from('"');
    for (count, c) in text.chars().enumerate() {
        if count % PIECE == PIECE - 1 {
            quoted += "\" + \"";
        }
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted += "\\n",
            '&' => quoted += "&amp;",
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

impl Program {
    /// The automata as one Graphviz graph, with a cluster for each process.
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph program {\n  node [shape=box, style=rounded];\n");
        for (index, process) in self.processes.iter().enumerate() {
            let node = |state: StateId| format!("p{index}_{}", state.index());
            dot += &format!("  subgraph cluster_{index} {{\n");
            dot += &format!("    label={};\n    color=gray80;\n", quote(&process.name));
            for (state, name) in process.states.iter().enumerate() {
                let state = StateId::new(state);
                let border = if process.is_target(state) { ", peripheries=2" } else { "" };
                dot += &format!("    {} [label={}{border}];\n", node(state), quote(name));
            }
            dot += &format!("    p{index}_start [shape=point];\n");
            dot += &format!("    p{index}_start -> {};\n", node(process.initial));
            for ((from, to), instructions) in arrows(process) {
                let lines = instructions.iter().map(|&i| format!(" {}", self.show_instruction(i)));
                let label = quote(&lines.collect::<Vec<_>>().join("\n"));
                dot += &format!("    {} -> {} [label={label}];\n", node(from), node(to));
            }
            dot += "  }\n";
        }
        if !self.joint_targets.is_empty() {
            let lines = joint_targets(self, str::to_owned, " ∧ ");
            dot += &format!("  label={};\n", quote(&lines.join("\n")));
        }
        dot + "}\n"
    }
}
