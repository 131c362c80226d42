//! The winners that a separate reference solver computed.

use std::{collections::BTreeMap, process::Command};

use serde::Deserialize;
use tso_games::{Budget, Certificate, Semantics, Settings, parse, solve};

#[derive(Deserialize)]
pub struct Case {
    pub name: String,
    pub program: String,
    pub winners: BTreeMap<String, String>,
}

pub fn cases() -> Vec<Case> {
    cases_of("games.json")
}

fn cases_of(file: &str) -> Vec<Case> {
    let path = format!("{}/../tests/conformance/{file}", env!("CARGO_MANIFEST_DIR"));
    let cases: Vec<_> = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    assert!(!cases.is_empty());
    cases
}

/// Solves each game that has a listed winner, and gives their number.
fn confirm(cases: &[Case]) -> usize {
    // A budget of vertices, so that a busy machine gives the same result.
    let mut budget = Budget::default();
    budget.time = std::time::Duration::MAX;
    budget.vertices = 3_000_000;
    let mut games = 0;
    for case in cases {
        let program = parse(&case.program).into_result().unwrap();
        let under = |&semantics| {
            Settings::games()
                .step_by(2)
                .map(move |game| Settings::new(game.objective, game.fairness, semantics))
        };
        for settings in Semantics::ALL.iter().flat_map(under) {
            let Some(expected) = case.winners.get(&settings.to_string()) else { continue };
            let name = format!("{} {settings}", case.name);
            let solution = solve(&program, settings, budget, |_| {})
                .unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_eq!(&solution.verdict().winner.to_string(), expected, "{name}");
            assert!(solution.verdict().certified, "{name}");
            let saved = Certificate::from_json(&solution.certificate().unwrap().to_json()).unwrap();
            assert_eq!(&saved.check(&program).unwrap().to_string(), expected, "{name}");
            games += 1;
        }
    }
    games
}

#[test]
fn every_game_has_the_listed_winner_and_a_certificate_that_survives_saving() {
    assert_eq!(confirm(&cases()), 1889);
}

#[test]
fn so_has_every_game_under_sc_and_pso() {
    assert_eq!(confirm(&cases_of("models.json")), 1320);
}

/// Who wins a parity game, according to the command in `OINK`.
pub fn oink_winner(game: &str) -> &'static str {
    let folder = tempfile::tempdir().unwrap();
    let [arena, answer] = ["arena.pg", "answer"].map(|name| folder.path().join(name));
    std::fs::write(&arena, game).unwrap();
    let run =
        Command::new(std::env::var("OINK").unwrap()).args([&arena, &answer]).output().unwrap();
    assert!(run.status.success(), "{run:?}");
    // After the header, each line is a vertex, its winner, and perhaps a move.
    match &std::fs::read_to_string(&answer).unwrap().lines().nth(1).unwrap()[..3] {
        "0 0" => "process",
        "0 1" => "update",
        line => panic!("`{line}` is not about the start"),
    }
}

#[test]
#[ignore = "needs Oink's command in OINK; `./build.sh bench` runs it"]
fn oink_gives_the_listed_winner_on_every_exported_arena() {
    for case in cases() {
        let program = parse(&case.program).into_result().unwrap();
        for settings in Settings::games() {
            let Some(expected) = case.winners.get(&settings.to_string()) else { continue };
            let solution = solve(&program, settings, Budget::default(), |_| {}).unwrap();
            assert_eq!(
                oink_winner(&solution.to_pgsolver().unwrap()),
                expected,
                "{} {settings}",
                case.name
            );
        }
    }
}
