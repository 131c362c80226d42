//! The solver against oracles that share nothing with it but the rules of play.

mod certificates;
mod code;
mod formulas;
mod parity;
mod pictures;
mod plays;
mod winners;

use std::time::Duration;

use proptest::test_runner::{TestCaseError, TestCaseResult};
use rustc_hash::FxHashMap;

use super::solve::{Solution, solve};
use crate::{
    Budget, Fairness, Objective, Program, Semantics, Settings,
    game::{Bounds, FiniteGame},
    game::{Machine, Player, Position},
    program::random::Shape,
};

const LOOP_FREE: Shape = Shape { loops: false, states: 2..=4, ..Shape::SMALL };

/// A budget of vertices alone, so that a busy machine gives the same results.
const BUDGET: Budget = Budget { time: Duration::MAX, vertices: 70_000, bytes: 1 << 30 };

/// Sets a case aside. A test fails if it sets many aside, so it cannot pass on nothing.
fn undecided() -> TestCaseResult {
    Err(TestCaseError::reject("the game is not decided"))
}

fn weak(prefix: Vec<usize>) -> FiniteGame {
    FiniteGame::Weak(Bounds::new(prefix))
}

fn strong(prefix: Vec<usize>) -> FiniteGame {
    FiniteGame::Strong(Bounds::new(prefix))
}

fn game(index: usize) -> Settings {
    Settings::games().nth(index).unwrap()
}

fn named(name: &str) -> Settings {
    Settings::games().find(|settings| settings.to_string() == name).unwrap()
}

fn solved(program: &Program, settings: Settings) -> Solution {
    solve(program, settings, BUDGET, |_| {}).unwrap()
}

fn winner(program: &Program, settings: Settings) -> Option<Player> {
    solved(program, settings).proof().map(|proof| proof.winner)
}

/// Minimax on real configurations. Every play of a loop-free program ends.
struct Exact<'a>(Machine<'a>, FxHashMap<Position, Player>);

impl<'a> Exact<'a> {
    fn new(program: &'a Program, settings: Settings) -> Self {
        Self(Machine::game(program, settings), FxHashMap::default())
    }

    fn start(&mut self) -> Player {
        self.winner(&self.0.start())
    }

    fn winner(&mut self, position: &Position) -> Player {
        let machine = self.0;
        let mover = position.turn.unwrap();
        if let Some(known) = machine
            .end(position)
            .map(|end| end.winner(machine.settings))
            .or(self.1.get(position).copied())
        {
            return known;
        }
        let wins = machine.moves(position).into_iter().any(|step| {
            let mut next = position.clone();
            machine.step(&mut next, step, &mut drop).unwrap();
            self.winner(&next) == mover
        });
        *self.1.entry(position.clone()).or_insert(if wins { mover } else { mover.opponent() })
    }
}
