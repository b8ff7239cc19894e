//! What a user sees of a program's scheme: its letters, the names of its rules, and the places where it abstracts.

use std::sync::Arc;

use itertools::Itertools;

use super::Translation;
use super::check::Checked;
use super::core::{Guess, RETURNED, Text};
use super::emit::Emitted;
use super::explore::{Graph, Passed, Schedules};
use super::flow::Flow;
use super::library::primitives::SILENT_PRINTF;
use super::literals;
use super::values::CodeId;
use crate::base::error::{Remark, Span};
use crate::base::files::{File, Files};
use crate::base::support::Map;
use crate::languages::caveats::{Abstracted, Assumed};
use crate::languages::program::{Dispatch, Event, Mark, Options, Program, Task, Tasks};
use crate::languages::regular::Alphabet;
use crate::languages::scheme::{Rule, RuleId, Runs};

/// The files, and where the lines of each start.
struct Lines<'a>(&'a Files, Vec<Vec<usize>>);

impl<'a> Lines<'a> {
    fn new(files: &'a Files) -> Self {
        let starts = |file: &File| [0].into_iter().chain(file.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self(files, files.all().iter().map(starts).collect())
    }

    fn file(&self, span: Span) -> String {
        self.0.find(span).0.name.clone()
    }

    fn line(&self, span: Span) -> usize {
        self.1[self.0.number_of(span)].partition_point(|&start| start <= self.0.find(span).1.start as usize)
    }

    fn column(&self, span: Span) -> usize {
        let (file, within) = self.0.find(span);
        file.text[self.1[self.0.number_of(span)][self.line(span) - 1]..within.start as usize].chars().count() + 1
    }
}

pub(super) fn translation(
    files: &Files,
    checked: &Checked,
    flow: &Flow,
    graph: &Graph,
    emitted: Emitted,
    options: &Options,
) -> Translation {
    let lines = Lines::new(files);
    let core = &checked.core;
    let mut names = Map::<CodeId, Arc<str>>::default();
    let mut taken = Map::<&str, Span>::default();
    let mut name_of = |id: CodeId| {
        let code = &flow.codes[id];
        let name = flow.codes[id].name.as_str();
        let name = names.entry(id).or_insert_with(|| {
            let is_plain =
                !["fun", "for", "while"].contains(&name) && *taken.entry(name).or_insert(code.span) == code.span;
            if is_plain { name.into() } else { format!("{name}@{}", lines.line(code.span)).into() }
        });
        name.clone()
    };
    let mut rules = Vec::new();
    let mut places = Vec::new();
    for (rule, block) in emitted.rules {
        let code = graph.blocks[block].call.code;
        rules.push(Rule { name: name_of(code), ..rule });
        places.push(flow.codes[code].span);
    }
    let width = emitted.marks.len().to_string().len();
    let numbers: Vec<String> = (0..emitted.marks.len()).map(|number| format!("{number:0width$}")).collect();
    let traced = Runs::of_words(&Alphabet::sorted(numbers.iter().map(String::as_str)), rules);
    let letter = |text: Text| literals::letter(&core.texts[text.index()]);
    let marks = emitted.marks.iter().map(|(&(passed, span), &code)| {
        let mut event = |letter: String| Event {
            letter,
            line: lines.line(span),
            function: name_of(code).to_string(),
            file: lines.file(span),
            called_from: None,
            called_from_file: None,
        };
        match passed {
            Passed::Post(kind) => Mark::Post(kind),
            Passed::Rest(outcome) => Mark::Rest(outcome),
            Passed::Event(Text::FAILURE) => Mark::Failure(event("assert_failure".to_owned())),
            Passed::Event(Text::DROPPED) => Mark::Dropped,
            Passed::Event(Text::RETURNED) if options.returned => Mark::Event(event(RETURNED.to_owned())),
            Passed::Event(Text::RETURNED) => Mark::Silent,
            Passed::Event(Text::UNCAUGHT) if span == Span::default() && core.has_chosen.is_some() => {
                Mark::SilentUncaught
            }
            Passed::Event(Text::UNCAUGHT) if span == Span::default() => Mark::Uncaught,
            Passed::Event(text) => letter(text).map_or(Mark::Silent, |letter| Mark::Event(event(letter))),
            Passed::Call(event) => {
                Mark::Call { file: lines.file(span), line: lines.line(span), of_event: lines.line(event) }
            }
            Passed::Raise => Mark::Raise(event("uncaught".to_owned())),
            Passed::Guess(guess) => Mark::Guess(Abstracted {
                file: lines.file(span),
                line: lines.line(span),
                column: lines.column(span),
                reason: reason(guess, options.ints),
            }),
        }
    });
    let unreached: Vec<String> = core.letters.iter().filter_map(|&text| letter(text)).collect();
    let assumptions = checked.assumed.iter().chain(&graph.assumed);
    let assumed = |name: &str, reason: &str, span: Span| Assumed {
        file: lines.file(span),
        line: lines.line(span),
        name: name.to_owned(),
        reason: reason.to_owned(),
    };
    let unknown_call = graph.unknown_call.map(|span| {
        let raising =
            if core.unknown_calls_raise { "any exception" } else { "only what a handler around the call catches" };
        assumed(
            "a function from outside",
            &format!("is taken to be silent, to return any value, and to raise {raising}"),
            span,
        )
    });
    let named = assumptions
        .clone()
        .map(|(assumption, &span)| assumed(&core.shown(assumption.name), &core.shown(assumption.reason), span));
    let (mut program, runs) = Program::new(
        traced,
        marks.collect(),
        &unreached,
        named.chain(unknown_call).collect(),
        core.has_chosen.is_some(),
    );
    program.may_have_idle_marks = !graph.origins.is_empty() && !core.has_tasks;
    let called = graph.assumed.iter().sorted_by_key(|(_, span)| **span).map(|(assumption, _)| assumption.name);
    let foreign = called.filter(|name| core.foreign_calls.contains(name)).unique();
    program.foreign_calls = foreign.map(|name| core.shown(name).into_owned()).collect();
    program.tasks = core.has_tasks.then(|| {
        let kind = |(number, (code, arguments)): (usize, &(Option<CodeId>, String))| {
            let posted = || emitted.marks.keys().find(|mark| mark.0 == Passed::Post(number)).map(|mark| mark.1);
            let span = code.map(|code| flow.codes[code].span).or_else(posted).unwrap_or_default();
            let name = code
                .map_or_else(|| format!("any@{}", lines.line(span)), |code| format!("{}{arguments}", name_of(code)));
            Task { name, file: lines.file(span), line: lines.line(span) }
        };
        tasks(graph.schedules.kinds.iter().enumerate().map(kind).collect(), &graph.schedules, &emitted.tasks)
    });
    let mut remarks = checked.remarks.clone();
    let is_made = |mark: &Mark| matches!(mark, Mark::Event(event) if options.track.contains(&event.letter));
    if !options.track.is_empty() && !program.marks.iter().any(is_made) {
        let message =
            "no run gets a value from a function of the option `track`, so there is no word and every property holds";
        remarks.push(Remark::guess(Span::default(), message));
    } else {
        program.named_events.clone_from(&checked.events);
    }
    let returns = emitted.marks.keys().find(|mark| mark.0 == Passed::Event(Text::RETURNED) && !options.returned);
    remarks.extend(returns.map(|&(_, span)| {
        Remark::fact(
            span,
            "the entry may return the resource to its caller; the option `returned` makes that the event `returned`",
        )
    }));
    let silent = assumptions
        .filter(|(assumption, _)| core.shown(assumption.reason) == SILENT_PRINTF)
        .min_by_key(|(_, span)| **span);
    remarks.extend(
        silent.map(|(assumption, &span)| {
            Remark::fact(span, format!("`{}` {SILENT_PRINTF}", core.shown(assumption.name)))
        }),
    );
    Translation { program, runs, places, remarks }
}

fn tasks(mut kinds: Vec<Task>, schedules: &Schedules, rules: &[RuleId]) -> Tasks {
    let counts = kinds.iter().map(|kind| kind.name.clone()).counts();
    let mut seen = Map::<String, usize>::default();
    for kind in kinds.iter_mut().filter(|kind| counts[&kind.name] > 1) {
        let number = *seen.entry(kind.name.clone()).and_modify(|number| *number += 1).or_insert(1);
        kind.name += &format!(" #{number}");
    }
    let dispatches = schedules.dispatches.iter().zip(rules);
    let dispatches =
        dispatches.map(|(each, &rule)| Dispatch { state: each.state, kind: each.kind, rule, ends: each.ends.clone() });
    Tasks { kinds, states: 1 + schedules.states, dispatches: dispatches.collect() }
}

fn reason(guess: Guess, ints: u32) -> String {
    match guess {
        Guess::Comparison => return format!("a comparison of values that are unknown, or integers beyond ±{ints}"),
        Guess::Constructor => "a test of a value that is unknown",
        Guess::Text => "a string that is unknown is printed",
        Guess::Cell => "any value that was ever put in a reference or a mutable field",
        Guess::Array => "any value that was ever put in an array",
        Guess::Data => "any of the lists or other recursive data that were made, or of their elements",
        Guess::Function => "any of the functions that were kept in data",
        Guess::Variant => "any of the values that were met here, which had too many combinations",
        Guess::Library => "a library function whose outcome the model does not compute",
        Guess::Name => "a name that a module which is not known may define too",
        Guess::Arity => "a call of an unknown function, which may or may not be full; annotate its result",
        Guess::Order => "arguments or fields whose order depends on a type that is not known",
        Guess::Namesake => "two exceptions of one name, which a module that is not known may make the same",
    }
    .to_owned()
}
