//! The grammar of one statement.

use std::{borrow::Cow, str::FromStr};

use super::lexer::{Kind, Line, Name};
use crate::{
    program::{Fairness, Instruction, Objective, Process, Program, Semantics, Transition, limits},
    syntax::{Diagnostic, Span, near_keyword},
};

pub enum Statement<'a> {
    Setting(Setting, Name<'a>),
    /// Names with initial values.
    Variables(Vec<(Name<'a>, Name<'a>)>),
    Process(Name<'a>),
    Init(Name<'a>),
    Targets(Vec<Target<'a>>),
    Transition(Edge<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Objective(Objective),
    Fairness(Fairness),
    Semantics(Semantics),
}

impl Setting {
    /// 0 for the objective, 1 for fairness, 2 for the semantics.
    pub fn position(self) -> usize {
        match self {
            Self::Objective(_) => 0,
            Self::Fairness(_) => 1,
            Self::Semantics(_) => 2,
        }
    }
}

pub enum Target<'a> {
    /// A state of the process in which the statement stands.
    Local(Name<'a>),
    /// Pairs of a process and a state.
    Joint(Vec<(Name<'a>, Name<'a>)>),
}

pub struct Edge<'a> {
    pub from: Name<'a>,
    pub to: Name<'a>,
    pub operation: Operation,
    /// The variable and then the values, as many as the operation takes.
    pub arguments: Vec<Name<'a>>,
    pub span: Span,
}

impl Edge<'_> {
    /// Whether this is the text of a transition of `process`.
    pub fn spells(&self, program: &Program, process: &Process, transition: &Transition) -> bool {
        self.from.text == process.states[transition.from]
            && self.to.text == process.states[transition.to]
            && self.does(program, transition)
    }

    /// Whether it has the instruction of `transition`, between whichever states.
    pub fn does(&self, program: &Program, transition: &Transition) -> bool {
        let instruction = transition.instruction;
        let operation = match instruction {
            Instruction::Read { .. } => Operation::Read,
            Instruction::Write { .. } => Operation::Write,
            Instruction::Skip => Operation::Skip,
            Instruction::Fence => Operation::Fence,
            Instruction::Atomic { .. } => Operation::Atomic,
        };
        let accesses = instruction.reads().into_iter().chain(instruction.writes());
        let variable = accesses.clone().next().map(|(x, _)| program.variables[x].name.as_str());
        let arguments =
            variable.into_iter().chain(accesses.map(|(_, d)| program.values[d].as_str()));
        self.operation == operation && self.arguments.iter().map(|name| &*name.text).eq(arguments)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Read,
    Write,
    Skip,
    Fence,
    Atomic,
}

const KEYWORDS: [&str; 7] =
    ["process", "var", "init", "target", "objective", "fairness", "semantics"];
const INSTRUCTIONS: &str = "the instructions are rd(x, d), wr(x, d), mf, skip and arw(x, d, e)";
const TRANSITION: &str = "a transition is written `q1 -> q2 : wr(x, 1)`";

/// A keyword is also a valid name for a state, so an arrow after the first word comes first.
pub fn read<'a>(line: &mut Line<'a>) -> Result<Statement<'a>, Diagnostic> {
    let first = line.name("a keyword or a state")?;
    let statement = if line.eat(Kind::Arrow) {
        Statement::Transition(read_edge(first, line)?)
    } else {
        let keyword = first.text.to_ascii_lowercase();
        match keyword.as_str() {
            "objective" => {
                let text = line.rest("the objective")?;
                let objective = text.text.parse().unwrap_or(Objective::Formula);
                Statement::Setting(Setting::Objective(objective), text)
            }
            "fairness" => setting(line, &keyword, Setting::Fairness)?,
            "semantics" => setting(line, &keyword, Setting::Semantics)?,
            "var" => Statement::Variables(variables(line)?),
            "process" => {
                let name = line.name("the name of the process")?;
                line.eat(Kind::Colon);
                Statement::Process(name)
            }
            "init" => Statement::Init(line.name("the initial state")?),
            "target" => Statement::Targets(targets(line)?),
            _ => return Err(unknown_start(&first, line)),
        }
    };
    line.end()?;
    Ok(statement)
}

/// The keyword that a faulty statement starts with, or was probably meant to.
pub fn intended_keyword(mut line: Line<'_>) -> Option<&'static str> {
    let first = line.name("").ok()?;
    if line.peek() == Some(Kind::Arrow) { None } else { near_keyword(&first.text, KEYWORDS) }
}

fn unknown_start(first: &Name<'_>, line: &Line<'_>) -> Diagnostic {
    match near_keyword(&first.text, KEYWORDS) {
        Some(keyword) => {
            Diagnostic::error(first.span.clone(), format!("unknown keyword `{}`", first.text))
                .with_help(format!("did you mean `{keyword}`?"))
        }
        None => line
            .expected("`->`")
            .with_help(format!("{TRANSITION}; other lines start with {}", KEYWORDS.join(", "))),
    }
}

fn setting<'a, T: FromStr<Err = String>>(
    line: &mut Line<'a>,
    keyword: &str,
    wrap: fn(T) -> Setting,
) -> Result<Statement<'a>, Diagnostic> {
    let word = line.rest(&format!("the {keyword}"))?;
    match word.text.parse() {
        Ok(choice) => Ok(Statement::Setting(wrap(choice), word)),
        Err(expected) => Err(Diagnostic::error(
            word.span,
            format!("unknown {keyword} `{}`: {expected}", word.text),
        )),
    }
}

