//! `tso-games solve`: who wins a game.

use std::{fmt::Write, mem::ManuallyDrop, path::PathBuf};

use serde_json::json;
use tso_games::{
    Budget, Certificate, Fairness, Program, Reductions, Semantics, Settings, Solution, SolveError,
    Verdict, Winner,
};

use crate::{
    input::Source,
    limits::{Limits, with_progress},
    output::{Status, fail, print, print_json},
    save::{keep_apart, save_certificate},
    watchdog,
};

/// A warning is not worth a longer search than this.
const VACUITY_VERTICES: usize = 200_000;

/// Decide who wins a game on a program
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tso-games solve paper.tso
  tso-games solve paper.tso --objective safety --fairness process --semantics load
  tso-games solve lock.tso --objective 'inf(P1.cs) & never(target)' --fairness eventual+process
  tso-games solve paper.tso --all
  tso-games solve paper.tso --json --certificate proof.json")]
pub struct Arguments {
    /// A .tso, .litmus or .rmm file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    game: Game,
    /// Solve all 16 games, each with the whole budget, and mark where store and load differ
    #[arg(long, conflicts_with_all = ["objective", "fairness", "semantics", "certificate"])]
    all: bool,
    /// Print JSON: one verdict, or with --all a list of them
    #[arg(long)]
    json: bool,
    /// Save the winner's strategy, for `tso-games check`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

/// Flags that say which game to solve, and how.
#[derive(clap::Args)]
pub struct Game {
    /// reach, safety, or a formula such as 'inf(P1.cs) & never(target)' [default: as in the file]
    #[arg(long)]
    objective: Option<String>,
    /// none, update, process, both, transition, eventual, or a sum such as eventual+process [default: as in the file]
    #[arg(long)]
    fairness: Option<Fairness>,
    /// sc, store, pso or load [default: as in the file]
    #[arg(long)]
    semantics: Option<Semantics>,
    /// Switch reductions off, which changes only the time that an answer takes
    #[arg(long, value_name = "REDUCTIONS", value_delimiter = ',')]
    without: Vec<Reduction>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Reduction {
    VisibleMessages,
    Saturation,
    QuietMoves,
    QueueLaws,
    FixedStrategies,
    Stretches,
    Backlogs,
}

impl Game {
    /// The program in a file, asking for the game that the flags and its text ask for.
    pub fn program(&self, source: &Source, limits: &Limits) -> Result<Program, Status> {
        let is_not_for_reach = self.objective.as_ref().is_some_and(|text| text.trim() != "reach");
        let source = &Source { is_not_for_reach, ..source.clone() };
        let program = limits.import(source, self.semantics)?;
        let mut settings = program.settings();
        settings.fairness = self.fairness.unwrap_or(settings.fairness);
        settings.semantics = self.semantics.unwrap_or(settings.semantics);
        let Some(objective) = &self.objective else {
            let program = program.with_settings(settings);
            warn_of_vacuity(&program, source, limits);
            return Ok(program);
        };
        let game = tso_games::Game::new(objective, settings.fairness, settings.semantics);
        let flag = Source::new("--objective".to_owned(), game.objective().to_owned());
        let parsed = program.with_game(&game);
        parsed.diagnostics.iter().for_each(|diagnostic| flag.report(diagnostic));
        parsed
            .program
            .inspect(|program| warn_of_vacuity(program, &flag, limits))
            .ok_or(Status::BadUsage)
    }

    /// Solves the game that `program` asks for.
    pub fn solve(
        &self,
        source: &Source,
        program: &Program,
        limits: &Limits,
    ) -> Result<Solution, Status> {
        self.search(program, program.settings(), limits.budget())
            .map_err(|error| self.refuse(source, error))
    }

    /// Says why there is no answer.
    pub fn refuse(&self, source: &Source, error: SolveError) -> Status {
        match error {
            SolveError::Dual if self.semantics.is_some() => {
                fail(Status::BadUsage, format!("{error} (--semantics load)"))
            }
            SolveError::Dual => {
                let line = source
                    .text
                    .lines()
                    .position(|line| line.trim_start().to_lowercase().starts_with("semantics"));
                fail(
                    Status::BadInput,
                    format!(
                        "{}:{}:1: {error} (--semantics load)",
                        source.name,
                        line.unwrap_or(0) + 1
                    ),
                )
            }
            SolveError::Untranslatable(_) => {
                fail(Status::BadInput, format!("{}: {error}", source.name))
            }
            _ => fail(Status::Internal, error),
        }
    }

