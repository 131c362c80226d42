//! Reading files, and pointing into them.

use std::{io::Read, path::Path};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use anstream::{AutoStream, ColorChoice};
use same_file::Handle;
use tso_games::{Diagnostic, Format, MAX_FILE_BYTES, Program, Semantics, Severity};

use crate::output::{Status, fail};

/// The text of a file, or of standard input.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The text as it was saved.
    pub bytes: Vec<u8>,
    /// Whether a flag asks another question of it than `reach`.
    pub is_not_for_reach: bool,
}

/// The name by which messages call a file.
pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// Whether the shell has sent standard output to this very file.
fn is_also_output(file: &Handle) -> bool {
    Handle::stdout().is_ok_and(|output| output == *file)
        && file.as_file().metadata().is_ok_and(|data| data.is_file())
}

/// The bytes of a file, or of standard input for `-`, and the name by which messages call it.
pub fn read_bytes(path: &Path, limit: usize) -> Result<(String, Vec<u8>), Status> {
    let name = name_of(path);
    let file = if path == Path::new("-") { Handle::stdin() } else { Handle::from_path(path) };
    if file.as_ref().is_ok_and(is_also_output) {
        let cause =
            format!("{name}: standard output goes to this file too. Send it to another one.");
        return Err(fail(Status::BadUsage, cause));
    }
    let mut bytes = Vec::with_capacity(1 << 13);
    let outcome =
        file.and_then(|file| file.as_file().take(limit as u64 + 1).read_to_end(&mut bytes));
    match outcome {
        Err(error) => Err(fail(Status::BadInput, format!("{name}: cannot read it: {error}"))),
        Ok(length) if length > limit => Err(fail(
            Status::BadInput,
            format!("{name}:1:1: the file is longer than {} MB, which is the limit", limit >> 20),
        )),
        Ok(_) => Ok((name, bytes)),
    }
}

impl Source {
    pub fn new(name: String, text: String) -> Self {
        Self { name, text, bytes: Vec::new(), is_not_for_reach: false }
    }

    pub fn read(path: &Path) -> Result<Self, Status> {
        let (name, bytes) = read_bytes(path, MAX_FILE_BYTES)?;
        let source = Self::new(name, tso_games::decode(&bytes));
        Ok(Self { bytes, ..source })
    }

    pub fn format(&self) -> Format {
        Format::detect(&self.text, Some(&self.name))
    }

    /// The program in the file, in whatever format. Errors and warnings go to standard error.
    pub fn program(&self) -> Result<Program, Status> {
        self.program_under(None)
    }

    /// The same, with the automata and the warnings for `semantics` if that is given.
    pub fn program_under(&self, semantics: Option<Semantics>) -> Result<Program, Status> {
        let parsed = match semantics {
            Some(semantics) => tso_games::import_under(&self.text, self.format(), semantics),
            None => tso_games::import(&self.text, self.format()),
        };
        parsed.diagnostics.iter().for_each(|diagnostic| self.report(diagnostic));
        parsed.program.ok_or(Status::BadInput)
    }

    /// Shows a diagnostic on standard error, with `file:line:column` and the line that it is about.
    pub fn report(&self, diagnostic: &Diagnostic) {
        if diagnostic.only_for_reach && self.is_not_for_reach {
            return;
        }
        let (line, column) = diagnostic.line_and_column(&self.text);
        let level =
            if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let title =
            level.primary_title(format!("{}:{line}:{column}: {}", self.name, diagnostic.message));
        let mut group = annotate_snippets::Group::with_title(title);
        if let Some((excerpt, span)) = self.excerpt(diagnostic) {
            group = group.element(
                Snippet::source(excerpt)
                    .line_start(line)
                    .annotation(AnnotationKind::Primary.span(span)),
            );
        }
        let help = diagnostic.help.iter().map(|help| Level::HELP.message(help));
        // Colours that are taken out again would split the message into many small writes.
        let is_plain = AutoStream::choice(&std::io::stderr()) == ColorChoice::Never;
        let renderer = if is_plain { Renderer::plain() } else { Renderer::styled() };
        anstream::eprintln!("{}", renderer.render(&[group.elements(help)]));
    }

    /// The line at which a diagnostic starts and its place there, unless the line is empty or endless.
    fn excerpt(&self, diagnostic: &Diagnostic) -> Option<(&str, std::ops::Range<usize>)> {
        let start = self.text.get(..diagnostic.span.start)?.rfind('\n').map_or(0, |at| at + 1);
        let line =
            self.text[start..].lines().next().filter(|line| (1..2000).contains(&line.len()))?;
        let span = diagnostic.span.start - start..line.len().min(diagnostic.span.end - start);
        line.get(span.clone()).map(|_| (line, span))
    }
}
