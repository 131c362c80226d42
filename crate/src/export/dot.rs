//! The automata, and the execution graph of a play, in Graphviz's DOT language.

use super::{
    arrows::{arrows, joint_targets},
    diagram::{Execution, Relation},
};
use crate::program::{Instruction, Program, StateId, VariableId};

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

/// An instruction as an event, in herd's way.
fn event(program: &Program, instruction: Instruction) -> String {
    let access = |kind: &str, x: VariableId, value| {
        format!("{kind} {}={}", program.variables[x].name, program.show_value(value))
    };
    match instruction {
        Instruction::Read { variable, value } => access("R", variable, value),
        Instruction::Write { variable, value } => access("W", variable, value),
        Instruction::Atomic { variable, expected, value } => {
            format!("{}→{}", access("RW", variable, expected), program.show_value(value))
        }
        Instruction::Skip | Instruction::Fence => program.show_instruction(instruction),
    }
}

/// A cluster for each process. Only `po` places the events, and the cycle is bold.
pub(super) fn execution(program: &Program, graph: &Execution) -> String {
    let mut dot = String::from(
        "digraph execution {\n  nodesep=0.6;\n  splines=line;\n  node [shape=box, style=rounded, color=white];\n",
    );
    let style = |relation: Relation| {
        let colour = match relation {
            Relation::Po => "#404650",
            Relation::Rf => "#B3261E",
            Relation::Co => "#1A5CB8",
            Relation::Fr => "#A86400",
        };
        format!("label=\"{}\", color=\"{colour}\", fontcolor=\"{colour}\"", relation.name())
    };
    for (column, &process) in graph.columns.iter().enumerate() {
        let name = quote(&program.processes[process].name);
        dot += &format!("  subgraph cluster_{column} {{\n    label={name};\n    color=gray80;\n");
        for (index, it) in graph.events.iter().enumerate().filter(|(_, it)| it.column == column) {
            let label = quote(&event(program, it.instruction));
            let marked = ", style=\"rounded,filled\", color=black, fillcolor=\"#FCE9A8\"";
            let marked = if graph.is_reordered(index) { marked } else { "" };
            dot += &format!("    e{index} [label={label}, group=p{column}{marked}];\n");
            if it.initial {
                let style = style(Relation::Rf);
                dot += &format!("    i{index} [shape=point, style=filled, color=\"#B3261E\"];\n");
                dot += &format!("    {{ rank=same; i{index} -> e{index} [{style}]; }}\n");
            }
        }
        dot += "  }\n";
    }
    for (index, edge) in graph.edges.iter().enumerate() {
        let free = if edge.relation == Relation::Po { "" } else { ", constraint=false" };
        let bold = if graph.is_on_cycle(index) { ", penwidth=2.5" } else { "" };
        dot +=
            &format!("  e{} -> e{} [{}{free}{bold}];\n", edge.from, edge.to, style(edge.relation));
    }
    if let Some(cycle) = &graph.cycle {
        dot += &format!("  label={};\n", quote(&cycle.text));
    }
    dot + "}\n"
}
