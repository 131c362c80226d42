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
    // In one run, herd7 refuses a test whose name it has seen.
    let renamed = |(index, file): (usize, &String)| {
        let text = fs::read_to_string(folder.join(file)).expect("the test can be read");
        let (architecture, rest) = text.split_once(' ').expect("a name follows the architecture");
        table.file(
            &format!("{index}.litmus"),
            &format!("{architecture} {index}-{}", rest.trim_start()),
        )
    };
    let files: Vec<_> = listed.keys().enumerate().map(renamed).collect();

    let theirs = best_of_three(peer(&herd).args(&files));
    let own = best_of_three(ours().args(["litmus", "--jobs", "1"]).args(&files));
    let errata = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/herd-errata.json");
    let errata: serde_json::Value =
        serde_json::from_slice(&fs::read(errata).expect("the errata")).expect("they are JSON");
    let expected = answers(&theirs.output);
    let found = answers(&own.output);
    assert_eq!([expected.len(), found.len()], [files.len(); 2], "both answer every test");
    let mut wrong = 0;
    for ((file, mut expected), found) in listed.keys().zip(expected).zip(found) {
        if let Some(erratum) = errata.get(file).filter(|_| expected != found) {
            let impossible = erratum["impossible"].as_array().expect("a list of states");
            expected.0.retain(|state| impossible.iter().all(|other| other != state));
            expected.1 = erratum["observation"].as_str().expect("a word");
            wrong += 1;
        }
        assert_eq!(found, expected, "{file}");
    }

    let ratio = theirs.seconds / own.seconds;
    let count = files.len();
    let own = own.seconds * 1000.0;
    let theirs = theirs.seconds;
    let measured = format!(
        "{ratio:.0} times: {count} tests in {own:.0} ms against {theirs:.1} s; on {wrong}, herd7 lists impossible states"
    );
    table.row(WORK, TARGET, &measured, ratio >= 30.0);
}

/// For each test its final states, sorted, and its observation without herd's counts.
fn answers(output: &str) -> Vec<(Vec<&str>, &str)> {
    let mut answers = Vec::new();
    let mut states = Vec::new();
    for line in output.lines() {
        if line.starts_with("Observation ") {
            states.sort_unstable();
            answers.push((std::mem::take(&mut states), line.split(' ').nth(2).unwrap_or("")));
        } else if line.ends_with(';') {
            states.push(line);
        }
    }
    answers
}
