//! One error for a text in another format, in place of an error for each of its lines.

use super::{Diagnostic, Format, format::significant_lines};

/// A format that is not read.
struct Foreign {
    name: &'static str,
    /// Whether a line, without its indentation, marks it.
    marks: fn(&str) -> bool,
    /// Whether that counts even in a text that has lines of the expected format.
    is_certain: bool,
}

const fn certain(name: &'static str, marks: fn(&str) -> bool) -> Foreign {
    Foreign { name, marks, is_certain: true }
}

const fn likely(name: &'static str, marks: fn(&str) -> bool) -> Foreign {
    Foreign { name, marks, is_certain: false }
}

fn starts(line: &str, openings: &[&str]) -> bool {
    openings.iter().any(|opening| line.starts_with(opening))
}

/// Whether the line is this word and then numbers.
fn lists(line: &str, word: &str) -> bool {
    let is_numeric = |c: char| c.is_ascii_digit() || c.is_whitespace() || matches!(c, '.' | ';');
    line.strip_prefix(word)
        .is_some_and(|rest| rest.starts_with([' ', '\t']) && rest.chars().all(is_numeric))
}

/// The first that a line marks is taken, so a language stands before those that it borrows from.
const FOREIGN: &[Foreign] = &[
    certain("a PDF document", |line| line.starts_with("%PDF-")),
    certain("a ZIP archive or an office document", |line| line.starts_with("PK\u{3}\u{4}")),
    certain("rich text (RTF)", |line| line.starts_with("{\\rtf")),
    certain("HTML or XML", |line| {
        starts(line, &["<?xml", "<!DOCTYPE", "<!doctype", "<html", "<svg"])
    }),
    certain("LaTeX", |line| starts(line, &["\\documentclass", "\\begin{"])),
    certain("DQDIMACS", |line| lists(line, "d") && line.ends_with(" 0")),
    certain("SDIMACS", |line| lists(line, "r") && line.ends_with(" 0")),
    certain("WCNF", |line| line.starts_with("p wcnf ")),
    likely("QCIR", |line| starts(line, &["#QCIR", "output("])),
    likely("AIGER", |line| lists(line, "aag") || lists(line, "aig")),
    likely("SMT-LIB", |line| starts(line, &["(set-logic", "(declare-", "(check-sat"])),
    likely("a parity game for PGSolver", |line| lists(line, "parity")),
    likely("an automaton in HOA", |line| line.starts_with("HOA:")),
    likely("Graphviz's DOT", |line| starts(line, &["digraph", "strict digraph", "graph {"])),
    certain("Promela", |line| {
        starts(line, &["proctype ", "active "]) && line.contains("proctype ") && line.contains('(')
    }),
    likely("Promela", |line| starts(line, &["init {", "never {", "mtype ", "ltl ", ":: "])),
    certain("TLA+", |line| line.starts_with("----") && line.contains("MODULE ")),
    certain("PlusCal", |line| line.contains("--algorithm ") || line.contains("--fair algorithm ")),
    certain("SMV", |line| line.starts_with("MODULE main")),
    certain("Murphi", |line| {
        starts(line, &["startstate", "Startstate", "ruleset ", "Ruleset "]) && !line.contains(':')
    }),
    certain("Cubicle", |line| line.starts_with("unsafe (") && line.contains('{')),
    likely("Trencher's format", |line| {
        line.starts_with("transition ") && line.split_whitespace().count() >= 4
    }),
    likely("a log of herd7 or litmus7", |line| line.starts_with("Observation ")),
    likely("a memory model in herd's `cat`", |line| starts(line, &["acyclic ", "irreflexive "])),
    likely("LLVM IR", |line| line.starts_with("define ") && line.contains(" @")),
    likely("assembly code without a litmus test around it", |line| {
        starts(line, &[".text", ".globl", ".intel_syntax", "section .", "movl", "movq", "mfence"])
    }),
    certain("Go", |line| line == "package main"),
    likely("Java", |line| {
        starts(line, &["public class ", "import java", "class "]) && !line.ends_with(':')
    }),
    likely("Rust", |line| starts(line, &["fn ", "pub fn ", "use std::"])),
    likely("Python", |line| line.starts_with("def ") && line.ends_with(':')),
    likely("C or C++", |line| starts(line, &["#include", "int main(", "void ", "static void "])),
    likely("JSON", |line| {
        starts(line, &["{\"", "[{"]) || (line.starts_with('"') && line.contains("\": "))
    }),
];

