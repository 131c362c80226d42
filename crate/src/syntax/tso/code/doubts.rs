//! Warnings that are due only if certain values occur, such as an `unsigned` below 0.
//!
//! To find out, the code is lowered once more as a *probe*, in which a process stops at a node of
//! its own where such a value occurs. The warning is given if a process can get there. The program
//! itself is never made from the probe, so a warning changes none of its states.

use super::{
    super::Report,
    arithmetic::Arithmetic,
    lower::graph::Graph,
    member::{Body, Member},
};
use crate::{
    code::System,
    syntax::Diagnostic,
    unfold::{Options, ShortTries, unfold},
};

fn graph<'a>(member: &'a Member) -> Option<&'a Graph> {
    match &member.body {
        Body::Code { graph, .. } => Some(graph),
        Body::Automaton(_) => None,
    }
}

pub fn any(members: &[Member]) -> bool {
    members.iter().filter_map(graph).any(|graph| graph.is_doubted)
}

/// `system` has the flows of `probes`.
pub fn warn(
    probes: &[Member],
    system: &System<Arithmetic>,
    options: &Options,
    report: &mut Report,
) {
    let Some(mut due) = reached(probes, system, options) else {
        for warning in probes.iter().filter_map(graph).flat_map(|graph| graph.doubts.values()) {
            let message = format!("the values are too many to rule out that {}", warning.message);
            report.add(|| Diagnostic { message, ..warning.clone() });
        }
        return;
    };
    // The quickest way also offers values that no run reads together. A short search tells better.
    let closer = Options { quick_rounds: 0, short_tries: ShortTries::Only, ..*options };
    if !due.is_empty()
        && let Some(confirmed) = reached(probes, system, &closer)
    {
        due.retain(|warning| confirmed.contains(warning));
    }
    due.into_iter().for_each(|warning| report.add(|| warning.clone()));
}

/// The warnings of the nodes that have a state, unless the values are too many to tell.
fn reached<'a>(
    probes: &'a [Member],
    system: &System<Arithmetic>,
    options: &Options,
) -> Option<Vec<&'a Diagnostic>> {
    let mut warnings = Vec::new();
    for (probe, automaton) in probes.iter().zip(unfold(system, options).ok()?.automata) {
        warnings.extend(graph(probe).into_iter().flat_map(|graph| graph.due(&automaton)));
    }
    warnings.sort_by_key(|warning| (warning.span.start, &warning.message));
    warnings.dedup();
    Some(warnings)
}
