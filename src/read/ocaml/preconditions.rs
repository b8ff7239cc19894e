//! Tests on the arguments of a library function, which show that a call cannot fail.
//!
//! `String.sub "abc" 1 2` passes [`Check::Range`], so it does not raise. With an unknown string it may.

/// A test that makes sure that a call does not fail. It passes only if the arguments are known.
///
/// In an attribute its name is followed by the numbers of its arguments, counting from 1, and then by its own numbers.
/// The *measure* of an integer is its value, and that of a string or of bytes is the length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Check {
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

/// What is known of an argument.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub(super) measure: i64,
    /// Its bytes, if it is a literal string.
    pub(super) text: Option<&'a [u8]>,
}

impl Check {
    pub(super) fn passes(self, arguments: &[Known<'_>]) -> bool {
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
