//! `closure`.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use higman::export::Abstraction;
use higman::{Budget, DownSet, Error, Explanation, Reading, Scheme, Stop};

use super::{Context, explanation_json};
use crate::arguments::{Format, Options};
use crate::caveats::Caveats;
use crate::report::{Answer, Exit, Report};

/// The time allowed for exporting a language after a limit was reached.
const LAST_EXPORT: Duration = Duration::from_millis(250);

/// Writes closures and separators as the options say.
pub(super) struct Exporter {
    options: Options,
    /// For the format `hrs`: the scheme that the automaton must fit.
    scheme: Option<Scheme>,
    reading: Reading,
    caveats: Option<Caveats>,
}

impl Context<'_> {
    pub(super) fn exporter(&self) -> Result<Arc<Exporter>, Error> {
        let fits = self.options.format == Format::Hrs && !self.reader.options.frontier;
        let scheme = fits.then(|| self.reader.inputs[0].1.scheme());
        Ok(Arc::new(Exporter {
            options: self.options.clone(),
            scheme,
            reading: self.reader.reading()?,
            caveats: self.reader.caveats(),
        }))
    }

    pub(super) fn closure(&mut self, file: &Path, explain: bool) -> Result<Report, Error> {
        let (language, exporter) = (self.reader.language(file)?, self.exporter()?);
        let closure = language.closure_reporting(self.options.engine(), self.budget, |bound| {
            let (bound, exporter) = (bound.clone(), exporter.clone());
            self.status.publish(move |stop| exporter.upper_bound(&bound, stop));
        });
        if let Some(stop) = closure.stopped {
            return exporter.upper_bound(&closure.set, stop);
        }
        let (set, kept) = (closure.set.clone(), exporter.clone());
        self.status.publish(move |_| kept.closure(&set, None, &Budget::default().with_timeout(LAST_EXPORT)));
        let explanation =
            explain.then(|| self.optional("the explanation is", language.explain_closure(&closure, self.budget)));
        let mut explanation = explanation.transpose()?.flatten();
        explanation.iter_mut().for_each(|own| self.reader.inputs[0].1.locate(own, &language.alphabet()));
        exporter.closure(&closure.set, explanation.as_ref(), self.budget)
    }
}

impl Exporter {
    /// A closure or separator in a format other than text.
    pub(super) fn write(&self, abstraction: Abstraction<'_>, budget: &Budget) -> Result<Option<String>, Error> {
        let abstraction = self.scheme.iter().fold(abstraction, Abstraction::with_ranks_of).with_ends_of(&self.reading);
        let abstraction = self
            .caveats
            .iter()
            .fold(abstraction, |own, caveats| own.with_abstracted(&caveats.abstracted).with_assumed(&caveats.assumed));
        self.options.export().map(|format| abstraction.write(format, budget)).transpose()
    }

    /// A closure as text, below comments on what its model abstracts and assumes.
    fn text(&self, set: &DownSet) -> String {
        let lines = self.caveats.as_ref().map(Caveats::lines).unwrap_or_default();
        lines.iter().flat_map(|line| ["# ", line, "\n"]).collect::<String>() + &set.to_string()
    }

    fn closure(&self, set: &DownSet, explanation: Option<&Explanation>, budget: &Budget) -> Result<Report, Error> {
        let remarks = explanation.iter().map(ToString::to_string);
        let (output, notes) = match (self.write(Abstraction::set(set), budget)?, explanation) {
            (None, _) => (std::iter::once(self.text(set)).chain(remarks).map(|text| text + "\n").collect(), Vec::new()),
            (Some(text), Some(explanation)) if self.options.format == Format::Json => {
                let json = serde_json::from_str(&text).unwrap_or_default();
                let mut answer = Answer { exit: Exit::Yes, lines: Vec::new(), json };
                answer.add(None, "explanation", explanation_json(explanation));
                return Ok(answer.report(&self.options));
            }
            (Some(text), _) => (text, remarks.collect()),
        };
        Ok(Report { exit: Exit::Yes, output: Some(output), notes })
    }

    /// The report of a closure that stopped at a limit.
    fn upper_bound(&self, bound: &DownSet, stop: Stop) -> Result<Report, Error> {
        let write =
            |bound: &DownSet| self.write(Abstraction::upper_bound(bound), &Budget::default().with_timeout(LAST_EXPORT));
        // Any upper bound is sound, so one that cannot be exported in time gives way to the coarsest.
        let output = write(bound).or_else(|_| write(&bound.coarsest()))?;
        let output = output
            .or_else(|| Some(format!("# NOT EXACT: an upper bound on the downward closure\n{}\n", self.text(bound))));
        Ok(Report {
            exit: Exit::Limit,
            output,
            notes: vec![format!("undecided: {stop}; the result is an upper bound")],
        })
    }
}
