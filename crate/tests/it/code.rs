//! The programs of `tests/conformance/code`, whose answers come from a separate interpreter.

use std::{fs, path::Path};

use serde_json::{Map, Value};
use tso_games::{Budget, Reductions, parse, reach};

#[test]
fn code_reaches_what_the_reference_reaches() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/conformance/code");
    let read = |file: &str| fs::read_to_string(folder.join(file)).unwrap();
    let expected: Map<String, Value> = serde_json::from_str(&read("expected.json")).unwrap();
    assert_eq!(expected.len(), 5);
    for (file, answers) in &expected {
        let parsed = parse(&read(file));
        assert_eq!(parsed.diagnostics, [], "{file}");
        let program = parsed.program.unwrap();
        for (model, reachable) in answers["reachable"].as_object().unwrap() {
            let semantics = model.parse().unwrap();
            let answer = reach(&program, semantics, Reductions::ALL, Budget::default(), |_| {});
            assert_eq!(answer.reachable, reachable.as_bool(), "{file} under {model}");
        }
    }
}
