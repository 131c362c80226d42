//! Fences after instructions, as new rows of the table.

use std::collections::BTreeMap;

use super::{
    lexer::{Token, Tokens},
    table::prefixes,
};
use crate::syntax::{
    Diagnostic, Span,
    insert::{Edit, Surroundings, blanked, insertion, is_blank},
};

/// A row of fences under each row that has one of these instructions, given with their threads.
pub(in crate::syntax) fn fence_rows(
    text: &str,
    threads: usize,
    cells: &[(usize, Span)],
) -> Vec<Edit> {
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    for (thread, span) in cells {
        let end = row_end(text, span).expect("the table was read before");
        rows.entry(end).or_default().push((*thread, span));
    }
    let row = |(end, writes): (usize, Vec<(usize, &Span)>)| {
        let line = Surroundings::of(text, &(end - 1..end));
        let old: Vec<_> = line.before.split('|').collect();
        let start = end - 1 - line.before.len();
        let is_alone = old.len() == threads
            && is_blank(line.after)
            && writes.iter().all(|(_, span)| span.start >= start);
        let cell = |thread: usize| {
            let write = writes.iter().find(|write| write.0 == thread);
            let is_upper = |span: &Span| text[span.start..].starts_with(char::is_uppercase);
            let fence =
                write.map_or("", |write| if is_upper(write.1) { "MFENCE" } else { "mfence" });
            match old.get(thread).filter(|_| is_alone) {
                Some(old) if fence.is_empty() => blanked(old),
                Some(old) => {
                    let (margin, rest) = old.split_at(old.len() - old.trim_start().len());
                    let padding: String = blanked(rest).chars().skip(fence.len()).collect();
                    format!("{margin}{fence}{padding}")
                }
                None => format!(" {fence} "),
            }
        };
        let row = (0..threads).map(cell).collect::<Vec<_>>().join("|") + ";";
        if is_alone {
            insertion(line.end, format!("{}{row}", line.newline))
        } else {
            insertion(end, row)
        }
    };
    rows.into_iter().map(row).collect()
}

/// The place after the `;` that ends the row of the instruction at `span`.
fn row_end(text: &str, span: &Span) -> Result<usize, Diagnostic> {
    let mut tokens = Tokens::at(text, span.start)?;
    tokens.in_table = true;
    while prefixes(&mut tokens).is_ok() && !matches!(tokens.next, Token::Sign(";") | Token::End) {
        tokens.advance()?;
    }
    Ok(tokens.span.end)
}
