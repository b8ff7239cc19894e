//! Questions about the subwords of a [`Language`].

use std::str::FromStr;

use crate::budget::Budget;
use crate::closure::{Closure, closure_of, explain_closure};
use crate::diagonal::Explanation;
use crate::engine::Engine;
use crate::error::Error;
use crate::language::Language;
use crate::regular::{Alphabet, DownSet};
use crate::separate::{Separation, separate};
use crate::syntax::parse_closure;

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
    pub fn closure(&self, engine: Engine, budget: &Budget) -> Closure {
        self.closure_reporting(engine, budget, |_| {})
    }

    /// Like [`closure`](Self::closure), and calls `report` with each upper bound on the way that is not yet exact.
    pub fn closure_reporting(&self, engine: Engine, budget: &Budget, mut report: impl FnMut(&DownSet)) -> Closure {
        report(&DownSet::all_words(self.letters()));
        closure_of(&self.form(), engine, budget, &mut report)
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
    pub fn explain_closure(&self, closure: &Closure, budget: &Budget) -> Result<Explanation, Error> {
        explain_closure(self, closure, budget)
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
    pub fn separate(&self, other: &Self, engine: Engine, budget: &Budget) -> Result<Separation, Error> {
        Ok(separate([self, other], engine, budget)?)
    }
}

impl FromStr for DownSet {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse_closure("<expression>", text, &Alphabet::default())
    }
}
