//! The processes of a file, each copy by itself, whether written as code or as an automaton.

use super::{
    super::{
        Report,
        lexer::Name as Word,
        outline::Outline,
        resolve::{Places, resolve},
    },
    arithmetic::{Arithmetic, Location, Term},
    ast::{self, Name},
    grammar::cursor::MOST_TOKENS,
    lower::{graph::Graph, lower},
    scope::{Meaning, declared_twice},
    shared::Shared,
};
use crate::{
    code::{Edge, Flow, Kind, Operation},
    program::{Instruction, Process, Program, Value, VariableId, limits},
    syntax::{Diagnostic, Span},
};

pub struct Member<'a> {
    pub name: Name,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    Code {
        written: &'a ast::Process,
        index: Option<(String, i64)>,
        graph: Box<Graph>,
    },
    /// With its index among the automata.
    Automaton(usize),
}

/// The automata of a file, as a program of their own over the file's cells.
pub struct Automata {
    pub program: Program,
    pub places: Places,
    /// By value of that program.
    pub values: Vec<i64>,
}

impl Automata {
    pub fn of(
        outline: &mut Outline,
        shared: &mut Shared,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let word = |text: String, span: &Span| Word { text: text.into(), span: span.clone() };
        for cell in &shared.cells {
            let Name { text, span } = &cell.name;
            outline
                .variables
                .push((word(text.clone(), span), word(shared.spell(cell.initial), span)));
        }
        if shared.scope.names.values().any(|meaning| matches!(meaning, Meaning::Faulty)) {
            outline.faulty.push(Some("var"));
        }
        let (program, places) = resolve(outline, report)?;
        let values: Vec<_> = program.values.iter().map(|word| shared.value(word)).collect();
        for (process, spans) in program.processes.iter().zip(&places.transitions) {
            let writes = process.transitions.iter().map(|t| t.instruction.writes());
            for ((x, d), span) in writes.zip(spans).filter_map(|(write, span)| Some((write?, span)))
            {
                let cell = &shared.cells[x];
                if let Some(Meaning::Shared(variable)) = shared.scope.names.get(&cell.variable) {
                    variable.admit(&cell.name, values[d], span, report);
                }
            }
        }
        Ok(Self { program, places, values })
    }

    /// With a node for each state, and a statement for each transition.
    pub fn flow(&self, Process { states, transitions, .. }: &Process) -> Flow<Arithmetic> {
        let mut flow = Flow::default();
        for _ in states {
            let node = flow.node(None);
            flow.nodes[node].observed = true;
        }
        let cell =
            |x: VariableId| Location { cells: x.index()..x.index() + 1, index: Term::Number(0) };
        let value = |d: Value| Term::Number(self.values[d]);
        for (statement, transition) in transitions.iter().enumerate() {
            let instruction = transition.instruction;
            let read = instruction.reads().map(|(x, d)| Operation::Expect(cell(x), value(d)));
            let write = instruction.writes().map(|(x, d)| Operation::Write(cell(x), value(d)));
            let fenced = matches!(instruction, Instruction::Fence | Instruction::Atomic { .. });
            flow.nodes[transition.from].edges.push(Edge {
                kind: if fenced { Kind::Fenced } else { Kind::Plain },
                operations: read.into_iter().chain(write).collect(),
                to: transition.to.index(),
                statement,
            });
        }
        flow
    }
}

/// In the order of the text. The flag tells whether an error has kept some from being known.
pub fn members<'a>(
    processes: &'a [ast::Process],
    outline: &Outline,
    shared: &Shared,
    is_probe: bool,
    report: &mut Report,
) -> Result<(Vec<Member<'a>>, bool), Diagnostic> {
    let sections = outline.processes.iter().enumerate();
    let mut members: Vec<_> = sections
        .map(|(index, section)| Member {
            name: Name { text: section.name.text.to_string(), span: section.name.span.clone() },
            body: Body::Automaton(index),
        })
        .collect();
    let mut tokens = 0;
    let mut incomplete = false;
    for written in processes {
        let Name { text, span } = &written.name;
        let range =
            written.family.as_ref().map_or(Some(0..=0), |f| shared.scope.range(&f.1, report));
        incomplete |= range.is_none();
        for value in range.unwrap_or(0..=0) {
            tokens += written.tokens + shared.scope.names.len();
            if members.len() == limits::PROCESSES || tokens > MOST_TOKENS {
                let limit = format!(
                    "{} processes or {MOST_TOKENS} words and signs in them",
                    limits::PROCESSES
                );
                return Err(Diagnostic::error(
                    span.clone(),
                    format!("the program has more than {limit}, which is the limit"),
                ));
            }
            let mut scope = shared.scope.clone();
            let index = written.family.as_ref().map(|(index, _)| {
                if scope.names.insert(index.text.clone(), Meaning::Constant(value)).is_some() {
                    report.add(|| declared_twice(index));
                }
                (index.text.clone(), value)
            });
            let text = if index.is_some() { format!("{text}{value}") } else { text.clone() };
            if members.iter().any(|other| other.name.text == text) {
                let error =
                    Diagnostic::error(span.clone(), format!("there is already a process `{text}`"));
                report.add(|| {
                    error.with_help(
                        "a copy is named by its index, so `P(i in 0..1)` gives `P0` and `P1`",
                    )
                });
            }
            let graph = lower(written, scope, is_probe, report).into();
            members.push(Member {
                name: Name { text, span: span.clone() },
                body: Body::Code { written, index, graph },
            });
        }
    }
    members.sort_by_key(|member| member.name.span.start);
    Ok((members, incomplete))
}
