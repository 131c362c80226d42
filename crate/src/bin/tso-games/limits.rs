//! The budget flags that searching commands share, and progress on a terminal.

use std::{
    cell::{Cell, RefCell},
    io::IsTerminal,
    path::Path,
    time::{Duration, Instant},
};

use indicatif::{HumanCount, ProgressBar};
use serde_json::Value;
use tso_games::{Budget, Program, Progress, Semantics};

use crate::{
    input::{Source, name_of},
    output::Status,
    watchdog::{self, Watch},
};

/// How long a command may outlast its timeout, if that is more than a twelfth of it.
const GRACE: Duration = Duration::from_millis(150);

/// A search counts its own memory, but not what the allocator keeps. The process may hold so many
/// bytes more for that, and a quarter of the budget.
const SPARE_BYTES: usize = 8 << 20;

#[derive(clap::Args)]
#[command(next_help_heading = "Budget")]
pub struct Limits {
    /// Answer `unknown` after this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// Answer `unknown` rather than hold more memory than this
    #[arg(long, value_name = "MEGABYTES", default_value_t = 1800)]
    memory: usize,
    /// Answer `unknown` after exploring this many vertices
    #[arg(long, value_name = "COUNT")]
    vertices: Option<usize>,
    /// When the budget began to run.
    #[arg(skip)]
    started: Cell<Option<Instant>>,
    /// The name of the file, and the JSON to print if the process must be ended.
    #[arg(skip)]
    subject: RefCell<(String, Option<Value>)>,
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
    /// Starts the budget, and reads the file at `path` within it. If the budget ends where no search
    /// can say so, the process ends, and prints any `unknown` as JSON.
    pub fn read(&self, path: &Path, unknown: Option<Value>) -> Result<Source, Status> {
        self.subject.replace((name_of(path), unknown));
        // Nobody is hurried who types a program.
        let is_typed = path == Path::new("-") && std::io::stdin().is_terminal();
        let typed = is_typed.then(|| Source::read(path));
        self.restart();
        self.watch("reading it", self.bytes());
        typed.unwrap_or_else(|| Source::read(path))
    }

    /// Gives what follows the whole budget.
    pub fn restart(&self) {
        self.started.set(Some(Instant::now()));
    }

    fn bytes(&self) -> usize {
        self.memory.saturating_mul(1 << 20)
    }

    fn watch(&self, activity: &'static str, bytes: usize) {
        let Some(started) = self.started.get() else { return };
        let patience = self.timeout.saturating_add(GRACE.max(self.timeout / 12));
        let (file, unknown) = self.subject.borrow().clone();
        watchdog::arm(Watch {
            deadline: started.checked_add(patience),
            bytes,
            file,
            activity,
            unknown,
        });
    }

    /// The program in a file, under `semantics` or else its own.
    pub fn import(&self, source: &Source, semantics: Option<Semantics>) -> Result<Program, Status> {
        self.watch("importing it", self.bytes());
        let program = source.program_under(semantics)?;
        let semantics = semantics.unwrap_or(program.settings().semantics);
        let warning = tso_games::vacuity(&program, semantics, self.glance());
        warning.inspect(|warning| source.report(warning));
        Ok(program)
    }

    /// For a search that only looks for something to warn of.
    pub fn glance(&self) -> Budget {
        let mut glance = self.budget();
        glance.time = glance.time.min(self.timeout / 10).min(Duration::from_secs(1));
        glance.vertices = usize::MAX;
        glance
    }

    /// What is left for the next search.
    pub fn budget(&self) -> Budget {
        let room = self.bytes().saturating_add(self.bytes() / 4 + SPARE_BYTES);
        self.watch("working on it", room);
        let mut budget = Budget::default();
        let spent = self.started.get().map_or(Duration::ZERO, |started| started.elapsed());
        budget.time = self.timeout.saturating_sub(spent);
        budget.bytes = self.bytes();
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
