//! From a word of a program's model back to the text.

use itertools::Itertools;

use crate::base::budget::{Budget, Steps};
use crate::base::error::Error;
use crate::base::support::printable;
use crate::languages::caveats::Abstracted;
use crate::languages::program::{Event, Mark, Program};
use crate::languages::regular::{Letter, Nfa, State, Word, show_word};
use crate::languages::scheme::Reading;
use crate::read::formats::Input;
use crate::solve::diagonal::Explanation;
use crate::solve::language::Language;

/// An explanation has this many lines on where letters are written, and this many places in each.
const SHOWN: usize = 12;

/// One run of a program's model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trace {
    /// What it writes, in order.
    pub events: Vec<Event>,
    /// The places at which it guesses. If there is none, the program has this run.
    pub abstracted: Vec<Abstracted>,
    /// If a resource is followed: where the run last raises an exception after its last event. That is often why an event is
    /// missing. Its letter is `uncaught` if nothing catches it, and otherwise `raised`.
    pub raised: Option<Event>,
}

impl Program {
    /// The words of the runs that pass no abstraction. The program has each of them.
    pub fn definite(&self, reading: &Reading) -> Language {
        Language::of_runs(self.without_guesses(), reading, &self.caveats)
    }

    /// A run that writes this word, unless there is none or it is too long to find. It guesses only if it must.
    ///
    /// ```
    /// # #[cfg(feature = "ocaml")] {
    /// use higman::{Budget, Reading, Source};
    ///
    /// let input = Source::new("in.ml", "let () = print_string \"a\"\nlet () = raise Exit").read()?;
    /// let trace = input.program().unwrap().trace(&["a", "uncaught"], &Reading::default(), &Budget::default())?;
    /// assert_eq!(trace.unwrap().events[1].line, 2);
    /// # }
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn trace(&self, word: &[impl AsRef<str>], reading: &Reading, budget: &Budget) -> Result<Option<Trace>, Error> {
        let Some(word) = self.events.word(word) else { return Ok(None) };
        let alphabet = &self.traced.scheme().alphabet;
        let is_uncaught = |letter: Letter| matches!(self.marks[letter], Mark::Uncaught);
        let needs_raises = self.all_runs.is_some()
            || alphabet.letters().any(|mark| is_uncaught(mark) && self.event(mark).as_ref() == word.last());
        let is_heard = |&letter: &Letter| match self.marks[letter] {
            Mark::Raise(_) => needs_raises,
            Mark::Silent => false,
            _ => true,
        };
        let runs = self.traced.relabeled(alphabet, |letter| Some(letter).filter(is_heard));
        let found = budget.once(Steps::WITNESS, || {
            let language = Language::of_runs(runs, reading, &self.caveats).prepared(budget)?;
            for may_guess in [false, true] {
                budget.spend(word.len() * self.marks.len())?;
                let is_passed =
                    |letter: Letter| is_heard(&letter) && (may_guess || !matches!(self.marks[letter], Mark::Guess(_)));
                if let Some(found) = language.find(&self.writing(&word, is_passed), budget)? {
                    return Ok(Some(found));
                }
            }
            Ok(None)
        })?;
        Ok(found.flatten().map(|marks| self.described(&marks)))
    }

    /// The sequences of some marks whose events are a word.
    fn writing(&self, word: &[Letter], is_passed: impl Fn(Letter) -> bool) -> Nfa {
        let mut nfa = Nfa::default();
        let states: Vec<State> = (0..=word.len()).map(|read| nfa.add_state(read == word.len())).collect();
        for mark in self.traced.scheme().alphabet.letters().filter(|&mark| is_passed(mark)) {
            let event = self.event(mark);
            for (read, &state) in states.iter().enumerate() {
                match event {
                    None => nfa.add_edge(state, mark, state),
                    Some(event) if word.get(read) == Some(&event) => nfa.add_edge(state, mark, states[read + 1]),
                    Some(_) => {}
                }
            }
        }
        nfa
    }

    fn described(&self, marks: &Word) -> Trace {
        let mut trace = Trace::default();
        let mut raised = None;
        let mut call = None;
        for &mark in marks {
            match &self.marks[mark] {
                mark @ Mark::Call { .. } => call = Some(mark),
                Mark::Event(event) | Mark::Failure(event) => {
                    let mut event = event.clone();
                    if let Some(Mark::Call { file, line, of_event }) = call.take()
                        && *of_event == event.line
                        && (file, *line) != (&event.file, event.line)
                    {
                        (event.called_from, event.called_from_file) =
                            (Some(*line), (*file != event.file).then(|| file.clone()));
                    }
                    trace.events.push(event);
                    trace.raised = None;
                }
                Mark::Raise(event) => {
                    raised = Some(event);
                    trace.raised =
                        self.all_runs.as_ref().map(|_| Event { letter: "raised".to_owned(), ..event.clone() });
                }
                Mark::SilentUncaught => trace.raised = trace.raised.and(raised.cloned()),
                Mark::Uncaught => trace.events.extend(raised.cloned()),
                Mark::Guess(place) if !trace.abstracted.contains(place) => trace.abstracted.push(place.clone()),
                Mark::Guess(_) | Mark::Silent | Mark::Dropped | Mark::Post(_) | Mark::Rest(_) => {}
            }
        }
        trace
    }
}

impl Input {
    /// If the text is a program, adds to an explanation the lines of the functions that it names, and the places that
    /// write some letters.
    pub fn locate(&self, explanation: &mut Explanation, letters: &[impl AsRef<str>]) {
        let Some(program) = self.program() else { return };
        let line = |(file, line): (&str, usize)| {
            let file = printable(file);
            if file == self.name { format!("line {line}") } else { format!("line {line} of {file}") }
        };
        let functions = explanation.rules.iter();
        let mut lines: Vec<String> =
            functions.filter_map(|name| Some(format!("{name} is defined on {}", line(self.place_of(name)?)))).collect();
        let events =
            program.marks.iter().filter_map(|mark| if let Mark::Event(event) = mark { Some(event) } else { None });
        let mut places = events.sorted().dedup().into_group_map_by(|event| event.letter.as_str());
        let written = letters.iter().filter_map(|letter| places.remove_entry(letter.as_ref()));
        lines.extend(written.take(SHOWN).map(|(letter, events)| {
            let mut shown = events
                .iter()
                .take(SHOWN)
                .map(|event| format!("{} in {}", line((&event.file, event.line)), event.function));
            format!(
                "{} is written on {}{}",
                show_word(&[letter]),
                shown.join(", "),
                if events.len() > SHOWN { ", …" } else { "" }
            )
        }));
        explanation.evidence.append(&mut lines);
    }
}
