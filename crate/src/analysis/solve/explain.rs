//! The words of a verdict.

use super::{Attempt, GameKind, Obstacle, Proof, Record, Solved};
use crate::{
    check::{Certificate, Findings},
    finite::ON_VISIBLE_MESSAGES,
    game::{FixedStrategy, Machine, Player},
    model::Queues,
    program::{Fairness, LocalState, Objective, distinct},
    words::{count, list},
};

fn game_name(machine: Machine<'_>) -> String {
    let game = match machine.settings.objective {
        Objective::Reach => "reachability game",
        Objective::Safety => "safety game",
        Objective::Formula => "game",
    };
    match machine.settings.fairness {
        Fairness::None if machine.formula().is_some() => "game without fairness".to_owned(),
        Fairness::None => format!("plain {game}"),
        fairness => format!("{game} with {} fairness", fairness.in_words()),
    }
}

impl Record {
    pub fn kind(&self) -> GameKind {
        match self.favoured {
            _ if self.game.process().is_some() => GameKind::View,
            _ if self.exact => GameKind::Exact,
            Player::Update => GameKind::Weak,
            Player::Process => GameKind::Strong,
        }
    }

    /// Its title, in which bounds that were never reached do not count.
    pub fn heading(&self) -> String {
        let note = if self.game.on_visible_messages() { ON_VISIBLE_MESSAGES } else { "" };
        match self.kind() {
            GameKind::Exact => format!("the exact game{note}"),
            _ => self.title.clone(),
        }
    }
}

/// The winner, the game and the reason.
pub(super) fn summary(machine: Machine<'_>, winner: Option<Player>, reason: &str) -> String {
    match winner {
        Some(winner) => format!("The {winner} player wins this {}: {reason}.", game_name(machine)),
        None => format!("The winner of this {} is unknown: {reason}.", game_name(machine)),
    }
}

/// What the checker saw of the winner's strategy.
pub(super) fn reason(machine: Machine<'_>, winner: Player, findings: &Findings) -> String {
    if machine.in_target(&machine.rules().initial()) {
        "the program starts in a target".to_owned()
    } else if let Some(reason) = reason_beyond_the_paper(machine, winner, findings) {
        reason
    } else if winner == Player::seeking_target(machine.settings.objective) {
        // Many states of code can be at one label.
        let mut targets = Vec::new();
        for said in findings.targets.iter().map(|target| machine.say_target(target, "into")) {
            if targets.len() == 4 {
                break;
            } else if !targets.contains(&said) {
                targets.push(said);
            }
        }
        let targets = if targets.len() > 3 || targets.concat().len() > 70 {
            "the play into a target".to_owned()
        } else {
            list(&targets, "or")
        };
        match (findings.targets.is_empty(), findings.deadlock) {
            (true, _) => "she can force a deadlock".to_owned(),
            (false, true) => format!("she can force {targets}, or else a deadlock"),
            (false, false) => format!("she can force {targets}"),
        }
    } else {
        let fairly = if machine.settings.process_fair() { ", starve no process," } else { "" };
        match (winner, avoidance(machine)) {
            (Player::Update, Some(avoid)) => format!("she can {avoid}"),
            (Player::Update, None) if machine.program.has_code() => {
                "no run of the code gets to a target or a fault".to_owned()
            }
            (Player::Update, None) => "the program has no target to reach".to_owned(),
            (Player::Process, Some(avoid)) => format!("she can run for ever{fairly} and {avoid}"),
            (Player::Process, None) => format!("she can run for ever{fairly} and never deadlock"),
        }
    }
}

