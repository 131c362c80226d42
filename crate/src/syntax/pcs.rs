//! Perfect channel systems: `init s0`, `final s2`, and lines `s0 -> s1 : !a`.

use indexmap::{IndexMap, IndexSet};

use super::{
    Diagnostic, Span, check_size,
    tso::{Kind, Line, Name, lines},
};

/// The most transitions, and the most final states, of a channel system.
const MAX_LINES: usize = 20_000;
/// More errors than anyone reads.
const MAX_ERRORS: usize = 100;

const LINES: &str = "a line is `init s0`, `final s2`, or `s0 -> s1 :` and `!a`, `?a` or `skip`";

/// The paper's ⟨S, M, δ⟩, with its initial and final states.
#[derive(Debug, Default)]
pub(crate) struct ChannelSystem {
    pub states: IndexSet<String>,
    pub messages: IndexSet<String>,
    /// With the place of each in the text.
    pub edges: IndexMap<Edge, Span>,
    pub initial: ChannelState,
    pub finals: IndexMap<ChannelState, Span>,
}

/// An index into [`ChannelSystem::states`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ChannelState(pub usize);

/// An index into [`ChannelSystem::messages`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Letter(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub from: ChannelState,
    pub to: ChannelState,
    pub operation: Operation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Send(Letter),
    Receive(Letter),
    Skip,
}

/// Reads a channel system, or reports all its errors.
pub(crate) fn parse(text: &str) -> Result<ChannelSystem, Vec<Diagnostic>> {
    check_size(text).map_err(|error| vec![error])?;
    let mut reader = Reader::default();
    let mut errors = Vec::new();
    for mut line in lines(text) {
        errors.extend(reader.statement(&mut line).err());
        if reader.is_too_large() {
            let message = format!(
                "the channel system has more than {MAX_LINES} transitions or final states, which \
                 is the limit"
            );
            return Err(vec![Diagnostic::error(line.span(), message)]);
        }
        if errors.len() == MAX_ERRORS {
            break;
        }
    }
    if errors.is_empty() {
        errors.extend(reader.missing_line(text));
    }
    if errors.is_empty() { Ok(reader.system) } else { Err(errors) }
}

impl ChannelSystem {
    /// Final states that look like slips of the keyboard.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let entered: IndexSet<_> = self.edges.keys().map(|e| e.to).chain([self.initial]).collect();
        let unentered = self.finals.iter().filter(|(state, _)| !entered.contains(*state));
        let warning = |(state, span): (&ChannelState, &Span)| {
            let message =
                format!("no transition enters the final state `{}`", self.states[state.0]);
            Diagnostic::warning(span.clone(), message)
        };
        unentered.take(MAX_ERRORS).map(warning).collect()
    }
}

#[derive(Default)]
struct Reader {
    system: ChannelSystem,
    has_initial: bool,
}

impl Reader {
    fn is_too_large(&self) -> bool {
        self.system.edges.len().max(self.system.finals.len()) > MAX_LINES
    }

    fn statement(&mut self, line: &mut Line) -> Result<(), Diagnostic> {
        let first = line.name("`init`, `final` or a state").map_err(|e| e.with_help(LINES))?;
        if line.eat(Kind::Arrow) {
            return self.edge(&first, line).map_err(|e| e.with_help(LINES));
        }
        match first.text.to_ascii_lowercase().as_str() {
            "init" if self.has_initial => {
                Err(Diagnostic::error(line.span(), "the channel system has a second `init`"))
            }
            "init" => {
                self.has_initial = true;
                self.system.initial = self.state(&line.name("the initial state")?);
                line.end()
            }
            "final" => loop {
                let name = line.name("a final state")?;
                let state = self.state(&name);
                self.system.finals.entry(state).or_insert(name.span);
                line.eat(Kind::Comma);
                if line.peek().is_none() || self.is_too_large() {
                    return Ok(());
                }
            },
            _ => Err(line.expected("`->`").with_help(LINES)),
        }
    }

