//! Two inputs of one question. Each is read by its own options, and then `.` in each takes the letters of the other.
//!
//! Beside the scheme `S -> begin (work (end S)) | e.`, the expression `[^x]*` names `x`, and the scheme names `begin`,
//! `work` and `end`. So the expression is read again, and its class then holds those three.

use super::parsed::Content;
use super::regex::Range;
use super::{Input, InputFormat, Source, mata};
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::regular::Alphabet;
use crate::languages::scheme::{Branching, Reading, Runs};

impl Source {
    /// The two inputs as the readers give them. [`read_pair`](Self::read_pair) finishes them.
    pub(crate) fn input_pair(texts: [(&Self, &Reading); 2], budget: &Budget) -> Result<[Input; 2], Error> {
        let sources = texts.map(|(source, _)| source);
        // An expression is first read for the letters that it names, whatever its classes then hold.
        let naming = |source: &Self| match source.range {
            Range::AsNeeded => Self { range: Range::Named, ..source.clone() }.read_leniently(budget),
            _ => source.read_leniently(budget),
        };
        let mut inputs = [naming(sources[0])?, naming(sources[1])?];
        // An automaton over bits splits its letters by the formulas of the other input, or by the assignments that it names.
        let has_bits = sources.map(|source| source.format() == InputFormat::Mata && mata::has_bits(&source.text));
        for side in (0..2).filter(|&side| has_bits[side]) {
            let own = sources[side].clone();
            let other = sources[1 - side];
            inputs[side] = match has_bits[1 - side] {
                true => Self { beside_bits: Some(other.text.clone()), beside: other.letters.clone(), ..own },
                false => Self { beside: letters(&inputs[1 - side], texts[1 - side].1), ..own },
            }
            .read_leniently(budget)?;
        }
        let letters = [0, 1].map(|side| letters(&inputs[side], texts[side].1));
        let beside = |side: usize| Self { beside: letters[1 - side].clone(), ..sources[side].clone() };
        for (side, input) in inputs.iter_mut().enumerate().filter(|(_, input)| input.is_open) {
            *input = beside(side).read_leniently(budget)?;
        }
        // Beside an input that ranges over all characters, the named letters are all characters.
        for side in (0..2).filter(|&side| sources[side].format() == InputFormat::Regex) {
            if inputs[1 - side].unicode && !inputs[side].unicode {
                inputs[side] = beside(side).with_unicode(true).read_leniently(budget)?;
            }
        }
        let [first, second] = inputs;
        Ok([first.unless_guessed(sources[0])?, second.unless_guessed(sources[1])?])
    }
}

/// The letters of an input's words. A silent leaf is none, though an inner terminal of its name is.
fn letters(input: &Input, reading: &Reading) -> Alphabet {
    let scheme = input.content.scheme();
    let all = match &input.content {
        Content::Trees(trees) => {
            let by_paths = |_| Runs::read(trees, &reading.clone().with_branching(Branching::Paths));
            Runs::read(trees, reading).or_else(by_paths).map(|runs| runs.scheme().alphabet.clone()).ok()
        }
        Content::Runs(_) => None,
    };
    let all = all.unwrap_or_else(|| scheme.alphabet.clone());
    // The classes of such an input come in when the other is given all characters too.
    all.subset(|letter| !(input.unicode && all.class(letter).is_some()))
}
