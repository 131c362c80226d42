//! The checker. A certificate holds if its finite games bear on the real game, and each strategy
//! answers every move of the opponent, wins every play that ends, and has no cycle that she wins.

use std::collections::{BTreeSet, VecDeque};

use super::{Certificate, Failure, Strategy, accepted, cycles, positions::Game, reject};
use crate::{
    budget::Meter,
    game::{End, Machine, Player, Step},
    program::{LocalState, ProcessId, Program},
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
    let machine = Machine::game(program, certificate.settings);
    let winner = certificate.winner;
    let games: Vec<_> = certificate.strategies.iter().map(|strategy| &strategy.game).collect();
    if !accepted::bear_on_the_real_game(machine, winner, &games) {
        return reject(format!(
            "a win of the {winner} player in its finite games says nothing about the real game"
        ));
    }
    let mut findings = Findings::default();
    for strategy in &certificate.strategies {
        let game = Game::new(machine, &strategy.game);
        let enabled = walk(&game, strategy, winner, &mut findings, meter)?;
        cycles::check(machine, strategy, winner, &enabled, meter)?;
    }
    Ok(findings)
}

/// Finds the position of each node from the start, and checks the node against it. Gives the
/// pairs of a node of the process player and a process that is enabled there.
fn walk(
    game: &Game<'_>,
    strategy: &Strategy,
    winner: Player,
    findings: &mut Findings,
    meter: &mut Meter<'_>,
) -> Result<Vec<(u32, ProcessId)>, Failure> {
    let Machine { program, settings, .. } = game.machine;
    let mut encoded = Vec::new();
    let mut places = vec![0..0; strategy.size()];
    let mut next = game.start();
    let mut legal = Vec::new();
    let mut enabled = Vec::new();
    next.encode(&mut encoded);
    *places.first_mut().ok_or_else(|| "it has no node".to_owned())? = 0..encoded.len();
    let mut pending = VecDeque::from([(0, game.start())]);
    let mut spare = Vec::new();

    while let Some((node, point)) = pending.pop_front() {
        let edges = strategy.edges_of(node as usize);
        let states = &point.configuration.states;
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
            meter.tick()?;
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
