//! Formats of grammars, automata and logics that have no reader, so that a refusal can name them.

use super::format::extension;

/// The name of each format, its extensions, and how a text in it may start.
const FORMATS: &[(&str, &[&str], &[&str])] = &[
    ("a formula for MONA", &["mona"], &["m2l-str", "m2l-tree", "ws1s", "ws2s"]),
    ("a formula of LTL", &["ltl"], &[]),
    ("a Fast program, for symbolic tree automata", &["fast"], &[]),
    ("a list of operations on Mata automata", &["emp"], &["load_automaton"]),
    ("a list of regular expressions for PCRE or RE2", &["pcre", "re2", "re", "reg"], &[]),
    ("a symbolic visibly pushdown automaton (SVPA)", &[], &["Automaton: "]),
    ("an automaton in the Hanoi format (HOA)", &["hoa"], &["HOA:"]),
    ("an automaton in the BA format of RABIT", &["ba"], &[]),
    ("an automaton of JFLAP or GOAL", &["jff", "gff"], &[]),
    ("a transition system in the Aldebaran format", &["aut"], &["des ("]),
    ("a tree automaton in the VATA format", &["vtf"], &["@NTA"]),
    ("a graph for Graphviz", &["dot", "gv"], &["digraph"]),
    ("an SMT-LIB script", &["smt2", "smt"], &["(set-logic", "(set-info"]),
    ("a never claim or a model for SPIN", &["pml", "never"], &["never {"]),
    ("a parsing expression grammar (PEG)", &["peg", "pegjs", "peggy", "pest", "ohm", "leg", "gram"], &[]),
    ("a lexer for lex, flex or ocamllex", &["l", "ll", "lex", "flex", "mll"], &[]),
    ("a grammar for JavaCC, LALRPOP, nearley or BNFC", &["jj", "jjt", "lalrpop", "ne", "cf"], &[]),
    ("an XML document", &["xml"], &["<?xml"]),
];

/// What a file that could not be read looks like.
pub(super) fn name(file: &str, text: &str) -> Option<&'static str> {
    let extension = extension(file).unwrap_or_default();
    let text = text.trim_start();
    let by_extension = FORMATS.iter().find(|(_, extensions, _)| extensions.contains(&&*extension));
    let by_start = || FORMATS.iter().find(|(_, _, starts)| starts.iter().any(|start| text.starts_with(start)));
    by_extension.or_else(by_start).map(|format| format.0).or_else(|| by_content(text))
}

/// The formats that share an extension with much else, or have none.
fn by_content(text: &str) -> Option<&'static str> {
    let has_key = |key: &str| text.contains(&format!("\"{key}\""));
    let is_json = text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    let defines_by_arrow = |line: &str| line.split_whitespace().nth(1).is_some_and(|sign| ["<-", "←"].contains(&sign));
    if is_json && has_key("rules") && has_key("name") && !has_key("properties")
        || text.contains("grammar(") && text.contains("$ =>")
    {
        Some("a grammar for tree-sitter")
    } else if is_json
        && ["$schema", "$ref", "type", "properties", "anyOf", "oneOf", "allOf", "enum"].into_iter().any(has_key)
    {
        Some("a JSON Schema")
    } else if is_json {
        Some("a JSON document")
    } else {
        text.lines().any(defines_by_arrow).then_some("a parsing expression grammar (PEG)")
    }
}
