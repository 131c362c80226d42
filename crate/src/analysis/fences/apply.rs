//! The user's text with the fences put in.

use super::{
    answer::{Fences, counted},
    places::{PlaceSet, Places},
};
use crate::{
    analysis::reach::decide,
    budget::{Budget, Exhausted, Meter},
    program::{Program, Semantics},
    switches::Reductions,
    syntax::{Diagnostic, with_fences},
};

/// A text with fences.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fenced {
    /// In the format of the original, with its comments and layout.
    pub text: String,
    /// About the original text: where it gets more fences than the fewest.
    pub warnings: Vec<Diagnostic>,
}

impl Places<'_> {
    /// The text with fences at the `chosen` places, and its program.
    pub fn put_in(&self, chosen: &PlaceSet) -> Result<(Fenced, Program), Diagnostic> {
        let is_chosen = |place: &usize| chosen.contains(place);
        let mut lines = self.lines();
        lines.retain(|line| line.iter().any(is_chosen));
        let all: Vec<_> = lines.iter().flatten().map(|&place| &self.all[place]).collect();
        let shared = lines.iter().filter(|line| !line.iter().all(is_chosen));
        let warnings = shared.map(|line| {
            let message = format!(
                "this statement stands for {} writes, and all get a fence: that makes {} where {} would do",
                line.len(),
                counted(all.len(), "fence"),
                chosen.len()
            );
            Diagnostic::warning(self.all[line[0]].statement.span.clone(), message)
        });
        let (text, program) = with_fences(self.source, &all)?;
        Ok((Fenced { text, warnings: warnings.collect() }, program))
    }
}

/// Searches a program that was read from a text with fences, and says what it reaches, if anything.
pub(super) fn still_reached(
    program: &Program,
    semantics: Semantics,
    meter: &mut Meter,
) -> Result<Option<String>, Exhausted> {
    let answer = decide(program, semantics, Reductions::ALL, meter);
    answer.exhausted.map_or(Ok(()), Err)?;
    Ok((answer.reachable != Some(false)).then_some(answer.summary))
}

impl Fences {
    /// The text of `program`, for which this is the answer, with the fences in it. Copies of a
    /// process and calls of a macro share their text, so a fence for one is put in for all.
    ///
    /// The text is given only once it has been read again and found safe. That search has no limit
    /// but memory, and takes about as long as the last one for the answer.
    ///
    /// # Errors
    ///
    /// If there is no count, a write stands where no statement can follow it, or the text is not safe.
    pub fn apply(&self, program: &Program) -> Result<Fenced, Diagnostic> {
        let budget = Budget { time: std::time::Duration::MAX, ..Budget::default() };
        self.apply_within(program, budget).unwrap_or_else(|exhausted| {
            Err(Diagnostic::error(0..0, format!("checking the fences ran out of {exhausted}")))
        })
    }

    /// [`Self::apply`], unless the search of the text with fences needs more than `budget`.
    pub fn apply_within(
        &self,
        program: &Program,
        budget: Budget,
    ) -> Result<Result<Fenced, Diagnostic>, Exhausted> {
        let meter = &mut Meter::silent(budget);
        let (fenced, program) = match self.put_in(program) {
            Ok(read) => read,
            Err(error) => return Ok(Err(error)),
        };
        if self.safe_text.as_ref() == Some(&fenced.text) {
            return Ok(Ok(fenced));
        }
        Ok(match still_reached(&program, self.semantics, meter)? {
            Some(summary) => {
                Err(Diagnostic::error(0..0, "the text with the fences is not safe")
                    .with_help(summary))
            }
            None => Ok(fenced),
        })
    }

    fn put_in(&self, program: &Program) -> Result<(Fenced, Program), Diagnostic> {
        let refuse = |cause: &str| Diagnostic::error(0..0, cause);
        self.count.ok_or_else(|| refuse(&self.summary))?;
        let places = Places::of(program, self.semantics).map_err(|cause| refuse(&cause))?;
        if self.fences.iter().any(|fence| fence.place >= places.all.len()) {
            return Err(refuse("the fences are those of another program"));
        }
        places.put_in(&self.fences.iter().map(|fence| fence.place).collect())
    }

    /// By fence, the place of its write in the text of `program`.
    #[cfg(target_arch = "wasm32")]
    pub(crate) fn spans(&self, program: &Program) -> Vec<crate::syntax::Span> {
        let places = program.fence_places();
        self.fences.iter().map(|fence| places[fence.place].statement.span.clone()).collect()
    }
}
