//! Where the parts of a program stand in the text that it was read from.

use std::{
    collections::BTreeMap,
    fmt,
    ops::Range,
    sync::{Arc, OnceLock},
};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Code, Process, ProcessId, Program, Semantics, StateId, TransitionId};

/// A range of bytes of the text that was read.
pub(crate) type Span = Range<usize>;

/// The label of the place where a process has finished.
pub(crate) const END: &str = "end";

/// A text, and the place in it of every state and transition.
pub(crate) struct Source {
    pub text: String,
    pub lines: Lines,
    pub request: Request,
    pub processes: Vec<ProcessSource>,
    /// Present if some process is written as code.
    pub code: Option<Code>,
}

/// What was asked of the reader, beyond what the text says.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Request {
    /// Whether the automata must be right where one process's writes can overtake each other.
    pub overtaking: bool,
    /// Pairs of a process and a label or local, which its states must show.
    pub watched: Vec<(String, String)>,
    /// Whether wide domains are unfolded as narrow ones are, whichever of their values occur.
    pub whole_domains: bool,
    /// Whether to give up on code that takes more than a moment to unfold.
    pub brief: bool,
    #[cfg(test)]
    pub trial: Option<Trial>,
}

/// A way to unfold code that only tests ask for.
#[cfg(test)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trial {
    /// The one that is otherwise the last resort.
    Loosely,
    /// Only the part that so many rounds find.
    Part(usize),
    /// Wrongly: without the reads of this value.
    DropValue(i64),
    /// Wrongly: without this step of the first process.
    DropStep(usize),
    /// Wrongly: this step of the first process leads back to its start.
    BendStep(usize),
}

impl Request {
    /// The labels and locals that are watched in a process.
    pub fn watched_in(&self, process: &str) -> Vec<&str> {
        self.watched.iter().filter(|name| name.0 == process).map(|name| name.1.as_str()).collect()
    }

    pub fn under(semantics: Semantics) -> Self {
        Self { overtaking: !semantics.keeps_write_order(), ..Self::default() }
    }
}

/// How a process was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Notation {
    Automaton,
    Code,
    Litmus,
    Rmm,
    /// Not at all: an import has added it.
    #[default]
    Added,
}

#[derive(Clone, Default)]
pub(crate) struct ProcessSource {
    pub notation: Notation,
    /// Its text: one piece, or for a litmus thread each label and instruction.
    pub extent: Vec<Span>,
    /// For a copy in a family, the name and value of its index.
    pub index: Option<(String, i64)>,
    /// Whether it is code that may unfold differently for the models that keep writes in order.
    pub needs_order: bool,
    /// Each call of a macro has its own. An automaton has one for each transition.
    pub statements: Vec<Statement>,
    pub points: Vec<Point>,
    pub locals: Vec<String>,
    /// By state. An automaton has none.
    pub states: Vec<State>,
    /// By transition, an index into `statements`.
    pub transitions: Vec<Option<usize>>,
    /// By state, a number that it shares with those that differ only in locals which a target or the
    /// objective names. It is empty if none is named.
    pub plain_states: Vec<usize>,
    /// By transition, the first that would be the same one if no local were named. Likewise empty.
    originals: Vec<TransitionId>,
    /// Whether a target may hold only while the process waits at a fence that is put in.
    pub shows_fences: bool,
    /// By statement that a fence may follow, the transitions that leave a write in the buffer before it.
    writes: BTreeMap<usize, Vec<TransitionId>>,
}

#[derive(Clone)]
pub(crate) struct Statement {
    /// Without its label, and for a compound statement without its body.
    pub span: Span,
    /// Whether it is the body of another without braces, so that a second one would need them.
    pub alone: bool,
    /// Where it ends with its body, if it is code and another statement may follow it there.
    pub end: Option<usize>,
}

impl Statement {
    pub fn at(span: Span) -> Self {
        Self { span, alone: false, end: None }
    }

    /// With its body.
    pub fn whole(&self) -> Span {
        self.span.start..self.end.unwrap_or(self.span.end)
    }
}

/// A place in the code at which a process can rest.
#[derive(Clone, Default)]
pub(crate) struct Point {
    /// The statement that is next, or under way, or has failed. At the end there is none.
    pub statement: Option<usize>,
    /// Whether that statement has run one of its instructions.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page asks"))]
    pub begun: bool,
    /// The labels that hold here, [`END`] among them. A label that the process may run through
    /// without resting is at no point.
    pub labels: Vec<String>,
    /// What has gone wrong, such as `the assertion fails`.
    pub fault: Option<String>,
}

