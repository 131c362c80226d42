//! From the parts of a file to its program.

use super::{
    super::{Report, outline::Outline, resolve::Places, warnings},
    arithmetic::Arithmetic,
    ast::{self, File},
    doubts,
    emit::Emitter,
    failure::explain,
    lower::graph::Graph,
    member::{self, Automata, Body, Member},
    resolver::Resolver,
    shared::Shared,
    spots::Spots,
    stuck,
    target::{self, Target},
};
use crate::{
    code::{self, Cause, NodeId, Registers, State, System},
    program::{Code, Cut, LocalState, Objective, ProcessId, Program, TooLarge, source::Request},
    syntax::{Diagnostic, Span},
    unfold::{self, Automaton, Memory, Options, QUICK_ROUNDS, ShortTries},
};

/// The automata are the same under every model, so they are made for the weakest.
const OPTIONS: Options = Options {
    quick_rounds: QUICK_ROUNDS,
    least_rounds: 0,
    memory: Memory::Overtaking,
    uniform: false,
    short_tries: ShortTries::First,
};

/// A target on two processes that each hold a counter stands for the square of its values. A part
/// ends before one stands for more states than this.
const CONJUNCTS_OF_A_PART: usize = 30_000;

/// The error of a brief reading that does not get to the end.
pub const TAKES_LONG: &str = "this code takes long to unfold";

struct Translation<'a> {
    shared: &'a Shared<'a>,
    automata: Automata,
    members: Vec<Member<'a>>,
    targets: Vec<Target>,
    /// Whether the automata may be others for the models that keep writes in order than for the rest.
    needs_order: bool,
    /// If the automata are only a part: why, and by process the node that stands for the rest.
    cut: Option<(Diagnostic, Vec<NodeId>)>,
}

pub fn translate(
    text: &str,
    file: &File,
    request: &Request,
    outline: &mut Outline,
    report: &mut Report,
) -> Result<(Program, Places), Diagnostic> {
    let mut shared =
        Shared::declare(text, &file.declarations, !outline.processes.is_empty(), report);
    let automata = Automata::of(outline, &mut shared, report)?;
    let (members, incomplete) = member::members(&file.processes, outline, &shared, false, report)?;
    let incomplete = incomplete || file.lacks_process;
    let mut resolver = Resolver {
        scope: &shared.scope,
        members: &members,
        automata: &automata,
        incomplete,
        report,
    };
    let targets = resolver.targets(&file.targets);
    if report.has_errors() {
        return Ok((automata.program, automata.places));
    } else if members.is_empty() {
        return Err(Diagnostic::error(0..0, "the program has no process"));
    }
    let mut translation =
        Translation { shared: &shared, automata, members, targets, needs_order: false, cut: None };
    let mut system = translation.system(request);
    let overtaking = request.overtaking || !outline.settings.semantics.keeps_write_order();
    if !request.brief && doubts::any(&translation.members) {
        let (probes, _) =
            member::members(&file.processes, outline, &shared, true, &mut Report::default())?;
        let members = std::mem::replace(&mut translation.members, probes);
        let probed = translation.system(request);
        let probes = std::mem::replace(&mut translation.members, members);
        let memory = if overtaking { Memory::Overtaking } else { Memory::Ordered };
        doubts::warn(&probes, &probed, &Options { memory, ..OPTIONS }, report);
    }
    #[cfg(test)]
    if let Some(crate::program::source::Trial::Part(rounds)) = request.trial {
        let automata = translation.part(&mut system, Diagnostic::error(0..0, "a test"), rounds)?;
        return translation.emit(outline, system, automata, report);
    } else if let Some(automata) =
        request.trial.and_then(|trial| unfold::on_trial(&system, &OPTIONS, trial))
    {
        return translation.emit(outline, system, automata, report);
    }
    let automata = if request.brief {
        unfold::unfold(&system, &Options { short_tries: ShortTries::Only, ..OPTIONS })
            .map_err(|_| Diagnostic::error(0..0, TAKES_LONG))?
            .automata
    } else {
        translation.unfold(&mut system, overtaking)?
    };
    // If even a part is too large to write down, the cause is still the one for which it is a part.
    let cause = translation.cut.as_ref().map(|(cause, _)| cause.clone());
    translation.emit(outline, system, automata, report).map_err(|error| cause.unwrap_or(error))
}

