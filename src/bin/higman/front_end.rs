//! Runs a request on the files that a command names, and makes its report.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::CommandFactory;
use higman::ask::{Answer, Certificate, Interim};
use higman::front::{self, FrontEnd, Host, Purpose, Reader, Reply, Request, Subjects, name_of, names};
use higman::{Budget, Error, Transducer};

use crate::arguments::Cli;
use crate::commands::Command;
use crate::input;
use crate::print::Printer;
use crate::report::Report;
use crate::status::Status;

struct CommandLine<'a> {
    cli: &'a Cli,
    reader: Reader<'a>,
    status: &'a Status,
    /// It is made once the inputs are read.
    printer: OnceCell<Arc<Printer>>,
    /// The report without a certificate, and the number of notes that its answer had.
    uncertified: OnceCell<(Report, usize)>,
}

pub fn run(
    cli: &Cli,
    request: Option<&Request>,
    modules: &[PathBuf],
    budget: &Budget,
    status: &Status,
) -> Result<Report, Error> {
    let options = input::options(&cli.input)?;
    let Some(request) = request else {
        return Ok(Report::of_text(|text| match cli.command {
            Command::Completions { shell } => clap_complete::generate(shell, &mut Cli::command(), "higman", text),
            _ => crate::manual::write(text),
        }));
    };
    let reader = Reader { options: &options, modules, host: status, budget, is_for_checker: false };
    let front_end = CommandLine { cli, reader, status, printer: OnceCell::new(), uncertified: OnceCell::new() };
    match front::run(request, &front_end, budget)? {
        Reply::Net(net, notes) => {
            notes.iter().for_each(|note| status.note(note));
            Ok(Report::of_text(|text| *text = net.into_bytes()))
        }
        Reply::Answer(answer, None) => front_end.printer().report(answer, budget),
        Reply::Answer(answer, Some(certificate)) => {
            let (mut report, told) = front_end.uncertified.into_inner().expect("a claim comes before its evidence");
            report.notes.extend(answer.notes[told..].iter().map(|note| format!("note: {note}")));
            Ok(Report { certificate: Some(certificate.to_string()), ..report })
        }
    }
}

impl CommandLine<'_> {
    fn printer(&self) -> &Arc<Printer> {
        self.printer.get().expect("the inputs are read before there is an answer")
    }
}

impl FrontEnd for CommandLine<'_> {
    fn subjects(&self, purpose: Purpose, is_for_checker: bool, budget: &Budget) -> Result<Subjects, Error> {
        let post = if let Command::Async { post, .. } = &self.cli.command { names(post)? } else { Vec::new() };
        let files = self.cli.command.inputs();
        let reader = Reader { is_for_checker, budget, ..self.reader };
        let subjects = reader.subjects(purpose, files[0], files.get(1).copied(), &post)?;
        self.printer.get_or_init(|| Printer::new(&self.cli.options, &subjects[0], reader.options));
        // The process ends with the report, and need not free the inputs first.
        std::mem::forget(subjects.clone());
        Ok(subjects)
    }

    fn certificate(&self) -> Result<(String, Vec<u8>), Error> {
        let path = self.cli.options.certificate.as_deref().expect("the arguments have been checked");
        if path == Path::new("-") && self.cli.command.inputs().contains(&path) {
            return Err(Error::Invalid("standard input cannot be both the certificate and an input".to_owned()));
        }
        Ok((name_of(path), self.status.bytes(path, Certificate::MAX_BYTES)?))
    }

    fn transducer(&self, budget: &Budget) -> Result<Option<Transducer>, Error> {
        self.cli.transducer_and_project().0.map(|path| Reader { budget, ..self.reader }.transducer(path)).transpose()
    }

    fn is_strict(&self) -> bool {
        self.cli.input.strict
    }

    fn keep_interim(&self, interim: Interim) {
        let printer = self.printer().clone();
        self.status.publish(move |stop| printer.at_limit(interim.at_limit(stop)));
    }

    /// The report is made now, so that the search for evidence cannot cost it.
    fn keep_uncertified(&self, answer: &Answer, claim: &Certificate, budget: &Budget) -> Result<(), Error> {
        let mut report = self.printer().report(answer.clone(), budget)?;
        self.uncertified.get_or_init(|| (report.clone(), answer.notes.len()));
        report.certificate = Some(claim.to_string());
        self.status.publish(move |stop| {
            report.notes.push(format!("note: the evidence of the certificate is left out, because {stop}"));
            Ok(report)
        });
        Ok(())
    }
}
