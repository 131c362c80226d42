//! A finite game in which the favoured player keeps to a simple strategy, except where that has been
//! widened. Her other moves lead to a position that is never explored and counts as lost, so what she
//! wins here she wins in the whole finite game.

use rustc_hash::FxHashSet;

use super::{Abstraction, Departure, quiet::noise};
use crate::{
    game::{FiniteGame, Machine, Player, Step},
    graph::Moves,
    model::{Configuration, Queue},
    program::{Conditions, Process, ProcessId, StateId},
};

/// The strategy that she starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Habit {
    /// The update player empties every buffer in each turn.
    FlushAtOnce,
    /// She moves a message only where passing would be unfair.
    HoldBack,
    /// The process player takes the processes in a round, and lets each make its quietest moves until
    /// it has come round itself.
    TakeTurns,
}

/// A key is one of the whole game, and then a word that tells whose turn it is in the round.
pub(crate) struct Fixed {
    whole: Box<dyn Abstraction>,
    habit: Habit,
    /// The keys at which she has all her moves.
    widened: FxHashSet<Box<[u64]>>,
    /// By process and transition.
    noise: Vec<Vec<usize>>,
    /// By process and state, whether it has come round there.
    resting: Vec<Vec<bool>>,
}

/// The last word of the key that is never explored.
const BEYOND: u64 = u64::MAX;

fn split(key: &[u64]) -> (&[u64], u64) {
    let (&round, whole) = key.split_last().expect("a key has a word for the round");
    (whole, round)
}

impl Fixed {
    pub fn new(whole: Box<dyn Abstraction>, habit: Habit) -> Self {
        let processes = &whole.machine().program.processes;
        let noise = processes.iter().map(noise).collect();
        let resting = processes.iter().map(loop_heads).collect();
        Self { whole, habit, widened: FxHashSet::default(), noise, resting }
    }

    /// Gives her all her moves at `key`, and tells whether that is new.
    pub fn widen(&mut self, key: &[u64]) -> bool {
        self.widened.insert(key.into())
    }

    /// The one move of her habit.
    fn habitual(&self, key: &[u64]) -> Option<Step> {
        let (key, round) = split(key);
        let mut steps = Vec::new();
        if self.habit != Habit::FlushAtOnce {
            self.whole.steps(key, Player::Process, &mut steps);
        }
        if self.habit == Habit::TakeTurns {
            return steps.into_iter().min_by_key(|step| match *step {
                Step::Run { process, transition } => {
                    ((process.index() as u64) < round, process, self.noise[process][transition])
                }
                _ => unreachable!("the process player only runs"),
            });
        }
        let may_hold = !steps.is_empty() || !self.machine().settings.update_fair();
        if self.habit == Habit::HoldBack && may_hold {
            return Some(Step::Pass);
        }
        self.whole.steps(key, Player::Update, &mut steps);
        Some(steps.first().copied().unwrap_or(Step::Pass))
    }

    fn allows(&self, key: &[u64], step: Step) -> bool {
        let hers = matches!(step, Step::Run { .. }) == (self.favoured() == Player::Process);
        !hers || self.widened.contains(key) || self.habitual(key) == Some(step)
    }

    /// Whose turn it is in the round after a run.
    fn round_after(&self, process: ProcessId, state: StateId) -> u64 {
        let next = process.index() + usize::from(self.resting[process][state]);
        if self.habit == Habit::TakeTurns { (next % self.resting.len()) as u64 } else { 0 }
    }
}

/// By state, whether a search in depth comes back to it. Every cycle has such a state.
fn loop_heads(process: &Process) -> Vec<bool> {
    let mut heads = vec![false; process.states.len()];
    let mut entered = heads.clone();
    let mut on_path = heads.clone();
    let mut pending = vec![(process.initial, true)];
    while let Some((state, entering)) = pending.pop() {
        if !entering {
            on_path[state] = false;
        } else if std::mem::replace(&mut entered[state], true) {
            heads[state] |= on_path[state];
        } else {
            on_path[state] = true;
            pending.push((state, false));
            pending.extend(process.outgoing(state).map(|(_, t)| (t.to, true)));
        }
    }
    heads
}

impl Moves for Fixed {
    fn start(&self) -> Vec<u64> {
        [self.whole.start(), vec![0]].concat()
    }

    fn is_open(&self, key: &[u64], player: Player) -> bool {
        split(key).1 != BEYOND && (player == Player::Update || self.allows(key, Step::Pass))
    }

    fn in_target(&self, key: &[u64]) -> bool {
        split(key).1 != BEYOND && self.whole.in_target(split(key).0)
    }

    fn buffers_are_empty(&self, key: &[u64]) -> bool {
        self.whole.buffers_are_empty(split(key).0)
    }

    fn steps(&self, key: &[u64], player: Player, steps: &mut Vec<Step>) {
        self.whole.steps(split(key).0, player, steps);
    }

    fn apply(&mut self, key: &mut [u64], step: Step) {
        let allowed = self.allows(key, step);
        let (round, whole) = key.split_last_mut().expect("a key has a word for the round");
        if !allowed {
            whole.fill(0);
            *round = BEYOND;
            return;
        }
        self.whole.apply(whole, step);
        if let Step::Run { process, transition } = step {
            let to = self.machine().program.processes[process].transitions[transition].to;
            *round = self.round_after(process, to);
        }
    }

    fn bytes(&self) -> usize {
        let key_bytes = self.widened.iter().next().map_or(0, |key| size_of_val(&**key));
        self.whole.bytes() + self.widened.capacity() * (32 + key_bytes)
    }
}

impl Abstraction for Fixed {
    fn machine(&self) -> Machine<'_> {
        self.whole.machine()
    }

    fn name(&self, winner: Player) -> FiniteGame {
        self.whole.name(winner)
    }

    fn title(&self) -> String {
        format!("a part of {}", self.whole.title())
    }

    fn favoured(&self) -> Player {
        self.whole.favoured()
    }

    fn steps_may_cycle(&self) -> bool {
        self.whole.steps_may_cycle()
    }

    fn unpack(&self, key: &[u64]) -> (Configuration, Vec<usize>) {
        self.whole.unpack(split(key).0)
    }

    fn held(&self, key: &[u64]) -> Conditions {
        self.whole.held(split(key).0)
    }

    fn departure(&self, key: &[u64], real: &Configuration, queue: Queue) -> Departure {
        match split(key) {
            (_, BEYOND) => Departure { step: None, count: real.queue(queue).len() },
            (key, _) => self.whole.departure(key, real, queue),
        }
    }

    fn overflowed(&self) -> Vec<bool> {
        self.whole.overflowed()
    }

    fn is_exact(&self) -> bool {
        false
    }
}
