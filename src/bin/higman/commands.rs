//! From the arguments of each command to one call of the library.

use std::path::PathBuf;

use clap::CommandFactory;
use higman::ask::{Answer, Asker, Demand, Property, Subject, Transformation};
use higman::front::{Host, Reader, names};
use higman::{Budget, Error, export, parse_word};

use crate::arguments::{self, Cli, Command, Question, Step};
use crate::print::Printer;
use crate::report::Report;
use crate::status::Status;
use crate::{certificates, input};

pub fn run(cli: &Cli, modules: &[PathBuf], budget: &Budget, status: &Status) -> Result<Report, Error> {
    let options = input::options(&cli.input)?;
    let reader = Reader {
        options: &options,
        modules,
        host: status,
        budget,
        is_for_checker: matches!(cli.command, Command::Verify { .. }),
    };
    let subjects = match &cli.command {
        Command::Completions { shell } => {
            return Ok(Report::of_text(|text| clap_complete::generate(*shell, &mut Cli::command(), "higman", text)));
        }
        Command::Verify { .. } => return certificates::verify(cli, &reader, budget),
        Command::Man => return Ok(Report::of_text(crate::manual::write)),
        Command::Check { file, question: Question { within_file: Some(property), .. } } => {
            reader.with_property(file, property)?
        }
        Command::Check { file, question: Question { tree_automaton: true, .. } } => reader.with_automaton(file)?,
        Command::Async { file, post, .. } => reader.with_tasks(file, &names(post)?)?,
        Command::Separate { left, complement: true, .. } => reader.only(left)?,
        Command::Separate { left, right, .. } | Command::Compare { left, right } => {
            reader.pair(left, right.as_deref())?
        }
        Command::Reach { leader, contributor, .. } => reader.pair(leader, Some(contributor))?,
        Command::Closure { file, .. }
        | Command::Diagonal { file, .. }
        | Command::Check { file, .. }
        | Command::Words { file, .. }
        | Command::Info { file }
        | Command::Transform { file, .. } => reader.only(file)?,
    };
    let printer = Printer::new(&cli.options, &subjects[0], &options);
    let explains =
        matches!(cli.command, Command::Closure { explain: true, .. } | Command::Diagonal { explain: true, .. });
    let asker =
        Asker::new(budget).with_engine(cli.options.engine()).with_explanations(explains).with_strict(cli.input.strict);
    let asker = asker.with_observer(|interim| {
        let printer = printer.clone();
        status.publish(move |stop| printer.at_limit(interim.at_limit(stop)));
    });
    if let Some(format) = cli.options.net_format() {
        let answer = asker.petri_net(&subjects[0])?;
        answer.notes.iter().for_each(|note| status.note(note));
        let net = export::net(&answer, format)?;
        return Ok(Report::of_text(|text| *text = net.into_bytes()));
    }
    let answer = ask(cli, &asker, &subjects, &reader)?;
    if cli.options.certificate.is_some() && answer.stopped.is_none() {
        return certificates::certify(cli, &asker, &subjects, answer, printer.as_ref(), status, budget);
    }
    // The process ends with the report, and need not free the inputs first.
    std::mem::forget(subjects);
    printer.report(answer, budget)
}

fn ask(cli: &Cli, asker: &Asker<'_>, subjects: &[Subject], reader: &Reader<'_>) -> Result<Answer, Error> {
    let command = &cli.command;
    let (first, last) = (&subjects[0], &subjects[subjects.len() - 1]);
    let letters = match command {
        Command::Diagonal { letters, .. } | Command::Transform { letters, .. } => {
            letters.as_deref().map(names).transpose()?
        }
        _ => None,
    };
    let letters: Option<Vec<&str>> = letters.as_ref().map(|names| names.iter().map(String::as_str).collect());
    Ok(match command {
        Command::Closure { .. } => asker.closure(first)?.general(),
        Command::Diagonal { .. } => asker.diagonal(first, letters.as_deref())?.general(),
        Command::Separate { complement: true, .. } => asker.separate_from_complement(first)?.general(),
        Command::Separate { .. } => asker.separate(first, last)?.general(),
        Command::Reach { initial, target, .. } => asker.reach(first, last, initial, target)?.general(),
        Command::Async { question, .. } => {
            let demand = match question {
                arguments::Demand::Safe => Demand::Safe,
                arguments::Demand::Terminates => Demand::Terminates,
                arguments::Demand::Bounded => Demand::Bounded,
            };
            asker.schedules(first, demand)?.general()
        }
        Command::Compare { .. } => asker.compare(first, last)?.general(),
        Command::Words { count, max_length, .. } => asker.words(first, *count, *max_length)?.general(),
        Command::Info { .. } => asker.info(first)?.general(),
        Command::Check { question, .. } => {
            let word = parse_word(question.word.as_deref().or(question.subword.as_deref()).unwrap_or(""))?;
            let property = match question {
                Question { word: Some(_), .. } => Property::Word(&word),
                Question { subword: Some(_), .. } => Property::Subword(&word),
                Question { text: Some(text), .. } => Property::Text(text),
                Question { within: Some(expression), .. } => Property::Within(expression),
                Question { tree_automaton: true, .. } => Property::TreeAutomaton,
                _ => Property::WithinLanguage(last),
            };
            asker.check(first, property)?.general()
        }
        Command::Transform { step, .. } => {
            let transducer = cli.transducer_and_project().0.map(|path| reader.transducer(path)).transpose()?;
            let step = match step {
                Step::Scheme => Transformation::Scheme,
                Step::Productive => Transformation::Productive,
                Step::Normalize => Transformation::Normalize,
                Step::Simplify => Transformation::Simplify,
                Step::Narrow => Transformation::Narrow(letters.as_deref()),
                Step::Lower => Transformation::Lower,
                Step::Transduce => Transformation::Transduce(transducer.as_ref().expect("the parser requires --with")),
            };
            asker.transform(first, step)?.general()
        }
        Command::Completions { .. } | Command::Man | Command::Verify { .. } => unreachable!("these have returned"),
    })
}
