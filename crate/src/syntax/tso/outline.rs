//! Sorts a text's statements by what they belong to, since most may stand in any order.

use super::{
    Report,
    lexer::{Name, lines},
    statement::{self, Edge, Setting, Statement, Target},
};
use crate::{
    program::{Objective, Settings, limits},
    syntax::{Diagnostic, Span},
};

#[derive(Default)]
pub struct Outline<'a> {
    pub settings: Settings,
    /// The objective, if that is a formula.
    pub formula: Option<Name<'a>>,
    stated: [Option<Setting>; 3],
    pub variables: Vec<(Name<'a>, Name<'a>)>,
    pub processes: Vec<Section<'a>>,
    pub joint_targets: Vec<Vec<(Name<'a>, Name<'a>)>>,
    /// The keywords of statements that could not be read, `None` for a transition. What such a
    /// statement would have declared is not reported as missing too.
    pub faulty: Vec<Option<&'static str>>,
    /// Names held so far, to refuse an endless text before it fills the memory.
    size: usize,
}

const MOST_ITEMS: usize = limits::TRANSITIONS + limits::CONJUNCTS;

/// The statements from one `process` to the next.
pub struct Section<'a> {
    pub name: Name<'a>,
    pub init: Option<Name<'a>>,
    pub targets: Vec<Name<'a>>,
    pub edges: Vec<Edge<'a>>,
}

impl<'a> Outline<'a> {
    pub fn read(text: &'a str, report: &mut Report) -> Result<Self, Diagnostic> {
        let mut outline = Self::default();
        for line in lines(text) {
            if report.is_full() {
                break;
            }
            let added =
                statement::read(&mut line.clone()).and_then(|s| outline.add(s, line.span()));
            if let Err(error) = added {
                report.add(|| error);
                let keyword = statement::intended_keyword(line.clone());
                outline.faulty.push(keyword);
                if keyword == Some("process") {
                    outline.open(Name { text: "".into(), span: line.span() });
                }
            }
            if outline.size > MOST_ITEMS {
                let message = format!(
                    "the program has more than {MOST_ITEMS} statements, variables and targets together, which is the limit"
                );
                return Err(Diagnostic::error(line.span(), message));
            }
        }
        Ok(outline)
    }

    /// The one error for processes that have statements, but nothing that an automaton has.
    pub fn lacks_braces(&self, text: &str) -> Option<Diagnostic> {
        let is_code = self.faulty.contains(&None)
            && self.processes.iter().all(|section| section.init.is_none())
            && !text.contains("->")
            && !text.contains('→');
        let first = self.processes.first().filter(|_| is_code)?;
        let help = "write `process P { … }`, with braces round the body of each `if` and loop too; \
            an automaton has `init q1`, and lines such as `q1 -> q2 : wr(x, 1)`";
        let message = "this process looks like code, which goes in braces";
        Some(Diagnostic::error(first.name.span.clone(), message).with_help(help))
    }

    fn open(&mut self, name: Name<'a>) {
        self.processes.push(Section { name, init: None, targets: Vec::new(), edges: Vec::new() });
    }

    fn section(&mut self, span: &Span, what: &str) -> Result<&mut Section<'a>, Diagnostic> {
        self.processes.last_mut().ok_or_else(|| {
            Diagnostic::error(span.clone(), format!("{what} stands outside any process"))
                .with_help("put a line such as `process P1` above it")
        })
    }

    fn add(&mut self, statement: Statement<'a>, span: Span) -> Result<(), Diagnostic> {
        self.size += 1;
        match statement {
            Statement::Setting(setting, word) => {
                if self.stated[setting.position()]
                    .replace(setting)
                    .is_some_and(|earlier| earlier != setting)
                    || setting.position() == 0
                        && self.formula.as_ref().is_some_and(|earlier| earlier.text != word.text)
                {
                    return Err(Diagnostic::error(
                        word.span,
                        "an earlier line gives this setting another value",
                    ));
                }
                match setting {
                    Setting::Objective(objective) => {
                        self.settings.objective = objective;
                        self.formula = (objective == Objective::Formula).then_some(word);
                    }
                    Setting::Fairness(fairness) => self.settings.fairness = fairness,
                    Setting::Semantics(semantics) => self.settings.semantics = semantics,
                }
            }
            Statement::Variables(declared) => {
                self.size += declared.len();
                self.variables.extend(declared);
            }
            Statement::Process(name) => self.open(name),
            Statement::Init(state) => {
                let section = self.section(&span, "`init`")?;
                if section.init.is_some() {
                    let message =
                        format!("process `{}` already has an initial state", section.name.text);
                    return Err(Diagnostic::error(span, message));
                }
                section.init = Some(state);
            }
            Statement::Targets(targets) => {
                for target in targets {
                    match target {
                        Target::Local(state) => {
                            self.size += 1;
                            self.section(&span, "this target")?.targets.push(state);
                        }
                        Target::Joint(conjuncts) => {
                            self.size += conjuncts.len();
                            self.joint_targets.push(conjuncts);
                        }
                    }
                }
            }
            Statement::Transition(edge) => self.section(&span, "this transition")?.edges.push(edge),
        }
        Ok(())
    }
}
