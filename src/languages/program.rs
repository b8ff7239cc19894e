//! What ties the scheme of a program to its text.

use crate::base::support::Set;
use crate::languages::caveats::{Abstracted, Assumed, Caveats, SharedCaveats};
use crate::languages::regular::{Alphabet, Letter};
use crate::languages::scheme::{Head, Rule, RuleId, Runs};

/// How a program is run.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub(crate) entry: Option<String>,
    pub(crate) events: Vec<String>,
    pub(crate) raises: Vec<String>,
    pub(crate) never_raises: Vec<String>,
    pub(crate) track: Vec<String>,
    /// The functions that post a task. If there is one, an event loop follows the top-level items.
    pub(crate) post: Vec<String>,
    pub(crate) returned: bool,
    pub(crate) printf: bool,
    pub(crate) ints: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            entry: None,
            events: Vec::new(),
            raises: Vec::new(),
            never_raises: Vec::new(),
            track: Vec::new(),
            post: Vec::new(),
            returned: false,
            printf: false,
            ints: 16,
        }
    }
}

/// A letter, and where it was written.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[non_exhaustive]
pub struct Event {
    /// The letter.
    pub letter: String,
    /// The name of the source.
    pub file: String,
    /// The line, counting from 1. For `uncaught` it is that on which the exception was raised.
    pub line: usize,
    /// The function around that line. One without a name, or whose name is taken, is like `fun@12`.
    pub function: String,
    /// If that function is a helper that starts with this event and is called from several places: the line of this call.
    pub called_from: Option<usize>,
    /// The file of that call, if it is not the file of the event.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub called_from_file: Option<String>,
}

/// A kind of task: a function that is posted, with the values that it holds.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Task {
    /// The function, and any arguments that it has got. Kinds that would look the same are numbered, as in `fun@7 #2`.
    pub name: String,
    /// The name of the source.
    pub file: String,
    /// The line on which the function is defined, counting from 1.
    pub line: usize,
}

/// What the event loop of a program can do. State 0 is that before the top-level items.
#[derive(Clone, Debug)]
pub(crate) struct Tasks {
    pub(crate) kinds: Vec<Task>,
    pub(crate) states: usize,
    pub(crate) dispatches: Vec<Dispatch>,
}

/// A task that is run in a global state. The top-level items are no kind.
#[derive(Clone, Debug)]
pub(crate) struct Dispatch {
    pub(crate) state: usize,
    pub(crate) kind: Option<usize>,
    /// Its runs are the words of this rule. One that returns ends in a [`Mark::Rest`], which picks the next state from `ends`.
    pub(crate) rule: RuleId,
    pub(crate) ends: Vec<usize>,
}

/// What a run passes.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "ocaml"), allow(dead_code, reason = "only a front end makes marks"))]
pub(crate) enum Mark {
    Event(Event),
    /// The event that ends the run if nothing catches this exception.
    Raise(Event),
    Uncaught,
    /// The same where one resource is followed, so that it is no letter.
    SilentUncaught,
    /// The end of a run that has followed no resource. Such a run gives no word.
    Dropped,
    /// A call of a helper that starts with the event on the line `of_event`.
    Call {
        file: String,
        line: usize,
        of_event: usize,
    },
    Guess(Abstracted),
    /// In an asynchronous program: a post of this kind, an assertion that fails, and the end of a task with this outcome.
    Post(usize),
    Failure(Event),
    Rest(usize),
    Silent,
}

impl Mark {
    fn letter(&self) -> Option<&str> {
        match self {
            Self::Event(event) | Self::Failure(event) => Some(&event.letter),
            Self::Uncaught => Some("uncaught"),
            _ => None,
        }
    }
}

/// The model of a program: where it abstracts, and where its words come from. [`Input::program`](crate::Input::program)
/// gives one.
#[derive(Clone, Debug)]
pub struct Program {
    /// The runs, with one letter for each mark.
    pub(crate) traced: Runs,
    pub(crate) marks: Vec<Mark>,
    pub(crate) events: Alphabet,
    /// If a resource is followed: the traced runs, with those that follow none.
    pub(crate) all_runs: Option<Runs>,
    /// Whether some mark may be one that no run reaches. Functions that are kept together in data are each explored
    /// wherever one of them is called, so the model can have such marks.
    pub(crate) may_have_idle_marks: bool,
    pub(crate) tasks: Option<Tasks>,
    /// The functions that the user has named as events, and that the text uses.
    pub(crate) named_events: Vec<String>,
    /// The functions of other modules that some run calls, and that are taken to raise only where a handler waits for that.
    pub(crate) foreign_calls: Vec<String>,
    pub(crate) caveats: SharedCaveats,
}

