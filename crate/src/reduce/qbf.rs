//! From a quantified Boolean formula to a plain reachability game.
//!
//! One process evaluates the formula depth first. It reads only its own writes, so the update
//! player has no say. The variables hold the assignment, and with it the stack: on the way back,
//! a universal variable's value tells which of its two branches has just been proved.

use crate::{
    program::{Builder, Instruction, Program, Settings, TooLarge},
    syntax::qdimacs::{Formula, Quantifier},
};

pub(super) fn evaluator(formula: &Formula) -> Result<Program, TooLarge> {
    let Formula { prefix, clauses } = formula;
    let names: Vec<_> = prefix.keys().map(|atom| format!("x{}", atom.0)).collect();
    // The way down: a state for each quantifier, one for each clause, and the first of the way back.
    let choices = prefix.values().zip(&names).map(|(quantifier, x)| match quantifier {
        Quantifier::Exists => format!("exists_{x}"),
        Quantifier::Forall => format!("forall_{x}"),
    });
    let universal = prefix.values().enumerate().filter(|(_, q)| **q == Quantifier::Forall);
    let universal: Vec<_> = universal.map(|(level, _)| level).collect();
    // The way back passes the universal variables alone, from the innermost to the target.
    let back = |depth: usize| match depth.checked_sub(1) {
        Some(outer) => format!("back_{}", names[universal[outer]]),
        None => "true".to_owned(),
    };
    let down: Vec<_> = choices
        .chain((1..=clauses.len()).map(|number| format!("clause{number}")))
        .chain([back(universal.len())])
        .collect();

    let mut builder = Builder::default();
    let [zero, one] = [builder.value("0")?, builder.value("1")?];
    let variables = names.iter().map(|x| builder.variable(x, zero));
    let variables = variables.collect::<Result<Vec<_>, _>>()?;
    let process = builder.process("Eval", &down[0])?;
    let target = builder.state(process, &back(0))?;
    builder.target(process, target);
    let mut edge = |from: &str, to: &str, instruction| {
        let from = builder.state(process, from)?;
        let to = builder.state(process, to)?;
        builder.transition(process, from, to, instruction).map(drop)
    };

    for (level, (&quantifier, &variable)) in prefix.values().zip(&variables).enumerate() {
        edge(&down[level], &down[level + 1], Instruction::Write { variable, value: zero })?;
        if quantifier == Quantifier::Exists {
            edge(&down[level], &down[level + 1], Instruction::Write { variable, value: one })?;
        }
    }
    for (clause, states) in clauses.iter().zip(down[prefix.len()..].windows(2)) {
        for literal in clause {
            let level =
                prefix.get_index_of(&literal.atom).expect("every variable is in the prefix");
            let value = if literal.positive { one } else { zero };
            edge(&states[0], &states[1], Instruction::Read { variable: variables[level], value })?;
        }
    }
    for (depth, &level) in universal.iter().enumerate().rev() {
        let variable = variables[level];
        let here = back(depth + 1);
        let again = format!("again_{}", names[level]);
        edge(&here, &again, Instruction::Read { variable, value: zero })?;
        edge(&again, &down[level + 1], Instruction::Write { variable, value: one })?;
        edge(&here, &back(depth), Instruction::Read { variable, value: one })?;
    }
    Ok(builder.finish(Settings::default()))
}
