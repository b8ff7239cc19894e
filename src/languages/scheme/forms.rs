//! Schemes that stand for word languages. Each type says what its schemes look like.
//!
//! Only their finished words have meaning, so a pass may drop what cannot finish. None of them can give its prefixes:
//! those come from [`Runs`](super::Runs), which no such pass touches.

use std::borrow::Cow;
use std::ops::Deref;

use super::Scheme;
use crate::base::budget::{Budget, Steps, Stop};

/// Declares a scheme with an invariant that can be read off its terms, and that the passes here keep.
macro_rules! form {
    ($(#[$doc:meta])* $name:ident, $holds:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub(crate) struct $name(Scheme);

        impl $name {
            /// The result of a pass that makes schemes of this form.
            pub(crate) fn new(scheme: Scheme) -> Self {
                let holds: fn(&Scheme) -> bool = $holds;
                assert!(holds(&scheme), concat!("a pass promised a ", stringify!($name)));
                super::Sorting::debug_check(&scheme);
                Self(scheme)
            }

            pub(crate) fn simplified(&self, budget: &Budget) -> Result<Self, Stop> {
                self.0.simplified(budget).map(Self)
            }

        }

        impl Deref for $name {
            type Target = Scheme;

            fn deref(&self) -> &Scheme {
                &self.0
            }
        }

        impl From<$name> for Scheme {
            fn from(form: $name) -> Self {
                form.0
            }
        }
    };
}

fn has_letters_of_rank(scheme: &Scheme, rank: usize) -> bool {
    scheme.terms().all(|term| term.letter().is_none() || term.args.len() == rank)
}

form! {
    /// Each tree is a word: unary letters above the silent leaf.
    WordScheme, |scheme| scheme.is_unary() && has_letters_of_rank(scheme, 1)
}

form! {
    /// The letters are leaves, and the silent inner nodes concatenate.
    Frontier, |scheme| has_letters_of_rank(scheme, 0)
}

form! {
    /// A [`Frontier`] without parameters: a context-free grammar.
    Grammar, |scheme| scheme.is_grammar() && has_letters_of_rank(scheme, 0)
}

/// A language of words, in one of the forms that inputs come in.
#[derive(Clone, Debug)]
pub(crate) enum Form {
    Paths(WordScheme),
    Leaves(Frontier),
    /// A language that holds every prefix of its words. If all runs of the scheme that they were taken from can finish,
    /// that follows: it has the same closure.
    Prefixes(WordScheme, Option<WordScheme>),
}

impl Form {
    pub(crate) fn scheme(&self) -> &Scheme {
        match self {
            Self::Paths(scheme) | Self::Prefixes(scheme, _) => scheme,
            Self::Leaves(scheme) => scheme,
        }
    }

    pub(crate) fn to_paths(&self) -> WordScheme {
        match self {
            Self::Paths(scheme) | Self::Prefixes(scheme, _) => scheme.clone(),
            Self::Leaves(scheme) => WordScheme::new(super::paths::leaves_to_paths(scheme)),
        }
    }
}

impl Scheme {
    /// Simplified, and then of a lower order if folds can be fused with their uses.
    pub(crate) fn fused_fully(&self, budget: &Budget) -> Result<Self, Stop> {
        let mut scheme = self.simplified(budget)?;
        while let Some(fused) = scheme.fused(budget)? {
            scheme = fused;
        }
        Ok(scheme)
    }
}

impl WordScheme {
    pub(crate) fn fused(&self, budget: &Budget) -> Result<Self, Stop> {
        self.fused_fully(budget).map(Self)
    }
}

impl Frontier {
    pub(crate) fn fused(&self, budget: &Budget) -> Result<Self, Stop> {
        self.fused_fully(budget).map(Self)
    }

    /// A scheme with the same words whose recursion has a lower order, if [templates](super::template) give one quickly.
    pub(crate) fn templated(&self, budget: &Budget) -> Result<Option<Self>, Stop> {
        let mut best: Option<Scheme> = None;
        let mut order = self.recursive_order();
        let search = || {
            let mut latest = Cow::Borrowed(&self.0);
            // Functions of a lower order may stand in the way of those that a recursive rule takes.
            let mut tried = order;
            while tried > 1 {
                tried -= 1;
                if let Some(next) = latest.with_templates(tried, budget)? {
                    latest = Cow::Owned(next.fused_fully(budget)?);
                    if latest.recursive_order() < order {
                        order = latest.recursive_order();
                        best = Some(latest.clone().into_owned());
                    }
                    tried = order;
                }
            }
            Ok(())
        };
        budget.once(Steps::of_templates(self.size()), || budget.pass("templates", self.size(), search))?;
        Ok(best.map(Self::new))
    }
}