/// The reason in a game whose infinite plays are not won as in one of the paper's.
fn reason_beyond_the_paper(
    machine: Machine<'_>,
    winner: Player,
    findings: &Findings,
) -> Option<String> {
    let settings = machine.settings;
    let eventual = settings.fairness.is_eventual();
    let actor = if settings.fairness.is_by_transition() { "transition" } else { "process" };
    let fairly =
        if settings.process_fair() { format!(", starve no {actor},") } else { String::new() };
    let provided = if eventual { "if every message leaves its buffer in the end, " } else { "" };
    let objective = machine.program.game.objective_in_short();
    Some(match (winner, settings.objective) {
        _ if settings.is_classic() => return None,
        (Player::Process, Objective::Reach) => {
            format!("{provided}she can force the play into a target")
        }
        (Player::Process, Objective::Safety) => {
            let avoid = avoidance(machine).unwrap_or_else(|| "never deadlock".to_owned());
            format!("{provided}she can run for ever{fairly} and {avoid}")
        }
        (Player::Process, Objective::Formula) => {
            format!("{provided}she can run for ever{fairly} and meet {objective}")
        }
        (Player::Update, Objective::Reach) => {
            let avoid = avoidance(machine)?;
            format!("she can {avoid}, and still let every message leave its buffer")
        }
        (Player::Update, Objective::Safety) => return None,
        (Player::Update, Objective::Formula) => {
            let plays = if settings.process_fair() { "fair" } else { "infinite" };
            let or_else = if findings.deadlock { ", or else force a deadlock" } else { "" };
            format!("she can make every {plays} play miss {objective}{or_else}")
        }
    })
}

fn avoidance(machine: Machine<'_>) -> Option<String> {
    let program = machine.program;
    let local = program.process_ids().flat_map(|process| {
        program.processes[process].targets.iter().map(move |&state| LocalState { process, state })
    });
    match (&local.take(2).collect::<Vec<_>>()[..], &program.joint_targets[..]) {
        ([], []) => None,
        (only @ [_], []) => Some(format!("keep {}", machine.say_target(only, "out of"))),
        _ => Some("keep the play out of every target".to_owned()),
    }
}

pub(super) fn method(machine: Machine<'_>, proof: &Proof) -> Vec<String> {
    let Some(record) = proof.decisive().next().map(Solved::record) else {
        let opening = proof
            .plan
            .iter()
            .filter_map(FixedStrategy::rotation)
            .map(|rotation| rotation.opening.len());
        let opening = opening.filter(|&length| length > 0).map(|length| {
            format!(
                "She opens with {}, whatever her opponent does.",
                count(length, "fixed move", "fixed moves")
            )
        });
        return opening.chain(proof.plan.iter().map(|plan| why_it_wins(plan).to_owned())).collect();
    };
    let title = &record.title;
    let vertices = count(
        proof.decisive().map(|solved| solved.explorer.vertex_count()).sum(),
        "vertex",
        "vertices",
    );
    let mut sentences = Vec::new();
    sentences.extend(match Obstacle::find(machine, &machine.start()) {
        Some(Obstacle::JointTarget) => Some("View games do not apply, since a target names several processes.".to_owned()),
        Some(Obstacle::Atomic) => Some("View games do not apply, since arw lets processes communicate without the update player.".to_owned()),
        _ => None,
    });
    sentences.push(match (record.kind(), proof.winner) {
        (GameKind::View, Player::Process) => format!("She wins {title} ({vertices}), so she need run no other process."),
        (GameKind::View, Player::Update) => format!("She wins the view game of every process ({vertices}), by leaving all messages in their buffers."),
        (GameKind::Exact, _) if machine.rules().facts().queues == Queues::None => format!("There are no buffers, so the real game is finite ({vertices}) and was solved whole."),
        (GameKind::Exact, _) if record.game.on_visible_messages() => format!("Each buffer holds few messages that its process can see, so the game is finite without the others ({vertices}) and was solved whole."),
        (GameKind::Exact, _) => format!("No buffer ever outgrows its bound, so the real game is finite ({vertices}) and was solved whole."),
        (GameKind::Weak, _) => format!("She wins {title} ({vertices}), a finite game in which she has fewer moves than in the real one."),
        (GameKind::Strong, _) if !record.game.resting().is_empty() => format!("She wins {title} ({vertices}), a finite game in which she runs only some processes, and her opponent has more moves than in the real one."),
        (GameKind::Strong, _) => format!("She wins {title} ({vertices}), a finite game in which her opponent has more moves than in the real one."),
    });
    sentences
}

