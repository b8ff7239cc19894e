//! What textbooks write in a grammar, and what is likely to be a slip in one.

use super::grammar::GrammarBuilder;
use crate::base::error::{Remark, Span};
use crate::base::support::{OrderedMap, Set, closest};
use crate::languages::regular::only_character;

/// Whether a bare word is a way to write the empty word.
pub(super) fn is_empty_word(name: &str) -> bool {
    let alike = |c: char| "εϵɛԑєꞓ𝛆𝜀𝜺𝝴𝞮𝛜𝜖𝝐𝞊𝟄ℇƐ∊∈λ𝜆𝛌Λ".contains(c);
    only_character(name).is_some_and(alike) || ["epsilon", "eps"].contains(&name)
}

/// The ways in which a text writes the empty word, and the names in it that may be meant as that.
#[derive(Default)]
pub(super) struct EmptyWords(OrderedMap<String, Span>);

impl EmptyWords {
    /// Looks at a name that is written without quotes.
    pub(super) fn see(&mut self, name: &str, place: Span) {
        if (is_empty_word(name) || is_like_empty_word(name)) && !self.0.contains_key(name) {
            self.0.insert(name.to_owned(), place);
        }
    }

    /// A text that writes the empty word in one usual way gets no note.
    pub(super) fn remarks(&self) -> impl Iterator<Item = Remark> {
        let spellings = self.0.keys().filter(|name| is_empty_word(name)).count();
        self.0.iter().filter_map(move |(name, &place)| {
            let message = if !is_empty_word(name) {
                format!("`{name}` was read as a name; the empty word is written ε")
            } else if name == "Λ" || spellings > 1 && !["ε", "ϵ"].contains(&name.as_str()) {
                format!("`{name}` was read as the empty word; quote it if it is a name")
            } else {
                return None;
            };
            Some(Remark::guess(place, message))
        })
    }
}

/// Whether a name is one that some authors use for the empty word, and others for something else.
pub(super) fn is_like_empty_word(name: &str) -> bool {
    let names = ["lambda", "epsilon", "varepsilon", "eps"];
    names.iter().any(|known| name.trim_start_matches('\\').eq_ignore_ascii_case(known))
        || ["''", "϶", "Ε"].contains(&name)
}

/// Whether a name is one capital, with primes or digits.
fn is_capital(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase)
        .is_some_and(|rest| rest.chars().all(|c| c == '\'' || c == '′' || c.is_numeric()))
}

/// The nonterminals of a grammar whose symbols are written without spaces between them, as in `S -> aSb`.
pub(super) struct Glued<'a>(Set<&'a str>);

impl<'a> Glued<'a> {
    /// Looks at a grammar that was read with whole words as letters.
    pub(super) fn detect(grammar: &GrammarBuilder<'a>) -> Option<(Self, Remark)> {
        let glued = Self(grammar.names(true).map(|(name, _)| name).collect());
        let holds_one = |word: &str| word.char_indices().any(|(at, _)| glued.0.contains(glued.first(&word[at..])));
        let mut words = grammar.names(false).filter(|(word, _)| !is_capital(word));
        let (word, place) =
            words.find(|(word, _)| holds_one(word)).filter(|_| glued.0.iter().all(|name| is_capital(name)))?;
        let message = format!(
            "`{word}` holds a nonterminal, so each character of a bare word was read as a symbol; quote a longer letter"
        );
        Some((glued, Remark::guess(place, message)))
    }

    /// The first symbol of a word: the longest nonterminal that starts it, or else one character.
    pub(super) fn first<'w>(&self, word: &'w str) -> &'w str {
        let starts = word.char_indices().map(|(at, c)| &word[..at + c.len_utf8()]);
        let nonterminals = starts.clone().take(16).filter(|start| self.0.contains(start));
        nonterminals.last().or({ starts }.next()).unwrap_or(word)
    }
}

/// A word that is written without spaces, as known symbols. At each place the longest is taken.
pub(super) fn split(word: &str, is_known: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    let mut parts = Vec::new();
    let mut rest = word;
    while !rest.is_empty() && (rest.len() < word.len() || !is_known(word)) {
        let length = (1..=rest.len().min(16)).rev().find(|&length| rest.get(..length).is_some_and(&is_known))?;
        parts.push(&rest[..length]);
        rest = &rest[length..];
    }
    parts.extend((!rest.is_empty()).then_some(rest));
    Some(parts)
}

/// Bare letters that look like nonterminals.
pub(super) fn misspelt(grammar: &GrammarBuilder<'_>) -> Vec<Remark> {
    /// Comparing every letter with every nonterminal stops at this many pairs.
    const PAIRS: usize = 200_000;
    let rules: Vec<&str> = grammar.names(true).map(|(name, _)| name).collect();
    let capitalised = |name: &str| name.starts_with(char::is_uppercase);
    let by_case = rules.iter().all(|name| capitalised(name));
    let all_small = !rules.iter().any(|name| capitalised(name));
    let suspect = |(at, (word, place)): (usize, (&str, Span))| {
        // Where case tells nonterminals from letters, a letter may well be spelt like a rule.
        let same_case = if capitalised(word) { !all_small } else { !by_case };
        let near = (same_case && at * rules.len() < PAIRS).then(|| closest(word, rules.iter().copied())).flatten();
        match near {
            Some(rule) => {
                Some(Remark::guess(place, format!("`{word}` has no rule, so it is a letter; did you mean `{rule}`?")))
            }
            None if by_case && capitalised(word) => {
                Some(Remark::guess(place, format!("`{word}` has no rule, so it is a letter")))
            }
            None => None,
        }
    };
    grammar.names(false).enumerate().filter_map(suspect).collect()
}

/// What a bracket with this content may have been meant as, if not as a group.
pub(super) fn odd_bracket(bracket: char, content: &str) -> Option<String> {
    let is_count =
        content.contains(|c: char| c.is_ascii_digit()) && content.chars().all(|c| c.is_ascii_digit() || c == ',');
    let is_range = |window: &[u8]| window[1] == b'-' && window[0].is_ascii_alphanumeric() && window[0] < window[2];
    match bracket {
        '{' if is_count => Some(format!("`{{{content}}}` is no count here, but any number of the letter `{content}`")),
        '[' if !content.contains([' ', '"', '\'', '<']) && content.as_bytes().windows(3).any(is_range) => {
            Some(format!("`[{content}]` is no class here, but the optional letter `{content}`"))
        }
        _ => None,
    }
}

/// Whether the text of a comment that follows a symbol looks like more of the rule.
pub(super) fn looks_like_symbols(comment: &str, is_known: impl Fn(&str) -> bool) -> bool {
    let mut words = comment.split(|c: char| c.is_whitespace() || "<>".contains(c)).filter(|word| !word.is_empty());
    comment.contains('|') || words.all(|word| is_known(word) || word.chars().count() == 1 || word.starts_with('"'))
}
