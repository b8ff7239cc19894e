//! What an answer about a program rests on, in words: where its model abstracts, and what it assumes.

use higman::{Abstracted, Assumed};
use itertools::Itertools;

/// The text names this many places, and this many assumptions. JSON has all.
const SHOWN: usize = 8;

#[derive(Default)]
pub struct Caveats {
    pub abstracted: Vec<Abstracted>,
    pub assumed: Vec<Assumed>,
}

impl Caveats {
    pub fn lines(&self) -> Vec<String> {
        places_under("abstracted", &self.abstracted).into_iter().chain(self.assumption_line()).collect()
    }

    pub fn assumption_line(&self) -> Option<String> {
        let names: Vec<String> =
            self.assumed.iter().map(|own| own.name.replace(char::is_control, " ")).unique().collect();
        let shown = names.iter().take(SHOWN).map(|name| format!("`{name}`")).join(", ");
        let more = if names.len() > SHOWN { format!(" and {} more", names.len() - SHOWN) } else { String::new() };
        (!names.is_empty()).then(|| format!("assumed: the behaviour of {shown}{more}; --format json says how"))
    }
}

pub fn places_under(label: &str, places: &[Abstracted]) -> Vec<String> {
    let more = (places.len() > SHOWN)
        .then(|| format!("{label}: {} more places; --format json lists all", places.len() - SHOWN));
    places.iter().take(SHOWN).map(|place| format!("{label}: {place}")).chain(more).collect()
}
