//! A lane is a sequence of finite games with rising bounds, or one view game. Which lanes a search
//! has, and how they share its work, decides how soon it ends but never what it finds.

use super::bounds;
use crate::{
    finite::Explorer,
    game::{FiniteGame, Machine},
    model::Configuration,
    program::{Objective, Semantics, Settings},
    switches::Reductions,
};

/// Vertices explored before an arena is first solved. Smaller arenas are always whole.
pub(super) const FIRST_SIZE: usize = 1 << 15;

pub(super) struct Lane {
    pub game: FiniteGame,
    pub explorer: Option<Explorer>,
    /// Vertices explored, in all its games.
    pub work: usize,
    /// How often its bounds have been raised.
    pub round: usize,
    /// A lane with a handicap of 4 gets a quarter of the work of one with 1.
    handicap: usize,
}

impl Lane {
    pub fn new(game: FiniteGame) -> Self {
        Self { game, explorer: None, work: 0, round: 0, handicap: 1 }
    }

    /// Buffers that are evidently short are exact from the first game on. In case that makes the
    /// arenas too large, two slower lanes raise every bound from 0. Where buffers can be saturated,
    /// one more lane tries that.
    pub fn bracket(
        Machine { program, settings, .. }: Machine<'_>,
        reductions: Reductions,
        start: &Configuration,
    ) -> Vec<Self> {
        let evident = bounds::evident(program, settings.semantics, start);
        let mut saturated = bounds::saturable(program, settings, &evident);
        saturated.retain(|_| reductions.saturation);
        let bounds: Vec<_> = evident.iter().map(|bound| bound.unwrap_or(0)).collect();
        let mut lanes = vec![Self::new(FiniteGame::weak(bounds.clone()))];
        if evident.contains(&None) {
            let handicap = if saturated.is_empty() { 1 } else { 4 };
            lanes.push(Self { handicap, ..Self::new(FiniteGame::strong(bounds.clone())) });
        }
        if !saturated.is_empty() {
            let bounds = bounds.clone();
            lanes.push(Self::new(FiniteGame::Strong {
                bounds,
                blurred: false,
                saturated,
                thrifty: false,
            }));
        }
        if bounds.iter().any(|&bound| bound > 1) {
            let from_zero =
                [FiniteGame::weak, FiniteGame::strong].map(|game| game(vec![0; bounds.len()]));
            lanes.extend(from_zero.map(|game| Self {
                handicap: 8,
                work: FIRST_SIZE,
                ..Self::new(game)
            }));
        }
        lanes
    }

    /// The lane that will have done the least work after its next step. The first rounds decide
    /// most games, so a lane that is rounds ahead of another is held back.
    pub fn next(lanes: &[Self]) -> Option<usize> {
        let main = lanes.iter().filter(|lane| lane.handicap == 1);
        let first_round = main.map(|lane| lane.round).min().unwrap_or(0);
        (0..lanes.len()).min_by_key(|&index| {
            let lane = &lanes[index];
            let work = lane.work + 3 * lane.explorer.as_ref().map_or(0, Explorer::explored);
            work.saturating_mul(lane.handicap * if lane.round > first_round { 4 } else { 1 })
        })
    }

    /// The arena has proved too large to look at, so it may as well lose what only a viewer would miss.
    pub fn blur(&mut self, settings: Settings) {
        if let FiniteGame::Weak { blurred, .. } | FiniteGame::Strong { blurred, .. } =
            &mut self.game
            && !*blurred
            && settings.semantics == Semantics::Load
        {
            (*blurred, self.explorer) = (true, None);
        }
    }

    /// For a strong safety game, a lane that tries only the process player's quietest moves.
    pub fn thrifty_twin(&self, settings: Settings) -> Option<Self> {
        match self.game.clone() {
            FiniteGame::Strong { bounds, blurred, saturated, thrifty: false }
                if settings.objective == Objective::Safety =>
            {
                Some(Self::new(FiniteGame::Strong { bounds, blurred, saturated, thrifty: true }))
            }
            _ => None,
        }
    }

    pub fn bytes(&self) -> usize {
        self.explorer.as_ref().map_or(0, Explorer::bytes)
    }
}