#[derive(Clone, Default)]
pub(crate) struct State {
    /// An index into [`ProcessSource::points`].
    pub point: usize,
    /// The live locals, as indices into [`ProcessSource::locals`], with their values.
    pub locals: Vec<(usize, Held)>,
}

/// The value of a local.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Held {
    Number(i64),
    /// An address, or a value such as `bot`.
    Name(String),
}

/// A place for a fence: after one write statement of one process, or after the work on locals that
/// follows it.
pub(crate) struct FencePlace<'a> {
    pub process: ProcessId,
    pub statement: &'a Statement,
    /// The fence follows each of these. Where two statements of a choice unfold to the same
    /// transition, it is fenced only if both are.
    pub transitions: &'a [TransitionId],
}

/// The source of a program. It is no part of the program's meaning, so all compare equal.
#[derive(Default)]
pub(crate) struct Origin {
    source: Option<Arc<Source>>,
    /// The text as it reads with [`Request::overtaking`] the other way, or why it does not.
    pub twin: OnceLock<Box<Result<Program, String>>>,
}

/// Turns places in a text into lines.
pub(crate) struct Lines(Vec<usize>);

impl Lines {
    pub fn of(text: &str) -> Self {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        Self(ends.filter(|&at| !text[at..].starts_with("\r\n")).collect())
    }

    /// Counted from 1.
    pub fn line(&self, at: usize) -> usize {
        1 + self.0.partition_point(|&end| end < at)
    }

    /// A line of `text`, without its line end.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page asks"))]
    pub fn span(&self, line: usize, text: &str) -> Span {
        let start = line.checked_sub(2).map_or(0, |before| self.0[before] + 1);
        let end = self.0.get(line - 1).map_or(text.len(), |&end| end);
        start..start + text[start..end].trim_end_matches('\r').len()
    }
}

impl Source {
    /// The line on which `span` starts.
    pub fn line(&self, span: &Span) -> usize {
        self.lines.line(span.start)
    }

