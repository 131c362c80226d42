//! The answer to whether a fair run exists, for people and for scripts.

use serde::Serialize;

use super::witness::Lasso;
use crate::{
    analysis::reach::Reachability,
    budget::Exhausted,
    check::{Invariant, NoRun},
    finite::Explorer,
    game::{Machine, Move, Position, Round},
    model::Arrival,
    program::{Fairness, Game, Instruction, LocalState, Objective, ProcessId},
    words::{count, list},
};

/// Whether some run is fair and meets the objective. Its moves are those of a play with turns.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct FairRun {
    /// Absent if the budget ran out.
    pub exists: Option<bool>,
    /// Whether the answer was confirmed apart from the search: a run by the rules, or a certificate
    /// by the checker.
    pub certified: bool,
    /// What was asked.
    #[serde(rename = "settings")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Settings"))]
    pub game: Game,
    /// The answer in one sentence.
    pub summary: String,
    /// Why it holds, or what was tried, in one or two more.
    pub reason: String,
    /// The moves of the run before its loop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stem: Option<Vec<Move>>,
    /// The moves that it then repeats for ever. There are none for `reach`.
    #[serde(rename = "loop", skip_serializing_if = "Option::is_none")]
    pub cycle: Option<Vec<Move>>,
    /// What the loop comes to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) round: Option<Round>,
    /// What the loop rests on, if that is a liberty which stronger fairness or hardware does not give.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caveat: Option<String>,
    /// If no infinite run was found: whether a run can end, with empty buffers and no enabled
    /// instruction. It is absent if that is not known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadlock: Option<bool>,
    /// Whether such a run can leave some process unfinished. It is absent if that is not known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stuck: Option<bool>,
    /// The moves of such a run, with an unfinished process if it is `stuck`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadlock_run: Option<Vec<Move>>,
    /// What is known of deadlocks, in a sentence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deadlock_summary: Option<String>,
    /// The stem and one round of the loop as text, a move to a line; or else the run to a deadlock.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub play: Option<String>,
    /// Vertices explored, over all attempts.
    pub vertices: usize,
    /// The time taken, with the check.
    pub seconds: f64,
    /// The part of the budget that ran out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exhausted: Option<Exhausted>,
    #[serde(skip)]
    pub(super) proof: Option<Proof>,
}

#[derive(Clone, Debug)]
pub(super) enum Proof {
    NoRun(NoRun),
    Unreachable(Invariant),
}

/// Whether a run can end. Unless it `may_be_stuck`, the certificate shows that all processes have then finished.
pub(super) enum Deadlock {
    None,
    Reached { moves: Vec<Move>, end: Position, may_be_stuck: bool },
    Unknown { may_be_stuck: bool },
}

/// `under store, with eventual and process fairness`.
fn circumstances(machine: Machine<'_>) -> String {
    let semantics = machine.settings.semantics;
    match machine.settings.fairness {
        Fairness::None => format!("under {semantics}, without fairness"),
        fairness => format!("under {semantics}, with {} fairness", fairness.in_words()),
    }
}

/// What a run is to do: `goes on for ever and meets inf(P.cs)`.
fn task(machine: Machine<'_>) -> String {
    match machine.formula() {
        Some(formula) if formula.logic.is_constant(true) => "goes on for ever".to_owned(),
        Some(_) => {
            format!("goes on for ever and meets {}", machine.program.game.objective_in_short())
        }
        None if machine.settings.objective == Objective::Reach => "enters a target".to_owned(),
        None => "goes on for ever and enters no target".to_owned(),
    }
}

fn instructions(moves: &[Move]) -> String {
    let runs = moves.iter().filter(|step| matches!(step, Move::Run { .. }));
    count(runs.count(), "instruction", "instructions")
}

