//! Certificates for "no fair run meets the objective": a whole strong game, in which no strongly
//! connected part is fair and meets it.

use serde::{Deserialize, Serialize};

use super::{
    Coverage, Failure, Findings, Rejection, Strategy, accepted, coverage, cycles,
    json::{self, Graph},
    positions, reject, walk,
};
use crate::{
    budget::Meter,
    game::{Machine, Player},
    program::{Game, Objective, Program},
};

const FORMAT: &str = "tso-games no-run certificate";

/// The proof that no infinite run is fair and meets an objective, in a form that can be checked
/// without the search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NoRun {
    /// The program as text, without its settings.
    pub(crate) program: String,
    pub(crate) game: Game,
    /// Every node lists all its moves.
    pub(crate) graph: Strategy,
    pub(crate) coverage: Option<Coverage>,
}

#[derive(Serialize, Deserialize)]
struct File {
    format: String,
    version: u32,
    program: String,
    settings: Game,
    graph: Graph,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    coverage: Option<Coverage>,
}

impl NoRun {
    /// The objective, the fairness conditions and the memory model that it is about.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// The certificate as JSON.
    pub fn to_json(&self) -> String {
        let file = File {
            format: FORMAT.to_owned(),
            version: json::version(self.coverage.is_some()),
            program: self.program.clone(),
            settings: self.game.clone(),
            graph: Graph::of(&self.graph),
            coverage: self.coverage.clone(),
        };
        serde_json::to_string(&file).expect("a certificate is plain data") + "\n"
    }

    /// Whether `text` says that it is a certificate of this kind.
    pub fn is_format_of(text: &str) -> bool {
        json::Header::of(text).is_ok_and(|header| header.format == FORMAT)
    }

    /// Reads what [`Self::to_json`] writes. Only [`Self::check`] tells whether it holds.
    pub fn from_json(text: &str) -> Result<Self, Rejection> {
        let File { program, settings, graph, coverage, .. } =
            json::read(text, FORMAT, |file: &File| file.coverage.is_some())?;
        Ok(Self { program, game: settings, graph: graph.into_strategy()?, coverage })
    }

    /// Confirms it for `program`, which must already ask for its game.
    pub(crate) fn confirm(&self, program: &Program, meter: &mut Meter<'_>) -> Result<(), Failure> {
        coverage::check(self.coverage.as_ref(), program, self.game.settings().semantics, meter)?;
        self.check_graph(program, meter).map(drop)
    }

    /// Confirms it for the automata of that program.
    pub(crate) fn check_graph(
        &self,
        program: &Program,
        meter: &mut Meter<'_>,
    ) -> Result<Findings, Failure> {
        // Every real run must be a play of the graph, which is what the process player's wins need
        // of a strong game. A run into a target is finite, and has another kind of certificate.
        let machine = Machine::game(program, self.game.settings());
        let game = &self.graph.game;
        if machine.settings.objective == Objective::Reach
            || game.process().is_some()
            || !accepted::bear_on_the_real_game(machine, Player::Process, &[game])
        {
            return reject("its finite game says nothing about real runs".to_owned());
        }
        let mut findings = Findings::default();
        let positions = positions::Game::new(machine, game);
        let condition = walk::walk(&positions, &self.graph, None, &mut findings, meter)?;
        match cycles::find(&self.graph, &condition.colouring, &condition.fair_run(), meter)? {
            Some(cycle) => reject(format!(
                "a cycle through node {} is fair and meets the objective",
                cycle.node
            )),
            None => Ok(findings),
        }
    }
}
