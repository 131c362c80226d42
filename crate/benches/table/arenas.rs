//! Large arenas: time and memory by size, and solving against Oink.

use std::{fmt::Write, path::Path};

use crate::harness::{Run, Table, best_of_three, ours, peer, run};

/// Oink's solvers that are quick on arenas with few priorities.
const OINK_SOLVERS: [&str; 6] = ["zlk", "tl", "npp", "fpi", "fpj", "rtl"];

/// One process goes round a ring and sets each of `bits` variables as it likes, so that all
/// 4 · `states` · 2^`bits` views occur. Its target lies behind a fence, which the update player keeps shut.
fn ring(bits: usize, states: usize) -> String {
    let mut text: String = (0..bits).map(|bit| format!("var x{bit} = 0\n")).collect();
    text.push_str(
        "process P\ninit q0\ntarget done\nq1 -> fenced : mf\nfenced -> done : rd(x0, 1)\n",
    );
    for state in 0..states {
        for value in 0..2 {
            writeln!(
                text,
                "q{state} -> q{} : wr(x{}, {value})",
                (state + 1) % states,
                state % bits
            )
            .unwrap();
        }
    }
    text
}

/// The same ring as a safety game, in which the whole arena falls into the attractor: the
/// process must leave the ring's last lap, and then deadlocks.
fn spiral(bits: usize, states: usize) -> String {
    let text = ring(bits, states)
        .replace(&format!("q{} -> q0", states - 1), &format!("q{} -> end", states - 1));
    format!("objective safety\n{text}")
}

fn solve(file: &Path) -> (Run, f64) {
    let solved = best_of_three(ours().arg("solve").arg(file).args([
        "--json",
        "--timeout",
        "120",
        "--memory",
        "4000",
    ]));
    assert_eq!(solved.json()["winner"], "update");
    let vertices = solved.json()["vertices"].as_f64().unwrap();
    (solved, vertices)
}

pub fn rows(table: &mut Table) {
    let small_file = table.file("small.tso", &ring(14, 16));
    let (small, million) = solve(&small_file);
    let (large, ten_million) = solve(&table.file("large.tso", &ring(17, 20)));
    table.row(
        &format!("a view game of {:.2} million vertices: built, solved and checked", million / 1e6),
        "about 1 s, under 200 MB",
        &format!("{:.2} s, {:.0} MB", small.seconds, small.bytes / 1e6),
        small.seconds < 1.2 && small.bytes < 200e6,
    );
    let bytes = large.bytes / ten_million;
    let ratio = large.seconds / small.seconds;
    table.row(
        &format!("the same at {:.1} million vertices", ten_million / 1e6),
        "at most 100 bytes a vertex, and 15 times the time",
        &format!("{bytes:.0} bytes a vertex, {ratio:.1} times the time"),
        bytes <= 100.0 && ratio <= 15.0,
    );
    against_oink(table, "reachability", &small_file);
    against_oink(table, "safety", &table.file("spiral.tso", &spiral(14, 44)));
}

fn against_oink(table: &mut Table, kind: &str, file: &Path) {
    let work = format!("solving a {kind} arena of a million vertices or more");
    let target = "no slower than Oink's best solver";
    let Some(oink) = table.needs("OINK", &work, target) else { return };
    let seconds = solve(file).0.json()["attempts"][0]["solvingSeconds"].as_f64().unwrap();
    let arena = table.file(
        "arena.pg",
        &run(ours().arg("export").arg(file).args(["--format", "pg", "--timeout", "120"])).output,
    );
    let solution = table.scratch().join("arena.solution");
    let time = |solver| {
        let log =
            run(peer(&oink).args(["-w", "-1", &format!("--{solver}")]).arg(&arena).arg(&solution))
                .output;
        let start = std::fs::read_to_string(&solution).unwrap().lines().nth(1).map(str::to_owned);
        assert!(
            start.is_some_and(|line| line.starts_with("0 1")),
            "Oink's {solver} names another winner"
        );
        let seconds = log
            .split("total solving time:")
            .nth(1)
            .and_then(|rest| rest.split_whitespace().next()?.parse::<f64>().ok());
        eprintln!("{kind}, Oink's {solver}: {seconds:?} s");
        (seconds.expect("Oink reports its time"), solver)
    };
    let (best, solver) =
        OINK_SOLVERS.into_iter().map(time).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    table.row(
        &work,
        target,
        &format!(
            "{:.1} times as fast as `{solver}` ({seconds:.3} s against {best:.3} s)",
            best / seconds
        ),
        seconds <= best,
    );
}
