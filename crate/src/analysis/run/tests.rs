use std::time::Duration;

use fastrand::Rng;
use proptest::prelude::*;

use super::{questions::starvations, spinning::run_with_spinning, *};
use crate::{
    Fairness, Move, Semantics, Winner,
    program::random::Shape,
    solve_game,
    testing::{program, random_game, seeded},
};

const BUDGET: Budget = Budget { time: Duration::MAX, vertices: 70_000, bytes: 1 << 30 };

fn ask(program: &Program, game: &Game) -> FairRun {
    fair_run(program, game, Reductions::ALL, BUDGET, |_| {}).unwrap()
}

fn live(objective: &str) -> Game {
    Game::new(objective, Fairness::EventualProcess, Semantics::Store)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_lasso_replays_for_any_number_of_rounds_and_the_game_agrees(seed: u64) {
        let program = program(&Shape::SMALL.text(seed));
        let game = random_game(&program, &mut Rng::with_seed(!seed));
        let answer = ask(&program, &game);
        if answer.exists == Some(false) {
            // Against an update player who flushes at once, a winning strategy would give a fair run.
            prop_assert_ne!(solve_game(&program, &game, BUDGET, |_| {}).unwrap().verdict().winner, Winner::Process);
        }
        let program = program.with_game(&game).into_result().unwrap();
        let machine = Machine::game(&program, game.settings());
        if let Some(moves) = &answer.deadlock_run {
            prop_assert!(machine.is_stuck(&machine.last_frame(moves).unwrap().position.configuration));
        }
        let (Some(stem), Some(cycle)) = (answer.stem, answer.cycle) else { return Ok(()) };
        let frames = machine.frames(&[stem.clone(), cycle.repeat(9)].concat()).unwrap();
        if cycle.is_empty() {
            prop_assert!(machine.in_target(&frames[stem.len()].position.configuration));
            return Ok(());
        }
        for round in [0, 1, 8] {
            let judged = machine.round(&frames[stem.len() + round * cycle.len()].position, &cycle);
            prop_assert_eq!(&judged, &answer.round);
        }
        prop_assert_eq!(machine.parse_play(&answer.play.unwrap()).0, [stem, cycle].concat());
    }

    #[test]
    fn a_certificate_passes_for_another_question_only_if_that_has_no_run_either(seed: u64) {
        let program = program(&Shape::SMALL.text(seed));
        let rng = &mut Rng::with_seed(!seed);
        let text = ask(&program, &random_game(&program, rng)).certificate();
        let Some(text) = text.filter(|text| NoRun::is_format_of(text)) else { return Ok(()) };
        let certificate = NoRun::from_json(&text).unwrap();
        prop_assert_eq!(certificate.check(&program), Ok(()));
        for _ in 0..6 {
            let other = random_game(&program, rng);
            let game = Game::new(other.objective(), other.settings().fairness, certificate.game.settings().semantics);
            if (NoRun { game: game.clone(), ..certificate.clone() }).check(&program).is_ok() {
                prop_assert_ne!(ask(&program, &game).exists, Some(true));
            }
        }
    }
}

const SPIN_WAIT: &str = "var x = 0
    process P; init a; a -> b : wr(x, 1)
    process Q; init spin; spin -> spin : rd(x, 0); spin -> done : rd(x, 1)";

#[test]
fn a_damaged_or_foreign_certificate_is_rejected() {
    let spin_wait = program(SPIN_WAIT);
    let good = NoRun::from_json(&ask(&spin_wait, &live("true")).certificate().unwrap()).unwrap();
    let says = |certificate: NoRun, program: &Program, reason: &str| {
        let rejection = certificate.check(program).unwrap_err().to_string();
        assert!(rejection.contains(reason), "{rejection}");
    };
    says(good.clone(), &program(&SPIN_WAIT.replace("wr(x, 1)", "skip")), "another program");
    let game = Game::new("true", Fairness::Both, Semantics::Store);
    says(NoRun { game, ..good.clone() }, &spin_wait, "is fair and meets the objective");
    says(NoRun { game: live("reach"), ..good.clone() }, &spin_wait, "says nothing");
    says(NoRun { game: live("inf(R.a)"), ..good.clone() }, &spin_wait, "does not fit");

    let mut weak = good.clone();
    weak.graph.game = FiniteGame::Weak(Bounds::new(good.graph.game.prefix().to_vec()));
    says(weak, &spin_wait, "says nothing");
    let mut pruned = good;
    pruned.graph.edges.remove(0);
    pruned.graph.first_edge[1..].iter_mut().for_each(|first| *first -= 1);
    says(pruned, &spin_wait, "no answer to a move");
}

