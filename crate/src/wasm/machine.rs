//! Stepping a program.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::{
    boundary::{self, Answer, Diagnostic, Places, Settings, answer, answers, arguments, failure},
    text::Parsed,
};
use crate::{
    DiagramFormat, Move, Program, Semantics,
    export::Diagrams,
    game::{self, Choice, Frame, Position},
    model::{Facts, Queue},
    syntax,
};

/// The moves of a play's text up to the first that is faulty or illegal, and what is wrong with that one.
#[derive(Serialize, Tsify)]
pub struct ParsedPlay {
    moves: Vec<Move>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Diagnostic>,
}

/// A memory model.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub(crate) struct MemoryModel {
    name: Semantics,
    has_games: bool,
    facts: &'static Facts,
}

/// Every memory model, the default first.
#[wasm_bindgen]
pub fn models() -> Result<Vec<Ts<MemoryModel>>, JsError> {
    let model =
        |&name: &Semantics| MemoryModel { name, has_games: name.has_games(), facts: name.facts() };
    answers(&Semantics::ALL.iter().map(model).collect::<Vec<_>>())
}

/// Steps a program by the rules.
#[wasm_bindgen]
pub(crate) struct Machine {
    program: Program,
    turns: bool,
}

#[wasm_bindgen]
impl Machine {
    /// With `turns`, the players alternate and a play can end. Without, any step may follow any other.
    #[wasm_bindgen(constructor)]
    pub fn new(text: &str, settings: Ts<Settings>, turns: bool) -> Result<Self, JsError> {
        Ok(Self { program: boundary::asking_for(text, &settings)?, turns })
    }

    /// The program that it steps, without diagnostics. An import's automata depend on the model.
    pub fn parsed(&self) -> Answer<Parsed> {
        let text = self.program.source().map_or("", |source| &source.text);
        answer(&Parsed::new(text, Some(self.program.clone()), Vec::new()))
    }

    /// The first frame of every play.
    pub fn start(&self) -> Answer<Frame> {
        answer(&self.core().first_frame())
    }

    /// The frame after a move. An illegal move throws, and says why.
    pub fn step(
        &self,
        frame: Ts<Frame>,
        #[wasm_bindgen(js_name = "move")] step: Ts<Move>,
    ) -> Answer<Frame> {
        let frame = frame.to_rust()?;
        self.check(&frame.position)?;
        answer(&self.core().next_frame(&frame, step.to_rust()?).map_err(failure)?)
    }

    /// The first frame, and one for each move.
    pub fn replay(&self, moves: Vec<Ts<Move>>) -> Result<Vec<Ts<Frame>>, JsError> {
        answers(&self.core().frames(&arguments(&moves)?).map_err(failure)?)
    }

    /// The last frame of `replay`, in time linear in the play.
    pub fn frame(&self, moves: Vec<Ts<Move>>) -> Answer<Frame> {
        answer(&self.core().last_frame(&arguments(&moves)?).map_err(failure)?)
    }

    /// The space-time diagram and the execution graph of a play.
    pub fn diagrams(&self, moves: Vec<Ts<Move>>) -> Answer<Diagrams> {
        answer(&Diagrams::of(self.core(), &arguments(&moves)?).map_err(failure)?)
    }

    /// One of the diagrams, for LaTeX or Graphviz.
    #[wasm_bindgen(js_name = exportDiagram)]
    pub fn export_diagram(
        &self,
        moves: Vec<Ts<Move>>,
        format: Ts<DiagramFormat>,
    ) -> Result<String, JsError> {
        let diagrams = Diagrams::of(self.core(), &arguments(&moves)?).map_err(failure)?;
        diagrams.print(&self.program, format.to_rust()?).map_err(failure)
    }

    /// Every transition out of a current state and every move of the update player, legal or not.
    pub fn choices(&self, position: Ts<Position>) -> Result<Vec<Ts<Choice>>, JsError> {
        let position = position.to_rust()?;
        self.check(&position)?;
        answers(&self.core().choices(&position))
    }

    /// The queues of all buffers, by process and then by variable.
    pub fn queues(&self) -> Result<Vec<Ts<Queue>>, JsError> {
        answers(&self.core().rules().queues())
    }

    /// A play as text, a move to a line.
    #[wasm_bindgen(js_name = printPlay)]
    pub fn print_play(&self, moves: Vec<Ts<Move>>) -> Result<String, JsError> {
        let moves = arguments(&moves)?;
        if moves.iter().any(|&step| self.core().check_indices(step).is_err()) {
            return Err(failure("the play has a move that this program does not have"));
        }
        Ok(self.core().print_play(&moves))
    }

    /// Like `parsePlay`, for a play of the program before an edit that may have renamed its states.
    #[wasm_bindgen(js_name = fitPlay)]
    pub fn fit_play(&self, text: &str) -> Answer<ParsedPlay> {
        let (moves, error) = self.core().fit_play(text);
        // The error may be of the play under its new names, so its place is the whole text.
        let placed = error.map(|error| syntax::Diagnostic { span: 0..text.len(), ..error });
        answer(&ParsedPlay { moves, error: placed.map(|error| Places::of(text).diagnostic(error)) })
    }

    /// Reads what `printPlay` writes.
    #[wasm_bindgen(js_name = parsePlay)]
    pub fn parse_play(&self, text: &str) -> Answer<ParsedPlay> {
        let (moves, error) = self.core().parse_play(text);
        answer(&ParsedPlay { moves, error: error.map(|error| Places::of(text).diagnostic(error)) })
    }
}

impl Machine {
    pub(super) fn core(&self) -> game::Machine<'_> {
        game::Machine {
            program: &self.program,
            settings: self.program.settings(),
            turns: self.turns,
        }
    }

    pub(super) fn check(&self, position: &Position) -> Result<(), JsError> {
        if self.core().rules().fits(&position.configuration) {
            Ok(())
        } else {
            Err(failure("this position belongs to another program"))
        }
    }
}
