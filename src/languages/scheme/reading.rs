//! The ways to read a scheme's trees as words.

/// What to make of a terminal with two or more children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Branching {
    /// Refuse the scheme.
    #[default]
    Refuse,
    /// It is a letter followed by any one child. The other children need not finish.
    Paths,
    /// The word of a finished tree is its leaves, from left to right.
    Frontier,
}

/// How to read the trees of a scheme as words. By default each tree must be a path, ended silently by `e` or `end`.
///
/// ```
/// use higman::ask::{Asker, Subject};
/// use higman::{Branching, Budget, Reading};
///
/// let scheme = "S -> F c.  F x -> x | F (node a (node x b)).".parse()?;
/// let leaves = Subject::of_scheme(&scheme, &Reading::default().with_branching(Branching::Frontier));
/// assert_eq!(Asker::new(&Budget::default()).closure(&leaves)?.finding.set.to_string(), "a* c? b*");
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reading {
    pub(crate) branching: Branching,
    pub(crate) prefixes: bool,
    pub(crate) ends: Vec<String>,
}

impl Default for Reading {
    fn default() -> Self {
        Self { branching: Branching::Refuse, prefixes: false, ends: vec!["e".to_owned(), "end".to_owned()] }
    }
}

impl Reading {
    /// Says what to make of terminals with two or more children.
    #[must_use]
    pub fn with_branching(mut self, branching: Branching) -> Self {
        self.branching = branching;
        self
    }

    /// Adds every finite prefix of every run, finished or not. This does not combine with [`Branching::Frontier`].
    #[must_use]
    pub fn with_prefixes(mut self, prefixes: bool) -> Self {
        self.prefixes = prefixes;
        self
    }

    /// Names the leaves that end a word silently, in place of `e` and `end`.
    #[must_use]
    pub fn with_ends(mut self, ends: &[impl AsRef<str>]) -> Self {
        self.ends = ends.iter().map(|name| name.as_ref().to_owned()).collect();
        self
    }
}
