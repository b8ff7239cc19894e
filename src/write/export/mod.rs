//! Writes a closure, a separator or a Petri [`net`], for other tools, and any answer as [`text`].
//!
//! ```
//! use higman::Budget;
//! use higman::ask::Asker;
//! use higman::export::{Abstraction, Format};
//!
//! let budget = Budget::default();
//! let answer = Asker::new(&budget).closure(&"S -> F e.  F x -> x | a (F (b x)).".parse()?)?.general();
//! assert_eq!(Abstraction::of_answer(&answer).unwrap().write(Format::Regex, &budget)?, "^a*b*$\n");
//! # Ok::<(), higman::Error>(())
//! ```

mod answers;
mod dot;
mod hir;
mod hrs;
mod json;
mod lists;
mod mata;
mod names;
mod nets;
mod pcre;
mod promela;
mod regex;
mod skips;
mod smtlib;

use itertools::Itertools;

use crate::base::budget::{Budget, Steps, Stop};
use crate::base::error::Error;
use crate::base::support::some_of;
use crate::languages::caveats::{Abstracted, Assumed, Caveats};
use crate::languages::regular::{Alphabet, Dfa, DownSet, Nfa};
use crate::languages::scheme::{Reading, Scheme};
use crate::questions::ask::{Answer, Finding};
use crate::solve::closure::Closure;
use crate::solve::diagonal::Explanation;
use crate::solve::separate::{Separation, Separator};
#[doc(hidden)]
pub use answers::Style;
pub use answers::{caveat_lines, text};
pub use json::JSON_VERSION;
pub use nets::{NetFormat, net};

/// An output format. The book describes each one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A regular expression for Rust and `grep -E`.
    Regex,
    /// The maximal ideals, one on each line.
    Ideals,
    /// The minimal forbidden subwords, one on each line.
    Forbidden,
    /// An automaton for Graphviz.
    Dot,
    /// A SPIN process that sends exactly these words.
    Promela,
    /// An SMT-LIB definition of the language.
    Smtlib,
    /// The minimal automaton, for the Mata library.
    Mata,
    /// An automaton section for HorSat2 or TRecS.
    Hrs,
    /// A versioned JSON object.
    Json,
    /// The same, with the minimal automaton.
    JsonWithAutomaton,
    /// A regular expression for PCRE and Python, with possessive repeats so that it hardly backtracks.
    Pcre,
}

