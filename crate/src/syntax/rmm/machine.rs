//! A file with its names resolved: every copy of a process, and every variable.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{
    ast::{Declaration, File, Owner, Process},
    flow::{Flow, NodeId},
};
use crate::{
    program::limits,
    syntax::{Diagnostic, Span, nearest},
};

/// An index into [`Machine::variables`].
pub(super) type Variable = usize;

pub(super) struct Machine<'a> {
    /// The globals first. A local is named with its owner, as in `flag[P1]`.
    pub variables: IndexMap<String, &'a Declaration>,
    pub globals: usize,
    /// In the order of the text.
    pub codes: Vec<Code<'a>>,
    pub instances: Vec<Instance>,
    /// Each row is a conjunction: these instances are at these nodes.
    pub forbidden: Vec<(Vec<(usize, NodeId)>, Span)>,
}

/// What the copies of a process share.
pub(super) struct Code<'a> {
    pub process: &'a Process,
    pub flow: Flow,
    /// The nodes that `forbidden` names for any copy, so that all copies get the same automaton.
    pub observed: FxHashSet<NodeId>,
}

/// One copy of a process.
pub(super) struct Instance {
    pub code: usize,
    /// What each of the process's mentions stands for.
    pub mentions: Vec<Variable>,
}

/// As Memorax numbers them.
pub(super) fn process_name(instance: usize) -> String {
    format!("P{instance}")
}

fn local_name(name: &str, owner: usize) -> String {
    format!("{name}[{}]", process_name(owner))
}

fn within(count: usize, limit: usize, what: &str, span: &Span) -> Result<(), Diagnostic> {
    let message = || format!("the program has more than {limit} {what}, which is the limit");
    if count <= limit { Ok(()) } else { Err(Diagnostic::error(span.clone(), message())) }
}

impl<'a> Machine<'a> {
    pub fn of(file: &'a File) -> Result<Self, Diagnostic> {
        let mut machine = Self {
            variables: IndexMap::new(),
            globals: file.globals.len(),
            codes: Vec::new(),
            instances: Vec::new(),
            forbidden: Vec::new(),
        };
        file.globals.iter().try_for_each(|global| machine.declare(global.name.clone(), global))?;
        for (code, process) in file.processes.iter().enumerate() {
            let first = machine.instances.len();
            within(first + process.copies, limits::PROCESSES, "processes", &process.span)?;
            for instance in first..first + process.copies {
                for local in &process.locals {
                    machine.declare(local_name(&local.name, instance), local)?;
                }
                machine.instances.push(Instance { code, mentions: Vec::new() });
            }
            let (flow, observed) = (Flow::of(process)?, FxHashSet::default());
            machine.codes.push(Code { process, flow, observed });
        }
        for instance in 0..machine.instances.len() {
            let mentions = machine.code(instance).process.mentions.iter();
            let resolved = mentions.map(|(mention, span)| machine.resolve(instance, mention, span));
            machine.instances[instance].mentions = resolved.collect::<Result<_, _>>()?;
        }
        machine.observe(file)?;
        Ok(machine)
    }

    pub fn code(&self, instance: usize) -> &Code<'a> {
        &self.codes[self.instances[instance].code]
    }

    fn declare(&mut self, name: String, variable: &'a Declaration) -> Result<(), Diagnostic> {
        self.variables.insert(name, variable);
        within(self.variables.len(), limits::VARIABLES, "variables", &variable.span)
    }

    fn resolve(
        &self,
        instance: usize,
        (name, owner): &(String, Owner),
        span: &Span,
    ) -> Result<Variable, Diagnostic> {
        let owner = match *owner {
            Owner::Global => None,
            Owner::My => Some(instance),
            Owner::Other(index) => Some(index + usize::from(index >= instance)),
        };
        let full_name = owner.map_or_else(|| name.clone(), |owner| local_name(name, owner));
        self.variables.get_index_of(&full_name).ok_or_else(|| {
            let error = |message: String| Diagnostic::error(span.clone(), message);
            let counting =
                "`x[my]` is a process's own `x`, and `x[0]` that of the first other process";
            match owner {
                Some(owner) if owner >= self.instances.len() => {
                    error(format!("there is no process {}", process_name(owner)))
                        .with_help(counting)
                }
                Some(owner) => error(format!("{} has no variable `{name}`", process_name(owner)))
                    .with_help(counting),
                None if self.variables.values().any(|local| local.name == *name) => {
                    error(format!("`{name}` is not a global variable")).with_help(counting)
                }
                None => Diagnostic {
                    help: nearest(
                        name,
                        self.variables.keys().take(self.globals).map(String::as_str),
                    )
                    .map(|near| format!("did you mean `{near}`?")),
                    ..error(format!("the variable `{name}` is not declared"))
                },
            }
        })
    }

    fn observe(&mut self, file: &File) -> Result<(), Diagnostic> {
        for row in &file.forbidden {
            let (labels, processes) = (row.labels.len(), self.instances.len());
            if labels != processes {
                let message = format!(
                    "a forbidden state needs a label or `*` for each process: {processes}, not {labels}"
                );
                return Err(Diagnostic::error(row.span.clone(), message));
            }
            let mut conjuncts = Vec::new();
            for (instance, label) in row.labels.iter().enumerate() {
                if let Some(label) = label {
                    let code = &mut self.codes[self.instances[instance].code];
                    let node = code.flow.find(label, &process_name(instance))?;
                    code.observed.insert(node);
                    conjuncts.push((instance, node));
                }
            }
            self.forbidden.push((conjuncts, row.span.clone()));
        }
        Ok(())
    }
}
