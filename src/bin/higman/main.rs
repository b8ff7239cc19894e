//! The command line. It parses arguments, reads files and prints. Each question is one call of [`higman::ask`].

mod arguments;
mod commands;
mod input;
mod manual;
mod memory;
mod output;
mod print;
mod progress;
mod project;
mod report;
mod status;
mod supervisor;

use std::io::Write;

use clap::Parser;
use higman::Error;

use arguments::Cli;
use report::{Exit, Failure, Report, statistics};
use supervisor::Supervisor;

#[global_allocator]
static ALLOCATOR: memory::Allocator = memory::Allocator;

fn main() {
    let cli = Cli::parse();
    let supervisor = Supervisor::new(&cli.options);
    let (exit, messages) = match run(cli, &supervisor) {
        Ok(report) => (report.exit, report.notes),
        Err(Failure(message)) => (Exit::BadInput, vec![format!("error: {message}")]),
    };
    for message in supervisor.status.with(|state| std::mem::take(&mut state.notes)).into_iter().chain(messages) {
        // There is nowhere left to report a failure to write to standard error.
        let _ = writeln!(std::io::stderr(), "{message}");
    }
    // This does not wait for a worker that is still winding down after a limit.
    std::process::exit(exit as i32);
}

fn run(cli: Cli, supervisor: &Supervisor) -> Result<Report, Failure> {
    cli.check().map_err(|message| Failure(message.to_owned()))?;
    let (options, key, status) = (cli.options.clone(), cli.command.verdict_key(), supervisor.status.clone());
    let (transducer, project) = cli.transducer_and_project();
    let modules = project::files(&project).map_err(|error| Failure(error.to_string()))?;
    let inputs: Vec<_> =
        cli.command.inputs().into_iter().chain(transducer).chain(modules.iter().map(AsRef::as_ref)).collect();
    let destination = output::Destination::new(options.output.as_deref(), &inputs)?;
    cli.notes().into_iter().for_each(|note| status.note(note));
    let budget = supervisor.budget();
    let finished = supervisor.run(move || (commands::run(&cli, &modules, &budget, &status), budget.passes()))?;
    let (outcome, passes) = finished.unwrap_or_else(|stop| (Err(stop.into()), Vec::new()));
    let outcome = match (outcome, supervisor.status.with(|state| state.fallback.take())) {
        (Err(Error::Limit(stop)), Some(fallback)) => fallback(stop),
        (outcome, unused) => {
            std::mem::forget(unused);
            outcome
        }
    };
    let mut report = match outcome {
        Ok(report) => report,
        Err(Error::Limit(stop)) => Report::undecided(stop, key, &options),
        Err(error) => return Err(Failure(error.to_string())),
    };
    if options.stats {
        report.notes.extend(statistics(&passes));
    }
    match report.output.take() {
        None => {}
        Some(text) if !destination.may_block(&text) => destination.write(&text, &false.into())?,
        Some(text) => match supervisor.deliver(move |started| destination.write(&text, started)) {
            Ok(written) => written?,
            Err(stop) => {
                (report.exit, report.notes) = (Exit::Limit, vec![format!("the result was not written: {stop}")])
            }
        },
    }
    Ok(report)
}
