//! The layout that the book describes: each module of `src` uses only those before it.

mod support;

use std::fs;

use support::{files, root};

#[test]
fn each_folder_uses_only_those_above_it() {
    let page = fs::read_to_string(root().join("book/src/development.md")).unwrap();
    let (name, path) = (regex::Regex::new(r"`(\w+)`").unwrap(), regex::Regex::new(r"\bcrate::(\w+|\{)").unwrap());
    let cells = page.lines().filter_map(|line| line.strip_prefix("| ")?.split('|').next());
    let order: Vec<&str> =
        cells.flat_map(|cell| name.captures_iter(cell).map(|found| found.get(1).unwrap().as_str())).collect();
    let source = root().join("src");
    for file in files(&source) {
        let top = file.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        if ["bin", "lib", "differential"].contains(&top) || file.ends_with("tests.rs") {
            continue;
        }
        let own = order.iter().position(|&name| name == top).unwrap_or_else(|| panic!("the book lacks {top}"));
        for line in fs::read_to_string(&file).unwrap().lines().filter(|line| !line.trim().starts_with("//")) {
            assert!(
                path.captures_iter(line).all(|used| order[..=own].contains(&&used[1])),
                "{}: {line}",
                file.display()
            );
        }
    }
}
