//! An arena of the general solver as the regions that it removed, one after another. Each is a core,
//! within the layers of its attractor.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::{
    analysis::solve::Solved,
    budget::Meter,
    game::{Colour, Condition, Machine, Player},
    graph::{Cause, VertexId, zielonka},
};

/// Vertices that one player wins for one reason.
#[derive(Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Region {
    /// Its place in the order of removal, from 1.
    pub number: usize,
    pub winner: Player,
    /// The rank of its core. Those of its attractor follow.
    pub core: u32,
    /// Whether the play ends in its core, and does not stay there.
    pub ends: bool,
    /// The solver found it within the part of the arena in which her opponent cannot force the
    /// first of these, there within the part without the second, and so on.
    pub without: Vec<String>,
    /// What she pursues in the core, in a round. The formula's conditions are listed first.
    pub goals: Vec<String>,
}

pub(super) struct Removals {
    /// By vertex. One that hangs on what is not explored has none.
    ranks: Vec<Option<u32>>,
    pub regions: Vec<Region>,
}

/// The index of a vertex's region, and its distance from the core.
type Place = (usize, u32);

/// By vertex.
type Places = Vec<Option<Place>>;

impl Removals {
    /// Solves the arena again, to watch the order. Only the `visited` vertices count.
    pub fn of(solved: &Solved, visited: &[VertexId]) -> Option<Self> {
        let (found, places) = watch(solved)?;
        let place = |v: VertexId| places[v].filter(|_| solved.finite_winner(v).is_some());
        let layers: BTreeSet<_> = visited.iter().filter_map(|&v| place(v)).collect();
        let layers = Vec::from_iter(layers);
        let mut regions = Vec::new();
        let mut core = 0;
        for of_region in layers.chunk_by(|a, b| a.0 == b.0) {
            let region = found[of_region[0].0].clone();
            regions.push(Region { number: regions.len() + 1, core, ..region });
            core += of_region.len() as u32;
        }
        let rank = |v| Some(layers.binary_search(&place(v)?).ok()? as u32);
        Some(Self { ranks: solved.explorer.arena.vertices().map(rank).collect(), regions })
    }

    pub fn rank(&self, v: VertexId) -> Option<u32> {
        self.ranks[v]
    }

    /// The region that has this rank.
    pub fn region(&self, rank: u32) -> &Region {
        &self.regions[self.regions.partition_point(|region| region.core <= rank) - 1]
    }
}

/// The regions, not yet numbered, and the place of each vertex.
fn watch(solved: &Solved) -> Option<(Vec<Region>, Places)> {
    let Solved { explorer, regions: solution } = solved;
    let arena = &explorer.arena;
    let machine = explorer.game.machine();
    let plain = |winner, ends| Region {
        number: 0,
        winner,
        core: 0,
        ends,
        without: Vec::new(),
        goals: Vec::new(),
    };

    let seeker = Player::seeking_target(explorer.settings.objective);
    let mut regions = vec![plain(seeker, true), plain(seeker.opponent(), true)];
    let forced = |v: VertexId| {
        let place = (usize::from(solution.winner[v] != seeker), solution.rank[v]);
        (solution.cause[v] == Cause::Forced).then_some(place)
    };
    let mut places: Vec<_> = arena.vertices().map(forced).collect();
    let open: Vec<_> = arena.vertices().filter(|&v| places[v].is_none()).collect();

    let meter = &mut Meter::unlimited();
    let condition = explorer.condition(meter).ok()?;
    let record = |region: &zielonka::Region| {
        let index = regions.len();
        region.core.iter().for_each(|&v| places[v] = Some((index, 0)));
        for &(v, edge) in &region.approach {
            let moves = arena.successors(v);
            let moves =
                if v.owner() == region.winner { &moves[edge as usize..][..1] } else { moves };
            let distance = |&w: &VertexId| {
                let (_, distance) = places[w].filter(|place| place.0 == index)?;
                Some(distance + u32::from(!v.is_step_to(w)))
            };
            places[v] = Some((index, moves.iter().filter_map(distance).fold(1, u32::max)));
        }
        let say = |goal: &[u32]| say_goal(machine, &condition, goal);
        let mut goals: Vec<_> = region.goals().collect();
        let is_a_condition = |&colour: &u32| matches!(condition.colour(colour), Colour::Holds(_));
        goals.sort_by_key(|goal| !goal.iter().any(is_a_condition));
        regions.push(Region {
            without: region.without.iter().rev().filter_map(|goal| say(goal)).collect(),
            goals: goals.into_iter().filter_map(say).collect(),
            ..plain(region.winner, false)
        });
    };
    zielonka::solve(arena, &condition.colouring, &condition.won(), &open, meter, record).ok()?;
    Some((regions, places))
}

/// A goal is met by any of its colours. That the play goes on needs no mention.
fn say_goal(machine: Machine<'_>, condition: &Condition<'_>, goal: &[u32]) -> Option<String> {
    let mut colours: Vec<_> = goal.iter().map(|&number| condition.colour(number)).collect();
    if colours.is_empty() || colours.contains(&Colour::Turn) {
        return None;
    }
    let more = if colours.len() > 2 { " or the like" } else { "" };
    colours.truncate(2);
    let said: Vec<_> = colours.into_iter().map(|colour| say_colour(machine, colour)).collect();
    Some(said.join(" or ") + more)
}

/// As a noun. A condition stands between backticks.
fn say_colour(machine: Machine<'_>, colour: Colour) -> String {
    let text = |index| {
        let parts = machine.formula().into_iter().flat_map(|formula| &formula.parts);
        parts.into_iter().find(|part| part.condition == index).map_or("", |p| p.condition_text())
    };
    match colour {
        Colour::Holds(condition) => format!("`{}`", text(condition)),
        Colour::Held(condition) => format!("a past `{}`", text(condition)),
        Colour::Enabled(actor) => format!("a chance for {}", machine.say_actor(actor)),
        Colour::Ran(actor) => format!("a step of {}", machine.say_actor(actor)),
        Colour::Served(queue) => format!("the draining of {}", machine.say_queue(queue)),
        _ => "a step that a law of queues asks about".to_owned(),
    }
}