    pub fn reductions(&self) -> Reductions {
        let mut reductions = Reductions::ALL;
        reductions.visible_messages = !self.without.contains(&Reduction::VisibleMessages);
        reductions.saturation = !self.without.contains(&Reduction::Saturation);
        reductions.quiet_moves = !self.without.contains(&Reduction::QuietMoves);
        reductions.queue_laws = !self.without.contains(&Reduction::QueueLaws);
        reductions.fixed_strategies = !self.without.contains(&Reduction::FixedStrategies);
        reductions.stretches = !self.without.contains(&Reduction::Stretches);
        reductions.backlogs = !self.without.contains(&Reduction::Backlogs);
        reductions
    }

    fn search(
        &self,
        program: &Program,
        settings: Settings,
        budget: Budget,
    ) -> Result<Solution, SolveError> {
        with_progress(|report| {
            tso_games::solve_with(program, settings, self.reductions(), budget, report)
        })
    }
}

/// `source` holds the objective of `program`: alone, or after its keyword.
fn warn_of_vacuity(program: &Program, source: &Source, limits: &Limits) {
    let mut glance = limits.glance();
    glance.vertices = VACUITY_VERTICES;
    for mut warning in tso_games::formula_vacuity(program, glance) {
        let follows_keyword = |&at: &usize| {
            let word = source.text[..at].trim_end().rsplit(|c: char| !c.is_alphabetic()).next();
            word.is_some_and(|word| word.eq_ignore_ascii_case("objective"))
        };
        let mut places = source.text.match_indices(program.game().objective()).map(|(at, _)| at);
        let start = places.find(follows_keyword).unwrap_or(0);
        warning.span = start + warning.span.start..start + warning.span.end;
        source.report(&warning);
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Status> {
    keep_apart(&arguments.file, arguments.certificate.as_deref())?;
    let unknown = json!({ "winner": "unknown", "certified": false });
    let unknown = if arguments.all { json!([unknown]) } else { unknown };
    let source = arguments.limits.read(&arguments.file, arguments.json.then_some(unknown))?;
    let program = arguments.game.program(&source, &arguments.limits)?;
    if arguments.all {
        let verdict = |settings| {
            let budget = arguments.limits.budget();
            // A game that overruns must not cost the other fifteen their answers.
            watchdog::disarm();
            let solution = arguments.game.search(&program, settings, budget);
            let verdict = solution.map(|solution| solution.verdict().clone());
            arguments.limits.restart();
            verdict
        };
        let verdicts: Vec<_> = Settings::games()
            .map(verdict)
            .collect::<Result<_, _>>()
            .map_err(|error| fail(Status::Internal, error))?;
        if arguments.json { print_json(&verdicts) } else { print(table(&verdicts)) }?;
        return Ok(status(&verdicts));
    }
    // The process is about to end, which frees a large arena much faster.
    let solution = ManuallyDrop::new(arguments.game.solve(&source, &program, &arguments.limits)?);
    let verdict = solution.verdict();
    if arguments.json { print_json(verdict) } else { print(report(verdict)) }?;
    if let Some(path) = &arguments.certificate {
        save_certificate(path, solution.certificate().map(Certificate::to_json))?;
    }
    Ok(status(std::slice::from_ref(verdict)))
}

fn status(verdicts: &[Verdict]) -> Status {
    if verdicts.iter().any(|verdict| verdict.winner == Winner::Unknown) {
        Status::Unknown
    } else {
        Status::Answered
    }
}

fn report(verdict: &Verdict) -> String {
    let mut text = format!("{}\n\n", verdict.summary);
    for sentence in &verdict.proof {
        let _ = writeln!(text, "  {sentence}");
    }
    if verdict.exhausted.is_some() {
        text.push_str("\nTried:\n");
        for attempt in &verdict.attempts {
            let _ = writeln!(text, "  {}", attempt.text);
        }
        text.push_str("\nRaise --timeout, --memory or --vertices to go further.\n");
    }
    let Verdict { game, winner, vertices, seconds, .. } = verdict;
    format!("{text}\ngame {game}, winner {winner}, vertices {vertices}, {seconds:.3} s\n")
}

/// One row for each pair of verdicts, under `store` and under `load`.
fn table(verdicts: &[Verdict]) -> String {
    let mut text = "objective  fairness  store    load\n".to_owned();
    for pair in verdicts.chunks(2) {
        let game = pair[0].settings;
        let store = pair[0].winner;
        let load = pair[1].winner;
        let differ = store != load && ![store, load].contains(&Winner::Unknown);
        let row = format!(
            "{:<11}{:<10}{store:<9}{load:<9}{}",
            game.objective,
            game.fairness,
            if differ { "<- differ" } else { "" }
        );
        let _ = writeln!(text, "{}", row.trim_end());
    }
    text
}
