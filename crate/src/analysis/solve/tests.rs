//! Each method for large games, alone, against the search without it and against random opponents.

use std::{sync::Arc, time::Duration};

use fastrand::Rng;

use super::{
    Search, Solution, fixed,
    series::{self, Series},
    solve, solve_with,
    task::{Finding, Task},
    widening,
};
use crate::{
    Budget, Certificate, Fairness, Move, Objective, Player, Program, Reductions, Semantics,
    Settings,
    analysis::{advice::Advisor, schedule::Methods},
    game::{Bounds, FiniteGame, FixedStrategy, Machine},
    program::{ProcessId, StateId, TransitionId, random::Shape},
    testing::{program, seeds},
};

const BUDGET: Budget = Budget { time: Duration::MAX, vertices: 6_000, bytes: 1 << 30 };

type Choice = fn(&Task, &mut Rng) -> Methods<'static, Finding>;

fn random_game(rng: &mut Rng) -> (Program, Settings) {
    let mut text = Shape { processes: 2..=3, ..Shape::SMALL }.text(rng.u64(..));
    if rng.bool() {
        text = text.replace("  target qF\n", "") + "\ntarget P0.q1 & P1.q1\n";
    }
    if rng.u8(..4) == 0 {
        let unset = text.replacen("var x = 0", "var x = bot", 1);
        assert_ne!(unset, text);
        text = unset + "\nprocess Init; init q; q -> q : arw(x, bot, 0); q -> q : arw(x, bot, 1)\n";
    }
    let models: Vec<_> = Semantics::ALL.iter().filter(|semantics| semantics.has_games()).collect();
    let objective = if rng.bool() { Objective::Reach } else { Objective::Safety };
    let fairness = *rng.choice(Fairness::ALL).unwrap();
    (program(&text), Settings::new(objective, fairness, **rng.choice(&models).unwrap()))
}

fn solved_by(program: &Program, settings: Settings, choice: Choice, rng: &mut Rng) -> Solution {
    let program = Arc::new(program.clone());
    let start = Machine::game(&program, settings).start();
    let search = Search::new(program.clone(), settings, Reductions::ALL, start).hasty();
    let mut solution = Solution::new(program, settings, search.with_only(|task| choice(task, rng)));
    solution.resume(BUDGET, |_| {}).unwrap();
    solution
}

/// The winner follows the proof alone, on real buffers that her opponent lets grow.
fn play_against_chance(solution: &Solution, winner: Player, rng: &mut Rng) {
    let machine = solution.machine();
    let mut advisor = Advisor::new(0);
    let mut position = machine.start();
    let mut moves = Vec::new();
    while moves.len() < 80 {
        let advice = advisor.advise(solution, &moves).unwrap();
        assert_eq!(advice.outlook.winner, Some(winner).into(), "after {moves:?}");
        assert!(advice.lasso.is_none_or(|lasso| lasso.round.winner == winner), "after {moves:?}");
        let Some(best) = advice.best else { return };
        moves.push(match position.turn {
            turn if turn == Some(winner) => best,
            Some(Player::Update) if rng.u8(..4) > 0 => Move::Pass,
            _ => rng.choice(&advice.moves).unwrap().step,
        });
        machine.step(&mut position, moves[moves.len() - 1], &mut drop).unwrap();
    }
}

/// Gives the certificates of the games that were also decided without any reduction.
fn compare(cases: u32, choice: Choice) -> Vec<Certificate> {
    let mut confirmed = Vec::new();
    for seed in seeds(cases) {
        let rng = &mut Rng::with_seed(seed);
        let (program, settings) = random_game(rng);
        println!("seed {seed}, {settings}");
        let solution = solved_by(&program, settings, choice, rng);
        let Some(certificate) = solution.certificate() else { continue };
        let winner =
            Certificate::from_json(&certificate.to_json()).unwrap().check(&program).unwrap();
        play_against_chance(&solution, winner, rng);
        let plain = solve_with(&program, settings, Reductions::NONE, BUDGET, |_| {}).unwrap();
        if let Some(plain) = plain.proof() {
            assert_eq!(plain.winner, winner, "{settings} on\n{program}");
            confirmed.push(certificate.clone());
        }
    }
    confirmed
}

fn wins_of(player: Player, certificates: &[Certificate]) -> usize {
    certificates.iter().filter(|certificate| certificate.winner == player).count()
}

