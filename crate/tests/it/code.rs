//! Programs as code. Those of `tests/conformance/code` have their answers from a separate interpreter.

use std::{fs, path::Path};

use serde_json::{Map, Value};
use tso_games::{Budget, Reductions, Semantics, parse, reach};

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

#[test]
fn a_target_is_named_with_its_locals_only_if_they_matter() {
    let summary = |target: &str| {
        let text = format!(
            "var x = 0\nprocess P {{ local r = 0; r = x; here: x = r }}\nprocess Q {{ x = 1 }}\ntarget {target}"
        );
        let program = parse(&text).into_result().unwrap();
        reach(&program, Semantics::Store, Reductions::ALL, Budget::default(), |_| {}).summary
    };
    assert_eq!(summary("P.here"), "The target P.here is reachable under store.");
    assert_eq!(summary("P.here & P.r == 1"), "The target P.here[r=1] is reachable under store.");
}
