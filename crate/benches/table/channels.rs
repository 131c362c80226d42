//! The process-fair game of a channel system that sends and receives one word.

use crate::harness::{Table, ours, run};

/// Each word, and whether it can be carried out.
const WORDS: [(&str, bool); 6] = [
    ("!a !b !c ?a ?b ?c", true),
    ("!a !b !c ?a ?b ?b", false),
    ("!a !b !a ?a ?b ?a", true),
    ("!a !b !a ?a ?a ?b", false),
    ("!a ?a !b !c ?b ?c", true),
    ("!a ?a !b ?b !c ?a", false),
];

pub fn rows(table: &mut Table) {
    let mut slowest = 0.0f64;
    let mut decided = 0;
    for (word, reachable) in WORDS {
        let edges: String = word
            .split(' ')
            .enumerate()
            .map(|(i, op)| format!("s{i} -> s{} : {op}\n", i + 1))
            .collect();
        let system = table.file("word.pcs", &format!("init s0\nfinal s6\n{edges}"));
        let program =
            table.file("word.tso", &run(ours().args(["reduce", "pcs-process"]).arg(system)).output);
        let solved = run(ours().arg("solve").arg(program).args(["--json", "--timeout", "60"]));
        let verdict = solved.json();
        eprintln!(
            "{word}: {} in {:.2} s, {} vertices",
            verdict["winner"], solved.seconds, verdict["vertices"]
        );
        assert_ne!(verdict["winner"], if reachable { "process" } else { "update" }, "{word}");
        decided += usize::from(verdict["winner"] != "unknown");
        slowest = slowest.max(solved.seconds);
    }
    table.row(
        "the process-fair game of three sends and three receives, reachable or not",
        "within 10 s",
        &format!("{decided} of {} words decided, the slowest in {slowest:.1} s", WORDS.len()),
        decided == WORDS.len() && slowest <= 10.0,
    );
}
