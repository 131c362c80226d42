//! The search for finite games that settle the real one. A plain game is settled by its view games,
//! and any other is bracketed by weak and strong games.

use std::sync::Arc;

use super::{
    fixed,
    plain::{Obstacle, Views},
    proof::{Proof, Record, Solved},
    series::{self, FIRST_SIZE},
    task::{Finding, Task},
    widening,
};
use crate::{
    analysis::schedule::{self, Methods},
    budget::{Exhausted, Meter},
    game::{FixedStrategy, Player, Position},
    program::{Program, Settings},
    switches::Reductions,
};

pub(crate) struct Search {
    task: Task,
    methods: Methods<'static, Finding>,
    pub records: Vec<Record>,
    pub failed: Vec<FixedStrategy>,
    /// The newest weak and the newest strong game that is small enough to keep for looking at.
    pub samples: [Option<Solved>; 2],
}

impl Task {
    /// The methods for a game that views do not decide. Fixed strategies begin with empty buffers.
    fn methods(&self) -> Methods<'static, Finding> {
        let mut methods = series::bracket(self);
        if self.start == self.machine().start() {
            if self.reductions.fixed_strategies {
                methods.extend(fixed::trials(self));
            }
            methods.extend(widening::widenings(self));
        }
        methods
    }
}

impl Search {
    pub fn new(
        program: Arc<Program>,
        settings: Settings,
        reductions: Reductions,
        start: Position,
    ) -> Self {
        Self::of(Task {
            program,
            settings,
            reductions,
            start,
            first_size: FIRST_SIZE,
            needs_arena: false,
        })
    }

    /// A search whose arenas nobody will look at, so that it need not build the small ones whole.
    pub fn hasty(self) -> Self {
        Self::of(Task { first_size: 512, ..self.task })
    }

    /// A search by fixed strategies alone, to run beside a whole one where there are no threads.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn aside(self) -> Self {
        let mut methods = fixed::trials(&self.task);
        methods.extend(widening::widenings(&self.task));
        Self { methods, ..self }
    }

    /// A new search for the same game, which ends in an arena.
    pub fn for_an_arena(&self) -> Self {
        Self::of(Task { needs_arena: true, ..self.task.clone() })
    }

    #[cfg(test)]
    pub(super) fn with_only(self, choose: impl FnOnce(&Task) -> Methods<'static, Finding>) -> Self {
        Self { methods: choose(&self.task), ..self }
    }

    fn of(task: Task) -> Self {
        let methods = match Obstacle::find(task.machine(), &task.start) {
            None => vec![Box::new(Views::new(&task)) as _],
            Some(_) => task.methods(),
        };
        Self { task, methods, records: Vec::new(), failed: Vec::new(), samples: [None, None] }
    }

    /// Goes on until the game is settled or the budget ends. It may then be called again.
    pub fn run(&mut self, meter: &mut Meter<'_>) -> Result<Proof, Exhausted> {
        let mut methods = std::mem::take(&mut self.methods);
        let outcome = schedule::run(&mut methods, meter, |found, more| self.judge(found, more));
        if outcome.is_err() {
            self.methods = methods;
        }
        outcome
    }

    /// The games that are still being explored.
    pub fn unfinished(&self) -> impl Iterator<Item = Record> {
        self.methods.iter().flat_map(|method| match method.unfinished() {
            Some(Finding::Unfinished(records)) => records,
            _ => Vec::new(),
        })
    }

    fn judge(&mut self, finding: Finding, more: &mut Methods<'static, Finding>) -> Option<Proof> {
        match finding {
            Finding::Solved(solved) => {
                self.records.push(solved.record());
                if let Some(winner) = solved.winner(solved.explorer.arena.start) {
                    return Some(Proof::by_games(winner, vec![*solved]));
                }
                if solved.explorer.explored() <= FIRST_SIZE {
                    let side = usize::from(solved.explorer.game.favoured() == Player::Process);
                    self.samples[side] = Some(*solved);
                }
            }
            Finding::Views(games, winner) => {
                self.records.extend(games.iter().map(Solved::record));
                match winner {
                    Some(winner) => return Some(Proof::by_games(winner, games)),
                    None => more.extend(self.task.methods()),
                }
            }
            Finding::Unfinished(records) => self.records.extend(records),
            Finding::Proof(proof) => return Some(proof),
            Finding::Failed(plan) => self.failed.push(plan),
            Finding::More(methods) => more.extend(methods),
        }
        None
    }
}
