//! Whether a process of a lock can starve, under the fairness that hardware and a scheduler give.

use std::path::{Path, PathBuf};

use crate::harness::{Table, best_of_three, ours};

const GALLERY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../www/src/core/gallery/programs");
const FOR_MANY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/table/locks");

const CODE: &[&str] = &["P0.cs", "P1.cs"];
const AUTOMATA: &[&str] = &["P1.cs", "P2.cs"];
const TICKETS: &[&str] = &["P1.cs0 | P1.cs1", "P2.cs0 | P2.cs1"];

/// The gallery's locks that loop for ever, each with the critical section of each process.
const LOCKS: [(&str, &[&str]); 11] = [
    ("peterson-code", CODE),
    ("dekker-code", CODE),
    ("lamport-fast", CODE),
    ("ticket-code", CODE),
    ("test-and-set", CODE),
    ("peterson", AUTOMATA),
    ("peterson-fenced", AUTOMATA),
    ("dekker", AUTOMATA),
    ("dekker-fenced", AUTOMATA),
    ("ticket", TICKETS),
    ("ticket-fenced", TICKETS),
];

fn file(folder: &str, name: &str) -> PathBuf {
    Path::new(folder).join(name).with_extension("tso")
}

pub fn rows(table: &mut Table) {
    let two = LOCKS.map(|(name, sections)| (file(GALLERY, name), sections));
    row(table, "starvation in the gallery’s two-process locks that loop", &two, 1.0);

    let edited = |folder, name: &str, old: &str, new: &str| {
        let text = std::fs::read_to_string(file(folder, name)).expect("the lock is there");
        assert!(text.contains(old), "{name} has no `{old}`");
        table.file(&format!("{name}-edited.tso"), &text.replace(old, new))
    };
    let mut three = vec![
        edited(GALLERY, "ticket-code", "N = 2", "N = 3"),
        edited(GALLERY, "test-and-set", "0..1", "0..2"),
    ];
    three.push(edited(FOR_MANY, "filter", "# fence", "fence"));
    for name in ["dijkstra", "lamport-fast"] {
        three.extend([file(FOR_MANY, name), edited(FOR_MANY, name, "# fence", "fence")]);
    }
    let sections = &["P0.cs", "P1.cs", "P2.cs"][..];
    let three: Vec<_> = three.into_iter().map(|path| (path, sections)).collect();
    row(table, "the same with three processes", &three, 10.0);
    let unfenced = [(file(FOR_MANY, "filter"), &sections[..1])];
    row(table, "the same in the filter lock without its fence", &unfenced, 10.0);
}

fn row(table: &mut Table, work: &str, locks: &[(PathBuf, &[&str])], limit: f64) {
    let mut times = Vec::new();
    let mut answered = 0;
    for (path, sections) in locks {
        for section in *sections {
            let objective = format!("fin({section})");
            let flags = ["--objective", &objective, "--fairness", "eventual+process", "--json"];
            let run = best_of_three(ours().arg("run").arg(path).args(flags));
            let exists = &run.json()["exists"];
            eprintln!("{}, {objective}: {exists} in {:.3} s", path.display(), run.seconds);
            answered += usize::from(exists.is_boolean() && run.seconds <= limit);
            times.push(run.seconds);
        }
    }
    let slowest = times.iter().copied().fold(0.0, f64::max);
    let measured = format!("{answered} of {} answered, the slowest in {slowest:.2} s", times.len());
    table.row(work, &format!("within {limit} s each"), &measured, answered == times.len());
}