/// What follows the method in the proof of every verdict.
pub(super) fn assurance(machine: Machine<'_>, certificate: &Certificate) -> [String; 2] {
    let positions = certificate.strategies.iter().map(|strategy| strategy.size()).sum();
    let what = match certificate.plan {
        Some(FixedStrategy::FlushAtOnce) => {
            "an invariant of the program without buffers".to_owned()
        }
        Some(FixedStrategy::RoundRobin(_)) => "an invariant of those runs".to_owned(),
        Some(_) => "by following each process alone".to_owned(),
        None => format!("a strategy on {}", count(positions, "position", "positions")),
    };
    let code = match certificate.coverage {
        Some(_) => " It stepped the code itself.",
        None if machine.program.has_code() => " It trusted the unfolding of the code.",
        None => "",
    };
    [
        "The verdict holds for unbounded buffers.".to_owned(),
        format!("A separate checker confirmed its certificate, {what}.{code}"),
    ]
}

fn name(plan: &FixedStrategy) -> &'static str {
    match plan {
        FixedStrategy::FlushAtOnce => "emptying every buffer at once",
        FixedStrategy::HoldBack => "holding every message back",
        FixedStrategy::OneAtATime(_) => "letting one process at a time near a target",
        FixedStrategy::RoundRobin(_) => "running the processes in a round",
    }
}

fn why_it_wins(plan: &FixedStrategy) -> &'static str {
    match plan {
        FixedStrategy::FlushAtOnce => {
            "She empties every buffer at once, and without buffers no run enters a target."
        }
        FixedStrategy::HoldBack => {
            "She holds every message back, so no process hears another, and alone they enter no target."
        }
        FixedStrategy::RoundRobin(_) => {
            "She runs the processes in a round, each keeping to some of its moves, and no run of those enters a target."
        }
        FixedStrategy::OneAtATime(_) => {
            "She lets each process leave its part of a target before another enters its own, whatever they read."
        }
    }
}

pub(super) fn unknown_proof(
    machine: Machine<'_>,
    records: &[Record],
    failed: &[FixedStrategy],
) -> Vec<String> {
    let status = match Obstacle::find(machine, &machine.start()) {
        None => {
            "Plain games are decidable, but PSPACE-complete, and a view game of this program is too large for the budget."
        }
        _ if machine.rules().facts().queues == Queues::None => {
            "Without buffers the game is finite, but that of this program is too large for the budget."
        }
        Some(Obstacle::Model) => {
            "View games do not apply under this memory model, and the method used instead need not end."
        }
        Some(Obstacle::Formula) => {
            "View games do not apply to a formula, and the method used instead need not end."
        }
        Some(Obstacle::Fairness) => {
            "Games with fairness are undecidable, so no method settles them all."
        }
        Some(_) => {
            "View games do not apply to a program with arw or a joint target, and the method used instead need not end."
        }
    };
    let last = |wanted: GameKind, winner: Player| {
        let solved = records.iter().rfind(|r| r.kind() == wanted && r.winner == Some(winner));
        solved.map(|record| &record.title)
    };
    let mut sentences = vec![status.to_owned()];
    sentences.extend(last(GameKind::Weak, Player::Process).map(|title| format!("The process player wins up to {title}, but there her opponent has fewer moves than in the real game.")));
    sentences.extend(last(GameKind::Strong, Player::Update).map(|title| format!("The update player wins up to {title}, but there she has more moves than in the real game.")));
    let failed = distinct(failed.iter().map(|plan| name(plan).to_owned()));
    sentences.extend(
        (!failed.is_empty()).then(|| format!("No win was found by {}.", list(&failed, "or"))),
    );
    sentences
        .push("A larger budget may decide it, and so may fewer processes or values.".to_owned());
    sentences
}

pub(super) fn attempt(record: &Record) -> Attempt {
    let game = record.kind();
    let outcome = match (record.winner, game) {
        (None, _) => "not finished".to_owned(),
        (Some(winner @ Player::Process), GameKind::Weak)
        | (Some(winner @ Player::Update), GameKind::Strong) => {
            format!("the {winner} player wins, which proves nothing")
        }
        (Some(winner), _) if record.complete => format!("the {winner} player wins"),
        (Some(winner), _) => format!("the {winner} player wins within the part explored"),
    };
    Attempt {
        game,
        process: record.game.process(),
        bounds: record.game.prefix().to_vec(),
        vertices: record.vertices,
        winner: record.winner.into(),
        solving_seconds: record.solving_seconds,
        text: format!(
            "{}, {}: {outcome}",
            record.heading(),
            count(record.vertices, "vertex", "vertices")
        ),
    }
}
