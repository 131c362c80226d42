//! The checker. A certificate holds if its finite games bear on the real game, and each strategy
//! answers every move of the opponent, wins every play that ends, and has no cycle that she wins.

use std::collections::{BTreeSet, VecDeque};

use super::{Certificate, Failure, Strategy, cycles, positions::Game, reject, visible::Blur};
use crate::{
    budget::Meter,
    game::{End, FiniteGame, Machine, Player, Step},
    program::{Instruction, LocalState, Process, ProcessId, Program, Semantics},
};

/// How the plays end that a strategy allows.
#[derive(Default)]
pub(crate) struct Findings {
    pub targets: BTreeSet<Vec<LocalState>>,
    pub deadlock: bool,
}

pub(crate) fn check(
    program: &Program,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<Findings, Failure> {
    if certificate.program != program.without_settings() {
        return reject("it is for another program".to_owned());
    }
    let (machine, winner) = (Machine::game(program, certificate.settings), certificate.winner);
    let games: Vec<_> = certificate.strategies.iter().map(|strategy| &strategy.game).collect();
    if !bears_on_the_real_game(machine, winner, &games) {
        return reject(format!(
            "a win of the {winner} player in its finite games says nothing about the real game"
        ));
    }
    let mut findings = Findings::default();
    for strategy in &certificate.strategies {
        let blur = strategy.game.is_blurred().then(|| Blur::new(program));
        let enabled = walk(
            Game { machine, game: &strategy.game, blur: blur.as_ref() },
            strategy,
            winner,
            &mut findings,
            meter,
        )?;
        cycles::check(machine, strategy, winner, &enabled, meter)?;
    }
    Ok(findings)
}

fn bears_on_the_real_game(machine: Machine<'_>, winner: Player, games: &[&FiniteGame]) -> bool {
    let Machine { program, settings, .. } = machine;
    let atomic = |p: &Process| {
        p.transitions_from(p.initial)
            .iter()
            .any(|t| matches!(t.instruction, Instruction::Atomic { .. }))
    };
    let plain = !settings.update_fair()
        && !settings.process_fair()
        && program.joint_targets.is_empty()
        && !program.processes.iter().any(atomic);
    let views: Vec<_> = program.process_ids().map(|process| FiniteGame::View { process }).collect();
    match (winner, games) {
        _ if settings.semantics == Semantics::Dual => false,
        (_, [game]) if game.is_blurred() && settings.semantics != Semantics::Load => false,
        (Player::Update, [FiniteGame::Weak { bounds, .. }]) => {
            bounds.len() == program.processes.len()
        }
        (Player::Process, [FiniteGame::Strong { bounds, saturated, .. }]) => {
            let unobserved = settings.semantics == Semantics::Store && !settings.update_fair();
            let deaf = |process: &ProcessId| {
                program.processes.get(process.index()).is_some_and(Process::is_deaf)
            };
            bounds.len() == program.processes.len()
                && saturated.is_sorted_by(|a, b| a < b)
                && saturated.iter().all(|p| unobserved && deaf(p))
        }
        (Player::Process, [game]) => plain && views.contains(game),
        (Player::Process, _) => false,
        (Player::Update, _) => plain && views.iter().eq(games.iter().copied()),
    }
}

/// Finds the position of each node from the start, and checks the node against it. Gives the
/// pairs of a node of the process player and a process that is enabled there.
fn walk(
    game: Game<'_>,
    strategy: &Strategy,
    winner: Player,
    findings: &mut Findings,
    meter: &mut Meter<'_>,
) -> Result<Vec<(u32, ProcessId)>, Failure> {
    let Machine { program, settings, .. } = game.machine;
    let (mut encoded, mut places) = (Vec::new(), vec![0..0; strategy.size()]);
    let (mut next, mut legal, mut enabled) = (game.start(), Vec::new(), Vec::new());
    next.encode(&mut encoded);
    *places.first_mut().ok_or_else(|| "it has no node".to_owned())? = 0..encoded.len();
    let (mut pending, mut spare) = (VecDeque::from([(0, game.start())]), Vec::new());

    while let Some((node, point)) = pending.pop_front() {
        let (edges, states) = (strategy.edges_of(node as usize), &point.configuration.states);
        if node % 4096 == 4095 {
            meter.spend(0, 0)?;
        }
        let end = game.steps(&point, &mut legal);
        match end {
            Some(end) if end.winner(settings) != winner => {
                return reject(format!(
                    "the {winner} player loses the play that ends at node {node}"
                ));
            }
            Some(End::Target) => {
                findings.targets.extend(program.target_at(|process| states[process]))
            }
            Some(End::Deadlock) => findings.deadlock = true,
            Some(End::Unfair) | None => {}
        }
        let listed = || edges.iter().map(|(step, _)| step);
        if !listed().eq(&legal) {
            if listed().any(|step| !legal.contains(step)) {
                return reject(format!("node {node} has a move that is not legal there"));
            }
            if point.turn != winner
                && legal.iter().any(|step| !listed().any(|listed| listed == step))
            {
                return reject(format!(
                    "node {node} has no answer to a move of the {} player",
                    point.turn
                ));
            }
            if edges.is_empty() {
                return reject(format!("node {node} has no move for the {winner} player"));
            }
        }
        for step in legal.iter().filter(|_| settings.process_fair()) {
            if let Step::Run { process, .. } = *step
                && enabled.last() != Some(&(node, process))
            {
                enabled.push((node, process));
            }
        }

        for &(step, head) in edges {
            let place = places
                .get_mut(head as usize)
                .ok_or_else(|| format!("node {node} leads to node {head}, which does not exist"))?;
            next.copy_from(&point);
            game.apply(&mut next, step);
            let start = encoded.len();
            next.encode(&mut encoded);
            if place.start == place.end {
                *place = start..encoded.len();
                pending.push_back((
                    head,
                    std::mem::replace(&mut next, spare.pop().unwrap_or_else(|| point.clone())),
                ));
            } else if encoded[place.clone()] == encoded[start..] {
                encoded.truncate(start);
            } else {
                return reject(format!(
                    "a move of node {node} leads to another position than that of node {head}"
                ));
            }
        }
        spare.push(point);
    }
    match places.iter().position(|place| place.is_empty()) {
        Some(node) => reject(format!("no play reaches node {node}")),
        None => {
            enabled.sort_unstable();
            Ok(enabled)
        }
    }
}
