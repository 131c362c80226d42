//! Safety under process fairness: a Streett game with one pair for each process, "enabled
//! infinitely often" against "runs infinitely often".
//!
//! The update player wins a *trap* for process p: a subgame in which the process player cannot run
//! p, and in which every play either enables p for ever more or is unfair to another process. The
//! solver removes traps until none is left; what it learns when it finds none is the process
//! player's strategy. It works on one strongly connected component at a time, last first, since
//! these are small in most arenas.

use super::{
    Arena, Components, VertexId,
    attractor::Attractor,
    fair_strategy::{Action, FairStrategy, Mode, Substrategy},
};
use crate::{
    budget::{Exhausted, Meter},
    game::Player,
    program::{ProcessId, limits},
};

/// More vertices that the update player wins.
pub(super) struct Decision<'a> {
    pub trap: &'a [VertexId],
    pub starved: ProcessId,
    /// The rest of the trap's attractor, by rising rank.
    pub attracted: &'a [VertexId],
    pub choice: &'a [VertexId],
}

pub(super) struct Streett<'a, 'm> {
    arena: &'a Arena,
    attractor: Attractor<'a>,
    /// Subgames nest. A vertex belongs to all those of at most its depth, and is decided at 0.
    depth: Vec<u16>,
    /// The update player's strategy.
    choice: &'a mut Vec<VertexId>,
    meter: &'a mut Meter<'m>,
}

/// The depth of the subgame of all undecided vertices.
const OPEN: u16 = 1;

enum Round {
    Trap(Vec<VertexId>, ProcessId),
    /// The process player wins the whole subgame.
    Won(Substrategy),
}

impl<'a, 'm> Streett<'a, 'm> {
    pub fn new(
        arena: &'a Arena,
        attractor: Attractor<'a>,
        choice: &'a mut Vec<VertexId>,
        meter: &'a mut Meter<'m>,
    ) -> Self {
        Self { arena, attractor, depth: vec![0; arena.size()], choice, meter }
    }

