//! Solving a game from start to end: the search, the check of its certificate, and the verdict.

use std::{
    fmt,
    sync::{Arc, OnceLock},
    time::Duration,
};

use super::{Proof, Search, Solved, Verdict, Winner, certify, explain};
use crate::{
    analysis::reach::{Covered, cover},
    budget::{Budget, Meter, Progress},
    check::{Certificate, Failure, Findings, check},
    game::Machine,
    program::{Game, Objective, Program, Settings},
    switches::Reductions,
    syntax::Diagnostic,
};

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolveError {
    /// There is no game under [`Semantics::Dual`](crate::Semantics::Dual).
    Dual,
    /// The formula is malformed, or does not fit the program. The place is one in its text.
    Objective(Diagnostic),
    /// The checker rejected the solver's own certificate. That is a bug in this library.
    Internal(String),
    /// An imported program cannot be translated for this memory model, for the reason given.
    Untranslatable(String),
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dual => f.write_str(
                "there is no game under `dual`: by the word-for-word load-buffer rules the update player never has to \
                 propagate a value, so she could starve every read. Use `load`, where she controls only the delay",
            ),
            Self::Untranslatable(why) => f.write_str(why),
            Self::Objective(error) => write!(f, "in the objective: {error}"),
            Self::Internal(fault) => write!(f, "internal error: the certificate failed its check ({fault}), so no winner is shown"),
        }
    }
}

impl std::error::Error for SolveError {}

/// The automata on which the game of `settings` is played, if there is such a game.
pub(crate) fn playable(program: &Program, settings: Settings) -> Result<Arc<Program>, SolveError> {
    if !settings.semantics.has_games() {
        return Err(SolveError::Dual);
    } else if settings.objective == Objective::Formula && program.formula.is_none() {
        return Err(SolveError::Objective(Diagnostic::error(
            0..0,
            "the program states no formula",
        )));
    }
    let program = program.under(settings.semantics);
    Ok(Arc::new(program.map_err(|why| SolveError::Untranslatable(why.into()))?.clone()))
}

/// Why there is no winner, however large the budget, where the automata are only a part.
const BEYOND: &str = "A game needs every value in advance. Only a part of the code could be \
    unfolded, and a run gets beyond that part.";

/// A proof, its certificate, and what the checker has found in that.
type Checked = (Arc<Proof>, Certificate, Findings);

/// A solved game, or a search that can go on.
pub struct Solution {
    program: Arc<Program>,
    search: Search,
    /// Found by the search. It counts only once `certificate` is there too.
    proof: Option<Arc<Proof>>,
    certificate: Option<Certificate>,
    /// Whether the automata are known to have the runs of the code.
    covered: Covered,
    verdict: Verdict,
    /// If the proof is a fixed strategy, arenas to look at, once they are asked for.
    on_show: OnceLock<Vec<Solved>>,
}

/// Decides who wins a game on `program`, for unbounded buffers, or gives up when `budget` ends.
pub fn solve(
    program: &Program,
    settings: Settings,
    budget: Budget,
    on_progress: impl FnMut(&Progress),
) -> Result<Solution, SolveError> {
    solve_with(program, settings, Reductions::ALL, budget, on_progress)
}

/// Like [`solve`], for a game whose objective may be a formula. It solves the program that
/// [`Program::with_game`] gives.
pub fn solve_game(
    program: &Program,
    game: &Game,
    budget: Budget,
    on_progress: impl FnMut(&Progress),
) -> Result<Solution, SolveError> {
    let program = program.clone().with_game(game).into_result().map_err(SolveError::Objective)?;
    solve(&program, game.settings(), budget, on_progress)
}

/// Like [`solve`], with a choice of reductions.
pub fn solve_with(
    program: &Program,
    settings: Settings,
    reductions: Reductions,
    budget: Budget,
    on_progress: impl FnMut(&Progress),
) -> Result<Solution, SolveError> {
    let program = playable(program, settings)?;
    let start = Machine::game(&program, settings).start();
    let search = Search::new(program.clone(), settings, reductions, start);
    let mut solution = Solution::new(program, settings, search);
    solution.resume(budget, on_progress)?;
    Ok(solution)
}

/// Like [`solve`], by fixed strategies alone.
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) fn solve_aside(program: &Program, budget: Budget) -> Result<Solution, SolveError> {
    let settings = program.settings();
    let program = playable(program, settings)?;
    let start = Machine::game(&program, settings).start();
    let search = Search::new(program.clone(), settings, Reductions::ALL, start);
    let mut solution = Solution::new(program, settings, search.aside());
    solution.resume(budget, |_| {})?;
    Ok(solution)
}

impl Solution {
    /// Before any work.
    pub(super) fn new(program: Arc<Program>, settings: Settings, search: Search) -> Self {
        let verdict = Verdict {
            winner: Winner::Unknown,
            certified: false,
            settings,
            game: program.game.with_settings(settings),
            vertices: 0,
            seconds: 0.0,
            summary: String::new(),
            reason: String::new(),
            proof: Vec::new(),
            method: Vec::new(),
            attempts: Vec::new(),
            exhausted: None,
        };
        Self {
            search,
            program,
            proof: None,
            certificate: None,
            covered: Covered::Unchecked,
            verdict,
            on_show: OnceLock::new(),
        }
    }

