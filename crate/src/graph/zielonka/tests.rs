//! The recursion against brute force, on small random arenas and formulas.

use fastrand::Rng;
use indexmap::IndexSet;
use proptest::prelude::*;

use super::*;
use crate::{
    Budget,
    graph::{Kind, Memory},
    testing::seeded,
};

const COLOURS: u32 = 5;

/// An edge, with its colours and those of its tail as bits.
#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    to: usize,
    colours: u32,
}

fn random_formula(rng: &mut Rng, depth: usize) -> Logic<u32> {
    if depth == 0 {
        return Logic::Is(rng.u32(..COLOURS), rng.bool());
    }
    let all = rng.bool();
    let operands = (0..rng.usize(1..4)).map(|_| random_formula(rng, depth - 1));
    if all { Logic::all(operands) } else { Logic::any(operands) }
}

fn holds(formula: &Logic<u32>, colours: u32) -> bool {
    formula.holds(&|colour| colours >> colour & 1 == 1)
}

fn random_colours(rng: &mut Rng) -> Vec<u32> {
    (0..COLOURS).filter(|_| rng.u8(..7) == 0).collect()
}

fn bits(colours: impl Iterator<Item = u32>) -> u32 {
    colours.fold(0, |bits, colour| bits | 1 << colour)
}

/// Colour `COLOURS` marks the process player's vertices.
fn random_arena(rng: &mut Rng) -> (Arena, Colouring) {
    let size = 2 * rng.usize(1..6);
    let mut colouring = Colouring::blank(0, 0);
    let mut arena = Arena {
        has_gaps: false,
        start: VertexId::new(0),
        size,
        kinds: vec![Kind::Inner; size],
        first_edge: vec![0],
        heads: Vec::new(),
        runners: Vec::new(),
    };
    for v in 0..size {
        let mut colours = random_colours(rng);
        colours.extend((v % 2 == 0).then_some(COLOURS));
        let label = colouring.label(&colours);
        colouring.of_vertex.push(label);
        for _ in 0..rng.usize(1..4) {
            arena.heads.push(VertexId::new(rng.usize(..size)));
            let label = colouring.label(&random_colours(rng));
            colouring.of_edge.push(label);
        }
        arena.first_edge.push(arena.heads.len() as u32);
    }
    (arena, colouring)
}

fn edge(arena: &Arena, colouring: &Colouring, (v, index): Hop) -> Edge {
    let colours = bits(colouring.along(v.index(), arena.edges(v).start + index));
    Edge { from: v.index(), to: arena.successors(v)[index].index(), colours }
}

fn edges(arena: &Arena, colouring: &Colouring) -> Vec<Edge> {
    let hops = arena.vertices().flat_map(|v| (0..arena.edges(v).len()).map(move |i| (v, i)));
    hops.map(|hop| edge(arena, colouring, hop)).collect()
}

/// Whether some closed walk has colours that are `wanted`, by trying every set of colours.
fn has_cycle(edges: &[Edge], wanted: impl Fn(u32) -> bool) -> bool {
    (0..2 << COLOURS).filter(|&set| wanted(set)).any(|set| {
        let within = || edges.iter().filter(move |edge| edge.colours & !set == 0);
        let graph: petgraph::graph::DiGraph<(), ()> =
            petgraph::Graph::from_edges(within().map(|e| (e.from as u32, e.to as u32)));
        petgraph::algo::tarjan_scc(&graph).iter().any(|component| {
            let has = |v| component.iter().any(|node| node.index() == v);
            let inner = within().filter(|edge| has(edge.from) && has(edge.to));
            inner.map(|edge| edge.colours).reduce(|a, b| a | b) == Some(set)
        })
    })
}

