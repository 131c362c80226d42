//! Quantified Boolean formulas in prenex conjunctive normal form, as QDIMACS 1.1 writes them.

use indexmap::{IndexMap, IndexSet};

use super::{Diagnostic, Span, check_size};
use crate::program::limits;

/// The most literals and clauses of a formula, counted together.
const MAX_SIZE: usize = 200_000;

const HEADER: &str = "a formula starts with a line such as `p cnf 2 3`: 2 variables, 3 clauses";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Formula {
    /// Outermost first, and only those that occur in a clause. Free variables lead, as existential ones.
    pub prefix: IndexMap<Atom, Quantifier>,
    pub clauses: Vec<Vec<Literal>>,
}

/// A variable of a formula, by its number in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom(pub u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Exists,
    Forall,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub atom: Atom,
    pub positive: bool,
}

#[derive(Clone)]
struct Word<'a> {
    text: &'a str,
    span: Span,
}

impl Word<'_> {
    fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span.clone(), message)
    }

    fn unexpected(&self, what: &str) -> Diagnostic {
        let found: String = self.text.chars().take(40).collect();
        self.error(format!("expected {what}, found `{}`", found.escape_debug()))
    }
}

/// The words of `text`, without comment lines, up to the `%` with which SATLIB ends its files.
fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let lines = text.trim_start_matches('\u{feff}').split(['\n', '\r']).map(str::trim_start);
    lines
        .filter(|line| !line.starts_with(['c', 'C']))
        .take_while(|line| !line.starts_with('%'))
        .flat_map(str::split_whitespace)
        .map(|word| {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            Word { text: word, span: start..start + word.len() }
        })
}

/// Reads a formula, and warns of free variables and of wrong counts.
pub(crate) fn parse(text: &str) -> Result<(Formula, Vec<Diagnostic>), Diagnostic> {
    check_size(text)?;
    let mut reader = Reader::after_header(words(text))?;
    while let Some(word) = reader.words.next() {
        match word.text {
            "e" | "E" => reader.block(&word, Quantifier::Exists)?,
            "a" | "A" => reader.block(&word, Quantifier::Forall)?,
            _ => reader.clause(word)?,
        }
    }
    Ok(reader.finish())
}

struct Reader<I> {
    words: I,
    declared_atoms: (u64, Span),
    largest: u64,
    declared_clauses: (u64, Span),
    bound: IndexMap<Atom, Quantifier>,
    /// Those of the clauses.
    used: IndexSet<Atom>,
    /// About the first free variable.
    warning: Option<Diagnostic>,
    clauses: Vec<Vec<Literal>>,
    size: usize,
}

impl<'a, I: Iterator<Item = Word<'a>>> Reader<I> {
    fn after_header(mut words: I) -> Result<Self, Diagnostic> {
        let mut last = None;
        let mut next = |what: &str, read: fn(&str) -> Option<u64>| {
            let Some(word) = words.next() else {
                return Err(match last.clone() {
                    Some(span) => Diagnostic::error(span, format!("expected {what} after this")),
                    None => Diagnostic::error(0..0, "the formula is empty"),
                }
                .with_help(HEADER));
            };
            last = Some(word.span.clone());
            let number = read(word.text).ok_or_else(|| word.unexpected(what).with_help(HEADER))?;
            Ok((number, word.span))
        };
        next("`p cnf`", |word| word.eq_ignore_ascii_case("p").then_some(0))?;
        next("`cnf`", |word| word.eq_ignore_ascii_case("cnf").then_some(0))?;
        let declared_atoms = next("the number of variables", |word| word.parse().ok())?;
        let declared_clauses = next("the number of clauses", |word| word.parse().ok())?;
        Ok(Self {
            words,
            declared_atoms,
            declared_clauses,
            bound: IndexMap::new(),
            largest: 0,
            used: IndexSet::new(),
            warning: None,
            clauses: Vec::new(),
            size: 0,
        })
    }

    /// The literal that `word` is, or none for the `0` that ends a line.
    fn literal(&mut self, word: &Word) -> Result<Option<Literal>, Diagnostic> {
        let negated = word.text.strip_prefix(['-', '−', '–']);
        let number: u64 =
            negated.unwrap_or(word.text).parse().map_err(|_| word.unexpected("a number"))?;
        self.largest = self.largest.max(number);
        self.size += 1;
        if self.size > MAX_SIZE {
            return Err(word.error(format!(
                "the formula has more than {MAX_SIZE} literals and clauses, which is the limit"
            )));
        }
        Ok((number > 0).then_some(Literal { atom: Atom(number), positive: negated.is_none() }))
    }

