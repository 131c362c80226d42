//! From the parts of a file to its program.

use rustc_hash::FxHashSet;

use super::{
    super::{Report, outline::Outline, resolve::Places, warnings},
    arithmetic::Arithmetic,
    ast::File,
    emit::Emitter,
    member::{Automata, Body, Member, members},
    scope::Meaning,
    shared::Shared,
    target::{Resolver, Target},
};
use crate::{
    code::{self, Automaton, Cause, Counter, Failure, Memory, Plan, QUICK_ROUNDS, State, System},
    program::{LocalState, Objective, ProcessId, Program, TooLarge, limits, source::Request},
    syntax::{Diagnostic, Span},
};

/// The automata are the same under every model, so they are made for the weakest.
const PLAN: Plan = Plan {
    quick_rounds: QUICK_ROUNDS,
    least_rounds: 0,
    memory: Memory::Overtaking,
    uniform: false,
};

struct Translation<'a> {
    shared: &'a Shared<'a>,
    automata: Automata,
    members: Vec<Member<'a>>,
    targets: Vec<Target>,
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
    let (members, incomplete) = members(&file.processes, outline, &shared, report)?;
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
    let mut translation = Translation { shared: &shared, automata, members, targets };
    let system = translation.system(request);
    let unfolded = code::unfold(&system, &PLAN).map_err(|failure| translation.explain(failure))?;
    translation.warn_of_waits(&system, &unfolded.automata, report);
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

    fn explain(&self, Failure { process, statement, cause }: Failure) -> Diagnostic {
        let Member { name, body } = &self.members[process];
        let Body::Code { written, graph, .. } = body else {
            return too_large(name.span.clone());
        };
        let statement = statement.and_then(|statement| written.statements.get(statement));
        let span = statement.map_or(&name.span, |statement| &statement.span).clone();
        let (keyword, counter, bounded) = match cause {
            Cause::TooLarge => return too_large(span),
            Cause::Refused(why) => {
                return Diagnostic::error(span, why)
                    .with_help("give the variable a range, as in `var x in 0..3 = 0`");
            }
            Cause::Counts(Counter::Cell(cell)) => {
                let variable = &self.shared.cells[cell].variable;
                let bounded = matches!(&self.shared.scope.names[variable], Meaning::Shared(v) if v.range.is_some());
                ("var", variable.as_str(), bounded)
            }
            Cause::Counts(Counter::Register(register)) => {
                match graph.registers[register].0.as_str() {
                    name if name.starts_with('$') => return too_large(span),
                    name => ("local", name, graph.bounded & 1 << register != 0),
                }
            }
        };
        let wrap = "or count modulo a number, as in `(n + 1) % 4`";
        if bounded {
            let message = format!("`{counter}` takes too many values here to unfold the program");
            return Diagnostic::error(span, message).with_help(format!("narrow its range, {wrap}"));
        }
        Diagnostic::error(span, format!("no bound was found for the values that `{counter}` takes here")).with_help(format!(
            "give it a range, as in `{keyword} {counter} in 0..3 = 0`, so that leaving the range is a target; {wrap}"
        ))
    }

    /// Warns of each `await` at which a process arrives and has no move.
    fn warn_of_waits(
        &self,
        system: &System<Arithmetic>,
        automata: &[Automaton<i64>],
        report: &mut Report,
    ) {
        for ((member, automaton), flow) in self.members.iter().zip(automata).zip(&system.flows) {
            let Body::Code { written, graph, .. } = &member.body else { continue };
            let statement = |state: usize| flow.nodes[automaton.states[state].node].statement;
            let mut stuck: FxHashSet<_> =
                (0..automaton.states.len()).filter_map(statement).collect();
            for step in &automaton.steps {
                if let Some(passed) = step.statement
                    && (statement(step.to) != Some(passed)
                        || !graph.begun[automaton.states[step.to].node])
                {
                    stuck.remove(&passed);
                }
            }
            for &wait in graph.waits.iter().filter(|wait| stuck.contains(wait)) {
                let message = format!("`{}` can never pass this `await`", member.name.text);
                let warning = Diagnostic::warning(written.statements[wait].span.clone(), message);
                report.add(|| warning.with_help("nobody writes a value that would let it"));
            }
        }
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
        for (Member { name, body }, automaton) in self.members.iter().zip(unfolded) {
            let process = ProcessId::new(states.len());
            match body {
                Body::Code { written, index, graph } => {
                    let nodes = &system.flows[process].nodes;
                    let mut source = emitter
                        .code(&name.text, written, graph, nodes, &automaton)
                        .map_err(at(&name.span))?;
                    source.index.clone_from(index);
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
                emitter.builder.joint_target(conjunction).map_err(at(target.span()))?;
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

fn too_large(span: Span) -> Diagnostic {
    let message = format!(
        "unfolding passes its limit here: {} states, {} transitions, or about a second of work",
        limits::STATES,
        limits::TRANSITIONS
    );
    Diagnostic::error(span, message)
        .with_help("a statement gets a state for all values of the locals that still matter there")
}
