//! The search for a fair run. A cycle of a weak game is a real run, and a strong game without one
//! shows that there is none.

use std::sync::Arc;

use crate::{
    analysis::{
        schedule::{self, Method, Methods},
        solve::bounds,
    },
    budget::{Exhausted, Meter},
    finite::{self, Explorer},
    game::{Bounds, FiniteGame, Machine, Player},
    graph::zielonka::{self, Hop},
    program::{Program, Settings},
    switches::Reductions,
};

/// Vertices explored before an arena is first searched for a cycle.
const FIRST_SIZE: usize = 1 << 11;

/// The finite game that settles the question, and the cycle of a run if there is one.
pub(super) struct Outcome {
    pub explorer: Explorer,
    pub cycle: Option<Vec<Hop>>,
}

/// Weak games or strong games, with rising bounds.
struct Side {
    program: Arc<Program>,
    settings: Settings,
    /// Absent once no bound is left to raise.
    game: Option<FiniteGame>,
    explorer: Option<Explorer>,
    /// Vertices explored, in all its games.
    work: usize,
    handicap: usize,
}

pub(super) fn search(
    program: &Arc<Program>,
    settings: Settings,
    reductions: Reductions,
    meter: &mut Meter<'_>,
) -> Result<Outcome, Exhausted> {
    let start = Machine::game(program, settings).start();
    let evident = bounds::evident(program, settings.semantics, &start.configuration);
    let prefix: Vec<_> = evident.iter().map(|bound| bound.unwrap_or(0)).collect();
    let weak = |prefix| FiniteGame::Weak(Bounds::new(prefix));
    let strong =
        |prefix| FiniteGame::Strong(Bounds { laws: reductions.queue_laws, ..Bounds::new(prefix) });
    let mut games = vec![(weak(prefix.clone()), 1)];
    games.extend(evident.contains(&None).then(|| (strong(prefix.clone()), 1)));
    if prefix.iter().any(|&bound| bound > 1) {
        games.extend([(weak(vec![0; prefix.len()]), 4), (strong(vec![0; prefix.len()]), 4)]);
    }
    let side = |(game, handicap)| {
        let program = program.clone();
        Box::new(Side { program, settings, game: Some(game), explorer: None, work: 0, handicap })
            as _
    };
    let mut sides: Methods<'_, Outcome> = games.into_iter().map(side).collect();
    schedule::run(&mut sides, meter, |outcome, _| Some(outcome))
}

impl Method for Side {
    type Finding = Outcome;

    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<Outcome>, Exhausted> {
        let game = self.game.as_mut().expect("the side is not spent");
        let explorer = self.explorer.get_or_insert_with(|| {
            let start = Machine::game(&self.program, self.settings).start();
            finite::explorer(&self.program, self.settings, game, &start)
        });
        meter.set_stage(explorer.game.title());
        let before = explorer.explored();
        explorer.explore((4 * before).max(FIRST_SIZE), meter)?;
        self.work += explorer.explored() - before;

        let condition = explorer.condition(meter)?;
        let cycle =
            zielonka::cycle(&explorer.arena, &condition.colouring, &condition.fair_run(), meter)?;
        if cycle.is_none() && !explorer.arena.is_complete() {
            return Ok(None);
        }
        let explorer = self.explorer.take().expect("it was just used");
        let is_weak = explorer.game.favoured() == Player::Update;
        if explorer.game.is_exact() || cycle.is_some() == is_weak {
            return Ok(Some(Outcome { explorer, cycle }));
        }
        if !bounds::raise(&self.program, self.settings.semantics, game, explorer.game.overflowed())
        {
            self.game = None;
        }
        Ok(None)
    }

    fn cost(&self) -> usize {
        let next = 3 * self.explorer.as_ref().map_or(0, Explorer::explored);
        (self.work + next.max(FIRST_SIZE)).saturating_mul(self.handicap)
    }

    fn bytes(&self) -> usize {
        self.explorer.as_ref().map_or(0, Explorer::bytes)
    }

    fn is_spent(&self) -> bool {
        self.game.is_none()
    }

    fn give_way(&mut self) -> Option<Outcome> {
        self.explorer = None;
        None
    }
}
