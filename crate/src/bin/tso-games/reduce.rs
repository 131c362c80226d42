//! `tso-games reduce`: a channel system or a formula as a game.

use std::path::PathBuf;

use tso_games::Construction;

use crate::{
    input::Source,
    output::{Status, fail, print},
};

/// Turn a channel system or a formula into a game, and print it as a .tso program
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  tso-games reduce pcs-update channel.pcs > channel.tso
  tso-games reduce qbf formula.qdimacs | tso-games solve -")]
pub struct Args {
    /// The construction
    kind: Kind,
    /// A channel system (.pcs) or a formula (QDIMACS), or - for standard input
    file: PathBuf,
    /// Build exactly what the paper prints. In pcs-update, messages can then be lost
    #[arg(long)]
    as_printed: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// Reachability with update fairness: the process player wins if a final state is reachable
    PcsUpdate,
    /// Safety with process fairness: the update player wins if a final state is reachable
    PcsProcess,
    /// Plain reachability: the process player wins if the formula is true
    Qbf,
}

pub fn run(args: Args) -> Result<Status, Status> {
    let construction = match (args.kind, args.as_printed) {
        (Kind::PcsUpdate, false) => Construction::PcsUpdate,
        (Kind::PcsUpdate, true) => Construction::PcsUpdateAsPrinted,
        (Kind::PcsProcess, _) => Construction::PcsProcess,
        (Kind::Qbf, false) => Construction::Qbf,
        (Kind::Qbf, true) => {
            let message =
                "--as-printed does not go with qbf: the paper prints no such construction";
            return Err(fail(Status::BadUsage, message));
        }
    };
    let source = Source::read(&args.file)?;
    let reduced = tso_games::reduce(&source.text, construction);
    reduced.diagnostics.iter().for_each(|diagnostic| source.report(diagnostic));
    print(reduced.program.ok_or(Status::BadInput)?)?;
    Ok(Status::Answered)
}
