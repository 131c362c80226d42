//! The search for finite games that settle the real one.
//!
//! A plain game is settled by its view games. Any other is bracketed by weak(k) and strong(k) for
//! rising k. Each sequence of games is a *lane*; the lanes take turns by the work they have done,
//! and a growing arena is solved each time it has quadrupled, since a part often suffices.

use std::sync::Arc;

use super::{
    bounds,
    plain::{Obstacle, undisturbed},
    proof::{Proof, Record, Solved, favoured},
    regions::Regions,
};
use crate::{
    budget::{Exhausted, Meter},
    game::{
        arena::Explorer,
        finite::FiniteGame,
        play::{Machine, Player, Position},
    },
    program::{Objective, Program, Semantics, Settings},
};

/// Vertices explored before an arena is first solved. Smaller arenas are always whole.
const FIRST_SIZE: usize = 1 << 15;

pub(crate) struct Search {
    program: Arc<Program>,
    settings: Settings,
    start: Position,
    first_size: usize,
    lanes: Vec<Lane>,
    /// View games that the update player wins, or that say nothing from this start.
    views: Vec<Solved>,
    pub records: Vec<Record>,
    /// The newest weak and the newest strong game that is small enough to keep for looking at.
    pub samples: [Option<Solved>; 2],
}

struct Lane {
    game: FiniteGame,
    explorer: Option<Explorer>,
    work: usize,
    /// A lane with a handicap of 4 gets a quarter of the work of one with 1.
    handicap: usize,
    /// How often its bounds have been raised.
    round: usize,
}

impl Search {
    pub fn new(program: Arc<Program>, settings: Settings, start: Position) -> Self {
        let mut search = Self {
            program,
            settings,
            start,
            first_size: FIRST_SIZE,
            lanes: Vec::new(),
            views: Vec::new(),
            records: Vec::new(),
            samples: [None, None],
        };
        if Obstacle::find(Machine::game(&search.program, settings), &search.start).is_none() {
            search
                .program
                .process_ids()
                .for_each(|process| search.add_lane(FiniteGame::View { process }, 1));
        } else {
            search.add_bracket();
        }
        search
    }

    /// A search whose arenas nobody will look at, so that it need not build the small ones whole.
    pub fn hasty(self) -> Self {
        Self { first_size: 512, ..self }
    }

    fn add_lane(&mut self, game: FiniteGame, handicap: usize) {
        self.lanes.push(Lane { game, explorer: None, work: 0, handicap, round: 0 });
    }

    /// Buffers that are evidently short are exact from the first game on. In case that makes the
    /// arenas too large, two slower lanes raise every bound from 0. Where buffers can be saturated,
    /// one more lane tries that.
    fn add_bracket(&mut self) {
        let evident =
            bounds::evident(&self.program, self.settings.semantics, &self.start.configuration);
        let bounds: Vec<_> = evident.iter().map(|bound| bound.unwrap_or(0)).collect();
        self.add_lane(FiniteGame::weak(bounds.clone()), 1);
        let saturated = bounds::saturable(&self.program, self.settings, &evident);
        if evident.contains(&None) {
            self.add_lane(
                FiniteGame::strong(bounds.clone()),
                if saturated.is_empty() { 1 } else { 4 },
            );
        }
        if !saturated.is_empty() {
            self.add_lane(
                FiniteGame::Strong {
                    bounds: bounds.clone(),
                    blurred: false,
                    saturated,
                    thrifty: false,
                },
                1,
            );
        }
        if bounds.iter().any(|&bound| bound > 1) {
            let first_slow = self.lanes.len();
            self.add_lane(FiniteGame::weak(vec![0; bounds.len()]), 8);
            self.add_lane(FiniteGame::strong(vec![0; bounds.len()]), 8);
            self.lanes[first_slow..].iter_mut().for_each(|lane| lane.work = FIRST_SIZE);
        }
    }

    /// Goes on until the game is settled or the budget ends. It may then be called again.
    pub fn run(&mut self, meter: &mut Meter<'_>) -> Result<Proof, Exhausted> {
        let mut too_large = Vec::new();
        let outcome = loop {
            let Some(index) = self.next_lane() else {
                break Err(Exhausted::Memory);
            };
            match self.advance(index, meter) {
                Ok(None) => {}
                Ok(Some(proof)) => return Ok(proof),
                // The other lanes may get by with what the largest gives up.
                Err(Exhausted::Memory) => {
                    let largest = (0..self.lanes.len())
                        .max_by_key(|&i| self.lanes[i].bytes())
                        .unwrap_or(index);
                    let mut lane = self.lanes.remove(largest);
                    self.records.extend(
                        lane.explorer.take().map(|explorer| Record::of(&explorer, None, 0.0)),
                    );
                    too_large.push(lane);
                }
                Err(exhausted) => break Err(exhausted),
            }
        };
        self.lanes.append(&mut too_large);
        outcome
    }

    /// The lane that will have done the least work after its next step. The first rounds decide
    /// most games, so a lane that is rounds ahead of another is held back.
    fn next_lane(&self) -> Option<usize> {
        let first_round = self
            .lanes
            .iter()
            .filter(|lane| lane.handicap == 1)
            .map(|lane| lane.round)
            .min()
            .unwrap_or(0);
        (0..self.lanes.len()).min_by_key(|&index| {
            let lane = &self.lanes[index];
            let work = lane.work + 3 * lane.explorer.as_ref().map_or(0, Explorer::explored);
            work.saturating_mul(lane.handicap * if lane.round > first_round { 4 } else { 1 })
        })
    }

