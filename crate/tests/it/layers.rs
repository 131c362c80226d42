//! Imports run one way: each module of the core names only those before it.

use std::{collections::BTreeMap, path::Path};

/// The order of docs/architecture.md.
const LAYERS: &[&str] = &[
    "words",
    "budget",
    "switches",
    "code",
    "program",
    "model",
    "game",
    "check",
    "graph",
    "finite",
    "unfold",
    "syntax",
    "play",
    "analysis::certificates",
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

/// What is neither a comment nor a test.
fn code_of(source: &str) -> String {
    let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    lines.collect::<Vec<_>>().join("\n")
}

/// The paths that follow `start` in the code of `source`.
fn paths_after(source: &str, start: &str) -> Vec<String> {
    let code = code_of(source) + ";";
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
    named.retain(|path| layer(path).is_some_and(|other| other > own));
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

fn all_modules() -> Vec<(String, String)> {
    let mut all = Vec::new();
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut all);
    assert!(all.len() > 100);
    all
}

#[test]
fn no_module_names_a_later_one() {
    let all = all_modules();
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
        ("check::coverage", "use crate::unfold::unfold;"),
        ("program::source", "fn f() { crate::parse(); }"),
        ("analysis::reach::decide", "use super::super::outcomes::litmus;"),
    ] {
        assert!(!faults(module, source, &exported()).is_empty(), "{source}");
    }
}

/// The types that `code` declares.
fn types(code: &str) -> Vec<&str> {
    let after = ["struct ", "enum "].into_iter().flat_map(|word| code.split(word).skip(1));
    after.filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next()).collect()
}

/// The public methods that `code` gives to the `owners`. Such a method needs no import.
fn methods_on<'a>(code: &'a str, owners: &[&str]) -> Vec<&'a str> {
    let blocks = code.split("\nimpl").skip(1).filter_map(|rest| rest.split("\n}").next());
    let is_owned = |block: &&str| {
        let mut head = block.lines().next().unwrap().split(|c: char| !c.is_alphanumeric());
        head.any(|word| owners.contains(&word))
    };
    let heads = blocks.filter(is_owned).flat_map(|block| block.split("\n    pub").skip(1));
    heads.filter_map(|head| head.split_once("fn ")?.1.split(['(', '<']).next()).collect()
}

/// The calls, from the checker or a module under it, of methods that a later module has added.
fn calls_past_the_checker(all: &[(String, String)]) -> Vec<String> {
    let code = all.iter().map(|(module, source)| (module, code_of(source)));
    let (trusted, later): (Vec<_>, Vec<_>) =
        code.partition(|(module, _)| layer(module) <= layer("check"));
    let own_types: Vec<_> = later.iter().flat_map(|(_, code)| types(code)).collect();
    let mut owners: Vec<_> = trusted.iter().flat_map(|(_, code)| types(code)).collect();
    owners.retain(|owner| !owner.is_empty() && !own_types.contains(owner));
    let mut calls = Vec::new();
    for method in later.iter().flat_map(|(_, code)| methods_on(code, &owners)) {
        let callers = trusted.iter().filter(|(_, code)| code.contains(&format!(".{method}(")));
        calls.extend(callers.map(|(module, _)| format!("{module} calls {method}")));
    }
    calls
}

#[test]
fn the_checker_reaches_no_parser_through_a_method_either() {
    let mut all = all_modules();
    assert_eq!(calls_past_the_checker(&all), [""; 0]);
    all.push(("check::walk".to_owned(), "fn f() { program.under(model); }".to_owned()));
    assert_eq!(calls_past_the_checker(&all), ["check::walk calls under"]);
}

/// Whether the checker's verdict does not depend on this module, although it stands under it.
fn is_beside_the_point(module: &str) -> bool {
    ["words", "budget", "switches", "program::random", "game::narrate", "game::place"]
        .iter()
        .any(|other| format!("{module}::").starts_with(&format!("{other}::")))
}

