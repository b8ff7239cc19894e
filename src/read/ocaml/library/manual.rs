//! What the manual says of a function that has no model, as the attributes of the interface give it.

use crate::read::ocaml::preconditions::Check;
use crate::read::ocaml::tree::Node;

/// One way in which a call may fail.
#[derive(Clone, Debug)]
pub(in crate::read::ocaml) struct Failure<Exception> {
    pub(in crate::read::ocaml) exception: Exception,
    /// A test that rules it out, and the places of the arguments that it looks at.
    pub(in crate::read::ocaml) unless: Option<(Check, Vec<usize>)>,
}

/// When a function without a model calls the functions that it gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read::ocaml) enum Callbacks {
    /// Nothing is known of that, so it must get none.
    Refused,
    /// Only before it returns.
    During,
    /// Within any later call of a function that has no model.
    Later,
}

#[derive(Clone, Debug)]
pub(in crate::read::ocaml) struct Manual<'a> {
    pub(in crate::read::ocaml) failures: Vec<Failure<&'a str>>,
    /// Whether a call that does not raise ends the run.
    pub(in crate::read::ocaml) ends: bool,
    pub(in crate::read::ocaml) callbacks: Callbacks,
    /// The version that added it, if that is after 4.13.
    pub(in crate::read::ocaml) since: Option<&'a str>,
}

impl<'a> Manual<'a> {
    /// Reads the attributes of a `val` of the interface.
    pub(in crate::read::ocaml) fn of(specification: Node<'a>) -> Self {
        let attributes = || specification.text().split("[@@").skip(1).filter(|_| specification.is_library());
        let has = |key: &str| attributes().any(|attribute| attribute.starts_with(key));
        let texts = |key: &'static str| {
            attributes().filter_map(move |attribute| attribute.strip_prefix(key)?.split('"').nth(1))
        };
        Self {
            failures: texts("raises").map(failure).collect(),
            ends: has("ends"),
            callbacks: if has("calls") {
                Callbacks::During
            } else if has("keeps") {
                Callbacks::Later
            } else {
                Callbacks::Refused
            },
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
