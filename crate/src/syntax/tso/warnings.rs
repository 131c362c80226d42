//! What is valid in a program, but probably a slip.

use rustc_hash::FxHashSet;

use super::{Report, resolve::Places};
use crate::{
    program::{LocalState, Program},
    syntax::Diagnostic,
};

pub fn warn(program: &Program, places: &Places, report: &mut Report) {
    let mut entered = FxHashSet::default();
    let mut written: FxHashSet<_> = program.variable_ids().zip(program.initial_memory()).collect();
    for (process, automaton) in program.process_ids().zip(&program.processes) {
        entered.insert(LocalState { process, state: automaton.initial });
        entered.extend(automaton.transitions.iter().map(|t| LocalState { process, state: t.to }));
        written.extend(automaton.transitions.iter().filter_map(|t| t.instruction.writes()));
    }
    for (target, span) in places.targets.iter().filter(|(target, _)| !entered.contains(target)) {
        let process = &program.processes[target.process];
        let (name, state) = (&process.name, &process.states[target.state]);
        report.add(|| {
            Diagnostic::warning(
                span.clone(),
                format!("no transition of `{name}` enters the target `{state}`"),
            )
        });
    }
    for (process, spans) in program.processes.iter().zip(&places.transitions) {
        for (transition, span) in process.transitions.iter().zip(spans) {
            if let Some((x, d)) =
                transition.instruction.reads().filter(|read| !written.contains(read))
            {
                let (x, d) = (&program.variables[x].name, program.show_value(d));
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
