//! From text to [`Program`], one module for each format.

mod decode;
mod diagnostic;
mod format;
pub(crate) mod litmus;
pub(crate) mod pcs;
pub(crate) mod qdimacs;
mod rmm;
pub(crate) mod tso;

pub use decode::{MAX_FILE_BYTES, decode};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use diagnostic::{MAX_DIAGNOSTICS, Span, check_size, nearest};
pub use format::Format;

use crate::program::Program;

/// What reading a text gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The program, unless there was an error.
    pub program: Option<Program>,
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl Parsed {
    /// The program, or else the first error.
    pub fn into_result(self) -> Result<Program, Diagnostic> {
        let error = self.diagnostics.into_iter().find(|d| d.severity == Severity::Error);
        self.program.ok_or_else(|| error.expect("only an error withholds the program"))
    }
}

impl From<Result<Program, Diagnostic>> for Parsed {
    fn from(result: Result<Program, Diagnostic>) -> Self {
        match result {
            Ok(program) => Self { program: Some(program), diagnostics: Vec::new() },
            Err(error) => Self { program: None, diagnostics: vec![error] },
        }
    }
}

/// Reads a program in the `.tso` language, and reports all its errors at once.
pub fn parse(text: &str) -> Parsed {
    tso::parse(text).0
}

/// Reads a program in any format that describes one.
pub fn import(text: &str, format: Format) -> Parsed {
    let refuse =
        |message: &str, help: &str| Err(Diagnostic::error(0..0, message).with_help(help)).into();
    if let Err(error) = check_size(text) {
        return Err(error).into();
    }
    match format {
        Format::Tso => parse(text),
        Format::Litmus => litmus::import(text),
        Format::Rmm => match rmm::import(text) {
            Ok((program, diagnostics)) => Parsed { program: Some(program), diagnostics },
            Err(error) => Err(error).into(),
        },
        Format::Pcs => refuse(
            "this is a channel system, not a program",
            "`tso-games reduce pcs-update` or `reduce pcs-process` turns it into a program",
        ),
        Format::Qdimacs => refuse(
            "this is a formula, not a program",
            "`tso-games reduce qbf` turns it into a program",
        ),
    }
}
