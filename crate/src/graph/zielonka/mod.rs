//! Zielonka's recursion, for any formula over the colours that a play sees infinitely often.
//!
//! In a strongly connected subgame, one player wins if all its colours recur. For each of her
//! goals, the recursion takes away what she can force to that goal, and solves the rest. What her
//! opponent wins there, she wins in the subgame too. If that is nothing for any goal, the first
//! player wins the whole subgame, by pursuing the goals in a round.

mod lasso;
mod parity;
mod strategy;
mod subgame;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use lasso::{Hop, cycle, path};
pub(crate) use parity::ParityAutomaton;
pub(crate) use strategy::Strategies;

use super::{Arena, VertexId};
use crate::{
    budget::{Exhausted, Meter},
    game::{Colouring, Player},
    program::Logic,
};
use strategy::{Action, Mode, Modes};
use subgame::{Approach, Depth, Subgames};

/// Deeper recursion might overflow the stack.
const DEEPEST: Depth = 2000;

/// Some vertices that one player wins.
pub(crate) struct Region {
    pub winner: Player,
    /// Where she pursues her goals in a round.
    pub core: Vec<VertexId>,
    /// From where she forces the play into the core or an earlier region of hers, nearest first,
    /// each vertex with the index of the edge that decided it.
    pub approach: Vec<Approach>,
    /// The goals of her opponent that the recursion had taken away, the last first.
    pub without: Vec<Vec<u32>>,
    plan: Modes,
}

/// Solves the subgame `open`, which either player can leave only to lose. The process player wins
/// a play if `formula` holds of the colours that recur in it. Each region is shown to `decided`, in
/// the order in which they were found.
pub(crate) fn solve(
    arena: &Arena,
    colouring: &Colouring,
    formula: &Logic<u32>,
    open: &[VertexId],
    meter: &mut Meter<'_>,
    mut decided: impl FnMut(&Region),
) -> Result<Strategies, Exhausted> {
    let subgames = Subgames::new(arena, colouring, open);
    let bytes = subgames.bytes() + colouring.bytes();
    let mut solver = Solver { subgames, colouring, meter, bytes, last_refuted: Vec::new() };
    let regions = solver.solve(open, formula, 1)?;
    regions.iter().for_each(&mut decided);
    let mut strategies = Strategies { actions: vec![None; arena.size()], plans: Vec::new() };
    for region in regions {
        region.file(&mut strategies.plans, |v, action| strategies.actions[v] = Some(action));
    }
    Ok(strategies)
}

struct Solver<'a, 'm> {
    subgames: Subgames<'a>,
    colouring: &'a Colouring,
    meter: &'a mut Meter<'m>,
    /// The memory held, with the plans that are still of use.
    bytes: usize,
    /// By depth, the goal that last showed a win of the opponent. It is likely to show the next.
    last_refuted: Vec<Vec<u32>>,
}

impl Region {
    fn whole(winner: Player, game: &[VertexId], plan: Modes) -> Self {
        Self { winner, core: game.to_vec(), approach: Vec::new(), without: Vec::new(), plan }
    }

    /// What she pursues in the core.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page asks"))]
    pub fn goals(&self) -> impl Iterator<Item = &[u32]> {
        self.plan.iter().map(|mode| &mode.goal[..])
    }

    /// Adds the plan to `plans`, and tells what to do at each vertex.
    fn file(self, plans: &mut Vec<Modes>, mut act: impl FnMut(VertexId, Action)) {
        self.core.iter().for_each(|&v| act(v, Action::Follow(plans.len() as u32)));
        let hers = self.approach.iter().filter(|(v, _)| v.owner() == self.winner);
        hers.for_each(|&(v, edge)| act(v, Action::Take(edge)));
        plans.push(self.plan);
    }
}

impl Solver<'_, '_> {
    /// Divides the subgame `game` into regions. All of it leaves `depth`.
    fn solve(
        &mut self,
        game: &[VertexId],
        formula: &Logic<u32>,
        depth: Depth,
    ) -> Result<Vec<Region>, Exhausted> {
        if depth > DEEPEST {
            return Err(Exhausted::Memory);
        }
        let mut regions = Vec::new();
        let mut pending = self.subgames.split(game, depth, self.meter)?;
        while let Some(mut component) = pending.pop() {
            let size = component.len();
            component.retain(|&v| self.subgames.has(v, depth));
            if component.len() == size {
                self.subgames.set_depth(component.iter().copied(), depth + 1);
                let found = self.decide(&component, formula, depth + 1)?;
                self.subgames.set_depth(component.iter().copied(), depth);
                self.remove(found, depth, &mut regions)?;
                component.retain(|&v| self.subgames.has(v, depth));
            }
            pending.extend(self.subgames.split(&component, depth, self.meter)?);
        }
        Ok(regions)
    }

