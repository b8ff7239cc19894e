//! From a [`Source`] to an [`Input`]: run the reader, pick the grammar and its start, and collect the notes.

use super::format::Start;
use super::parsed::Parsed;
use super::{Input, InputFormat, Source, cfg, dispatch, hints, start};
use crate::base::budget::Budget;
use crate::base::error::{Error, Fault};
use crate::languages::scheme::Scheme;

impl Source {
    /// The number of languages in the text. Only a Covenant file can hold more than one.
    pub fn languages(&self) -> Result<usize, Error> {
        self.languages_within(&Budget::default())
    }

    pub(crate) fn languages_within(&self, budget: &Budget) -> Result<usize, Error> {
        if self.format == InputFormat::Cfg { Ok(self.parse_with(budget, cfg::parse)?.len()) } else { Ok(1) }
    }

    /// Reads the text as a scheme. A grammar or regular expression gives a scheme of order 1 that generates its words.
    pub fn scheme(&self) -> Result<Scheme, Error> {
        Ok(self.input(&Budget::default())?.scheme())
    }

    /// The input as the readers give it. [`read`](Self::read) then drops the guesses of a program that no run reaches.
    pub(crate) fn input(&self, budget: &Budget) -> Result<Input, Error> {
        self.read_leniently(budget)?.unless_guessed(self)
    }

    pub(super) fn read_leniently(&self, budget: &Budget) -> Result<Input, Error> {
        if let Some(name) = self.program.raises.iter().find(|name| self.program.never_raises.contains(name)) {
            return Err(Error::Invalid(format!(
                "the option `raises` and the option `never_raises` both name `{name}`"
            )));
        }
        if !self.program.post.is_empty() && !self.program.track.is_empty() {
            return Err(Error::Invalid("the option `track` does not follow a resource from task to task".to_owned()));
        }
        let mut notes = Vec::new();
        let all = self.parse_with(budget, |_, budget| {
            self.parse(&mut notes, budget).map_err(|fault| hints::improved(fault, self, budget))
        })?;
        let name = &self.name;
        let count = all.len();
        let chosen = self.grammar.or((count == 1).then_some(1)).ok_or_else(|| {
            Error::Invalid(format!(
                "{name} holds {count} grammars\nhelp: pick one with the option `grammar = N`, counting from 1"
            ))
        })?;
        let mut parsed = all.into_iter().nth(chosen.wrapping_sub(1)).ok_or_else(|| {
            Error::Invalid(format!("{name} has no grammar {chosen}: it holds {count}, counting from 1"))
        })?;
        match (&self.start, self.format.start()) {
            (None, _) | (_, Start::RuleBeforeReading) => {}
            (Some(_), Start::Entry) => {
                notes.push(format!("the option `start` was ignored for {name}; the option `entry` names a function"))
            }
            (Some(_), Start::Fixed) => {
                notes.push(format!("{name} has no rules, so the option `start` was ignored for it"))
            }
            (Some(rule), kind @ (Start::Rule | Start::RuleInAnyCase)) => {
                self.parse_with(budget, |_, _| start::start_at(&mut parsed, rule, kind == Start::RuleInAnyCase))?
            }
        }
        notes.extend(self.guessed_encoding.map(|encoding| {
            format!("{name} is not UTF-8, and was read as {encoding}; the option `encoding` names another encoding")
        }));
        // In another module, an encoding matters only within quotes. Many old files have an accent in their licence.
        let has_odd_literal =
            |module: &&Source| module.text().lines().any(|line| !line.is_ascii() && line.contains('"'));
        notes.extend(self.modules.iter().filter(has_odd_literal).filter_map(|module| {
            let encoding = module.guessed_encoding?;
            Some(format!(
                "{} is not UTF-8, and was read as {encoding}; the option `encoding` names another encoding",
                module.name
            ))
        }));
        if self.guessed_format {
            notes.push(format!(
                "{name} was read in the format `{}`; the option `format` names another",
                self.format.name()
            ));
        }
        Ok(Input::new(self, parsed, notes))
    }

    /// The extension `.ebnf` is also used for BNF with brackets, so that is tried too.
    fn parse(&self, notes: &mut Vec<String>, budget: &Budget) -> Result<Vec<Parsed>, Fault> {
        let as_named = dispatch::parse(self, self.format, budget);
        let name = &self.name;
        let Some(Ok(plain)) = self.by_ebnf_extension.then(|| dispatch::parse(self, InputFormat::Bnf, budget)) else {
            return as_named;
        };
        let Ok(as_named) = as_named else {
            notes.push(format!(
                "{name} was read in the format `bnf`; the option `format = ebnf` shows why it is not EBNF"
            ));
            return Ok(plain);
        };
        if as_named[0].content.scheme().alphabet != plain[0].content.scheme().alphabet {
            notes.push(format!(
                "{name} was read as EBNF, with each character a letter; with the option `format = bnf` each string is one"
            ));
        }
        Ok(as_named)
    }
}
