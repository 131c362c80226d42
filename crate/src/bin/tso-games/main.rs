//! The command line: one module for each command, each a thin shell around the library.

mod check;
mod completions;
mod export;
mod fences;
mod input;
mod limits;
mod link;
mod litmus;
mod output;
mod reach;
mod reduce;
mod run;
mod save;
mod solve;
mod watchdog;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use output::Status;

/// Solves reachability and safety games on concurrent programs under TSO semantics.
#[derive(Parser)]
#[command(name = "tso-games", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Link(link::Args),
    Completions(completions::Args),
    Reach(reach::Args),
    Fences(fences::Args),
    Solve(solve::Arguments),
    Run(run::Args),
    Check(check::Arguments),
    Litmus(litmus::Args),
    Reduce(reduce::Args),
    Export(export::Args),
}

const AFTER_HELP: &str = "\
Examples:
  tso-games solve paper.tso
  tso-games solve paper.tso --all

Exit status: 0 answered, 1 bad input, 2 bad usage, 3 unknown within the budget, 4 internal error.";

fn main() -> ExitCode {
    run(Cli::parse().command).unwrap_or_else(|failure| failure).into()
}

/// A command that fails has said why on standard error, and gives its status as the error.
fn run(command: Command) -> Result<Status, Status> {
    match command {
        Command::Link(args) => link::run(args),
        Command::Completions(args) => completions::run(args, Cli::command()),
        Command::Reach(args) => reach::run(args),
        Command::Fences(args) => fences::run(args),
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Run(args) => run::run(args),
        Command::Check(arguments) => check::run(&arguments),
        Command::Litmus(args) => litmus::run(args),
        Command::Export(args) => export::run(args),
        Command::Reduce(args) => reduce::run(args),
    }
}
