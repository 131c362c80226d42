//! The user's text with the fences put in.

use super::{
    answer::{Fences, counted},
    places::Places,
};
use crate::{
    program::Program,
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

impl Fences {
    /// The text of `program`, for which this is the answer, with the fences in it. Copies of a
    /// process and calls of a macro share their text, so a fence for one is put in for all.
    ///
    /// # Errors
    ///
    /// If there is no count, or a write stands where no statement can follow it.
    pub fn apply(&self, program: &Program) -> Result<Fenced, Diagnostic> {
        let refuse = |cause: &str| Diagnostic::error(0..0, cause);
        let count = self.count.ok_or_else(|| refuse(&self.summary))?;
        let places = Places::of(program, self.semantics).map_err(|cause| refuse(&cause))?;
        if self.fences.iter().any(|fence| fence.place >= places.all.len()) {
            return Err(refuse("the fences are those of another program"));
        }
        let is_chosen = |place: &usize| self.fences.iter().any(|fence| fence.place == *place);
        let mut lines = places.lines();
        lines.retain(|line| line.iter().any(is_chosen));
        let all: Vec<_> = lines.iter().flatten().map(|&place| &places.all[place]).collect();
        let shared = lines.iter().filter(|line| !line.iter().all(is_chosen));
        let warnings = shared.map(|line| {
            let message = format!(
                "this statement stands for {} writes, and all get a fence: that makes {} where {count} would do",
                line.len(),
                counted(all.len(), "fence")
            );
            Diagnostic::warning(places.all[line[0]].statement.span.clone(), message)
        });
        Ok(Fenced { text: with_fences(places.source, &all)?, warnings: warnings.collect() })
    }

    /// By fence, the place of its write in the text of `program`.
    #[cfg(target_arch = "wasm32")]
    pub(crate) fn spans(&self, program: &Program) -> Vec<crate::syntax::Span> {
        let places = program.fence_places();
        self.fences.iter().map(|fence| places[fence.place].statement.span.clone()).collect()
    }
}
