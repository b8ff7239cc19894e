//! Questions about the subwords of a [`Language`].

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::caveats::SharedCaveats;
use crate::languages::regular::DownSet;
use crate::read::formats::parse_expressions_over;
use crate::solve::closure::{Closure, closure_of, explain_closure};
use crate::solve::diagonal::Explanation;
use crate::solve::engine::Engine;
use crate::solve::language::Language;
use crate::solve::separate::{Separability, Separation, separate};
use crate::solve::within::{Inclusion, Property, within};

impl Language {
    /// The downward closure: all words that some word of the language has as a subword.
    ///
    /// This cannot fail. When a limit is reached, the result is an upper bound and says so.
    ///
    /// ```
    /// use higman::{Budget, Engine, Language};
    ///
    /// let language: Language = "S -> F b e.  F g x -> g x | a (F (B g) (c x)).  B g x -> b (g x).".parse()?;
    /// let closure = language.closure(Engine::Auto, &Budget::default());
    /// assert!(closure.is_exact());
    /// assert_eq!(closure.set.to_string(), "a* b* c*");
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn closure(&self, engine: Engine, budget: &Budget) -> Closure {
        self.closure_reporting(engine, budget, |_| {})
    }

    /// Like [`closure`](Self::closure), and calls `report` with each upper bound on the way that is not yet exact.
    #[doc(hidden)]
    pub fn closure_reporting(&self, engine: Engine, budget: &Budget, mut report: impl FnMut(&DownSet)) -> Closure {
        let mut report = |bound: DownSet| report(&bound.resting_on(&self.caveats).into_upper_bound());
        report(DownSet::all_words(self.letters()));
        let mut closure = closure_of(&self.form(), engine, budget, &mut report);
        closure.set.caveats = self.caveats.clone();
        closure
    }

    /// The method that gave a closure of this language, a real word for each ideal, and the shortest forbidden subwords.
    ///
    /// ```
    /// use higman::{Budget, Engine, Language};
    ///
    /// let (language, budget): (Language, _) = ("S -> F e.  F x -> x | a (F (b x)).".parse()?, Budget::default());
    /// let explanation = language.explain_closure(&language.closure(Engine::Auto, &budget), &budget)?;
    /// assert_eq!(explanation.evidence, ["a* b* is approached by the word: a a b b", "no word has the subword: b a"]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn explain_closure(&self, closure: &Closure, budget: &Budget) -> Result<Explanation, Error> {
        explain_closure(self, closure, budget)
    }

    /// Whether every word matches a regular expression over named letters.
    ///
    /// ```
    /// let language: higman::Language = "S -> open R.  R -> read R | close e | e.".parse()?;
    /// let result = language.within("open read* close", &higman::Budget::default())?;
    /// assert_eq!(result.counterexample.unwrap(), ["open"]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn within(&self, expression: &str, budget: &Budget) -> Result<Inclusion, Error> {
        let (alphabet, mut parsed) = parse_expressions_over("<expression>", &[expression], self.letters(), budget)?;
        let regular = parsed.remove(0);
        let unknown = regular.alphabet.names().skip(alphabet.len()).map(str::to_owned).collect();
        let (holds, word) = within(&self.over(&alphabet).prepared(budget)?, Property::Expression(regular), budget)?;
        Ok(Inclusion { holds, counterexample: word.map(|word| alphabet.witness(&word)), unknown })
    }

    /// Whether every word lies in another language, which must be regular by its form.
    ///
    /// That holds of expressions and automata, and of grammars that recurse only at the left or only at the right.
    ///
    /// ```
    /// let (left, right): (higman::Language, _) = ("<S> ::= a <S> b | c".parse()?, "S -> a S | b S | c S | e.".parse()?);
    /// assert!(left.within_language(&right, &higman::Budget::default())?.holds);
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn within_language(&self, other: &Self, budget: &Budget) -> Result<Inclusion, Error> {
        let alphabet = self.letters().union(other.letters());
        let property = Property::Automaton(other.over(&alphabet).automaton(budget)?);
        let (holds, word) = within(&self.over(&alphabet).prepared(budget)?, property, budget)?;
        Ok(Inclusion { holds, counterexample: word.map(|word| alphabet.witness(&word)), unknown: Vec::new() })
    }

    /// Decides whether some piecewise testable language includes this language and misses `other`.
    ///
    /// A separator has been checked against both languages by the time it is returned.
    ///
    /// ```
    /// use higman::{Budget, Engine, Language, Separation};
    ///
    /// let left: Language = r#"<S> ::= "a" <S> "b" | "a" "b""#.parse()?;
    /// let right: Language = r#"<S> ::= "b" <S> "a" | "b" "a""#.parse()?;
    /// let Separation::Separable(separator) = left.separate(&right, Engine::Auto, &Budget::default())? else { panic!() };
    /// assert_eq!(separator.to_string(), "contains `a b`");
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn separate(&self, other: &Self, engine: Engine, budget: &Budget) -> Result<Separation, Error> {
        Ok(self.separability(other, engine, budget, |_| {})?.evidence?)
    }

    /// Like [`separate`](Self::separate), but a limit that is reached after the verdict costs only the evidence.
    ///
    /// `report` is called with the verdict as soon as that is known.
    ///
    /// ```
    /// use higman::{Budget, Engine, Language};
    ///
    /// let (even, budget): (Language, _) = ("S -> e | a (a S).".parse()?, Budget::default());
    /// assert!(!even.separability(&even.complement(&budget)?, Engine::Auto, &budget, |_| {})?.separable);
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn separability(
        &self,
        other: &Self,
        engine: Engine,
        budget: &Budget,
        mut report: impl FnMut(bool),
    ) -> Result<Separability, Error> {
        let mut found = separate([self, other], engine, budget, &mut report)?;
        let caveats = SharedCaveats::of_all([&self.caveats, &other.caveats].into_iter());
        found.evidence = found.evidence.map(|evidence| evidence.resting_on(&caveats));
        Ok(found)
    }
}
