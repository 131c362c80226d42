//! From names to indices. They are given in an order that does not depend on where a statement
//! stands, so that printing a program and reading it again gives the same program.

use super::{
    Report,
    lexer::Name,
    outline::{Outline, Section},
    statement::{Edge, Operation},
};
use crate::{
    program::{
        Builder, Code, Instruction, LocalState, Process, ProcessId, Program, TooLarge,
        TransitionId,
        source::{Notation, ProcessSource, Statement},
    },
    syntax::{Diagnostic, Span, nearest},
};

/// Where the parts of a program stand in its text.
#[derive(Default)]
pub struct Places {
    /// By process and transition.
    pub transitions: Vec<Vec<Span>>,
    pub targets: Vec<(LocalState, Span)>,
    pub formula: Option<Span>,
    /// The processes in braces, which have no entries above.
    pub code: Vec<(ProcessId, ProcessSource)>,
    /// If there are any, the form of all processes.
    pub form: Option<Code>,
}

impl Places {
    /// Each transition of an automaton is a statement of its own.
    pub fn sources(self, program: &Program) -> Vec<ProcessSource> {
        let source = |(process, spans): (&Process, Vec<Span>)| {
            let mut source = ProcessSource::new(Notation::Automaton);
            for (index, (transition, span)) in process.transitions.iter().zip(spans).enumerate() {
                let id = TransitionId::new(index);
                source.statements.push(Statement::at(span));
                source.note_transition(id, Some(index));
                if matches!(transition.instruction, Instruction::Write { .. }) {
                    source.note_write(id, index);
                }
            }
            source
        };
        let mut sources: Vec<_> =
            program.processes.iter().zip(self.transitions).map(source).collect();
        self.code.into_iter().for_each(|(process, source)| sources[process] = source);
        sources
    }
}

struct Resolver<'a> {
    outline: &'a Outline<'a>,
    report: &'a mut Report,
    builder: Builder,
    places: Places,
}

/// Errors in names go to `report`, and leave the program incomplete. Passing a limit ends the work.
pub fn resolve(
    outline: &Outline<'_>,
    report: &mut Report,
) -> Result<(Program, Places), Diagnostic> {
    let mut resolver =
        Resolver { outline, report, builder: Builder::default(), places: Places::default() };
    for (name, initial) in &outline.variables {
        resolver.variable(name, initial).map_err(at(&name.span))?;
    }
    for section in &outline.processes {
        resolver.process(section)?;
    }
    for conjuncts in &outline.joint_targets {
        resolver.joint_target(conjuncts).map_err(at(&conjuncts[0].0.span))?;
    }
    resolver.places.formula = outline.formula.as_ref().map(|formula| formula.span.clone());
    Ok((resolver.builder.finish(outline.settings), resolver.places))
}

fn at(span: &Span) -> impl Fn(TooLarge) -> Diagnostic {
    move |limit| Diagnostic::error(span.clone(), limit.to_string())
}

fn unknown<'a>(
    what: &str,
    name: &Name<'_>,
    known: impl Iterator<Item = &'a Name<'a>>,
) -> Diagnostic {
    let error = Diagnostic::error(name.span.clone(), format!("unknown {what} `{}`", name.text));
    match nearest(&name.text, known.map(|name| &*name.text)) {
        Some(near) => error.with_help(format!("did you mean `{near}`?")),
        None => error,
    }
}

