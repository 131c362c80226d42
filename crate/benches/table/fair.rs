//! How many fair games are decided at once, although the problem is undecidable.

#[path = "../../src/program/random.rs"]
mod random;

use std::time::Duration;

use random::Shape;
use tso_games::{Budget, Fairness, Objective, Semantics, Settings, Winner, parse, solve};

use crate::harness::Table;

const PROGRAMS: u64 = 1000;

/// As large as the largest random conformance programs: three processes, two variables, and about 18 transitions.
const LARGE: Shape = Shape {
    processes: 3..=3,
    variables: 2..=2,
    states: 3..=4,
    extra_transitions: 1..=3,
    ..Shape::SMALL
};

/// The games in which fairness matters.
const GAMES: [(Objective, Fairness); 4] = [
    (Objective::Reach, Fairness::Update),
    (Objective::Safety, Fairness::Update),
    (Objective::Safety, Fairness::Process),
    (Objective::Safety, Fairness::Both),
];

pub fn rows(table: &mut Table) {
    let mut budget = Budget::default();
    budget.time = Duration::from_secs(1);
    for (semantics, target) in [(Semantics::Store, 99.0), (Semantics::Load, 95.0)] {
        let mut decided = 0;
        for seed in 0..PROGRAMS {
            let program = parse(&LARGE.text(seed)).into_result().unwrap();
            for (objective, fairness) in GAMES {
                let solution =
                    solve(&program, Settings::new(objective, fairness, semantics), budget, |_| {})
                        .unwrap();
                let verdict = solution.verdict();
                if verdict.winner != Winner::Unknown && verdict.seconds <= 1.0 {
                    decided += 1;
                } else {
                    eprintln!(
                        "seed {seed}, {}: {} after {:.2} s",
                        verdict.settings, verdict.winner, verdict.seconds
                    );
                }
            }
        }
        let share = 100.0 * f64::from(decided) / (PROGRAMS as f64 * GAMES.len() as f64);
        let work =
            format!("the four fair games of 1,000 random programs with loops, under `{semantics}`");
        table.row(
            &work,
            &format!("{target}% decided within 1 s each"),
            &format!("{share:.1}%"),
            share >= target,
        );
    }
}
