//! Prints the figures of `docs/benchmarks.md`, each beside its target. Words on the command line
//! choose groups of rows: `cargo bench -- arenas channels`.

mod arenas;
mod channels;
mod deadline;
mod fair;
mod fences;
mod harness;
mod litmus;
mod persist;
mod rmm;
mod scale;
mod spin;
mod starvation;

use harness::Table;

type Group = (&'static str, fn(&mut Table));

/// The groups that search in this process come last, since a child inherits its peak of memory.
const GROUPS: &[Group] = &[
    ("litmus", litmus::rows),
    ("arenas", arenas::rows),
    ("channels", channels::rows),
    ("rmm", rmm::rows),
    ("fences", fences::rows),
    ("scale", scale::rows),
    ("persist", persist::rows),
    ("starvation", starvation::rows),
    ("deadline", deadline::rows),
    ("spin", spin::rows),
    ("fair", fair::rows),
];

fn main() {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let mut table = Table::start();
    for (name, rows) in GROUPS {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            rows(&mut table);
        }
    }
}
