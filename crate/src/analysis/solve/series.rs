//! A series of finite games with rising bounds. A growing arena is solved each time it has
//! quadrupled, since a part often suffices.

use super::{
    bounds,
    proof::{Record, Solved},
    search::{Finding, Task},
};
use crate::{
    analysis::schedule::{Method, Methods},
    budget::{Exhausted, Meter},
    finite::Explorer,
    game::{Bounds, FiniteGame},
    program::Objective,
};

/// Vertices explored before an arena is first solved. Smaller arenas are always whole.
pub(super) const FIRST_SIZE: usize = 1 << 15;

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
}

/// Buffers that are evidently short are exact from the first game on. In case that makes the
/// arenas too large, two slower series raise every bound from 0. Where buffers can be saturated,
/// one more tries that.
pub(super) fn bracket(task: &Task) -> Methods<'static, Finding> {
    let Task { program, settings, reductions, start, .. } = task;
    let evident = bounds::evident(program, settings.semantics, &start.configuration);
    let mut saturated = bounds::saturable(program, *settings, &evident);
    saturated.retain(|_| reductions.saturation);
    let first = Bounds::new(evident.iter().map(|bound| bound.unwrap_or(0)).collect());
    let mut all = vec![Series::new(task, FiniteGame::Weak(first.clone()))];
    // Under eventual fairness, little is won without the laws. In the paper's games they come late.
    let lawful = reductions.queue_laws
        && (settings.process_fair() || settings.objective != Objective::Safety);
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
    all.into_iter().map(|series| Box::new(series) as _).collect()
}

impl Series {
    fn new(task: &Task, game: FiniteGame) -> Self {
        Self {
            task: task.clone(),
            game: Some(game),
            explorer: None,
            work: 0,
            round: 0,
            handicap: 1,
        }
    }

    /// The arena has proved too large to look at, so it may as well lose what only a viewer would miss.
    fn keep_to_visible_messages(&mut self) {
        let allowed = self.task.settings.semantics.facts().allows.visible_messages
            && !self.task.settings.fairness.is_eventual();
        if let Some(bounds) = self.game.as_mut().and_then(FiniteGame::bounds_mut)
            && allowed
            && self.task.reductions.visible_messages
            && !bounds.visible_messages
            && !bounds.laws
        {
            bounds.visible_messages = true;
            self.explorer = None;
        }
    }

    /// For a strong safety game, a series that tries only the process player's quietest moves.
    fn quiet_twin(&self) -> Option<Finding> {
        let Some(FiniteGame::Strong(bounds)) = self.game.clone() else { return None };
        let wanted = self.task.reductions.quiet_moves
            && self.task.settings.objective == Objective::Safety
            && self.task.settings.is_classic()
            && !bounds.laws
            && !bounds.quiet_moves;
        let game = FiniteGame::Strong(Bounds { quiet_moves: true, ..bounds });
        wanted.then(|| Finding::Large(vec![Box::new(Self::new(&self.task, game))]))
    }
}

impl Method for Series {
    type Finding = Finding;

    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<Finding>, Exhausted> {
        let game = self.game.as_mut().expect("the series is not spent");
        let explorer = self.explorer.get_or_insert_with(|| self.task.explorer(game));
        let is_first = self.round == 0 && self.work == 0;
        let before = explorer.explored();
        let regions = self.task.grow_and_solve(explorer, meter)?;
        self.work += explorer.explored() - before;

        if regions.winner[explorer.arena.start] != explorer.game.favoured() {
            if !explorer.arena.is_complete() {
                self.keep_to_visible_messages();
                return Ok(self.quiet_twin().filter(|_| is_first));
            }
            // Where the guess at her moves was bad, nothing has been learnt.
            if game.bounds().is_some_and(|bounds| bounds.quiet_moves) {
                self.game = None;
                return Ok(None);
            }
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
        (self.work + next).saturating_mul(self.handicap)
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
        record
    }

    fn unfinished(&self) -> Option<Finding> {
        Some(Finding::Unfinished(vec![Record::of(self.explorer.as_ref()?, None)]))
    }
}
