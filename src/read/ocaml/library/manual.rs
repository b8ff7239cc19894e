//! What the manual says of a function that has no model, as the attributes of the interface give it.

use crate::read::ocaml::tree::Node;

/// A test that makes sure that a call does not fail. It passes only if the arguments are known.
///
/// In an attribute its name is followed by the numbers of its arguments, counting from 1, and then by its own numbers.
/// The *measure* of an integer is its value, and that of a string or of bytes is the length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::ocaml) enum Check {
    /// A string, a start and a length: that part exists.
    Range,
    /// A string and a start: this many bytes follow there.
    Index(i64),
    /// The measure lies within these bounds.
    Between(i64, i64),
    /// The string is an integer of at most this many decimal digits.
    Digits(usize),
    /// The string is a number such as `-1.5`.
    Decimal,
    /// The string has the character.
    Contains,
    /// The first string ends in the second.
    Suffix,
    /// The string ends like `name.ml`.
    Extension,
}

/// One way in which a call may fail.
#[derive(Clone, Debug)]
pub(in crate::read::ocaml) struct Failure<Exception> {
    pub(in crate::read::ocaml) exception: Exception,
    /// A test that rules it out, and the places of the arguments that it looks at.
    pub(in crate::read::ocaml) unless: Option<(Check, Vec<usize>)>,
}

#[derive(Clone, Debug)]
pub(in crate::read::ocaml) struct Manual<'a> {
    pub(in crate::read::ocaml) failures: Vec<Failure<&'a str>>,
    /// Whether a call that does not raise ends the run.
    pub(in crate::read::ocaml) ends: bool,
    /// The version that added it, if that is after 4.13.
    pub(in crate::read::ocaml) since: Option<&'a str>,
}

impl<'a> Manual<'a> {
    /// Reads the attributes of a `val` of the interface.
    pub(in crate::read::ocaml) fn of(specification: Node<'a>) -> Self {
        let attributes = || specification.text().split("[@@").skip(1);
        let texts = |key: &'static str| {
            attributes().filter_map(move |attribute| attribute.strip_prefix(key)?.split('"').nth(1))
        };
        Self {
            failures: texts("raises").map(failure).collect(),
            ends: attributes().any(|attribute| attribute.starts_with("ends")),
            since: texts("since").next(),
        }
    }
}

fn failure(text: &str) -> Failure<&str> {
    let Some((exception, test)) = text.split_once(" unless ") else { return Failure { exception: text, unless: None } };
    let mut parts = test.split(' ');
    let name = parts.next().unwrap_or("");
    let numbers: Vec<i64> = parts.map(|number| number.parse().expect("a check has numbers")).collect();
    let (check, arguments) = match (name, &numbers[..]) {
        ("range", arguments) => (Check::Range, arguments),
        ("index", [arguments @ .., width]) => (Check::Index(*width), arguments),
        ("between", [arguments @ .., low, high]) => (Check::Between(*low, *high), arguments),
        ("digits", [arguments @ .., most]) => (Check::Digits(*most as usize), arguments),
        ("decimal", arguments) => (Check::Decimal, arguments),
        ("contains", arguments) => (Check::Contains, arguments),
        ("suffix", arguments) => (Check::Suffix, arguments),
        ("extension", arguments) => (Check::Extension, arguments),
        _ => unreachable!("the interface names only these checks"),
    };
    Failure { exception, unless: Some((check, arguments.iter().map(|&number| number as usize - 1).collect())) }
}

/// What is known of an argument.
#[derive(Clone, Copy)]
pub(in crate::read::ocaml) struct Known<'a> {
    pub(in crate::read::ocaml) measure: i64,
    /// Its bytes, if it is a literal string.
    pub(in crate::read::ocaml) text: Option<&'a [u8]>,
}

impl Check {
    pub(in crate::read::ocaml) fn passes(self, arguments: &[Known<'_>]) -> bool {
        let measure = |at: usize| i128::from(arguments[at].measure);
        let fits = |length: i128| measure(1) >= 0 && length >= 0 && measure(1) + length <= measure(0);
        let are_digits = |digits: &[u8]| !digits.is_empty() && digits.iter().all(u8::is_ascii_digit);
        let unsigned = |text: &'_ [u8]| -> Vec<u8> { text.strip_prefix(b"-").unwrap_or(text).to_vec() };
        match (self, arguments[0].text) {
            (Self::Range, _) => fits(measure(2)),
            (Self::Index(width), _) => fits(width.into()),
            (Self::Between(low, high), _) => (low..=high).contains(&arguments[0].measure),
            (_, None) => false,
            (Self::Digits(most), Some(text)) => are_digits(&unsigned(text)) && unsigned(text).len() <= most,
            (Self::Decimal, Some(text)) => {
                let number = unsigned(text);
                let mut parts = number.splitn(2, |&byte| byte == b'.');
                parts.next().is_some_and(are_digits) && parts.all(|rest| rest.iter().all(u8::is_ascii_digit))
            }
            (Self::Contains, Some(text)) => text.iter().any(|&byte| i64::from(byte) == arguments[1].measure),
            (Self::Suffix, Some(text)) => arguments[1].text.is_some_and(|suffix| text.ends_with(suffix)),
            (Self::Extension, Some(text)) => {
                let stem = text.iter().rposition(|byte| !byte.is_ascii_alphanumeric());
                stem.is_some_and(|dot| text[dot] == b'.' && dot > 0 && text[dot - 1].is_ascii_alphanumeric())
            }
        }
    }
}
