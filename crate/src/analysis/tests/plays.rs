use fastrand::Rng;
use proptest::prelude::*;

use super::*;
use crate::{
    Move, Winner,
    analysis::advice::{Advice, Advisor},
    testing::{PAPER, any_game, program, seeded},
};

/// Plays for at most `length` moves, and gives the advice at each position. `choose` may overrule the solver.
pub(super) fn play(
    solution: &Solution,
    mut advisor: Advisor,
    length: usize,
    mut choose: impl FnMut(&Position, &Advice) -> Option<Move>,
) -> (Vec<Move>, Vec<Advice>, Position) {
    let machine = solution.machine();
    let mut position = machine.start();
    let mut moves = Vec::new();
    let mut advice = Vec::new();
    loop {
        advice.push(advisor.advise(solution, &moves).unwrap());
        let now = advice.last().unwrap();
        let Some(best) = now.best.filter(|_| moves.len() < length) else {
            return (moves, advice, position);
        };
        moves.push(choose(&position, now).unwrap_or(best));
        machine.step(&mut position, *moves.last().unwrap(), &mut drop).unwrap();
    }
}

/// Mostly a pass, so that buffers grow far beyond any bound.
pub(super) fn at_random(rng: &mut Rng, advice: &Advice) -> Move {
    advice.moves[if advice.moves[0].step == Move::Pass && rng.u8(..6) > 0 {
        0
    } else {
        rng.usize(..advice.moves.len())
    }]
    .step
}

proptest! {
    #![proptest_config(seeded(250))]

    /// The advisor may not solve anew, so every move comes from the certified strategy.
    #[test]
    fn the_winners_strategy_beats_a_random_opponent(seed: u64, settings in any_game()) {
        let solution = solved(&program(&Shape::SMALL.text(seed)), settings);
        let rng = &mut Rng::with_seed(seed);
        let Some(winner) = solution.proof().map(|proof| proof.winner) else { return undecided() };
        let (moves, advice, last) = play(&solution, Advisor::new(0), 120, |position, advice| (position.turn != Some(winner)).then(|| at_random(rng, advice)));
        prop_assert!(advice.iter().all(|advice| advice.outlook.winner == Some(winner).into()));
        let end = solution.machine().end(&last);
        prop_assert!(end.is_none_or(|end| end.winner(settings) == winner));
        let turns = moves.iter().filter(|step| step.updated().is_none()).count() as u32;
        prop_assert!(advice[0].outlook.distance.is_none_or(|promised| turns <= promised));
        if winner == Player::seeking_target(settings.objective) && !settings.process_fair() {
            prop_assert!(advice[0].outlook.distance.is_some());
        }
        if winner == Player::Process && settings.process_fair() {
            prop_assert!(advice.iter().filter_map(|advice| advice.lasso.as_ref()).all(|lasso| lasso.starved.is_empty()));
        }
    }

    #[test]
    fn the_solver_against_itself_ends_or_comes_round_as_the_verdict_says(seed: u64, settings in any_game()) {
        let solution = solved(&program(&Shape::SMALL.text(seed)), settings);
        let Some(winner) = solution.proof().map(|proof| proof.winner) else { return undecided() };
        let machine = solution.machine();
        let (mut moves, advice, last) = play(&solution, Advisor::new(0), 300, |_, _| None);
        match advice.iter().position(|advice| advice.lasso.is_some()) {
            None => prop_assert_eq!(machine.end(&last).map(|end| end.winner(settings)), Some(winner)),
            Some(closed) => {
                let lasso = advice[closed].lasso.as_ref().unwrap();
                prop_assert_ne!(winner, Player::seeking_target(settings.objective));
                prop_assert!(lasso.starved.is_empty() || !settings.process_fair());
                moves.truncate(closed);
                moves.extend(moves[lasso.start..].repeat(5));
                prop_assert_eq!(machine.last_frame(&moves).map(|frame| frame.ending), Ok(None));
            }
        }
    }

    /// Both sides stray, so this covers solving anew, and view games from buffers that are not empty.
    #[test]
    fn every_mark_on_a_random_play_is_right(seed: u64, settings in any_game()) {
        let program = program(&LOOP_FREE.text(seed));
        let rng = &mut Rng::with_seed(seed);
        let solution = solved(&program, settings);
        let mut exact = Exact::new(&program, settings);
        play(&solution, Advisor::default(), 40, |position, advice| {
            assert_eq!(advice.outlook.winner, Some(exact.winner(position)).into());
            for rated in &advice.moves {
                let mut next = position.clone();
                solution.machine().step(&mut next, rated.step, &mut drop).unwrap();
                assert_eq!(rated.outlook.winner, Some(exact.winner(&next)).into());
            }
            Some(advice.moves[rng.usize(..advice.moves.len())].step)
        });
    }

    #[test]
    fn a_play_survives_being_written_down(seed: u64, semantics in prop::sample::select(Semantics::ALL), turns: bool) {
        let program = program(&Shape::SMALL.text(seed));
        let rng = &mut Rng::with_seed(seed);
        let machine = Machine { turns, ..Machine::free(&program, semantics) };
        let mut position = machine.start();
        let mut moves = Vec::new();
        while let Some(step) = rng.choice(machine.moves(&position)).filter(|_| moves.len() < 30) {
            machine.step(&mut position, step, &mut drop).unwrap();
            moves.push(step);
        }
        prop_assert_eq!(machine.last_frame(&moves).unwrap(), machine.frames(&moves).unwrap().pop().unwrap());
        prop_assert_eq!(machine.parse_play(&machine.print_play(&moves)), (moves, None));
    }
}

