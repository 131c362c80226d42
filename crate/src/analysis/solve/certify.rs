//! From a solved arena to a certificate: the part of the arena that the winner's strategy allows.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Proof, Solved};
use crate::{
    budget::{Exhausted, Meter},
    check::{Certificate, Strategy},
    game::Player,
    graph::{Memory, VertexId},
    program::{Program, Settings},
};

pub fn certify(
    program: &Program,
    settings: Settings,
    proof: &Proof,
    meter: &mut Meter<'_>,
) -> Result<Certificate, Exhausted> {
    let winner = proof.winner;
    let held: usize = proof.games.iter().map(|solved| solved.explorer.bytes_held()).sum();
    let strategies = proof
        .decisive()
        .map(|solved| strategy(program, solved, winner, meter, held))
        .collect::<Result<_, _>>()?;
    let game = program.game.with_settings(settings);
    Ok(Certificate {
        program: program.without_settings(),
        game,
        winner,
        strategies,
        plan: proof.plan.clone(),
        invariant: proof.invariant.clone(),
        coverage: None,
    })
}

fn strategy(
    program: &Program,
    solved: &Solved,
    winner: Player,
    meter: &mut Meter<'_>,
    held: usize,
) -> Result<Strategy, Exhausted> {
    let Solved { explorer, regions } = solved;
    let mut strategy = Strategy::new(explorer.game.name(winner));
    let mut nodes = Nodes::new(explorer.arena.size());
    nodes.number(explorer.arena.start, 0);
    let mut memories = IndexSet::<Memory, FxBuildHasher>::from_iter([Memory::new()]);
    // What the checker will hold for a node: its position, and its share of the search for cycles.
    let node_bytes =
        80 + 6 * program.processes.len() + program.variables.len() * (1 + program.processes.len());

    while let Some(&(v, remembered)) = nodes.list.get(strategy.size()) {
        let steps = explorer.steps(v);
        let successors = explorer.arena.successors(v);
        if v.owner() == winner && !steps.is_empty() {
            let mut memory = memories[remembered as usize].clone();
            let edge = regions.strategy(&explorer.arena, v, &mut memory);
            strategy.add_node([(
                steps[edge],
                nodes.number(successors[edge], memories.insert_full(memory).0 as u32),
            )]);
        } else if regions.observes_all_moves() {
            strategy.add_node(steps.into_iter().enumerate().map(|(edge, step)| {
                let mut memory = memories[remembered as usize].clone();
                regions.observe(&explorer.arena, v, edge, &mut memory);
                (step, nodes.number(successors[edge], memories.insert_full(memory).0 as u32))
            }));
        } else {
            strategy.add_node(
                steps
                    .into_iter()
                    .zip(successors)
                    .map(|(step, &w)| (step, nodes.number(w, remembered))),
            );
        }
        if strategy.size().is_multiple_of(4096) {
            meter.spend(
                0,
                held.saturating_add(nodes.list.len().saturating_mul(node_bytes))
                    .saturating_add(48 * strategy.edges.len()),
            )?;
        }
    }
    Ok(strategy)
}

/// Numbers the pairs of a vertex and a memory. Most vertices occur with one memory only.
struct Nodes {
    list: Vec<(VertexId, u32)>,
    first: Vec<u32>,
    others: FxHashMap<(VertexId, u32), u32>,
}

impl Nodes {
    fn new(vertices: usize) -> Self {
        Self { list: Vec::new(), first: vec![u32::MAX; vertices], others: FxHashMap::default() }
    }

    fn number(&mut self, v: VertexId, memory: u32) -> u32 {
        let new = self.list.len() as u32;
        let node = match self.list.get(self.first[v] as usize) {
            None => {
                self.first[v] = new;
                new
            }
            Some(&(_, first)) if first == memory => self.first[v],
            Some(_) => *self.others.entry((v, memory)).or_insert(new),
        };
        if node == new {
            self.list.push((v, memory));
        }
        node
    }
}
