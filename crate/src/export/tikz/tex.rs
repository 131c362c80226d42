//! Names and sentences as TeX that prints them, whatever characters they hold.

use crate::{
    model::Message,
    program::{Instruction, Program, Value, VariableId},
};

/// Longer names are cut, since TeX has no box wider than about five metres.
const LONGEST_NAME: usize = 60;
/// The width of a letter at 10 pt, in centimetres. It errs on the wide side.
const LETTER: f64 = 0.19;

/// What a document needs for the output of this module. pdfLaTeX knows only the scripts whose
/// packages are loaded, and prints any other character as its number.
pub(super) const PREAMBLE: &str = r"\usepackage{iftex,tikz}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand{\tsochar}[2]{\ifcsname u8:\detokenize{#1}\endcsname#1\else{\tiny[U+#2]}\fi}
\else
  \newcommand{\tsochar}[2]{#1}
\fi
";

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - \
    pi rho varsigma sigma tau upsilon phi chi psi omega";

/// A formula, without its dollar signs, and about how wide it is in centimetres.
#[derive(Default)]
pub(super) struct Formula {
    pub tex: String,
    pub width: f64,
}

/// `text` for TeX's text mode.
pub(super) fn escape(text: &str) -> String {
    let mut tex = String::new();
    for c in text.chars() {
        let greek =
            u32::from(c).checked_sub('α'.into()).and_then(|n| GREEK.split(' ').nth(n as usize));
        match (c, greek.filter(|&name| name != "-")) {
            (_, Some(name)) => tex += &format!("$\\{name}$"),
            ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => tex.extend(['\\', c]),
            ('\\', _) => tex += r"\textbackslash{}",
            ('^', _) => tex += r"\textasciicircum{}",
            ('~', _) => tex += r"\textasciitilde{}",
            ('"', _) => tex += r"\textquotedbl{}",
            ('`', _) => tex += r"\textasciigrave{}",
            ('⊥', _) => tex += r"$\bot$",
            ('∧', _) => tex += r"$\wedge$",
            ('⟨', _) => tex += r"$\langle$",
            ('⟩', _) => tex += r"$\rangle$",
            // These would form ligatures, or be taken for an optional argument.
            ('-' | '<' | '>' | ',' | '\'' | '[' | ']' | '*', _) => tex.extend(['{', c, '}']),
            _ if c.is_control() || c.is_whitespace() => tex.push(' '),
            _ if c.is_ascii() => tex.push(c),
            _ => tex += &format!("\\tsochar{{{c}}}{{{:04X}}}", u32::from(c)),
        }
    }
    tex
}

/// A name's stem and index, as in q₁, q_F and x_rd.
fn indexed(name: &str) -> Option<(&str, &str)> {
    let (stem, rest) = name.split_at(name.find(|c: char| !c.is_alphabetic()).unwrap_or(name.len()));
    let is_all =
        |text: &str, test: fn(&u8) -> bool| !text.is_empty() && text.as_bytes().iter().all(test);
    match (stem.as_bytes(), rest.strip_prefix('_')) {
        ([_, ..], None) if is_all(rest, u8::is_ascii_digit) => Some((stem, rest)),
        ([b'a'..=b'z', b'A'..=b'Z'], _) if rest.is_empty() => Some(stem.split_at(1)),
        ([_] | b"Proc", Some(index)) if is_all(index, u8::is_ascii_alphanumeric) => {
            Some((stem, index))
        }
        _ => None,
    }
}

impl Formula {
    fn raw(tex: &str, letters: usize) -> Self {
        Self { tex: tex.to_owned(), width: LETTER * letters as f64 }
    }

    fn then(mut self, next: Self) -> Self {
        self.tex += &next.tex;
        self.width += next.width;
        self
    }

    pub fn name(name: &str) -> Self {
        let mut letters = name.chars();
        let mut name: String = letters.by_ref().take(LONGEST_NAME).collect();
        name.extend(letters.next().map(|_| '…'));
        let word = |word: &str| match word.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            true => format!("\\mathsf{{{word}}}"),
            false => format!("\\textsf{{{}}}", escape(word)),
        };
        let tex = match indexed(&name) {
            _ if name.parse::<i64>().is_ok() => name.clone(),
            Some(("Proc", index)) => format!("\\mathsf{{Proc}}^{{{index}}}"),
            Some((stem, index)) if index.parse::<u64>().is_ok() => {
                format!("{}_{{{index}}}", word(stem))
            }
            Some((stem, index)) => format!("{}_{{{}}}", word(stem), word(index)),
            None => word(&name),
        };
        let width = |c: char| match c {
            'm' | 'w' | 'A'..='Z' | '=' | '@' | '%' | '&' | '#' | '+' | '<' | '>' => 1.4,
            '\0'..='\u{17f}' | 'α'..='ω' => 1.0,
            _ => 6.5,
        };
        Self { tex, width: LETTER * name.chars().map(width).sum::<f64>() }
    }

    pub fn value(program: &Program, value: Value) -> Self {
        match program.values[value].as_str() {
            "bot" => Self::raw(r"\bot", 2),
            name => Self::name(name),
        }
    }

    pub fn variable(program: &Program, x: VariableId) -> Self {
        Self::name(&program.variables[x].name)
    }

    fn list(program: &Program, x: VariableId, values: &[Value]) -> Self {
        let value = |&value| Self::raw(", ", 1).then(Self::value(program, value));
        values.iter().map(value).fold(Self::variable(program, x), Self::then)
    }

    pub fn instruction(program: &Program, instruction: Instruction) -> Self {
        let keyword = |word: &str| Self::raw(&format!("\\mathtt{{{word}}}"), word.len());
        let call = |word, x, values: &[Value]| {
            let arguments = Self::list(program, x, values);
            keyword(word).then(Self::raw("(", 1)).then(arguments).then(Self::raw(")", 1))
        };
        match instruction {
            Instruction::Read { variable, value } => call("rd", variable, &[value]),
            Instruction::Write { variable, value } => call("wr", variable, &[value]),
            Instruction::Atomic { variable, expected, value } => {
                call("arw", variable, &[expected, value])
            }
            Instruction::Skip => keyword("skip"),
            Instruction::Fence => keyword("mf"),
        }
    }

    /// An instruction as an event of an execution graph, in herd's way.
    pub fn event(program: &Program, instruction: Instruction) -> Self {
        let access = |kind: &str, x, value| {
            let kind = Self::raw(&format!("\\mathbf{{{kind}}}\\;"), 1 + kind.len());
            kind.then(Self::equation(program, x, value))
        };
        match instruction {
            Instruction::Read { variable, value } => access("R", variable, value),
            Instruction::Write { variable, value } => access("W", variable, value),
            Instruction::Atomic { variable, expected, value } => access("RW", variable, expected)
                .then(Self::raw(r" \to ", 3))
                .then(Self::value(program, value)),
            Instruction::Skip | Instruction::Fence => Self::instruction(program, instruction),
        }
    }

    pub fn message(program: &Program, Message { variable, value, own }: Message) -> Self {
        let mark = if own { Self::raw(r", \mathsf{own}", 5) } else { Self::default() };
        let inside = Self::list(program, variable, &[value]).then(mark);
        Self::raw(r"\langle ", 1).then(inside).then(Self::raw(r"\rangle", 1))
    }

    pub fn equation(program: &Program, x: VariableId, value: Value) -> Self {
        Self::variable(program, x).then(Self::raw(" = ", 3)).then(Self::value(program, value))
    }
}