#[test]
fn the_manual_lists_the_trusted_files_with_their_lengths() {
    let manual = include_str!("../../../docs/checker.md");
    let mut listed = BTreeMap::new();
    for row in manual.lines().filter(|line| line.starts_with("| `") && line.contains(".rs`")) {
        let cells: Vec<_> = row.split(" | ").collect();
        let folder = cells[0].trim_matches(['|', ' ', '`', '/']).replace('/', "::");
        for file in cells[2].split(", ") {
            let (name, length) = file.trim_start_matches('`').split_once(".rs` ").unwrap();
            let module = format!("{folder}::{name}").trim_end_matches("::mod").to_owned();
            listed.insert(module, length.parse::<usize>().unwrap());
        }
    }
    for (module, source) in all_modules() {
        if layer(&module) <= layer("check") && !is_beside_the_point(&module) {
            let length = source.split("#[cfg(test)]\nmod tests {").next().unwrap().lines().count();
            let said = listed.remove(&module).unwrap_or_else(|| panic!("{module}: {length} lines"));
            assert!(
                said.abs_diff(length) <= 20.max(length / 5),
                "{module} has {length} lines, and not {said}"
            );
        }
    }
    assert!(listed.is_empty(), "{listed:?}");
}

/// By module, the paths that its `use` lines name, from the root of the crate. Those of `pub use` count
/// only `with_exports`.
fn imports(module: &str, source: &str, with_exports: bool) -> Vec<String> {
    let code = format!("\n{}", code_of(source));
    let starts = ["\nuse ", "\npub use ", "\npub(crate) use ", "\npub(super) use "];
    let starts = &starts[..if with_exports { starts.len() } else { 1 }];
    let absolute = |path: String| {
        let mut parts: Vec<_> = module.split("::").collect();
        for part in path.split("::") {
            match part {
                "crate" => parts.clear(),
                "super" => drop(parts.pop()),
                "self" => {}
                _ => parts.push(part),
            }
        }
        parts.join("::")
    };
    starts.iter().flat_map(|start| paths_after(&code, start)).map(absolute).collect()
}

/// The module that declares what `path` names.
fn home<'a>(path: &str, all: &'a BTreeMap<String, String>) -> Option<&'a String> {
    if let Some((module, _)) = all.get_key_value(path) {
        return Some(module);
    }
    let (parent, name) = path.rsplit_once("::")?;
    let (module, source) = all.get_key_value(parent)?;
    let mut passed_on = imports(module, source, true).into_iter();
    match passed_on.find(|other| other.ends_with(&format!("::{name}")) && other != path) {
        Some(other) => home(&other, all),
        None => Some(module),
    }
}

/// The modules that are on a circle of imports, or lead into one.
fn on_circles(all: Vec<(String, String)>) -> Vec<String> {
    let all: BTreeMap<_, _> = all.into_iter().collect();
    let needs = |(module, source): (&String, &String)| {
        let paths = imports(module, source, false);
        let homes = paths.iter().filter_map(|path| home(path, &all)).filter(|home| *home != module);
        (module.clone(), homes.collect::<Vec<_>>())
    };
    let mut left: BTreeMap<_, _> = all.iter().map(needs).collect();
    while let Some((leaf, _)) =
        left.iter().find(|(_, needs)| needs.iter().all(|other| !left.contains_key(*other)))
    {
        left.remove(&leaf.clone());
    }
    left.into_keys().collect()
}

#[test]
fn no_file_imports_one_that_imports_it() {
    assert_eq!(on_circles(all_modules()), [""; 0]);
    let circle = [("a", "use b::B;\npub struct A;"), ("a::b", "use super::A;"), ("c", "")];
    let circle = circle.map(|(module, source)| (module.to_owned(), source.to_owned()));
    assert_eq!(on_circles(circle.into()), ["a", "a::b"]);
}
