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
    game::{Bounds, Condition, FiniteGame, Machine, Player},
    graph::zielonka::{self, Hop},
    program::{Logic, Program, Settings},
    switches::Reductions,
};

/// Vertices explored before an arena is first searched for a cycle.
const FIRST_SIZE: usize = 1 << 11;

/// The finite game that settles the question, and what was sought if there is such a thing.
pub(super) struct Outcome<W> {
    pub explorer: Explorer,
    pub witness: Option<W>,
}

/// Looks for a witness in the part of an arena that is explored. More moves must not spoil one.
pub(super) type Look<'a, W> =
    &'a (dyn Fn(&Explorer, &mut Meter<'_>) -> Result<Option<W>, Exhausted> + Sync);

/// A cycle whose colours are as `wanted`.
pub(super) fn cycle(
    explorer: &Explorer,
    wanted: impl Fn(&Condition<'_>) -> Logic<u32>,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<Hop>>, Exhausted> {
    let condition = explorer.condition(meter)?;
    zielonka::cycle(&explorer.arena, &condition.colouring, &wanted(&condition), meter)
}

/// Weak games or strong games, with rising bounds.
struct Side<'a, W> {
    look: Look<'a, W>,
    program: Arc<Program>,
    settings: Settings,
    /// Absent once no bound is left to raise.
    game: Option<FiniteGame>,
    explorer: Option<Explorer>,
    /// Vertices explored, in all its games.
    work: usize,
    handicap: usize,
}

pub(super) fn search<W: Send>(
    program: &Arc<Program>,
    reductions: Reductions,
    meter: &mut Meter<'_>,
    look: Look<'_, W>,
) -> Result<Outcome<W>, Exhausted> {
    let settings = program.settings();
    let start = Machine::game(program, settings).start();
    let evident = bounds::evident(program, settings.semantics, &start.configuration);
    let prefix: Vec<_> = evident.iter().map(|bound| bound.unwrap_or(0)).collect();
    let weak = |prefix| FiniteGame::Weak(Bounds::new(prefix));
    let strong =
        |prefix| FiniteGame::Strong(Bounds { laws: reductions.queue_laws, ..Bounds::new(prefix) });
    let mut games = vec![(weak(prefix.clone()), 1)];
    games.extend(evident.contains(&None).then(|| (strong(prefix.clone()), 1)));
    if evident.contains(&None) && reductions.backlogs {
        let visible_messages =
            reductions.visible_messages && settings.semantics.facts().allows.visible_messages;
        let bounds = Bounds { visible_messages, ..Bounds::new(prefix.clone()) };
        games.push((FiniteGame::Backlogs(bounds), if visible_messages { 1 } else { 8 }));
    }
    if prefix.iter().any(|&bound| bound > 1) {
        games.extend([(weak(vec![0; prefix.len()]), 4), (strong(vec![0; prefix.len()]), 4)]);
    }
    let side = |(game, handicap)| {
        let program = program.clone();
        Box::new(Side {
            look,
            program,
            settings,
            game: Some(game),
            explorer: None,
            work: 0,
            handicap,
        }) as _
    };
    let mut sides: Methods<'_, Outcome<W>> = games.into_iter().map(side).collect();
    schedule::run(&mut sides, meter, |outcome, _| Some(outcome))
}

impl<W: Send> Method for Side<'_, W> {
    type Finding = Outcome<W>;

    fn advance(&mut self, meter: &mut Meter<'_>) -> Result<Option<Outcome<W>>, Exhausted> {
        let game = self.game.as_mut().expect("the side is not spent");
        let explorer = self.explorer.get_or_insert_with(|| {
            let start = Machine::game(&self.program, self.settings).start();
            finite::explorer(&self.program, self.settings, game, &start)
        });
        meter.set_stage(explorer.game.title());
        let before = explorer.explored();
        explorer.explore((4 * before).max(FIRST_SIZE), meter)?;
        self.work += explorer.explored() - before;

        let witness = (self.look)(explorer, meter)?;
        if witness.is_none() && !explorer.arena.is_complete() {
            return Ok(None);
        }
        let explorer = self.explorer.take().expect("it was just used");
        let is_weak = explorer.game.favoured() == Player::Update;
        // A loop on visible messages need not come round on real buffers.
        let is_real = is_weak || (explorer.game.is_exact() && !game.on_visible_messages());
        let has_all_runs = !is_weak || explorer.game.is_exact();
        let settles = if witness.is_some() { is_real } else { has_all_runs };
        if settles {
            return Ok(Some(Outcome { explorer, witness }));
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

    fn give_way(&mut self) -> Option<Outcome<W>> {
        self.explorer = None;
        None
    }
}
