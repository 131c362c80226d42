//! Checking a saved certificate of any kind.

use super::{Certificate, Failure, Invariant, NoRun, Rejection, asking_for};
use crate::{
    budget::{Budget, Exhausted, Meter, Progress},
    program::Program,
};

/// Checks the certificate in `text`, whatever its kind, unless that needs more than `budget`. If it
/// holds for `program`, this gives what it proves, as a clause for people such as
/// `no target is reachable under store`.
pub fn check_certificate(
    program: &Program,
    text: &str,
    budget: Budget,
    mut on_progress: impl FnMut(&Progress),
) -> Result<Result<String, Rejection>, Exhausted> {
    let meter = &mut Meter::new(budget, &mut on_progress);
    meter.set_stage("checking");
    match proved(program, text, meter) {
        Ok(claim) => Ok(Ok(claim)),
        Err(Failure::Rejected(reason)) => Ok(Err(Rejection::new(reason))),
        Err(Failure::Exhausted(exhausted)) => Err(exhausted),
    }
}

fn proved(program: &Program, text: &str, meter: &mut Meter<'_>) -> Result<String, Failure> {
    if Invariant::is_format_of(text) {
        let invariant = Invariant::from_json(text)?;
        invariant.check_within(program, meter)?;
        Ok(format!("no target is reachable under {}", invariant.semantics()))
    } else if NoRun::is_format_of(text) {
        let certificate = NoRun::from_json(text)?;
        certificate.check_within(&asking_for(program, certificate.game())?, meter)?;
        Ok(format!("no fair run meets {}", certificate.game()))
    } else {
        let certificate = Certificate::from_json(text)?;
        certificate.check_within(program, meter)?;
        Ok(format!("the {} player wins {}", certificate.winner, certificate.game()))
    }
}