/// Keeps one endless line from filling the memory.
fn check_length(line: &Line<'_>, items: usize, limit: usize) -> Result<(), Diagnostic> {
    if items <= limit {
        return Ok(());
    }
    Err(Diagnostic::limit(line.span(), format!("this line names more than {limit} things")))
}

fn variables<'a>(line: &mut Line<'a>) -> Result<Vec<(Name<'a>, Name<'a>)>, Diagnostic> {
    let mut declared = Vec::new();
    loop {
        let name = line.name("the name of the variable")?;
        let help = |error: Diagnostic| error.with_help(format!("write `var {} = 0`", name.text));
        line.expect(Kind::Equals, "`=` and the initial value").map_err(help)?;
        declared.push((name, value(line)?));
        check_length(line, declared.len(), limits::VARIABLES)?;
        if !line.eat(Kind::Comma) {
            return Ok(declared);
        }
    }
}

/// A value in its one spelling: `⊥` is `bot`, and `+01` is `1`.
fn value<'a>(line: &mut Line<'a>) -> Result<Name<'a>, Diagnostic> {
    let Name { text, span } = line.name("a value")?;
    let digits = text.strip_prefix(['-', '−', '+']).unwrap_or(&text);
    let text = if !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()) {
        match digits.trim_start_matches('0') {
            "" => Cow::Borrowed("0"),
            magnitude if text.starts_with(['-', '−']) => Cow::Owned(format!("-{magnitude}")),
            magnitude => Cow::Owned(magnitude.to_owned()),
        }
    } else if matches!(&*text, "⊥" | "⟂" | "\\bot") {
        Cow::Borrowed("bot")
    } else {
        text
    };
    Ok(Name { text, span })
}

fn targets<'a>(line: &mut Line<'a>) -> Result<Vec<Target<'a>>, Diagnostic> {
    let mut targets = Vec::new();
    while line.peek().is_some() {
        let first = line.name("a state")?;
        if line.eat(Kind::Dot) {
            let mut conjuncts = vec![(first, line.name("a state")?)];
            while line.eat(Kind::And) {
                let process = line.name("a process")?;
                line.expect(Kind::Dot, "`.` and a state")?;
                conjuncts.push((process, line.name("a state")?));
                check_length(line, conjuncts.len(), limits::PROCESSES)?;
            }
            targets.push(Target::Joint(conjuncts));
            // Without a comma, `P.a Q.b` could as well be a conjunction that lacks its `&`.
            if !matches!(line.peek(), None | Some(Kind::Comma)) {
                return Err(line.expected("`&`, `,` or the end of the line"));
            }
        } else if line.peek() == Some(Kind::And) {
            return Err(line
                .expected("`.`")
                .with_help("a joint target is written `target P1.q2 & P2.q2`"));
        } else {
            targets.push(Target::Local(first));
        }
        check_length(line, targets.len(), limits::STATES)?;
        line.eat(Kind::Comma);
    }
    Ok(targets)
}

/// The rest of a transition, after its arrow.
pub fn read_edge<'a>(from: Name<'a>, line: &mut Line<'a>) -> Result<Edge<'a>, Diagnostic> {
    let to = line.name("the next state").map_err(|e| e.with_help(TRANSITION))?;
    line.expect(Kind::Colon, "`:` and an instruction").map_err(|e| e.with_help(TRANSITION))?;
    let word = line.name("an instruction").map_err(|e| e.with_help(INSTRUCTIONS))?;
    let (operation, values) = match word.text.to_ascii_lowercase().as_str() {
        "rd" => (Operation::Read, 1),
        "wr" => (Operation::Write, 1),
        "arw" => (Operation::Atomic, 2),
        "skip" | "nop" => (Operation::Skip, 0),
        "mf" | "mfence" => (Operation::Fence, 0),
        _ => {
            let message = format!("unknown instruction `{}`", word.text);
            return Err(Diagnostic::error(word.span, message).with_help(INSTRUCTIONS));
        }
    };
    let arguments = arguments(line, values).map_err(|e| e.with_help(INSTRUCTIONS))?;
    Ok(Edge { from, to, operation, arguments, span: line.span() })
}

fn arguments<'a>(line: &mut Line<'a>, values: usize) -> Result<Vec<Name<'a>>, Diagnostic> {
    let mut arguments = Vec::new();
    if values > 0 {
        line.expect(Kind::Open, "`(`")?;
        arguments.push(line.name("a variable")?);
    } else if !line.eat(Kind::Open) {
        return Ok(arguments);
    }
    for _ in 0..values {
        line.expect(Kind::Comma, "`,` and a value")?;
        arguments.push(value(line)?);
    }
    line.expect(Kind::Close, "`)`")?;
    Ok(arguments)
}