impl Program {
    /// The program, and its runs over its events and some more letters.
    #[cfg(feature = "ocaml")]
    pub(crate) fn new(
        traced: Runs,
        marks: Vec<Mark>,
        more: &[String],
        mut assumed: Vec<Assumed>,
        tracks: bool,
    ) -> (Self, Runs) {
        assumed.sort();
        let events = Alphabet::sorted(marks.iter().filter_map(Mark::letter).chain(more.iter().map(String::as_str)));
        let caveats = Caveats { abstracted: guessing_places(&marks), assumed }.into();
        let (traced, all_runs) = if tracks { (without_dropped(&traced, &marks), Some(traced)) } else { (traced, None) };
        let program = Self {
            traced,
            marks,
            events,
            all_runs,
            may_have_idle_marks: false,
            tasks: None,
            named_events: Vec::new(),
            foreign_calls: Vec::new(),
            caveats,
        };
        let runs = program.traced.relabeled(&program.events, |letter| program.event(letter));
        (program, runs)
    }

    /// The places at which the model may have runs that the program lacks, in the order of the text.
    ///
    /// If there is none and nothing is [assumed](Self::assumed), the words of the model are exactly the traces of the
    /// program.
    pub fn abstracted(&self) -> &[Abstracted] {
        &self.caveats.abstracted
    }

    /// What the model takes for granted, in the order of the text. If that is wrong, it may lack runs of the program.
    ///
    /// ```
    /// # #[cfg(feature = "ocaml")] {
    /// let input = higman::Source::new("in.ml", "let () = Mailer.send \"welcome\"").read()?;
    /// assert_eq!(input.program().unwrap().assumed()[0].name, "Mailer.send");
    /// # }
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn assumed(&self) -> &[Assumed] {
        &self.caveats.assumed
    }

    /// Silences the guesses that no run reaches. The words stay the same, since a guess writes no event.
    pub(crate) fn keep_guesses(&mut self, is_reached: impl Fn(Letter) -> bool) {
        for (number, mark) in self.marks.iter_mut().enumerate() {
            if matches!(mark, Mark::Guess(_)) && !is_reached(Letter::new(number)) {
                *mark = Mark::Silent;
            }
        }
        self.caveats = Caveats { abstracted: guessing_places(&self.marks), assumed: self.assumed().to_vec() }.into();
        self.may_have_idle_marks = false;
    }

    /// Those of the named events that no mark writes which a run reaches.
    pub(crate) fn unwritten_events(&self, is_reached: impl Fn(Letter) -> bool) -> Vec<String> {
        let reached = self.marks.iter().enumerate().filter(|&(number, _)| is_reached(Letter::new(number)));
        let written: Set<&str> = reached.filter_map(|(_, mark)| mark.letter()).collect();
        self.named_events.iter().filter(|name| !written.contains(name.as_str())).cloned().collect()
    }

    /// The event that a letter of the traced runs writes.
    pub(crate) fn event(&self, letter: Letter) -> Option<Letter> {
        self.events.find(self.marks[letter].letter()?)
    }

    /// The runs over the events, each of which loops for ever where it would guess.
    pub(crate) fn without_guesses(&self) -> Runs {
        let waits = Head::Call(RuleId::new(self.traced.scheme().rules.len()));
        let mut cut = self.traced.scheme().map_terms(|body, head, args| match head {
            Head::Letter(letter) if matches!(self.marks[letter], Mark::Guess(_)) => body.leaf(waits),
            Head::Letter(letter) => body.add(self.event(letter).map_or(Head::Join, Head::Letter), args),
            _ => body.add(head, args),
        });
        cut.rules.push(Rule::build("Guess", 0, |body, _| body.leaf(waits)));
        Runs::of_words(&self.events, cut.rules)
    }
}

/// Each place once, in the order of the text.
fn guessing_places(marks: &[Mark]) -> Vec<Abstracted> {
    let places = marks.iter().filter_map(|mark| if let Mark::Guess(place) = mark { Some(place.clone()) } else { None });
    places.collect::<std::collections::BTreeSet<Abstracted>>().into_iter().collect()
}

#[cfg(feature = "ocaml")]
fn without_dropped(traced: &Runs, marks: &[Mark]) -> Runs {
    let kept = traced.scheme().map_terms(|body, head, args| match head {
        Head::Letter(letter) if matches!(marks[letter], Mark::Dropped) => body.nothing(),
        _ => body.add(head, args),
    });
    Runs::of_words(&kept.alphabet, kept.rules)
}
