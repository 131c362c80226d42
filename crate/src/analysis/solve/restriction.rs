//! A guess at how each process should behave in a rotation. The checker says whether the guess wins.

use crate::{
    budget::{Exhausted, Meter},
    check::fixed::{AfterOpening, Guards},
    finite::noise,
    game::{Machine, Restriction},
    program::{Process, StateId, Transition, TransitionId},
};

/// What a process is asked to do in a state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Free,
    Busy,
    Avoided,
}

/// What a process is asked besides, if it can.
#[derive(Clone, Copy)]
struct Wishes {
    keeps_going: bool,
    writes_nothing_new: bool,
}

/// If the processes are to `keep_apart`, the states of joint targets are busy, and where a process
/// cannot keep to that, its partners avoid theirs. The values that may be read grow until they hold
/// all that the guess writes.
pub(super) fn guess(
    machine: Machine<'_>,
    first: &AfterOpening,
    keep_apart: bool,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<Restriction>>, Exhausted> {
    let program = machine.program;
    let mut can_be_busy = vec![true; program.processes.len()];
    let mut opened = first.clone();
    'anew: loop {
        let mut restriction = Vec::new();
        for (id, mut roles) in program.process_ids().zip(roles(machine, &can_be_busy)) {
            if !keep_apart {
                roles.fill(Role::Free);
            }
            let process = &program.processes[id];
            let solo = Solo { machine, process, start: opened.states[id], roles, opened: &opened };
            match solo.best_conduct(meter)? {
                Some(found) => restriction.push(found),
                None if std::mem::take(&mut can_be_busy[id]) => continue 'anew,
                None => return Ok(None),
            }
        }
        let grown = opened.with(program, &restriction);
        if grown == opened {
            return Ok(Some(restriction));
        }
        opened = grown;
    }
}

/// By process and state.
fn roles(machine: Machine<'_>, can_be_busy: &[bool]) -> Vec<Vec<Role>> {
    let program = machine.program;
    let mut roles: Vec<_> =
        program.processes.iter().map(|p| vec![Role::Free; p.states.len()]).collect();
    for (process, roles) in program.processes.iter().zip(&mut roles) {
        process.targets.iter().for_each(|&state| roles[state] = Role::Avoided);
    }
    for target in &program.joint_targets {
        let able: Vec<_> = target.iter().filter(|l| can_be_busy[l.process.index()]).collect();
        for local in &able {
            let role = &mut roles[local.process][local.state];
            if *role != Role::Avoided {
                *role = if able.len() > 1 { Role::Busy } else { Role::Avoided };
            }
        }
    }
    roles
}

/// The game of one process against whatever it may read.
struct Solo<'a> {
    machine: Machine<'a>,
    process: &'a Process,
    roles: Vec<Role>,
    start: StateId,
    opened: &'a AfterOpening,
}

type Moves = Vec<(TransitionId, Transition)>;

impl Solo<'_> {
    fn best_conduct(&self, meter: &mut Meter<'_>) -> Result<Option<Restriction>, Exhausted> {
        for keeps_going in [true, false] {
            for writes_nothing_new in [true, false] {
                let moves =
                    self.winning_moves(Wishes { keeps_going, writes_nothing_new }, meter)?;
                if self.roles[self.start] == Role::Free && moves[self.start].is_some() {
                    return Ok(Some(self.restriction(&moves)));
                }
            }
        }
        Ok(None)
    }

    /// By state, the moves by which the process avoids what it must, and is free again and again.
    fn winning_moves(
        &self,
        wishes: Wishes,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Option<Moves>>, Exhausted> {
        let states = || (0..self.roles.len()).map(StateId::new);
        let with = |role| states().filter(move |&state| self.roles[state] == role);
        let mut moves = vec![None; self.roles.len()];
        with(Role::Free).for_each(|state| moves[state] = Some(Moves::new()));
        loop {
            // A busy state is won by moves to states that were won before it.
            with(Role::Busy).for_each(|state| moves[state] = None);
            let mut grown = true;
            while std::mem::take(&mut grown) {
                meter.spend(self.roles.len() / 4 + 1, 0)?;
                for state in with(Role::Busy).rev() {
                    if moves[state].is_none() {
                        moves[state] = self.moves_at(state, wishes, &moves);
                        grown |= moves[state].is_some();
                    }
                }
            }
            let mut shrunk = false;
            for state in with(Role::Free).rev() {
                if moves[state].is_some() {
                    moves[state] = self.moves_at(state, wishes, &moves);
                    shrunk |= moves[state].is_none();
                }
            }
            if !shrunk {
                return Ok(moves);
            }
        }
    }

    /// The moves from `state` into the states that are `won`, if they are enough.
    fn moves_at(&self, state: StateId, wishes: Wishes, won: &[Option<Moves>]) -> Option<Moves> {
        let possible =
            || self.process.outgoing(state).filter(|(_, t)| self.opened.may_enable(t.instruction));
        let is_new =
            |t: &Transition| t.instruction.writes().is_some_and(|w| !self.opened.may_hold(w));
        let mut moves: Moves = possible()
            .filter(|(_, t)| {
                won[t.to.index()].is_some() && !(wishes.writes_nothing_new && is_new(t))
            })
            .collect();
        if self.guards(&moves).always {
            return Some(moves);
        }
        moves.retain(|(_, t)| self.roles[t.to] == Role::Free);
        let guards = self.guards(&moves);
        let goes_on = self.machine.settings.update_fair() && guards.once_drained;
        let enough = self.roles[state] == Role::Free
            && (goes_on || !wishes.keeps_going)
            && possible().all(|(_, t)| guards.cover(t.instruction));
        enough.then_some(moves)
    }

    fn guards(&self, moves: &[(TransitionId, Transition)]) -> Guards {
        self.opened.guards(moves.iter().map(|(_, t)| t.instruction))
    }

    /// From each state that is entered, the quietest of the winning moves, as few as are enough.
    fn restriction(&self, winning: &[Option<Moves>]) -> Restriction {
        let noise = noise(self.process);
        let mut restriction = Restriction::default();
        let mut entered = vec![false; self.roles.len()];
        let mut pending = vec![self.start];
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut entered[state], true) {
                continue;
            }
            let mut moves =
                winning[state.index()].clone().expect("winning moves lead to won states");
            moves.sort_by_key(|&(id, _)| noise[id]);
            let mut taken = Moves::new();
            for (id, transition) in moves {
                if !self.guards(&taken).cover(transition.instruction) {
                    taken.push((id, transition));
                }
            }
            restriction.moves.extend(taken.iter().map(|&(id, _)| id));
            restriction.busy.extend((self.roles[state] == Role::Busy).then_some(state));
            pending.extend(taken.iter().map(|(_, t)| t.to));
        }
        restriction.moves.sort_unstable();
        restriction.busy.sort_unstable();
        restriction
    }
}