#[test]
fn a_process_is_stuck_unless_it_is_at_the_end_of_its_text() {
    for (text, stuck) in [
        ("var x = 0; process P { x = 1 }; process Q { await x == 1 }", false),
        ("var x = 0; process P { x = 1 }; process Q { await x == 0 }", true),
        // No transition leaves these states, as none leaves the end.
        ("var x = 0; process P { await x == 1 }", true),
        ("var x = 0; process P { assert x == 1 }", true),
        ("forbidden A data x = 0 : [0:1] process text read: x = 1; A: nop", true),
        ("X86 T {} P0 | P1; MOV [x],$1 | MOV [x],$2; exists x=1", false),
    ] {
        let program = crate::import(text, crate::Format::detect(text, None)).into_result();
        let answer = ask(&program.expect(text), &live("true"));
        assert_eq!((answer.deadlock, answer.stuck), (Some(true), Some(stuck)), "{text}");
        assert_eq!(answer.deadlock_summary.unwrap().contains("every run finishes"), !stuck);
    }
}

#[test]
fn a_no_says_whether_a_run_can_end() {
    let deadlock =
        |text: &str, objective| ask(&program(text), &live(objective)).deadlock_summary.unwrap();
    assert_eq!(
        deadlock(SPIN_WAIT, "true"),
        "So with that fairness every run finishes, and no process is left waiting."
    );
    let stuck =
        "var x = 0; process P; init a; a -> a : wr(x, 1); a -> b : wr(x, 2); b -> c : rd(x, 1)";
    assert_eq!(deadlock(stuck, "inf(P.c)"), "But a run can end in a deadlock, with P in b.");
    assert_eq!(
        deadlock("process P; init a; a -> a : skip", "fin(P.a)"),
        "No run ends in a deadlock."
    );
}

#[test]
fn a_loop_that_starts_with_a_longer_flush_goes_round_once_before_it_counts() {
    // Two messages wait when the loop is entered, and one in each later round.
    let text =
        "var x = 0; process P; init a; a -> b : wr(x, 1); b -> c : wr(x, 1); c -> b : wr(x, 1)";
    let program = program(text);
    let FairRun { stem: Some(stem), cycle: Some(cycle), .. } = ask(&program, &live("true")) else {
        panic!("it runs for ever")
    };
    let flushed =
        cycle.iter().filter_map(|step| step.updated()).map(|(_, count)| count).sum::<usize>();
    assert_eq!(flushed, cycle.iter().filter(|step| matches!(step, Move::Run { .. })).count());
    assert!(
        Machine::game(&program, live("safety").settings())
            .last_frame(&[stem, cycle.repeat(50)].concat())
            .is_ok()
    );
}

#[test]
fn the_first_question_on_starvation_is_about_the_place_that_a_target_names() {
    let text =
        "process \"P|1\"; init idle; idle -> cs : skip; cs -> idle : skip; idle -> gone : skip
        process Q; init a; a -> a : skip; target \"P|1\".cs & Q.a";
    let program = program(text);
    let objectives: Vec<_> = starvations(&program).into_iter().map(|q| q.objective).collect();
    let unfinished = "fin(\"P|1\".gone)";
    assert_eq!(
        objectives,
        [
            format!("fin(\"P|1\".cs) & {unfinished}"),
            format!("fin(\"P|1\".idle) & {unfinished}"),
            "fin(Q.a)".to_owned()
        ]
    );
    assert!(
        objectives.iter().all(|objective| ask(&program, &live(objective)).exists == Some(false))
    );
}

#[test]
fn a_lasso_says_which_liberty_it_takes() {
    let caveat = |text: &str, fairness, semantics| {
        ask(&program(text), &Game::new("true", fairness, semantics)).caveat.unwrap_or_default()
    };
    assert!(caveat(SPIN_WAIT, Fairness::Eventual, Semantics::Store).starts_with("P could run but"));
    assert!(caveat(SPIN_WAIT, Fairness::Process, Semantics::Store).contains("stays in P’s buffer"));

    let text = "var x = 0; process P; init a; a -> a : wr(x, 1)
        process Q; init a; a -> b : mf; b -> a : rd(x, 1)";
    assert_eq!(caveat(text, Fairness::EventualProcess, Semantics::Store), "");
    let under_load = Game::new("fin(Q.b)", Fairness::EventualProcess, Semantics::Load);
    assert!(ask(&program(text), &under_load).caveat.unwrap().starts_with("Q waits at"));
}

/// The place and the message of each warning.
fn warnings(text: &str, objective: &str) -> Vec<String> {
    let program = program(text).with_game(&live(objective)).into_result().unwrap();
    let said = |w: crate::Diagnostic| format!("{}: {}", &objective[w.span], w.message);
    formula_vacuity(&program, BUDGET).into_iter().map(said).collect()
}

