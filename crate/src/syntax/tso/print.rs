//! A program as `.tso` text.

use std::fmt;

use crate::{
    program::{Program, StateId},
    syntax::tso::quote,
};

/// Prints the program in the `.tso` language. Parsing the text gives the program back.
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = self.settings();
        let formula = self.formula.as_ref().map(|formula| formula.over_states.as_str());
        writeln!(f, "objective {}", formula.unwrap_or(settings.objective.name()))?;
        writeln!(f, "fairness {}", settings.fairness)?;
        writeln!(f, "semantics {}", settings.semantics)?;
        if let Some(why) = self.why_cut() {
            writeln!(f, "\n# These automata are only a part, which ends in `beyond`: {why}.")?;
        }
        if !self.variables.is_empty() {
            writeln!(f)?;
        }
        for variable in &self.variables {
            writeln!(
                f,
                "var {} = {}",
                quote(&variable.name),
                quote(&self.values[variable.initial])
            )?;
        }
        for process in &self.processes {
            let state = |id: StateId| quote(&process.states[id]);
            writeln!(f, "\nprocess {}\n  init {}", quote(&process.name), state(process.initial))?;
            for &target in &process.targets {
                writeln!(f, "  target {}", state(target))?;
            }
            for transition in &process.transitions {
                let instruction = transition
                    .instruction
                    .spell(|x| quote(&self.variables[x].name), |d| quote(&self.values[d]));
                writeln!(
                    f,
                    "  {} -> {} : {instruction}",
                    state(transition.from),
                    state(transition.to)
                )?;
            }
        }
        if !self.joint_targets.is_empty() {
            writeln!(f)?;
        }
        for target in &self.joint_targets {
            let conjuncts = target.iter().map(|local| {
                let process = &self.processes[local.process];
                format!("{}.{}", quote(&process.name), quote(&process.states[local.state]))
            });
            writeln!(f, "target {}", conjuncts.collect::<Vec<_>>().join(" & "))?;
        }
        Ok(())
    }
}

impl Program {
    /// The program's text from the blank line after its settings on.
    pub(crate) fn without_settings(&self) -> String {
        self.to_string().split_once("\n\n").map(|(_, rest)| rest.to_owned()).unwrap_or_default()
    }
}
