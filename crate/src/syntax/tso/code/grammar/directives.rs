//! The lines that C's preprocessor would read. `#define N 2` gives a constant. All others are
//! comments, and get a warning where C would have changed the program.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    super::ast::{Declaration, Declared, Expression, Name},
    cursor::{Cursor, MOST_TOKENS},
    expression::number,
    lexer::{Kind, Token},
};
use crate::{
    program::limits,
    syntax::{
        Diagnostic, Span,
        tso::{
            Report,
            lexer::{is_line_end, is_space},
        },
    },
};

/// A line that starts with `#` and a word.
struct Directive<'a> {
    word: &'a str,
    /// From the `#` to the end of the word.
    span: Span,
    /// Whether a space follows the `#`, as in most comments.
    is_spaced: bool,
    /// The text up to the end of the line, or to a comment in it.
    text: &'a str,
}

fn directives(text: &str) -> impl Iterator<Item = Directive<'_>> {
    text.match_indices('#').filter_map(|(at, _)| {
        let before = text[..at].trim_end_matches(is_space);
        if !before.is_empty() && !before.ends_with(is_line_end) {
            return None;
        }
        let line = text[at..].split(is_line_end).next()?.split("/*").next()?;
        let text = &text[..at + line.len()];
        let word = Token::at(text, at + 1);
        let is_spaced = word.span.start > at + 1;
        Some(Directive { span: at..word.span.end, word: &text[word.span], is_spaced, text })
    })
}

impl Directive<'_> {
    /// What follows the word.
    fn tokens(&self) -> Vec<Token> {
        Token::at(self.text, self.span.end).onwards(self.text).take(100).collect()
    }

    /// Whether what follows the word could be a condition of C: it is neither prose nor a statement.
    fn has_condition(&self) -> bool {
        let tokens = self.tokens();
        let is_operand = |token: &Token| {
            matches!(token.kind, Kind::Word | Kind::Number) && !token.is("defined", self.text)
        };
        !tokens.is_empty()
            && !tokens.windows(2).any(|pair| pair.iter().all(is_operand))
            && !tokens.iter().any(|t| matches!(t.kind, Kind::Sign("{" | ";" | "=" | "[" | ".")))
    }

    /// The name that it defines.
    fn defined(&self) -> Option<Name> {
        let name = (self.word == "define").then(|| Token::at(self.text, self.span.end))?;
        (name.kind == Kind::Word).then(|| name.name(self.text))
    }

    /// The number that it gives `name`: one with or without a sign, in brackets or not.
    fn number(&self, name: &Name, report: &mut Report) -> Option<i64> {
        let tokens = self.tokens();
        let inner = match &tokens[1..] {
            // A bracket right after the name makes a macro with arguments.
            [open, inner @ .., close] if open.is("(", self.text) && close.is(")", self.text) => {
                Some(inner).filter(|_| open.span.start > name.span.end)?
            }
            all => all,
        };
        let (Token { kind: Kind::Number, span, .. }, sign) = inner.split_last()? else {
            return None;
        };
        let factor = match sign {
            [] | [Token { kind: Kind::Sign("+"), .. }] => 1,
            [Token { kind: Kind::Sign("-"), .. }] => -1,
            _ => return None,
        };
        Some(factor * number(self.text, span, report).ok()?)
    }
}

/// Whether `text` has a `#define` of `name`.
pub fn is_macro(text: &str, name: &str) -> bool {
    directives(text)
        .any(|line| !line.is_spaced && line.defined().is_some_and(|own| own.text == name))
}

/// Warns of the lines with which C would choose between parts of the text, or add to it.
pub fn warn_of_directives(text: &str, report: &mut Report) {
    let has_end = directives(text).any(|line| line.word == "endif");
    for line in directives(text) {
        // Without an `#endif`, `# if x > 0` is a remark, or code that was commented out.
        let may_choose = has_end || !line.is_spaced;
        let counts = match line.word {
            "if" | "elif" => may_choose && line.has_condition(),
            "else" => may_choose && line.tokens().is_empty(),
            "ifdef" | "ifndef" | "elifdef" | "elifndef" | "undef" | "endif" => {
                !line.is_spaced || line.tokens().len() <= 1
            }
            "pragma" => line.tokens().first().is_some_and(|first| first.is("omp", text)),
            _ => false,
        };
        if counts {
            let message = format!("`#{}` is only a comment here, and has no effect", line.word);
            let help = match line.word {
                "pragma" => "write out the fence, the atomic or the lock that it stands for",
                "undef" => "a `#define` holds in the whole file, so give each value its own name",
                _ => "the lines of all branches count, so delete those that C would leave out",
            };
            report.add(|| Diagnostic::warning(line.span, message).with_help(help));
        }
    }
}

impl Cursor<'_> {
    /// The constants of lines such as `#define N 2`. It is called once all code has been read.
    pub fn defines(&mut self) -> Vec<Declaration> {
        let text = self.text;
        let mut constants = Vec::new();
        let mut values = FxHashMap::default();
        let mut words: Option<FxHashSet<_>> = None;
        for line in directives(text) {
            let Some(name) = line.defined() else { continue };
            let value = line.number(&name, self.report);
            let why = match (value, values.get(&name.text)) {
                (None, _)
                    if line.is_spaced
                        && line.tokens().len() > 1
                        && !text[name.span.end..].starts_with('(') =>
                {
                    continue;
                }
                (_, Some(&earlier)) if value == Some(earlier) => continue,
                (_, Some(_)) => "the first `#define` of a name holds in the whole file",
                (_, None) if self.declared.contains(&name.text) && line.is_spaced => continue,
                (_, None) if self.declared.contains(&name.text) => "the name has a declaration too",
                (Some(value), None) => {
                    values.insert(name.text.clone(), value);
                    let value = Expression::number(value, name.span.clone());
                    constants.push(Declaration {
                        kind: Declared::Constant(value),
                        ..Declaration::faulty(name)
                    });
                    continue;
                }
                (None, None) => {
                    let all = || {
                        Token::at(text, 0)
                            .onwards(text)
                            .take(MOST_TOKENS)
                            .map(|token| &text[token.span])
                            .collect()
                    };
                    if !words.get_or_insert_with(all).contains(name.text.as_str()) {
                        continue;
                    }
                    "`#define` takes only a number"
                }
            };
            let message = format!("this `#define` of `{}` has no effect, since {why}", name.text);
            self.warn(
                line.span.start..name.span.end,
                message,
                "remove it, and write what it stands for where it is meant",
            );
        }
        if let Some(excess) = constants.get(limits::VARIABLES) {
            let message =
                format!("the program has more than {} lines with `#define`", limits::VARIABLES);
            self.report.add(|| Diagnostic::limit(excess.name.span.clone(), message));
            constants.clear();
        }
        self.declared.extend(values.into_keys());
        constants
    }
}
