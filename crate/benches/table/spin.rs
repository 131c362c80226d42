//! Exhaustive search of a filter lock with bounded store buffers, against Spin on a Promela twin.

use std::{fmt::Write, time::Instant};

use serde_json::Value;
use tso_games::{Budget, Format, count_configurations, import};

use crate::harness::{Table, best_of_three, peer, run};

const PROCESSES: usize = 4;
/// A write waits while its buffer holds this many messages.
const CAPACITY: usize = 3;

pub fn rows(table: &mut Table) {
    let work = "exhaustive search of one lock with bounded buffers, reductions off on both sides";
    let target = "twice Spin's states a second";
    let Some(spin) = table.needs("SPIN", work, target) else { return };
    let program = import(&filter_lock(), Format::Rmm).into_result().expect("the lock is valid");

    let twin =
        table.file("twin.pml", &promela(&serde_json::to_value(&program).expect("plain data")));
    // `-o1 -o2 -o3` and `NOREDUCE` switch reductions off. All else is set for Spin's top speed.
    run(peer(&spin).args(["-o1", "-o2", "-o3", "-a"]).arg(twin).current_dir(table.scratch()));
    let flags = ["-O2", "-w", "-DNOREDUCE", "-DSAFETY", "-DNOFAIR", "-DNOBOUNDCHECK"];
    run(peer("cc").args(flags).args(["-o", "pan", "pan.c"]).current_dir(table.scratch()));
    let mut verifier = std::process::Command::new(table.scratch().join("pan"));
    let theirs =
        best_of_three(verifier.args(["-E", "-n", "-w21", "-m400000"]).current_dir(table.scratch()));
    let stored = theirs.output.lines().find_map(|line| line.trim().strip_suffix(" states, stored"));
    let states: usize = stored.and_then(|count| count.parse().ok()).expect(&theirs.output);
    assert!(theirs.output.contains("errors: 0") && !theirs.output.contains("too small"));

    let search = |_| {
        let mut budget = Budget::default();
        let started = Instant::now();
        budget.time *= 10;
        let count = count_configurations(&program, CAPACITY, budget);
        assert_eq!(count, Ok(Some(states)), "the same states, and mutual exclusion in all");
        started.elapsed().as_secs_f64()
    };
    let seconds = (0..3).map(search).fold(f64::INFINITY, f64::min);
    let ratio = theirs.seconds / seconds;
    let millions = states as f64 / 1e6;
    let measured = format!(
        "{ratio:.1} times: {:.1} against {:.1} million a second, {states} states on both sides",
        millions / seconds,
        millions / theirs.seconds
    );
    table.row(work, target, &measured, ratio >= 2.0);
}

/// Peterson's lock for several processes, with the fence that it needs under TSO.
fn filter_lock() -> String {
    let pair = |p, q| (0..PROCESSES).map(move |r| if r == p || r == q { "CS " } else { "* " });
    let pairs = (0..PROCESSES).flat_map(|p| (0..p).map(move |q| pair(p, q).collect::<String>()));
    let mut text = format!("forbidden {}\ndata\n", pairs.collect::<Vec<_>>().join(";"));
    let range = format!("0 : [0:{PROCESSES}]");
    (1..PROCESSES).for_each(|level| writeln!(text, "last{level} = {range}").unwrap());
    for p in 0..PROCESSES {
        writeln!(text, "process data level = {range} registers $r = {range} text START:").unwrap();
        for level in 1..PROCESSES {
            let others = (0..PROCESSES - 1).map(|other| {
                format!("read: $r := level[{other}]; if $r >= {level} then goto W{level}")
            });
            writeln!(
                text,
                "write: level[my] := {level}; write: last{level} := {p}; fence;
                 W{level}: read: $r := last{level}; if $r = {p} then {{ {} }};",
                others.collect::<Vec<_>>().join("; ")
            )
            .unwrap();
        }
        text += "CS: write: level[my] := 0; goto START\n";
    }
    text
}

/// A label for each state and a `d_step` for each transition or update, so that Spin's states are
/// our configurations. A message is the byte 16 x + d + 1, and an empty place is 0.
fn promela(program: &Value) -> String {
    let list = |value: &Value| value.as_array().expect("a list").clone();
    let number = |value: &Value| value.as_u64().expect("an index");
    let memory: Vec<_> =
        list(&program["variables"]).iter().map(|x| x["initial"].to_string()).collect();
    let mut text =
        format!("byte inside;\nbyte m[{}] = {{ {} }};\n", memory.len(), memory.join(", "));
    let shift: String = (1..CAPACITY).map(|i| format!("b[{}] = b[{i}]; ", i - 1)).collect();
    let update = format!("n > 0; m[(b[0] - 1) >> 4] = (b[0] - 1) & 15; {shift}n--; b[n] = 0");
    for process in list(&program["processes"]) {
        let name = process["name"].as_str().expect("a name");
        let states = list(&process["states"]);
        writeln!(text, "active proctype {name}() {{\nbyte b[{CAPACITY}], n;").unwrap();
        for from in 0..states.len() {
            writeln!(text, "s{from}: if\n:: d_step {{ {update} }}; goto s{from}").unwrap();
            for edge in list(&process["transitions"]).iter().filter(|edge| edge["from"] == from) {
                let instruction = &edge["instruction"];
                let to = number(&edge["to"]) as usize;
                let access = || (number(&instruction["variable"]), number(&instruction["value"]));
                let mut step = match instruction["op"].as_str() {
                    Some("rd") => read(access()),
                    Some("wr") => format!("n < {CAPACITY}; b[n] = {}; n++", message(access())),
                    Some("mf") => "n == 0".to_owned(),
                    other => panic!("the lock has no {other:?}"),
                };
                if states[to] == "CS" {
                    step += "; inside++; assert(inside == 1)";
                } else if states[from] == "CS" {
                    step += "; inside--";
                }
                writeln!(text, ":: d_step {{ {step} }}; goto s{to}").unwrap();
            }
            text += "fi;\n";
        }
        text += "}\n";
    }
    text
}

fn message((variable, value): (u64, u64)) -> u64 {
    16 * variable + value + 1
}

/// The newest message on the variable decides, and else memory.
fn read((variable, value): (u64, u64)) -> String {
    (0..CAPACITY).fold(format!("m[{variable}] == {value}"), |older, i| {
        format!(
            "((b[{i}] - 1) >> 4 == {variable} -> b[{i}] == {} : {older})",
            message((variable, value))
        )
    })
}
