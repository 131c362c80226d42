//! Real algorithms at sizes that the second release cannot decide, beside that release.

use std::{fs, path::Path, process::Command};

use crate::harness::{Table, ours, peer, run};

/// The programs that the reductions were made for.
const FIRST: &[&str] =
    &["chase-lev", "fast-mutex", "filter", "hazard-pointers", "mcs", "sense-barrier", "treiber"];

/// Other locks, queues and rings, as a check that the reductions are general.
const FURTHER: &[&str] = &["anderson", "bakery", "clh", "ms-queue", "ring", "rwlock", "seqlock"];

pub fn rows(table: &mut Table) {
    for (work, names, growth, wanted) in [
        ("seven algorithms", FIRST, 0, 7),
        ("the same with one more process", FIRST, 1, 3),
        ("seven further algorithms", FURTHER, 0, 7),
    ] {
        let target = format!("{wanted} proved safe within 10 s and 2 GB each");
        let (proved, measured) = prove(table, names, growth, ours);
        table.row(work, &target, &measured, proved >= wanted);

        let work = format!("{work}, by release c71d47a");
        let target = "fewer than we prove";
        let Some(release) = table.needs("TSO_RELEASE", &work, target) else { continue };
        let (theirs, measured) = prove(table, names, growth, || peer(&release));
        table.row(&work, target, &measured, theirs < proved);
    }
}

/// How many of the programs a command proves safe when their `N` is so much larger, and at what cost.
fn prove(
    table: &Table,
    names: &[&str],
    growth: usize,
    command: impl Fn() -> Command,
) -> (usize, String) {
    let mut proved = Vec::new();
    for name in names {
        let file = table.file(&format!("{name}.tso"), &grown(name, growth));
        let run = run(command().arg("reach").arg(file).args(["--json", "--timeout", "10"]));
        // A program that is refused has no answer.
        let answer = if run.output.is_empty() { serde_json::Value::Null } else { run.json() };
        eprintln!(
            "{name}, N + {growth}: {} after {} vertices, {:.2} s and {:.0} MB",
            answer["reachable"],
            answer["vertices"],
            run.seconds,
            run.bytes / 1e6
        );
        assert_ne!(answer["reachable"], true, "{name} is safe");
        if answer["reachable"] == false && run.seconds <= 10.0 && run.bytes <= 2e9 {
            proved.push(format!("{name} in {:.1} s and {:.0} MB", run.seconds, run.bytes / 1e6));
        }
    }
    let list = if proved.is_empty() { String::new() } else { format!(": {}", proved.join(", ")) };
    (proved.len(), format!("{} of {}{list}", proved.len(), names.len()))
}

fn grown(name: &str, growth: usize) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/conformance/scale");
    let text = fs::read_to_string(folder.join(name).with_extension("tso"));
    text.expect("the program is there").replace("const N = ", &format!("const N = {growth} + "))
}
