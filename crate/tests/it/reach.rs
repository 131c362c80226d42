//! `tso-games reach`.

use std::process::{Command, Output};

use serde_json::{Value, json};

const STORE_BUFFERING: &str = "forbidden END END
data x = 0 : [0:1]  y = 0 : [0:1]
macro thread(mine, theirs)
  process text write: mine := 1; nop; read: theirs = 0; END: nop
endmacro
thread(x, y) thread(y, x)";

/// The file has no extension, so its text tells the format.
fn reach(text: &str, flags: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("program"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_tso-games"));
    command.current_dir(&folder).args(["reach", "program"]).args(flags).output().unwrap()
}

fn answer(text: &str, flags: &[&str]) -> (Option<i32>, Value) {
    let output = reach(text, &[flags, &["--json"]].concat());
    (output.status.code(), serde_json::from_slice(&output.stdout).unwrap())
}

#[test]
fn a_true_comes_with_a_run_under_the_memory_model_that_was_asked_for() {
    for (semantics, propagates) in [("store", false), ("load", false), ("dual", true)] {
        let (status, answer) = answer(STORE_BUFFERING, &["--semantics", semantics]);
        assert_eq!((status, &answer["reachable"]), (Some(0), &json!(true)));
        let moves = answer["run"].as_array().unwrap();
        assert_eq!(moves.iter().filter(|step| step["kind"] == "run").count(), 4);
        assert_eq!(moves.iter().any(|step| step["kind"] == "propagate"), propagates);
    }
    let text = String::from_utf8(reach(STORE_BUFFERING, &[]).stdout).unwrap();
    assert!(text.starts_with("The target P0.END & P1.END is reachable under store.\n"), "{text}");
    assert!(text.contains("P1: line4_3 -> END : rd(x, 0)\n"), "{text}");
}

#[test]
fn a_false_has_no_run_with_or_without_reductions() {
    let fenced = STORE_BUFFERING.replace("nop;", "fence;");
    for flags in [&[][..], &["--without", "dead-code,partial-order,symmetry"]] {
        let (status, answer) = answer(&fenced, flags);
        assert_eq!((status, &answer["reachable"]), (Some(0), &json!(false)));
        assert_eq!(answer.get("run"), None);
    }
}

#[test]
fn a_spent_budget_gives_null_and_status_3() {
    let counters = "forbidden * * BAD data x = 0 : [0:99] process(3) registers $r = 0 : [0:99] text
        L: read: $r := x; write: x := $r + 1; if $r < 90 then goto L; BAD: nop";
    let (status, answer) = answer(counters, &["--vertices", "10"]);
    assert_eq!((status, answer.get("reachable")), (Some(3), Some(&Value::Null)));
    assert_eq!(answer["exhausted"], "vertices");
}

#[test]
fn a_refusal_names_its_place_and_cause() {
    let output = reach(&STORE_BUFFERING.replace("y = 0 : [0:1]", "y = 0"), &[]);
    let complaint = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(complaint.contains("program:2:21: `y` has an unbounded domain"), "{complaint}");
}

#[test]
fn a_false_has_a_certificate_that_holds_for_its_program_and_model_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let run = |arguments: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tso-games"));
        let output = command.current_dir(&folder).args(arguments.split(' ')).output().unwrap();
        let text = [output.stdout, output.stderr].concat();
        (output.status.code().unwrap(), String::from_utf8(text).unwrap())
    };
    std::fs::write(path("sb"), STORE_BUFFERING).unwrap();
    std::fs::write(path("fenced"), STORE_BUFFERING.replace("nop;", "fence;")).unwrap();
    let certified =
        |arguments| serde_json::from_str::<Value>(&run(arguments).1).unwrap()["certified"].clone();
    assert_eq!(certified("reach sb --semantics sc --json"), false);
    assert_eq!(certified("reach sb --semantics sc --json --certificate proof"), true);
    let holds = "The certificate holds: no target is reachable under sc.\n";
    assert_eq!(run("check sb proof"), (0, holds.to_owned()));

    let proof = std::fs::read_to_string(path("proof")).unwrap();
    std::fs::write(path("store"), proof.replace(r#""sc""#, r#""store""#)).unwrap();
    std::fs::write(path("short"), &proof[..proof.len() / 2]).unwrap();
    for (arguments, cause) in [
        ("check fenced proof", "another program"),
        ("check sb store", "a step leads out of it"),
        ("check sb short", "it is damaged"),
    ] {
        let (status, complaint) = run(arguments);
        assert!(status == 1 && complaint.contains(cause), "{complaint}");
    }
    let (status, text) = run("reach sb --certificate none");
    assert!(status == 0 && text.contains("no certificate to write") && !path("none").exists());
}
