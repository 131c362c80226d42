//! The names in targets.

use std::collections::BTreeMap;

use super::{
    super::Report,
    arithmetic::{Operator, Term},
    ast::{Expression, Form, Name, Reference},
    caveats,
    lower::locals::MOST_REGISTERS,
    member::{Automata, Body, Member},
    scope::{Context, Meaning, Scope},
    target::{Atom, Conjunct, Target},
};
use crate::{
    code::NodeId,
    syntax::{Diagnostic, Span, near_name, nearest},
    words,
};

pub struct Resolver<'a> {
    pub scope: &'a Scope<'a>,
    pub members: &'a [Member<'a>],
    pub automata: &'a Automata,
    /// Whether an unknown process may be one that had an error.
    pub incomplete: bool,
    pub report: &'a mut Report,
}

/// The atoms of one conjunct.
struct Atoms<'a, 'b> {
    resolver: &'b mut Resolver<'a>,
    found: Vec<(usize, Atom)>,
}

/// The operands of a row of `&`, or of `|`.
fn operands<'a>(expression: &'a Expression, all: bool, found: &mut Vec<&'a Expression>) {
    match (&expression.form, all) {
        (Form::And(sides), true) | (Form::Or(sides), false) => {
            sides.iter().for_each(|side| operands(side, all, found));
        }
        _ => found.push(expression),
    }
}

impl Resolver<'_> {
    pub fn targets(&mut self, written: &[Expression]) -> Vec<Target> {
        let mut alternatives = Vec::new();
        written.iter().for_each(|target| operands(target, false, &mut alternatives));
        alternatives.into_iter().map(|alternative| self.target(alternative)).collect()
    }

    fn target(&mut self, written: &Expression) -> Target {
        let mut parts = Vec::new();
        operands(written, true, &mut parts);
        let conjunct = |part: &Expression| {
            let mut atoms = Atoms { resolver: self, found: Vec::new() };
            Conjunct { term: atoms.truth(part), atoms: atoms.found, span: part.span.clone() }
        };
        let conjuncts: Vec<_> = parts.into_iter().map(conjunct).collect();
        let mut places = BTreeMap::new();
        for conjunct in &conjuncts {
            if let (Term::Register(_), &[(process, Atom::At(node))]) =
                (&conjunct.term, &conjunct.atoms[..])
                && *places.entry(process).or_insert(node) != node
            {
                let message = format!(
                    "process `{}` cannot be in two places at once",
                    self.members[process].name.text
                );
                self.error(
                    &conjunct.span,
                    message,
                    Some("for one or the other, write two targets".into()),
                );
            }
        }
        Target { conjuncts, span: written.span.clone() }
    }

    fn error(&mut self, span: &Span, message: String, help: Option<String>) {
        self.report.add(|| Diagnostic { help, ..Diagnostic::error(span.clone(), message) });
    }

    /// The name of a label or a local, which for an element of an array is such as `b[0]`.
    fn element(&mut self, Reference { name, index, span }: &Reference) -> Option<Name> {
        let Some(index) = index else { return Some(name.clone()) };
        let index = self.scope.constant(index, self.report)?;
        Some(Name { text: format!("{}[{index}]", name.text), span: span.clone() })
    }

    fn atom(&mut self, process: &Name, name: &Name, numeric: bool) -> Option<(usize, Atom)> {
        let suggest = |near: Option<&str>| near.map(|near| format!("did you mean `{near}`?"));
        let names = || self.members.iter().map(|member| member.name.text.as_str());
        let Some(index) = names().position(|known| known == process.text) else {
            if !self.incomplete {
                self.error(
                    &process.span,
                    format!("unknown process `{}`", process.text),
                    suggest(nearest(&process.text, names())),
                );
            }
            return None;
        };
        let (places, locals): (Vec<_>, Vec<_>) = match &self.members[index].body {
            Body::Code { graph, .. } => (
                graph
                    .labels
                    .iter()
                    .map(|(label, &node)| (label.as_str(), Atom::At(node)))
                    .collect(),
                graph
                    .registers
                    .iter()
                    .enumerate()
                    .map(|(r, local)| (local.0.as_str(), Atom::Local(r)))
                    .collect(),
            ),
            Body::Automaton(automaton) => {
                let states = self.automata.program.processes[*automaton].states.iter().enumerate();
                (states.map(|(node, state)| (state.as_str(), Atom::At(node))).collect(), Vec::new())
            }
        };
        let mut known = if numeric { [locals, places] } else { [places, locals] }.concat();
        known.retain(|(known, atom)| matches!(atom, Atom::At(_)) || !known.starts_with('$'));
        let found = known.iter().find(|(known, _)| *known == name.text);
        if found.is_none() {
            let what = if matches!(self.members[index].body, Body::Code { .. }) {
                "label or local"
            } else {
                "state"
            };
            let help = match self.scope.names.get(&name.text) {
                Some(Meaning::Shared(_)) => Some(SHARED.to_owned()),
                _ => {
                    let names = known.iter().map(|(known, _)| *known);
                    let all = names.clone().take(8).map(|known| format!("`{known}`"));
                    let has = format!("it has {}", words::list(&all.collect::<Vec<_>>(), "and"));
                    suggest(near_name(&name.text, names)).or((known.len() <= 8).then_some(has))
                }
            };
            self.error(
                &name.span,
                format!("`{}` has no {what} `{}`", process.text, name.text),
                help,
            );
        }
        Some((index, found?.1))
    }
}

