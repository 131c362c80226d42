//! A file with its names resolved: every copy of a process, and every variable.

use indexmap::IndexMap;

use super::{
    arithmetic::{Arithmetic, Instance},
    ast::{Declaration, File, Owner, Process},
    flow::{self, Places},
};
use crate::{
    code::{self, Cell, Node, NodeId, System},
    program::{limits, source::Request},
    syntax::{Diagnostic, Span, nearest},
    unfold::Step,
};

/// The most values of a domain that is unfolded whether or not they occur.
const NARROW: u64 = 32;

pub(super) struct Machine<'a> {
    /// The globals first. A local is named with its owner, as in `flag[P1]`.
    pub variables: IndexMap<String, &'a Declaration>,
    /// In the order of the text, each with the flow of the same index.
    pub codes: Vec<Code<'a>>,
    /// Its processes are the instances.
    pub system: System<Arithmetic>,
    /// Each row is a conjunction: these instances are at these nodes.
    pub forbidden: Vec<(Vec<(usize, NodeId)>, Span)>,
}

/// What the copies of a process share.
pub(super) struct Code<'a> {
    pub process: &'a Process,
    pub places: Places,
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
    pub fn of(file: &'a File, request: &Request) -> Result<Self, Diagnostic> {
        let narrow = if request.whole_domains { u64::MAX } else { NARROW };
        let language = Arithmetic { globals: file.globals.len(), narrow, ..Arithmetic::default() };
        let mut machine = Self {
            variables: IndexMap::new(),
            codes: Vec::new(),
            system: System::new(language),
            forbidden: Vec::new(),
        };
        file.globals.iter().try_for_each(|global| machine.declare(global.name.clone(), global))?;
        file.processes.iter().try_for_each(|process| machine.add(process))?;
        for instance in 0..machine.system.processes.len() {
            let process = machine.code(instance).process;
            let resolve = |(mention, span)| machine.resolve(instance, mention, span);
            let mentions = process.mentions.iter().map(resolve).collect::<Result<_, _>>()?;
            let domains = process.registers.iter().map(|r| r.domain.clone()).collect();
            machine.system.language.instances.push(Instance { mentions, domains });
            machine.watch(instance, &request.watched_in(&process_name(instance)));
        }
        machine.observe(file)?;
        Ok(machine)
    }

    pub fn code(&self, instance: usize) -> &Code<'a> {
        &self.codes[self.system.processes[instance].flow]
    }

    pub fn nodes(&self, instance: usize) -> &[Node<Arithmetic>] {
        self.system.nodes(instance)
    }

    /// All copies share them, and so get the same automaton.
    fn nodes_mut(&mut self, instance: usize) -> &mut [Node<Arithmetic>] {
        &mut self.system.flows[self.system.processes[instance].flow].nodes
    }

    /// The first token of the statement of a step.
    pub fn span(&self, instance: usize, step: &Step<i64>) -> &Span {
        let code = self.code(instance);
        step.statement.map_or(&code.process.span, |index| &code.places.statements[index])
    }

    fn add(&mut self, process: &'a Process) -> Result<(), Diagnostic> {
        let first = self.system.processes.len();
        within(first + process.copies, limits::PROCESSES, "processes", &process.span)?;
        for instance in first..first + process.copies {
            for local in &process.locals {
                self.declare(local_name(&local.name, instance), local)?;
            }
            let registers = process.registers.iter().map(|register| register.initial).collect();
            self.system.processes.push(code::Process { flow: self.codes.len(), registers });
        }
        let (flow, places) = flow::graph(process)?;
        self.system.flows.push(flow);
        self.codes.push(Code { process, places });
        Ok(())
    }

    fn declare(&mut self, name: String, variable: &'a Declaration) -> Result<(), Diagnostic> {
        self.variables.insert(name, variable);
        within(self.variables.len(), limits::VARIABLES, "variables", &variable.span)?;
        let initial = variable.initial.map_or(variable.domain.clone(), |value| value..=value);
        let initial: Vec<_> = initial.take(limits::VALUES + 1).collect();
        let count = initial.len();
        self.system.initial.push(initial);
        self.system.language.domains.push(variable.domain.clone());
        let choices: usize = self.system.initial.iter().map(Vec::len).sum();
        if count <= limits::VALUES && choices <= limits::TRANSITIONS {
            return Ok(());
        }
        let message = format!(
            "the translation passes its limit here: {} values, or {} transitions",
            limits::VALUES,
            limits::TRANSITIONS
        );
        Err(Diagnostic::error(variable.span.clone(), message)
            .with_help("`*` stands for each value of the domain: narrow it"))
    }

    /// Lets the states show these labels and registers, which are named without their `$`.
    fn watch(&mut self, instance: usize, names: &[&str]) {
        for name in names {
            let code = self.code(instance);
            let register = code.process.registers.iter().position(|r| r.name[1..] == **name);
            let node = code.places.labels.get(*name).copied();
            let nodes = self.nodes_mut(instance);
            node.into_iter().for_each(|node| nodes[node].observed = true);
            nodes.iter_mut().for_each(|node| node.shown |= register.map_or(0, |r| 1 << r));
        }
    }

    fn resolve(
        &self,
        instance: usize,
        (name, owner): &(String, Owner),
        span: &Span,
    ) -> Result<Cell, Diagnostic> {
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
                Some(owner) if owner >= self.system.processes.len() => {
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
                        self.variables
                            .keys()
                            .take(self.system.language.globals)
                            .map(String::as_str),
                    )
                    .map(|near| format!("did you mean `{near}`?")),
                    ..error(format!("the variable `{name}` is not declared"))
                },
            }
        })
    }

    fn observe(&mut self, file: &File) -> Result<(), Diagnostic> {
        for row in &file.forbidden {
            let labels = row.labels.len();
            let processes = self.system.processes.len();
            if labels != processes {
                let message = format!(
                    "a forbidden state needs a label or `*` for each process: {processes}, not {labels}"
                );
                return Err(Diagnostic::error(row.span.clone(), message));
            }
            let mut conjuncts = Vec::new();
            for (instance, label) in row.labels.iter().enumerate() {
                if let Some(label) = label {
                    let node = self.code(instance).places.find(label, &process_name(instance))?;
                    self.nodes_mut(instance)[node].observed = true;
                    conjuncts.push((instance, node));
                }
            }
            self.forbidden.push((conjuncts, row.span.clone()));
        }
        Ok(())
    }
}
