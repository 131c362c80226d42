//! `tso-games check`: confirm a saved certificate without the solver.

use std::path::PathBuf;

use tso_games::{Certificate, Invariant, NoRun};

use crate::{
    input::{Source, read_bytes},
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
}

pub fn run(arguments: &Arguments) -> Result<Status, Status> {
    let program = Source::read(&arguments.program)?.program()?;
    let (name, bytes) = read_bytes(&arguments.file, MAX_CERTIFICATE_BYTES)?;
    let reject = |rejection| fail(Status::BadInput, format!("{name}: {rejection}"));
    let text = tso_games::decode(&bytes);
    if Invariant::is_format_of(&text) {
        let invariant = Invariant::from_json(&text).map_err(reject)?;
        invariant.check(&program).map_err(reject)?;
        let semantics = invariant.semantics();
        print(format!("The certificate holds: no target is reachable under {semantics}.\n"))?;
        return Ok(Status::Answered);
    }
    if NoRun::is_format_of(&text) {
        let certificate = NoRun::from_json(&text).map_err(reject)?;
        certificate.check(&program).map_err(reject)?;
        print(format!("The certificate holds: no fair run meets {}.\n", certificate.game()))?;
        return Ok(Status::Answered);
    }
    let certificate = Certificate::from_json(&text).map_err(reject)?;
    let winner = certificate.check(&program).map_err(reject)?;
    print(format!("The certificate holds: the {winner} player wins {}.\n", certificate.game()))?;
    Ok(Status::Answered)
}
