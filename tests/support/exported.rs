//! Languages to export, with the words to try on each.

use higman::export::{Abstraction, Format};
use higman::{DownSet, Engine, Language, Separation, Separator};

use super::{unlimited, words_up_to};

/// Every export format but the two in JSON.
pub const FORMATS: [Format; 9] = [
    Format::Regex,
    Format::Pcre,
    Format::Ideals,
    Format::Forbidden,
    Format::Dot,
    Format::Promela,
    Format::Smtlib,
    Format::Mata,
    Format::Hrs,
];

/// Names that are syntax, keywords or comments in some format.
pub const ODD: &str = r##""a b"* ("do" | "\"*/\\")? ("é$" | "#1&lt;")* true"##;

pub enum Sample {
    Set(DownSet),
    Bound(DownSet),
    Separator(Separator),
}

impl Sample {
    pub fn all() -> Vec<Self> {
        let sets = [
            "a* b{0,2} (a|c)* | c c b",
            "open (read|write)* close",
            r#""."* ("[" | "^" | "-") "\\" "é""#,
            ODD,
            "ε",
            "a ∅",
        ];
        let mut samples: Vec<Self> = sets.iter().map(|text| Self::Set(text.parse().unwrap())).collect();
        samples.push(Self::Bound("a* b".parse().unwrap()));
        let [left, right]: [Language; 2] =
            ["S -> a (b e) | c (a (b e)).", "S -> a (b (a e)) | b e | c S."].map(|text| text.parse().unwrap());
        let Separation::Separable(separator) = left.separate(&right, Engine::Auto, &unlimited()).unwrap() else {
            panic!()
        };
        samples.push(Self::Separator(separator));
        samples
    }

    pub fn write(&self, format: Format) -> String {
        let abstraction = match self {
            Self::Set(set) => Abstraction::set(set),
            Self::Bound(set) => Abstraction::upper_bound(set),
            Self::Separator(separator) => Abstraction::separator(separator),
        };
        abstraction.write(format, &unlimited()).unwrap()
    }

    pub fn alphabet(&self) -> Vec<&str> {
        match self {
            Self::Set(set) | Self::Bound(set) => set.alphabet(),
            Self::Separator(separator) => separator.alphabet(),
        }
    }

    /// All words up to a length, each with whether it is in the language.
    pub fn words(&self, length: usize) -> Vec<(Vec<&str>, bool)> {
        let contains = |word: &[&str]| match self {
            Self::Set(set) | Self::Bound(set) => set.contains(word),
            Self::Separator(separator) => separator.contains(word),
        };
        words_up_to(&self.alphabet(), length)
            .into_iter()
            .map(|word| (contains(&word), word))
            .map(|(inside, word)| (word, inside))
            .collect()
    }

    /// A word as a string, by the documented rule.
    pub fn encode(&self, word: &[&str]) -> String {
        let separator = match self.alphabet() {
            names if names.iter().all(|name| name.chars().count() == 1) => "",
            names if names.iter().any(|name| name.contains(' ')) => ",",
            _ => " ",
        };
        word.iter().flat_map(|letter| [letter, separator]).collect()
    }
}

/// Closures with large classes, and characters to try on them.
pub fn with_classes() -> Vec<(DownSet, Vec<&'static str>)> {
    let characters = vec!["a", "x", "\"", "\\", "]", "[", "^", "-", "n", "Z", "\t", "\n", "λ", "語"];
    let closure = |pattern: &str| {
        let source = higman::Source::new("in.regex", pattern).with_unicode(true);
        Language::read(&source, &Default::default()).unwrap().closure(Engine::Auto, &unlimited()).set
    };
    [r#"[^"\\]x"#, ".", r"[^\]^-]*a", r"[\[-語]", r"\p{Greek}+(?s:.)"]
        .map(|pattern| (closure(pattern), characters.clone()))
        .into()
}