    /// Takes regions of one player out of the subgame at `depth`, with all that she can force there.
    fn remove(
        &mut self,
        mut found: Vec<Region>,
        depth: Depth,
        regions: &mut Vec<Region>,
    ) -> Result<(), Exhausted> {
        let vertices = found.iter().flat_map(|region| {
            region.core.iter().map(|&v| (v, 0)).chain(region.approach.iter().copied())
        });
        let mut won: Vec<_> = vertices.collect();
        let size = won.len();
        let last = found.last_mut().expect("each component yields a region");
        self.subgames.attract(last.winner, &mut won, depth, depth, self.meter)?;
        last.approach.extend(&won[size..]);
        self.subgames.set_depth(won.iter().map(|&(v, _)| v), depth - 1);
        regions.append(&mut found);
        Ok(())
    }

    /// Some regions of one player in the strongly connected subgame `game`.
    fn decide(
        &mut self,
        game: &[VertexId],
        formula: &Logic<u32>,
        depth: Depth,
    ) -> Result<Vec<Region>, Exhausted> {
        let labels = self.subgames.labels(game, depth);
        let formula = self.colouring.restrict(formula, &labels);
        let winner = if formula.holds(&|_| true) { Player::Process } else { Player::Update };

        let mut goals = tree::goals(&formula);
        if goals.is_empty() {
            // Staying is enough for her, and she does so in pursuit of any colour.
            let actions = self.subgames.sources(winner, game, depth, |_| true);
            let plan = vec![self.mode(Vec::new(), winner, actions, Vec::new())];
            return Ok(vec![Region::whole(winner, game, plan)]);
        }
        self.last_refuted.resize(self.last_refuted.len().max(usize::from(depth) + 1), Vec::new());
        goals.sort_by_key(|goal| *goal != self.last_refuted[usize::from(depth)]);

        let held = self.bytes;
        let mut plan = Modes::new();
        for goal in goals {
            self.meter.spend(0, self.bytes)?;
            let wanted = self.colouring.meeting(&labels, &goal);
            self.subgames.set_label_depth(&wanted, depth);
            let is_wanted = |label| wanted.binary_search(&label).is_ok();
            let mut approach = self.subgames.sources(winner, game, depth, is_wanted);
            self.subgames.attract(winner, &mut approach, depth, depth + 1, self.meter)?;

            self.subgames.set_depth(game.iter().copied(), depth + 1);
            self.subgames.set_depth(approach.iter().map(|&(v, _)| v), depth);
            let mut rest = game.to_vec();
            rest.retain(|&v| self.subgames.has(v, depth + 1));
            let mut regions = self.solve(&rest, &formula, depth + 1)?;
            self.subgames.set_label_depth(&wanted, Depth::MAX);

            if regions.iter().any(|region| region.winner != winner) {
                regions.retain(|region| region.winner != winner);
                self.bytes = held + regions.iter().map(|region| bytes(&region.plan)).sum::<usize>();
                regions.iter_mut().for_each(|region| region.without.push(goal.clone()));
                self.last_refuted[usize::from(depth)] = goal;
                return Ok(regions);
            }
            plan.push(self.mode(goal, winner, approach, regions));
        }
        plan.sort_by(|a, b| a.goal.cmp(&b.goal));
        Ok(vec![Region::whole(winner, game, plan)])
    }

    fn mode(
        &mut self,
        goal: Vec<u32>,
        winner: Player,
        approach: Vec<Approach>,
        regions: Vec<Region>,
    ) -> Mode {
        let hers = approach.into_iter().filter(|(v, _)| v.owner() == winner);
        let mut actions: Vec<_> = hers.map(|(v, edge)| (v, Action::Take(edge))).collect();
        let mut plans = Vec::new();
        for region in regions {
            region.file(&mut plans, |v, action| actions.push((v, action)));
        }
        actions.sort_unstable_by_key(|&(v, _)| v);
        actions.shrink_to_fit();
        let mode = Mode { goal, actions, plans };
        self.bytes += own_bytes(&mode);
        mode
    }
}

fn own_bytes(mode: &Mode) -> usize {
    2 * size_of::<Mode>() + size_of_val(&mode.actions[..])
}

fn bytes(plan: &Modes) -> usize {
    plan.iter().map(|mode| own_bytes(mode) + mode.plans.iter().map(bytes).sum::<usize>()).sum()
}
