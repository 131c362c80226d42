//! Memorax's benchmarks, against its `dual` back end.

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
};

use crate::harness::{Run, Table, best_of_three, ours, peer, quickest, run};

pub fn rows(table: &mut Table) {
    against_memorax(table);
    beyond_memorax(table);
}

/// The benchmarks for which the corpus lists one of these answers of Memorax.
fn benchmarks(corpus: &str, answers: &[&str]) -> Vec<PathBuf> {
    let folder = Path::new(corpus).join("rmm");
    let listed = fs::read_to_string(folder.join("expected.tsv")).expect("the corpus has a table");
    let rows = listed.lines().map(|row| row.split('\t').collect::<Vec<_>>());
    rows.filter(|row| answers.contains(&row[1])).map(|row| folder.join(row[0])).collect()
}

/// The whole command is timed: starting, reading, translating, searching and replaying.
fn decide(file: &Path) -> (Run, Option<bool>) {
    let run = best_of_three(ours().arg("reach").arg(file).args(["--json", "--timeout", "15"]));
    let reachable = run.json()["reachable"].as_bool();
    (run, reachable)
}

fn memorax(command: &str, file: &Path) -> (Run, bool) {
    let best = quickest(|| {
        let input = File::open(file).expect("the corpus has the files that it lists");
        run(peer(command).args(["-a", "dual", "reach"]).stdin(input))
    });
    let answer = best.output.lines().find_map(|line| line.trim().strip_prefix("Reachable:"));
    let reachable = answer.unwrap_or_else(|| panic!("no answer for {file:?}")).trim() == "Yes";
    (best, reachable)
}

fn against_memorax(table: &mut Table) {
    let work = "`.rmm` benchmarks that Memorax's `dual` back end needs over 0.1 s for";
    let target = "20 times as fast, geometric mean, and slower on none";
    let Some(corpus) = table.needs("TSO_CORPUS", work, target) else { return };
    let Some(command) = table.needs("MEMORAX", work, target) else { return };
    let files = benchmarks(&corpus, &["true", "false"]);
    let mut logarithms = Vec::new();
    let mut least = f64::INFINITY;
    for file in &files {
        let (theirs, expected) = memorax(&command, file);
        let (ours, reachable) = decide(file);
        eprintln!("{}: {:.4} s, Memorax {:.4} s", file.display(), ours.seconds, theirs.seconds);
        assert_eq!(reachable, Some(expected), "{file:?}");
        let ratio = theirs.seconds / ours.seconds;
        logarithms.extend((theirs.seconds > 0.1).then_some(ratio.ln()));
        least = least.min(ratio);
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    let measured = format!(
        "{mean:.0} times over {} benchmarks; at least {least:.1} times on each of all {}",
        logarithms.len(),
        files.len()
    );
    table.row(work, target, &measured, mean >= 20.0 && least >= 1.0);
}

fn beyond_memorax(table: &mut Table) {
    let work = "the benchmarks on which Memorax runs out of 15 s";
    let target = "all decided within 15 s and 2 GB each";
    let Some(corpus) = table.needs("TSO_CORPUS", work, target) else { return };
    let files = benchmarks(&corpus, &["timeout"]);
    let mut decided = 0;
    let mut seconds = 0.0_f64;
    let mut bytes = 0.0_f64;
    for file in &files {
        let (run, reachable) = decide(file);
        eprintln!("{}: {reachable:?} in {:.4} s", file.display(), run.seconds);
        decided += usize::from(reachable.is_some());
        (seconds, bytes) = (seconds.max(run.seconds), bytes.max(run.bytes));
    }
    let measured = format!(
        "{decided} of {} decided, each within {seconds:.3} s and {:.0} MB",
        files.len(),
        bytes / 1e6
    );
    table.row(work, target, &measured, decided == files.len() && seconds <= 15.0 && bytes <= 2e9);
}
