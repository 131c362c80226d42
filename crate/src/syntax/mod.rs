//! From text to [`Program`], one module for each format.

mod decode;
mod diagnostic;
mod foreign;
mod format;
mod insert;
pub(crate) mod litmus;
pub(crate) mod objective;
pub(crate) mod pcs;
pub(crate) mod qdimacs;
mod remark;
mod reread;
mod rmm;
#[cfg(test)]
mod source_tests;
mod spelling;
pub(crate) mod tso;

use decode::composed;
pub use decode::{MAX_FILE_BYTES, decode, encode_like};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use diagnostic::{MAX_DIAGNOSTICS, Span, check_size};
pub use format::Format;
pub(crate) use insert::with_fences;
pub(crate) use spelling::{near_keyword, near_name, nearest};
#[cfg(test)]
pub(crate) use tso::RandomCode;

use crate::program::{Game, Program, Semantics, source::Request};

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

    /// One error in place of all, if `text` was refused since it is not in `format` at all.
    pub(crate) fn or_mismatch(self, text: &str, format: Format) -> Self {
        let mismatch = self.program.is_none().then(|| format.mismatch(text)).flatten();
        mismatch.map_or(self, |error| Err(error).into())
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
    import(text, Format::Tso)
}

/// Reads a program in any format that describes one.
pub fn import(text: &str, format: Format) -> Parsed {
    let stated = (format != Format::Tso).then(|| remark::settings(text, format).ok()).flatten();
    import_under(text, format, stated.unwrap_or_default().0.semantics)
}

/// Like [`import`], but gives the program that [`Program::under`] would for `semantics`, and the
/// warnings that apply there.
pub fn import_under(text: &str, format: Format, semantics: Semantics) -> Parsed {
    read(text, format, &Request::under(semantics))
}

/// `text` with its settings changed to those of `game`, and all else as it was.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page asks"))]
pub(crate) fn with_settings(text: &str, format: Format, game: &Game) -> String {
    match format {
        Format::Litmus | Format::Rmm => remark::with_settings(text, format, game),
        _ => tso::with_settings(text, game),
    }
}

pub(crate) fn read(text: &str, format: Format, request: &Request) -> Parsed {
    let refuse = |message| Err(Diagnostic::error(0..0, message).with_help(format.usage())).into();
    if let Err(error) = check_size(text) {
        return Err(error).into();
    }
    let parsed = match format {
        Format::Tso => tso::parse(text, request),
        _ if cfg!(automata_only) => refuse("this build reads only automata"),
        Format::Litmus => remark::apply(text, format, litmus::import(text, request)),
        Format::Rmm => remark::apply(text, format, rmm::import(text, request)),
        Format::Pcs => refuse("this is a channel system, not a program"),
        Format::Qdimacs => refuse("this is a formula, not a program"),
    };
    parsed.or_mismatch(text, format)
}
