//! The text of an answer about the schedules of an asynchronous program.

use itertools::Itertools;

use super::caveats::places;
use super::style::Style;
use crate::languages::program::Task;
use crate::questions::ask::{Demand, Scheduled, TaskRun};

/// Of a longer list of runs, only so many at its start and at its end are shown, unless all are wanted.
const SHOWN_RUNS: usize = 20;

pub(super) fn schedules(found: &Scheduled, style: Style) -> Vec<String> {
    let meaning = match (found.demand, found.holds) {
        (Demand::Safe, true) => "no schedule fails",
        (Demand::Safe, false) => "a schedule fails",
        (Demand::Terminates, true) => "every schedule takes finitely many tasks",
        (Demand::Terminates, false) => "a schedule takes tasks for ever",
        (Demand::Bounded, true) => "the number of pending tasks is bounded",
        (Demand::Bounded, false) => "any number of tasks can be pending",
    };
    let mut lines = vec![if found.holds { "holds" } else { "does not hold" }.to_owned(), meaning.to_owned()];
    lines.extend(found.piling.iter().map(|task| format!("piles up: {}", placed(task))));
    for (label, runs) in
        [("schedule:", found.schedule.as_deref().unwrap_or_default()), ("and then again and again:", &found.cycle)]
    {
        let hidden =
            if style.full || runs.len() <= 3 * SHOWN_RUNS { 0..0 } else { SHOWN_RUNS..runs.len() - SHOWN_RUNS };
        lines.extend((!runs.is_empty()).then(|| label.to_owned()));
        lines.extend(runs[..hidden.start].iter().flat_map(run));
        lines.extend(
            (!hidden.is_empty()).then(|| format!("  … {} more; {} lists them", hidden.len(), style.full_option())),
        );
        lines.extend(runs[hidden.end..].iter().flat_map(run));
    }
    let guesses = found
        .schedule
        .iter()
        .flatten()
        .chain(&found.cycle)
        .flat_map(|run| run.abstracted.clone())
        .sorted()
        .dedup()
        .collect_vec();
    if !guesses.is_empty() {
        lines.push("this schedule passes through an abstraction, so the program may not have it".to_owned());
        lines.extend(places("  passes", &guesses, style));
    }
    lines.into_iter().map(|line| line.replace(char::is_control, "\u{fffd}")).collect()
}

fn placed(task: &Task) -> String {
    format!("{}:{}: {}", task.file, task.line, task.name)
}

fn run(run: &TaskRun) -> Vec<String> {
    let counted = |(count, task): (usize, &Task)| {
        if count == 1 { task.name.clone() } else { format!("{} × {count}", task.name) }
    };
    let posts = if run.posts.is_empty() {
        String::new()
    } else {
        format!(" posts {}", run.posts.iter().dedup_with_count().map(counted).join(", "))
    };
    let failure = run.failure.iter().map(|event| {
        let what = if event.letter == "uncaught" {
            "an exception is raised, and leaves the task"
        } else {
            "the assertion fails"
        };
        format!("  {}:{}: in {}, {what}", event.file, event.line, event.function)
    });
    [format!("  {}{posts}", run.task.as_ref().map_or("the top level".to_owned(), placed))]
        .into_iter()
        .chain(failure)
        .collect()
}
