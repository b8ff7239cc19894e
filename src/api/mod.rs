//! The public methods that tie a type to the procedures in the folders after its own. They only delegate.

mod difference;
mod language;
mod length;
mod program;
mod reading;
mod scheme;

pub use difference::DifferingWord;
pub use length::Repetition;
pub use program::Trace;