    fn edge(&mut self, from: &Name, line: &mut Line) -> Result<(), Diagnostic> {
        let from = self.state(from);
        let to = self.state(&line.name("the next state")?);
        line.expect(Kind::Colon, "`:` and an operation")?;
        let word = line.name("an operation")?;
        let operation = if let Some(message) = word.text.strip_prefix(['!', '！']) {
            Operation::Send(self.message(message, line)?)
        } else if let Some(message) = word.text.strip_prefix(['?', '？']) {
            Operation::Receive(self.message(message, line)?)
        } else if ["skip", "nop"].iter().any(|skip| word.text.eq_ignore_ascii_case(skip)) {
            Operation::Skip
        } else {
            let found: String = word.text.chars().take(40).collect();
            return Err(Diagnostic::error(word.span, format!("unknown operation `{found}`")));
        };
        line.end()?;
        self.system.edges.entry(Edge { from, to, operation }).or_insert(line.span());
        Ok(())
    }

    /// The message that is `attached` to its sign, or else the one after the space.
    fn message(&mut self, attached: &str, line: &mut Line) -> Result<Letter, Diagnostic> {
        let name = match attached {
            "" => line.name("a message")?.text.into_owned(),
            _ => attached.to_owned(),
        };
        Ok(Letter(self.system.messages.insert_full(name).0))
    }

    fn state(&mut self, name: &Name) -> ChannelState {
        ChannelState(self.system.states.insert_full(name.text.to_string()).0)
    }

    fn missing_line(&self, text: &str) -> Option<Diagnostic> {
        let message = if lines(text).next().is_none() {
            "the channel system is empty"
        } else if !self.has_initial {
            "the channel system has no `init` line"
        } else if self.system.finals.is_empty() {
            "the channel system has no `final` line"
        } else {
            return None;
        };
        Some(Diagnostic::error(0..0, message).with_help(LINES))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn errors(text: &str) -> Vec<(usize, String)> {
        let located = |error: Diagnostic| (error.line_and_column(text).0, error.message);
        parse(text).unwrap_err().into_iter().map(located).collect()
    }

    #[test]
    fn every_spelling_gives_the_same_system() {
        let clean = parse("init s\nfinal t u\ns -> t : !a\nt -> u : ?a\nu -> s : skip").unwrap();
        let typed =
            "INIT s; Final t, u // both\ns→t:! a;\n\u{a0}t->u ：？a # x\nu -> s : NOP\ns->t:!a";
        let typed = parse(typed).unwrap();
        assert!(clean.edges.keys().eq(typed.edges.keys()));
        assert!(clean.finals.keys().eq(typed.finals.keys()));
        assert_eq!((clean.states, clean.messages), (typed.states, typed.messages));
    }

    #[test]
    fn all_errors_are_reported_with_their_lines() {
        assert_eq!(
            errors("init s\ninit t\ns -> t : a\ns -> t : !\nfinal"),
            [
                (2, "the channel system has a second `init`".into()),
                (3, "unknown operation `a`".into()),
                (4, "expected a message, but the line ends".into()),
                (5, "expected a final state, but the line ends".into()),
            ]
        );
        assert_eq!(errors("# nothing")[0].1, "the channel system is empty");
        assert_eq!(errors("final s")[0].1, "the channel system has no `init` line");
        assert_eq!(errors("init s")[0].1, "the channel system has no `final` line");
    }

    #[test]
    fn a_system_past_the_limit_is_refused_at_the_line_that_passes_it() {
        let text: String = (0..=MAX_LINES).map(|i| format!("s -> s{i} : skip\n")).collect();
        assert_eq!(errors(&text)[0].0, MAX_LINES + 1);
    }

    #[test]
    fn a_final_state_that_nothing_enters_gets_a_warning() {
        let warnings = parse("init s\nfinal s t tt\ns -> t : skip").unwrap().warnings();
        assert_eq!(warnings.len(), 1);
        assert_eq!(warnings[0].message, "no transition enters the final state `tt`");
    }
}
