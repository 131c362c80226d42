//! Answers on code do not rest on the unfolder, nor on which locals a question names.

use proptest::prelude::*;

use super::*;
use crate::{
    Format, Game, Invariant, Reductions, Winner, fair_run, fences, parse,
    program::source::{Request, Trial},
    reach, reach_certified, solve_game,
    syntax::{RandomCode, read},
    testing::seeded,
};

fn on_trial(text: &str, trial: Trial) -> Program {
    let request = Request { trial: Some(trial), ..Request::default() };
    read(text, Format::Tso, &request).into_result().unwrap()
}

fn certified(program: &Program) -> (Option<bool>, Option<Invariant>) {
    let (answer, invariant) =
        reach_certified(program, Semantics::Store, Reductions::ALL, BUDGET, |_| {});
    (answer.reachable, invariant)
}

fn reachable(program: &Program) -> Option<bool> {
    reach(program, Semantics::Store, Reductions::ALL, BUDGET, |_| {}).reachable
}

#[test]
fn a_certificate_is_rejected_if_the_unfolder_has_dropped_something() {
    let text = "var x = 0\nprocess P { x = 1; x = 2 }\nprocess Q { assert x != 2 }";
    assert_eq!(reachable(&parse(text).into_result().unwrap()), Some(true));
    for trial in [Trial::DropValue(2), Trial::DropStep(0), Trial::DropStep(1), Trial::BendStep(0)] {
        let program = on_trial(text, trial);
        // The searches are deceived, and so is a certificate that trusts the unfolder.
        let (answer, invariant) = certified(&program.as_automata());
        let trusting = invariant.unwrap();
        assert_eq!((answer, trusting.check(&program)), (Some(false), Ok(())), "{trial:?}");

        let covering = trusting.to_json().replacen("\"version\":1", "\"version\":2", 1);
        assert!(Invariant::from_json(&covering).unwrap().check(&program).is_err(), "{trial:?}");
        assert_eq!(certified(&program), (None, None), "{trial:?}");
        let solution = solve(&program, named("reach/update/store"), BUDGET, |_| {});
        assert!(matches!(solution, Err(crate::SolveError::Internal(_))), "{trial:?}");
    }
}

#[test]
fn a_certificate_for_a_part_must_show_that_no_run_gets_beyond_it() {
    let text = "var n = 0\nprocess P(i in 0..1) { assert faa(n, 1) >= 0 }";
    let program = on_trial(text, Trial::Part(4));
    let invariant = certified(&program).1.unwrap();
    assert_eq!(invariant.check(&program), Ok(()));
    let trusting = invariant.to_json().replacen("\"version\":2", "\"version\":1", 1);
    let rejection = Invariant::from_json(&trusting).unwrap().check(&program).unwrap_err();
    assert!(rejection.to_string().contains("no run gets beyond"), "{rejection}");
}

#[test]
fn a_play_that_gets_beyond_a_part_says_so_and_has_no_winner() {
    let program = on_trial("var n = 0\nprocess P { loop { faa(n, 1) } }", Trial::Part(2));
    let machine = Machine::game(&program, program.settings());
    let mut frames = vec![machine.first_frame()];
    while let Some(&step) = machine.moves(&frames.last().unwrap().position).first() {
        frames.push(machine.next_frame(frames.last().unwrap(), step).unwrap());
    }
    assert!(frames.iter().any(|frame| frame.text.contains("The unfolding ends here")));
    assert!(frames.iter().all(|frame| frame.ending.is_none()));
}

