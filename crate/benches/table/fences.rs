//! The fewest fences, against Memorax's `fencins`.

use std::{fs::File, path::Path};

use crate::harness::{Run, Table, best_of_three, ours, peer, quickest, run};

/// Those that Memorax finishes, under `rmm/` in the corpus.
const FINISHED: [&str; 18] = [
    "clh",
    "mp",
    "wrc",
    "iriw",
    "lb",
    "nbw_w_wr",
    "../persist/alternating_bit",
    "rwc",
    "burns",
    "dekker",
    "dekker_simple",
    "peterson",
    "peterson_single",
    "sb",
    "rwc_1_1_2",
    "burns_3",
    "szymanski",
    "sb_1_2",
];
const UNFINISHED: [&str; 3] = ["bakery.bound2", "lamport_fast", "../persist/lamport2"];

pub fn rows(table: &mut Table) {
    against_memorax(table);
    beyond_memorax(table);
}

/// The whole command is timed.
fn count(file: &Path) -> (Run, Option<u64>) {
    let run = best_of_three(ours().arg("fences").arg(file).arg("--json"));
    let count = run.json()["count"].as_u64();
    (run, count)
}

fn memorax(command: &str, file: &Path) -> (Run, u64) {
    let best = quickest(|| {
        let input = File::open(file).expect("the corpus has the file");
        run(peer(command).args(["fencins", "-a", "sb", "--rff", "--fmin", "cost"]).stdin(input))
    });
    let first = best.output.lines().find_map(|line| line.strip_prefix("#0: {")?.strip_suffix('}'));
    let first = first.unwrap_or_else(|| panic!("no answer for {file:?}"));
    let count = first.split_terminator(',').count() as u64;
    (best, count)
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

fn against_memorax(table: &mut Table) {
    let work = "the fewest fences, where Memorax's `fencins` finds them";
    let target = "100 times as fast, geometric mean";
    let Some(corpus) = table.needs("TSO_CORPUS", work, target) else { return };
    let Some(command) = table.needs("MEMORAX", work, target) else { return };
    let mut all = Vec::new();
    let mut hard = Vec::new();
    for name in FINISHED {
        let file = Path::new(&corpus).join(format!("rmm/{name}.rmm"));
        let (theirs, expected) = memorax(&command, &file);
        let (ours, found) = count(&file);
        eprintln!("{name}: {:.4} s, Memorax {:.4} s", ours.seconds, theirs.seconds);
        assert_eq!(found, Some(expected), "{name}");
        all.push(theirs.seconds / ours.seconds);
        hard.extend(all.last().filter(|_| theirs.seconds > 0.1));
    }
    let mean = geometric_mean(&all);
    let measured = format!(
        "{mean:.0} times over all {}; {:.0} times over the {} that Memorax needs over 0.1 s for",
        all.len(),
        geometric_mean(&hard),
        hard.len()
    );
    table.row(work, target, &measured, mean >= 100.0);
}

fn beyond_memorax(table: &mut Table) {
    let work = "the fewest fences, where `fencins` runs out of 20 s";
    let target = "each within 10 s";
    let Some(corpus) = table.needs("TSO_CORPUS", work, target) else { return };
    let runs = UNFINISHED.map(|name| count(&Path::new(&corpus).join(format!("rmm/{name}.rmm"))));
    let found = runs.iter().filter(|(_, count)| count.is_some()).count();
    let seconds = runs.iter().map(|(run, _)| run.seconds).fold(0.0, f64::max);
    let measured = format!("{found} of {} found, each within {seconds:.3} s", runs.len());
    table.row(work, target, &measured, found == runs.len() && seconds <= 10.0);
}
