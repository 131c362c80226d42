//! The recursion with all vertices on one side: a cycle whose colours satisfy a formula.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{
    DEEPEST,
    subgame::{Depth, Subgames},
    tree,
};
use crate::{
    budget::{Exhausted, Meter},
    game::{Colouring, Player},
    graph::{Arena, VertexId},
    program::Logic,
};

/// A vertex, and the index of one of its edges.
pub(crate) type Hop = (VertexId, usize);

/// A cycle of `arena` that satisfies `formula`, from a vertex of the process player near the start.
/// The formula must ask for a colour that only her vertices have.
pub(crate) fn cycle(
    arena: &Arena,
    colouring: &Colouring,
    formula: &Logic<u32>,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<Hop>>, Exhausted> {
    let all: Vec<_> = arena.vertices().filter(|&v| !arena.successors(v).is_empty()).collect();
    let mut search = Search { subgames: Subgames::new(arena, colouring, &all), colouring, meter };
    search.within(&all, formula, 1)
}

/// A shortest path from `from` whose last hop is `wanted`, along the hops that are `allowed`.
pub(crate) fn path(
    arena: &Arena,
    from: VertexId,
    allowed: impl Fn(Hop) -> bool,
    wanted: impl Fn(Hop) -> bool,
) -> Option<Vec<Hop>> {
    let mut entered_by = FxHashMap::from_iter([(from, None)]);
    let mut pending = VecDeque::from([from]);
    while let Some(v) = pending.pop_front() {
        let edges = arena.successors(v).iter().enumerate();
        for (edge, &w) in edges.filter(|&(edge, _)| allowed((v, edge))) {
            if wanted((v, edge)) {
                let hops = std::iter::successors(Some((v, edge)), |(v, _)| entered_by[v]);
                let mut hops: Vec<_> = hops.collect();
                hops.reverse();
                return Some(hops);
            }
            entered_by.entry(w).or_insert_with(|| {
                pending.push_back(w);
                Some((v, edge))
            });
        }
    }
    None
}

struct Search<'a, 'm> {
    subgames: Subgames<'a>,
    colouring: &'a Colouring,
    meter: &'a mut Meter<'m>,
}

impl Search<'_, '_> {
    fn within(
        &mut self,
        game: &[VertexId],
        formula: &Logic<u32>,
        depth: Depth,
    ) -> Result<Option<Vec<Hop>>, Exhausted> {
        if depth > DEEPEST {
            return Err(Exhausted::Memory);
        }
        let mut components = self.subgames.split(game, depth, self.meter)?;
        components.sort_by_cached_key(|component| component.iter().min().copied());
        for component in components {
            self.subgames.set_depth(component.iter().copied(), depth + 1);
            let labels = self.subgames.labels(&component, depth + 1);
            let formula = self.colouring.restrict(formula, &labels);
            if formula.holds(&|_| true) {
                return self.tour(&component, &formula, depth + 1).map(Some);
            }
            for goal in tree::goals(&formula) {
                self.meter.spend(0, 0)?;
                let banned = self.colouring.meeting(&labels, &goal);
                let mut rest = component.clone();
                rest.retain(|&v| banned.binary_search(&self.colouring.of_vertex[v]).is_err());
                self.subgames.set_label_depth(&banned, depth + 1);
                self.subgames.set_depth(rest.iter().copied(), depth + 2);
                if let Some(cycle) = self.within(&rest, &formula, depth + 2)? {
                    return Ok(Some(cycle));
                }
                self.subgames.set_depth(rest, depth + 1);
                self.subgames.set_label_depth(&banned, Depth::MAX);
            }
            self.subgames.set_depth(component, depth);
        }
        Ok(None)
    }

    /// A short cycle in `component`, all of whose colours together satisfy `formula`. It goes on to
    /// the nearest colour that is missing, until the way back completes it.
    fn tour(
        &mut self,
        component: &[VertexId],
        formula: &Logic<u32>,
        depth: Depth,
    ) -> Result<Vec<Hop>, Exhausted> {
        const CONNECTED: &str = "the component is strongly connected";
        let arena = self.subgames.arena;
        let hers = component.iter().filter(|v| v.owner() == Player::Process);
        let home = *hers.min().expect("the formula asks for her turns");
        let head = |(v, edge): Hop| arena.successors(v)[edge];
        let inside = |(v, edge): Hop| {
            self.subgames.keeps(arena.edges(v).start + edge, head((v, edge)), depth)
        };
        let colours = |(v, edge): Hop| self.colouring.along(v.index(), arena.edges(v).start + edge);
        let mut out = Vec::new();
        loop {
            self.meter.spend(0, 0)?;
            let here = out.last().copied().map_or(home, head);
            let mut cycle = out.clone();
            if here != home || out.is_empty() {
                cycle.extend(path(arena, here, inside, |hop| head(hop) == home).expect(CONNECTED));
            }
            let mut seen = FixedBitSet::new();
            cycle
                .iter()
                .flat_map(|&hop| colours(hop))
                .for_each(|c| seen.grow_and_insert(c as usize));
            let mut missing = Vec::new();
            lacking(formula, &seen, &mut missing);
            if missing.is_empty() {
                return Ok(cycle);
            }
            let helps = |hop| colours(hop).any(|colour| missing.contains(&colour));
            out.extend(path(arena, here, inside, helps).expect(CONNECTED));
        }
    }
}

/// The colours whose absence from `seen` makes `formula` false, which holds if all colours recur.
fn lacking(formula: &Logic<u32>, seen: &FixedBitSet, missing: &mut Vec<u32>) {
    if formula.holds(&|&colour| seen.contains(colour as usize)) {
        return;
    }
    match formula {
        Logic::Is(colour, _) => missing.push(*colour),
        Logic::All(operands) | Logic::Any(operands) => {
            let attainable = operands.iter().filter(|operand| operand.holds(&|_| true));
            attainable.for_each(|operand| lacking(operand, seen, missing));
        }
    }
}
