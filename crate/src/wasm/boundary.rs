//! Values that cross the boundary in a form of their own.

use std::{cell::RefCell, rc::Rc, time::Duration};

use js_sys::Function;
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

pub(crate) use crate::program::game::json::Settings;
use crate::{Format, Game, Parsed, Program, Progress, Semantics, Severity, syntax};

/// A failure becomes a JavaScript `Error`, with a message fit for the user.
pub type Answer<T> = Result<Ts<T>, JsError>;

pub fn answer<T: Tsify + Serialize>(value: &T) -> Answer<T> {
    Ok(value.into_ts()?)
}

pub fn answers<T: Tsify + Serialize>(values: &[T]) -> Result<Vec<Ts<T>>, JsError> {
    values.iter().map(answer).collect()
}

pub fn arguments<T>(values: &[Ts<T>]) -> Result<Vec<T>, JsError>
where
    T: Tsify + serde::de::DeserializeOwned,
    T::JsType: Clone,
{
    values.iter().map(|value| Ok(value.to_rust()?)).collect()
}

pub fn failure(message: impl ToString) -> JsError {
    JsError::new(&message.to_string())
}

/// The format in which a text is read where a program is expected.
pub fn format(text: &str) -> Format {
    match Format::detect(text, None) {
        Format::Pcs | Format::Qdimacs => Format::Tso,
        format => format,
    }
}

/// Reads a program, and takes a moment to see whether a litmus test has any final state.
pub fn import(text: &str, format: Format) -> Parsed {
    let mut parsed = syntax::import(text, format);
    if cfg!(automata_only) {
        return parsed;
    }
    let glance = crate::Budget { vertices: 50_000, ..crate::Budget::default() };
    let program = parsed.program.as_ref();
    parsed
        .diagnostics
        .extend(program.and_then(|p| crate::vacuity(p, p.settings().semantics, glance)));
    parsed
}

/// Reads a program in any format. The last one is kept, since a page asks many things of one text.
pub fn read(text: &str) -> Rc<Parsed> {
    thread_local! {
        static LAST: RefCell<Option<(String, Rc<Parsed>)>> = const { RefCell::new(None) };
    }
    LAST.with_borrow_mut(|last| {
        last.take_if(|(known, _)| known != text);
        let read = || (text.to_owned(), import(text, format(text)).into());
        last.get_or_insert_with(read).1.clone()
    })
}

/// The program in `text`, under `semantics` or else its own, or its first error.
pub fn program(text: &str, semantics: Option<Semantics>) -> Result<Program, JsError> {
    let parsed = read(text);
    let Some(program) = &parsed.program else {
        let error = Parsed::clone(&parsed).into_result().expect_err("there is no program");
        let (line, column) = error.line_and_column(text);
        return Err(failure(format!("line {line}, column {column}: {error}")));
    };
    Ok(program.under(semantics.unwrap_or(program.settings().semantics)).map_err(failure)?.clone())
}

/// The program in `text`, asking for the game of `settings`.
pub fn asking_for(text: &str, settings: &Ts<Settings>) -> Result<Program, JsError> {
    let game = Game::from(settings.to_rust()?);
    let program = program(text, Some(game.settings().semantics))?;
    program.with_game(&game).into_result().map_err(|error| {
        let (_, column) = error.line_and_column(game.objective());
        failure(format!("column {column} of the objective: {error}"))
    })
}

/// A range of a JavaScript string.
#[derive(Serialize, Tsify)]
pub struct Span {
    from: usize,
    to: usize,
}

/// A fault in a text. Lines and columns count from 1.
#[derive(Serialize, Tsify)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<String>,
    from: usize,
    to: usize,
    line: usize,
    column: usize,
    /// Whether it matters only to the question whether a target is reached.
    #[serde(rename = "onlyForReach", default, skip_serializing_if = "std::ops::Not::not")]
    only_for_reach: bool,
}

/// Turns places in bytes into places in UTF-16 units, in which JavaScript counts.
pub struct Places<'a> {
    text: &'a str,
    /// After each character outside ASCII: its end in bytes, and by how much bytes are ahead there.
    ahead: Vec<(usize, usize)>,
}

impl<'a> Places<'a> {
    pub fn of(text: &'a str) -> Self {
        let wide = text.char_indices().filter(|(_, c)| !c.is_ascii());
        let ahead = wide.scan(0, |ahead, (at, c)| {
            *ahead += c.len_utf8() - c.len_utf16();
            Some((at + c.len_utf8(), *ahead))
        });
        Self { text, ahead: ahead.collect() }
    }

    pub fn span(&self, bytes: &syntax::Span) -> Span {
        let units = |byte: usize| {
            let passed = self.ahead.partition_point(|&(end, _)| end <= byte);
            byte - self.ahead[..passed].last().map_or(0, |&(_, ahead)| ahead)
        };
        Span { from: units(bytes.start), to: units(bytes.end) }
    }

    pub fn diagnostic(&self, diagnostic: syntax::Diagnostic) -> Diagnostic {
        let Span { from, to } = self.span(&diagnostic.span);
        let (line, column) = diagnostic.line_and_column(self.text);
        Diagnostic {
            severity: diagnostic.severity,
            message: diagnostic.message,
            help: diagnostic.help,
            from,
            to,
            line,
            column,
            only_for_reach: diagnostic.only_for_reach,
        }
    }

    pub fn diagnostics(&self, diagnostics: Vec<syntax::Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.into_iter().map(|diagnostic| self.diagnostic(diagnostic)).collect()
    }
}

/// Limits on a search: by default 10 seconds and 1,024 megabytes.
#[derive(Deserialize, Tsify)]
pub struct Budget {
    #[tsify(optional)]
    seconds: Option<f64>,
    #[tsify(optional)]
    vertices: Option<f64>,
    #[tsify(optional)]
    megabytes: Option<f64>,
}

pub fn budget(budget: &Ts<Budget>) -> Result<crate::Budget, JsError> {
    let (Budget { seconds, vertices, megabytes }, default) =
        (budget.to_rust()?, crate::Budget::default());
    if [seconds, vertices, megabytes]
        .into_iter()
        .flatten()
        .any(|limit| limit.is_nan() || limit < 0.0)
    {
        return Err(failure("a budget cannot be negative"));
    }
    Ok(crate::Budget {
        time: seconds
            .map_or(default.time, |s| Duration::try_from_secs_f64(s).unwrap_or(Duration::MAX)),
        vertices: vertices.map_or(default.vertices, |count| count as usize),
        bytes: megabytes.map_or(default.bytes, |count| (count * 1_048_576.0) as usize),
    })
}

#[wasm_bindgen]
extern "C" {
    /// Hears of a search's progress.
    #[wasm_bindgen(extends = Function, typescript_type = "((progress: Progress) => void)")]
    pub type OnProgress;
}

/// A search cannot use what the callback returns or throws, so both are dropped.
pub fn reporter(callback: Option<OnProgress>) -> impl FnMut(&Progress) {
    move |progress| {
        if let (Some(callback), Ok(progress)) = (&callback, serde_wasm_bindgen::to_value(progress))
        {
            drop(callback.call1(&JsValue::NULL, &progress));
        }
    }
}
