//! Holds one player to a habit, solves that small arena, and widens the habit where it loses.

use super::{
    bounds,
    proof::{Record, Solved},
    series::{self, Patience},
    task::{Finding, Task},
};
use crate::{
    analysis::schedule::{Method, Methods},
    budget::{Exhausted, Meter},
    finite::{Explorer, Fixed, Habit},
    game::{Bounds, FiniteGame},
    graph::Regions,
    model::Queues,
    program::Objective,
};

struct Widening {
    task: Task,
    habit: Habit,
    /// Absent once no bound is left to raise.
    game: Option<FiniteGame>,
    explorer: Option<Explorer>,
    /// Vertices explored, in all its arenas.
    work: usize,
    patience: Patience,
}

pub(super) fn widenings(task: &Task) -> Methods<'static, Finding> {
    let settings = task.settings;
    let visible_messages = task.may_keep_to_visible_messages();
    let bounds = Bounds { visible_messages, ..Bounds::new(vec![0; task.program.processes.len()]) };
    let buffered =
        settings.semantics.facts().queues != Queues::None && task.reductions.fixed_strategies;
    let mut habits = Vec::from_iter(buffered.then_some(Habit::FlushAtOnce));
    habits.extend((buffered && !settings.fairness.is_eventual()).then_some(Habit::HoldBack));
    let takes_turns = task.reductions.quiet_moves && settings.objective != Objective::Reach;
    habits.extend(takes_turns.then_some(Habit::TakeTurns));
    let widening = |habit| {
        let game = match habit {
            Habit::FlushAtOnce | Habit::HoldBack => FiniteGame::Weak(bounds.clone()),
            Habit::TakeTurns => {
                let laws = task.reductions.queue_laws && settings.fairness.is_eventual();
                FiniteGame::Strong(Bounds { laws, saturated: task.saturable(), ..bounds.clone() })
            }
        };
        Box::new(Widening {
            task: task.clone(),
            habit,
            game: Some(game),
            explorer: None,
            work: 0,
            patience: Patience::FIRST,
        }) as _
    };
    habits.into_iter().map(widening).collect()
}

/// Gives her all her moves wherever the play can go while she loses, unless she would lose there even
/// if every other move won. Tells whether that is anywhere new.
fn widen(
    explorer: &mut Explorer,
    lost: &Regions,
    hoped: &Regions,
    meter: &mut Meter<'_>,
) -> Result<bool, Exhausted> {
    let player = explorer.game.favoured();
    let mut keys = Vec::new();
    let mut met = vec![false; explorer.arena.size()];
    let mut pending = vec![explorer.arena.start];
    while let Some(v) = pending.pop() {
        meter.tick()?;
        if !std::mem::replace(&mut met[v], true)
            && lost.winner[v] != player
            && hoped.winner[v] == player
        {
            let successors = explorer.arena.successors(v);
            if v.owner() == player && !successors.is_empty() {
                keys.extend_from_slice(explorer.key(v));
            }
            pending.extend(successors);
        }
    }
    let words = explorer.key(explorer.arena.start).len();
    let fixed: &mut Fixed =
        (&mut *explorer.game as &mut dyn std::any::Any).downcast_mut().expect("the game is fixed");
    Ok(keys.chunks(words).filter(|key| fixed.widen(key)).count() > 0)
}

impl Method for Widening {
    type Finding = Finding;

    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<Finding>, Exhausted> {
        let game = self.game.as_mut().expect("the method is not spent");
        let explorer =
            self.explorer.get_or_insert_with(|| self.task.explorer(game).keeping_to(self.habit));
        if !self.patience.has_run_out {
            let before = explorer.explored();
            self.task.grow(explorer, meter)?;
            self.work += explorer.explored() - before + 64;
        }
        let player = explorer.game.favoured();
        let mut solve = |beyond| self.patience.solve(explorer, beyond, &mut self.work, meter);
        let Some(regions) = solve(player.opponent())? else { return Ok(None) };
        if regions.winner[explorer.arena.start] == player {
            let explorer = self.explorer.take().expect("it was just used");
            self.game = None;
            return Ok(Some(Finding::Solved(Box::new(Solved { explorer, regions }))));
        }
        if !explorer.arena.is_closed() {
            return Ok(None);
        }
        let Some(hoped) = solve(player)? else { return Ok(None) };
        if widen(explorer, &regions, &hoped, meter)? {
            self.explorer = self.explorer.take().map(Explorer::afresh);
            return Ok(None);
        }
        // She loses the whole finite game.
        let overflowed = explorer.game.overflowed();
        if !bounds::raise(&self.task.program, self.task.settings.semantics, game, overflowed) {
            self.game = None;
        }
        self.explorer = None;
        Ok(None)
    }

    fn cost(&self) -> usize {
        let next = 3 * self.explorer.as_ref().map_or(0, Explorer::explored);
        self.task.large() + series::of_a_long_shot(self.work + next)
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