const SHARED: &str =
    "each process may see another value in it: read it into a local, or `assert` in a process";

impl Context for Atoms<'_, '_> {
    fn leaf(&mut self, expression: &Expression, numeric: bool) -> Term {
        let resolver = &mut *self.resolver;
        let span = &expression.span;
        let meaning = match &expression.form {
            Form::Place(..) if self.found.len() == MOST_REGISTERS => {
                let excess = format!("this comparison names more than {MOST_REGISTERS} things");
                resolver.report.add(|| Diagnostic::limit(span.clone(), excess));
                return Term::Number(1);
            }
            Form::Place(process, place) => {
                let name = resolver.element(place);
                let Some(atom) = name.and_then(|name| resolver.atom(process, &name, numeric))
                else {
                    return Term::Number(1);
                };
                self.found.push(atom);
                return Term::Register(self.found.len() - 1);
            }
            Form::Reference(reference) => resolver.scope.names.get(&reference.name.text),
            _ => None,
        };
        match meaning {
            Some(&Meaning::Constant(value)) if expression.height == 1 => {
                return Term::Number(value);
            }
            Some(Meaning::Faulty) => {}
            Some(Meaning::Shared(_)) => resolver.error(
                span,
                "a target cannot look at a shared variable".into(),
                Some(SHARED.into()),
            ),
            _ => {
                let first = resolver.members.first().map_or("P0", |member| &member.name.text);
                let help =
                    format!("write `{first}.cs` for a label, or `{first}.r == 1` for a local");
                resolver.error(
                    span,
                    "a target names labels and locals with their process".into(),
                    Some(help),
                );
            }
        }
        Term::Number(1)
    }

    fn division_by_zero(&mut self, divisor: &Span) -> NodeId {
        self.resolver.error(
            divisor,
            "a target can only divide by a constant that is not 0".into(),
            None,
        );
        0
    }

    /// The values of the locals are not known yet, so any subtraction counts as negative.
    fn computed(&mut self, expression: &Expression, term: Term) -> Term {
        if let Form::Binary(Operator::Modulo, sides) = &expression.form
            && matches!(sides[0].form, Form::Binary(Operator::Subtract, _))
            && !matches!(term, Term::Number(0..))
        {
            self.resolver.report.add(|| caveats::negative_modulo(&expression.span));
        }
        term
    }
}
