//! The JSON object of an answer. The manual lists its keys.

use itertools::Itertools;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::super::Abstraction;
use super::super::json::{JSON_VERSION, document, explanation};
use super::{relation_name, side_name};
use crate::base::support::Set;
use crate::questions::ask::{Answer, Checked, Compared, Described, Finding, Separated, Unbounded};
use crate::solve::reach::Reachability;
use crate::solve::separate::Separation;

impl<F: Clone + Into<Finding>> Serialize for Answer<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let answer = self.clone().general();
        match Abstraction::of_answer(&answer) {
            Some(abstraction) => document(&abstraction, None).serialize(serializer),
            None => object(&answer).serialize(serializer),
        }
    }
}

/// The object of an answer that is no regular language.
fn object(answer: &Answer) -> Value {
    let mut keys = match &answer.finding {
        Finding::Closure(_) => unreachable!("a closure is a regular language"),
        Finding::Diagonal(found) => diagonal(found),
        Finding::Separate(found) => separate(found),
        Finding::Reach(found) => reach(found),
        Finding::Check(found) => check(found),
        Finding::Compare(found) => compare(found),
        Finding::Info(found) => info(found),
        Finding::Words(found) => match &found.trees {
            Some(trees) => {
                json!({ "trees": trees.iter().map(ToString::to_string).collect_vec(), "complete_below": found.complete_below })
            }
            None => json!({ "words": found.words, "complete_below": found.complete_below }),
        },
        Finding::Schedules(found) if found.holds => json!({ "holds": true }),
        Finding::Schedules(found) => {
            json!({ "holds": false, "schedule": found.schedule, "cycle": found.cycle, "piling": found.piling })
        }
        Finding::Verify(found) => json!({
            "verified": found.verified,
            "claim": found.claim,
            "about_model": answer.caveats.is_some(),
            "proved": found.proved,
            "failed": found.failed,
            "unproved": found.unproved,
        }),
        Finding::Transform(scheme) => json!({ "order": scheme.order(), "scheme": scheme.to_string() }),
    };
    keys["abstracted"] = json!(answer.caveats.iter().flat_map(|caveats| &caveats.abstracted).collect_vec());
    keys["assumed"] = json!(answer.caveats.iter().flat_map(|caveats| &caveats.assumed).collect_vec());
    if !answer.classes.is_empty() {
        keys["classes"] = json!(answer.classes);
    }
    if let Some(stop) = answer.stopped {
        keys["limit"] = json!(stop.to_string());
    }
    if let Value::Object(keys) = &mut keys {
        keys.shift_insert(0, "version".to_owned(), json!(JSON_VERSION));
    }
    keys
}

fn diagonal(found: &Unbounded) -> Value {
    let mut keys = json!({ "unbounded": found.unbounded, "letters": found.letters });
    if let Some(sets) = &found.maximal_sets {
        let unbounded: Set<&String> = sets.iter().flatten().collect();
        keys["each"] = found.letters.iter().map(|name| (name.as_str(), unbounded.contains(name))).collect();
        keys["maximal_sets"] = json!(sets);
    }
    if let Some(found) = &found.explanation {
        keys["explanation"] = explanation(found);
    }
    keys
}

/// A separation that has no separator to show.
fn separate(found: &Separated) -> Value {
    match &found.evidence {
        Some(Separation::Inseparable(pattern)) => json!({
            "separable": false,
            "pattern": pattern.ideal.to_string(),
            "left_word": pattern.left_word,
            "right_word": pattern.right_word,
            "common_word": pattern.common_word,
            "disjoint": pattern.common_word.as_ref().map(|_| false).or(pattern.are_disjoint.then_some(true)),
        }),
        _ if found.separable => json!({ "separable": true, "formula": null, "longest_subword": null, "layers": null }),
        _ => {
            json!({ "separable": false, "pattern": null, "left_word": null, "right_word": null, "common_word": null, "disjoint": null })
        }
    }
}

fn reach(found: &Reachability) -> Value {
    let mut keys = json!({ "reachable": found.reachable });
    if let Some(schedule) = &found.schedule {
        keys["contributors"] = json!(schedule.contributors);
        keys["schedule"] =
            schedule.steps.iter().map(|step| json!({ "process": step.process, "action": step.action })).collect();
    }
    keys
}

fn check(found: &Checked) -> Value {
    let mut keys = json!({ "holds": found.holds });
    if let Some(evidence) = found.evidence {
        keys[evidence.name()] = json!(found.word());
    }
    if found.is_of_tree && !found.holds {
        let path = found.rejected.as_ref().and_then(|part| part.path());
        keys["children"] = json!(path.map(|path| path.iter().filter_map(|step| step.1).collect_vec()));
        keys["part"] = json!(found.rejected.as_ref().map(ToString::to_string));
    }
    if found.origin.is_some() {
        keys["trace"] =
            json!(found.trace.as_ref().map(
                |trace| json!({ "events": trace.events, "abstracted": trace.abstracted, "raised": trace.raised })
            ));
    }
    keys
}

fn compare(found: &Compared) -> Value {
    json!({
        "relation": relation_name(found.relation),
        "only_left": found.only_left,
        "only_right": found.only_right,
        "left_word": found.left_word,
        "right_word": found.right_word,
        "differing_word": found.differing.as_ref().map(|differing| &differing.word),
        "differing_side": found.differing.as_ref().map(|differing| side_name(differing.is_left)),
    })
}

fn info(found: &Described) -> Value {
    let mut keys = json!({
        "order": found.order,
        "alphabet": found.alphabet,
        "safe": found.safe,
        "empty": found.empty,
        "finite": found.finite,
        "longest": found.longest,
    });
    if found.finite == Some(false) {
        keys["repeats"] = found
            .repeats
            .iter()
            .map(|each| json!({ "rule": each.rule, "line": each.line, "word": each.word }))
            .collect();
    }
    let nonterminals = found.nonterminals.iter();
    keys["nonterminals"] =
        nonterminals.map(|each| json!({ "name": each.name, "sort": each.sort, "order": each.order })).collect();
    keys
}