impl Resolver<'_> {
    /// Reports something missing, unless a faulty statement with `keyword` may have held it.
    fn missing(&mut self, keyword: Option<&str>, error: impl FnOnce() -> Diagnostic) {
        if !self.outline.faulty.contains(&keyword) {
            self.report.add(error);
        }
    }

    fn variable(&mut self, name: &Name<'_>, initial: &Name<'_>) -> Result<(), TooLarge> {
        if self.builder.find_variable(&name.text).is_some() {
            self.report.add(|| {
                Diagnostic::error(
                    name.span.clone(),
                    format!("variable `{}` is declared twice", name.text),
                )
            });
        }
        let initial = self.builder.value(&initial.text)?;
        self.builder.variable(&name.text, initial).map(drop)
    }

    fn process(&mut self, section: &Section<'_>) -> Result<(), Diagnostic> {
        let Name { text: name, span } = &section.name;
        let earlier = &self.outline.processes[..self.places.transitions.len()];
        if !name.is_empty() && earlier.iter().any(|other| other.name.text == *name) {
            self.report.add(|| {
                Diagnostic::error(span.clone(), format!("there is already a process `{name}`"))
            });
        }
        if section.init.is_none() && !name.is_empty() {
            let first = section.edges.first().map_or("q1", |edge| &edge.from.text);
            self.missing(Some("init"), || {
                Diagnostic::error(span.clone(), format!("process `{name}` has no initial state"))
                    .with_help(format!("add a line such as `init {first}`"))
            });
        }
        let initial = section.init.as_ref().map_or("", |state| &state.text);
        let process = self.builder.process(name, initial).map_err(at(span))?;
        self.places.transitions.push(Vec::new());
        for edge in &section.edges {
            self.edge(process, edge).map_err(at(&edge.span))?;
        }
        for target in &section.targets {
            let state = self.builder.state(process, &target.text).map_err(at(&target.span))?;
            self.builder.target(process, state);
            self.places.targets.push((LocalState { process, state }, target.span.clone()));
        }
        Ok(())
    }

    fn edge(&mut self, process: ProcessId, edge: &Edge<'_>) -> Result<(), TooLarge> {
        let from = self.builder.state(process, &edge.from.text)?;
        let to = self.builder.state(process, &edge.to.text)?;
        if let Some(instruction) = self.instruction(edge)? {
            let spans = &mut self.places.transitions[process];
            if self.builder.transition(process, from, to, instruction)?.index() == spans.len() {
                spans.push(edge.span.clone());
            }
        }
        Ok(())
    }

    fn instruction(&mut self, edge: &Edge<'_>) -> Result<Option<Instruction>, TooLarge> {
        let Some((name, values)) = edge.arguments.split_first() else {
            return Ok(Some(if matches!(edge.operation, Operation::Fence) {
                Instruction::Fence
            } else {
                Instruction::Skip
            }));
        };
        let Some(variable) = self.builder.find_variable(&name.text) else {
            let declared = self.outline.variables.iter().map(|(name, _)| name);
            self.missing(Some("var"), || {
                let error = unknown("variable", name, declared);
                let suggestion = error
                    .help
                    .as_ref()
                    .map_or("declare".to_owned(), |near| format!("{near} If not, declare"));
                error.with_help(format!("{suggestion} it with `var {} = 0`", name.text))
            });
            return Ok(None);
        };
        let value = self.builder.value(&values[0].text)?;
        Ok(Some(match edge.operation {
            Operation::Read => Instruction::Read { variable, value },
            Operation::Atomic => Instruction::Atomic {
                variable,
                expected: value,
                value: self.builder.value(&values[1].text)?,
            },
            _ => Instruction::Write { variable, value },
        }))
    }

    fn joint_target(&mut self, conjuncts: &[(Name<'_>, Name<'_>)]) -> Result<(), TooLarge> {
        let found: Vec<_> = conjuncts
            .iter()
            .filter_map(|(process, state)| self.local_state(process, state))
            .collect();
        if found.len() < conjuncts.len() {
            return Ok(());
        }
        let clashes =
            |i: usize| found[..i].iter().any(|l| l.process == found[i].process && *l != found[i]);
        if let Some((process, _)) = (0..found.len()).find(|&i| clashes(i)).map(|i| &conjuncts[i]) {
            self.report.add(|| {
                Diagnostic::error(
                    process.span.clone(),
                    format!("process `{}` cannot be in two states at once", process.text),
                )
                .with_help("for one state or the other, write two targets")
            });
        }
        self.builder.joint_target(found)
    }

    fn local_state(&mut self, process: &Name<'_>, state: &Name<'_>) -> Option<LocalState> {
        let sections = &self.outline.processes;
        let Some(index) = sections.iter().position(|section| section.name.text == process.text)
        else {
            self.missing(Some("process"), || {
                unknown("process", process, sections.iter().map(|s| &s.name))
            });
            return None;
        };
        let section = &sections[index];
        let process = ProcessId::new(index);
        let Some(found) = self.builder.find_state(process, &state.text) else {
            let known =
                section.edges.iter().flat_map(|edge| [&edge.from, &edge.to]).chain(&section.init);
            self.missing(None, || unknown("state", state, known));
            return None;
        };
        let local = LocalState { process, state: found };
        self.places.targets.push((local, state.span.clone()));
        Some(local)
    }
}
