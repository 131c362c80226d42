//! The search for finite games that settle the real one.
//!
//! A plain game is settled by its view games. Any other is bracketed by weak(k) and strong(k) for
//! rising k. The sequences of games, or lanes, take turns by the work they have done, and a
//! growing arena is solved each time it has quadrupled, since a part often suffices.

use std::sync::Arc;

use super::{
    bounds,
    lane::{FIRST_SIZE, Lane},
    plain::{Obstacle, undisturbed},
    proof::{Proof, Record, Solved, favoured},
};
use crate::{
    budget::{Exhausted, Meter},
    finite::Explorer,
    game::{FiniteGame, Machine, Player, Position},
    graph::Regions,
    program::{Program, Settings},
    switches::Reductions,
};

pub(crate) struct Search {
    program: Arc<Program>,
    settings: Settings,
    reductions: Reductions,
    start: Position,
    first_size: usize,
    lanes: Vec<Lane>,
    /// View games that the update player wins, or that say nothing from this start.
    views: Vec<Solved>,
    pub records: Vec<Record>,
    /// The newest weak and the newest strong game that is small enough to keep for looking at.
    pub samples: [Option<Solved>; 2],
}

impl Search {
    pub fn new(
        program: Arc<Program>,
        settings: Settings,
        reductions: Reductions,
        start: Position,
    ) -> Self {
        let machine = Machine::game(&program, settings);
        let lanes = match Obstacle::find(machine, &start) {
            None => program
                .process_ids()
                .map(|process| Lane::new(FiniteGame::View { process }))
                .collect(),
            Some(_) => Lane::bracket(machine, reductions, &start.configuration),
        };
        let (views, records, samples) = Default::default();
        Self {
            program,
            settings,
            reductions,
            start,
            first_size: FIRST_SIZE,
            lanes,
            views,
            records,
            samples,
        }
    }

    /// A search whose arenas nobody will look at, so that it need not build the small ones whole.
    pub fn hasty(self) -> Self {
        Self { first_size: 512, ..self }
    }

    /// Goes on until the game is settled or the budget ends. It may then be called again.
    pub fn run(&mut self, meter: &mut Meter<'_>) -> Result<Proof, Exhausted> {
        let mut too_large = Vec::new();
        let outcome = loop {
            let Some(index) = Lane::next(&self.lanes) else {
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
            if self.reductions.visible_messages {
                lane.blur(self.settings);
            }
            let twin = lane
                .thrifty_twin(self.settings)
                .filter(|_| first_step && self.reductions.quiet_moves);
            self.lanes.extend(twin);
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
            self.lanes = Lane::bracket(
                Machine::game(&self.program, self.settings),
                self.reductions,
                &self.start.configuration,
            );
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