#[test]
fn under_store_she_orders_the_writes_after_seeing_the_branch() {
    let solution = solved(&program(PAPER), named("safety/process/store"));
    for (branch, order) in [("q2", "update P1\nupdate P2\n"), ("q3", "update P2\nupdate P1\n")] {
        let opening = format!(
            "P1: q1 -> q2 : wr(x, 1); pass; P2: q1 -> q2 : wr(x, 2); pass; P3: q1 -> {branch} : skip"
        );
        let mut opening = solution.machine().parse_play(&opening).0.into_iter();
        let (mut moves, _, last) = play(&solution, Advisor::default(), 30, |_, _| opening.next());
        moves.retain(|step| matches!(step, Move::Update { .. }));
        assert_eq!(solution.machine().print_play(&moves), order);
        assert!(solution.machine().in_target(&last.configuration));
    }
}

#[test]
fn an_illegal_move_is_named_with_its_cause() {
    let program = program(PAPER);
    let (moves, error) = Machine::game(&program, named("safety/none/store"))
        .parse_play("P3: q1 -> q2 : skip\npass\nP3: q2 → q4 : rd(x,1)");
    assert_eq!(moves.len(), 2);
    assert_eq!(
        error.unwrap().message,
        "move 3, `P3: q2 -> q4 : rd(x, 1)`, is illegal: P3 sees x = 0"
    );
}

#[test]
fn handing_over_a_deadlock_is_marked_unfair_and_losing() {
    let solution = solved(
        &program("var x = 0\nprocess P; init a; a -> b : wr(x, 1)"),
        named("reach/update/store"),
    );
    let (_, advice, position) = play(&solution, Advisor::default(), 1, |_, _| None);
    let marks: Vec<_> = advice[1].moves.iter().map(|rated| rated.outlook.winner).collect();
    assert_eq!(marks, [Winner::Process, Winner::Update]);
    let unfair: Vec<_> = solution
        .machine()
        .choices(&position)
        .into_iter()
        .map(|choice| (choice.label, choice.unfair))
        .collect();
    assert_eq!(
        unfair,
        [("Flush nothing".to_owned(), true), ("Flush ⟨x, 1⟩ from P".to_owned(), false)]
    );
}
