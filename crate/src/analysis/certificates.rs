//! Checking a saved certificate of any kind: reads the program for the certificate's question, and
//! hands both to the [checker](crate::check), which cannot read a text itself.

use crate::{
    budget::{Budget, Exhausted, Meter, Progress},
    check::{Certificate, Failure, Invariant, NoRun, Rejection},
    game::Player,
    program::{Game, Program},
};

/// Checks the certificate in `text`, whatever its kind, unless that needs more than `budget`. If it
/// holds for `program`, this gives what it proves, as a clause for people such as
/// `no target is reachable under store`, and whether it trusts the unfolding of code.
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
    let (claim, covers_code) = if Invariant::is_format_of(text) {
        let invariant = Invariant::from_json(text)?;
        invariant.check_within(program, meter)?;
        (format!("no target is reachable under {}", invariant.semantics()), invariant.covers_code())
    } else if NoRun::is_format_of(text) {
        let certificate = NoRun::from_json(text)?;
        certificate.check_within(program, meter)?;
        (format!("no fair run meets {}", certificate.game()), certificate.coverage.is_some())
    } else {
        let certificate = Certificate::from_json(text)?;
        certificate.check_within(program, meter)?;
        let claim = format!("the {} player wins {}", certificate.winner, certificate.game());
        (claim, certificate.coverage.is_some())
    };
    Ok(if program.has_code() && !covers_code {
        format!("{claim}. It is of version 1, so it trusts the unfolding of the code")
    } else {
        claim
    })
}

impl Certificate {
    /// Confirms the certificate for `program`, and gives the winner that it proves.
    pub fn check(&self, program: &Program) -> Result<Player, Rejection> {
        without_limit(|meter| self.check_within(program, meter)).map(|()| self.winner)
    }

    fn check_within(&self, program: &Program, meter: &mut Meter<'_>) -> Result<(), Failure> {
        let mut program = asking_for(program, self.game())?;
        if is_about(&self.program, &program).is_err() {
            program = program.with_whole_domains().unwrap_or(program);
            is_about(&self.program, &program)?;
        }
        self.confirm(&program, meter)
    }
}

impl NoRun {
    /// Confirms the certificate for `program`.
    pub fn check(&self, program: &Program) -> Result<(), Rejection> {
        without_limit(|meter| self.check_within(program, meter))
    }

    fn check_within(&self, program: &Program, meter: &mut Meter<'_>) -> Result<(), Failure> {
        let program = asking_for(program, self.game())?;
        is_about(&self.program, &program)?;
        self.confirm(&program, meter)
    }
}

impl Invariant {
    /// Confirms that no target of `program` is reachable.
    pub fn check(&self, program: &Program) -> Result<(), Rejection> {
        without_limit(|meter| self.check_within(program, meter))
    }

    fn check_within(&self, program: &Program, meter: &mut Meter) -> Result<(), Failure> {
        let program = program.under(self.semantics()).map_err(str::to_owned)?;
        is_about(&self.program, program)?;
        self.confirm(program, meter)
    }
}

/// The automata of `program` for a certificate's game, with its formula.
fn asking_for(program: &Program, game: &Game) -> Result<Program, Failure> {
    let program = program.under(game.settings().semantics).map_err(str::to_owned)?;
    let misfit = |error| format!("its objective does not fit the program: {error}");
    Ok(program.clone().with_game(game).into_result().map_err(misfit)?)
}

/// No proof rests on this, but it is the plainest reason for which one fails.
fn is_about(automata: &str, program: &Program) -> Result<(), Failure> {
    if automata == program.without_settings() {
        Ok(())
    } else {
        Err("it is for another program".to_owned().into())
    }
}

fn without_limit(check: impl FnOnce(&mut Meter) -> Result<(), Failure>) -> Result<(), Rejection> {
    check(&mut Meter::unlimited()).map_err(|failure| match failure {
        Failure::Rejected(reason) => Rejection::new(reason),
        Failure::Exhausted(_) => unreachable!("the budget has no limit"),
    })
}