    /// The games that are still being explored.
    pub fn unfinished(&self) -> impl Iterator<Item = Record> {
        self.lanes.iter().filter_map(|lane| Some(Record::of(lane.explorer.as_ref()?, None, 0.0)))
    }

    /// Explores one lane's arena further, and solves it.
    fn advance(&mut self, index: usize, meter: &mut Meter<'_>) -> Result<Option<Proof>, Exhausted> {
        let kept = self
            .views
            .iter()
            .chain(self.samples.iter().flatten())
            .map(|solved| solved.explorer.bytes());
        let elsewhere = self.lanes.iter().map(Lane::bytes).chain(kept).sum::<usize>()
            - self.lanes[index].bytes();
        let lane = &mut self.lanes[index];
        meter.set_stage(lane.game.title(&self.program));
        let explorer = lane.explorer.get_or_insert_with(|| {
            Explorer::new(&self.program, self.settings, lane.game.clone(), &self.start)
        });
        let before = explorer.explored();
        let first_step = lane.round == 0 && lane.work == 0;
        explorer.explore((4 * before).max(self.first_size), meter, elsewhere)?;
        lane.work += explorer.explored() - before;

        let (started, favoured) = (meter.seconds(), favoured(&lane.game));
        let regions = Regions::solve(explorer, favoured.opponent(), meter)?;
        let winner = regions.winner[explorer.arena.start];
        if winner != favoured && !explorer.arena.is_complete() {
            // An arena too large to look at may as well lose what only a viewer would miss.
            if let FiniteGame::Weak { blurred: blurred @ false, .. }
            | FiniteGame::Strong { blurred: blurred @ false, .. } = &mut lane.game
                && self.settings.semantics == Semantics::Load
            {
                (*blurred, lane.explorer) = (true, None);
            }
            if let FiniteGame::Strong { bounds, blurred, saturated, thrifty: false } =
                lane.game.clone()
                && first_step
                && self.settings.objective == Objective::Safety
            {
                self.add_lane(FiniteGame::Strong { bounds, blurred, saturated, thrifty: true }, 1);
            }
            return Ok(None);
        }
        // Where the guess at her moves was bad, nothing has been learnt.
        if winner != favoured && lane.game.is_thrifty() {
            self.lanes.remove(index);
            return Ok(None);
        }
        lane.round += 1;
        self.records.push(Record::of(explorer, Some(winner), meter.seconds() - started));
        let solved = Solved { explorer: lane.explorer.take().expect("it was just used"), regions };
        if solved.process().is_some() {
            self.lanes.remove(index);
            return Ok(self.take_view(solved, meter));
        }
        if solved.winner(solved.explorer.arena.start).is_some() {
            self.lanes.clear();
            return Ok(Some(Proof { winner, games: vec![solved] }));
        }
        if !bounds::raise(
            &self.program,
            self.settings.semantics,
            &mut lane.game,
            solved.explorer.overflowed(),
        ) {
            self.lanes.remove(index);
        }
        if solved.explorer.explored() <= FIRST_SIZE {
            self.samples[usize::from(favoured == Player::Process)] = Some(solved);
        }
        Ok(None)
    }

    /// The paper's theorem: the process player wins if and only if she wins one view game.
    fn take_view(&mut self, solved: Solved, meter: &mut Meter<'_>) -> Option<Proof> {
        let wins =
            |solved: &Solved| solved.winner(solved.explorer.arena.start) == Some(Player::Process);
        let alone = solved
            .process()
            .is_some_and(|process| undisturbed(self.settings.semantics, &self.start, process));
        let decided = wins(&solved) && alone;
        self.views.push(solved);
        let winner = if decided {
            self.sample_other_views(meter);
            Player::Process
        } else if self.views.len() < self.program.processes.len() {
            return None;
        } else if self.views.iter().any(wins) {
            self.views.clear();
            self.add_bracket();
            return None;
        } else {
            Player::Update
        };
        self.views.sort_by_key(Solved::process);
        Some(Proof { winner, games: std::mem::take(&mut self.views) })
    }

    /// Solves the first part of the view games that are no longer needed, to be looked at.
    fn sample_other_views(&mut self, meter: &mut Meter<'_>) {
        let size = self.first_size.min(4 * FIRST_SIZE / self.program.processes.len());
        for lane in std::mem::take(&mut self.lanes) {
            let mut explorer = Explorer::new(&self.program, self.settings, lane.game, &self.start);
            let Ok(regions) = explorer
                .explore(size, meter, 0)
                .and_then(|()| Regions::solve(&explorer, Player::Update, meter))
            else {
                break;
            };
            let solved = Solved { explorer, regions };
            self.records.push(Record::of(
                &solved.explorer,
                solved.finite_winner(solved.explorer.arena.start),
                0.0,
            ));
            self.views.push(solved);
        }
    }
}

impl Lane {
    fn bytes(&self) -> usize {
        self.explorer.as_ref().map_or(0, Explorer::bytes)
    }
}
