//! A series of finite games with rising bounds. A growing arena is solved each time it has
//! quadrupled, since a part often suffices.

use super::{
    bounds,
    proof::{Record, Solved},
    task::{Finding, Task},
};
use crate::{
    analysis::schedule::{Method, Methods},
    budget::{Exhausted, Meter},
    finite::Explorer,
    game::{Bounds, FiniteGame, Player},
    graph::Regions,
    program::{Objective, ProcessId},
};

/// Vertices explored before an arena is first solved. Smaller arenas are always whole.
pub(super) const FIRST_SIZE: usize = 1 << 15;

/// Small steps of a solver that take about as long as exploring one vertex.
const TICKS_PER_VERTEX: usize = 32;

pub(super) struct Series {
    task: Task,
    /// Absent once no bound is left to raise.
    game: Option<FiniteGame>,
    explorer: Option<Explorer>,
    /// Vertices explored, in all its games.
    work: usize,
    /// How often its bounds have been raised.
    round: usize,
    /// A series with a handicap of 4 gets a quarter of the work of one with 1.
    handicap: usize,
    patience: Patience,
}

/// The general solver can take exponential time, which the other methods must not wait for.
pub(super) struct Patience {
    /// How many times as long as exploring an arena solving it may take.
    times: usize,
    /// Whether that was too little for the present arena.
    pub has_run_out: bool,
}

impl Patience {
    pub const FIRST: Self = Self { times: 2, has_run_out: false };

    /// Solves the arena, unless that takes too long. Then the time counts as `work`, and the next
    /// try gets four times as much.
    pub fn solve(
        &mut self,
        explorer: &Explorer,
        beyond: Player,
        work: &mut usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Regions>, Exhausted> {
        let effort = explorer.explored().max(FIRST_SIZE).saturating_mul(self.times);
        let ticks = effort.saturating_mul(TICKS_PER_VERTEX);
        let regions = meter.with_ticks(ticks, |meter| explorer.solve(beyond, meter))?;
        self.has_run_out = regions.is_none();
        if self.has_run_out {
            *work = work.saturating_add(effort);
            self.times = self.times.saturating_mul(4);
        }
        Ok(regions)
    }
}

/// Buffers that are evidently short are exact from the first game on. In case that makes the
/// arenas too large, two slower series raise every bound from 0. Where buffers can be saturated,
/// one more tries that.
pub(super) fn bracket(task: &Task) -> Methods<'static, Finding> {
    let Task { settings, reductions, .. } = task;
    let evident = task.evident_bounds();
    let saturated = task.saturable();
    let first = Bounds::new(evident.iter().map(|bound| bound.unwrap_or(0)).collect());
    let mut all = vec![Series::new(task, FiniteGame::Weak(first.clone()))];
    // Under eventual fairness, little is won without the laws. In the paper's games they come late.
    let endless_plays_count = settings.process_fair() || settings.objective != Objective::Safety;
    let lawful = reductions.queue_laws && endless_plays_count;
    let laws = lawful && settings.fairness.is_eventual();
    let strong = |bounds: &Bounds, laws| FiniteGame::Strong(Bounds { laws, ..bounds.clone() });
    if evident.contains(&None) {
        let handicap = if saturated.is_empty() { 1 } else { 4 };
        all.push(Series { handicap, ..Series::new(task, strong(&first, laws)) });
        if lawful && !laws {
            let work = if settings.is_classic() { FIRST_SIZE } else { FIRST_SIZE / 32 };
            all.push(Series { handicap: 4, work, ..Series::new(task, strong(&first, true)) });
        }
    }
    if !saturated.is_empty() {
        all.push(Series::new(task, FiniteGame::Strong(Bounds { saturated, ..first.clone() })));
    }
    if first.prefix.iter().any(|&bound| bound > 1) {
        let zero = Bounds::new(vec![0; evident.len()]);
        for game in [FiniteGame::Weak(zero.clone()), strong(&zero, laws)] {
            all.push(Series { handicap: 8, work: FIRST_SIZE, ..Series::new(task, game) });
        }
    }
    // For the games that no bound settles. They begin after the fixed strategies.
    let late = |game| Series { handicap: 4, work: task.large() / 3, ..Series::new(task, game) };
    if evident.contains(&None) && reductions.stretches {
        all.push(late(FiniteGame::Stretches(first.clone())));
    }
    if evident.contains(&None) && reductions.backlogs && endless_plays_count {
        let visible_messages = task.backlogs_may_keep_to_visible_messages();
        let series = late(FiniteGame::Backlogs(Bounds { visible_messages, ..first }));
        // Under eventual fairness, no other strong game keeps to visible messages.
        let is_smallest = visible_messages && settings.fairness.is_eventual();
        all.push(if is_smallest { Series { handicap: 1, ..series } } else { series });
    }
    all.into_iter().map(|series| Box::new(series) as _).collect()
}

