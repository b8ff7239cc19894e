//! The schedules of an asynchronous program.

use super::{Answer, Asker, PetriNet, Scheduled, Subject};
use crate::base::budget::Steps;
use crate::base::error::Error;
use crate::questions::tasks::Translation;
use crate::solve::net::{Demand, violation};

impl Asker<'_> {
    /// Whether all schedules of a program meet a demand, for any number of pending tasks.
    ///
    /// The source must have been read [with its function for posting](crate::Source::with_post).
    ///
    /// ```
    /// # #[cfg(feature = "ocaml")] {
    /// use higman::ask::{Asker, Demand, Subject};
    /// use higman::{Budget, Reading, Source};
    ///
    /// let text = r#"
    ///     external post : (unit -> unit) -> unit = "post"
    ///     let ready = ref false
    ///     let serve () = assert !ready
    ///     let () = post (fun () -> ready := true); post serve"#;
    /// let subject = Subject::read(&Source::new("in.ml", text).with_post(&["post"]), &Reading::default())?;
    /// let found = Asker::new(&Budget::default()).schedules(&subject, Demand::Safe)?.finding;
    /// assert!(!found.holds);
    /// assert_eq!(found.schedule.unwrap()[1].task.as_ref().unwrap().name, "serve");
    /// # }
    /// # Ok::<(), higman::Error>(())
    /// ```
    pub fn schedules(&self, subject: &Subject, demand: Demand) -> Result<Answer<Scheduled>, Error> {
        let translation = Translation::new(subject.input.program(), self.engine, self.budget)?;
        let budget = self.budget;
        let found = violation(&translation.net, demand, budget)?;
        let piling =
            found.iter().flat_map(|found| &found.piling).map(|&task| translation.tasks.kinds[task as usize].clone());
        let finding =
            Scheduled { demand, holds: found.is_none(), schedule: None, cycle: Vec::new(), piling: piling.collect() };
        let mut answer = self.about_tasks(subject, &translation, finding);
        if let Some(found) = found {
            let replay = || Ok(budget.optional(Steps::WITNESS, || translation.replay(&found.schedule?, budget))?);
            if let Some([stem, cycle]) = self.evidence(&mut answer, "the schedule is", replay)? {
                answer.finding.schedule = Some(stem);
                answer.finding.cycle = cycle;
            }
        } else if demand == Demand::Terminates {
            let search = || Ok(translation.hanging(budget)?);
            for (kind, is_stuck) in
                self.evidence(&mut answer, "the search for tasks that never return is", search)?.into_iter().flatten()
            {
                let task = kind.map(|kind| &translation.tasks.kinds[kind]);
                let task = task.map_or("the top level".to_owned(), |task| {
                    format!("{}:{}: the task `{}`", task.file, task.line, task.name)
                });
                let fate = if is_stuck {
                    "can get to a point from which it never returns"
                } else {
                    "has a loop that might not end"
                };
                answer.note(format!(
                    "{task} {fate}; such a schedule takes no more tasks, so it counts as one that terminates"
                ));
            }
        }
        if answer.finding.holds {
            self.note_raising(&mut answer, subject, &|source, budget| {
                let input = source.input(budget)?;
                Ok(violation(&Translation::new(input.program(), self.engine, budget)?.net, demand, budget)?.is_none())
            });
        }
        Ok(answer)
    }

    /// The Petri net of such a program, for [`export::net`](crate::export::net).
    pub fn petri_net(&self, subject: &Subject) -> Result<Answer<PetriNet>, Error> {
        let translation = Translation::new(subject.input.program(), self.engine, self.budget)?;
        Ok(self.about_tasks(
            subject,
            &translation,
            PetriNet { net: translation.net.clone(), tasks: translation.tasks.kinds.clone() },
        ))
    }

    fn about_tasks<F>(&self, subject: &Subject, translation: &Translation<'_>, finding: F) -> Answer<F> {
        let mut answer = Answer::about(&[subject], Vec::new(), finding);
        answer.caveats.iter_mut().for_each(|caveats| caveats.abstracted = translation.abstracted(self.budget));
        if translation.tasks.kinds.is_empty() {
            answer.note("no run posts a task");
        } else if !translation.runs_a_task() {
            answer.note("no task ever runs, since no run of the top level both posts one and gets to its end");
        }
        answer
    }
}
