//! The rules of play on real configurations: turns, and how a play ends.

use serde::{Deserialize, Serialize};

use super::moves::{Move, Player, Position};
use crate::{
    model::{Configuration, Disabled, Event, Queue, Queues, Rule, Rules},
    program::{Conditions, Formula, Objective, ProcessId, Program, Semantics, Settings},
};

/// Steps a program, as a game or freely.
#[derive(Clone, Copy)]
pub(crate) struct Machine<'a> {
    pub program: &'a Program,
    pub settings: Settings,
    /// Without turns there are no players, and nothing ends a run.
    pub turns: bool,
}

/// How a finite play ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum End {
    /// A target was entered.
    Target,
    /// The process player has no enabled instruction.
    Deadlock,
    /// The update player handed over a deadlock while a buffer was not empty, against update fairness.
    Unfair,
}

impl End {
    pub fn winner(self, settings: Settings) -> Player {
        match self {
            Self::Target => Player::seeking_target(settings.objective),
            Self::Deadlock => Player::Update,
            Self::Unfair => Player::Process,
        }
    }

    /// The end of a play in which the process player is to move, and cannot.
    pub fn of_deadlock(settings: Settings, buffers_are_empty: bool) -> Self {
        if settings.update_fair() && !buffers_are_empty { Self::Unfair } else { Self::Deadlock }
    }
}

/// Why a move cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Illegal {
    /// It names a process, transition or variable that the program does not have.
    NoSuchMove,
    PlayIsOver,
    NotHerTurn(Player),
    NoTurns,
    /// The transition does not leave the process's current state.
    Elsewhere(ProcessId),
    Disabled(ProcessId, Disabled),
    TooFewMessages(Queue),
    /// It names a variable where a buffer is one queue, or none where there is one for each.
    NoSuchQueue,
    NoPropagation,
}

impl<'a> Machine<'a> {
    pub fn game(program: &'a Program, settings: Settings) -> Self {
        Self { program, settings, turns: true }
    }

    pub fn free(program: &'a Program, semantics: Semantics) -> Self {
        Self { program, settings: Settings { semantics, ..program.settings() }, turns: false }
    }

