//! The budget flags that searching commands share, and progress on a terminal.

use std::time::Duration;

use indicatif::{HumanCount, ProgressBar};
use tso_games::{Budget, Progress};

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
    pub fn budget(&self) -> Budget {
        let mut budget = Budget::default();
        budget.time = self.timeout;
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
