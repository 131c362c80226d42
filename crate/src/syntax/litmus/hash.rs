//! The hash by which herd's tools tell that two logs speak of the same test.
//!
//! It is the MD5 of three more: of the initial state, the code and the observed places, each in a
//! normal form. The forms keep some of the text's spelling, so they are made from its tokens.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    condition, header,
    lexer::{Token, Tokens},
    registers::Architecture,
};

/// The hash that herd7 gives a test that we read. There is none if herd7 lacks one of its
/// instructions or kinds of operand.
pub(crate) fn herd_hash(text: &str) -> Option<String> {
    let header = header::read(text).ok()?;
    let mut lines = text[..header.end].lines();
    if let Some(stated) = lines.find_map(|line| line.trim().strip_prefix("Hash=")) {
        return Some(stated.to_owned());
    }
    let mut reader = Reader { text, tokens: Tokens::at(text, header.end).ok()? };
    let parts = [reader.initial_state()?, reader.table(header.architecture)?, reader.observed()?];
    let digests: Vec<u8> = parts.iter().flat_map(|part| md5::compute(part).0).collect();
    Some(format!("{:x}", md5::compute(digests)))
}

/// In herd's order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Place<'a> {
    Register(u64, &'a str),
    Symbolic(&'a str),
    Location(&'a str),
    Element(&'a str, u64),
}

impl std::fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Register(thread, name) => write!(f, "{thread}:{name}"),
            Self::Symbolic(name) | Self::Location(name) => f.write_str(name),
            Self::Element(name, index) => write!(f, "{name}[{index}]"),
        }
    }
}

