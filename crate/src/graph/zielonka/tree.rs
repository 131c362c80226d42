//! The Zielonka tree of a formula over colours, one node at a time.

use crate::program::Logic;

/// Beyond so many goals, a node keeps coarser ones, and leaves the rest to the nodes below it.
const MOST_COMBINED: usize = 64;

/// The children of the node at which all colours of `formula` recur, each as the colours that it
/// lacks. A play that sees a colour of each of these goals infinitely often gives the formula the
/// same value as one that sees all colours.
pub(super) fn goals(formula: &Logic<u32>) -> Vec<Vec<u32>> {
    let value = |formula: &Logic<u32>| formula.holds(&|_| true);
    let (operands, all) = match formula {
        Logic::Is(colour, _) => return vec![vec![*colour]],
        Logic::All(operands) => (operands, true),
        Logic::Any(operands) => (operands, false),
    };
    if value(formula) == all {
        // The value changes as soon as that of one operand does.
        return minimal(operands.iter().flat_map(goals).collect());
    }
    // It changes only once all the operands have changed that decide it now.
    let mut combined = vec![Vec::new()];
    for deciding in operands.iter().filter(|operand| value(operand) != all) {
        let goals = goals(deciding);
        if combined.len() == 1 || combined.len() * goals.len() <= MOST_COMBINED {
            let pairs = combined.iter().flat_map(|a| goals.iter().map(move |b| union(a, b)));
            combined = minimal(pairs.collect());
        }
    }
    combined
}

fn union(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut union = [a, b].concat();
    union.sort_unstable();
    union.dedup();
    union
}

/// Without the goals that are met whenever a smaller one is.
fn minimal(mut goals: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
    goals.sort_by_key(Vec::len);
    let mut kept: Vec<Vec<u32>> = Vec::new();
    for goal in goals {
        if !kept.iter().any(|smaller| smaller.iter().all(|colour| goal.contains(colour))) {
            kept.push(goal);
        }
    }
    kept
}
