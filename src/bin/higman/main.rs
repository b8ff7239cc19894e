//! The command line. It parses arguments, reads files and prints. Each command is one request to [`higman::front::run`].

mod arguments;
mod commands;
mod front_end;
mod input;
mod logging;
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
use higman::front::{Host, Spelling, printable, project};
use mimalloc::MiMalloc;

use arguments::Cli;
use commands::Command;
use output::Destination;
use report::{Exit, Failure, Report, statistics};
use supervisor::Supervisor;

/// The engine makes many small allocations, at which this one is quicker than the system's.
#[global_allocator]
static ALLOCATOR: memory::Allocator<MiMalloc> = memory::Allocator(MiMalloc);

/// Ends the process when a thread that is no worker gets no memory.
fn without_memory() {
    let _ = std::io::stderr().write_all(b"undecided: the memory limit was reached\n");
    std::process::exit(Exit::Limit as i32);
}

fn main() {
    let cli = Cli::parse();
    logging::install(cli.options.verbose);
    #[cfg(feature = "ocaml")]
    parser_memory::install();
    let supervisor = Supervisor::new(&cli.options);
    let (exit, messages) = match run(cli, &supervisor) {
        Ok(report) => (report.exit, report.notes),
        Err(Failure(message)) => (Exit::BadInput, vec![format!("error: {message}")]),
    };
    for message in supervisor.status.with(|state| std::mem::take(&mut state.notes)).into_iter().chain(messages) {
        let message = Spelling::CommandLine.message(&message);
        // There is nowhere left to report a failure to write to standard error.
        let _ = message.split('\n').try_for_each(|line| writeln!(std::io::stderr(), "{}", printable(line)));
    }
    // This does not wait for a worker that is still winding down after a limit.
    std::process::exit(exit as i32);
}

fn run(cli: Cli, supervisor: &Supervisor) -> Result<Report, Failure> {
    cli.check().map_err(|message| Failure(message.to_owned()))?;
    let request = cli.request().map_err(|error| Failure(error.to_string()))?;
    let key = request.as_ref().and_then(|request| request.question.verdict_key());
    let options = cli.options.clone();
    let status = supervisor.status.clone();
    let (transducer, project) = cli.transducer_and_project();
    let modules = project::files(&project).map_err(|error| Failure(error.to_string()))?;
    let inputs: Vec<_> =
        cli.command.inputs().into_iter().chain(transducer).chain(modules.iter().map(AsRef::as_ref)).collect();
    let certificate = options.certificate.as_deref();
    let reads_it = matches!(cli.command, Command::Verify { .. });
    let inputs: Vec<_> = inputs.into_iter().chain(certificate.filter(|_| reads_it)).collect();
    let destination = Destination::new(options.output.as_deref(), &inputs)?;
    let for_certificate =
        certificate.filter(|_| !reads_it).map(|path| Destination::new(Some(path), &inputs)).transpose()?;
    if for_certificate.as_ref().is_some_and(|other| other.is(&destination)) {
        return Err(Failure("the certificate and the answer cannot go to the same place".to_owned()));
    }
    cli.notes().iter().for_each(|note| status.note(note));
    let budget = supervisor.budget().with_brief_evidence(request.as_ref().is_some_and(|request| !request.full));
    let finished = supervisor
        .run(move || (front_end::run(&cli, request.as_ref(), &modules, &budget, &status), budget.passes()))?;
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
            report.exit = Exit::Limit;
            report.notes = vec![format!("the result was not written: {stop}")];
            Ok(())
        })
    };
    outputs.try_for_each(&mut deliver)?;
    Ok(report)
}