    /// Who wins, and why.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// The winner's strategy, unless she is unknown.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    /// If the winner is unknown, goes on from where the search stopped, with a fresh budget.
    pub fn resume(
        &mut self,
        budget: Budget,
        mut on_progress: impl FnMut(&Progress),
    ) -> Result<&Verdict, SolveError> {
        if self.certificate.is_some() {
            return Ok(&self.verdict);
        }
        let meter = &mut Meter::new(budget, &mut on_progress);
        let found = self.find_certificate(meter);
        let machine = Machine::game(&self.program, self.verdict.settings);
        let verdict = &mut self.verdict;
        let records: Vec<_> =
            self.search.records.iter().cloned().chain(self.search.unfinished()).collect();
        match found {
            Ok(Ok((proof, certificate, findings))) => {
                verdict.winner = Some(proof.winner).into();
                verdict.certified = true;
                verdict.exhausted = None;
                verdict.reason = explain::reason(machine, proof.winner, &findings);
                verdict.summary = explain::summary(machine, Some(proof.winner), &verdict.reason);
                verdict.method = explain::method(machine, &proof);
                verdict.proof =
                    [&verdict.method[..], &explain::assurance(machine, &certificate)].concat();
                self.certificate = Some(certificate);
            }
            Ok(Err(why)) => {
                verdict.exhausted = None;
                verdict.reason = why;
                verdict.summary = explain::summary(machine, None, &verdict.reason);
                verdict.proof = vec![self.program.with_hint(BEYOND)];
            }
            Err(Failure::Rejected(reason)) => return Err(SolveError::Internal(reason)),
            Err(Failure::Exhausted(exhausted)) => {
                verdict.exhausted = Some(exhausted);
                verdict.reason = format!("the solver ran out of {exhausted}");
                verdict.summary = explain::summary(machine, None, &verdict.reason);
                verdict.proof = explain::unknown_proof(machine, &records, &self.search.failed);
            }
        }
        verdict.attempts = records.iter().map(explain::attempt).collect();
        verdict.vertices += meter.vertices();
        verdict.seconds += meter.seconds();
        Ok(verdict)
    }

    /// The inner error says why no budget would do.
    fn find_certificate(
        &mut self,
        meter: &mut Meter<'_>,
    ) -> Result<Result<Checked, String>, Failure> {
        let semantics = self.verdict.settings.semantics;
        if self.program.cut().is_some() && matches!(self.covered, Covered::Unchecked) {
            self.covered = cover(&self.program, semantics, meter)?;
        }
        if let Covered::No(why) = &self.covered {
            return Ok(Err(why.clone()));
        }
        let proof = match &self.proof {
            Some(proof) => proof.clone(),
            None => self.proof.insert(Arc::new(self.search.run(meter)?)).clone(),
        };
        meter.set_stage("checking the certificate");
        let mut certificate =
            certify::certify(&self.program, self.verdict.settings, &proof, meter)?;
        let findings = check(&self.program, &certificate, meter)?;
        if matches!(self.covered, Covered::Unchecked) {
            self.covered = cover(&self.program, semantics, meter)?;
        }
        certificate.coverage = self.covered.coverage();
        Ok(Ok((proof, certificate, findings)))
    }

    /// Whether a win on the automata is one on the program.
    pub(crate) fn has_all_runs(&self) -> bool {
        self.program.cut().is_none() || matches!(self.covered, Covered::Yes(_))
    }

    pub(crate) fn program(&self) -> &Arc<Program> {
        &self.program
    }

    pub(crate) fn machine(&self) -> Machine<'_> {
        Machine::game(&self.program, self.verdict.settings)
    }

    /// The proof, once it has been checked.
    pub(crate) fn proof(&self) -> Option<&Arc<Proof>> {
        self.proof.as_ref().filter(|_| self.certificate.is_some())
    }

    /// The arenas to look at: those of the proof, or else the last small ones that were tried.
    pub(crate) fn games(&self) -> Vec<&Solved> {
        match self.proof() {
            Some(proof) if proof.plan.is_none() => proof.games.iter().collect(),
            Some(_) => {
                let budget =
                    Budget { time: Duration::from_secs(3), vertices: 1 << 21, bytes: 1 << 28 };
                let games = || self.arenas_instead(budget).unwrap_or_else(|samples| samples);
                self.on_show.get_or_init(games).iter().collect()
            }
            None => self.search.samples.iter().flatten().collect(),
        }
    }

    /// A fixed strategy has no arena, so this searches again for some that decide the game. If the budget
    /// ends first, it gives the last small ones that were tried.
    pub(crate) fn arenas_instead(&self, budget: Budget) -> Result<Vec<Solved>, Vec<Solved>> {
        let mut search = self.search.for_an_arena();
        match search.run(&mut Meter::silent(budget)) {
            Ok(proof) => Ok(proof.games),
            Err(_) => Err(search.samples.into_iter().flatten().collect()),
        }
    }
}
