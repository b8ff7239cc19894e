//! `diagonal` and `transform`, the commands on trees.

use std::path::Path;

use higman::{Engine, Error, Letters, Scheme, Transducer, show_word, transform};
use serde_json::{Value, json};

use super::{Context, explanation_json};
use crate::arguments::Step;
use crate::input::names;
use crate::report::{Answer, Exit, Report};

/// The letters of a question, and where they came from.
enum Chosen {
    Given(Vec<String>),
    Counted(Vec<String>),
    Inner(Vec<String>),
}

impl Chosen {
    fn new(scheme: &Scheme, given: Option<&[String]>) -> Result<Self, Error> {
        let owned = |names: Vec<&str>| names.into_iter().map(str::to_owned).collect();
        Ok(match (given, scheme.counted()) {
            (Some(lists), _) => Self::Given(names(lists)?),
            (None, Some(counted)) => Self::Counted(owned(counted)),
            (None, None) => Self::Inner(owned(scheme.inner_letters())),
        })
    }

    fn names(&self) -> Vec<&str> {
        let (Self::Given(names) | Self::Counted(names) | Self::Inner(names)) = self;
        names.iter().map(String::as_str).collect()
    }

    fn letters<'a>(&self, names: &'a [&'a str]) -> Letters<'a> {
        if matches!(self, Self::Counted(_)) { Letters::Total(names) } else { Letters::Each(names) }
    }
}

impl Context<'_> {
    pub(super) fn diagonal(&mut self, file: &Path, letters: Option<&[String]>, explain: bool) -> Result<Report, Error> {
        let (scheme, engine) = (self.reader.scheme(file)?, self.options.engine());
        let chosen = Chosen::new(&scheme, letters)?;
        let names = chosen.names();
        let mut result = match engine {
            Engine::Auto if explain => scheme.explain_diagonal(chosen.letters(&names), self.budget)?,
            _ => scheme.diagonal(chosen.letters(&names), engine, self.budget)?,
        };
        let word = |unbounded: bool| if unbounded { "unbounded" } else { "bounded" };
        let json = json!({ "unbounded": result.unbounded, "letters": names });
        let mut answer = Answer { exit: result.unbounded.into(), lines: vec![word(result.unbounded).to_owned()], json };
        self.secure(&answer, "the verdict on each letter is");
        let sets = match chosen {
            Chosen::Inner(_) if result.unbounded => Some(vec![names.iter().map(|&name| name.to_owned()).collect()]),
            Chosen::Inner(_) => {
                self.optional("the verdict on each letter is", scheme.unbounded_sets(&names, engine, self.budget))?
            }
            _ => None,
        };
        if let Some(sets) = sets {
            let unbounded: std::collections::HashSet<&str> = sets.iter().flatten().map(String::as_str).collect();
            answer
                .lines
                .extend(names.iter().map(|name| format!("{}: {}", show_word(&[name]), word(unbounded.contains(name)))));
            answer.add(None, "each", names.iter().map(|&name| (name, Value::from(unbounded.contains(name)))).collect());
            let shown = sets.iter().map(|set| {
                format!(" {{{}}}", set.iter().map(|name| show_word(&[name])).collect::<Vec<_>>().join(", "))
            });
            let shown = if sets.is_empty() { " none, as there is no tree".to_owned() } else { shown.collect() };
            answer.add(format!("maximal unbounded sets:{shown}"), "maximal_sets", json!(sets));
        }
        if explain {
            self.reader.inputs[0].1.locate(&mut result.explanation, &names);
            answer.add(result.explanation.to_string(), "explanation", explanation_json(&result.explanation));
        }
        Ok(self.report(answer))
    }

    pub(super) fn transform(
        &mut self,
        step: Step,
        file: &Path,
        letters: Option<&[String]>,
        with: Option<&Path>,
    ) -> Result<Report, Error> {
        let (scheme, budget) = (self.reader.scheme(file)?, self.budget);
        let result = match step {
            Step::Scheme => scheme,
            Step::Productive => transform::productive(&scheme, budget)?,
            Step::Normalize => transform::normalize(&scheme, budget)?,
            Step::Simplify => transform::simplify(&scheme, budget)?,
            Step::Lower => transform::lower(&scheme, budget)?,
            Step::Narrow => {
                let chosen = Chosen::new(&scheme, letters)?;
                transform::narrow(&scheme, chosen.letters(&chosen.names()), budget)?
            }
            Step::Transduce => {
                let source = self.reader.source(with.expect("the parser requires --with"))?;
                transform::transduce(&scheme, &Transducer::read(&source)?, budget)?
            }
        };
        let text = result.to_string();
        Ok(self.listing(Answer {
            exit: Exit::Yes,
            lines: vec![text.trim_end().to_owned()],
            json: json!({ "order": result.order(), "scheme": text }),
        }))
    }
}
