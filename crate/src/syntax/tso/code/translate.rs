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
    target::Target,
};
use crate::{
    code::{
        self, Automaton, Memory, Plan, QUICK_ROUNDS, Registers, ShortTries, State, System, Unfolded,
    },
    program::{LocalState, Objective, ProcessId, Program, TooLarge, source::Request},
    syntax::{Diagnostic, Severity, Span},
};

/// The automata are the same under every model, so they are made for the weakest.
const PLAN: Plan = Plan {
    quick_rounds: QUICK_ROUNDS,
    least_rounds: 0,
    memory: Memory::Overtaking,
    uniform: false,
    short_tries: ShortTries::First,
};

/// The error of a brief reading that does not get to the end.
pub const TAKES_LONG: &str = "this code takes long to unfold";

struct Translation<'a> {
    shared: &'a Shared<'a>,
    automata: Automata,
    members: Vec<Member<'a>>,
    targets: Vec<Target>,
    /// Whether the automata are only those of the models that keep writes in order.
    needs_order: bool,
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
        Translation { shared: &shared, automata, members, targets, needs_order: false };
    let system = translation.system(request);
    let overtaking = request.overtaking || !outline.settings.semantics.keeps_write_order();
    if !request.brief && doubts::any(&translation.members) {
        let (probes, _) =
            member::members(&file.processes, outline, &shared, true, &mut Report::default())?;
        let members = std::mem::replace(&mut translation.members, probes);
        let probed = translation.system(request);
        let probes = std::mem::replace(&mut translation.members, members);
        let memory = if overtaking { Memory::Overtaking } else { Memory::Ordered };
        doubts::warn(&probes, &probed, &Plan { memory, ..PLAN }, report);
    }
    #[cfg(test)]
    if request.loosely
        && let Some(unfolded) = code::unfold_loosely(&system, &PLAN)
    {
        return translation.emit(outline, &system, unfolded.automata, report);
    }
    let unfolded = if request.brief {
        code::unfold(&system, &Plan { short_tries: ShortTries::Only, ..PLAN })
            .map_err(|_| Diagnostic::error(0..0, TAKES_LONG))?
    } else {
        translation.unfold(&system, overtaking, report)?
    };
    translation.emit(outline, &system, unfolded.automata, report)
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

    /// Unless writes must be able to overtake each other, values that have a bound only while they
    /// do not are no error.
    fn unfold(
        &mut self,
        system: &System<Arithmetic>,
        overtaking: bool,
        report: &mut Report,
    ) -> Result<Unfolded<i64>, Diagnostic> {
        let error = match code::unfold(system, &PLAN) {
            Ok(unfolded) => return Ok(unfolded),
            Err(failure) => explain(failure, &self.members, self.shared),
        };
        let Some(unfolded) = (!overtaking).then(|| code::unfold_in_order(system)).flatten() else {
            return Err(error);
        };
        self.needs_order = true;
        let message = format!(
            "this program has no answers where writes overtake each other, as under pso: there, {}",
            error.message
        );
        report.add(|| Diagnostic { severity: Severity::Warning, message, ..error });
        Ok(unfolded)
    }

    fn emit(
        mut self,
        outline: &Outline,
        system: &System<Arithmetic>,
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
                    stuck::warn(member, nodes, &automaton, report);
                    let mut source = emitter
                        .code(&name.text, written, graph, nodes, &automaton)
                        .map_err(at(&name.span))?;
                    let watched = self.watched_in_copies(written, graph);
                    let spots = Spots { graph, nodes, statements: &written.statements, watched };
                    source.move_fences(|writes| spots.moved(writes));
                    source.shows_fences = !self.targets.iter().all(Target::is_only_labels);
                    source.index.clone_from(index);
                    source.needs_order = self.needs_order;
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
        for target in &self.targets {
            for conjunction in target.conjunctions(&states, report)? {
                emitter.builder.joint_target(conjunction).map_err(at(&target.span))?;
            }
        }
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
        warnings::warn(&program, &places, report);
        Ok((program, places))
    }
}