/// A line of a thread's code. Labels get their numbers when all are known.
enum Line<'a> {
    Label(&'a str),
    Jump(String, &'a str),
    Plain(String),
}

struct Reader<'a> {
    text: &'a str,
    tokens: Tokens<'a>,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, wanted: &str) -> bool {
        self.tokens.eat(wanted).unwrap_or(false)
    }

    fn expect(&mut self, wanted: &str) -> Option<()> {
        self.tokens.expect(wanted).ok()
    }

    fn name(&mut self) -> Option<&'a str> {
        self.tokens.name("").ok()
    }

    /// The token in view, as it is written.
    fn take(&mut self) -> Option<&'a str> {
        let spelling = &self.text[self.tokens.span.clone()];
        self.tokens.advance().ok()?;
        Some(spelling).filter(|spelling| !spelling.is_empty())
    }

    fn sees_prefix(&self) -> bool {
        self.tokens.second() == Ok(Token::Sign(":"))
    }

    fn place(&mut self) -> Option<Place<'a>> {
        if self.sees_prefix() {
            let thread = self.take()?.trim_start_matches('P').parse().ok()?;
            self.expect(":")?;
            self.eat("%");
            return Some(Place::Register(thread, self.name()?));
        } else if self.eat("%") {
            return self.name().map(Place::Symbolic);
        }
        let bracket = self.eat("[");
        let name = self.name()?;
        let place = match bracket {
            true => Place::Location(name),
            false if self.eat("[") => Place::Element(name, self.take()?.parse().ok()?),
            false => return Some(Place::Location(name)),
        };
        self.expect("]").map(|()| place)
    }

    /// The elements of an array are no part of the hash.
    fn value(&mut self) -> Option<String> {
        if self.eat("{") {
            while self.take()? != "}" {}
            return Some(String::new());
        }
        self.eat("&");
        let sign = if self.eat("-") { "-" } else { "" };
        Some(format!("{sign}{}", self.take()?))
    }

    fn initial_state(&mut self) -> Option<String> {
        self.expect("{")?;
        let mut entries = BTreeMap::new();
        while !self.eat("}") {
            if self.eat(";") {
                continue;
            }
            let mut entry = if self.eat("_Atomic") { "_Atomic " } else { "" }.to_owned();
            if matches!(
                (self.tokens.next, self.tokens.second().ok()?),
                (Token::Name(_), Token::Name(_) | Token::Number(_) | Token::Sign("*" | "%"))
            ) {
                entry.extend([self.name()?, " "]);
            }
            entry.extend(self.eat("*").then_some('*'));
            let place = self.place()?;
            let value = if self.eat("=") { self.value()? } else { "0".to_owned() };
            match place {
                Place::Element(name, _) => {
                    entries.insert(Place::Location(name), format!("{entry}{place}"))
                }
                _ => {
                    let entry = format!("{entry}{place}={value}");
                    entries.insert(place, entry)
                }
            };
        }
        Some(entries.into_values().collect::<Vec<_>>().join("; "))
    }

    fn table(&mut self, architecture: Architecture) -> Option<String> {
        self.tokens.in_table = true;
        self.eat(";");
        let mut threads = Vec::new();
        while threads.is_empty() || self.take()? == "|" {
            self.name()?;
            threads.push(Vec::new());
        }
        while !condition::begins(&self.tokens).ok()? {
            for lines in &mut threads {
                while self.sees_prefix() {
                    lines.push(Line::Label(self.name()?));
                    self.expect(":")?;
                }
                if !self.eat("|") && !self.eat(";") {
                    lines.push(self.instruction(architecture)?);
                    self.take().filter(|end| matches!(*end, "|" | ";"))?;
                }
            }
        }
        self.tokens.in_table = false;
        Some(align(&number_labels(&threads)))
    }

    fn instruction(&mut self, architecture: Architecture) -> Option<Line<'a>> {
        let locked = self.eat("lock");
        if locked {
            self.eat(";");
        }
        let name = self.name()?.to_ascii_lowercase();
        let prefix = if locked { "lock; " } else { "" };
        let mut line = format!("{prefix}{}", opcode(&name, architecture)?);
        if architecture == Architecture::X86 {
            line.make_ascii_uppercase();
        }
        if name.starts_with('j') {
            return Some(Line::Jump(line, self.name()?));
        } else if !name.ends_with("fence") {
            line.extend([" ", &self.operand(architecture)?]);
            if self.eat(",") {
                line.extend([",", &self.operand(architecture)?]);
            }
        }
        Some(Line::Plain(line))
    }

    fn operand(&mut self, architecture: Architecture) -> Option<String> {
        let marked = self.eat("$");
        let number = if self.tokens.sees_integer() { self.tokens.integer().ok() } else { None };
        if !self.eat("(") && !self.eat("[") {
            return match number {
                Some(number) => Some(format!("${number}")),
                None => self.register(architecture).filter(|_| !marked),
            };
        }
        let register = self.register(architecture);
        let may_be_round = register.is_some() || architecture == Architecture::X86_64;
        let inside = register.or_else(|| self.name().map(str::to_owned))?;
        self.take().filter(|&close| close == "]" || (close == ")" && may_be_round))?;
        match (architecture, number) {
            (Architecture::X86, None) => Some(format!("[{inside}]")),
            (Architecture::X86, Some(_)) => None,
            (Architecture::X86_64, None | Some(0)) => Some(format!("({inside})")),
            (Architecture::X86_64, Some(offset)) => Some(format!("{offset}({inside})")),
        }
    }

    fn register(&mut self, architecture: Architecture) -> Option<String> {
        let marked = self.eat("%");
        let Token::Name(name) = self.tokens.next else { return None };
        let spelled = match (architecture, architecture.part(name).is_some(), marked) {
            (Architecture::X86_64, true, _) => format!("%{}", name.to_ascii_lowercase()),
            (_, _, true) => format!("%{name}"),
            (Architecture::X86, true, false) => name.to_owned(),
            (_, false, false) => return None,
        };
        self.take().map(|_| spelled)
    }

    /// The places of `locations` and of the condition, but not those of the filter.
    fn observed(&mut self) -> Option<String> {
        let mut places = BTreeSet::new();
        if self.eat("locations") {
            self.expect("[")?;
            while !self.eat("]") {
                places.insert(self.place()?);
                while !self.tokens.sees("]") && self.take()? != ";" {}
            }
        }
        let mut filtering = false;
        let mut filtered = BTreeSet::new();
        while self.tokens.next != Token::End && !self.eat("with") && !self.eat("<<") {
            let sees = |words: &[&str]| words.iter().any(|word| self.tokens.sees(word));
            if sees(&["filter", "exists", "forall", "final", "observed"]) {
                filtering = self.take()? == "filter";
            } else if sees(&["not", "and", "true", "false", "(", ")", "~", "/\\", "\\/", "=>", ";"])
            {
                self.take()?;
            } else {
                let places = if filtering { &mut filtered } else { &mut places };
                places.insert(self.place()?);
                self.take()?;
                if self.eat("*") || self.tokens.sees("[") || self.sees_prefix() {
                    places.insert(self.place()?);
                } else {
                    self.value()?;
                }
            }
        }
        Some(places.iter().map(Place::to_string).collect::<Vec<_>>().join("; "))
    }
}

