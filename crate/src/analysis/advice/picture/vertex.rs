//! One vertex of a solved arena, in words.

use serde::Serialize;

use super::{Picture, regions::Region};
use crate::{
    analysis::solve::Solved,
    game::{End, Machine, Move, Player, Position, Step},
    graph::{Cause, Kind, Memory, VertexId},
    model::Configuration,
    program::{Instruction, ProcessId, Value},
};

/// Why a vertex is attracted, or that it is not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reason {
    Target,
    Deadlock,
    Unfair,
    /// Some move leads in.
    Some,
    /// Every move leads in.
    Every,
    Trap,
    /// The winner can keep the play in this part of her region, and wins it there.
    Core,
    Outside,
    Unexplored,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Vertex {
    pub id: VertexId,
    owner: Player,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<Region>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rank: Option<u32>,
    pub reason: Reason,
    #[serde(skip_serializing_if = "Option::is_none")]
    starving: Option<ProcessId>,
    label: String,
    position: Position,
    /// By queue, as the machine lists them: so many messages are exact, and the rest summarise a tail.
    exact: Vec<usize>,
    /// In a view game, the value that the process sees of each variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    sees: Option<Vec<Value>>,
    pub edges: Vec<Edge>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Edge {
    pub to: VertexId,
    /// The rank of the vertex that it leads to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rank: Option<u32>,
    label: String,
    /// What is run, if the move is the process player's.
    #[serde(skip_serializing_if = "Option::is_none")]
    instruction: Option<Instruction>,
    /// Whether the vertex's owner wins by making this move whenever the play is here.
    strategy: bool,
}

pub(super) fn starving(solved: &Solved, v: VertexId) -> Option<ProcessId> {
    if let Cause::Trap(process) = solved.regions.cause[v] { process } else { None }
}

/// Whether the strategies need no memory.
pub(super) fn is_positional(solved: &Solved) -> bool {
    let machine = solved.explorer.game.machine();
    !solved.explorer.is_coloured()
        && (!machine.settings.process_fair() || machine.program.processes.len() == 1)
}

impl Picture {
    pub(super) fn reason(&self, solved: &Solved, v: VertexId) -> Reason {
        match solved.explorer.arena.kind(v) {
            Kind::Unexplored => Reason::Unexplored,
            Kind::End(End::Target) => Reason::Target,
            Kind::End(End::Deadlock) => Reason::Deadlock,
            Kind::End(End::Unfair) => Reason::Unfair,
            Kind::Inner if self.rank(solved, v).is_none() => Reason::Outside,
            Kind::Inner if self.is_in_a_core(solved, v) => Reason::Core,
            Kind::Inner if matches!(solved.regions.cause[v], Cause::Trap(_)) => Reason::Trap,
            Kind::Inner if solved.regions.winner[v] == v.owner() => Reason::Some,
            Kind::Inner => Reason::Every,
        }
    }

    fn region(&self, v: VertexId) -> Option<&Region> {
        let removals = self.removals.as_ref()?;
        Some(removals.region(removals.rank(v)?))
    }

    fn is_in_a_core(&self, solved: &Solved, v: VertexId) -> bool {
        self.region(v)
            .is_some_and(|region| !region.ends && self.rank(solved, v) == Some(region.core))
    }

    /// The move of a winning strategy. One with memory has none, unless only one move keeps the win.
    fn winning_move(&self, solved: &Solved, v: VertexId) -> Option<Step> {
        let keeps_win = |&w: &VertexId| solved.finite_winner(w) == Some(v.owner());
        let has_choice =
            solved.explorer.arena.successors(v).iter().filter(|w| keeps_win(w)).count() > 1;
        let remembers = match self.removals {
            Some(_) => self.is_in_a_core(solved, v),
            None => !is_positional(solved) && v.owner() == Player::Process,
        };
        if !keeps_win(&v) || (remembers && has_choice) {
            return None;
        }
        solved.strategy(v, &mut Memory::new())
    }

    pub(super) fn vertex(&self, machine: Machine<'_>, solved: &Solved, v: VertexId) -> Vertex {
        let explorer = &solved.explorer;
        let (position, exact) = explorer.position(v);
        let chosen = self.winning_move(solved, v);
        let edge = |(step, &to)| Edge {
            to,
            rank: self.rank(solved, to),
            label: edge_label(machine, &position, step),
            instruction: match step {
                Step::Run { process, transition } => {
                    Some(machine.program.processes[process].transitions[transition].instruction)
                }
                _ => None,
            },
            strategy: Some(step) == chosen,
        };
        let edges = explorer.steps(v).into_iter().zip(explorer.arena.successors(v));
        Vertex {
            id: v,
            owner: v.owner(),
            region: self.region(v).cloned(),
            rank: self.rank(solved, v),
            reason: self.reason(solved, v),
            starving: starving(solved, v),
            label: label(machine, solved.process(), &position, &exact),
            sees: solved.process().map(|p| values(machine, Some(p), &position.configuration)),
            edges: edges.map(edge).collect(),
            position,
            exact,
        }
    }
}

/// By variable, what the process of a view sees, or else what the memory holds.
fn values(machine: Machine<'_>, view: Option<ProcessId>, c: &Configuration) -> Vec<Value> {
    let seen = |x| Some(machine.rules().sees(c, view?, x)?.0);
    machine.program.variable_ids().map(|x| seen(x).unwrap_or(c.memory[x])).collect()
}

fn edge_label(machine: Machine<'_>, position: &Position, step: Step) -> String {
    let c = &position.configuration;
    let verb = machine.verb().imperative;
    match step {
        Step::Run { process, transition } => machine.label(c, Move::Run { process, transition }),
        Step::Pass => "Pass".to_owned(),
        Step::Update(queue) => machine.label(c, Move::update(queue, 1)),
        Step::Flush(queue) => format!("{verb} all of {}", machine.say_queue(queue)),
        Step::Keep { queue, index } => {
            let message = machine.say_message(c.queue(queue)[usize::from(index)]);
            format!("{verb} a copy of {message} in {}’s tail", machine.name(queue.process))
        }
    }
}

/// A view as `q1 | x=0 | empty`, and a configuration as `q1 q2 | x=0 | P1 ⟨x, 1⟩ …⟨y, 1⟩`, with its tails after `…`.
fn label(
    machine: Machine<'_>,
    view: Option<ProcessId>,
    position: &Position,
    exact: &[usize],
) -> String {
    let program = machine.program;
    let c = &position.configuration;
    let shown = || program.process_ids().filter(|&p| view.is_none_or(|only| p == only));
    let states: Vec<_> =
        shown().map(|p| program.processes[p].states[c.states[p]].as_str()).collect();
    let values: Vec<_> = (program.variables.iter().zip(values(machine, view, c)))
        .map(|(variable, value)| format!("{}={}", variable.name, program.show_value(value)))
        .collect();
    let queues = machine.rules().queues();
    let buffer = |p: ProcessId| {
        let mut messages = String::new();
        for (&queue, &exact) in queues.iter().zip(exact).filter(|(queue, _)| queue.process == p) {
            for (index, &message) in c.queue(queue).iter().enumerate() {
                messages.extend((index == exact).then_some('…'));
                messages.push_str(&machine.say_message(message));
            }
        }
        match (view, messages.is_empty()) {
            (Some(_), true) => Some("empty".to_owned()),
            (Some(_), false) => Some("pending".to_owned()),
            (None, empty) => (!empty).then(|| format!("{} {messages}", machine.name(p))),
        }
    };
    let parts = [states.join(" "), values.join(" ")].into_iter().filter(|part| !part.is_empty());
    parts.chain(shown().filter_map(buffer)).collect::<Vec<_>>().join(" | ")
}
