//! What people bring from other languages that code lacks, and what to write instead.

use super::{super::ast::Name, cursor::Cursor, statement::KEYWORDS};
use crate::syntax::{Diagnostic, nearest};

pub const FUNCTIONS: &str =
    "the functions are cas(x, old, new), xchg(x, v), faa(x, n), min(a, b) and max(a, b)";
pub const NO_FUNCTIONS: &str = "write its statements where it is called";
pub const CHOICE: &str = "a choice is written `either { … } or { … }`";
const CASES: &str = "write `if … { … } else if … { … }`";

pub fn unknown_function(Name { text, span }: &Name) -> Diagnostic {
    let word = text.to_ascii_lowercase();
    let has = |parts: &[&str]| parts.iter().any(|part| word.contains(part));
    let help = if has(&["fence", "barrier"]) {
        "the one fence is `fence`".to_owned()
    } else if has(&["load", "store", "_once"])
        || matches!(word.as_str(), "rd" | "wr" | "read" | "write")
    {
        "a shared variable is read as `x`, and written with `x = 1`".to_owned()
    } else if has(&["nondet", "rand", "choose"]) {
        CHOICE.to_owned()
    } else if has(&["print", "sleep", "yield", "pause", "relax"]) {
        "it would change nothing, so leave it out".to_owned()
    } else if word == "switch" {
        CASES.to_owned()
    } else if word == "range" {
        "a range is written `0..3`, and includes both ends".to_owned()
    } else if has(&["critical", "section"]) || word == "cs" {
        format!("mark the place with a label, as in `{text}: skip`")
    } else {
        FUNCTIONS.to_owned()
    };
    Diagnostic::error(span.clone(), format!("unknown function `{text}`")).with_help(help)
}

/// The help for a word that opens or closes a block elsewhere.
pub fn closing_word(word: &str) -> Option<&'static str> {
    let words = ["begin", "end", "od", "fi", "done", "endif", "endwhile", "endfor"];
    words.contains(&word).then_some("a body is one statement, or several in braces")
}

/// The message and the help for a word that begins nothing outside a process.
pub fn outside_process(word: &str) -> Option<(&'static str, &'static str)> {
    Some(match word {
        "local" => (
            "a local is declared in its process",
            "move it there, or write `var` for a shared variable",
        ),
        "void" | "inline" | "function" | "procedure" | "def" | "fn" | "macro" => {
            ("a function cannot be declared", NO_FUNCTIONS)
        }
        "enum" | "mtype" => ("there are no enumerations", "write `const A = 0, B = 1`"),
        "struct" | "typedef" => {
            ("there are no types of your own", "declare a variable or an array for each field")
        }
        "assert" => (
            "an `assert` stands in a process",
            "to check a final value, let one more process `await` a flag from each of the others",
        ),
        _ => return None,
    })
}

impl Cursor<'_> {
    /// Why a line that starts with `name` is not an assignment either.
    pub fn no_statement(&self, name: &Name) -> Diagnostic {
        let unknown =
            Diagnostic::error(name.span.clone(), format!("unknown statement `{}`", name.text));
        let automaton = "an automaton stands without braces, under a line such as `process P`";
        match name.text.to_ascii_lowercase().as_str() {
            _ if self.sees("->") => {
                self.error("a transition cannot stand in code").with_help(automaton)
            }
            _ if self.sees("==") => self
                .error("`==` compares, and its result is not used")
                .with_help("assign with `=`, or wait with `await`"),
            "init" => unknown.with_help(automaton),
            "target" => unknown
                .with_help("a target stands outside the braces, as in `target P0.cs & P1.cs`"),
            "atomic" | "d_step" | "locked" => {
                unknown.with_help("the atomic steps are cas(x, old, new), xchg(x, v) and faa(x, n)")
            }
            "switch" | "match" | "case" => unknown.with_help(CASES),
            word if self.next.starts_line && closing_word(word).is_some() => {
                Diagnostic { help: closing_word(word).map(str::to_owned), ..unknown }
            }
            word => match meant_keyword(word) {
                Some(keyword) => unknown.with_help(format!("did you mean `{keyword}`?")),
                None => self.expected("`=`").with_help(format!(
                    "assign with `{0} = 1`, or make a label with `{0}:`",
                    name.text
                )),
            },
        }
    }
}

/// The keyword that `word` is a slip or another language's word for.
pub fn meant_keyword(word: &str) -> Option<&'static str> {
    match word.to_ascii_lowercase().as_str() {
        "wait" | "wait_until" | "until" | "assume" => Some("await"),
        "mf" | "sfence" | "lfence" | "barrier" | "mb" => Some("fence"),
        "nop" | "pass" => Some("skip"),
        "elif" | "elsif" | "elseif" => Some("else if"),
        "forever" => Some("loop"),
        "let" => Some("local"),
        word => nearest(word, KEYWORDS).filter(|keyword| {
            (4..12).contains(&word.len()) && strsim::osa_distance(word, keyword) <= 1
        }),
    }
}
