//! Formulas, the further kinds of fairness, and the laws of real queues.

use std::sync::Arc;

use fastrand::Rng;
use proptest::prelude::*;

use super::{
    plays::{at_random, play},
    *,
};
use crate::{
    Certificate, Game, Reductions, Semantics, Winner,
    analysis::advice::Advisor,
    budget::Meter,
    finite,
    graph::zielonka,
    solve_with,
    testing::{program, random_game, seeded},
};

/// A random program that asks for a random game.
pub(super) fn random_question(seed: u64) -> Program {
    let program = program(&Shape::SMALL.text(seed));
    let game = random_game(&program, &mut Rng::with_seed(!seed));
    program.with_game(&game).into_result().unwrap()
}

fn winner(program: &Program, objective: &str, fairness: Fairness) -> Option<Player> {
    let game = Game::new(objective, fairness, program.settings().semantics);
    let solution = crate::solve_game(program, &game, BUDGET, |_| {}).unwrap();
    solution.proof().map(|proof| proof.winner)
}

/// Who wins a finite game, and whether it has a fair run, unless it is large.
fn outcome(program: &Arc<Program>, game: &FiniteGame) -> Option<(Player, bool)> {
    let settings = program.settings();
    let mut explorer =
        finite::explorer(program, settings, game, &Machine::game(program, settings).start());
    let meter = &mut Meter::unlimited();
    explorer.explore(4000, meter).unwrap();
    explorer.arena.is_complete().then(|| {
        let condition = explorer.condition(meter).unwrap();
        let cycle =
            zielonka::cycle(&explorer.arena, &condition.colouring, &condition.fair_run(), meter);
        (
            explorer.solve(Player::Update, meter).unwrap().winner[explorer.arena.start],
            cycle.unwrap().is_some(),
        )
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn never_target_has_the_winner_of_safety(seed: u64) {
        let program = random_question(seed);
        let fairness = program.settings().fairness;
        let winners = ["never(target)", "safety"].map(|objective| winner(&program, objective, fairness));
        prop_assert!(winners[0] == winners[1] || winners.contains(&None));
    }

    #[test]
    fn more_fairness_on_a_player_never_helps_her(seed: u64) {
        let program = random_question(seed);
        // Down a column the update player is bound more, and along a row the process player.
        let table = [
            ["none", "process", "transition"],
            ["update", "both", "update+transition"],
            ["eventual", "eventual+process", "eventual+transition"],
        ];
        let winners = table.map(|row| row.map(|words| winner(&program, program.game().objective(), words.parse().unwrap())));
        for (line, less, more) in (0..3).flat_map(|line| [(line, 0, 1), (line, 1, 2), (line, 0, 2)]) {
            prop_assert_ne!([winners[line][less], winners[line][more]], [Some(Player::Update), Some(Player::Process)]);
            prop_assert_ne!([winners[less][line], winners[more][line]], [Some(Player::Process), Some(Player::Update)]);
        }
    }

    /// A weak game has only real plays, so the laws must forbid none of them.
    #[test]
    fn the_laws_take_from_the_update_player_only_what_is_not_real(seed: u64, bound in 0..2usize) {
        let program = Arc::new(random_question(seed));
        let prefix = |bound| vec![bound; program.processes.len()];
        let lawful = FiniteGame::Strong(Bounds { laws: true, ..Bounds::new(prefix(bound)) });
        let chain = [weak(prefix(2)), lawful, strong(prefix(bound))].map(|game| outcome(&program, &game));
        for pair in chain.windows(2) {
            let [Some((fewer, run)), Some((more, run_too))] = *pair else { continue };
            prop_assert_ne!([fewer, more], [Player::Update, Player::Process]);
            prop_assert!(!run || run_too);
        }
    }

    #[test]
    fn hidden_messages_take_no_fair_play_from_the_update_player(seed: u64, bound in 0..2usize) {
        let program = random_question(seed);
        let fairness = [Fairness::Eventual, Fairness::EventualProcess, Fairness::EventualTransition][seed as usize % 3];
        let game = Game::new(program.game().objective(), fairness, Semantics::Load);
        let program = Arc::new(program.with_game(&game).into_result().unwrap());
        let prefix = vec![bound; program.processes.len()];
        let hiding = FiniteGame::Backlogs(Bounds { visible_messages: true, ..Bounds::new(prefix.clone()) });
        if let [Some((fewer, run)), Some((more, run_too))] = [weak(prefix), hiding].map(|game| outcome(&program, &game)) {
            prop_assert_ne!([fewer, more], [Player::Update, Player::Process]);
            prop_assert!(!run || run_too);
        }
    }

    #[test]
    fn no_switch_changes_the_winner(seed: u64) {
        let program = random_question(seed);
        let winners = [Reductions::ALL, Reductions::NONE].map(|reductions| {
            solve_with(&program, program.settings(), reductions, BUDGET, |_| {}).unwrap().verdict().winner
        });
        prop_assert!(winners[0] == winners[1] || winners.contains(&Winner::Unknown));
    }

    /// The advisor may not solve anew, so every move of the winner comes from the certified strategy.
    #[test]
    fn a_strategy_with_memory_wins_every_loop_on_real_buffers(seed: u64) {
        let program = random_question(seed);
        let solution = solved(&program, program.settings());
        let Some(winner) = solution.proof().map(|proof| proof.winner) else { return undecided() };
        let rng = &mut Rng::with_seed(seed);
        let (_, advice, last) = play(&solution, Advisor::new(0), 150, |position, advice| (position.turn != Some(winner)).then(|| at_random(rng, advice)));
        prop_assert!(advice.iter().all(|advice| advice.outlook.winner == Some(winner).into()));
        prop_assert!(solution.machine().end(&last).is_none_or(|end| end.winner(program.settings()) == winner));
        prop_assert!(advice.iter().filter_map(|advice| advice.lasso.as_ref()).all(|lasso| lasso.round.winner == winner));
    }

    #[test]
    fn the_solver_is_fair_also_on_the_losing_side(seed: u64) {
        let program = random_question(seed);
        let solution = solved(&program, program.settings());
        let Some(winner) = solution.proof().map(|proof| proof.winner) else { return Ok(()) };
        let (_, advice, _) = play(&solution, Advisor::new(0), 150, |_, _| None);
        for lasso in advice.iter().filter_map(|advice| advice.lasso.as_ref()) {
            let unfair = if winner == Player::Process { &lasso.round.update_unfair } else { &lasso.round.process_unfair };
            prop_assert_eq!(unfair, &None);
        }
    }

    #[test]
    fn a_certificate_passes_for_another_game_only_if_its_winner_wins_that(seed: u64) {
        let program = random_question(seed);
        let Some(certificate) = solved(&program, program.settings()).certificate().cloned() else { return undecided() };
        let rng = &mut Rng::with_seed(seed);
        for _ in 0..8 {
            let other = random_game(&program, rng);
            let objective = if rng.bool() { other.objective() } else { program.game().objective() };
            let fairness = other.settings().fairness;
            let game = Game::new(objective, fairness, program.settings().semantics);
            if let Ok(proved) = (Certificate { game, ..certificate.clone() }).check(&program) {
                prop_assert_ne!(winner(&program, objective, fairness), Some(proved.opponent()));
            }
        }
    }
}

/// The update player can make `P` bury its write of x under any number of writes of y. On a strong
/// tail she could then serve the queue with copies of those for ever, which no real queue has.
#[test]
fn the_laws_decide_a_game_that_no_bound_does() {
    let program = program(
        "fairness eventual; var x = 0; var y = 0; var stop = 0
         process P; init a; a -> b : wr(y, 1); b -> a : rd(stop, 0); b -> c : rd(stop, 1)
         c -> d : wr(x, 1); d -> d : skip
         process Q; init a; a -> b : wr(stop, 1); b -> c : rd(x, 1); target c",
    );
    let winner = |queue_laws| {
        let reductions = Reductions { queue_laws, ..Reductions::NONE };
        solve_with(&program, program.settings(), reductions, BUDGET, |_| {})
            .unwrap()
            .verdict()
            .winner
    };
    assert_eq!([winner(true), winner(false)], [Winner::Process, Winner::Unknown]);
}