/// Strong games in which these processes never run.
pub(super) fn among(task: &Task, resting: Vec<ProcessId>) -> Methods<'static, Finding> {
    let visible_messages = task.may_keep_to_visible_messages();
    let zero = Bounds::new(vec![0; task.program.processes.len()]);
    vec![Box::new(Series::new(
        task,
        FiniteGame::Strong(Bounds { visible_messages, resting, ..zero }),
    ))]
}

/// What `work` counts as for a method that wins in a small arena or hardly ever. Once that is large,
/// the bracket gets most of the budget.
pub(super) fn of_a_long_shot(work: usize) -> usize {
    let overdue = (work / (5 * FIRST_SIZE)).min(3);
    work.saturating_mul(1 + overdue.pow(3))
}

impl Series {
    pub fn new(task: &Task, game: FiniteGame) -> Self {
        Self {
            task: task.clone(),
            game: Some(game),
            explorer: None,
            work: 0,
            round: 0,
            handicap: 1,
            patience: Patience::FIRST,
        }
    }

    /// The arena has proved too large to look at, so it may as well lose what only a viewer would miss.
    fn keep_to_visible_messages(&mut self) {
        if let Some(FiniteGame::Weak(bounds) | FiniteGame::Strong(bounds)) = &mut self.game
            && self.task.may_keep_to_visible_messages()
            && !bounds.visible_messages
            && !bounds.laws
        {
            bounds.visible_messages = true;
            self.explorer = None;
        }
    }
}

impl Method for Series {
    type Finding = Finding;

    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<Finding>, Exhausted> {
        let game = self.game.as_mut().expect("the series is not spent");
        let explorer = self.explorer.get_or_insert_with(|| self.task.explorer(game));
        if !self.patience.has_run_out {
            let before = explorer.explored();
            self.task.grow(explorer, meter)?;
            self.work += explorer.explored() - before;
        }
        let opponent = explorer.game.favoured().opponent();
        let regions = match self.handicap {
            1 => Some(explorer.solve(opponent, meter)?),
            _ => self.patience.solve(explorer, opponent, &mut self.work, meter)?,
        };
        let Some(regions) = regions else { return Ok(None) };

        let won = regions.winner[explorer.arena.start] == explorer.game.favoured();
        if !won && !explorer.arena.is_complete() {
            self.keep_to_visible_messages();
            return Ok(None);
        }
        self.round += 1;
        let explorer = self.explorer.take().expect("it was just used");
        let overflowed = explorer.game.overflowed();
        if !bounds::raise(&self.task.program, self.task.settings.semantics, game, overflowed) {
            self.game = None;
        }
        Ok(Some(Finding::Solved(Box::new(Solved { explorer, regions }))))
    }

    fn cost(&self) -> usize {
        let next = 3 * self.explorer.as_ref().map_or(0, Explorer::explored);
        // If many bounds have not helped, other methods get their turn although the arenas are small.
        let fruitless = self.round.saturating_pow(3).saturating_mul(16).min(self.task.large());
        let work = self.work + next + fruitless;
        let sharper = |game: &FiniteGame| {
            matches!(game, FiniteGame::Stretches(_)) || (game.laws().is_some() && self.handicap > 1)
        };
        let work =
            if self.game.as_ref().is_some_and(sharper) { of_a_long_shot(work) } else { work };
        work.saturating_mul(self.handicap)
    }

    fn round(&self) -> Option<usize> {
        Some(self.round).filter(|_| self.handicap == 1)
    }

    fn bytes(&self) -> usize {
        self.explorer.as_ref().map_or(0, Explorer::bytes)
    }

    fn is_spent(&self) -> bool {
        self.game.is_none()
    }

    fn give_way(&mut self) -> Option<Finding> {
        let record = self.unfinished();
        self.explorer = None;
        self.patience.has_run_out = false;
        record
    }

    fn unfinished(&self) -> Option<Finding> {
        Some(Finding::Unfinished(vec![Record::of(self.explorer.as_ref()?, None)]))
    }
}
