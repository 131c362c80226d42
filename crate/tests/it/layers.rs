//! Imports run one way: each module of the core names only those before it.

use std::{collections::BTreeMap, path::Path};

/// The order of docs/architecture.md.
const LAYERS: &[&str] = &[
    "words",
    "budget",
    "switches",
    "program",
    "code",
    "syntax",
    "model",
    "game",
    "graph",
    "finite",
    "check",
    "analysis::schedule",
    "analysis::reach",
    "analysis::outcomes",
    "analysis::solve",
    "analysis::advice",
    "analysis::run",
    "analysis::fences",
    "reduce",
    "export",
    "link",
    "wasm",
];

/// The checker stands after the solver's graphs and finite games, but may not use them.
const HIDDEN_FROM_THE_CHECKER: &[&str] = &["graph", "finite"];

/// The paths of the `use` tree or plain path at the start of `text`, and the rest of the text.
fn paths(text: &str) -> (Vec<String>, &str) {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        let mut all = Vec::new();
        while !rest.trim_start().starts_with('}') {
            let (found, after) = paths(rest);
            all.extend(found);
            let end = after.find([',', '}']).expect("a brace is closed");
            rest = after[end..].trim_start_matches(',');
        }
        return (all, &rest.trim_start()[1..]);
    }
    let (word, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    let Some(rest) = rest.strip_prefix("::") else { return (vec![word.to_owned()], rest) };
    let (tails, rest) = paths(rest);
    (tails.iter().map(|tail| format!("{word}::{tail}")).collect(), rest)
}

/// The paths that follow `start` in code that is neither a comment nor a test.
fn paths_after(source: &str, start: &str) -> Vec<String> {
    let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines: Vec<_> =
        source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = lines.join("\n") + ";";
    code.match_indices(start).flat_map(|(at, _)| paths(&code[at + start.len()..]).0).collect()
}

fn layer(path: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| format!("{path}::").starts_with(&format!("{layer}::")))
}

/// What the `source` of `module` names against the layers. `exported` gives the paths of the
/// names at the root of the crate.
fn faults(module: &str, source: &str, exported: &BTreeMap<String, String>) -> Vec<String> {
    let Some(own) = layer(module) else { return vec![format!("{module} is in no layer")] };
    let resolve =
        |path: String| exported.get(path.split("::").next().unwrap()).cloned().unwrap_or(path);
    let mut named: Vec<_> = paths_after(source, "crate::").into_iter().map(resolve).collect();
    for path in paths_after(source, "super::") {
        let mut parts: Vec<_> = module.split("::").collect();
        parts.pop();
        for part in path.split("::") {
            match part {
                "super" => parts.truncate(parts.len().saturating_sub(1)),
                _ => parts.push(part),
            }
        }
        named.push(parts.join("::"));
    }
    let forbidden = |other: usize| {
        other > own || LAYERS[own] == "check" && HIDDEN_FROM_THE_CHECKER.contains(&LAYERS[other])
    };
    named.retain(|path| layer(path).is_some_and(forbidden));
    named.iter().map(|path| format!("{module} names {path}")).collect()
}

fn modules(folder: &Path, prefix: &str, found: &mut Vec<(String, String)>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = format!("{prefix}{name}");
        if ["bin", "lib", "fuzz", "testing", "tests"].contains(&name) || module == "analysis::mod" {
        } else if path.is_dir() {
            modules(&path, &format!("{module}::"), found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let source = std::fs::read_to_string(&path).unwrap();
            found.push((module.trim_end_matches("::mod").to_owned(), source));
        }
    }
}

fn exported() -> BTreeMap<String, String> {
    let paths = paths_after(include_str!("../../src/lib.rs"), "pub use ");
    paths.into_iter().map(|path| (path.rsplit("::").next().unwrap().to_owned(), path)).collect()
}

#[test]
fn no_module_names_a_later_one() {
    let mut all = Vec::new();
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut all);
    assert!(all.len() > 100);
    let exported = exported();
    let faults: Vec<_> =
        all.iter().flat_map(|(module, source)| faults(module, source, &exported)).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_import_against_the_layers_is_found_in_any_form() {
    for (module, source) in [
        ("model::rules", "use crate::{program::Program, game::{Move, Player}};"),
        ("model::rules", "fn f() { crate::solve(); }"),
        ("check::walk", "use crate::graph::Arena;"),
        ("analysis::reach::decide", "use super::super::outcomes::litmus;"),
    ] {
        assert!(!faults(module, source, &exported()).is_empty(), "{source}");
    }
}