    /// The text of `span` on one line.
    pub fn quote(&self, span: &Span) -> String {
        self.text[span.clone()].split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

impl ProcessSource {
    pub fn new(notation: Notation) -> Self {
        Self { notation, ..Self::default() }
    }

    /// Notes what a state stands for, unless it is known. States come in the order of their indices.
    pub fn note_state(&mut self, id: StateId, state: impl FnOnce() -> State) {
        if id.index() == self.states.len() {
            self.states.push(state());
        }
    }

    /// Notes the statement of a transition, in the same way.
    pub fn note_transition(&mut self, id: TransitionId, statement: Option<usize>) {
        if id.index() == self.transitions.len() {
            self.transitions.push(statement);
        }
    }

    /// Notes that `statement` ends with this transition, and leaves a write in the buffer.
    pub fn note_write(&mut self, id: TransitionId, statement: usize) {
        self.writes.entry(statement).or_default().push(id);
    }

    /// Lets the fence for a write follow another statement, where `moved` names one for it.
    pub fn move_fences(&mut self, moved: impl FnOnce(Vec<usize>) -> FxHashMap<usize, usize>) {
        let moved = moved(self.writes.keys().copied().collect());
        for (write, mut transitions) in std::mem::take(&mut self.writes) {
            let statement = moved.get(&write).copied().unwrap_or(write);
            self.writes.entry(statement).or_default().append(&mut transitions);
        }
    }

    fn find_originals(&mut self, process: &Process) {
        if self.plain_states.is_empty() {
            return;
        }
        let mut first = FxHashMap::default();
        for (index, transition) in process.transitions.iter().enumerate() {
            let plain = |state: StateId| self.plain_states.get(state.index()).ok_or(state);
            let key = (plain(transition.from), transition.instruction, plain(transition.to));
            self.originals.push(*first.entry(key).or_insert(TransitionId::new(index)));
        }
    }

    pub fn point(&self, state: StateId) -> Option<&Point> {
        Some(&self.points[self.states.get(state.index())?.point])
    }

    pub fn statement(&self, transition: TransitionId) -> Option<&Statement> {
        Some(&self.statements[(*self.transitions.get(transition.index())?)?])
    }
}

impl Program {
    /// The same program, remembering the text that it was read from.
    pub(crate) fn read_from(
        self,
        text: &str,
        request: &Request,
        mut processes: Vec<ProcessSource>,
        code: Option<Code>,
    ) -> Self {
        processes.resize_with(self.processes.len(), ProcessSource::default);
        processes.iter_mut().zip(&self.processes).for_each(|(source, p)| source.find_originals(p));
        let source = Source {
            text: text.to_owned(),
            lines: Lines::of(text),
            request: request.clone(),
            processes,
            code,
        };
        Self { origin: Origin { source: Some(source.into()), twin: OnceLock::new() }, ..self }
    }

    /// A program that was built and not read has none.
    pub(crate) fn source(&self) -> Option<&Source> {
        self.origin.source.as_deref()
    }

    /// Whether some process is written as code. Its `assert`s and targets leave no trace in the
    /// automata if unfolding shows that no run gets there.
    pub(crate) fn has_code(&self) -> bool {
        self.has(Notation::Code)
    }

    /// Whether some process is written in this way.
    pub(crate) fn has(&self, notation: Notation) -> bool {
        self.source().is_some_and(|s| s.processes.iter().any(|p| p.notation == notation))
    }

    fn source_of(&self, process: ProcessId) -> Option<&ProcessSource> {
        Some(&self.source()?.processes[process])
    }

    /// The first transition that would be this one if no target or objective named a local.
    pub(crate) fn original(&self, process: ProcessId, transition: TransitionId) -> TransitionId {
        let originals = self.source_of(process).map(|source| &source.originals);
        originals.and_then(|all| all.get(transition.index())).map_or(transition, |&first| first)
    }

    /// In the order of the processes, and within each in the order of the text.
    pub(crate) fn fence_places(&self) -> Vec<FencePlace<'_>> {
        let sources = self.process_ids().filter_map(|id| Some((id, self.source_of(id)?)));
        let places = sources.flat_map(|(process, source)| {
            source.writes.iter().map(move |(&statement, transitions)| FencePlace {
                process,
                statement: &source.statements[statement],
                transitions,
            })
        });
        places.collect()
    }

    /// The states at the label `name`, or else the state of that name. A label that nothing leads
    /// to has no states.
    pub(crate) fn states_at(&self, process: ProcessId, name: &str) -> Option<Vec<StateId>> {
        let has_label = |point: &Point| point.labels.iter().any(|label| label == name);
        let states = &self.processes[process].states;
        match self.source_of(process) {
            Some(source) if source.points.iter().any(has_label) => {
                let all = (0..states.len()).map(StateId::new);
                Some(all.filter(|&state| source.point(state).is_some_and(has_label)).collect())
            }
            _ => Some(vec![StateId::new(states.iter().position(|state| state == name)?)]),
        }
    }

    /// The labels of a process, in the order of its text. An automaton has none.
    pub(crate) fn labels(&self, process: ProcessId) -> Vec<&str> {
        let points = self.source_of(process).into_iter().flat_map(|source| &source.points);
        let labels = points.flat_map(|point| &point.labels).map(String::as_str);
        labels.collect::<indexmap::IndexSet<_, rustc_hash::FxBuildHasher>>().into_iter().collect()
    }

    /// By state, the value of the local `name`, if it holds a number in every state.
    pub(crate) fn local_values(&self, process: ProcessId, name: &str) -> Option<Vec<i64>> {
        let source = self.source_of(process)?;
        let local = source.locals.iter().position(|local| local == name)?;
        let value = |state: &State| match state.locals.iter().find(|held| held.0 == local)?.1 {
            Held::Number(number) => Some(number),
            Held::Name(_) => None,
        };
        // No answer depends on what holds beyond the automata.
        let beyond = self.beyond(process).map(StateId::index);
        let states = source.states.iter().enumerate();
        states
            .map(|(index, state)| if Some(index) == beyond { Some(0) } else { value(state) })
            .collect()
    }
}

impl fmt::Display for Held {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => name.fmt(f),
        }
    }
}

/// A copy may be changed, so it finds its own twin.
impl Clone for Origin {
    fn clone(&self) -> Self {
        Self { source: self.source.clone(), twin: OnceLock::new() }
    }
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Origin").finish_non_exhaustive()
    }
}
