//! Each question as one call, from typed inputs to a typed answer.
//!
//! An [`Asker`] has one method for each command of the tool. It takes [`Subject`]s, and gives an [`Answer`]: the finding with
//! its evidence, the notes about the question, and what the answer rests on. An answer serialises to the documented JSON,
//! and [`export::text`](crate::export::text) words it.
//!
//! ```
//! use higman::Budget;
//! use higman::ask::{Asker, Property, Subject};
//!
//! let subject: Subject = "S -> open R.  R -> read R | close e | e.".parse()?;
//! let answer = Asker::new(&Budget::default()).check(&subject, Property::Within("open read* close"))?;
//! assert!(!answer.finding.holds);
//! assert_eq!(answer.finding.counterexample, Some(vec!["open".to_owned()]));
//! assert_eq!(serde_json::json!(answer)["counterexample"][0], "open");
//! # Ok::<(), higman::Error>(())
//! ```
//!
//! A limit that is reached after the verdict costs only evidence. The answer then lacks that, and has a note.

mod answer;
mod asker;
mod certificate;
mod check;
mod closure;
mod compare;
mod findings;
mod info;
mod raising;
mod reach;
mod separate;
mod subject;
mod tasks;
mod trees;
mod words;

pub use crate::languages::caveats::Caveats;
pub use crate::questions::tasks::TaskRun;
pub use crate::solve::net::Demand;
pub(crate) use crate::verify::format::Claim;
pub use answer::{Answer, Interim};
pub use asker::Asker;
pub use certificate::{Certificate, Topic};
pub use check::Property;
pub use findings::{
    Checked, Closed, Compared, Described, Doubt, Listed, PetriNet, Scheduled, Separated, Unbounded, Verified,
};
pub(crate) use findings::{Evidence, Origin};
pub use subject::Subject;
pub use trees::Transformation;

use crate::languages::regular::Relation;
use crate::languages::scheme::Scheme;
use crate::solve::reach::Reachability;

/// Makes the enum [`Finding`], and a conversion into it from the finding of each question.
macro_rules! findings {
    ($($variant:ident($type:ty),)*) => {
        /// The finding of any question.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub enum Finding {$(
            #[doc = concat!("A [`", stringify!($type), "`].")]
            $variant($type),
        )*}

        $(impl From<$type> for Finding {
            fn from(finding: $type) -> Self {
                Self::$variant(finding)
            }
        })*
    };
}

findings! {
    Closure(Closed),
    Diagonal(Unbounded),
    Separate(Separated),
    Reach(Reachability),
    Check(Checked),
    Compare(Compared),
    Words(Listed),
    Info(Described),
    Transform(Scheme),
    Verify(Verified),
    Schedules(Scheduled),
}

impl Finding {
    /// Yes, no, or not known. A question without a verdict gives yes.
    fn verdict(&self) -> Option<bool> {
        match self {
            Self::Closure(_) | Self::Words(_) | Self::Transform(_) => Some(true),
            Self::Diagonal(found) => Some(found.unbounded),
            Self::Separate(found) => Some(found.separable),
            Self::Reach(found) => Some(found.reachable),
            Self::Check(found) => Some(found.holds),
            Self::Compare(found) => Some(found.relation == Relation::Equal),
            Self::Schedules(found) => Some(found.holds),
            Self::Verify(found) => found.verified,
            Self::Info(found) => found.empty.and(found.finite).map(|_| true),
        }
    }
}
