//! ABNF as it stands in an RFC: with page breaks within rules, and with prose between them.
//!
//! What is no part of a rule is overwritten with spaces, so every place keeps its line and column.

use crate::base::error::{Remark, Span};

/// The text with nothing but its rules, and a remark if some prose was left out.
pub(super) fn rules_of(text: &str) -> (String, Option<Remark>) {
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let breaks = page_breaks(&lines);
    let is_rfc = breaks.contains(&true) || text.contains("Request for Comments");
    let mut kept = String::with_capacity(text.len());
    let mut prose = Vec::new();
    // The indentation of the rule that is open, and whether the paragraph at hand is prose.
    let mut rule = None;
    let mut in_prose = false;
    let mut starts_paragraph = true;
    for (at, (&line, &is_break)) in lines.iter().zip(&breaks).enumerate() {
        let content = line.trim();
        let indentation = line.len() - line.trim_start().len();
        if is_break || content.is_empty() {
            starts_paragraph = true;
        } else if !content.starts_with(';') {
            let goes_on =
                rule.is_some_and(|rule_indentation| indentation > rule_indentation || content.starts_with('/'));
            if starts_rule(content, lines.get(at + 1)) && (starts_paragraph || !in_prose) {
                rule = Some(indentation);
                in_prose = false;
            } else if starts_paragraph && !goes_on {
                let paragraph = lines[at..].iter().map(|line| line.trim()).take_while(|line| !line.is_empty());
                in_prose = is_rfc || is_sentence(&paragraph.collect::<Vec<_>>().join(" "));
                rule = rule.filter(|_| !in_prose);
                prose.extend(in_prose.then_some(kept.len() + indentation));
            }
            starts_paragraph = false;
        }
        let body = line.trim_end_matches('\n');
        if is_break || in_prose {
            kept.extend(std::iter::repeat_n(' ', body.len()).chain(line[body.len()..].chars()));
        } else {
            kept.push_str(line);
        }
    }
    let message = match prose.len() {
        1 => "this paragraph was left out as prose".to_owned(),
        count => format!("{count} paragraphs were left out as prose, of which this is the first"),
    };
    (kept, prose.first().map(|&start| Remark::guess(Span::new(start, start + 1), message)))
}

/// For each line, whether it is the last of a page, or the first of one.
fn page_breaks(lines: &[&str]) -> Vec<bool> {
    let mut breaks = Vec::new();
    let mut awaits_header = false;
    for line in lines {
        let number = line.trim_end().strip_suffix(']').and_then(|rest| rest.rsplit_once("[Page "));
        let is_footer = number.is_some_and(|(before, number)| {
            number.chars().all(char::is_alphanumeric)
                && !before.contains([';', '='])
                && (before.is_empty() || before.ends_with(' '))
        });
        awaits_header |= line.contains('\x0c');
        let content = line.trim();
        let is_header = awaits_header
            && ["RFC ", "Internet-Draft", "Internet Draft", "INTERNET-DRAFT"]
                .iter()
                .any(|start| content.starts_with(start));
        awaits_header = is_footer || awaits_header && content.is_empty();
        breaks.push(is_footer || is_header && !content.contains('='));
    }
    breaks
}

fn starts_rule(content: &str, next: Option<&&str>) -> bool {
    let rest = content.trim_start_matches(|c: char| c.is_alphanumeric() || c == '-' || c == '_').trim_start();
    let rest = if rest.is_empty() || rest.starts_with(';') { next.map_or("", |line| line.trim_start()) } else { rest };
    content.starts_with(|c: char| c.is_alphabetic() || c == '_') && rest.starts_with('=')
}

/// Whether a paragraph ends as no rule can, and has too many plain words in a row to be one with a slip.
fn is_sentence(paragraph: &str) -> bool {
    let is_plain = |word: &str| word.trim_end_matches([',', '.', ':']).chars().all(char::is_alphabetic);
    let words: Vec<&str> = paragraph.split_whitespace().collect();
    paragraph.ends_with(['.', ':'])
        && !paragraph.contains('=')
        && words.windows(3).any(|row| row.iter().all(|word| is_plain(word)))
}