fn at(span: &Span) -> impl Fn(TooLarge) -> Diagnostic {
    move |limit| Diagnostic::error(span.clone(), limit.to_string())
}

impl Translation<'_> {
    /// Takes the flow out of each graph.
    fn system(&mut self, request: &Request) -> System<Arithmetic> {
        let mut shown = vec![0; self.members.len()];
        self.targets
            .iter()
            .flat_map(Target::locals)
            .for_each(|(process, r)| shown[process] |= 1 << r);
        let mut system = System::new(Arithmetic);
        system.initial = self.shared.cells.iter().map(|cell| vec![cell.initial]).collect();
        for (Member { name, body }, mut shown) in self.members.iter_mut().zip(shown) {
            let (mut flow, registers) = match body {
                Body::Code { graph, .. } => (std::mem::take(&mut graph.flow), &graph.registers[..]),
                Body::Automaton(index) => {
                    (self.automata.flow(&self.automata.program.processes[*index]), &[][..])
                }
            };
            for local in request.watched_in(&name.text) {
                shown |= registers.iter().position(|r| r.0 == local).map_or(0, |r| 1 << r);
            }
            flow.nodes.iter_mut().for_each(|node| node.shown = shown);
            let registers = registers.iter().map(|&(_, initial)| Some(initial)).collect();
            system.processes.push(code::Process { flow: system.flows.len(), registers });
            system.flows.push(flow);
        }
        system
    }

    /// The registers of `graph` whose names a target looks at in some copy of the `written` process.
    fn watched_in_copies(&self, written: &ast::Process, graph: &Graph) -> Registers {
        let locals = self.targets.iter().flat_map(Target::locals);
        let own = locals.filter_map(|(process, register)| match &self.members[process].body {
            Body::Code { written: other, graph: copy, .. } if std::ptr::eq(*other, written) => {
                graph.registers.iter().position(|own| own.0 == copy.registers[register].0)
            }
            _ => None,
        });
        own.fold(0, |set, register| set | 1 << register)
    }

    /// The automata for all models; else those for the models that keep writes in order, unless
    /// writes must be able to overtake each other; else a part.
    fn unfold(
        &mut self,
        system: &mut System<Arithmetic>,
        overtaking: bool,
    ) -> Result<Vec<Automaton<i64>>, Diagnostic> {
        let failure = match unfold::unfold(system, &OPTIONS) {
            Ok(unfolded) => return Ok(unfolded.automata),
            Err(failure) => failure,
        };
        let is_refused = matches!(failure.cause, Cause::Refused(_));
        let cause = explain(failure, &self.members, self.shared);
        self.needs_order = true;
        if let Some(unfolded) = (!overtaking).then(|| unfold::unfold_in_order(system)).flatten() {
            return Ok(unfolded.automata);
        } else if is_refused {
            return Err(cause);
        }
        self.needs_order = overtaking;
        self.part(system, cause, unfold::MOST_ROUNDS)
    }

    /// As much of the automata as at most so many `rounds` find. The `cause` is why that has to do.
    fn part(
        &mut self,
        system: &mut System<Arithmetic>,
        cause: Diagnostic,
        rounds: usize,
    ) -> Result<Vec<Automaton<i64>>, Diagnostic> {
        let nodes: Vec<_> = system.flows.iter_mut().map(|flow| flow.node(None)).collect();
        self.cut = Some((cause.clone(), nodes.clone()));
        let has_few_targets = |automata: &[Automaton<i64>]| {
            let states: Vec<_> =
                automata.iter().map(|automaton| automaton.states.clone()).collect();
            let beyond = self.beyond(&states);
            self.targets.iter().all(|target| target.size(&states, &beyond) <= CONJUNCTS_OF_A_PART)
        };
        unfold::guess(system, &nodes, rounds, has_few_targets).ok_or(cause)
    }

    /// The states that stand for all that the automata leave out.
    fn beyond(&self, states: &[Vec<State<i64>>]) -> Vec<LocalState> {
        let nodes = self.cut.iter().flat_map(|(_, nodes)| nodes);
        let local = |(process, &node): (usize, &NodeId)| {
            let state = states[process].iter().position(|state| state.node == node)?;
            Some(target::local(process, state))
        };
        nodes.enumerate().filter_map(local).collect()
    }

    fn emit(
        mut self,
        outline: &Outline,
        system: System<Arithmetic>,
        unfolded: Vec<Automaton<i64>>,
        report: &mut Report,
    ) -> Result<(Program, Places), Diagnostic> {
        let first = &self.members[0].name.span;
        let mut emitter = Emitter::new(self.shared).map_err(at(first))?;
        let mut places = std::mem::take(&mut self.automata.places);
        let mut transitions = std::mem::take(&mut places.transitions);
        // By automaton, its process.
        let mut processes = Vec::new();
        let mut states = Vec::new();
        let mut can_fail = !self.targets.is_empty();
        for (member @ Member { name, body }, automaton) in self.members.iter().zip(unfolded) {
            let process = ProcessId::new(states.len());
            match body {
                Body::Code { written, index, graph } => {
                    let nodes = &system.flows[process].nodes;
                    if self.cut.is_none() {
                        stuck::warn(member, nodes, &automaton, report);
                    }
                    let mut source = emitter
                        .code(&name.text, written, graph, nodes, &automaton)
                        .map_err(at(&name.span))?;
                    let watched = self.watched_in_copies(written, graph);
                    let spots = Spots { graph, nodes, statements: &written.statements, watched };
                    source.move_fences(|writes| spots.moved(writes));
                    source.shows_fences = !self.targets.iter().all(Target::is_only_labels);
                    source.index.clone_from(index);
                    source.needs_order = self.needs_order;
                    if nodes[0].shown != 0 {
                        source.plain_states = automaton.plain_states(&system.flows[process]);
                    }
                    states.push(automaton.states);
                    places.code.push((process, source));
                    places.transitions.push(Vec::new());
                    can_fail |= graph.asserts;
                }
                &Body::Automaton(index) => {
                    let written = &self.automata.program.processes[index];
                    emitter.automaton(written, &self.automata).map_err(at(&name.span))?;
                    states.push(
                        (0..written.states.len())
                            .map(|node| State { node, values: Vec::new() })
                            .collect(),
                    );
                    places.transitions.push(std::mem::take(&mut transitions[index]));
                    processes.push(process);
                }
            }
        }
        for (LocalState { process, .. }, _) in &mut places.targets {
            *process = processes[*process];
        }
        let beyond = self.beyond(&states);
        for target in &self.targets {
            for conjunction in target.conjunctions(&states, &beyond, report)? {
                emitter.builder.joint_target(conjunction).map_err(at(&target.span))?;
            }
        }
        let numbers = emitter.numbers;
        let program = emitter.builder.finish(outline.settings);
        can_fail |= program.processes.iter().any(|process| !process.targets.is_empty());
        if !can_fail && outline.settings.objective == Objective::Reach {
            let warning = Diagnostic::warning(
                first.clone(),
                "the program has no target and no `assert`, so nothing can be reached",
            );
            let warning = Diagnostic { only_for_reach: true, ..warning };
            report.add(|| warning.with_help("label a statement, as in `cs: x = 0`, and add a line such as `target P0.cs & P1.cs`"));
        }
        if self.cut.is_none() {
            warnings::warn(&program, &places, report);
        }
        let cut = self.cut.map(|(Diagnostic { span, message, help, .. }, _)| Cut {
            beyond,
            span,
            cause: message,
            help,
        });
        places.form = Some(Code { system, states, numbers, cut });
        Ok((program, places))
    }
}
