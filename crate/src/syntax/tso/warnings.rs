//! What is valid in a program, but probably a slip.

use rustc_hash::FxHashSet;

use super::{Report, outline::Outline, resolve::Places};
use crate::{
    program::{LocalState, Program},
    syntax::Diagnostic,
};

pub fn warn(program: &Program, places: &Places, report: &mut Report) {
    let mut entered = FxHashSet::default();
    let mut reached = FxHashSet::default();
    let mut written: FxHashSet<_> = program.variable_ids().zip(program.initial_memory()).collect();
    for (process, automaton) in program.process_ids().zip(&program.processes) {
        let local = |state| LocalState { process, state };
        entered.extend(automaton.transitions.iter().map(|t| local(t.to)));
        reached.insert(local(automaton.initial));
        reached.extend(automaton.transitions_from(automaton.initial).iter().map(|t| local(t.to)));
        written.extend(automaton.transitions.iter().filter_map(|t| t.instruction.writes()));
    }
    for (target, span) in places.targets.iter().filter(|(target, _)| !reached.contains(target)) {
        let process = &program.processes[target.process];
        let name = &process.name;
        let state = &process.states[target.state];
        let initial = &process.states[process.initial];
        let message = if entered.contains(target) {
            format!("no path of `{name}` leads from `{initial}` to the target `{state}`")
        } else {
            format!("no transition of `{name}` enters the target `{state}`")
        };
        report.add(|| Diagnostic::warning(span.clone(), message));
    }
    for (process, spans) in program.processes.iter().zip(&places.transitions) {
        for (transition, span) in process.transitions.iter().zip(spans) {
            if let Some((x, d)) =
                transition.instruction.reads().filter(|read| !written.contains(read))
            {
                let x = &program.variables[x].name;
                let d = program.show_value(d);
                report.add(|| {
                    Diagnostic::warning(
                        span.clone(),
                        format!("nobody writes {d} to `{x}`, so this read is never enabled"),
                    )
                });
            }
        }
    }
}

/// Values that look as if they should be computed. One in quotes is meant as it stands.
pub fn computed_values(text: &str, outline: &Outline, report: &mut Report) {
    let variables: FxHashSet<_> = outline.variables.iter().map(|(name, _)| &*name.text).collect();
    let edges = outline.processes.iter().flat_map(|section| &section.edges);
    let values = edges.flat_map(|edge| edge.arguments.iter().skip(1));
    let values = outline.variables.iter().map(|(_, initial)| initial).chain(values);
    let mut seen = FxHashSet::default();
    let unquoted = values.filter(|value| !text[value.span.clone()].starts_with(['"', '“']));
    for value in unquoted.filter(|value| seen.insert(&value.text)) {
        let name = &*value.text;
        let what = if variables.contains(name) {
            "the value of that variable"
        } else if is_expression(name, &variables) {
            "an expression"
        } else {
            continue;
        };
        let message = format!("`{name}` is only a name here, and not {what}");
        let help =
            "an automaton needs a transition for each value; a process in braces can compute";
        report.add(|| Diagnostic::warning(value.span.clone(), message).with_help(help));
    }
}

/// `-1`, `not-ready` and an imported address such as `@t+4` are plain names.
fn is_expression(name: &str, variables: &FxHashSet<&str>) -> bool {
    let is_operand = |word: &str| word.parse::<u64>().is_ok() || variables.contains(word);
    let subtracts = name.contains(['-', '−']) && name.split(['-', '−']).any(is_operand);
    let is_number =
        name.chars().skip(1).all(|c| c.is_ascii_digit()) && name.starts_with(['-', '−']);
    let has_operator = name.contains(['+', '*', '/', '%', '<', '>', '!', '|', '≠', '≤', '≥']);
    (has_operator || subtracts) && !is_number && !name.starts_with('@')
}
