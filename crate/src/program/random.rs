//! Seeded random programs as `.tso` text, for tests and benchmarks. It imports nothing from the
//! crate, so that a benchmark can include the file.

use std::{fmt::Write, ops::RangeInclusive};

use fastrand::Rng;

/// What a random program may contain.
#[derive(Clone, Debug)]
pub struct Shape {
    pub processes: RangeInclusive<usize>,
    pub variables: RangeInclusive<usize>,
    pub values: RangeInclusive<usize>,
    /// For each process, without its target.
    pub states: RangeInclusive<usize>,
    /// For each process, beyond one out of each state.
    pub extra_transitions: RangeInclusive<usize>,
    pub loops: bool,
    /// Whether some programs have `arw` or a joint target.
    pub extensions: bool,
}

impl Shape {
    /// One to three small processes, with loops and extensions.
    pub const SMALL: Self = Self {
        processes: 1..=3,
        variables: 1..=2,
        values: 2..=3,
        states: 2..=3,
        extra_transitions: 0..=2,
        loops: true,
        extensions: true,
    };

    /// The program with this seed.
    pub fn text(&self, seed: u64) -> String {
        let rng = &mut Rng::with_seed(seed);
        let variables = &["x", "y", "z", "w"][..rng.usize(self.variables.clone())];
        let values = rng.usize(self.values.clone());
        let processes = rng.usize(self.processes.clone());
        let atomics = self.extensions && rng.u8(..5) == 0;
        let joint = self.extensions && processes > 1 && rng.u8(..6) == 0;

        let instruction = |rng: &mut Rng| {
            let x = variables[rng.usize(..variables.len())];
            let d = rng.usize(..values);
            match rng.u8(..if atomics { 23 } else { 20 }) {
                0..8 => format!("wr({x}, {d})"),
                8..16 => format!("rd({x}, {d})"),
                16..18 => "mf".to_owned(),
                18..20 => "skip".to_owned(),
                _ => format!("arw({x}, {d}, {})", rng.usize(..values)),
            }
        };

        let mut text: String = variables.iter().map(|x| format!("var {x} = 0\n")).collect();
        let mut last_states = Vec::new();
        for p in 0..processes {
            let states = rng.usize(self.states.clone());
            let mut edges: Vec<_> = (1..states).map(|q| (q - 1, q)).collect();
            if self.loops && rng.u8(..4) > 0 {
                edges.push((states - 1, rng.usize(..states)));
            }
            for _ in 0..rng.usize(self.extra_transitions.clone()) {
                let from = rng.usize(..states);
                let to = rng.usize(..states);
                if self.loops || from < to {
                    edges.push((from, to));
                }
            }
            writeln!(text, "\nprocess P{p}\n  init q0").unwrap();
            for (from, to) in edges {
                writeln!(text, "  q{from} -> q{to} : {}", instruction(rng)).unwrap();
            }
            if !joint && (p + 1 == processes || rng.u8(..6) == 0) {
                let x = variables[rng.usize(..variables.len())];
                let d = rng.usize(1..values);
                writeln!(text, "  q{} -> qF : rd({x}, {d})\n  target qF", rng.usize(..states))
                    .unwrap();
            }
            last_states.push(states - 1);
        }
        if joint {
            writeln!(text, "\ntarget P0.q{} & P1.q{}", last_states[0], last_states[1]).unwrap();
        }
        text
    }
}
