//! How much of an answer is shown, and to whom.

use crate::base::spelling::Spelling;
use crate::questions::ask::Answer;

/// How a front end wants an answer worded.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// Whether long evidence is shown, and not summed up.
    pub full: bool,
    /// Whose names for the options it uses.
    pub spelling: Spelling,
}

impl Style {
    /// Respells the options in the notes and the assumptions of an answer.
    pub fn respell(self, answer: &mut Answer) {
        let assumed = answer.caveats.iter_mut().flat_map(|caveats| &mut caveats.assumed);
        for message in assumed.map(|assumed| &mut assumed.reason).chain(&mut answer.notes) {
            *message = self.spelling.message(message);
        }
    }

    /// The option that shows what is summed up.
    pub(super) fn full_option(self) -> String {
        self.spelling.message("the option `full`")
    }

    /// Where a user finds all keys of an answer.
    pub(super) fn json(self) -> &'static str {
        match self.spelling {
            Spelling::Library | Spelling::Python => "the JSON",
            Spelling::CommandLine => "--format json",
        }
    }
}