fn caveat(machine: Machine<'_>, stem: &[Move], round: &Round) -> Option<String> {
    let mut sentences = Vec::new();
    if let Some(&process) = round.starved.first() {
        let name = machine.name(process);
        sentences.push(format!("{name} could run but never does, which process fairness forbids."));
    }
    if let Some(&process) = round.unserved.first() {
        let name = machine.name(process);
        sentences.push(format!(
            "A message stays in {name}’s buffer for ever, which eventual fairness forbids."
        ));
    } else if machine.rules().facts().arrival != Arrival::Memory {
        let states = machine.last_frame(stem).ok()?.position.configuration.states;
        let is_at_a_fence = |&&process: &&ProcessId| {
            machine.program.processes[process].outgoing(states[process]).any(|(_, edge)| {
                matches!(edge.instruction, Instruction::Fence | Instruction::Atomic { .. })
            })
        };
        sentences.extend(round.blocked.iter().find(is_at_a_fence).map(|&process| {
            format!(
                "{} waits at an instruction that needs an empty buffer, and the writes of others \
                 can keep filling a load buffer. Ask about liveness under store.",
                machine.name(process)
            )
        }));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

impl FairRun {
    /// If there is no such run, the proof as a file for `tso-games check`. That of `reach` is an
    /// [`Invariant`], and any other a [`NoRun`].
    pub fn certificate(&self) -> Option<String> {
        self.proof.as_ref().map(|proof| match proof {
            Proof::NoRun(certificate) => certificate.to_json(),
            Proof::Unreachable(invariant) => invariant.to_json(),
        })
    }

    fn new(machine: Machine<'_>, exists: Option<bool>, reason: String) -> Self {
        let subject = match exists {
            Some(true) => "Some run",
            Some(false) => "No run",
            None => "It is unknown whether a run",
        };
        Self {
            exists,
            certified: exists.is_some(),
            game: machine.program.game.clone(),
            summary: format!("{subject} {}, {}.", task(machine), circumstances(machine)),
            reason,
            stem: None,
            cycle: None,
            round: None,
            caveat: None,
            deadlock: None,
            stuck: None,
            deadlock_run: None,
            deadlock_summary: None,
            play: None,
            vertices: 0,
            seconds: 0.0,
            exhausted: None,
            proof: None,
        }
    }

    pub(super) fn unknown(machine: Machine<'_>, exhausted: Exhausted) -> Self {
        let reason = format!(
            "The search ran out of {exhausted}. It had found no lasso, and no summary of the \
             buffers that rules one out. A larger budget may decide it."
        );
        Self { exhausted: Some(exhausted), ..Self::new(machine, None, reason) }
    }

    /// The automata are only a part, for the reason `why`.
    pub(super) fn beyond(machine: Machine<'_>, why: &str) -> Self {
        let reason = format!("A run gets beyond the part of the code that was unfolded: {why}.");
        Self::new(machine, None, machine.program.with_hint(&reason))
    }

    pub(super) fn found(machine: Machine<'_>, Lasso { stem, cycle, round }: Lasso) -> Self {
        let after = if stem.is_empty() {
            "From the start".to_owned()
        } else {
            format!("After {}", instructions(&stem))
        };
        let growing = if round.growing { ", while a buffer grows" } else { "" };
        let reason = format!("{after} it repeats a loop of {}{growing}.", instructions(&cycle));
        let caveat = caveat(machine, &stem, &round);
        let [before, repeated] = [&stem, &cycle].map(|moves| machine.print_play(moves));
        Self {
            play: Some(format!("{before}# The loop starts here.\n{repeated}")),
            stem: Some(stem),
            cycle: Some(cycle),
            round: Some(round),
            caveat,
            ..Self::new(machine, Some(true), reason)
        }
    }

    pub(super) fn refuted(
        machine: Machine<'_>,
        explorer: &Explorer,
        certificate: NoRun,
        deadlock: Deadlock,
    ) -> Self {
        let positions = count(certificate.graph.size(), "position", "positions");
        let graph = if explorer.is_exact() && !explorer.name().on_visible_messages() {
            format!("The program has only {positions}")
        } else {
            format!("Every real run is a play of {} ({positions})", explorer.game.title())
        };
        let mut reason =
            format!("{graph}, and a separate checker confirmed that no cycle there is such a run.");
        if machine.program.has_code() && certificate.coverage.is_none() {
            reason += " It trusted the unfolding of the code.";
        }
        let mut answer = Self::new(machine, Some(false), reason);
        answer.proof = Some(Proof::NoRun(certificate));
        answer.deadlock_summary = Some(deadlock.say(machine));
        answer.stuck = deadlock.is_stuck(machine);
        match deadlock {
            Deadlock::None => answer.deadlock = Some(false),
            Deadlock::Reached { moves, .. } => {
                answer.deadlock = Some(true);
                answer.play = Some(machine.print_play(&moves));
                answer.deadlock_run = Some(moves);
            }
            Deadlock::Unknown { .. } => {}
        }
        answer
    }

    pub(super) fn into_a_target(
        machine: Machine<'_>,
        found: Reachability,
        stem: Option<Vec<Move>>,
        invariant: Option<Invariant>,
    ) -> Self {
        Self {
            certified: found.certified,
            play: stem.as_ref().map(|stem| machine.print_play(stem)),
            cycle: stem.as_ref().map(|_| Vec::new()),
            stem,
            vertices: found.vertices,
            seconds: found.seconds,
            exhausted: found.exhausted,
            proof: invariant.map(Proof::Unreachable),
            ..Self::new(machine, found.reachable, found.reason)
        }
    }
}

impl Deadlock {
    fn is_stuck(&self, machine: Machine<'_>) -> Option<bool> {
        match self {
            Self::Reached { end, .. } if !machine.all_have_finished(&end.configuration) => {
                Some(true)
            }
            Self::Reached { may_be_stuck: true, .. } | Self::Unknown { may_be_stuck: true } => None,
            _ => Some(false),
        }
    }

    fn say(&self, machine: Machine<'_>) -> String {
        let places = |end: &Position| {
            let place = |process| {
                let state = end.configuration.states[process];
                let place = machine.say_place(LocalState { process, state });
                format!("{} in {place}", machine.name(process))
            };
            list(&machine.program.process_ids().map(place).collect::<Vec<_>>(), "and")
        };
        let excludes_all = machine.formula().is_some_and(|formula| formula.logic.is_constant(true));
        let before_a_target = if machine.formula().is_none() { " before a target" } else { "" };
        match (self, self.is_stuck(machine)) {
            (Self::None, _) => format!("No run ends in a deadlock{before_a_target}."),
            (Self::Reached { end, .. }, Some(true)) => {
                format!("But a run can end in a deadlock, with {}.", places(end))
            }
            (Self::Reached { end, .. }, None) => format!(
                "A run can end, with {}. One that leaves a process waiting was not found, but is \
                 not ruled out.",
                places(end)
            ),
            (_, None) => {
                "A run may end in a deadlock: none was found, but none is ruled out.".to_owned()
            }
            _ if excludes_all && machine.settings.fairness == Fairness::None => {
                "So every run finishes, and no process is left waiting.".to_owned()
            }
            _ if excludes_all => {
                "So with that fairness every run finishes, and no process is left waiting."
                    .to_owned()
            }
            _ => format!("In every run that ends{before_a_target}, all processes have finished."),
        }
    }
}
