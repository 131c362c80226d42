//! Answers claim no more than was shown, limits hold, and no file is lost.

use std::{fmt::Write, fs};

use serde_json::json;
use tempfile::{TempDir, tempdir};

use crate::command::{Said, fixture, shell};

fn run(line: &str) -> Said {
    shell(&fixture("overstated"), line)
}

#[test]
fn fences_follow_the_assignment_that_a_target_looks_at() {
    let found = run("tso-games fences a1-local-at-the-fence.tso --json").json();
    let after = |index: usize| found["fences"][index]["after"].as_str().unwrap();
    assert_eq!((&found["count"], after(0), after(1)), (&json!(2), "busy = 0", "y = 1"));
    let mended =
        run("tso-games fences a1-local-at-the-fence.tso --apply | tso-games reach - --json");
    assert_eq!(mended.json()["reachable"], false);
}

#[test]
fn a_count_of_fences_says_what_was_counted() {
    let said = run("tso-games fences e1-three-writes-one-read.tso").out;
    assert!(said.starts_with("3 fences") && said.contains("fewest after writes"), "{said}");
}

#[test]
fn a_run_that_finishes_is_not_stuck() {
    for (file, stuck) in [("h1-lock-order", true), ("h2-same-order", false)] {
        let line = format!("tso-games run {file}.tso --objective true --fairness eventual+process");
        let answer = run(&format!("{line} --json")).json();
        assert_eq!([&answer["deadlock"], &answer["stuck"]], [true, stuck]);
        assert_eq!(run(&line).out.contains("every run finishes"), !stuck);
    }
}

#[test]
fn a_long_run_is_replayed_with_short_buffers() {
    let mut text = "var x = 0; var y = 0; process P; init q0; target q3000\n".to_owned();
    for state in 0..3000 {
        let instruction = ["wr(x, 1)", "rd(y, 0)"][state % 2];
        writeln!(text, "q{state} -> q{} : {instruction}", state + 1).unwrap();
    }
    let folder = folder_with(&text);
    let answer = shell(folder.path(), "tso-games reach a.tso --json --timeout 300").json();
    // A read looks through its whole buffer, so long ones would make the replay quadratic.
    for run in [&answer["run"], &answer["twins"]["store"], &answer["twins"]["load"]] {
        let counts: Vec<_> =
            run.as_array().unwrap().iter().filter_map(|m| m["count"].as_u64()).collect();
        assert!(counts.len() > 20 && counts.iter().all(|&count| count <= 64), "{counts:?}");
    }
}

#[test]
fn checking_has_a_budget() {
    for (flag, part) in [("--timeout 0.2", "time"), ("--memory 20 --timeout 300", "memory")] {
        let said = run(&format!("tso-games check g2-writers.tso g2-long-opening.json {flag}"));
        assert_eq!((said.status, said.out.as_str()), (3, ""));
        assert!(said.errors.contains(&format!("the {part} ran out")), "{}", said.errors);
    }
}

#[test]
fn the_budget_covers_the_import() {
    let said = run("tso-games reach g3-wide-unfolding.tso --memory 10 --timeout 300 --json");
    assert_eq!((said.status, &said.json()["exhausted"]), (3, &json!("memory")));
    assert!(said.errors.contains("while importing"), "{}", said.errors);
}

#[test]
fn the_budget_covers_a_file_that_never_comes() {
    let folder = tempdir().unwrap();
    let said = shell(folder.path(), "mkfifo a.tso; tso-games reach a.tso --timeout 0.1 --json");
    assert_eq!((said.status, said.json()), (3, json!({ "reachable": null, "exhausted": "time" })));
}

fn folder_with(text: &str) -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.tso"), text).unwrap();
    folder
}

#[test]
fn no_output_overwrites_the_input() {
    let text = fs::read_to_string(fixture("overstated/h2-same-order.tso")).unwrap();
    let folder = folder_with(&text);
    shell(folder.path(), "ln -s a.tso soft; ln a.tso hard; mkdir below");
    for command in ["reach", "solve", "run"] {
        for files in [
            "a.tso --certificate a.tso",
            "a.tso --certificate ./below/../a.tso",
            "soft --certificate \"$PWD/a.tso\"",
            "a.tso --certificate soft",
            "a.tso --certificate hard",
            "- --certificate a.tso < a.tso",
            "a.tso >> a.tso",
        ] {
            let said = shell(folder.path(), &format!("tso-games {command} {files}"));
            assert_eq!((said.status, said.out.as_str()), (2, ""), "{command} {files}");
            assert_eq!(fs::read_to_string(folder.path().join("a.tso")).unwrap(), text);
        }
    }
}

#[test]
fn a_certificate_is_written_whole_or_not_at_all() {
    let folder = folder_with(&fs::read_to_string(fixture("overstated/h2-same-order.tso")).unwrap());
    let run = |line: &str| shell(folder.path(), line);
    let save = "tso-games reach a.tso --certificate link";
    run("echo old > proof; chmod 640 proof; ln -s proof link");
    // No file may grow past 512 bytes, as if the disk were full.
    let failed = run(&format!("trap '' XFSZ; ulimit -f 1; {save}"));
    assert!(failed.status == 1 && failed.errors.contains("cannot write it"), "{}", failed.errors);
    assert_eq!(run("cat proof; ls -A").out, "old\na.tso\nlink\nproof\n");

    assert_eq!(run(&format!("{save} && test -L link && tso-games check a.tso proof")).status, 0);
    assert!(run("ls -l proof").out.starts_with("-rw-r-----"));
    let piped = run("tso-games reach a.tso --certificate /dev/stdout").out;
    assert!(piped.starts_with("No target") && piped.contains("tso-games invariant"), "{piped}");
}
