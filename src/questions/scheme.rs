//! Questions about the trees of a [`Scheme`].

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::languages::scheme::Scheme;
use crate::solve::diagonal::{Diagonal, Letters, counting, decide, explain, explain_well, unbounded_sets};
use crate::solve::engine::Engine;
use crate::solve::model::{DeadEnds, dead_ends, has_no_tree};

impl Scheme {
    /// Whether the scheme generates no finite tree.
    ///
    /// ```
    /// let budget = higman::Budget::default();
    /// assert!("S -> a S.".parse::<higman::Scheme>()?.is_empty(&budget)?);
    /// assert!(!"S -> K e S.  K x y -> x.".parse::<higman::Scheme>()?.is_empty(&budget)?);
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn is_empty(&self, budget: &Budget) -> Result<bool, Error> {
        Ok(has_no_tree(self, budget)?)
    }

    /// Whether some derivation cannot be finished. See [`Language::dead_ends`](crate::Language::dead_ends).
    pub fn dead_ends(&self, budget: &Budget) -> DeadEnds {
        dead_ends(self, budget)
    }

    /// Decides the diagonal problem: whether, for every n, some tree has n or more of each of the letters.
    ///
    /// ```
    /// use higman::{Budget, Engine, Letters, Scheme};
    ///
    /// let scheme: Scheme = "S -> A | B.  A -> e | a A.  B -> e | b B.".parse()?;
    /// let ask = |letters| scheme.diagonal(letters, Engine::Auto, &Budget::default());
    /// assert!(ask(Letters::Each(&["a"]))?.unbounded);
    /// assert!(!ask(Letters::Each(&["a", "b"]))?.unbounded);
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn diagonal(&self, letters: Letters<'_>, engine: Engine, budget: &Budget) -> Result<Diagonal, Error> {
        let scheme = counting(self, letters)?;
        let verdict = decide(&scheme, engine, budget)?;
        Ok(Diagonal { unbounded: verdict.reason.unbounded(), explanation: explain(&scheme, &verdict) })
    }

    /// Like [`diagonal`](Self::diagonal) with the default engine, and then spends a bounded effort on better
    /// evidence: a pumping cycle in the names of the scheme's own rules, or a bound on the count.
    #[doc(hidden)]
    pub fn explain_diagonal(&self, letters: Letters<'_>, budget: &Budget) -> Result<Diagonal, Error> {
        let scheme = counting(self, letters)?;
        let verdict = decide(&scheme, Engine::Auto, budget)?;
        Ok(Diagonal { unbounded: verdict.reason.unbounded(), explanation: explain_well(&scheme, &verdict, budget) })
    }

    /// The maximal subsets of `letters` that are unbounded together. A scheme without a tree has none.
    ///
    /// ```
    /// use higman::{Budget, Engine, Scheme};
    ///
    /// let scheme: Scheme = "S -> A | B.  A -> e | a (c A).  B -> e | b B.".parse()?;
    /// let sets = scheme.unbounded_sets(&["a", "b", "c"], Engine::Auto, &Budget::default())?;
    /// assert_eq!(sets, [vec!["a", "c"], vec!["b"]]);
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn unbounded_sets(&self, letters: &[&str], engine: Engine, budget: &Budget) -> Result<Vec<Vec<String>>, Error> {
        unbounded_sets(&counting(self, Letters::Each(letters))?, engine, budget)
    }
}
