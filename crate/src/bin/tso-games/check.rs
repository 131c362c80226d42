//! `tso-games check`: confirm a saved certificate without the solver.

use std::path::PathBuf;

use crate::{
    input::read_bytes,
    limits::{Limits, with_progress},
    output::{Status, fail, print},
};

const MAX_CERTIFICATE_BYTES: usize = 512 << 20;

/// Check a certificate that `--certificate` saved
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  tso-games solve paper.tso --certificate proof.json
  tso-games check paper.tso proof.json")]
pub struct Arguments {
    /// The program that the certificate is about
    program: PathBuf,
    /// The certificate. It names its question itself
    file: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(arguments: &Arguments) -> Result<Status, Status> {
    let limits = &arguments.limits;
    let program = limits.read(&arguments.program, None)?.program()?;
    let (name, bytes) = read_bytes(&arguments.file, MAX_CERTIFICATE_BYTES)?;
    let text = tso_games::decode(&bytes);
    drop(bytes);
    let checked = with_progress(|report| {
        tso_games::check_certificate(&program, &text, limits.budget(), report)
    });
    match checked {
        Ok(Ok(claim)) => print(format!("The certificate holds: {claim}.\n"))?,
        Ok(Err(rejection)) => return Err(fail(Status::BadInput, format!("{name}: {rejection}"))),
        Err(exhausted) => {
            let cause = format!("it is unknown whether it holds, since the {exhausted} ran out");
            return Err(fail(Status::Unknown, format!("{name}: {cause}")));
        }
    }
    Ok(Status::Answered)
}
