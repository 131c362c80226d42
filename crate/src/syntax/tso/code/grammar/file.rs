//! Parts a file into its code, and the statements that are read as in a file of automata.

use super::{
    super::ast::{File, Process},
    cursor::{Cursor, MOST_TOKENS, Read},
    directives::warn_of_directives,
    hints::outside_process,
    lexer::{Kind, Token, blank},
};
use crate::{
    program::limits,
    syntax::{
        Diagnostic, Span, near_keyword,
        tso::{
            Report,
            lexer::{self, lines},
            statement::intended_keyword,
        },
    },
};

const KEYWORDS: [&str; 7] =
    ["process", "var", "const", "target", "objective", "fairness", "semantics"];

/// Whether the statement at `start` opens a process in braces.
pub fn opens_code(text: &str, start: usize) -> bool {
    let keyword = Token::at(text, start);
    let name = Token::at(text, keyword.span.end);
    let opens = |token: &Token| ["{", "(", "["].iter().any(|sign| token.is(sign, text));
    let third = Token::at(text, name.span.end);
    ["process", "proc"].iter().any(|word| keyword.is(word, text))
        && (opens(&name) || (opens(&third) && (third.is("{", text) || !third.starts_line)))
        && !is_transition(text, start)
}

fn is_transition(text: &str, start: usize) -> bool {
    let Some(mut line) = lines(&text[start..]).next() else { return false };
    line.name("").is_ok() && line.peek() == Some(lexer::Kind::Arrow)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    file: File,
    /// Whether the last process is an automaton.
    in_automaton: bool,
}

/// The code of `text`, which has no `/* */` comments, and `text` with spaces in its place.
pub fn read(text: &str, report: &mut Report) -> (File, String) {
    let mut reader =
        Reader { cursor: Cursor::new(text, report), file: File::default(), in_automaton: false };
    let mut rest = String::with_capacity(text.len());
    while reader.cursor.next.kind != Kind::End && !reader.cursor.report.is_full() {
        let start = reader.cursor.next.span.start;
        if reader.cursor.eat(";") {
            continue;
        }
        if let Some(span) = reader.other_statement(start) {
            rest.push_str(&blank(&text[rest.len()..span.start]));
            // It may have followed code on its line.
            if rest.ends_with(' ') {
                rest.pop();
                rest.push(';');
            }
            rest.push_str(&text[span.clone()]);
            reader.cursor.go_to(span.end);
        } else if let Err(error) = reader.item() {
            reader.cursor.report.add(|| error);
            if reader.cursor.next.span.start == start {
                reader.cursor.advance();
            }
            let known = reader.cursor.report.0.len();
            reader.cursor.recover();
            // What is in other braces than those of a process need not be code.
            if !Token::at(text, start).is("process", text) {
                let limit = reader.cursor.report.0.drain(known..).find(|error| error.is_limit);
                reader.cursor.report.0.extend(limit);
            }
        }
    }
    let defines = reader.cursor.defines();
    reader.file.declarations.splice(0..0, defines);
    reader.cursor.warn_of_hashes();
    warn_of_directives(text, reader.cursor.report);
    (reader.file, rest)
}

impl Reader<'_> {
    /// The statement at `start`, if it is a setting or belongs to an automaton.
    fn other_statement(&mut self, start: usize) -> Option<Span> {
        let cursor = &self.cursor;
        let line = lines(&cursor.text[start..]).next()?;
        let span = start + line.span().start..start + line.span().end;
        let tokens: Vec<_> = (cursor.next.clone().onwards(cursor.text))
            .take_while(|token| token.span.start < span.end)
            .take(MOST_TOKENS)
            .collect();
        let has = |sign| tokens.iter().any(|token| token.is(sign, cursor.text));
        let keyword =
            if is_transition(cursor.text, start) { Some("->") } else { cursor.sees_any(&KEYWORDS) };
        let is_other = match keyword {
            Some("objective" | "fairness" | "semantics") => true,
            Some("process") => !opens_code(cursor.text, start),
            Some("var" | "const") => false,
            Some("target") => self.in_automaton && !has("."),
            Some(_) => self.in_automaton,
            None => {
                self.in_automaton
                    && !has("{")
                    && !cursor.sees_type()
                    && intended_keyword(line) != Some("var")
            }
        };
        if keyword == Some("process") {
            self.in_automaton = is_other;
        }
        is_other.then_some(span)
    }

    fn item(&mut self) -> Read<()> {
        let is_typed = self.cursor.sees_type();
        let cursor = &mut self.cursor;
        match cursor.sees_any(&KEYWORDS) {
            Some("process") => {
                let process = self.process().inspect_err(|_| self.file.lacks_process = true)?;
                if self.file.processes.len() == limits::PROCESSES {
                    let excess =
                        format!("the program has more than {} processes", limits::PROCESSES);
                    return Err(Diagnostic::limit(process.name.span, excess));
                }
                self.file.processes.push(process);
                return Ok(());
            }
            Some("target") => {
                cursor.advance();
                cursor.in_target = true;
                let outcome = self.targets();
                self.cursor.in_target = false;
                outcome?;
            }
            None if !is_typed => return Err(self.stray()),
            _ => cursor.declarations(&mut self.file.declarations)?,
        }
        let cursor = &self.cursor;
        if cursor.next.starts_line || cursor.sees(";") {
            return Ok(());
        }
        Err(cursor.expected("`;` or the end of the line"))
    }

    fn targets(&mut self) -> Read<()> {
        loop {
            self.file.targets.push(self.cursor.condition()?);
            if !self.cursor.eat_here(",") {
                return Ok(());
            }
        }
    }

    /// The error for what can begin nothing outside a process.
    fn stray(&mut self) -> Diagnostic {
        let cursor = &self.cursor;
        let word = cursor.next.name(cursor.text).text.to_lowercase();
        if let Some((message, help)) = outside_process(&word) {
            return cursor.error(message).with_help(help);
        }
        let near = match word.as_str() {
            "proc" | "proctype" | "active" => Some("process"),
            _ => near_keyword(&word, KEYWORDS),
        };
        self.file.lacks_process |= near == Some("process");
        match near {
            _ if cursor.sees("}") => {
                cursor.error("this `}` closes nothing").with_help("remove it, or an earlier one")
            }
            Some(keyword) => cursor
                .error(format!("unknown keyword `{word}`"))
                .with_help(format!("did you mean `{keyword}`?")),
            None => cursor.error("this stands outside any process").with_help(format!(
                "code goes into `process P {{ … }}`; other lines start with {}",
                KEYWORDS[1..].join(", ")
            )),
        }
    }

    fn process(&mut self) -> Read<Process> {
        let cursor = &mut self.cursor;
        let start = cursor.advance().span.start;
        let tokens = cursor.tokens;
        cursor.statements.clear();
        cursor.outdented = None;
        cursor.unclosed = false;
        let help = |error: Diagnostic| {
            error.with_help("write `process P { … }`, or `process P(i in 0..1) { … }` for copies")
        };
        let name = cursor.name("the name of the process").map_err(help)?;
        let mut family = None;
        if let Some(close) = cursor.bracket()
            && !cursor.eat(close)
        {
            family = Some(cursor.name_in_range("the name of the index").map_err(help)?);
            cursor.expect(close).map_err(help)?;
        }
        let body = cursor.block().map_err(help)?;
        Ok(Process {
            name,
            family,
            body,
            statements: std::mem::take(&mut cursor.statements),
            extent: cursor.since(start),
            tokens: cursor.tokens - tokens,
        })
    }
}
