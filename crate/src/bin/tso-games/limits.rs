//! The budget flags that searching commands share, and progress on a terminal.

use std::{
    cell::Cell,
    sync::mpsc,
    thread,
    time::{Duration, Instant},
};

use indicatif::{HumanCount, ProgressBar};
use serde_json::Value;
use tso_games::{Budget, Program, Progress, Semantics};

use crate::{
    input::Source,
    output::{Status, fail, print_json},
};

/// How long an import may outlast the timeout.
const GRACE: Duration = Duration::from_millis(150);

#[derive(clap::Args)]
#[command(next_help_heading = "Budget")]
pub struct Limits {
    /// Answer `unknown` after this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Answer `unknown` before the search holds more memory than this
    #[arg(long, value_name = "MEGABYTES", default_value_t = 1800)]
    memory: usize,
    /// Answer `unknown` after exploring this many vertices
    #[arg(long, value_name = "COUNT")]
    vertices: Option<usize>,
    /// When the import began, until a search has been charged for it.
    #[arg(skip)]
    started: Cell<Option<Instant>>,
}

fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, such as 30 or 0.5".to_owned()),
    }
}

impl Limits {
    /// The program in a file, under `semantics` or else its own. The import counts against the
    /// timeout. If it uses all of that, the process ends, and prints any `unknown` as JSON.
    pub fn import(
        &self,
        source: &Source,
        semantics: Option<Semantics>,
        unknown: Option<Value>,
    ) -> Result<Program, Status> {
        self.started.set(Some(Instant::now()));
        let patience = self.timeout.saturating_add(GRACE);
        let (finished, watchdog) = mpsc::channel::<()>();
        let name = source.name.clone();
        // It is not joined, which would take longer than most imports.
        thread::spawn(move || {
            if watchdog.recv_timeout(patience) == Err(mpsc::RecvTimeoutError::Timeout) {
                let _ = unknown.as_ref().map(print_json);
                let cause = format!("{name}: the time ran out while importing it");
                std::process::exit(fail(Status::Unknown, cause) as i32);
            }
        });
        let program = source.program_under(semantics)?;
        drop(finished);
        let semantics = semantics.unwrap_or(program.settings().semantics);
        let warning = tso_games::vacuity(&program, semantics, self.glance());
        warning.inspect(|warning| source.report(warning));
        Ok(program)
    }

    /// For a search that only looks for something to warn of.
    pub fn glance(&self) -> Budget {
        let mut glance = Budget::default();
        glance.time = Duration::min(self.timeout / 10, Duration::from_secs(1));
        glance
    }

    /// For the next search. The first has what the import has left.
    pub fn budget(&self) -> Budget {
        let mut budget = Budget::default();
        let spent = self.started.take().map_or(Duration::ZERO, |started| started.elapsed());
        budget.time = self.timeout.saturating_sub(spent);
        budget.bytes = self.memory.saturating_mul(1 << 20);
        budget.vertices = self.vertices.unwrap_or(budget.vertices);
        budget
    }
}

/// Runs a search with a line of progress on standard error, if that is a terminal.
pub fn with_progress<T>(search: impl FnOnce(&mut dyn FnMut(&Progress)) -> T) -> T {
    let spinner = ProgressBar::new_spinner();
    let result = search(&mut |progress| {
        let vertices = HumanCount(progress.vertices as u64);
        spinner.set_message(format!(
            "{:.1} s, {vertices} vertices: {}",
            progress.seconds, progress.stage
        ));
        spinner.tick();
    });
    spinner.finish_and_clear();
    result
}
