//! `tso-games fences`.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use serde_json::{Map, Value, json};

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn run(command: &str, file: &Path, flags: &[&str]) -> Output {
    let mut ours = Command::new(env!("CARGO_BIN_EXE_tso-games"));
    ours.arg(command).arg(file).args(flags).args(["--timeout", "300"]).output().unwrap()
}

fn answer(command: &str, file: &Path, semantics: &str) -> Value {
    serde_json::from_slice(&run(command, file, &["--semantics", semantics, "--json"]).stdout)
        .unwrap()
}

/// The count, once the file with those fences has been found safe.
fn count(file: &Path, semantics: &str) -> Value {
    let found = answer("fences", file, semantics);
    let applied = run("fences", file, &["--semantics", semantics, "--apply"]);
    assert_eq!(found["hopeless"], found["count"].is_null(), "{file:?}");
    if found["hopeless"] == true {
        assert_eq!((applied.status.code(), applied.stdout.len()), (Some(1), 0));
    } else {
        assert_eq!(found["count"], found["fences"].as_array().unwrap().len());
        let folder = tempfile::tempdir().unwrap();
        let fenced = folder.path().join(file.file_name().unwrap());
        fs::write(&fenced, applied.stdout).unwrap();
        assert_eq!(answer("reach", &fenced, semantics)["reachable"], false, "{file:?}");
    }
    found["count"].clone()
}

#[test]
fn code_needs_as_many_fences_as_the_reference_says() {
    let folder = project("tests/conformance/code");
    let expected = fs::read(folder.join("expected.json")).unwrap();
    let expected: Map<String, Value> = serde_json::from_slice(&expected).unwrap();
    assert_eq!(expected.len(), 5);
    for (file, answers) in &expected {
        for semantics in ["store", "pso"] {
            assert_eq!(
                count(&folder.join(file), semantics),
                answers["fences"][semantics],
                "{file}"
            );
        }
    }
}

#[test]
fn the_locks_of_the_gallery_are_right_under_sc_and_can_be_mended() {
    for (name, store, pso) in [
        ("peterson-code", 2, 4),
        ("dekker-code", 4, 4),
        ("lamport-fast", 4, 6),
        ("bakery", 4, 4),
        ("ticket-code", 0, 2),
        ("test-and-set", 0, 2),
        ("seqlock", 0, 2),
        ("work-stealing", 1, 1),
    ] {
        let file = project(&format!("www/src/core/gallery/programs/{name}.tso"));
        assert_eq!([count(&file, "store"), count(&file, "pso")], [store, pso], "{name}");
        assert_eq!(run("reach", &file, &[]).stderr, b"", "{name}");
    }
}

#[test]
fn the_readme_shows_what_the_command_prints() {
    let readme = fs::read_to_string(project("README.md")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("peterson.tso");
    fs::write(&file, readme.split("```").nth(1).unwrap().trim_start()).unwrap();
    let printed = String::from_utf8(run("fences", &file, &[]).stdout).unwrap();
    assert!(printed.starts_with("2 fences") && readme.contains(&printed), "{printed}");
}

#[test]
fn a_file_from_windows_gets_its_fences_and_stays_one() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("lock.tso");
    let saved = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}# Zoë\n{text}").replace('\n', "\r\n");
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let text = fs::read_to_string(project("tests/conformance/code/peterson.tso")).unwrap();
    fs::write(&file, saved(&text)).unwrap();
    let fenced = text.replace("turn = 1 - i\n", "turn = 1 - i\n    fence\n");
    assert_eq!(run("fences", &file, &["--apply"]).stdout, saved(&fenced));
    let second = &answer("fences", &file, "store")["fences"][1];
    assert_eq!(
        *second,
        json!({ "process": "P1", "processId": 1, "line": 8, "after": "turn = 1 - i" })
    );

    let short = run("fences", &file, &["--json", "--vertices", "0"]);
    let unknown: Value = serde_json::from_slice(&short.stdout).unwrap();
    assert_eq!(short.status.code(), Some(3));
    assert_eq!((&unknown["count"], &unknown["hopeless"]), (&json!(null), &json!(false)));
}

#[test]
fn the_counts_are_those_of_memorax() {
    let Some(corpus) = crate::corpus::folder("Memorax's fences") else { return };
    let by_count = [
        "clh mp wrc iriw lb nbw_w_wr ../persist/alternating_bit",
        "rwc",
        "burns dekker dekker_simple peterson peterson_single sb rwc_1_1_2",
        "burns_3 szymanski sb_1_2",
    ];
    for (expected, names) in by_count.into_iter().enumerate() {
        for name in names.split(' ') {
            let file = corpus.join(format!("rmm/{name}.rmm"));
            assert_eq!(count(&file, "store"), expected, "{name}");
        }
    }
}
