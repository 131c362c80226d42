//! Rows of the table, and running commands for them. Details go to standard error.

use std::{
    io::{Read, Seek},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use tempfile::TempDir;
use wait4::Wait4;

pub struct Table {
    scratch: TempDir,
}

impl Table {
    pub fn start() -> Self {
        println!("| work | target | measured | met |\n|---|---|---|---|");
        Self { scratch: TempDir::new().expect("a scratch folder") }
    }

    pub fn row(&mut self, work: &str, target: &str, measured: &str, met: bool) {
        println!("| {work} | {target} | {measured} | {} |", if met { "yes" } else { "**no**" });
    }

    /// The value of an environment variable that a row needs. Without it, the row is skipped.
    pub fn needs(&mut self, variable: &str, work: &str, target: &str) -> Option<String> {
        let value = std::env::var(variable).ok().filter(|value| !value.trim().is_empty());
        if value.is_none() {
            println!("| {work} | {target} | skipped: `{variable}` is not set | |");
        }
        value
    }

    /// A folder that lasts as long as the benchmark.
    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    pub fn file(&self, name: &str, contents: &str) -> PathBuf {
        let path = self.scratch().join(name);
        std::fs::write(&path, contents).expect("the scratch folder can be written");
        path
    }
}

/// Our own command line.
pub fn ours() -> Command {
    Command::new(env!("CARGO_BIN_EXE_tso-games"))
}

/// A peer's command, as given in an environment variable: a program and its first arguments.
pub fn peer(words: &str) -> Command {
    let mut words = words.split_whitespace();
    let mut command = Command::new(words.next().expect("a command"));
    command.args(words);
    command
}

pub struct Run {
    /// On the wall clock.
    pub seconds: f64,
    /// The peak of resident memory.
    pub bytes: f64,
    pub output: String,
}

/// Runs a command to its end, whatever its exit status.
pub fn run(command: &mut Command) -> Run {
    let mut file = tempfile::tempfile().expect("a scratch file");
    command.stdout(file.try_clone().expect("a second handle")).stderr(Stdio::null());
    let started = Instant::now();
    let usage = command
        .spawn()
        .and_then(|mut child| child.wait4())
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let seconds = started.elapsed().as_secs_f64();
    let mut output = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut output)).expect("the output is text");
    Run { seconds, bytes: usage.rusage.maxrss as f64, output }
}

/// The quickest of three runs, which other work on the machine disturbed least.
pub fn best_of_three(command: &mut Command) -> Run {
    (0..3).map(|_| run(command)).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("three runs")
}

/// One run of a peer, or the quickest of three if it is short, and so easily disturbed.
pub fn quickest(once: impl Fn() -> Run) -> Run {
    let first = once();
    let more = if first.seconds < 0.2 { 2 } else { 0 };
    (0..more).map(|_| once()).fold(first, |a, b| if b.seconds < a.seconds { b } else { a })
}

impl Run {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output)
            .unwrap_or_else(|error| panic!("{error} in {:?}", self.output))
    }
}
