//! What the first release wrote, and people have kept.

use std::{fs, path::Path};

use serde_json::Value;
use tso_games::{Certificate, parse};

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
