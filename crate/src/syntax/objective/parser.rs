//! The grammar of formulas and of the conditions in them, which share their connectives.

use super::{
    lexer::{Kind, Tokens},
    places::{Comparison, Place},
};
use crate::{
    program::{Formula, Logic, Often, Part, Program, Test, limits},
    syntax::{Diagnostic, Span, nearest},
};

const WORDS: [&str; 9] =
    ["inf", "fin", "eventually", "never", "parity", "buchi", "cobuchi", "true", "false"];
const OBJECTIVES: &str = "an objective is `reach`, `safety`, or a formula over inf(…), fin(…), \
                          eventually(…), never(…) and parity(…), such as `inf(P1.cs) & never(target)`";
const CONDITIONS: &str =
    "a condition is built from `P.state` and `target`, with `!`, `&`, `|` and `->`";

type Read<T> = Result<T, Diagnostic>;

pub(super) struct Parser<'a> {
    tokens: Tokens<'a>,
    program: &'a Program,
    formula: Formula,
    /// How much of the text `formula.over_states` has caught up with.
    copied: usize,
    /// Where the objective's text starts, without the space before it.
    start: usize,
    depth: usize,
    parts: usize,
    states: usize,
    warnings: Vec<Diagnostic>,
}

fn too_many(span: Span, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("the objective has more than {limit} {what}, which is the limit"),
    )
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, span: Span, program: &'a Program) -> Self {
        Self {
            copied: span.start,
            start: span.end - text[span.clone()].trim_start().len(),
            tokens: Tokens::new(text, span),
            program,
            formula: Formula {
                over_states: String::new(),
                logic: Logic::constant(true),
                parts: Vec::new(),
                conditions: Vec::new(),
            },
            depth: 0,
            parts: 0,
            states: 0,
            warnings: Vec::new(),
        }
    }

    /// The formula, and the warnings about it.
    pub fn formula(mut self) -> Read<(Formula, Vec<Diagnostic>)> {
        self.formula.logic = self.implication(Self::claim)?;
        if self.tokens.peek().is_some() {
            return Err(self.tokens.expected("`&`, `|`, `->` or the end of the objective"));
        }
        self.formula.over_states.push_str(&self.tokens.text[self.copied..]);
        Ok((self.formula, self.warnings))
    }

    /// One or more operands with the sign `between` them.
    fn list<T>(&mut self, between: Kind, operand: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut operands = vec![operand(self)?];
        while self.tokens.eat(between) {
            operands.push(operand(self)?);
        }
        Ok(operands)
    }

    fn implication<A>(&mut self, atom: fn(&mut Self) -> Read<Logic<A>>) -> Read<Logic<A>> {
        let conjunction =
            |parser: &mut Self| parser.list(Kind::And, |p| p.negation(atom)).map(Logic::all);
        let disjunction = |parser: &mut Self| parser.list(Kind::Or, conjunction).map(Logic::any);
        let mut premises = self.list(Kind::Implies, disjunction)?;
        let conclusion = premises.pop();
        Ok(Logic::any(premises.into_iter().map(|premise| !premise).chain(conclusion)))
    }

    fn negation<A>(&mut self, atom: fn(&mut Self) -> Read<Logic<A>>) -> Read<Logic<A>> {
        let mut negated = false;
        while self.tokens.eat(Kind::Not) {
            negated = !negated;
        }
        let constant = self.tokens.keyword().and_then(|word| word.parse().ok());
        let operand = if let Some(value) = constant {
            self.tokens.skip();
            Logic::constant(value)
        } else if self.tokens.peek() == Some(Kind::Open) {
            self.brackets(|parser| parser.implication(atom))?
        } else {
            atom(self)?
        };
        Ok(if negated { !operand } else { operand })
    }

    fn brackets<T>(&mut self, inside: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let start = self.tokens.start();
        self.tokens.expect(Kind::Open, "`(`")?;
        let bracket = start..self.tokens.position;
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(too_many(bracket, limits::NESTING, "brackets within each other"));
        }
        let content = inside(self)?;
        if self.tokens.peek().is_none() {
            return Err(Diagnostic::error(bracket, "this bracket is not closed"));
        }
        self.tokens.expect(Kind::Close, "`&`, `|`, `->` or `)`")?;
        self.depth -= 1;
        Ok(content)
    }

    /// `inf(…)` or one of its kind.
    fn claim(&mut self) -> Read<Logic<usize>> {
        let start = self.tokens.start();
        let Some(word) = self.tokens.keyword() else {
            let error = self.tokens.expected("an objective");
            return Err(error.with_help(match self.tokens.peek() {
                Some(Kind::Name) => "say how often the condition is to hold, as in `inf(P1.cs)`",
                _ => OBJECTIVES,
            }));
        };
        self.tokens.skip();
        let span = start..self.tokens.position;
        let often = match word.as_str() {
            "inf" | "buchi" | "büchi" => Often::Inf,
            "fin" | "cobuchi" | "cobüchi" => Often::Fin,
            "eventually" => Often::Eventually,
            "never" => Often::Never,
            "parity" => return self.brackets(Self::parity),
            _ => return Err(unknown_word(&self.tokens.text[span.clone()], span)),
        };
        let condition = if word.ends_with("chi") {
            self.target(span)
        } else {
            self.brackets(|parser| parser.implication(Self::test))?
        };
        let span = start..self.tokens.position;
        self.part(self.tokens.text[span.clone()].to_owned(), often, condition, span)
    }

    /// Each condition that recurs overrules those before it.
    fn parity(&mut self) -> Read<Logic<usize>> {
        let recurring = self.list(Kind::Comma, |parser| {
            let start = parser.tokens.start();
            let condition = parser.implication(Self::test)?;
            let span = start..parser.tokens.position;
            let text = format!("inf({})", &parser.tokens.text[span.clone()]);
            parser.part(text, Often::Inf, condition, span)
        })?;
        let overrule = |lower, (priority, recurs): (usize, Logic<usize>)| match priority % 2 {
            0 => Logic::any([recurs, lower]),
            _ => Logic::all([!recurs, lower]),
        };
        Ok(recurring.into_iter().enumerate().fold(Logic::constant(false), overrule))
    }

    fn part(
        &mut self,
        text: String,
        often: Often,
        condition: Logic<Test>,
        span: Span,
    ) -> Read<Logic<usize>> {
        let Formula { parts, conditions, .. } = &mut self.formula;
        let known = conditions.iter().position(|known| *known == condition);
        let condition = known.unwrap_or_else(|| {
            conditions.push(condition);
            conditions.len() - 1
        });
        self.parts += 1;
        if conditions.len() > limits::CONDITIONS {
            return Err(too_many(span, limits::CONDITIONS, "different conditions"));
        } else if self.parts > limits::PARTS {
            return Err(too_many(span, limits::PARTS, "parts"));
        }
        let known =
            parts.iter().position(|part| part.often == often && part.condition == condition);
        Ok(Logic::atom(known.unwrap_or_else(|| {
            let span = span.start - self.start..span.end - self.start;
            parts.push(Part { text, span, often, condition });
            parts.len() - 1
        })))
    }

    fn target(&mut self, span: Span) -> Logic<Test> {
        if !self.program.has_targets() && self.warnings.is_empty() {
            let message = "the program has no target, so `target` never holds";
            self.warnings.push(Diagnostic::warning(span, message));
        }
        Logic::atom(Test::Target)
    }

    /// `target`, `P.state` or `P.local == 1`.
    fn test(&mut self) -> Read<Logic<Test>> {
        let start = self.tokens.start();
        let keyword = self.tokens.keyword();
        let process = self.tokens.name("a condition").map_err(|e| e.with_help(CONDITIONS))?;
        match keyword.as_deref() {
            Some("target") => {
                self.count_states(1, process.span.clone())?;
                return Ok(self.target(process.span));
            }
            Some(word) => {
                let message = if WORDS.contains(&word) {
                    format!("`{word}` cannot stand within a condition")
                } else {
                    format!("`{}` is no condition: a state needs its process", process.text)
                };
                return Err(Diagnostic::error(process.span, message).with_help(CONDITIONS));
            }
            None => self.tokens.skip(),
        }
        let name = self.tokens.name("a state")?;
        let mut comparison = None;
        if let Some(Kind::Compare(ordering, wanted)) = self.tokens.peek() {
            self.tokens.skip();
            comparison =
                Some(Comparison { ordering, wanted, value: self.tokens.name("a number")? });
        }
        let found = Place { process, name, comparison }.find(self.program)?;
        self.count_states(found.states.len().max(1), start..self.tokens.position)?;
        if let Some(states) = found.written_out {
            self.formula.over_states.extend([&self.tokens.text[self.copied..start], &states]);
            self.copied = self.tokens.position;
        }
        Ok(Logic::atom(Test::In { process: found.process, states: found.states }))
    }

    fn count_states(&mut self, states: usize, span: Span) -> Read<()> {
        self.states += states;
        if self.states > limits::CONJUNCTS {
            return Err(too_many(span, limits::CONJUNCTS, "states in its conditions"));
        }
        Ok(())
    }
}

fn unknown_word(word: &str, span: Span) -> Diagnostic {
    let word: String = word.chars().take(40).collect();
    let lower = word.to_lowercase();
    let in_formula = match lower.as_str() {
        "reach" => {
            Some("a play that enters a target and then goes on for ever is `eventually(target)`")
        }
        "safety" => Some("in a formula, write `never(target)`"),
        "target" => Some("say how often it is to hold, as in `never(target)`"),
        _ => None,
    };
    if let Some(help) = in_formula {
        return Diagnostic::error(span, format!("`{word}` cannot stand here")).with_help(help);
    }
    let near = nearest(&word, WORDS.into_iter().chain(["reach", "safety"]))
        .filter(|near| strsim::osa_distance(&lower, near) <= near.len() / 3);
    Diagnostic::error(span, format!("unknown objective `{word}`"))
        .with_help(near.map_or(OBJECTIVES.to_owned(), |near| format!("did you mean `{near}`?")))
}
