//! Code is answered as it was typed: a proof covers it, naming a local changes nothing, and values
//! need no bound.

use std::fs;

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::command::{Said, fixture, shell};

/// A folder with `a.tso`.
fn folder_with(text: &str) -> TempDir {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("a.tso"), text).unwrap();
    folder
}

fn text_of(name: &str) -> String {
    fs::read_to_string(fixture(&format!("overstated/{name}.tso"))).unwrap()
}

fn run(text: &str, line: &str) -> Said {
    shell(folder_with(text).path(), &format!("{line} --timeout 600"))
}

/// Saves the certificate of `question`, checks it with `edit` made, and gives it with what `check` says.
fn certified(text: &str, question: &str, edit: impl Fn(&mut Value)) -> (Value, Said) {
    let folder = folder_with(text);
    let said =
        shell(folder.path(), &format!("tso-games {question} --certificate c.json --timeout 600"));
    assert_eq!(said.status, 0, "{}{}", said.out, said.errors);
    let path = folder.path().join("c.json");
    let mut certificate = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    edit(&mut certificate);
    fs::write(path, certificate.to_string()).unwrap();
    (certificate, shell(folder.path(), "tso-games check a.tso c.json --timeout 600"))
}

#[test]
fn a_certificate_shows_that_the_reads_left_out_cannot_happen() {
    let text = text_of("b1-locked-counter");
    let (certificate, said) = certified(&text, "reach a.tso", |_| {});
    assert_eq!(certificate["version"], 2);
    assert_eq!(said.out, "The certificate holds: no target is reachable under store.\n");

    // The automata have no target, so the empty set of patterns is an invariant of them alone.
    let trusting = fs::read_to_string(fixture("overstated/b1-trusting.json")).unwrap();
    let trusting: Value = serde_json::from_str(&trusting).unwrap();
    let (_, said) = certified(&text, "reach a.tso", |file| *file = trusting.clone());
    assert!(said.out.contains("version 1, so it trusts the unfolding"), "{}", said.errors);
    let (_, said) =
        certified(&text, "reach a.tso", |file| file["proof"] = trusting["proof"].clone());
    assert!(said.errors.contains("the certificate is rejected"), "{}", said.out);
}

#[test]
fn certificates_of_games_and_of_runs_cover_the_code_too() {
    let text = text_of("b1-locked-counter");
    for question in ["solve a.tso --objective safety", "run a.tso --objective 'eventually(target)'"]
    {
        let (certificate, said) = certified(&text, question, |_| {});
        assert_eq!((&certificate["version"], said.status), (&json!(2), 0), "{}", said.errors);
        assert!(!said.out.contains("trusts"), "{}", said.out);
        let (_, said) = certified(&text, question, |file| file["coverage"] = json!("whole"));
        assert!(said.errors.contains("leave out a step of the code"), "{}", said.out);
        let (_, said) = certified(&text, question, |file| file["coverage"] = Value::Null);
        assert!(said.errors.contains("damaged"), "{}", said.out);
    }
}

#[test]
fn a_tautology_about_a_local_changes_no_winner_and_no_run() {
    let text = text_of("c1-unused-local");
    for objective in ["never(P.differ)", "never(P.differ) & inf(P.last == 0 | P.last != 0)"] {
        let ask = |command| {
            let flags = format!("--fairness transition --objective '{objective}' --json");
            run(&text, &format!("tso-games {command} a.tso {flags}")).json()
        };
        assert_eq!(ask("solve")["winner"], "process", "{objective}");
        assert_eq!(ask("run")["exists"], true, "{objective}");
    }
}

#[test]
fn bounded_programs_need_no_ranges() {
    for name in ["f1-sense-barrier", "f2-job-counter", "f3-chase-lev"] {
        let said = run(&text_of(name), "tso-games reach a.tso --json");
        assert_eq!((&said.json()["reachable"], &*said.errors), (&json!(false), ""), "{name}");
    }
}

/// Its tickets grow for ever.
fn ticket_lock(wait: &str) -> String {
    format!(
        "var next = 0\nvar serving = 0\nprocess P(i in 0..1) {{\n  local mine\n  loop {{\n    \
         mine = faa(next, 1)\n    await {wait}\n    cs: serving = mine + 1\n  }}\n}}\n\
         target P0.cs & P1.cs\n"
    )
}

#[test]
fn a_bug_is_found_where_a_counter_has_no_bound() {
    let late = ticket_lock("serving == mine || mine == 9");
    let answer = run(&late, "tso-games reach a.tso --json").json();
    assert_eq!([&answer["reachable"], &answer["certified"]], [true, true]);
    assert_eq!(run(&late, "tso-games fences a.tso --json").json()["hopeless"], true);
}

#[test]
fn without_a_bug_such_a_counter_is_named_and_nothing_is_claimed() {
    let text = "var n = 0\nprocess P {\n  loop {\n    faa(n, 1)\n    assert n != -1\n  }\n}\n";
    for question in ["reach a.tso", "fences a.tso", "solve a.tso", "run a.tso --objective true"] {
        let said = run(text, &format!("tso-games {question}"));
        assert_eq!(said.status, 3, "{question}: {}", said.out);
        let said = said.out.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(said.contains("in line 4, no bound was found for the values that `n`"), "{said}");
    }
    for format in ["tso", "dot", "tikz"] {
        let said = run(text, &format!("tso-games export a.tso --format {format}"));
        assert!(said.status == 1 && said.errors.contains("a.tso:4:5"), "{}", said.errors);
    }
}
