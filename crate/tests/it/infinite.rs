//! Formulas and the further kinds of fairness, against the answers of a separate reference solver.

use std::{collections::BTreeMap, time::Duration};

use serde::Deserialize;
use tso_games::{Budget, Certificate, Game, Program, parse, solve_game};

#[derive(Deserialize)]
struct Case {
    name: String,
    program: String,
    #[serde(default)]
    winners: BTreeMap<String, String>,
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