    /// Solves the subgame `open`, which either player can leave only to lose.
    pub fn solve(
        mut self,
        open: Vec<VertexId>,
        mut decide: impl FnMut(Decision<'_>),
    ) -> Result<FairStrategy, Exhausted> {
        let mut strategy = FairStrategy::new(self.arena);
        let mut components = Components::new(self.arena);
        let mut pending = self.split(&mut components, &open)?;
        while let Some(mut game) = pending.pop() {
            game.retain(|&v| self.depth[v] == OPEN);
            if game.is_empty() {
                continue;
            }
            self.set_depth(&game, OPEN + 1);
            match self.round(&game, OPEN + 1)? {
                Round::Won(plan) => {
                    let mut actions = Vec::new();
                    let won = self.attract_process(game.clone(), OPEN, &mut actions)?;
                    strategy.add(&game, plan, actions);
                    self.set_depth(&won, 0);
                }
                Round::Trap(trap, starved) => {
                    let size = trap.len();
                    let lost = self.attract_update(trap, OPEN)?;
                    decide(Decision {
                        trap: &lost[..size],
                        starved,
                        attracted: &lost[size..],
                        choice: self.choice,
                    });
                    self.set_depth(&lost, 0);
                    game.retain(|&v| self.depth[v] > 0);
                    pending.extend(self.split(&mut components, &game)?);
                }
            }
        }
        Ok(strategy)
    }

    /// The components of `game` that hold a cycle, so that each leads only to later ones. The
    /// other vertices fall into attractors.
    fn split(
        &mut self,
        components: &mut Components,
        game: &[VertexId],
    ) -> Result<Vec<Vec<VertexId>>, Exhausted> {
        let arena = self.arena;
        let mut found = Vec::new();
        self.set_depth(game, OPEN + 1);
        components.search(
            arena,
            game.iter().copied(),
            |v| self.depth[v] > OPEN,
            self.meter,
            |component| {
                if component.len() > 1 || arena.successors(component[0]).contains(&component[0]) {
                    found.push(component.to_vec());
                }
            },
        )?;
        self.set_depth(game, OPEN);
        found.reverse();
        Ok(found)
    }

    /// Looks for a trap in the subgame `game` at `depth`.
    fn round(&mut self, game: &[VertexId], depth: u16) -> Result<Round, Exhausted> {
        self.meter.spend(0, 0)?;
        let mut enabled = [false; limits::PROCESSES];
        let mut blocked = [false; limits::PROCESSES];
        for &v in game {
            self.meter.tick()?;
            // The edges of one process stand together.
            let mut runs = self.arena.runs(v).peekable();
            while let Some((process, w)) = runs.next() {
                let mut stays = self.depth[w] >= depth;
                while let Some((_, w)) = runs.next_if(|&(next, _)| next == process) {
                    stays |= self.depth[w] >= depth;
                }
                enabled[process.index()] = true;
                blocked[process.index()] |= !stays;
            }
        }
        let mut processes: Vec<_> =
            (0..limits::PROCESSES).filter(|&p| enabled[p]).map(ProcessId::new).collect();
        if !blocked.contains(&true) {
            return Ok(Round::Won(Substrategy::in_turn(processes, game)));
        }
        // A trap is likelier for a process that is somewhere enabled and cannot run.
        processes.sort_by_key(|p| !blocked[p.index()]);
        let mut modes = Vec::new();
        for process in processes {
            match self.serve(game, depth, process)? {
                Ok(mode) => modes.push(mode),
                Err(trap) => return Ok(Round::Trap(trap, process)),
            }
        }
        Ok(Round::Won(Substrategy::by_modes(modes)))
    }

    /// How the process player wins `game` while she waits to run `process`, or else a trap for it.
    fn serve(
        &mut self,
        game: &[VertexId],
        depth: u16,
        process: ProcessId,
    ) -> Result<Result<Mode, Vec<VertexId>>, Exhausted> {
        let arena = self.arena;
        let mut actions = Vec::new();
        let mut plans = Vec::new();
        for &v in game {
            self.meter.tick()?;
            let edge =
                arena.runs(v).position(|(runner, w)| runner == process && self.depth[w] >= depth);
            actions.extend(edge.map(|edge| (v, Action::Take(edge as u32))));
        }
        let runs = actions.iter().map(|&(v, _)| v).collect();
        let mut won = self.attract_process(runs, depth, &mut actions)?;
        let mut rest = game.to_vec();
        self.set_depth(&rest, depth + 1);
        loop {
            self.set_depth(&won, depth);
            rest.retain(|&v| self.depth[v] > depth);

            // She wins without running the process only where she can also keep it disabled.
            let enabling = rest
                .iter()
                .copied()
                .filter(|&v| arena.runs(v).any(|(runner, _)| runner == process))
                .collect();
            let enabling = self.attract_update(enabling, depth + 1)?;
            self.set_depth(&rest, depth + 2);
            self.set_depth(&enabling, depth + 1);
            let quiet = rest.iter().copied().filter(|&v| self.depth[v] == depth + 2).collect();
            let Some((region, plan)) = self.winning_region(quiet, depth + 2)? else { break };

            let hers = region.iter().filter(|v| v.owner() == Player::Process);
            actions.extend(hers.map(|&v| (v, Action::Follow(plans.len() as u32))));
            plans.push(plan);
            won = self.attract_process(region, depth + 1, &mut actions)?;
        }
        self.set_depth(&rest, depth);
        Ok(if rest.is_empty() { Ok(Mode::new(process, actions, plans)) } else { Err(rest) })
    }

    /// The process player's region in `game`, unless it is empty. All of `game` leaves `depth`.
    fn winning_region(
        &mut self,
        mut game: Vec<VertexId>,
        depth: u16,
    ) -> Result<Option<(Vec<VertexId>, Substrategy)>, Exhausted> {
        while !game.is_empty() {
            match self.round(&game, depth)? {
                Round::Won(plan) => {
                    self.set_depth(&game, depth - 1);
                    return Ok(Some((game, plan)));
                }
                Round::Trap(trap, _) => {
                    let lost = self.attract_update(trap, depth)?;
                    self.set_depth(&lost, depth - 1);
                    game.retain(|&v| self.depth[v] >= depth);
                }
            }
        }
        Ok(None)
    }

    fn attract_process(
        &mut self,
        set: Vec<VertexId>,
        depth: u16,
        actions: &mut Vec<(VertexId, Action)>,
    ) -> Result<Vec<VertexId>, Exhausted> {
        self.attractor.run(
            Player::Process,
            set,
            |v| self.depth[v] >= depth,
            self.meter,
            |fall| {
                if fall.rank > 0 && fall.vertex.owner() == Player::Process {
                    let edge =
                        self.arena.successors(fall.vertex).iter().position(|&w| w == fall.via);
                    actions.extend(edge.map(|edge| (fall.vertex, Action::Take(edge as u32))));
                }
            },
        )
    }

    fn attract_update(
        &mut self,
        set: Vec<VertexId>,
        depth: u16,
    ) -> Result<Vec<VertexId>, Exhausted> {
        self.attractor.run(
            Player::Update,
            set,
            |v| self.depth[v] >= depth,
            self.meter,
            |fall| {
                if fall.via != fall.vertex {
                    self.choice[fall.vertex] = fall.via;
                }
            },
        )
    }

    fn set_depth(&mut self, vertices: &[VertexId], depth: u16) {
        vertices.iter().for_each(|&v| self.depth[v] = depth);
    }
}
