//! Remedies for habits from other notations, and the search for a format that would read a text.

use super::{InputFormat, Source, dispatch, foreign};
use crate::base::budget::Budget;
use crate::base::error::{ErrorKind, Fault};

/// A longer text is not tried in other formats.
const LONGEST_TRIED: usize = 1 << 18;

/// The fault with a better remedy, if the text shows what its author meant.
pub(super) fn improved(mut fault: Fault, source: &Source, budget: &Budget) -> Fault {
    let is_in_module = fault.span.start as usize > source.text().len();
    if source.format() == InputFormat::Ocaml && (is_in_module || fault.kind != ErrorKind::ProgramSyntax) {
        return fault;
    }
    if let Some(help) = habit(&fault, source.text(), source.format()) {
        fault.help = help.to_owned();
    }
    if let Some(name) = foreign::name(&source.name, source.text()) {
        fault.help = format!("this looks like {name}, and that format is not read");
        return fault;
    }
    // Nearly every text is a regular expression, so that is suggested only for one line without a rule.
    let text = source.text().trim();
    let likely = |format: InputFormat| match format {
        InputFormat::Regex => !(text.is_empty() || text.contains(['\n', '>', '→', '='])),
        InputFormat::Ocaml => text.contains("let "),
        InputFormat::Menhir => super::notation::menhir::is_likely(text),
        InputFormat::Att => super::att::is_likely(text),
        _ => true,
    };
    let others = InputFormat::ALL.iter().filter(|&&format| format != source.format() && likely(format));
    if let Some(format) =
        others.filter(|_| text.len() <= LONGEST_TRIED).find(|&&format| dispatch::parse(source, format, budget).is_ok())
    {
        fault.help += &format!("; or, if it is in that format, give the option `format = {}`", format.name());
    }
    fault
}

fn habit(fault: &Fault, text: &str, format: InputFormat) -> Option<&'static str> {
    let (before, after) = text.split_at((fault.span.start as usize).min(text.len()));
    let head = before.rsplit('\n').next().unwrap_or("");
    let has_word = |word: &str| head.split(|c: char| !c.is_alphanumeric() && c != '_').any(|each| each == word);
    let of_sorts = matches!(fault.kind, ErrorKind::Sort | ErrorKind::RecursiveSort);
    if after.starts_with("```") || after.starts_with("~~~") {
        return Some("this is a Markdown fence; remove the lines that open and close it");
    }
    let function = match format {
        InputFormat::Hrs => "an anonymous function reads `(_fun x -> body)`",
        InputFormat::Inf => "an anonymous function reads `(fun x -> body)`",
        _ => return None,
    };
    Some(
        if after.starts_with(['#', ';']) && head.trim().is_empty() || after.starts_with('#') || after.starts_with("--")
        {
            if format == InputFormat::Hrs {
                "comments read `// …` or `/* … */`"
            } else {
                "comments read `(* … *)`"
            }
        } else if after.starts_with('\\')
            || !of_sorts && (head.contains('λ') || has_word("fun") && format == InputFormat::Hrs)
        {
            function
        } else if fault.kind == ErrorKind::RecursiveSort && (text.contains("_dcons") || has_tuple(text, false)) {
            "a pair cannot hold a pair of its own sort, so pairs make no lists; write a list as its fold, as in \
         `Cons h t c n -> c h (t c n).`"
        } else if (of_sorts || after.starts_with(['(', ','])) && has_tuple(text, true) {
            "arguments follow their function with spaces between them: write `f a b`, since `f(a, b)` passes one pair"
        } else {
            return None;
        },
    )
}

/// Whether some bracket holds a comma; if `as_call`, one that directly follows a name.
fn has_tuple(text: &str, as_call: bool) -> bool {
    let mut open: Vec<bool> = Vec::new();
    let mut after_name = false;
    text.chars().any(|c| {
        match c {
            '(' => open.push(after_name || !as_call),
            ')' => drop(open.pop()),
            _ => {}
        }
        after_name = c.is_alphanumeric();
        c == ',' && open.last() == Some(&true)
    })
}
