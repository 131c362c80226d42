//! Safety strategies that follow each process alone: a read may find any value that is ever written,
//! and a fence may stay shut.

use petgraph::{algo::toposort, graph::DiGraph};

use super::AfterOpening;
use crate::{
    budget::Meter,
    check::{Failure, reject},
    game::{Machine, Restriction, Rotation},
    program::{Process, Program, StateId},
};

/// What the moves of one process come to.
pub(crate) struct Course {
    /// By state.
    enters: Vec<bool>,
    /// Whether no deadlock that the process player loses can find it waiting.
    keeps_going: bool,
}

/// Confirms that the play goes on for ever and starves no process, unless it enters a target.
pub(crate) fn runs_for_ever(
    machine: Machine<'_>,
    rotation: &Rotation,
    meter: &mut Meter<'_>,
) -> Result<Vec<Course>, Failure> {
    let program = machine.program;
    let fits = |(process, restriction): (&Process, &Restriction)| {
        restriction.busy.is_sorted()
            && restriction.moves.is_sorted()
            && restriction.moves.iter().all(|id| id.index() < process.transitions.len())
    };
    let restriction = &rotation.restriction;
    if restriction.len() != program.processes.len()
        || !program.processes.iter().zip(restriction).all(fits)
    {
        return reject("its plan does not fit the processes".to_owned());
    }
    let opened = AfterOpening::after(machine, &rotation.opening, meter)?.with(program, restriction);
    let mut courses = Vec::new();
    for p in program.process_ids() {
        let process = &program.processes[p];
        courses.push(course(machine, process, opened.states[p], &restriction[p], &opened, meter)?);
    }
    if !courses.iter().any(|course| course.keeps_going) {
        return reject("every process may wait, so there may be a deadlock".to_owned());
    }
    Ok(courses)
}

/// Confirms that each target has a state that is never entered, or two that are busy.
pub(super) fn keeps_apart(
    program: &Program,
    rotation: &Rotation,
    courses: &[Course],
) -> Result<(), Failure> {
    for (process, course) in program.processes.iter().zip(courses) {
        if process.targets.iter().any(|&state| course.enters[state]) {
            return reject(format!("`{}` may enter a target", process.name));
        }
    }
    for target in &program.joint_targets {
        let mut busy = target.iter().filter(|l| rotation.restriction[l.process].is_busy(l.state));
        let two_are_busy =
            busy.next().is_some_and(|first| busy.any(|l| l.process != first.process));
        if !two_are_busy && target.iter().all(|l| courses[l.process.index()].enters[l.state]) {
            return reject("the processes may meet in a target".to_owned());
        }
    }
    Ok(())
}

/// Automata that have all the runs of a rotation that fits: each process goes through its part of the
/// opening, and then keeps to its restriction.
pub(crate) fn automata_of(program: &Program, rotation: &Rotation) -> Program {
    let mut automata = program.as_automata();
    for p in program.process_ids() {
        let opening = rotation.opening.iter().filter(|(process, _)| *process == p);
        let opening: Vec<_> = opening.map(|&(_, transition)| transition).collect();
        automata.processes[p].restrict(&opening, &rotation.restriction[p].moves);
    }
    automata
}

fn course(
    machine: Machine<'_>,
    process: &Process,
    start: StateId,
    restriction: &Restriction,
    opened: &AfterOpening,
    meter: &mut Meter<'_>,
) -> Result<Course, Failure> {
    let fault = |state: StateId, fault: &str| {
        reject(format!("in `{}`, `{}` {fault}", process.states[state], process.name))
    };
    if restriction.is_busy(start) {
        return fault(start, "starts busy");
    }
    let mut course = Course { enters: vec![false; process.states.len()], keeps_going: true };
    let mut between_busy_states = Vec::new();
    let mut pending = vec![start];
    while let Some(state) = pending.pop() {
        meter.tick()?;
        if std::mem::replace(&mut course.enters[state], true) {
            continue;
        }
        let possible = || process.outgoing(state).filter(|(_, t)| opened.may_enable(t.instruction));
        let taken: Vec<_> =
            possible().filter(|&(id, _)| restriction.takes(id)).map(|(_, t)| t).collect();
        let guards = opened.guards(taken.iter().map(|t| t.instruction));
        if !possible().all(|(_, t)| guards.cover(t.instruction)) {
            return fault(state, "may be enabled and have no move");
        }
        // A process that may wait must run when it can, even while another is busy.
        if !guards.always
            && (restriction.is_busy(state) || taken.iter().any(|t| restriction.is_busy(t.to)))
        {
            return fault(state, "may wait while it is busy, or about to be");
        }
        course.keeps_going &=
            guards.always || (machine.settings.update_fair() && guards.once_drained);
        pending.extend(taken.iter().map(|t| t.to));
        let busy =
            taken.iter().filter(|t| restriction.is_busy(t.from) && restriction.is_busy(t.to));
        between_busy_states.extend(busy.map(|t| (t.from.index() as u32, t.to.index() as u32)));
    }
    match toposort(&DiGraph::<(), ()>::from_edges(between_busy_states), None) {
        Ok(_) => Ok(course),
        Err(cycle) => fault(StateId::new(cycle.node_id().index()), "may stay busy for ever"),
    }
}
