use proptest::prelude::*;

use super::*;
use crate::budget::Meter;
use crate::testing::{any_game, program, seeded};

struct Node {
    priority: usize,
    owner: usize,
    successors: Vec<usize>,
}

fn read(text: &str) -> Vec<Node> {
    let node = |(index, line): (usize, &str)| {
        let fields: Vec<_> = line.trim_end_matches(';').split(' ').collect();
        let number = |field: &str| field.parse::<usize>().unwrap();
        assert_eq!(number(fields[0]), index);
        Node {
            priority: number(fields[1]),
            owner: number(fields[2]),
            successors: fields[3].split(',').map(number).collect(),
        }
    };
    let nodes: Vec<_> = text.lines().skip(1).enumerate().map(node).collect();
    assert!(text.starts_with(&format!("parity {};\n", nodes.len() - 1)));
    nodes
}

/// `inside` without the attractor of `set` for `player`.
fn without_attractor(
    nodes: &[Node],
    inside: &[bool],
    player: usize,
    set: impl Fn(usize) -> bool,
) -> Vec<bool> {
    let mut rest: Vec<_> = (0..nodes.len()).map(|v| inside[v] && !set(v)).collect();
    loop {
        let before = rest.clone();
        for (v, node) in nodes.iter().enumerate().rev() {
            let mut stays = node.successors.iter().filter(|&&w| inside[w]).map(|&w| rest[w]);
            rest[v] =
                rest[v] && if node.owner == player { stays.all(|s| s) } else { stays.any(|s| s) };
        }
        if rest == before {
            return rest;
        }
    }
}

/// Zielonka's algorithm: the winner of each vertex `inside`.
fn zielonka(nodes: &[Node], inside: &[bool]) -> Vec<Option<usize>> {
    let Some(top) = (0..nodes.len()).filter(|&v| inside[v]).map(|v| nodes[v].priority).max() else {
        return vec![None; nodes.len()];
    };
    let player = top % 2;
    let other = 1 - top % 2;
    let below =
        zielonka(nodes, &without_attractor(nodes, inside, player, |v| nodes[v].priority == top));
    if !below.contains(&Some(other)) {
        return inside.iter().map(|&inside| inside.then_some(player)).collect();
    }
    let rest =
        zielonka(nodes, &without_attractor(nodes, inside, other, |v| below[v] == Some(other)));
    rest.into_iter()
        .zip(inside)
        .map(|(winner, &inside)| winner.or(inside.then_some(other)))
        .collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_exported_parity_game_has_our_winner(seed: u64, settings in any_game()) {
        let solution = solved(&program(&Shape::SMALL.text(seed)), settings);
        let Some(winner) = solution.proof().map(|proof| proof.winner) else { return undecided() };
        let nodes = read(&solution.to_pgsolver().unwrap());
        prop_assert_eq!(zielonka(&nodes, &vec![true; nodes.len()])[0], Some(usize::from(winner == Player::Update)));
    }

    #[test]
    fn so_has_that_of_any_formula_and_fairness(seed: u64) {
        let program = super::formulas::random_question(seed);
        let solution = solved(&program, program.settings());
        let Some(winner) = solution.proof().map(|proof| proof.winner) else { return undecided() };
        // The tree has a branch for each order of the Streett pairs, and the solver above is slow.
        prop_assume!(solution.games()[0].explorer.condition(&mut Meter::unlimited()).unwrap().colour_count() <= 16);
        let nodes = read(&solution.to_pgsolver().unwrap());
        prop_assume!(nodes.len() < 3000);
        prop_assert_eq!(zielonka(&nodes, &vec![true; nodes.len()])[0], Some(usize::from(winner == Player::Update)));
    }
}
