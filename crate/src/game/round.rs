//! Loops of real plays: whether one can be gone round for ever, and who then wins.

use std::collections::BTreeSet;

use serde::Serialize;

use super::{Actor, Machine, Move, Player, Position};
use crate::{
    model::{Queue, Source},
    program::{Conditions, Objective, ProcessId},
    words::list,
};

/// What it comes to if a loop is gone round for ever.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Round {
    /// Whether some buffer is longer after each time round.
    pub growing: bool,
    /// The parts of the objective, if that is a formula.
    pub parts: Vec<JudgedPart>,
    /// Whether the play meets the objective.
    pub met: bool,
    /// How the process player breaks the game's fairness, if she does, in a clause.
    #[serde(rename = "processUnfair", skip_serializing_if = "Option::is_none")]
    pub process_unfair: Option<String>,
    /// The same for the update player.
    #[serde(rename = "updateUnfair", skip_serializing_if = "Option::is_none")]
    pub update_unfair: Option<String>,
    pub winner: Player,
    /// The processes that are enabled in the loop and never run, whether or not that is unfair.
    pub starved: Vec<ProcessId>,
    /// Those that have not finished, and are never enabled in it.
    pub blocked: Vec<ProcessId>,
    /// Those of which a message stays buffered for ever, whether or not that is unfair.
    pub unserved: Vec<ProcessId>,
}

/// A part of a formula, such as `fin(P.cs)`, against a loop.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct JudgedPart {
    pub text: String,
    /// Whether it is true of the play.
    pub holds: bool,
    /// After how many of the loop's moves its condition holds, on a turn of the process player.
    pub at: Vec<usize>,
}

impl Machine<'_> {
    /// Whether the moves from `a` to `b` can be made again and again. A queue may have grown only
    /// if it was not `updated`, and reads the same.
    pub fn comes_round(self, a: &Position, b: &Position, updated: &BTreeSet<Queue>) -> bool {
        let rules = self.rules();
        let [before, after] = [a, b].map(|position| &position.configuration);
        let reads = |c, p, x| {
            rules
                .sees(c, p, x)
                .map(|(value, source)| (value, matches!(source, Source::Buffer { .. })))
        };
        let alike = |queue: Queue| {
            let p = queue.process;
            let only_grew = || {
                !updated.contains(&queue)
                    && !before.queue(queue).is_empty()
                    && self
                        .program
                        .variable_ids()
                        .all(|x| reads(before, p, x) == reads(after, p, x))
            };
            before.buffers[p].delivered == after.buffers[p].delivered
                && (before.queue(queue) == after.queue(queue) || only_grew())
        };
        a.turn == b.turn
            && a.held == b.held
            && before.states == after.states
            && before.memory == after.memory
            && rules.queues().into_iter().all(alike)
    }

    /// Judges the loop of `moves` from `start`, a turn of the process player, if it is one.
    pub fn round(self, start: &Position, moves: &[Move]) -> Option<Round> {
        let mut position = start.clone();
        let mut holding = Vec::new();
        let mut enabled = BTreeSet::new();
        let mut ran = BTreeSet::new();
        let mut updated = BTreeSet::new();
        let mut unserved = self.rules().queues();
        for (index, &step) in moves.iter().enumerate() {
            let c = &position.configuration;
            if let Move::Run { process, transition } = step {
                holding.push((index, self.holding(Conditions::MAX, c)));
                enabled.extend(self.rules().enabled_transitions(c).map(|(p, t)| self.actor(p, t)));
                ran.insert(self.actor(process, transition));
                unserved.retain(|&queue| !c.queue(queue).is_empty());
            }
            updated.extend(step.updated().map(|(queue, _)| queue));
            self.step(&mut position, step, &mut drop).ok()?;
        }
        if ran.is_empty() || !self.comes_round(start, &position, &updated) {
            return None;
        }

        unserved.retain(|queue| !updated.contains(queue));
        let neglected: Vec<_> = enabled.difference(&ran).copied().collect();
        let mut starved: Vec<_> = neglected.iter().map(|actor| actor.process).collect();
        starved.retain(|&process| ran.iter().all(|actor| actor.process != process));
        starved.dedup();
        let is_blocked = |&process: &ProcessId| {
            let state = start.configuration.states[process];
            enabled.iter().all(|actor| actor.process != process)
                && self.program.processes[process].outgoing(state).next().is_some()
        };
        let blocked = self.program.process_ids().filter(is_blocked).collect();
        let parts = self.judge_parts(start.held, &holding);
        let met = match self.formula() {
            Some(formula) => formula.logic.holds(&|&part| parts[part].holds),
            None => self.settings.objective == Objective::Safety,
        };
        let process_unfair =
            self.say_neglected(&neglected).filter(|_| self.settings.process_fair());
        let update_unfair =
            self.say_unserved(&unserved).filter(|_| self.settings.fairness.is_eventual());
        let wins = update_unfair.is_some() || (met && process_unfair.is_none());
        let mut unserved: Vec<_> = unserved.iter().map(|queue| queue.process).collect();
        unserved.dedup();
        Some(Round {
            growing: position != *start,
            parts,
            met,
            process_unfair,
            update_unfair,
            winner: if wins { Player::Process } else { Player::Update },
            starved,
            blocked,
            unserved,
        })
    }

    /// `holding` has the conditions on each turn of the loop, and `held` those that held before.
    fn judge_parts(self, held: Conditions, holding: &[(usize, Conditions)]) -> Vec<JudgedPart> {
        let parts = self.formula().into_iter().flat_map(|formula| &formula.parts);
        let judged = parts.map(|part| {
            let is_among = |conditions: Conditions| conditions >> part.condition & 1 == 1;
            let at: Vec<_> = holding.iter().filter(|turn| is_among(turn.1)).map(|t| t.0).collect();
            let seen = if part.looks_back() { is_among(held) } else { !at.is_empty() };
            JudgedPart { text: part.text.clone(), holds: seen == part.is_positive(), at }
        });
        judged.collect()
    }

    /// `P`, or `P’s rd(x, 0)`.
    pub fn say_actor(self, Actor { process, transition }: Actor) -> String {
        let automaton = &self.program.processes[process];
        let Some(id) = transition else { return automaton.name.clone() };
        let instruction = self.program.show_instruction(automaton.transitions[id].instruction);
        format!("{}’s {instruction}", automaton.name)
    }

    fn say_neglected(self, actors: &[Actor]) -> Option<String> {
        let names: Vec<_> = actors.iter().map(|&actor| self.say_actor(actor)).collect();
        Some(if actors.first()?.transition.is_some() {
            format!("{} is enabled again and again, and never taken", names[0])
        } else {
            let verb = if names.len() == 1 { "runs" } else { "run" };
            format!("{} can run again and again, and never {verb}", list(&names, "and"))
        })
    }

    fn say_unserved(self, queues: &[Queue]) -> Option<String> {
        Some(format!("a message stays in {}’s buffer for ever", self.name(queues.first()?.process)))
    }
}