fn one_series(
    task: &Task,
    kind: fn(Bounds) -> FiniteGame,
    visible: bool,
) -> Methods<'static, Finding> {
    let may_hide = match kind(Bounds::new(Vec::new())) {
        FiniteGame::Backlogs(_) => task.backlogs_may_keep_to_visible_messages(),
        _ => task.may_keep_to_visible_messages(),
    };
    let visible_messages = visible && may_hide;
    let bounds = Bounds { visible_messages, ..Bounds::new(vec![0; task.program.processes.len()]) };
    vec![Box::new(Series::new(task, kind(bounds)))]
}

#[test]
fn a_plan_wins_only_what_can_be_won() {
    let confirmed = compare(2500, |task, rng| Vec::from_iter(rng.choice(fixed::trials(task))));
    let count = |wanted: fn(&FixedStrategy) -> bool| {
        confirmed.iter().filter(|c| c.plan.as_ref().is_some_and(wanted)).count()
    };
    assert!(count(|plan| *plan == FixedStrategy::FlushAtOnce) >= 20);
    assert!(count(|plan| *plan == FixedStrategy::HoldBack) >= 10);
    assert!(count(|plan| matches!(plan, FixedStrategy::OneAtATime(_))) >= 20);
    assert!(
        count(
            |plan| matches!(plan, FixedStrategy::RoundRobin(rotation) if rotation.opening.is_empty())
        ) >= 10
    );
    assert!(
        count(
            |plan| matches!(plan, FixedStrategy::RoundRobin(rotation) if !rotation.opening.is_empty())
        ) >= 10
    );
}

#[test]
fn a_widened_habit_wins_only_what_can_be_won() {
    let confirmed = compare(300, |task, rng| Vec::from_iter(rng.choice(widening::widenings(task))));
    assert!(
        wins_of(Player::Process, &confirmed) >= 20 && wins_of(Player::Update, &confirmed) >= 20
    );
}

#[test]
fn what_some_processes_reach_all_reach() {
    let confirmed = compare(400, |task, rng| {
        let resting = Vec::from_iter(rng.choice(task.program.process_ids()));
        let reach = task.settings.objective == Objective::Reach;
        if reach { series::among(task, resting) } else { Vec::new() }
    });
    assert!(wins_of(Player::Process, &confirmed) >= 5);
    assert_eq!(wins_of(Player::Update, &confirmed), 0);
}

#[test]
fn stretches_contradict_no_winner() {
    let confirmed = compare(200, |task, _| one_series(task, FiniteGame::Stretches, false));
    assert!(wins_of(Player::Update, &confirmed) >= 30);
}

#[test]
fn backlogs_contradict_no_winner() {
    let confirmed = compare(300, |task, rng| one_series(task, FiniteGame::Backlogs, rng.bool()));
    assert!(wins_of(Player::Process, &confirmed) >= 30);
}

/// Whatever restriction is offered, for whatever game, the checker confirms no false winner.
#[test]
fn a_changed_plan_proves_nothing_false() {
    let mut verdicts = [0; 2];
    for seed in seeds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let (program, settings) = random_game(rng);
        let found = solved_by(&program, settings, |task, _| fixed::trials(task), rng);
        let Some(mut forged) = found.certificate().filter(|c| c.plan.is_some()).cloned() else {
            continue;
        };
        let other = random_game(rng).1;
        let settings = if rng.u8(..4) == 0 {
            other
        } else {
            Settings { objective: settings.objective, ..other }
        };
        forged.game = settings.into();
        if let Some(FixedStrategy::OneAtATime(rotation) | FixedStrategy::RoundRobin(rotation)) =
            &mut forged.plan
        {
            let any_move =
                |rng: &mut Rng| (ProcessId::new(rng.usize(..3)), TransitionId::new(rng.usize(..3)));
            rotation.opening.extend((rng.u8(..3) == 0).then(|| any_move(rng)));
            let restriction = &mut rotation.restriction[rng.usize(..2)];
            restriction.moves = (0..4).filter(|_| rng.u8(..4) > 0).map(TransitionId::new).collect();
            restriction.busy = (0..3).filter(|_| rng.u8(..3) == 0).map(StateId::new).collect();
        }
        let proved = forged.check(&program).ok();
        verdicts[usize::from(proved.is_some())] += 1;
        if let Some(proved) = proved {
            let plain = solve_with(&program, settings, Reductions::NONE, BUDGET, |_| {}).unwrap();
            assert!(
                plain.proof().is_none_or(|plain| plain.winner == proved),
                "{settings} on\n{program}"
            );
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 30), "{verdicts:?}");
}

