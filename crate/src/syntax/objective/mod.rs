//! Objectives that are formulas: from their text to sets of a program's states.

mod lexer;
mod parser;
mod places;
#[cfg(test)]
mod tests;

#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use lexer::quote;

use super::{Diagnostic, Parsed, Span, check_size};
use crate::program::{Game, Program};
use lexer::{Kind, Tokens};
use parser::Parser;

impl Program {
    /// The same program, asking for another game. A formula is read against the program's states,
    /// labels and locals; to show a local that it names, code may unfold to other automata.
    ///
    /// The place of each diagnostic is one in [`Game::objective`].
    pub fn with_game(self, game: &Game) -> Parsed {
        let span = game.formula().map(|text| 0..text.len());
        bind(self.with_settings(game.settings()), game.objective(), span)
    }
}

/// Gives `program` the formula that stands at `span` in `text`, if there is one.
pub(super) fn bind(program: Program, text: &str, span: Option<Span>) -> Parsed {
    let Some(span) = span else { return Ok(program).into() };
    let bound = || {
        check_size(text)?;
        // What goes wrong in reading the program again has a place in the program's own text.
        let is_own_text = program.source().is_some_and(|source| source.text == text);
        let placed =
            |error| if is_own_text { error } else { Diagnostic { span: span.clone(), ..error } };
        let program = program.watching(&names(text, span.clone())).map_err(placed)?;
        let (formula, diagnostics) = Parser::new(text, span.clone(), &program).formula()?;
        let settings = program.settings();
        let game = Game::new(&text[span], settings.fairness, settings.semantics);
        Ok(Parsed {
            program: Some(Program { game, formula: Some(formula), ..program }),
            diagnostics,
        })
    };
    bound().unwrap_or_else(|error| Err(error).into())
}

/// Each `P.name` of a formula, once.
fn names(text: &str, span: Span) -> Vec<(String, String)> {
    let mut tokens = Tokens::new(text, span);
    let mut names = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::default();
    while let Some(kind) = tokens.peek() {
        match (kind == Kind::Name).then(|| tokens.name("")) {
            Some(Ok(process)) if tokens.eat(Kind::Dot) => {
                let name = tokens.name("").ok();
                names.extend(name.map(|name| (process.text.into_owned(), name.text.into_owned())));
            }
            Some(Ok(_)) => {}
            _ => tokens.skip(),
        }
    }
    names.into_iter().collect()
}
