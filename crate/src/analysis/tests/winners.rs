use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::{
    Exhausted, GameKind, Reductions, SolveError, Winner,
    analysis::solve::{Proof, Search, Solved, certify::certify},
    budget::Meter,
    finite,
    game::{Bounds, FiniteGame},
    testing::{PAPER, any_game, program, seeded},
};

fn on_visible_messages(prefix: Vec<usize>) -> Bounds {
    Bounds { visible_messages: true, ..Bounds::new(prefix) }
}

/// What one weak or strong game shows about the real one. Only large games are put on visible
/// messages by a search, so here their certificates are checked too.
fn conclusion(program: &Program, settings: Settings, game: FiniteGame) -> Option<Player> {
    let start = Machine::game(program, settings).start();
    let mut explorer = finite::explorer(&Arc::new(program.clone()), settings, &game, &start);
    let meter = &mut Meter::silent(BUDGET);
    explorer.explore(20_000, meter).unwrap();
    let regions = explorer.solve(explorer.game.favoured().opponent(), meter).unwrap();
    let solved = Solved { explorer, regions };
    let winner = solved.winner(solved.explorer.arena.start)?;
    if game.on_visible_messages() {
        let proof = Proof::by_games(winner, vec![solved]);
        assert_eq!(certify(program, settings, &proof, meter).unwrap().check(program), Ok(winner));
    }
    Some(winner)
}

/// The conclusions of weak and strong games, with the same bound for all buffers and with mixed ones.
fn bracket(program: &Program, settings: Settings, mixed: [usize; 3]) -> Vec<Player> {
    let bounds =
        [[0; 3], [1; 3], [2; 3], mixed].map(|bounds| bounds[..program.processes.len()].to_vec());
    let games = bounds.into_iter().flat_map(|bounds| [weak(bounds.clone()), strong(bounds)]);
    games.filter_map(|game| conclusion(program, settings, game)).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn view_games_have_the_winner_of_the_real_game(seed: u64, index in prop::sample::select(&[0, 1, 4, 5, 8, 9][..])) {
        let program = program(&Shape { extensions: false, ..LOOP_FREE }.text(seed));
        let solution = solved(&program, game(index));
        let attempts = &solution.verdict().attempts;
        prop_assert!(!attempts.is_empty() && attempts.iter().all(|attempt| attempt.game == GameKind::View));
        prop_assert_eq!(solution.verdict().winner, Some(Exact::new(&program, game(index)).start()).into());
    }

    #[test]
    fn without_loops_the_bracket_and_the_solver_agree_with_the_real_game(seed: u64, settings in any_game(), mixed in [0..4usize, 0..4, 0..4]) {
        let program = program(&LOOP_FREE.text(seed));
        let real = Exact::new(&program, settings).start();
        let shown = bracket(&program, settings, mixed);
        prop_assert!(shown.iter().all(|&shown| shown == real));
        let solution = solve(&program, settings, Budget { vertices: usize::MAX, ..BUDGET }, |_| {}).unwrap();
        prop_assert_eq!(solution.verdict().winner, Some(real).into());
        prop_assume!(!shown.is_empty());
    }

    /// For plain games the solver's answer is that of the view games.
    #[test]
    fn weak_and_strong_games_contradict_neither_each_other_nor_the_solver(seed: u64, settings in any_game(), mixed in [0..4usize, 0..4, 0..4]) {
        let program = program(&Shape::SMALL.text(seed));
        let mut shown = bracket(&program, settings, mixed);
        shown.extend(winner(&program, settings));
        prop_assume!(shown.len() > 1);
        prop_assert!(shown.iter().all(|&player| player == shown[0]), "{:?}", shown);
    }

    #[test]
    fn saturating_a_deaf_writer_never_helps_the_process_player(seed: u64, index in prop::sample::select(&[0, 8, 12][..])) {
        let others = Shape { processes: 1..=1, ..Shape::SMALL }.text(seed);
        let program = program(&format!("process W; init a; a -> b : wr(x, 1); b -> a : wr(x, 0); b -> c : skip\n{others}"));
        let saturated = FiniteGame::Strong(Bounds { saturated: program.process_ids().take(1).collect(), ..Bounds::new(vec![0, 1]) });
        prop_assume!(conclusion(&program, game(index), saturated).is_some());
        prop_assert_eq!(conclusion(&program, game(index), strong(vec![0, 1])), Some(Player::Process));
    }

    #[test]
    fn keeping_to_visible_messages_contradicts_no_winner(seed: u64, index in 0..8usize, bound in 0..2usize) {
        let program = program(&Shape::SMALL.text(seed));
        let settings = game(2 * index + 1);
        let bounds = vec![bound; program.processes.len()];
        let visible = [FiniteGame::Weak, FiniteGame::Strong].map(|kind| kind(on_visible_messages(bounds.clone())));
        let shown = |games: [FiniteGame; 2]| Vec::from_iter(games.into_iter().filter_map(|game| conclusion(&program, settings, game)));
        let with = shown(visible);
        let without = shown([weak(bounds.clone()), strong(bounds)]);
        prop_assume!(!with.is_empty() && !without.is_empty());
        prop_assert!(with.iter().chain(&without).all(|&player| player == with[0]));
    }

    #[test]
    fn without_loops_a_game_on_visible_messages_with_room_has_the_real_winner(seed: u64, index in 0..8usize) {
        let program = program(&LOOP_FREE.text(seed));
        let settings = game(2 * index + 1);
        let roomy = FiniteGame::Weak(on_visible_messages(vec![12; program.processes.len()]));
        prop_assert_eq!(conclusion(&program, settings, roomy), Some(Exact::new(&program, settings).start()));
    }

    /// A hasty search soon turns to the methods for large games, which small programs otherwise never make it do.
    #[test]
    fn every_method_gives_a_certificate_that_holds(seed: u64, settings in any_game()) {
        let program = Arc::new(program(&Shape { processes: 3..=3, ..Shape::SMALL }.text(seed)));
        let start = Machine::game(&program, settings).start();
        let meter = &mut Meter::silent(Budget { vertices: 10_000, ..BUDGET });
        let Ok(proof) = Search::new(program.clone(), settings, Reductions::ALL, start).hasty().run(meter) else { return undecided() };
        let certificate = certify(&program, settings, &proof, &mut Meter::silent(BUDGET)).unwrap();
        prop_assert_eq!(certificate.check(&program), Ok(proof.winner));
    }

    #[test]
    fn binding_a_player_to_fairness_never_helps_her(seed: u64, index in prop::sample::select(&[0, 1, 8, 9][..])) {
        let program = program(&Shape::SMALL.text(seed));
        let [none, update, process, both] = [Fairness::None, Fairness::Update, Fairness::Process, Fairness::Both]
            .map(|fairness| winner(&program, Settings { fairness, ..game(index) }));
        prop_assume!(none.is_some() && update.is_some() && process.is_some() && both.is_some());
        for (free, bound, player) in
            [(none, update, Player::Update), (process, both, Player::Update), (none, process, Player::Process), (update, both, Player::Process)]
        {
            prop_assert!((free, bound) != (Some(player.opponent()), Some(player)));
        }
    }
}

