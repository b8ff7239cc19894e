//! How long words can be, and which rules let them grow.

use crate::base::budget::{Budget, Steps};
use crate::base::error::Error;
use crate::languages::regular::{Alphabet, Dag, Letter};
use crate::read::formats::{Content, Input};
use crate::solve::closure::closure_of;
use crate::solve::diagonal::pumped_rules;
use crate::solve::engine::Engine;
use crate::solve::language::Language;
use crate::solve::tables::repeating_rules;

/// A rule that can repeat without bound, and adds letters each time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repetition {
    /// Its name.
    pub rule: String,
    /// The line on which the text first defines it.
    pub line: Option<usize>,
    /// For a context-free grammar: a word in which it goes round three times, unless that is long.
    pub word: Option<Vec<String>>,
}

/// With this in place of every letter, only the lengths of words are left.
fn one_letter() -> Alphabet {
    Alphabet::sorted(["letter"])
}

impl Language {
    /// The length of the longest word, in decimal digits, unless there is no word or no longest one.
    ///
    /// ```
    /// let language: higman::Language = "<S> ::= <P> <P> | c\n<P> ::= a b".parse()?;
    /// assert_eq!(language.longest(&higman::Budget::default())?.unwrap(), "4");
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn longest(&self, budget: &Budget) -> Result<Option<String>, Error> {
        let runs = self.runs.relabeled(&one_letter(), |_| Some(Letter(0)));
        let form = self.with_runs(runs).form();
        let allowed = Steps::EVIDENCE.max(Steps::of_round(form.scheme().size(), 2));
        let set = budget.optional(allowed, || closure_of(&form, Engine::Auto, budget, &mut |_| {}).exact())?;
        Ok(set.dag.most(set.root, Letter(0)).filter(|_| set.root != Dag::EMPTY).map(|length| length.to_string()))
    }
}

impl Input {
    /// For a context-free grammar, each rule that repeats without bound. For any other input, those on some one cycle,
    /// if a short search finds one.
    ///
    /// ```
    /// let input = higman::Source::new("in.gbnf", "root ::= \"x\" tail\ntail ::= \"!\"*").read()?;
    /// let found = input.repetitions(&higman::Budget::default())?;
    /// assert_eq!((&*found[0].rule, found[0].word.as_ref().unwrap().concat()), ("tail", "x!!!".to_owned()));
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn repetitions(&self, budget: &Budget) -> Result<Vec<Repetition>, Error> {
        if let Content::Runs(runs) = &self.content
            && let Some(grammar) = runs.grammar()
        {
            let found = repeating_rules(&grammar, self.written(), budget)?.into_iter().map(|(rule, word)| Repetition {
                rule: grammar.rules[rule].name.to_string(),
                line: self.line_of(&grammar.rules[rule].name),
                word: word.map(|word| grammar.alphabet.witness(&word)),
            });
            return Ok(found.collect());
        }
        let lengths = self.scheme().relabeled(&one_letter(), |_| Some(Letter(0)));
        let rules = pumped_rules(&lengths, budget).into_iter().filter(|rule| self.line_of(rule).is_some());
        Ok(rules.map(|rule| Repetition { rule: rule.to_string(), line: self.line_of(&rule), word: None }).collect())
    }
}
