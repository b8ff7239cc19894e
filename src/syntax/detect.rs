//! Recognises a format from how the text begins, and failing that from the file's extension.

use super::InputFormat;
use super::scanner::{Comments, Scanner};

const ANY_COMMENT: Comments = Comments { lines: &["//", "#", ";"], blocks: &[("/*", "*/"), ("(*", "*)")] };

pub(super) fn format(name: &str, text: &str) -> InputFormat {
    let extension = std::path::Path::new(name).extension().and_then(|extension| extension.to_str());
    let named = match extension.map(str::to_ascii_lowercase).as_deref() {
        Some("regex") => return InputFormat::Regex,
        Some("hrs") => Some(InputFormat::Hrs),
        Some("inf") => Some(InputFormat::Inf),
        Some("bnf" | "ebnf") => Some(InputFormat::Bnf),
        Some("cfg") => Some(InputFormat::Cfg),
        _ => None,
    };
    let mut scanner = Scanner::new(text);
    let rest = if scanner.skip(&ANY_COMMENT).is_ok() { scanner.rest() } else { "" };
    let before_equals = rest.split('=').next().unwrap_or("");
    if rest.starts_with("%BEGIN") {
        InputFormat::Hrs
    } else if rest.starts_with("Grammar.") || rest.starts_with("Terminals.") {
        InputFormat::Inf
    } else if before_equals.ends_with("::") && !before_equals.contains("->") {
        InputFormat::Bnf
    } else if rest.starts_with('(')
        && rest.split_once("->").is_some_and(|(_, after)| after.trim_start().starts_with('['))
    {
        InputFormat::Cfg
    } else {
        named.unwrap_or(if rest.starts_with('<') { InputFormat::Bnf } else { InputFormat::Hrs })
    }
}
