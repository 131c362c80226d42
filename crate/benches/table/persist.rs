//! The fair games of real programs: the benchmarks of Persist.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::harness::{Table, ours, run};

/// Their counters run to 1,000.
const LEFT_OUT: [&str; 3] = ["bakery3", "nbw_w_5r", "ticket_spin_lock"];

const GAMES: [[&str; 2]; 3] = [["reach", "update"], ["safety", "process"], ["safety", "both"]];

pub fn programs(corpus: &str) -> Vec<PathBuf> {
    let folder = fs::read_dir(Path::new(corpus).join("persist")).expect("the corpus has them");
    let files = folder.map(|entry| entry.expect("the folder can be listed").path());
    let mut files: Vec<_> = files.filter(|file| file.extension() == Some("rmm".as_ref())).collect();
    files.sort();
    files
}

pub fn rows(table: &mut Table) {
    let work = "three fair games of twelve of Persist's programs, under `store` and `load`";
    let target = "65 of 72 decided within 10 s and 2 GB each, and 56 within 1 s";
    let Some(corpus) = table.needs("TSO_CORPUS", work, target) else { return };
    let mut files = programs(&corpus);
    files.retain(|file| !LEFT_OUT.iter().any(|name| file.file_stem() == Some(name.as_ref())));
    let mut games = 0;
    let mut decided = Vec::new();
    for file in &files {
        for [objective, fairness] in GAMES {
            for semantics in ["store", "load"] {
                let game =
                    ["--objective", objective, "--fairness", fairness, "--semantics", semantics];
                let solved = run(ours().arg("solve").arg(file).args(game).args([
                    "--json",
                    "--timeout",
                    "10",
                ]));
                let verdict = solved.json();
                eprintln!(
                    "{} {objective}/{fairness}/{semantics}: {} in {:.2} s",
                    file.display(),
                    verdict["winner"],
                    solved.seconds
                );
                games += 1;
                if verdict["certified"] == true && solved.seconds <= 10.0 && solved.bytes <= 2e9 {
                    decided.push(solved.seconds);
                }
            }
        }
    }
    let quick = decided.iter().filter(|&&seconds| seconds <= 1.0).count();
    let measured = format!(
        "{} of {games} decided and certified within 10 s and 2 GB each, {quick} within 1 s",
        decided.len()
    );
    table.row(work, target, &measured, decided.len() >= 65 && quick >= 56);
}
