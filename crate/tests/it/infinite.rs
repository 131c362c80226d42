//! Formulas and the further kinds of fairness, against the answers of a separate reference solver.

use std::{collections::BTreeMap, time::Duration};

use serde::Deserialize;
use tso_games::{
    Budget, Certificate, Game, NoRun, Program, Reductions, fair_run, parse, solve_game,
};

use crate::{conformance::oink_winner, solve::run};

#[derive(Deserialize)]
struct Case {
    name: String,
    program: String,
    #[serde(default)]
    winners: BTreeMap<String, String>,
    #[serde(default)]
    runs: BTreeMap<String, bool>,
}

fn cases() -> Vec<Case> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/conformance/infinite.json");
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

fn program(case: &Case) -> Program {
    parse(&case.program).into_result().unwrap()
}

fn game(key: &str) -> Game {
    let [objective, fairness, semantics] = key.split('/').collect::<Vec<_>>()[..] else {
        panic!("{key} names no game")
    };
    Game::new(objective, fairness.parse().unwrap(), semantics.parse().unwrap())
}

/// A budget of vertices, so that a busy machine gives the same result.
fn budget() -> Budget {
    let mut budget = Budget::default();
    budget.time = Duration::MAX;
    budget.vertices = 3_000_000;
    budget
}

#[test]
fn every_game_has_the_listed_winner_and_a_certificate_that_survives_saving() {
    let mut games = 0;
    for case in cases() {
        let program = program(&case);
        for (key, expected) in &case.winners {
            let name = format!("{} {key}", case.name);
            let solution = solve_game(&program, &game(key), budget(), |_| {})
                .unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_eq!(&solution.verdict().winner.to_string(), expected, "{name}");
            let saved = Certificate::from_json(&solution.certificate().unwrap().to_json()).unwrap();
            assert_eq!(&saved.check(&program).unwrap().to_string(), expected, "{name}");
            games += 1;
        }
    }
    assert_eq!(games, 1843);
}

#[test]
fn every_question_on_runs_has_the_listed_answer_and_a_no_has_a_certificate() {
    let mut questions = 0;
    for case in cases() {
        let program = program(&case);
        for (key, &expected) in &case.runs {
            let name = format!("{} {key}", case.name);
            let answer = fair_run(&program, &game(key), Reductions::ALL, budget(), |_| {})
                .unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_eq!((answer.exists, answer.certified), (Some(expected), true), "{name}");
            assert_eq!(answer.certificate().is_none(), expected, "{name}");
            if let Some(text) = answer.certificate().filter(|_| !key.starts_with("reach/")) {
                assert_eq!(NoRun::from_json(&text).unwrap().check(&program), Ok(()), "{name}");
            }
            questions += 1;
        }
    }
    assert_eq!(questions, 1888);
}

#[test]
#[ignore = "needs Oink's command in OINK; `./build.sh bench` runs it"]
fn oink_gives_the_listed_winner_on_every_exported_arena() {
    let mut too_large = 0;
    for case in cases() {
        for (key, expected) in &case.winners {
            let solution = solve_game(&program(&case), &game(key), budget(), |_| {}).unwrap();
            match solution.to_pgsolver() {
                Ok(arena) => assert_eq!(oink_winner(&arena), expected, "{} {key}", case.name),
                Err(limit) => {
                    assert!(limit.ends_with("which is the limit"), "{} {key}: {limit}", case.name);
                    too_large += 1;
                }
            }
        }
    }
    eprintln!("{too_large} games are too large to export");
    assert!(too_large < 100);
}

const LOCK: &str = "var lock = 0
process P(i in 0..1) {
  local tries in 0..1 = 0
  loop {
    tries = 0
    while (xchg(lock, 1) == 1) tries = 1
    cs: lock = 0
  }
}
target P0.cs & P1.cs
";

#[test]
fn the_command_line_takes_formulas_on_labels_and_locals_and_checks_what_it_saves() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lock.tso"), LOCK).unwrap();
    let say = |line: &str| run(folder.path(), line);
    let json = |line: &str, status| {
        let (code, output, errors) = say(&format!("{line} --json"));
        assert_eq!(code, status, "{errors}");
        serde_json::from_str::<serde_json::Value>(&output).unwrap()
    };

    let starves = json("run lock.tso --objective fin(P0.cs) --fairness process+eventual", 0);
    assert_eq!((&starves["exists"], &starves["certified"]), (&true.into(), &true.into()));
    assert_eq!(starves["settings"]["objective"], "fin(P0.cs)");
    assert_eq!(starves["settings"]["fairness"], "eventual+process");
    assert!(starves["stem"].is_array() && !starves["loop"].as_array().unwrap().is_empty());
    assert!(json("run lock.tso --objective true --vertices 0", 3)["exists"].is_null());

    // A process that is never in `cs` has failed an attempt, which only a local remembers.
    let flags = "--objective fin(P0.cs)&fin(P0.tries==1) --fairness eventual+process";
    assert_eq!(json(&format!("run lock.tso {flags} --certificate no.json"), 0)["exists"], false);
    assert!(say("check lock.tso no.json").1.contains("no fair run meets fin(P0.cs)&"));
    assert_eq!(json("run lock.tso --objective reach --certificate safe.json", 0)["exists"], false);
    assert!(say("check lock.tso safe.json").1.contains("no target is reachable"));

    let flags = "--objective inf(P0.cs&P0.tries>0)&inf(P1.cs) --fairness eventual+process";
    assert_eq!(
        json(&format!("solve lock.tso {flags} --certificate won.json"), 0)["winner"],
        "process"
    );
    assert!(say("check lock.tso won.json").1.contains("the process player wins inf(P0.cs&"));
    std::fs::write(
        folder.path().join("flat.tso"),
        say(&format!("export lock.tso {flags} --format tso")).1,
    )
    .unwrap();
    assert_eq!(json("solve flat.tso", 0)["winner"], "process");

    let stated = format!("# inf(P0.cs & P1.cs)\nobjective  inf(P0.cs & P1.cs)\n{LOCK}");
    std::fs::write(folder.path().join("idle.tso"), stated).unwrap();
    let (status, _, errors) = say("solve idle.tso");
    assert_eq!(status, 0);
    assert!(errors.contains("warning: idle.tso:2:12: `P0.cs & P1.cs` never holds"), "{errors}");
    std::fs::write(folder.path().join("bare.tso"), LOCK.replace("target", "#")).unwrap();
    assert_eq!(say("run bare.tso --objective fin(P0.cs)&fin(P0.end)").2, "");
    assert!(say("run bare.tso").2.contains("has no target"));

    let (status, _, errors) = say("solve lock.tso --objective inf(P0.sc)");
    assert_eq!(status, 2);
    assert!(errors.contains("--objective:1:8: unknown label `sc` of `P0`"), "{errors}");
}