#[derive(Clone, Copy, Debug)]
enum Subject<'a> {
    Closure(&'a DownSet),
    UpperBound(&'a DownSet),
    Separator(&'a Separator),
}

/// A regular language to export, and what it stands for. JSON lists its caveats, and every other format names them.
#[derive(Clone, Copy, Debug)]
pub struct Abstraction<'a> {
    subject: Subject<'a>,
    scheme: Option<&'a Scheme>,
    reading: Option<&'a Reading>,
    abstracted: &'a [Abstracted],
    assumed: &'a [Assumed],
    explanation: Option<&'a Explanation>,
}

/// A title names this many lines of a program.
const SHOWN_LINES: usize = 8;
/// A title names this many of the things that a model assumes.
const SHOWN_NAMES: usize = 32;
/// An exported automaton has at most this many transitions, those into its dead state included.
const MAX_TRANSITIONS: u64 = 2_000_000;

impl<'a> Abstraction<'a> {
    fn new(subject: Subject<'a>) -> Self {
        let Caveats { abstracted, assumed } = match subject {
            Subject::Closure(set) | Subject::UpperBound(set) => set.caveats(),
            Subject::Separator(separator) => separator.caveats(),
        };
        Self { subject, scheme: None, reading: None, abstracted, assumed, explanation: None }
    }

    /// The closure or the separator of an answer, if it has one, with all that the answer rests on.
    pub fn of_answer(answer: &'a Answer) -> Option<Self> {
        let plain = match &answer.finding {
            Finding::Closure(found) if answer.stopped.is_some() => Self::upper_bound(&found.set),
            Finding::Closure(found) => Self { explanation: found.explanation.as_ref(), ..Self::set(&found.set) },
            Finding::Separate(found) => match found.evidence.as_ref()? {
                Separation::Separable(separator) => Self::separator(separator),
                Separation::Inseparable(_) => return None,
            },
            _ => return None,
        };
        let Some(caveats) = &answer.caveats else { return Some(plain) };
        Some(plain.with_abstracted(&caveats.abstracted).with_assumed(&caveats.assumed))
    }

    /// A closure. If it is not exact, every format says so.
    #[doc(hidden)]
    pub fn closure(closure: &'a Closure) -> Self {
        if closure.is_exact() { Self::set(&closure.set) } else { Self::upper_bound(&closure.set) }
    }

    /// A downward-closed language. If it came from a closure that is not exact, every format says so.
    pub fn set(set: &'a DownSet) -> Self {
        if set.is_upper_bound { Self::upper_bound(set) } else { Self::new(Subject::Closure(set)) }
    }

    /// A language that includes some closure, and may be larger.
    pub fn upper_bound(set: &'a DownSet) -> Self {
        Self::new(Subject::UpperBound(set))
    }

    /// A separator.
    pub fn separator(separator: &'a Separator) -> Self {
        Self::new(Subject::Separator(separator))
    }

    /// Makes [`Format::Hrs`] fit this scheme: each letter gets the rank that it has there and not always rank 1, and
    /// its terminals that mean choice are looked through.
    #[must_use]
    pub fn with_ranks_of(mut self, scheme: &'a Scheme) -> Self {
        self.scheme = Some(scheme);
        self
    }

    /// Makes [`Format::Hrs`] end words at the leaves that this reading names, and not at `e` and `end`.
    #[must_use]
    pub fn with_ends_of(mut self, reading: &'a Reading) -> Self {
        self.reading = Some(reading);
        self
    }

    /// Names these places in place of those that the language [carries](DownSet::caveats). An empty list changes nothing.
    #[must_use]
    pub fn with_abstracted(mut self, places: &'a [Abstracted]) -> Self {
        if !places.is_empty() {
            self.abstracted = places;
        }
        self
    }

    /// The same for what the model takes for granted.
    #[must_use]
    pub fn with_assumed(mut self, assumed: &'a [Assumed]) -> Self {
        if !assumed.is_empty() {
            self.assumed = assumed;
        }
        self
    }

    /// The whole text. One that would be too large is refused with [`Error::TooLarge`].
    pub fn write(&self, format: Format, budget: &Budget) -> Result<String, Error> {
        budget.pass("export", 0, || match format {
            Format::Regex => regex::write(self, budget),
            Format::Pcre => pcre::write(self, budget),
            Format::Ideals => lists::ideals(self, budget),
            Format::Forbidden => lists::forbidden(self, budget),
            Format::Dot => dot::write(self, budget),
            Format::Promela => promela::write(self, budget),
            Format::Smtlib => smtlib::write(self, budget),
            Format::Mata => mata::write(self, budget),
            Format::Hrs => hrs::write(self, budget),
            Format::Json => json::write(self, None),
            Format::JsonWithAutomaton => json::write(self, Some(&self.automaton(budget)?)),
        })
    }

    fn alphabet(&self) -> &'a Alphabet {
        match self.subject {
            Subject::Closure(set) | Subject::UpperBound(set) => &set.alphabet,
            Subject::Separator(separator) => separator.letters(),
        }
    }

    /// The name of the language in formats that define one.
    fn name(&self) -> &'static str {
        if matches!(self.subject, Subject::Separator(_)) { "separator" } else { "closure" }
    }

    /// What the language is, in words that need no escaping anywhere.
    fn title(&self) -> String {
        let caveats = self.caveats();
        let subject = match self.subject {
            Subject::Closure(_) if caveats.is_empty() => "the exact downward closure",
            Subject::Closure(_) => "the downward closure",
            Subject::UpperBound(_) => "NOT EXACT: an upper bound on the downward closure",
            Subject::Separator(_) => "a piecewise testable separator",
        };
        if caveats.is_empty() {
            subject.to_owned()
        } else {
            format!("{subject} of a model that {}", caveats.join(" and "))
        }
    }

    /// How the model may differ from its input.
    fn caveats(&self) -> Vec<String> {
        let listed = |items: Vec<String>, most: usize| (!items.is_empty()).then(|| some_of(items, most));
        let lines: Vec<String> = self.abstracted.iter().map(|place| place.line.to_string()).dedup().collect();
        let names = self.assumed.iter().map(|assumed| harmless(&assumed.name)).unique().collect();
        let noun = if lines.len() == 1 { "line" } else { "lines" };
        let abstracted = listed(lines, SHOWN_LINES).map(|lines| format!("is ABSTRACTED at {noun} {lines}"));
        abstracted
            .into_iter()
            .chain(listed(names, SHOWN_NAMES).map(|names| format!("ASSUMES the behaviour of {names}")))
            .collect()
    }

    /// Whether a format without a place for comments must carry the title all the same.
    fn needs_title(&self) -> bool {
        matches!(self.subject, Subject::UpperBound(_)) || !self.caveats().is_empty()
    }

    /// The minimal automaton without its dead state.
    fn automaton(&self, budget: &Budget) -> Result<Nfa, Error> {
        Ok(match self.subject {
            Subject::Closure(set) | Subject::UpperBound(set) => minimal_automaton(set, budget)?.to_nfa(),
            Subject::Separator(separator) => separator.automaton(budget)?.to_nfa(),
        })
    }
}

/// A name that ends no comment and means nothing in an expression. The signs of an operator are written as in a URL.
fn harmless(name: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"_. ".contains(&byte);
    name.bytes()
        .map(|byte| if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") })
        .collect()
}

fn minimal_automaton(set: &DownSet, budget: &Budget) -> Result<Dfa, Error> {
    // The automaton of a downward-closed language has a state for each optional letter of its longest ideal, or nearly.
    let longest = set.dag.longest_ideal(set.root);
    let letters = set.alphabet.len().max(1) as u64;
    let build =
        || if longest.saturating_mul(letters) > MAX_TRANSITIONS { Err(Stop::Steps) } else { set.automaton(budget) };
    budget.once(Steps::EXPORT, build)?.ok_or_else(|| {
        too_large(&format!("the automaton, for {letters} letters and ideals of up to {} atoms,", amount(longest)))
    })
}

/// A count that may have saturated.
fn amount(count: u64) -> String {
    if count == u64::MAX { "2^64 or more".to_owned() } else { count.to_string() }
}

fn too_large(what: &str) -> Error {
    Error::TooLarge(format!(
        "{what} is too large to export\nhelp: the formats `text` and `json` share repeated parts and write counts as numbers"
    ))
}
