//! Inputs that a front end has as data, and not as files.

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::base::support::Set;
use crate::languages::regular::{Alphabet, DownSet};
use crate::languages::scheme::SchemeBuilder;
use crate::languages::transducer::Transducer;
use crate::read::formats::{InputFormat, Source, parse_closure, parse_transducer};

/// The closure of an expression.
pub fn closure_of_expression(text: &str, budget: &Budget) -> Result<DownSet, Error> {
    parse_closure("<expression>", text, &Alphabet::default(), budget)
}

/// The transducer in a text.
pub fn transducer(source: &Source, budget: &Budget) -> Result<Transducer, Error> {
    parse_transducer(source, budget)
}

/// The rules of a builder in the format `hrs`.
pub fn scheme_text(builder: SchemeBuilder, budget: &Budget) -> Result<String, Error> {
    let scheme = builder.build_within(budget)?;
    let text = scheme.to_string();
    // The text renames a letter that the format would read as a choice.
    let reread = Source::new("<rules>", &text).with_format(InputFormat::Hrs).input(budget)?;
    let kept: Set<&str> = reread.content.scheme().letters().into_iter().collect();
    match scheme.letters().into_iter().find(|letter| !kept.contains(letter)) {
        Some(letter) => Err(Error::Invalid(format!("`{letter}` cannot be a letter here; a choice is a list"))),
        None => Ok(text),
    }
}
