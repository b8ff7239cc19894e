//! The command line. It parses arguments, reads files and prints. Each question is one call of [`higman::ask`].

mod arguments;
mod certificates;
mod commands;
mod input;
mod manual;
mod memory;
mod output;
#[cfg(feature = "ocaml")]
mod parser_memory;
mod print;
mod progress;
mod report;
mod status;
mod supervisor;

use std::io::Write;

use clap::Parser;
use higman::Error;
use higman::front::{Host, printable, project};

use arguments::{Cli, Command};
use output::Destination;
use report::{Exit, Failure, Report, statistics};
use supervisor::Supervisor;

#[global_allocator]
static ALLOCATOR: memory::Allocator = memory::Allocator;

fn main() {
    let cli = Cli::parse();
    #[cfg(feature = "ocaml")]
    parser_memory::install();
    let supervisor = Supervisor::new(&cli.options);
    let (exit, messages) = match run(cli, &supervisor) {
        Ok(report) => (report.exit, report.notes),
        Err(Failure(message)) => (Exit::BadInput, vec![format!("error: {message}")]),
    };
    for message in supervisor.status.with(|state| std::mem::take(&mut state.notes)).into_iter().chain(messages) {
        // There is nowhere left to report a failure to write to standard error.
        let _ = message.split('\n').try_for_each(|line| writeln!(std::io::stderr(), "{}", printable(line)));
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
    let (certificate, reads_it) = (options.certificate.as_deref(), matches!(cli.command, Command::Verify { .. }));
    let inputs: Vec<_> = inputs.into_iter().chain(certificate.filter(|_| reads_it)).collect();
    let destination = Destination::new(options.output.as_deref(), &inputs)?;
    let for_certificate =
        certificate.filter(|_| !reads_it).map(|path| Destination::new(Some(path), &inputs)).transpose()?;
    if for_certificate.as_ref().is_some_and(|other| other.is(&destination)) {
        return Err(Failure("the certificate and the answer cannot go to the same place".to_owned()));
    }
    cli.notes().iter().for_each(|note| status.note(note));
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
    if for_certificate.is_some() && report.certificate.is_none() {
        report.notes.push("note: no certificate was written, because there is no exact answer".to_owned());
    }
    // The certificate goes first, so that a failure to write it leaves no answer that looks like success.
    let mut outputs = [for_certificate.zip(report.certificate.take()), Some(destination).zip(report.output.take())]
        .into_iter()
        .flatten();
    let mut deliver = |(destination, text): (Destination, String)| {
        if !destination.may_block(&text) {
            return destination.write(&text, &false.into());
        }
        supervisor.deliver(move |started| destination.write(&text, started)).unwrap_or_else(|stop| {
            (report.exit, report.notes) = (Exit::Limit, vec![format!("the result was not written: {stop}")]);
            Ok(())
        })
    };
    outputs.try_for_each(&mut deliver)?;
    Ok(report)
}