/// How herd7 prints an instruction that it knows.
fn opcode(name: &str, architecture: Architecture) -> Option<&str> {
    let sized = [
        "add", "or", "xor", "mov", "cmp", "dec", "inc", "xchg", "uxch", "cmpxchg", "cmovc",
        "movnti",
    ];
    Some(match (architecture, name) {
        // herd7 7.56.3 forgets the condition when it numbers the labels.
        (Architecture::X86_64, "je" | "jne" | "jlt" | "jle" | "jgt" | "jge" | "js" | "jns") => {
            "jmp"
        }
        (_, "jmp" | "je" | "jne" | "mfence" | "lfence" | "sfence" | "setnb") => name,
        (Architecture::X86, "mov" | "movb" | "movw" | "movl" | "movq") => "mov",
        (Architecture::X86, "add" | "or" | "xor" | "xchg" | "cmpxchg" | "cmovc") => name,
        (Architecture::X86, "cmp") => "cmp ",
        (Architecture::X86, "dec") => "dec ",
        (Architecture::X86, "inc") => "inc ",
        (Architecture::X86, _) => return None,
        (_, "clflush" | "clflushopt") => name,
        _ if sized.contains(&name) => name,
        _ => name
            .strip_suffix(['b', 'w', 'l', 'q'])
            .filter(|stem| sized.contains(stem))
            .and(Some(name))?,
    })
}

/// The labels of all threads become `L00`, `L01` and so on, in the order of their names.
fn number_labels(threads: &[Vec<Line>]) -> Vec<Vec<String>> {
    let labels = threads.iter().flatten().filter_map(|line| match line {
        Line::Label(label) => Some(*label),
        _ => None,
    });
    let labels: Vec<_> = labels.collect::<BTreeSet<_>>().into_iter().collect();
    let number = |label: &str| format!("L{:02}", labels.partition_point(|other| *other < label));
    let print = |line: &Line| match line {
        Line::Label(label) => number(label) + ":",
        Line::Jump(opcode, label) => format!("{opcode} {}", number(label)),
        Line::Plain(text) => text.clone(),
    };
    threads.iter().map(|lines| lines.iter().map(print).collect()).collect()
}

fn align(columns: &[Vec<String>]) -> String {
    let width = |column: &Vec<String>| column.iter().map(String::len).max().unwrap_or(0);
    let widths: Vec<_> = columns.iter().map(width).collect();
    let row = |index| {
        let cells = columns.iter().zip(&widths).map(|(column, &width)| {
            let cell = column.get(index).map_or("", String::as_str);
            format!(" {cell}{} ", " ".repeat(width - cell.len()))
        });
        cells.collect::<Vec<_>>().join("|") + ";\n"
    };
    (0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect()
}
