//! Telling the input formats apart.

use serde::{Deserialize, Serialize};

use super::Span;

/// A format of input files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// A program in our own language.
    Tso,
    /// A perfect channel system.
    Pcs,
    /// A quantified Boolean formula.
    Qdimacs,
    /// One of herd's litmus tests.
    Litmus,
    /// A program for Memorax.
    Rmm,
}

impl Format {
    /// The format that the file's extension names, or else the one that its text suggests.
    pub fn detect(text: &str, file_name: Option<&str>) -> Self {
        let extension =
            file_name.and_then(|name| name.rsplit_once('.')).map(|(_, e)| e.to_ascii_lowercase());
        match extension.as_deref() {
            Some("tso") => Self::Tso,
            Some("pcs") => Self::Pcs,
            Some("qdimacs" | "qcnf" | "cnf") => Self::Qdimacs,
            Some("litmus") => Self::Litmus,
            Some("rmm") => Self::Rmm,
            _ => Self::suggested_by(text),
        }
    }

    /// The first line that only one format could hold decides.
    fn suggested_by(text: &str) -> Self {
        significant_lines(text).find_map(|(line, _)| Self::of_line(line)).unwrap_or(Self::Tso)
    }

    pub(super) fn of_line(line: &str) -> Option<Self> {
        let line = line.split('#').next()?.split("//").next()?.to_lowercase();
        let mut words = line.split_whitespace();
        let first = words.next()?;
        let second = words.next().unwrap_or("");
        if line.contains("->") || line.contains('→') {
            let label = line.rsplit_once(':')?.1.trim_start();
            return label.starts_with(['!', '?']).then_some(Self::Pcs);
        }
        let after_thread = line.strip_prefix("p0").map(str::trim_start);
        match first {
            // The head of the table, whatever the architecture.
            _ if after_thread.is_some_and(|rest| rest.starts_with(['(', '|', ';', '@'])) => {
                Some(Self::Litmus)
            }
            "text" if second.is_empty() => Some(Self::Rmm),
            "process" | "var" | "objective" | "fairness" | "semantics" => Some(Self::Tso),
            "final" => Some(Self::Pcs),
            "p" if second == "cnf" => Some(Self::Qdimacs),
            "forbidden" | "macro" => Some(Self::Rmm),
            "x86" | "x86_64" | "aarch64" | "arm" | "ppc" | "riscv" | "mips" | "lisa" | "bpf" => {
                Some(Self::Litmus)
            }
            _ => None,
        }
    }
}

/// The lines with their places, without indentation and without the block comments that begin one.
pub(super) fn significant_lines(text: &str) -> impl Iterator<Item = (&str, Span)> {
    let mut rest = text.trim_start_matches('\u{feff}');
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start();
            let comments = [("/*", "*/"), ("(*", "*)")];
            let Some((_, close)) = comments.iter().find(|(open, _)| rest.starts_with(open)) else {
                break;
            };
            rest = rest.split_once(close).map_or("", |(_, after)| after);
        }
        let start = text.len() - rest.len();
        let (line, after) = rest.split_once(['\n', '\r']).unwrap_or((rest, ""));
        let line = line.trim_end();
        rest = after;
        (!line.is_empty()).then(|| (line, start..start + line.len()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extension_wins_over_the_text() {
        assert_eq!(Format::detect("process P", Some("dir/A.LITMUS")), Format::Litmus);
    }

    #[test]
    fn the_text_decides_without_a_known_extension() {
        for (text, format) in [
            ("", Format::Tso),
            ("# final words\nVAR x = 0", Format::Tso),
            ("init s0\ns0 -> s1 : !a\nfinal s1", Format::Pcs),
            ("c a formula\np cnf 1 1", Format::Qdimacs),
            ("\u{feff}X86_64 SB\n{ }", Format::Litmus),
            ("/* the\nprocess below */\nforbidden\n CS CS", Format::Rmm),
        ] {
            assert_eq!(Format::detect(text, Some("a.txt")), format, "{text}");
        }
    }
}
