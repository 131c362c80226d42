//! The checker. A certificate holds if its finite games bear on the real game, and each strategy
//! answers every move of the opponent, wins every play that ends, and has no cycle that she wins.

use std::collections::{BTreeSet, VecDeque};

use super::{
    Certificate, Failure, Strategy, accepted,
    cycles::{self, Cycle},
    fixed,
    positions::Game,
    reject,
};
use crate::{
    budget::Meter,
    game::{Colour, Condition, End, Machine, Player, Scene, Step},
    program::{Fairness, LocalState, Objective, Program, Settings},
};

/// How the plays end that a strategy allows.
#[derive(Default)]
pub(crate) struct Findings {
    pub targets: BTreeSet<Vec<LocalState>>,
    pub deadlock: bool,
    /// Whether there is a deadlock with empty buffers.
    pub halts: bool,
    /// Whether in one of those, some process has not finished.
    pub stuck: bool,
}

pub(crate) fn check(
    program: &Program,
    certificate: &Certificate,
    meter: &mut Meter<'_>,
) -> Result<Findings, Failure> {
    let machine = Machine::game(program, certificate.game.settings());
    let winner = certificate.winner;
    if let Some(plan) = certificate.plan.as_ref().filter(|plan| plan.player() == winner) {
        fixed::check(machine, plan, certificate.invariant.as_deref(), meter)?;
        return Ok(Findings::default());
    }
    let games: Vec<_> = certificate.strategies.iter().map(|strategy| &strategy.game).collect();
    if !accepted::bear_on_the_real_game(machine, winner, &games) {
        return reject(format!(
            "a win of the {winner} player in its finite games says nothing about the real game"
        ));
    }
    let mut findings = Findings::default();
    for strategy in &certificate.strategies {
        let resting = strategy.game.resting();
        let others = (!resting.is_empty()).then(|| program.with_resting(resting));
        let unfair = Settings { fairness: Fairness::None, ..machine.settings };
        let machine = others.as_ref().map_or(machine, |others| Machine::game(others, unfair));
        let game = Game::new(machine, &strategy.game);
        let condition = walk(&game, strategy, Some(winner), &mut findings, meter)?;
        let lost = if winner == Player::Process { !condition.won() } else { condition.won() };
        if let Some(cycle) = cycles::find(strategy, &condition.colouring, &lost, meter)? {
            let fault = fault(machine, &condition, &cycle, winner);
            return reject(format!("on a cycle through node {}, {fault}", cycle.node));
        }
    }
    Ok(findings)
}

/// Why the `winner` loses a play that goes round all of `cycle`.
fn fault(machine: Machine<'_>, condition: &Condition<'_>, cycle: &Cycle, winner: Player) -> String {
    let colours: Vec<_> = cycle.colours.iter().map(|&number| condition.colour(number)).collect();
    let starved = colours.iter().filter_map(|&colour| match colour {
        Colour::Enabled(actor) if !colours.contains(&Colour::Ran(actor)) => Some(actor),
        _ => None,
    });
    if let Some(actor) = starved.min().filter(|_| winner == Player::Process) {
        let part = if actor.transition.is_some() { "a transition of " } else { "" };
        return format!("{part}`{}` is enabled and never runs", machine.name(actor.process));
    }
    let is_fair = condition.update_is_fair().holds(&|colour| cycle.colours.contains(colour));
    match (winner, machine.settings.objective) {
        _ if !colours.contains(&Colour::Turn) => {
            "the update player steps for ever and never ends her turn"
        }
        _ if !is_fair => "a message stays in its buffer for ever",
        (Player::Process, Objective::Reach) => "the play goes on for ever and enters no target",
        (Player::Process, _) => "the objective fails",
        (Player::Update, Objective::Safety) => {
            "the process player runs for ever, safely and fairly"
        }
        (Player::Update, _) => "the process player is fair and meets the objective",
    }
    .to_owned()
}

/// Finds the position of each node from the start, and checks the node against it. Without a
/// `winner`, every node must list all its moves. Gives the winning condition, with the nodes' colours.
pub(super) fn walk<'a>(
    game: &Game<'a>,
    strategy: &Strategy,
    winner: Option<Player>,
    findings: &mut Findings,
    meter: &mut Meter<'_>,
) -> Result<Condition<'a>, Failure> {
    let Machine { program, settings, .. } = game.machine;
    let mut encoded = Vec::new();
    let mut places = vec![0..0; strategy.size()];
    let mut next = game.start();
    let mut legal = Vec::new();
    let laws = strategy.game.laws();
    let mut condition = Condition::new(game.machine, laws, strategy.size(), strategy.edges.len());
    let mut prefixes = Vec::new();
    next.encode(&mut encoded);
    *places.first_mut().ok_or_else(|| "it has no node".to_owned())? = 0..encoded.len();
    let mut pending = VecDeque::from([(0, game.start())]);
    let mut spare = Vec::new();

    while let Some((node, point)) = pending.pop_front() {
        let edges = strategy.edges_of(node as usize);
        let states = &point.configuration.states;
        let end = game.steps(&point, &mut legal);
        match end {
            Some(end) if winner.is_some_and(|winner| end.winner(settings) != winner) => {
                let winner = end.winner(settings).opponent();
                return reject(format!(
                    "the {winner} player loses the play that ends at node {node}"
                ));
            }
            Some(End::Target) => {
                findings.targets.extend(program.target_at(|process| states[process]))
            }
            Some(End::Deadlock) => {
                findings.deadlock = true;
                let halts = point.configuration.buffers_are_empty();
                findings.halts |= halts;
                findings.stuck |= halts && !game.machine.all_have_finished(&point.configuration);
            }
            Some(End::Unfair) | None => {}
        }
        let listed = || edges.iter().map(|(step, _)| step);
        if !listed().eq(&legal) {
            if listed().any(|step| !legal.contains(step)) {
                return reject(format!("node {node} has a move that is not legal there"));
            }
            if Some(point.turn) != winner
                && legal.iter().any(|step| !listed().any(|listed| listed == step))
            {
                return reject(format!(
                    "node {node} has no answer to a move of the {} player",
                    point.turn
                ));
            }
            if edges.is_empty() {
                return reject(format!("node {node} has no move for the {} player", point.turn));
            }
        }

        prefixes.clear();
        prefixes.extend(point.prefixes());
        let scene =
            Scene { configuration: &point.configuration, held: point.held, prefixes: &prefixes };
        if point.turn == Player::Process {
            let enabled = legal.iter().filter_map(|step| match *step {
                Step::Run { process, transition } => Some((process, transition)),
                _ => None,
            });
            condition.paint_turn(node as usize, scene, enabled);
        }
        for (edge, &(step, head)) in (strategy.first_edge[node as usize] as usize..).zip(edges) {
            condition.paint_step(edge, scene, step);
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
        None => Ok(condition),
    }
}