#[test]
fn the_papers_program_tells_store_from_load() {
    let summary = |name| solved(&program(PAPER), named(name)).verdict().summary.clone();
    assert_eq!(
        summary("safety/process/store"),
        "The update player wins this safety game with process fairness: she can force P3 into qF."
    );
    assert_eq!(
        summary("safety/process/load"),
        "The process player wins this safety game with process fairness: she can run for ever, starve no process, and keep P3 out of qF."
    );
}

#[test]
fn a_start_in_one_processs_target_ends_the_game_for_all() {
    let program = program("process P; init q; q -> q : skip\nprocess Q; init bad; target bad");
    assert_eq!(winner(&program, named("safety/none/store")), Some(Player::Update));
}

#[test]
fn a_verdict_says_why_view_games_do_not_apply() {
    let program = program("var x = 0\nprocess P; init a; target b; a -> b : arw(x, 0, 1)");
    assert!(solved(&program, named("reach/none/store")).verdict().proof[0].contains("arw"));
}

#[test]
fn there_is_no_game_under_dual() {
    let settings = Settings::new(Objective::Reach, Fairness::None, Semantics::Dual);
    assert_eq!(solve(&program(PAPER), settings, BUDGET, |_| {}).err(), Some(SolveError::Dual));
}

#[test]
fn a_spent_budget_gives_unknown_and_the_search_can_go_on() {
    let bits: String =
        (0..5).map(|bit| format!("var x{bit} = 0; q -> q : wr(x{bit}, 1)\n")).collect();
    let program =
        program(&format!("process P; init q; target done; q -> done : rd(x0, 2)\n{bits}"));
    for (budget, exhausted) in [
        (Budget { vertices: 100, ..BUDGET }, Exhausted::Vertices),
        (Budget { bytes: 10_000, ..BUDGET }, Exhausted::Memory),
        (Budget { time: Duration::ZERO, ..BUDGET }, Exhausted::Time),
    ] {
        // Holding back would win, in next to no memory.
        let arenas = Reductions { fixed_strategies: false, ..Reductions::ALL };
        let mut solution =
            crate::solve_with(&program, named("reach/update/store"), arenas, budget, |_| {})
                .unwrap();
        let verdict = solution.verdict();
        assert_eq!(
            (verdict.winner, verdict.certified, verdict.exhausted),
            (Winner::Unknown, false, Some(exhausted))
        );
        assert!(solution.certificate().is_none() && !verdict.attempts.is_empty());
        let verdict = solution.resume(Budget { vertices: usize::MAX, ..BUDGET }, |_| {}).unwrap();
        assert_eq!((verdict.winner, verdict.exhausted), (Winner::Update, None));
    }
}