/// Six processes raise a flag, look at a neighbour's, and enter.
fn ring() -> Program {
    let process = |i: usize| {
        let next = (i + 1) % 6;
        format!(
            "var f{i} = 0; process P{i}; init a; a -> b : wr(f{i}, 1); b -> cs : rd(f{next}, 0)
             b -> c : rd(f{next}, 1); cs -> c : skip; c -> a : wr(f{i}, 0)\n"
        )
    };
    program(&((0..6).map(process).collect::<String>() + "target P0.cs & P3.cs"))
}

#[test]
fn a_large_game_falls_to_a_plan_unless_that_is_switched_off() {
    let settings = Settings::new(Objective::Safety, Fairness::Both, Semantics::Load);
    let budget = Budget { vertices: 250_000, ..BUDGET };
    let solution = solve(&ring(), settings, budget, |_| {}).unwrap();
    assert!(matches!(solution.proof().unwrap().plan, Some(FixedStrategy::OneAtATime(_))));
    let asking = ring().with_game(&settings.into()).into_result().unwrap();
    let aside = super::solve_aside(&asking, BUDGET).unwrap();
    assert_eq!(aside.verdict().winner, solution.verdict().winner);
    let without = Reductions { fixed_strategies: false, ..Reductions::ALL };
    assert!(solve_with(&ring(), settings, without, budget, |_| {}).unwrap().proof().is_none());
}

#[test]
fn a_solution_can_be_shared_between_threads() {
    fn shareable(_: impl Send + Sync) {}
    let settings = Settings::default();
    let solution =
        solve(&program("process P; init a; target a"), settings, BUDGET, |_| {}).unwrap();
    assert!(solution.verdict().certified);
    shareable(solution);
}

fn plan_for(text: &str, fairness: Fairness, semantics: Semantics) -> Option<FixedStrategy> {
    let settings = Settings::new(Objective::Safety, fairness, semantics);
    let rng = &mut Rng::with_seed(0);
    let solution = solved_by(&program(text), settings, |task, _| fixed::trials(task), rng);
    let plan = solution.proof()?.plan.clone();
    play_against_chance(&solution, Player::Process, rng);
    plan
}

#[test]
fn a_stale_value_stops_a_rota_unless_it_must_be_delivered() {
    let text = "var x = bot; process P; init a; a -> a : rd(x, 0)
        process Init; init q; q -> q : arw(x, bot, 0)";
    let opening =
        |fairness, semantics| Some(plan_for(text, fairness, semantics)?.rotation()?.opening.len());
    assert_eq!(opening(Fairness::Process, Semantics::Store), Some(1));
    assert_eq!(opening(Fairness::Both, Semantics::Load), Some(1));
    assert_eq!(opening(Fairness::Process, Semantics::Load), None);
}

#[test]
fn an_opening_gets_a_process_past_its_danger_where_writes_keep_their_order() {
    let text = "var data = 0; var flag = 0
        process R; init a; target bad; a -> b : rd(data, 0); a -> bad : rd(data, 1)
        b -> c : rd(flag, 1); c -> bad : rd(data, 0); c -> c : rd(data, 1)
        process W; init a; a -> b : wr(data, 1); b -> a : wr(flag, 1)";
    assert!(matches!(
        plan_for(text, Fairness::Process, Semantics::Store),
        Some(FixedStrategy::RoundRobin(_))
    ));
    assert_eq!(plan_for(text, Fairness::Process, Semantics::Pso), None);
}

#[test]
fn a_lock_by_arw_keeps_going_once_its_buffer_is_drained() {
    let process = |name| {
        format!(
            "process {name}; init a; a -> a : arw(l, 1, 1); a -> cs : arw(l, 0, 1); cs -> a : wr(l, 0)\n"
        )
    };
    let text = format!("var l = 0\n{}{}target P.cs & Q.cs", process("P"), process("Q"));
    assert!(matches!(
        plan_for(&text, Fairness::Both, Semantics::Load),
        Some(FixedStrategy::RoundRobin(_))
    ));
    assert_eq!(plan_for(&text, Fairness::Process, Semantics::Load), None);
}
