//! What the releases wrote, and people have kept.

use std::{fs, path::Path};

use serde_json::Value;
use tso_games::{
    Budget, Certificate, Format, Game, Play, Player, Program, Semantics, check_certificate, import,
    parse,
};

use crate::command::fixture;

#[test]
fn its_certificates_still_hold() {
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/first-release/certificates");
    let mut checked = 0;
    for entry in fs::read_dir(&folder).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let [stem, _, "json"] = name.split('.').collect::<Vec<_>>()[..] else { continue };
        let text = fs::read_to_string(folder.join(format!("{stem}.tso"))).unwrap();
        let program = parse(&text).into_result().unwrap();
        let json = fs::read_to_string(folder.join(&name)).unwrap();
        let winner = Certificate::from_json(&json).unwrap().check(&program).unwrap();
        let claimed = &serde_json::from_str::<Value>(&json).unwrap()["winner"];
        assert_eq!(*claimed, winner.to_string(), "{name}");
        checked += 1;
    }
    assert_eq!(checked, 8);
}

#[test]
fn its_certificates_and_runs_for_imports_still_hold() {
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/first-release/imports");
    for name in ["adders.litmus", "blocks.rmm", "wide.rmm"] {
        let path = folder.join(name);
        let read = |extension| fs::read_to_string(path.with_extension(extension)).unwrap();
        let text = fs::read_to_string(&path).unwrap();
        let program = import(&text, Format::detect(&text, Some(name))).into_result().unwrap();
        let certificate = Certificate::from_json(&read("json")).unwrap();
        assert_eq!(certificate.check(&program), Ok(Player::Process), "{name}");
        let mut play = Play::free(&program, Semantics::Store).unwrap();
        play.extend_from_text(&read("txt")).unwrap();
        assert!(play.in_target(), "{name}");
    }
}

/// The second release's files with this ending. Each comes with its program, and the part of its name
/// between the two.
fn second_release(ending: &str) -> Vec<(Program, String, String)> {
    let folder = fixture("second-release/files");
    let names =
        fs::read_dir(&folder).unwrap().map(|e| e.unwrap().file_name().into_string().unwrap());
    let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
    let file = |name: String| {
        let parts: Vec<_> = name.strip_suffix(ending)?.split('.').collect();
        let program = parts[..2].join(".");
        let text = read(&program);
        let program = import(&text, Format::detect(&text, Some(&program))).into_result().unwrap();
        Some((program, parts[2..].concat(), read(&name)))
    };
    names.filter_map(file).collect()
}

#[test]
fn every_kind_of_certificate_of_the_second_release_still_holds() {
    let certificates = second_release(".json");
    assert_eq!(certificates.len(), 43);
    let mut budget = Budget::default();
    budget.time = std::time::Duration::MAX;
    for (program, name, text) in certificates {
        let checked = check_certificate(&program, &text, budget, |_| {}).unwrap();
        checked.unwrap_or_else(|rejection| panic!("{name}: {rejection}"));
    }
}

#[test]
fn its_code_unfolds_to_the_same_automata() {
    let exports = second_release(".automata.txt");
    assert_eq!(exports.len(), 13);
    for (program, _, text) in exports {
        assert_eq!(program.to_string(), text);
    }
}

#[test]
fn its_plays_of_code_still_replay() {
    let runs = second_release(".run.txt");
    assert_eq!(runs.len(), 29);
    for (program, semantics, text) in runs {
        let semantics = semantics.parse().unwrap();
        let mut play = Play::free(program.under(semantics).unwrap(), semantics).unwrap();
        play.extend_from_text(&text).unwrap();
        assert!(play.in_target(), "{text}");
    }
    let [(program, _, text)] = &second_release(".lasso.txt")[..] else { panic!("there is one") };
    let game =
        Game::new("inf(P0.tries == 1)", "eventual+process".parse().unwrap(), Semantics::Store);
    let program = program.clone().with_game(&game).into_result().unwrap();
    Play::new(&program, game.settings()).unwrap().extend_from_text(text).unwrap();
}
