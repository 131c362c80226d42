//! What the first release wrote, and people have kept.

use std::{fs, path::Path};

use serde_json::Value;
use tso_games::{Certificate, Format, Play, Player, Semantics, import, parse};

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