    pub fn rules(self) -> Rules<'a> {
        Rules { program: self.program, semantics: self.settings.semantics }
    }

    /// The process player moves first, from empty buffers.
    pub fn start(self) -> Position {
        let configuration = self.rules().initial();
        let held = self.held_after(0, &configuration);
        Position { configuration, turn: self.turns.then_some(Player::Process), held }
    }

    /// The objective, if that is a formula.
    #[inline]
    pub fn formula(self) -> Option<&'a Formula> {
        self.program
            .formula
            .as_ref()
            .filter(|_| self.turns && self.settings.objective == Objective::Formula)
    }

    /// Those `among` the formula's conditions that hold in `c`.
    pub fn holding(self, among: Conditions, c: &Configuration) -> Conditions {
        self.formula().map_or(0, |formula| formula.holding(among, self.program, |p| c.states[p]))
    }

    /// What a play remembers once it has entered `c`. The update player changes no state, so the
    /// conditions of `c` are those of the process player's next turn.
    pub fn held_after(self, held: Conditions, c: &Configuration) -> Conditions {
        held | self.formula().map_or(0, |formula| self.holding(formula.remembered() & !held, c))
    }

    /// Whether a play ends in `c` for its target. Under a formula none does.
    pub fn in_target(self, c: &Configuration) -> bool {
        self.formula().is_none() && self.program.target_at(|process| c.states[process]).is_some()
    }

    /// Whether nothing can happen any more: the buffers are empty, and no instruction is enabled.
    pub fn is_stuck(self, c: &Configuration) -> bool {
        c.buffers_are_empty() && self.deadlock(c).is_some()
    }

    /// How the play ends if the process player is handed `c`, which is in no target.
    pub fn deadlock(self, c: &Configuration) -> Option<End> {
        let stuck = self.rules().enabled_transitions(c).next().is_none();
        stuck.then(|| End::of_deadlock(self.settings, c.buffers_are_empty()))
    }

    /// How the play ends at `position`, if it does.
    pub fn end(self, position: &Position) -> Option<End> {
        match position.turn? {
            _ if self.in_target(&position.configuration) => Some(End::Target),
            Player::Process => self.deadlock(&position.configuration),
            Player::Update => None,
        }
    }

    /// That end, unless a process only seems stuck because it has got beyond its automaton.
    pub fn true_end(self, position: &Position) -> Option<End> {
        let states = &position.configuration.states;
        let is_beyond = |process| self.program.beyond(process) == Some(states[process]);
        self.end(position)
            .filter(|&end| end == End::Target || !self.program.process_ids().any(is_beyond))
    }

    /// The moves that can be made at `position`.
    pub fn moves(self, position: &Position) -> Vec<Move> {
        let c = &position.configuration;
        let mut moves = Vec::new();
        if self.end(position).is_some() {
            return moves;
        }
        if position.turn != Some(Player::Update) {
            moves.extend(
                self.rules()
                    .enabled_transitions(c)
                    .map(|(process, transition)| Move::Run { process, transition }),
            );
        }
        if position.turn == Some(Player::Update) {
            moves.push(Move::Pass);
        }
        if position.turn != Some(Player::Process) {
            moves.extend(self.buffer_steps(c));
        }
        moves
    }

    /// What the update player could do to the buffers of `c`.
    pub fn buffer_steps(self, c: &Configuration) -> impl Iterator<Item = Move> {
        self.program.process_ids().flat_map(move |process| {
            let updates = self.rules().busy_queues(c, process).flat_map(move |queue| {
                (1..=c.queue(queue).len()).map(move |count| Move::update(queue, count))
            });
            let propagation = self.rules().facts().propagation;
            let variables = self.program.variable_ids().take_while(move |_| propagation);
            updates.chain(variables.map(move |variable| Move::Propagate { process, variable }))
        })
    }

    /// Whether `step` can be made at `position`.
    pub fn legal(self, position: &Position, step: Move) -> Result<(), Illegal> {
        self.check_indices(step)?;
        if self.end(position).is_some() {
            return Err(Illegal::PlayIsOver);
        }
        let c = &position.configuration;
        let mover = match step {
            Move::Run { process, transition } => {
                let edge = self.program.processes[process].transitions[transition];
                if edge.from != c.states[process] {
                    return Err(Illegal::Elsewhere(process));
                }
                self.rules()
                    .enabled(c, process, edge.instruction)
                    .map_err(|why| Illegal::Disabled(process, why))?;
                Player::Process
            }
            Move::Update { .. } | Move::UpdateQueue { .. } => {
                let (queue, count) = step.updated().expect("the move is an update");
                if queue.variable.is_some() != (self.rules().facts().queues == Queues::PerVariable)
                {
                    return Err(Illegal::NoSuchQueue);
                }
                if count > c.queue(queue).len() {
                    return Err(Illegal::TooFewMessages(queue));
                }
                Player::Update
            }
            Move::Propagate { .. } if !self.rules().facts().propagation => {
                return Err(Illegal::NoPropagation);
            }
            Move::Pass if position.turn.is_none() => return Err(Illegal::NoTurns),
            Move::Propagate { .. } | Move::Pass => Player::Update,
        };
        if position.turn == Some(mover.opponent()) {
            Err(Illegal::NotHerTurn(mover))
        } else {
            Ok(())
        }
    }

    /// Makes a move, and gives the rule that allowed it (a pass has none). An illegal move changes nothing.
    pub fn step(
        self,
        position: &mut Position,
        step: Move,
        log: &mut impl FnMut(Event),
    ) -> Result<Option<Rule>, Illegal> {
        self.legal(position, step)?;
        if matches!(step, Move::Run { .. } | Move::Pass) {
            position.turn = position.turn.map(Player::opponent);
        }
        let rules = self.rules();
        let c = &mut position.configuration;
        Ok(match step {
            Move::Run { process, transition } => {
                let rule = rules.run(c, process, transition, log).ok();
                position.held = self.held_after(position.held, c);
                rule
            }
            Move::Update { .. } | Move::UpdateQueue { .. } => {
                let (queue, count) = step.updated().expect("the move is an update");
                (0..count).fold(None, |_, _| rules.update(c, queue, log))
            }
            Move::Propagate { process, variable } => rules.propagate(c, process, variable, log),
            Move::Pass => None,
        })
    }

    /// Moves come from files and from JavaScript, so their indices are not to be trusted.
    pub fn check_indices(self, step: Move) -> Result<(), Illegal> {
        let automaton = |process: ProcessId| self.program.processes.get(process.index());
        let exists = match step {
            Move::Run { process, transition } => {
                automaton(process).is_some_and(|p| transition.index() < p.transitions.len())
            }
            Move::Update { process, count } => automaton(process).is_some() && count > 0,
            Move::Propagate { process, variable } => {
                automaton(process).is_some() && variable.index() < self.program.variables.len()
            }
            Move::UpdateQueue { process, variable, count } => {
                automaton(process).is_some()
                    && variable.index() < self.program.variables.len()
                    && count > 0
            }
            Move::Pass => true,
        };
        if exists { Ok(()) } else { Err(Illegal::NoSuchMove) }
    }
}
