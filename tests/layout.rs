//! The layout that the book describes: the walls between the wings of `src`, and no circle of imports within a folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{files, root};
use regex::Regex;

/// Each wing, and the paths outside it that it may name.
const WALLS: [(&str, &[&str]); 8] = [
    ("base", &[]),
    ("languages", &["base::"]),
    ("read", &["base::", "languages::"]),
    ("solve", &["base::", "languages::"]),
    ("verify", &["base::", "languages::", "read::"]),
    ("questions", &["base::", "languages::", "read::", "solve::", "verify::"]),
    ("write", &["base::", "languages::", "questions::ask::"]),
    ("front", &["base::", "languages::", "read::", "questions::ask::", "solve::engine::", "write::"]),
];

/// The types of answers, which `write` may name too.
const ANSWERS: [&str; 5] = ["Closure", "Explanation", "Reachability", "Separation", "Separator"];

/// The Rust files in a folder, without tests and without comments.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let comment = Regex::new(r"(?m)^\s*//.*").unwrap();
    let rust =
        files(folder).into_iter().filter(|file| file.extension().unwrap() == "rs" && !file.ends_with("tests.rs"));
    rust.map(|file| (file.clone(), comment.replace_all(&fs::read_to_string(file).unwrap(), "").into_owned())).collect()
}

fn wing_sources(wing: &str) -> Vec<(PathBuf, String)> {
    sources(&root().join("src").join(wing))
}

#[test]
fn no_wing_reaches_through_a_wall() {
    let path = Regex::new(r"\bcrate::((?:\w+::)*)(\{[^}]*\}|\w+)").unwrap();
    for (wing, allowed) in WALLS {
        for (file, text) in wing_sources(wing) {
            for used in path.captures_iter(&text) {
                let is_allowed = used[1].starts_with(wing) || allowed.iter().any(|start| used[1].starts_with(start));
                let is_answer = used[2].trim_matches(['{', '}']).split(", ").all(|name| ANSWERS.contains(&name));
                assert!(is_allowed || wing == "write" && is_answer, "{}: {}", file.display(), &used[0]);
            }
        }
    }
}

/// All that the checker may name outside its wing: limits and errors, hash tables, the readers, and what they give.
const TRUSTED: &str = "Budget Stop Error Map Set deep printable Content Input parse_expressions_over self Branching Form Reading Runs \
    Scheme Alphabet Letter Spelled Regular Expression";

#[test]
fn the_checker_shares_only_the_readers_and_the_type_of_schemes() {
    let path = Regex::new(r"\bcrate::(?:\w+::)*(\{[^}]*\}|\w+)").unwrap();
    // A scheme has methods that simplify it, and an expression has one that gives its closure.
    let method = Regex::new(
        r"\.(simplified|trimmed|fused|normalized|unpacked|components|automaton|is_plainly_productive)\(|Dag",
    )
    .unwrap();
    for (file, text) in wing_sources("verify") {
        for name in path
            .captures_iter(&text)
            .flat_map(|used| used.get(1).unwrap().as_str().trim_matches(['{', '}']).split(", "))
        {
            assert!(TRUSTED.split_whitespace().any(|trusted| trusted == name), "{}: {name}", file.display());
        }
        assert!(!method.is_match(&text) && !text.contains("super::super"), "{}", file.display());
    }
}

#[test]
fn the_book_names_each_part_of_each_wing() {
    let page = fs::read_to_string(root().join("book/src/development.md")).unwrap();
    for (wing, _) in WALLS {
        for entry in fs::read_dir(root().join("src").join(wing)).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap().replace(".rs", "");
            assert!(name == "mod" || page.contains(&format!("`{name}`")), "the book lacks {wing}/{name}");
        }
    }
}

/// For each module of a folder, those of its siblings that it imports: by their names, or through the folder's `mod.rs`.
fn imports(folder: &Path, parent: &str) -> BTreeMap<String, BTreeSet<String>> {
    let word = Regex::new(r"\w+").unwrap();
    let names = |text: &str| word.find_iter(text).map(|found| found.as_str().to_owned()).collect::<Vec<_>>();
    let mut owners: BTreeMap<String, String> = BTreeMap::new();
    for found in Regex::new(r"mod (\w+);").unwrap().captures_iter(parent) {
        owners.insert(found[1].to_owned(), found[1].to_owned());
    }
    for found in Regex::new(r"use (?:self::)?(\w+)::([^;]+);").unwrap().captures_iter(parent) {
        if owners.contains_key(&found[1]) {
            names(&found[2]).into_iter().for_each(|name| _ = owners.entry(name).or_insert(found[1].to_owned()));
        }
    }
    let absolute = folder.strip_prefix(root().join("src")).unwrap().to_str().unwrap().replace(['/', '\\'], "::");
    let mut graph: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (file, text) in sources(folder) {
        let inner = file.strip_prefix(folder).unwrap();
        let own = inner.iter().next().unwrap().to_str().unwrap().replace(".rs", "");
        let up = "super::".repeat(inner.iter().count() - usize::from(inner.ends_with("mod.rs")));
        let path = Regex::new(&format!(r"(?:[^:]{up}|crate::{absolute}::)(\{{[^}}]*\}}|\w+)")).unwrap();
        let used = path.captures_iter(&text).flat_map(|found| names(&found[1]));
        let siblings =
            used.filter_map(|name| owners.get(&name)).filter(|&sibling| *sibling != own).cloned().collect::<Vec<_>>();
        graph.entry(own).or_default().extend(siblings);
    }
    graph
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut edges = 0;
    for (file, parent) in WALLS.iter().flat_map(|(wing, _)| wing_sources(wing)).filter(|own| own.0.ends_with("mod.rs"))
    {
        let mut graph = imports(file.parent().unwrap(), &parent);
        edges += graph.values().flatten().count();
        while let Some(leaf) =
            graph.keys().find(|&own| graph[own].iter().all(|used| !graph.contains_key(used))).cloned()
        {
            graph.remove(&leaf);
        }
        assert!(graph.is_empty(), "{}: there is a circle among {:?}", file.display(), graph.keys());
    }
    assert!(edges > 300, "only {edges} imports were seen");
}
