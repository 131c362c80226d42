//! Solving a game, and asking about its solution.

use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::boundary::{
    self, Answer, Budget, OnProgress, Settings, answer, answers, arguments, failure, reporter,
};
use crate::{
    Certificate, Move, Verdict,
    analysis::{
        advice::{
            Advice, Advisor,
            picture::{ArenaSummary, Layer, Picture, Query, Vertex},
        },
        solve::Solved,
    },
    export,
    graph::VertexId,
};

/// A solved game, or a search that can go on. Call `free` to release its memory.
#[wasm_bindgen]
pub(crate) struct Solution {
    core: crate::Solution,
    advisor: Advisor,
    /// One for each arena, once any is asked for.
    pictures: std::cell::OnceCell<Vec<Picture>>,
}

/// Decides who wins a game, for unbounded buffers, or gives up when the budget ends.
#[wasm_bindgen]
pub fn solve(
    text: &str,
    settings: Ts<Settings>,
    budget: Ts<Budget>,
    #[wasm_bindgen(js_name = onProgress)] on_progress: Option<OnProgress>,
) -> Result<Solution, JsError> {
    let program = boundary::asking_for(text, &settings)?;
    let core = crate::solve(
        &program,
        program.settings(),
        boundary::budget(&budget)?,
        reporter(on_progress),
    )?;
    Ok(Solution { core, advisor: Advisor::default(), pictures: Default::default() })
}

/// Like `solve`, by fixed strategies alone: for a second worker, beside one that calls `solve`. If
/// the winner is unknown, only the other's verdict says why.
#[cfg(not(automata_only))]
#[wasm_bindgen(js_name = solveAside)]
pub fn solve_aside(
    text: &str,
    settings: Ts<Settings>,
    budget: Ts<Budget>,
) -> Result<Solution, JsError> {
    let program = boundary::asking_for(text, &settings)?;
    let core = crate::analysis::solve::solve_aside(&program, boundary::budget(&budget)?)?;
    Ok(Solution { core, advisor: Advisor::default(), pictures: Default::default() })
}

#[wasm_bindgen]
impl Solution {
    /// Who wins, and why.
    pub fn verdict(&self) -> Answer<Verdict> {
        answer(self.core.verdict())
    }

    /// If the winner is unknown, goes on from where the search stopped, with a fresh budget.
    pub fn resume(
        &mut self,
        budget: Ts<Budget>,
        #[wasm_bindgen(js_name = onProgress)] on_progress: Option<OnProgress>,
    ) -> Answer<Verdict> {
        (self.advisor, self.pictures) = Default::default();
        answer(self.core.resume(boundary::budget(&budget)?, reporter(on_progress))?)
    }

    /// The certificate as a file for `tso-games check`, unless the winner is unknown.
    pub fn certificate(&self) -> Option<String> {
        self.core.certificate().map(Certificate::to_json)
    }

    /// Who wins after these moves and after each next one, and which the solver would make.
    pub fn advise(&mut self, moves: Vec<Ts<Move>>) -> Answer<Advice> {
        answer(&self.advisor.advise(&self.core, &arguments(&moves)?).map_err(failure)?)
    }

    /// The view games or the arena that decided the game. If the winner is unknown, the last small
    /// weak and strong games that were tried.
    pub fn arenas(&self) -> Result<Vec<Ts<ArenaSummary>>, JsError> {
        let games = self.core.games();
        answers(
            &games
                .iter()
                .zip(self.pictures())
                .map(|(solved, picture)| picture.summary(self.core.machine(), solved))
                .collect::<Vec<_>>(),
        )
    }

    /// The layers of one of the `arenas`, from rank `from` up to but not including `to`.
    pub fn layers(&self, arena: usize, from: u32, to: u32) -> Result<Vec<Ts<Layer>>, JsError> {
        let solved = self.arena(arena)?;
        answers(&self.pictures()[arena].layers(solved, from..to))
    }

    /// Some vertices of one of the `arenas`.
    pub fn vertices(&self, arena: usize, query: Ts<Query>) -> Result<Vec<Ts<Vertex>>, JsError> {
        let solved = self.arena(arena)?;
        answers(&self.pictures()[arena].vertices(self.core.machine(), solved, &query.to_rust()?))
    }

    /// A real play that leads to a vertex, if one was found.
    #[wasm_bindgen(js_name = playTo)]
    pub fn play_to(&self, arena: usize, vertex: usize) -> Result<Option<Vec<Ts<Move>>>, JsError> {
        let solved = self.arena(arena)?;
        self.pictures()[arena]
            .play_to(self.core.machine(), solved, VertexId::new(vertex))
            .map(|moves| answers(&moves))
            .transpose()
    }

    /// One of the `arenas` as a parity game in PGSolver's format. Player 0 is the process player.
    #[wasm_bindgen(js_name = exportArena)]
    pub fn export_arena(&self, arena: usize) -> Result<String, JsError> {
        export::pg(&self.core, &[self.arena(arena)?]).map_err(failure)
    }
}

impl Solution {
    fn arena(&self, index: usize) -> Result<&Solved, JsError> {
        self.core
            .games()
            .get(index)
            .copied()
            .ok_or_else(|| failure(format!("there is no arena {index}")))
    }

    fn pictures(&self) -> &[Picture] {
        self.pictures.get_or_init(|| self.core.games().into_iter().map(Picture::new).collect())
    }
}
