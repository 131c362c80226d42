//! The litmus corpus against herd7, each as one process on one thread.

use std::{collections::BTreeMap, fs, path::Path};

use crate::harness::{Table, best_of_three, ours, peer};

const WORK: &str = "the litmus corpus, one process for all files";
const TARGET: &str = "30 times herd7 on one thread";

pub fn rows(table: &mut Table) {
    let Some(corpus) = table.needs("TSO_CORPUS", WORK, TARGET) else { return };
    let Some(herd) = table.needs("HERD7", WORK, TARGET) else { return };
    let folder = Path::new(&corpus).join("litmus");
    let listed = fs::read(folder.join("expected.json")).expect("the corpus lists its tests");
    let listed: BTreeMap<String, serde_json::Value> =
        serde_json::from_slice(&listed).expect("the list is JSON");
    let files: Vec<_> = listed.keys().map(|file| folder.join(file)).collect();

    let theirs = best_of_three(peer(&herd).args(&files));
    let own = best_of_three(ours().args(["litmus", "--jobs", "1"]).args(&files));
    let expected = answers(&theirs.output);
    assert_eq!(expected.len(), files.len(), "herd7 answers every test");
    assert_eq!(answers(&own.output), expected, "the answers are herd7's");

    let (ratio, count) = (theirs.seconds / own.seconds, files.len());
    let (own, theirs) = (own.seconds * 1000.0, theirs.seconds);
    let measured = format!("{ratio:.0} times: {count} tests in {own:.0} ms against {theirs:.1} s");
    table.row(WORK, TARGET, &measured, ratio >= 30.0);
}

/// For each test its final states, sorted, and its observation without herd's counts.
fn answers(output: &str) -> Vec<(Vec<&str>, Vec<&str>)> {
    let (mut answers, mut states) = (Vec::new(), Vec::new());
    for line in output.lines() {
        if line.starts_with("Observation ") {
            states.sort_unstable();
            answers.push((std::mem::take(&mut states), line.split(' ').take(3).collect()));
        } else if line.ends_with(';') {
            states.push(line);
        }
    }
    answers
}
