//! A leader and a crowd.

use super::{Answer, Asker, Subject};
use crate::base::error::Error;
use crate::solve::reach::{Reachability, Registers};

impl Asker<'_> {
    /// Whether one leader and any number of contributors can write `target` in a register that first holds `initial`.
    pub fn reach(
        &self,
        leader: &Subject,
        contributor: &Subject,
        initial: &str,
        target: &str,
    ) -> Result<Answer<Reachability>, Error> {
        let processes = [leader.words()?, contributor.words()?];
        let has_letter =
            |kind: &str, value: &str| processes.iter().any(|process| process.has_letter(&format!("{kind}_{value}")));
        let mut notes = Vec::new();
        if !has_letter("w", target) {
            let advice = "neither process ever writes the target";
            notes.push(self.unknown_letter(&format!("w_{target}"), &processes, advice)?);
        }
        // An initial value that no process names is common. It gets a note only if it is one slip from a value that is read.
        let mut read =
            processes.iter().flat_map(|process| process.alphabet()).filter_map(|name| name.strip_prefix("r_"));
        if let Some(near) = read.find(|value| value.len() > 3 && strsim::osa_distance(value, initial) == 1)
            && !has_letter("r", initial)
            && !has_letter("w", initial)
        {
            notes.push(
                self.suspect(format!("neither input has the initial value `{initial}`; did you mean `{near}`?"))?,
            );
        }
        let found = Registers::new(processes[0], processes[1], initial).reach(target, self.engine, self.budget)?;
        if found.reachable && found.schedule.is_none() {
            notes.push("the schedule is too long to find or to write".to_owned());
        }
        Ok(Answer { notes, ..Answer::about(&[leader, contributor], Vec::new(), found) })
    }
}
