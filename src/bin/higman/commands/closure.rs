//! `closure`.

use std::path::Path;
use std::time::Duration;

use higman::export::Abstraction;
use higman::{Budget, DownSet, Error, Explanation, Language, Stop};

use super::{Context, explanation_json};
use crate::arguments::{Format, Options};
use crate::report::{Answer, Exit, Report};
use crate::supervisor::Status;

/// The time allowed for exporting an upper bound after a limit was reached.
const LAST_EXPORT: Duration = Duration::from_millis(250);

impl Context<'_> {
    pub(super) fn closure(&mut self, file: &Path, explain: bool, status: &Status) -> Result<Report, Error> {
        let source = self.reader.only_source(file)?;
        let language = Language::read(&source, &self.reader.reading()?)?;
        status.publish(DownSet::everything(&language.alphabet()));
        let closure =
            language.closure_reporting(self.options.engine(), self.budget, |bound| status.publish(bound.clone()));
        status.publish(closure.set.clone());
        if let Some(stop) = closure.stopped {
            return upper_bound(&closure.set, stop, self.options);
        }
        let explanation = if explain {
            self.optional("the explanation is", language.explain_closure(&closure, self.budget))?
        } else {
            None
        };
        let scheme = (self.options.format == Format::Hrs && !self.reader.options.frontier)
            .then(|| source.scheme())
            .transpose()?;
        let abstraction = Abstraction::closure(&closure);
        let abstraction = scheme.as_ref().map_or(abstraction, |scheme| abstraction.with_ranks_of(scheme));
        match self.options.format {
            Format::Text => {
                let explanation = explanation.map(|explanation| format!("{explanation}\n")).unwrap_or_default();
                Ok(Report {
                    exit: Exit::Yes,
                    output: Some(format!("{}\n{explanation}", closure.set)),
                    notes: Vec::new(),
                })
            }
            _ => export(&abstraction, explanation.as_ref(), self.options, self.budget),
        }
    }
}

/// The report of a closure that stopped at a limit.
pub fn upper_bound(bound: &DownSet, stop: Stop, options: &Options) -> Result<Report, Error> {
    let write = |bound: &DownSet| {
        export(&Abstraction::upper_bound(bound), None, options, &Budget::default().with_timeout(LAST_EXPORT))
    };
    let output = match options.format {
        Format::Text => Some(format!("# NOT EXACT: an upper bound on the downward closure\n{bound}\n")),
        // Any upper bound is sound, so one that cannot be exported in time gives way to the coarsest.
        _ => write(bound).or_else(|_| write(&DownSet::everything(&bound.alphabet())))?.output,
    };
    Ok(Report { exit: Exit::Limit, output, notes: vec![format!("undecided: {stop}; the result is an upper bound")] })
}

/// A closure or separator in a format other than text.
pub(super) fn export(
    abstraction: &Abstraction<'_>,
    explanation: Option<&Explanation>,
    options: &Options,
    budget: &Budget,
) -> Result<Report, Error> {
    let output = options.export().map(|format| abstraction.write(format, budget)).transpose()?;
    Ok(match (explanation, &output) {
        (Some(explanation), Some(text)) if options.format == Format::Json => {
            let mut answer =
                Answer { exit: Exit::Yes, lines: Vec::new(), json: serde_json::from_str(text).unwrap_or_default() };
            answer.add(None, "explanation", explanation_json(explanation));
            answer.report(options)
        }
        _ => Report { exit: Exit::Yes, output, notes: explanation.iter().map(ToString::to_string).collect() },
    })
}
