//! The command line: arguments and reports. Every algorithm is in the library.

mod arguments;
mod commands;
mod input;
mod output;
mod report;
mod supervisor;

use std::io::Write;

use clap::Parser;

use arguments::Cli;
use report::{Exit, Failure};

fn main() {
    let cli = Cli::parse();
    let destination = cli.options.output.clone();
    let outcome = cli.check().and_then(|()| output::check(destination.as_deref())).and_then(|()| supervisor::run(cli));
    let outcome = outcome.and_then(|report| output::write(destination.as_deref(), &report.output).map(|()| report));
    let (exit, messages) = match outcome {
        Ok(report) => (report.exit, report.notes),
        Err(Failure(message)) => (Exit::BadInput, vec![format!("error: {message}")]),
    };
    for message in messages {
        // There is nowhere left to report a failure to write to standard error.
        let _ = writeln!(std::io::stderr(), "{message}");
    }
    // This does not wait for a worker that is still winding down after a limit.
    std::process::exit(exit as i32);
}
