//! A play as a viewer sees it: each position with how it came about and what can happen next.

use serde::{Deserialize, Serialize};

use super::{
    machine::{End, Machine},
    moves::{Move, Player, Position},
};
use crate::{
    model::{Event, Queues, Rule},
    program::ProcessId,
};

/// One position of a play.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Frame {
    pub position: Position,
    /// The move that led here.
    #[serde(rename = "move", default, skip_serializing_if = "Option::is_none")]
    pub step: Option<Move>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rule: Option<Rule>,
    /// What the move did, in order.
    pub events: Vec<Event>,
    /// What the move did, in a sentence.
    pub text: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ending: Option<Ending>,
    /// Whether the position is in a target, which in free stepping ends nothing.
    #[serde(rename = "inTarget", default, skip_serializing_if = "std::ops::Not::not")]
    pub in_target: bool,
    /// The processes that were enabled and passed over since they last ran, longest waiting first.
    pub owed: Vec<ProcessId>,
}

/// The end of a finite play.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Ending {
    pub winner: Player,
    pub reason: End,
    pub text: String,
}

/// A move on offer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Choice {
    #[serde(rename = "move")]
    pub step: Move,
    pub label: String,
    /// Why it cannot be made now.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub disabled: Option<String>,
    /// Whether it is a pass that loses at once under update fairness.
    pub unfair: bool,
}

impl Machine<'_> {
    pub fn first_frame(self) -> Frame {
        let position = self.start();
        let buffers = match self.rules().facts().queues {
            Queues::None => "There are no buffers",
            Queues::PerProcess | Queues::PerVariable => "The buffers are empty",
        };
        let first = if self.turns { ", and the process player moves first" } else { "" };
        Frame {
            ending: self.ending(&position),
            in_target: self.in_target(&position.configuration),
            position,
            step: None,
            rule: None,
            events: Vec::new(),
            text: format!("{buffers}{first}."),
            owed: Vec::new(),
        }
    }

    /// The frame after `step`, or why the move is illegal.
    pub fn next_frame(self, frame: &Frame, step: Move) -> Result<Frame, String> {
        let mut position = frame.position.clone();
        let mut events = Vec::new();
        let rule = self
            .step(&mut position, step, &mut |event| events.push(event))
            .map_err(|why| self.say_illegal(&position, why))?;
        let mut owed = frame.owed.clone();
        self.update_owed(&mut owed, &frame.position, step);
        let text = self.say_step(step, frame.step, &events);
        Ok(Frame {
            ending: self.ending(&position),
            in_target: self.in_target(&position.configuration),
            position,
            step: Some(step),
            rule,
            events,
            text,
            owed,
        })
    }

    /// The first frame, and one for each move.
    pub fn frames(self, moves: &[Move]) -> Result<Vec<Frame>, String> {
        let mut frames = vec![self.first_frame()];
        for (index, &step) in moves.iter().enumerate() {
            let next = self.next_frame(&frames[index], step);
            frames.push(next.map_err(|why| format!("move {} is illegal: {why}", index + 1))?);
        }
        Ok(frames)
    }

    /// The last of [`Self::frames`], without the work of making the others.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page asks"))]
    pub fn last_frame(self, moves: &[Move]) -> Result<Frame, String> {
        let illegal = |index: usize, why| format!("move {} is illegal: {why}", index + 1);
        let mut frame = self.first_frame();
        let Some((&last, earlier)) = moves.split_last() else { return Ok(frame) };
        for (index, &step) in earlier.iter().enumerate() {
            self.update_owed(&mut frame.owed, &frame.position, step);
            let made = self.step(&mut frame.position, step, &mut drop);
            made.map_err(|why| illegal(index, self.say_illegal(&frame.position, why)))?;
            frame.step = Some(step);
        }
        self.next_frame(&frame, last).map_err(|why| illegal(earlier.len(), why))
    }

    /// Keeps the list of [`Frame::owed`] when `step` is made at `before`.
    pub fn update_owed(self, owed: &mut Vec<ProcessId>, before: &Position, step: Move) {
        if let (Move::Run { process: runner, .. }, true) = (step, self.turns) {
            for (process, _) in self.rules().enabled_transitions(&before.configuration) {
                if !owed.contains(&process) {
                    owed.push(process);
                }
            }
            owed.retain(|&process| process != runner);
        }
    }

    fn ending(self, position: &Position) -> Option<Ending> {
        let reason = self.true_end(position)?;
        Some(Ending {
            winner: reason.winner(self.settings),
            reason,
            text: self.say_end(position, reason),
        })
    }

    /// Every transition out of a current state and every move of the update player, legal or not.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page asks"))]
    pub fn choices(self, position: &Position) -> Vec<Choice> {
        let c = &position.configuration;
        let runs = self.program.process_ids().flat_map(|process| {
            let outgoing = self.program.processes[process].outgoing(c.states[process]);
            outgoing.map(move |(transition, _)| Move::Run { process, transition })
        });
        let choice = |step| {
            let illegal = self.legal(position, step).err();
            Choice {
                step,
                label: self.label(c, step),
                disabled: illegal.map(|why| self.say_illegal(position, why)),
                unfair: step == Move::Pass
                    && illegal.is_none()
                    && self.deadlock(c) == Some(End::Unfair),
            }
        };
        runs.chain(self.turns.then_some(Move::Pass))
            .chain(self.buffer_steps(c))
            .map(choice)
            .collect()
    }
}