/// McNaughton's algorithm, one colour at a time. Each edge is a position of its own, numbered after
/// the `size` vertices. Gives the positions of `inside` that the process player wins, as bits.
fn brute_force(size: usize, edges: &[Edge], formula: &Logic<u32>, inside: u64) -> u64 {
    let members = |set: u64| (0..size + edges.len()).filter(move |v| set >> v & 1 == 1);
    let colours = |v: usize| v.checked_sub(size).map_or(0, |edge| edges[edge].colours);
    let leads = |v: usize, w: usize| match (v.checked_sub(size), w.checked_sub(size)) {
        (None, Some(edge)) => edges[edge].from == v,
        (Some(edge), None) => edges[edge].to == w,
        _ => false,
    };
    let attractor = |process: bool, mut set: u64| {
        while let Some(v) = members(inside & !set).find(|&v| {
            let mut heads = members(inside).filter(|&w| leads(v, w)).map(|w| set >> w & 1 == 1);
            if v.is_multiple_of(2) == process { heads.any(|w| w) } else { heads.all(|w| w) }
        }) {
            set |= 1 << v;
        }
        set
    };
    let present = members(inside).fold(0, |all, v| all | colours(v));
    let process = holds(formula, present);
    for colour in (0..COLOURS).filter(|colour| present >> colour & 1 == 1) {
        let coloured = members(inside).filter(|&v| colours(v) >> colour & 1 == 1);
        let rest = inside & !attractor(process, coloured.fold(0, |set, v| set | 1 << v));
        let won = brute_force(size, edges, formula, rest);
        let lost = if process { rest & !won } else { won };
        if lost != 0 {
            let lost = attractor(!process, lost);
            return brute_force(size, edges, formula, inside & !lost)
                | if process { 0 } else { lost };
        }
    }
    if process { inside } else { 0 }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_winners_are_those_of_brute_force_and_their_strategies_win(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (arena, colouring) = random_arena(rng);
        let formula = random_formula(rng, 3);
        let all: Vec<_> = arena.vertices().collect();
        let mut winners = vec![None; arena.size()];
        let meter = &mut Meter::silent(Budget::default());
        let strategies = solve(&arena, &colouring, &formula, &all, meter, |region| {
            for &v in region.core.iter().chain(region.approach.iter().map(|(v, _)| v)) {
                assert_eq!(winners[v].replace(region.winner), None);
            }
        }).unwrap();

        let edges = edges(&arena, &colouring);
        let expected = brute_force(arena.size(), &edges, &formula, (1 << (arena.size() + edges.len())) - 1);
        for &v in &all {
            let winner = if expected >> v.index() & 1 == 1 { Player::Process } else { Player::Update };
            prop_assert_eq!(winners[v], Some(winner));
        }

        for winner in [Player::Process, Player::Update] {
            let hers = all.iter().filter(|&&v| winners[v] == Some(winner));
            let mut nodes: IndexSet<_> = hers.map(|&v| (v, Memory::new())).collect();
            let mut allowed = Vec::new();
            let mut from = 0;
            while let Some((v, memory)) = nodes.get_index(from).cloned() {
                prop_assert_eq!(winners[v], Some(winner));
                let chosen = (v.owner() == winner).then(|| strategies.edge(v, &memory).unwrap());
                for index in (0..arena.edges(v).len()).filter(|&i| chosen.is_none_or(|c| c == i)) {
                    let mut memory = memory.clone();
                    strategies.observe(&arena, &colouring, v, index, &mut memory);
                    let to = nodes.insert_full((arena.successors(v)[index], memory)).0;
                    allowed.push(Edge { from, to, ..edge(&arena, &colouring, (v, index)) });
                }
                from += 1;
            }
            prop_assert!(!has_cycle(&allowed, |set| holds(&formula, set) != (winner == Player::Process)));
        }
    }

    #[test]
    fn a_cycle_is_found_if_there_is_one(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (arena, colouring) = random_arena(rng);
        let formula = Logic::all([Logic::atom(COLOURS), random_formula(rng, 3)]);
        let found = cycle(&arena, &colouring, &formula, &mut Meter::silent(Budget::default())).unwrap();
        prop_assert_eq!(found.is_some(), has_cycle(&edges(&arena, &colouring), |set| holds(&formula, set)));
        if let Some(hops) = found {
            let walk: Vec<_> = hops.into_iter().map(|hop| edge(&arena, &colouring, hop)).collect();
            prop_assert!(walk.iter().zip(walk.iter().cycle().skip(1)).all(|(a, b)| a.to == b.from));
            prop_assert!(holds(&formula, walk.iter().fold(0, |all, edge| all | edge.colours)));
        }
    }

    #[test]
    fn the_parity_automaton_accepts_what_satisfies_its_formula(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let formula = random_formula(rng, 3);
        let mut automaton = ParityAutomaton::new(COLOURS as usize);
        let word: Vec<_> = (0..rng.usize(1..8)).map(|_| random_colours(rng)).collect();
        let mut state = automaton.start(formula.clone());
        for _ in 0..rng.usize(..8) {
            state = automaton.read(state, &random_colours(rng)).1;
        }
        let mut starts = IndexSet::new();
        let mut highest = Vec::new();
        while starts.insert(state) {
            let priorities = word.iter().map(|colours| {
                let priority;
                (priority, state) = automaton.read(state, colours);
                priority
            });
            highest.extend(priorities.max());
        }
        let recurring = highest[starts.get_index_of(&state).unwrap()..].iter().max().unwrap();
        prop_assert_eq!(recurring % 2 == 0, holds(&formula, bits(word.iter().flatten().copied())));
    }
}
