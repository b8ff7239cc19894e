//! Recognises a format from how the text begins, and failing that from the file's extension.
//!
//! A text that starts with `%BEGING` is a scheme, even in a file that is named `.bnf`.

use super::format::extension;
use super::notation::menhir;
use super::scanner::{Comments, Scanner};
use super::{InputFormat, att, timbuk};

const ANY_COMMENT: Comments = Comments { lines: &["//", "#", ";"], blocks: &[("/*", "*/"), ("(*", "*)")] };

/// The format, and whether that is a guess that the user should hear of.
pub(super) fn format(name: &str, text: &str) -> (InputFormat, bool) {
    let extension = extension(name);
    let named = InputFormat::of_extension(name);
    // These extensions are used for several formats, so the text decides.
    let is_shared = matches!(extension.as_deref(), Some("hrs" | "inf" | "ebnf" | "bnf" | "pcfg" | "cfg"));
    if let Some(format) = named.filter(|_| !is_shared) {
        return (format, false);
    }
    let mut scanner = Scanner::new(text);
    let rest = if scanner.skip(&ANY_COMMENT).is_ok() { scanner.rest() } else { "" };
    let before_equals = rest.split('=').next().unwrap_or("");
    let open = matches!(extension.as_deref(), Some("txt" | "cfg")) && !rest.is_empty();
    let format = if rest.starts_with("%BEGIN") || rest.starts_with("%HORS") {
        InputFormat::Hrs
    } else if ["@NFA", "@DFA", "@AFA"].iter().any(|start| rest.starts_with(start)) {
        InputFormat::Mata
    } else if timbuk::is_likely(rest)
        && !rest.lines().take(1).any(|line| line.contains("::=") || line.starts_with("Ops ->"))
    {
        InputFormat::Timbuk
    } else if named.is_none() && att::is_likely(rest) {
        return (InputFormat::Att, true);
    } else if rest.starts_with("Grammar.") || rest.starts_with("Terminals.") {
        InputFormat::Inf
    } else if named.is_none()
        && ["grammar ", "parser grammar "].iter().any(|start| rest.starts_with(start))
        && rest.lines().next().is_some_and(|line| line.trim_end().ends_with(';'))
        && !rest.lines().take(1).any(|line| line.contains(['=', '>', '→']))
    {
        InputFormat::Antlr
    } else if named.is_none() && rest.starts_with('%') && menhir::is_likely(text) {
        return (InputFormat::Menhir, true);
    } else if named.is_none() && text.lines().any(|line| line.trim_end() == "%%") && rest.starts_with('%') {
        InputFormat::Yacc
    } else if before_equals.ends_with("::") && !before_equals.contains("->") || rest.starts_with("%start") {
        named.filter(|&format| format == InputFormat::Ebnf).unwrap_or(InputFormat::Bnf)
    } else if rest.starts_with('(')
        && rest.split_once("->").is_some_and(|(_, after)| after.trim_start().starts_with('['))
    {
        InputFormat::Cfg
    } else if open && !rest.starts_with('(') {
        // Only the rules of a scheme end in a full stop.
        let code = |line: &'_ str| {
            line.split("//").next().unwrap_or("").split("/*").next().unwrap_or("").trim_end().ends_with('.')
        };
        let is_scheme = rest.lines().any(|line| !line.contains('#') && code(line));
        return (if is_scheme { InputFormat::Hrs } else { InputFormat::Bnf }, !is_scheme || named.is_some());
    } else {
        named.unwrap_or(if rest.starts_with('<') { InputFormat::Bnf } else { InputFormat::Hrs })
    };
    (format, false)
}