impl Format {
    fn name(self) -> &'static str {
        match self {
            Self::Tso => "a `.tso` program",
            Self::Pcs => "a channel system",
            Self::Qdimacs => "a QDIMACS formula",
            Self::Litmus => "a litmus test",
            Self::Rmm => "a Memorax program (`.rmm`)",
        }
    }

    /// What is read where this format is.
    fn alternatives(self) -> &'static str {
        match self {
            Self::Pcs => "only channel systems (`.pcs`) are",
            Self::Qdimacs => "only QDIMACS is",
            _ => "programs are read as `.tso`, x86 `.litmus` and Memorax's `.rmm`",
        }
    }

    pub(super) fn usage(self) -> &'static str {
        match self {
            Self::Tso => "`solve` and `reach` read it from a file whose name ends in `.tso`",
            Self::Rmm => "`solve` and `reach` read it from a file whose name ends in `.rmm`",
            Self::Litmus => {
                "`litmus` reads it, and so do `solve` and `reach` if its name ends in `.litmus`"
            }
            Self::Pcs => {
                "`tso-games reduce pcs-update` or `reduce pcs-process` turns it into a program"
            }
            Self::Qdimacs => "`tso-games reduce qbf` turns it into a program",
        }
    }

    /// The one error to give if `text`, which could not be read in this format, is in another.
    pub(crate) fn mismatch(self, text: &str) -> Option<Diagnostic> {
        let mut own =
            significant_lines(text).filter_map(|(line, at)| Some((Self::of_line(line)?, at)));
        let first = own.next();
        // These two share their words with each other and with Memorax.
        let has_expected = match first {
            Some((format, _)) if format == self => true,
            Some((Self::Tso | Self::Pcs, _)) => own.any(|(format, _)| format == self),
            _ => false,
        };
        // A litmus test for C holds functions, and its reader names it.
        let is_litmus = matches!(first, Some((Self::Litmus, _)));
        let lines: Vec<_> = significant_lines(text).take(2000).collect();
        let candidates = FOREIGN.iter().filter(|f| !is_litmus && (f.is_certain || first.is_none()));
        for foreign in candidates {
            if let Some((_, span)) = lines.iter().find(|(line, _)| (foreign.marks)(line)) {
                let message = format!(
                    "this looks like {}, which is not read: {}",
                    foreign.name,
                    self.alternatives()
                );
                return Some(Diagnostic::error(span.clone(), message));
            }
        }
        let (format, span) = first.filter(|_| !has_expected)?;
        let message = format!("this looks like {}, not {}", format.name(), self.name());
        let refusal = (format == Self::Litmus).then(|| super::litmus::other_architecture(text));
        refusal.flatten().or(Some(Diagnostic::error(span, message).with_help(format.usage())))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Budget, Construction, Format, Semantics, Unanswered, import, litmus, reduce};

    /// What each reader says of a text that it cannot read.
    fn errors(text: &str) -> Vec<String> {
        let formats = [Format::Tso, Format::Litmus, Format::Rmm, Format::detect(text, None)];
        let imported = formats.map(|format| import(text, format));
        let reduced = [Construction::Qbf, Construction::PcsUpdate].map(|kind| reduce(text, kind));
        let failed = imported.into_iter().chain(reduced).filter(|parsed| parsed.program.is_none());
        let mut errors: Vec<_> = failed.map(|parsed| parsed.diagnostics).collect();
        if let Err(Unanswered::Refused(error)) = litmus(text, Semantics::Store, Budget::default()) {
            errors.push(vec![error]);
        }
        assert!(errors.iter().all(|errors| errors.len() == 1), "{errors:?} for\n{text}");
        errors.iter().map(|errors| errors[0].message.clone()).collect()
    }

    #[test]
    fn every_reader_names_another_format_in_one_error() {
        for (text, name) in [
            ("#define N 2\nbyte x;\nproctype P() {\n  do :: x = 1 od\n}", "Promela"),
            ("byte x;\ninit {\n x = 1\n}", "Promela"),
            ("#include <pthread.h>\nint x;\nint main() {\n}", "C or C++"),
            ("C SB\n{}\nP0(int *x)\n{\n WRITE_ONCE(*x, 1);\n}", "C litmus test"),
            ("PTX MP\n{ x=0; }\n P0@cta 0 | P1@cta 1 ;", "PTX litmus test"),
            ("AArch64 MP\n{ }\n P0 | P1 ;", "AArch64 litmus test"),
            ("---- MODULE M ----\n(*--algorithm a\nprocess p = 1\n*)", "TLA+"),
            ("MODULE main\nVAR\n x : boolean;", "SMV"),
            ("digraph G {\n a -> b [label=\"x\"];\n}", "DOT"),
            ("parity 1;\n0 1 0 1;\n1 2 1 0;", "PGSolver"),
            ("#QCIR-G14\nexists(1)\noutput(2)", "QCIR"),
            ("p cnf 2 1\na 1 0\nd 2 1 0\n1 2 0", "DQDIMACS"),
            ("(set-logic QF_UF)\n(check-sat)", "SMT-LIB"),
            ("{\n  \"version\": 1\n}", "JSON"),
            ("\t.text\nf:\n\tmovl $1, x(%rip)", "assembly"),
            ("p cnf 1 1\ne 1 0\n1 0", "formula"),
            ("init s\nfinal t\ns -> t : !a", "channel system"),
            ("process P\ninit a\na -> b : skip", "`.tso` program"),
            ("forbidden A\nprocess\ntext\nA: nop", "Memorax"),
            ("X86 T\n{ }\nP0;\nMOV [x],$1;\nexists x=1", "litmus test"),
        ] {
            let errors = errors(text);
            assert!(errors.len() >= 4, "{errors:?}");
            assert!(errors.iter().all(|error| error.contains(name)), "{errors:?}, not {name}");
        }
    }

    #[test]
    fn a_faulty_text_in_the_expected_format_keeps_its_errors() {
        for (text, format) in [
            ("#include the lock\nprocess P\ninit a\na -> b wr", Format::Tso),
            ("process P\ninit a\nfinal b\na -> b : !x", Format::Tso),
            ("data x = 0 : [0:1]\nprocess\ntext\nnop", Format::Rmm),
            ("x86-64 T\n{ }\n P0 | P1 ;\nmovl $1,(x) | ;", Format::Litmus),
        ] {
            let error = import(text, format).into_result().unwrap_err();
            assert!(!error.message.contains("looks like"), "{error}");
        }
    }
}
