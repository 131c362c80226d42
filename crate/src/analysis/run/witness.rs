//! From paths of a weak game to real plays.

use crate::{
    finite::Explorer,
    game::{Machine, Move, Player, Position, Round},
    graph::{
        Kind, VertexId,
        zielonka::{self, Hop},
    },
};

/// A real play that can go round its loop for ever.
pub(super) struct Lasso {
    pub stem: Vec<Move>,
    pub cycle: Vec<Move>,
    pub round: Round,
}

/// Makes the real moves for `hops`, unless the rules forbid one.
fn play(explorer: &Explorer, position: &mut Position, hops: &[Hop]) -> Option<Vec<Move>> {
    let make = |&(v, edge): &Hop| {
        let step = explorer.real_move(v, explorer.steps(v)[edge], position);
        explorer.game.machine().step(position, step, &mut drop).ok().map(|_| step)
    };
    hops.iter().map(make).collect()
}

/// A shortest real play to a vertex that is `wanted`, and where it ends.
fn play_to(
    explorer: &Explorer,
    wanted: impl Fn(VertexId) -> bool,
) -> Option<(Vec<Move>, Position)> {
    let arena = &explorer.arena;
    let hops = if wanted(arena.start) {
        Vec::new()
    } else {
        zielonka::path(arena, arena.start, |_| true, |(v, edge)| wanted(arena.successors(v)[edge]))?
    };
    let mut position = explorer.game.machine().start();
    Some((play(explorer, &mut position, &hops)?, position))
}

/// The lasso for a cycle, once the rules have confirmed that it is fair and meets the objective.
///
/// A flush of a tail may take more messages in the first round than in the later ones, which are
/// all alike. That round then belongs to the stem.
pub(super) fn lasso(explorer: &Explorer, hops: &[Hop]) -> Option<Lasso> {
    let (mut stem, mut position) = play_to(explorer, |v| v == hops[0].0)?;
    for _ in 0..2 {
        let start = position.clone();
        let cycle = play(explorer, &mut position, hops)?;
        if let Some(round) = explorer.game.machine().round(&start, &cycle) {
            let fair = round.process_unfair.is_none() && round.update_unfair.is_none();
            return (fair && round.met).then_some(Lasso { stem, cycle, round });
        }
        stem.extend(cycle);
    }
    None
}

/// A real play after which the buffers are empty and no process can move. One in which some process
/// waits comes before one in which all have finished.
pub(super) fn deadlock(explorer: &Explorer) -> Option<(Vec<Move>, Position)> {
    let machine = explorer.game.machine();
    let stuck = |v: VertexId| {
        let ends = v.owner() == Player::Process && matches!(explorer.arena.kind(v), Kind::End(_));
        ends.then(|| explorer.position(v).0)
            .filter(|position| machine.is_stuck(&position.configuration))
    };
    let waits = |position: Position| !machine.all_have_finished(&position.configuration);
    play_to(explorer, |v| stuck(v).is_some_and(waits))
        .or_else(|| play_to(explorer, |v| stuck(v).is_some()))
        .filter(|(_, position)| machine.is_stuck(&position.configuration))
}

/// A run of free stepping as a play with turns, up to the first target that it enters.
pub(super) fn with_turns(machine: Machine<'_>, run: &[Move]) -> Option<Vec<Move>> {
    let mut position = machine.start();
    let mut moves = Vec::new();
    for &step in run {
        if machine.in_target(&position.configuration) {
            break;
        }
        let passes = matches!(step, Move::Run { .. }) && position.turn == Some(Player::Update);
        for step in passes.then_some(Move::Pass).into_iter().chain([step]) {
            machine.step(&mut position, step, &mut drop).ok()?;
            moves.push(step);
        }
    }
    machine.in_target(&position.configuration).then_some(moves)
}
