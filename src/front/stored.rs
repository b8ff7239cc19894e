//! A closure as plain data. Its expression alone would lose the unused letters, and the members of each class.

use serde::{Deserialize, Serialize};

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::regular::{Alphabet, Characters, Dag, DownSet};
use crate::read::formats::parse_expression;

/// The content of a pickled closure. Users store those, so a field must keep its meaning.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredSet {
    regex: String,
    /// Each letter, with the ranges of its characters if it is a class.
    letters: Vec<(String, Vec<(char, char)>)>,
}

impl StoredSet {
    /// The data of a closure.
    pub fn of(set: &DownSet) -> Self {
        let ranges = |letter| set.alphabet.class(letter).into_iter().flat_map(Characters::ranges).collect();
        let letters = set.alphabet.letters().map(|letter| (set.alphabet.name(letter).to_owned(), ranges(letter)));
        Self { regex: set.to_string(), letters: letters.collect() }
    }

    /// The closure again.
    pub fn restore(&self, budget: &Budget) -> Result<DownSet, Error> {
        let mut alphabet = Alphabet::default();
        let mut dag = Dag::default();
        for (name, ranges) in &self.letters {
            match ranges[..] {
                [] => alphabet.add(name),
                _ => alphabet.add_class(name, Characters::of_ranges(ranges)),
            };
        }
        let expression = parse_expression("<stored closure>", &self.regex, &alphabet, budget)?;
        if expression.alphabet != alphabet {
            return Err(Error::Invalid("the stored closure lacks some of its letters".to_owned()));
        }
        let root = expression.closure(&mut dag, budget)?;
        Ok(DownSet::as_written(&alphabet, &dag, root))
    }
}