    fn after(&mut self, last: &Word, what: &str) -> Result<Word<'a>, Diagnostic> {
        self.words.next().ok_or_else(|| last.error(format!("this {what} does not end with `0`")))
    }

    fn block(&mut self, keyword: &Word, quantifier: Quantifier) -> Result<(), Diagnostic> {
        if !self.clauses.is_empty() {
            return Err(keyword.error("a quantifier stands after the first clause"));
        }
        loop {
            let word = self.after(keyword, "list of variables")?;
            let Some(Literal { atom, positive }) = self.literal(&word)? else { return Ok(()) };
            if !positive {
                return Err(word.error("a quantified variable cannot be negated"));
            }
            if self.bound.insert(atom, quantifier).is_some() {
                return Err(word.error(format!("variable {} is quantified twice", atom.0)));
            }
        }
    }

    fn clause(&mut self, mut word: Word<'a>) -> Result<(), Diagnostic> {
        let mut clause = Vec::new();
        while let Some(literal) = self.literal(&word)? {
            self.used.insert(literal.atom);
            if self.used.len() > limits::VARIABLES {
                let limit = format!("{} variables, which is the limit", limits::VARIABLES);
                return Err(word.error(format!("the formula has more than {limit}")));
            }
            if !self.bound.contains_key(&literal.atom) {
                self.warning.get_or_insert_with(|| {
                    let message = format!("variable {} is not quantified", literal.atom.0);
                    Diagnostic::warning(word.span.clone(), message)
                        .with_help("QDIMACS makes free variables existential, and outermost")
                });
            }
            clause.push(literal);
            word = self.after(&word, "clause")?;
        }
        self.clauses.push(clause);
        Ok(())
    }

    fn stale_counts(&self) -> impl Iterator<Item = Diagnostic> + use<I> {
        let (declared, span) = self.declared_atoms.clone();
        let atoms = (self.largest > declared).then(|| {
            let largest = self.largest;
            let message =
                format!("this declares {declared} variables, but there is a variable {largest}");
            Diagnostic::warning(span, message)
        });
        let (declared, span) = self.declared_clauses.clone();
        let found = self.clauses.len() as u64;
        let clauses = (found != declared).then(|| {
            let message = format!("this declares {declared} clauses, but the formula has {found}");
            let help =
                if found < declared { "the file may be cut short" } else { "all of them are read" };
            Diagnostic::warning(span, message).with_help(help)
        });
        atoms.into_iter().chain(clauses)
    }

    fn finish(self) -> (Formula, Vec<Diagnostic>) {
        let warnings = self.stale_counts().chain(self.warning).collect();
        let free = self.used.iter().filter(|&atom| !self.bound.contains_key(atom));
        let free = free.map(|&atom| (atom, Quantifier::Exists));
        let bound = self.bound.iter().filter(|&(atom, _)| self.used.contains(atom));
        let prefix = free.chain(bound.map(|(&atom, &quantifier)| (atom, quantifier))).collect();
        (Formula { prefix, clauses: self.clauses }, warnings)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn free_variables_are_existential_and_outermost() {
        let (formula, warnings) = parse("p cnf 3 1\na 1 0\n1 -3 0").unwrap();
        let prefix: Vec<_> = formula.prefix.into_iter().collect();
        assert_eq!(prefix, [(Atom(3), Quantifier::Exists), (Atom(1), Quantifier::Forall)]);
        assert_eq!(warnings[0].message, "variable 3 is not quantified");
    }

    #[test]
    fn a_wrong_count_gets_a_warning_and_changes_nothing() {
        let body = "\ne 1 2 0\n1 2 0\n-1 0";
        let (clean, warnings) = parse(&format!("p cnf 9 2{body}")).unwrap();
        assert_eq!(warnings, []);
        for (counts, message) in [
            ("1 2", "this declares 1 variables, but there is a variable 2"),
            ("2 3", "this declares 3 clauses, but the formula has 2"),
            ("2 0", "this declares 0 clauses, but the formula has 2"),
        ] {
            let (formula, warnings) = parse(&format!("p cnf {counts}{body}")).unwrap();
            assert_eq!(formula, clean);
            assert_eq!(warnings.iter().map(|w| &w.message).collect::<Vec<_>>(), [message]);
        }
    }

    #[test]
    fn variables_that_occur_in_no_clause_are_left_out_however_many() {
        let all: String = (1..=9000).map(|atom| format!("{atom} ")).collect();
        let (formula, _) = parse(&format!("p cnf 9000 1\na {all}0\n7 0")).unwrap();
        assert_eq!(Vec::from_iter(formula.prefix), [(Atom(7), Quantifier::Forall)]);
    }

    #[test]
    fn lines_and_comments_do_not_matter() {
        assert_eq!(
            parse("c one\r\n P CNF 2 2\r\ne 1 0 a\t2 0\nc two\n1\n−2 0 0\n%\n0\n"),
            parse("p cnf 2 2\ne 1 0\na 2 0\n1 -2 0\n0")
        );
    }

    #[test]
    fn a_damaged_formula_is_refused_with_line_and_cause() {
        let many = format!("p cnf 1 1\ne 1 0\n{}", "1 ".repeat(MAX_SIZE));
        for (text, line, cause) in [
            ("c only", 1, "the formula is empty"),
            ("e 1 0", 1, "expected `p cnf`"),
            ("\np cnf 1", 2, "expected the number of clauses"),
            ("p cnf 1 1\ne 1 0\na 1 0\n1 0", 3, "quantified twice"),
            ("p cnf 1 1\ne -1 0\n1 0", 2, "cannot be negated"),
            ("p cnf 2 2\n1 0\na 2 0\n2 0", 3, "after the first clause"),
            ("p cnf 1 1\ne 1 0\n1", 3, "does not end with `0`"),
            ("p cnf 1 1\nx1 0", 2, "expected a number"),
            (&many, 3, "which is the limit"),
        ] {
            let error = parse(text).unwrap_err();
            assert!(error.message.contains(cause), "{error}, not {cause}");
            assert_eq!(error.line_and_column(text).0, line, "{error}");
        }
    }
}