fn sabotage() -> impl Strategy<Value = Trial> {
    prop_oneof![
        (0..3i64).prop_map(Trial::DropValue),
        (0..6usize).prop_map(Trial::DropStep),
        (0..6usize).prop_map(Trial::BendStep),
    ]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_checker_confirms_what_the_unfolder_gives(seed: u64, loosely: bool) {
        let text = RandomCode::random(seed).to_string().replace("P0.r == 0", "P0.r == 7");
        let program =
            if loosely { on_trial(&text, Trial::Loosely) } else { parse(&text).into_result().unwrap() };
        let (answer, invariant) = certified(&program);
        prop_assert_eq!(answer, reachable(&program), "{}", text);
        if let Some(invariant) = invariant {
            prop_assert!(invariant.covers_code() && invariant.check(&program).is_ok(), "{text}");
        }
        let solution = solve(&program, named("safety/none/store"), BUDGET, |_| {}).unwrap();
        if let Some(certificate) = solution.certificate() {
            prop_assert!(certificate.check(&program).is_ok(), "{text}");
        }
    }

    #[test]
    fn no_fault_of_the_unfolder_gives_a_wrong_certificate(seed: u64, trial in sabotage()) {
        let text = RandomCode::random(seed).to_string();
        prop_assume!(reachable(&parse(&text).into_result().unwrap()) == Some(true));
        prop_assert!(certified(&on_trial(&text, trial)).1.is_none(), "{text}");
    }

    #[test]
    fn a_part_of_the_automata_gives_the_answer_of_the_whole_or_none(seed: u64, rounds in 1..4usize) {
        let text = RandomCode::random(seed).to_string().replace("P0.r == 0", "P0.r == 2");
        let programs = [parse(&text).into_result().unwrap(), on_trial(&text, Trial::Part(rounds))];
        let [whole, part] = programs.each_ref().map(|program| {
            let mended = fences(program, Semantics::Store, BUDGET, |_| {});
            let game = Game::new("true", Fairness::Process, Semantics::Store);
            [
                certified(program).0.map(usize::from),
                winner(program, named("reach/update/store")).map(|player| player as usize),
                fair_run(program, &game, Reductions::ALL, BUDGET, |_| {}).unwrap().exists.map(usize::from),
                mended.count.or(mended.hopeless.then_some(usize::MAX)),
            ]
        });
        for (whole, part) in whole.into_iter().zip(part) {
            prop_assert!(whole.zip(part).is_none_or(|(whole, part)| whole == part), "{text}");
        }
    }
}

/// A process that chooses again and again, and keeps notes in `note` that nothing reads.
fn chooser(seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut branch = || {
        let steps = ["x = 0", "x = 1", "y = 0", "y = 1", "note = x", "skip", "fence"];
        let note = ["", "; note = 0", "; note = 1", "; note = 1 - note"];
        format!("{{ {}{} }}", steps[rng.usize(..steps.len())], note[rng.usize(..note.len())])
    };
    let choices = [0; 2].map(|_| format!("either {} or {}", branch(), branch())).join("\n");
    format!(
        "var x = 0, y = 0\nprocess P {{ local note = 0; loop {{\n{choices}\nif x != y {{ differ: skip }}\n}} }}"
    )
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_tautology_about_a_local_changes_no_answer(
        seed: u64,
        is_chooser: bool,
        objective in prop::sample::select(vec!["never(@)", "fin(@)", "inf(@)"]),
        fairness in prop::sample::select(Fairness::ALL.to_vec()),
    ) {
        let (text, place, local) = if is_chooser {
            (chooser(seed), "P.differ", "P.note")
        } else {
            (RandomCode::random(seed).to_string(), "P1.end", "P1.s")
        };
        let program = parse(&text).into_result().unwrap();
        let plain = objective.replace('@', place);
        let [looking, plain] = [format!("{plain} & inf({local} == 0 | {local} != 0)"), plain].map(|objective| {
            let game = Game::new(&objective, fairness, Semantics::Store);
            let winner = solve_game(&program, &game, BUDGET, |_| {}).unwrap().verdict().winner;
            (winner, fair_run(&program, &game, Reductions::ALL, BUDGET, |_| {}).unwrap().exists)
        });
        if [plain, looking].iter().any(|&(winner, exists)| winner == Winner::Unknown || exists.is_none()) {
            return undecided();
        }
        prop_assert_eq!(plain, looking, "{}", text);
    }
}
