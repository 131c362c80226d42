//! `tso-games solve` and `tso-games check`.

use std::{path::Path, process::Command};

use serde_json::Value;

use crate::conformance::cases;

/// The exit status, standard output and standard error of a command line, run in `folder`.
pub fn run(folder: &Path, line: &str) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_tso-games"))
        .current_dir(folder)
        .args(line.split(' '))
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// A folder with the paper's program and some faulty ones.
fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let paper = cases().remove(0).program;
    let utf16 = format!("\u{feff}{}", paper.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let files: [(&str, Vec<u8>); 5] = [
        ("windows.tso", utf16),
        ("other.tso", paper.replace("wr(x, 2)", "wr(x, 1)").into()),
        ("paper.tso", paper.into()),
        ("empty.tso", Vec::new()),
        ("slip.tso", "var flag = 0\nprocess P\ninit a\na -> b : wr(falg, 1)\n".into()),
    ];
    files
        .into_iter()
        .for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

#[test]
fn flags_override_the_game_in_the_file() {
    let folder = folder();
    for (flags, winner) in [
        ("paper.tso", "update"),
        ("windows.tso", "update"),
        ("paper.tso --semantics load", "process"),
    ] {
        let (status, json, _) = run(folder.path(), &format!("solve {flags} --json"));
        let verdict: Value = serde_json::from_str(&json).unwrap();
        assert_eq!(
            (status, verdict["winner"].as_str(), verdict["certified"].as_bool()),
            (0, Some(winner), Some(true))
        );
        assert!(verdict["vertices"].as_u64().unwrap() > 0);
    }
    assert!(
        run(folder.path(), "solve paper.tso --fairness none")
            .1
            .starts_with("The process player wins this plain safety game")
    );
}

#[test]
fn the_table_marks_where_store_and_load_differ() {
    let (status, table, _) = run(folder().path(), "solve paper.tso --all");
    let marked: Vec<_> = table.lines().filter(|row| row.ends_with("<- differ")).collect();
    assert_eq!((status, table.lines().count()), (0, 9));
    assert_eq!(
        marked,
        [
            "safety     process   update   process  <- differ",
            "safety     both      update   process  <- differ"
        ]
    );
}

#[test]
fn an_unknown_winner_has_status_3_and_still_prints() {
    let (status, json, _) = run(folder().path(), "solve paper.tso --vertices 1 --json");
    let verdict: Value = serde_json::from_str(&json).unwrap();
    assert_eq!(
        (status, verdict["winner"].as_str(), verdict["certified"].as_bool()),
        (3, Some("unknown"), Some(false))
    );
}

#[test]
fn a_saved_certificate_holds_for_its_program_alone() {
    let folder = folder();
    assert_eq!(run(folder.path(), "solve paper.tso --certificate proof.json").0, 0);
    let (status, text, _) = run(folder.path(), "check windows.tso proof.json");
    assert_eq!(
        (status, text.as_str()),
        (0, "The certificate holds: the update player wins safety/process/store.\n")
    );
    for (line, cause) in [
        ("check other.tso proof.json", "for another program"),
        ("check paper.tso paper.tso", "line 1 column 1"),
    ] {
        let (status, _, error) = run(folder.path(), line);
        assert!(status == 1 && error.contains(cause), "{error}");
    }
}

#[test]
fn bad_input_and_bad_usage_say_where_and_why() {
    let folder = folder();
    for (line, expected, cause) in [
        ("solve slip.tso", 1, "slip.tso:4:13: unknown variable `falg`"),
        ("solve slip.tso", 1, "did you mean `flag`?"),
        ("solve empty.tso", 1, "empty.tso:1:1: the program is empty"),
        ("solve missing.tso", 1, "missing.tso: cannot read it"),
        ("solve paper.tso --semantics dual", 2, "Use `load`"),
        ("solve paper.tso --fairness strong", 2, "none, update, process, both"),
        ("solve paper.tso --timeout soon", 2, "number of seconds"),
    ] {
        let (status, output, error) = run(folder.path(), line);
        assert!(
            status == expected && output.is_empty() && error.contains(cause),
            "{line}: {status} {error}"
        );
    }
}

#[test]
fn a_reduction_that_is_switched_off_is_not_tried() {
    let folder = folder();
    let mut text = "objective safety; fairness process\n".to_owned();
    for (writer, x) in ["x", "y", "z", "w"].iter().enumerate() {
        text += &format!("var {x} = 0; process W{writer}; init q0\n");
        text.extend((0..6).map(|d| format!("q{d} -> q{} : wr({x}, {d})\n", (d + 1) % 6)));
    }
    text += "process R; init a; target f; a -> a : skip; a -> f : rd(x, 1)";
    std::fs::write(folder.path().join("writers.tso"), text).unwrap();
    let open = include_str!("../../../www/src/core/gallery/programs/hidden-two.tso");
    std::fs::write(folder.path().join("open.tso"), open).unwrap();
    for (file, semantics, reduction, title) in [
        ("writers", "store", "saturation", "*"),
        ("writers", "load", "quiet-moves", "a part of strong"),
        ("writers", "load", "visible-messages", "on visible messages"),
        ("open", "store", "fixed-strategies", "No win was found by"),
        ("open", "store", "queue-laws", "with the laws"),
        ("open", "store", "stretches", "stretches("),
        ("open", "store", "backlogs", "backlogs("),
    ] {
        let line = format!("solve {file}.tso --json --vertices 600000 --semantics {semantics}");
        // A plan would win at once.
        let line = line + if file == "writers" { " --without fixed-strategies" } else { "" };
        let tried = |line: &str| run(folder.path(), line).1.contains(title);
        assert!(tried(&line) && !tried(&format!("{line} --without {reduction}")), "{reduction}");
    }
}
