//! The search for finite games that settle the real one. A plain game is settled by its view games,
//! and any other is bracketed by weak and strong games.

use std::sync::Arc;

use super::{
    bounds,
    plain::{Obstacle, Views},
    plans,
    proof::{Proof, Record, Solved},
    series::{self, FIRST_SIZE},
    widening,
};
use crate::{
    analysis::schedule::{self, Methods},
    budget::{Exhausted, Meter},
    finite::{self, Explorer},
    game::{FiniteGame, Machine, Plan, Player, Position},
    graph::Regions,
    program::{ProcessId, Program, Settings},
    switches::Reductions,
};

/// What is to be solved.
#[derive(Clone)]
pub(super) struct Task {
    pub program: Arc<Program>,
    pub settings: Settings,
    pub reductions: Reductions,
    pub start: Position,
    /// Vertices explored before an arena is first solved.
    pub first_size: usize,
    /// Whether the proof must be an arena, and not a plan.
    pub needs_arena: bool,
}

/// What a method reports.
pub(super) enum Finding {
    /// A finite game has a winner, who may not be the real one.
    Solved(Box<Solved>),
    /// The view games that were solved, and who they show to win.
    Views(Vec<Solved>, Option<Player>),
    Unfinished(Vec<Record>),
    Proof(Proof),
    /// This plan does not win.
    Failed(Plan),
    /// These methods are now worth trying.
    More(Methods<'static, Finding>),
}

pub(crate) struct Search {
    task: Task,
    methods: Methods<'static, Finding>,
    pub records: Vec<Record>,
    pub failed: Vec<Plan>,
    /// The newest weak and the newest strong game that is small enough to keep for looking at.
    pub samples: [Option<Solved>; 2],
}

impl Task {
    pub fn machine(&self) -> Machine<'_> {
        Machine::game(&self.program, self.settings)
    }

    /// The work after which a game counts as large. Up to then, arenas are built to be looked at.
    pub fn large(&self) -> usize {
        2 * self.first_size
    }

    pub fn may_keep_to_visible_messages(&self) -> bool {
        self.backlogs_may_keep_to_visible_messages() && !self.settings.fairness.is_eventual()
    }

    pub fn backlogs_may_keep_to_visible_messages(&self) -> bool {
        self.reductions.visible_messages && self.settings.semantics.facts().allows.visible_messages
    }

    /// For each process, the most that its buffer can hold, if that is evidently little.
    pub fn evident_bounds(&self) -> Vec<Option<usize>> {
        bounds::evident(&self.program, self.settings.semantics, &self.start.configuration)
    }

    pub fn saturable(&self) -> Vec<ProcessId> {
        let mut processes = bounds::saturable(&self.program, self.settings, &self.evident_bounds());
        processes.retain(|_| self.reductions.saturation);
        processes
    }

    /// The methods for a game that views do not decide. Fixed strategies begin with empty buffers.
    fn methods(&self) -> Methods<'static, Finding> {
        let mut methods = series::bracket(self);
        if self.start == self.machine().start() {
            if self.reductions.fixed_strategies {
                methods.extend(plans::trials(self));
            }
            methods.extend(widening::widenings(self));
        }
        methods
    }

    pub fn explorer(&self, game: &FiniteGame) -> Explorer {
        finite::explorer(&self.program, self.settings, game, &self.start)
    }

    /// Explores four times as far as before.
    pub fn grow(&self, explorer: &mut Explorer, meter: &mut Meter<'_>) -> Result<(), Exhausted> {
        meter.set_stage(explorer.game.title());
        explorer.explore((4 * explorer.explored()).max(self.first_size), meter)
    }

    /// Then solves what there is.
    pub fn grow_and_solve(
        &self,
        explorer: &mut Explorer,
        meter: &mut Meter<'_>,
    ) -> Result<Regions, Exhausted> {
        self.grow(explorer, meter)?;
        explorer.solve(explorer.game.favoured().opponent(), meter)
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
        let mut methods = plans::trials(&self.task);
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