#[test]
fn a_formula_that_says_little_gets_a_warning() {
    assert_eq!(
        warnings(SPIN_WAIT, "eventually(Q.done)"),
        ["eventually(Q.done): no fair run goes on for ever, so none meets any formula"]
    );
    let lock = "var lock = 1
        process P { local r in 0..3 = 0; loop { while lock == 1 { r = 1 }\n cs: lock = 0 } }";
    assert_eq!(
        warnings(lock, "inf(P.r == 1) & fin(P.cs) & fin(P.end) | inf(P.r == 2) | inf(P.cs)"),
        [
            "fin(P.cs): `P.cs` never holds, so every run meets `fin(P.cs)`",
            "inf(P.r == 2): `P.r == 2` never holds, so no run meets `inf(P.r == 2)`"
        ]
    );
    let quiet: [&str; 0] = [];
    assert_eq!(warnings(lock, "never(P.cs)"), quiet);
    assert_eq!(warnings(&lock.replace("lock = 1", "lock = 0"), "fin(P.cs) & fin(P.end)"), quiet);
    assert_eq!(warnings(SPIN_WAIT, "true"), quiet);
}

#[test]
fn without_a_target_it_is_about_the_critical_section_and_excuses_only_a_process_that_can_end() {
    let first = |body: &str| {
        let text = format!("var x = 0\nprocess P {{ {body} }}");
        starvations(&program(&text)).swap_remove(0).objective
    };
    assert_eq!(first("loop { wait: x = 1; cs: x = 0 }"), "fin(P.cs)");
    assert_eq!(first("wait: x = 1; critical: x = 0"), "fin(P.critical) & fin(P.end)");
}

#[test]
fn peterson_starves_nobody_under_load() {
    let peterson = program(
        "var flag[2] = 0; var turn = 0
        process P(i in 0..1) { loop {
          flag[i] = 1; turn = 1 - i; await flag[1 - i] == 0 || turn == i; cs: flag[i] = 0
        } }",
    );
    let game = Game::new("fin(P1.cs)", Fairness::EventualProcess, Semantics::Load);
    let budget = Budget { vertices: 600_000, ..BUDGET };
    let answer = fair_run(&peterson, &game, Reductions::ALL, budget, |_| {}).unwrap();
    assert_eq!(answer.exists, Some(false));
}

#[test]
fn only_the_whole_of_what_is_called_critical_is_no_guess() {
    let sure = |body: &str, target: &str| {
        let text = format!("var x = 0\nprocess P(i in 0..1) {{ loop {{ {body} }} }}\n{target}");
        let places = starvations(&program(&text)).into_iter();
        places.filter(|q| q.critical && q.process.index() == 0).map(|q| q.place).collect::<Vec<_>>()
    };
    let none: [&str; 0] = [];
    assert_eq!(sure("wait: x = 1; cs: x = 0", "target P0.wait & P1.wait"), ["cs"]);
    assert_eq!(
        sure("cs0: x = 1; cs1: x = 0", "target P0.cs0 & P1.cs1; target P0.cs1"),
        ["cs0 or cs1"]
    );
    assert_eq!(sure("cs0: x = 1; cs1: x = 0", ""), none);
    assert_eq!(sure("wait: x = 1; inside: x = 0", "target P0.inside & P1.inside"), none);
    assert_eq!(sure("criterion: x = 1; work: x = 0", ""), none);
}

#[test]
fn a_wait_that_spins_starves_at_a_test_and_set_lock_but_not_at_a_fair_one() {
    let starves = |enter: &str, leave: &str| {
        let text = format!(
            "var lock = 0; var flag[2] = 0; var turn = 0
            process P(i in 0..1) {{ loop {{ {enter}; cs: {leave} }} }}"
        );
        let program = program(&text).with_game(&live("fin(P0.cs)")).into_result().unwrap();
        let spinning = run_with_spinning(&program, &mut Meter::silent(BUDGET)).unwrap();
        [ask(&program, program.game()), spinning].map(|answer| answer.exists.unwrap())
    };
    assert_eq!(starves("await cas(lock, 0, 1)", "lock = 0"), [false, true]);
    assert!(starves("await xchg(lock, 1) == 0", "lock = 0")[1]);
    let peterson = "flag[i] = 1; turn = 1 - i; fence; await flag[1 - i] == 0 || turn == i";
    assert_eq!(starves(peterson, "flag[i] = 0"), [false, false]);
    assert_eq!(starves("await turn == i", "turn = 1 - i"), [false, false]);
}
