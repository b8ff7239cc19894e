//! The Petri net of an asynchronous program, for other model checkers.
//!
//! These formats have no ω. So a transition that posts any number of a task leads to a place of its own. There a loop adds one such
//! task at a time, and another transition goes on to the next state. That keeps safety and boundedness, but the loop never has to end.

use itertools::Itertools;

use super::caveat_lines;
use crate::base::error::Error;
use crate::languages::net::{OMEGA, Transition};
use crate::questions::ask::{Answer, PetriNet};

/// A format for Petri nets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NetFormat {
    /// A place/transition net in the Petri Net Markup Language.
    Pnml,
    /// A coverability problem for mist.
    Mist,
    /// A net for LoLA.
    Lola,
}

/// The places that hold the first token, and the token of a failure.
const START: usize = 0;
const FAILED: usize = 1;

/// mist and LoLA read a weight into 32 bits, without a check. So mist takes 2³² for 0, and calls an unsafe net safe.
const MAX_WEIGHT: u64 = i32::MAX as u64;

/// Places, with their weights.
type Arcs = Vec<(usize, u64)>;

struct Plain {
    remarks: Vec<String>,
    /// The identifier of each place, and for a task also its name.
    places: Vec<(String, Option<String>)>,
    transitions: Vec<[Arcs; 2]>,
}

/// Writes a net. A schedule of the program fails just if the place `failed` can get a token.
///
/// A net with a weight that the format's tool would misread is refused with [`Error::TooLarge`].
pub fn net(answer: &Answer<PetriNet>, format: NetFormat) -> Result<String, Error> {
    let plain = Plain::new(answer);
    let weight = plain.transitions.iter().flatten().flatten().map(|arc| arc.1).max().unwrap_or(0);
    let lines = match format {
        NetFormat::Pnml => plain.pnml(),
        _ if weight > MAX_WEIGHT => {
            return Err(Error::TooLarge(format!(
                "one run posts a task {weight} times, and mist and LoLA misread a count above {MAX_WEIGHT}\n\
                 help: the format `pnml` has no such limit"
            )));
        }
        NetFormat::Mist => plain.mist(),
        NetFormat::Lola => plain.lola(),
    };
    Ok(lines.into_iter().map(|line| line + "\n").collect())
}

impl Plain {
    fn new(answer: &Answer<PetriNet>) -> Self {
        let PetriNet { net, tasks } = &answer.finding;
        let mut places = vec![("start".to_owned(), None), ("failed".to_owned(), None)];
        places.extend((1..net.states).map(|state| (format!("state{state}"), None)));
        let of_state = |state: usize| if state == 0 { START } else { 1 + state };
        let first_task = places.len();
        places.extend(
            tasks
                .iter()
                .enumerate()
                .map(|(at, task)| (format!("task{at}"), Some(format!("{} ({}:{})", task.name, task.file, task.line)))),
        );
        let of_task = |task: u32| first_task + task as usize;
        let mut transitions = Vec::new();
        for Transition { from, takes, to, posts } in &net.transitions {
            let end = to.map_or(FAILED, of_state);
            let mut next = end;
            if posts.unbounded().next().is_some() {
                next = places.len();
                places.push((format!("posting{next}"), None));
                transitions
                    .extend(posts.unbounded().map(|task| [vec![(next, 1)], vec![(next, 1), (of_task(task), 1)]]));
                transitions.push([vec![(next, 1)], vec![(end, 1)]]);
            }
            let taken = [(of_state(*from), 1)].into_iter().chain(takes.map(|task| (of_task(task), 1)));
            let given = posts.iter().filter(|entry| entry.1 != OMEGA).map(|(task, count)| (of_task(task), count));
            transitions.push([taken.collect(), [(next, 1)].into_iter().chain(given).collect()]);
        }
        let mut remarks = vec![
            "A schedule of the program fails just if the marking with one token on `failed` can be covered.".to_owned(),
        ];
        if places.len() > first_task + tasks.len() {
            remarks.push("A loop at a place `posting` adds any number of a task. That keeps safety and boundedness, but not termination.".to_owned());
        }
        remarks.extend(answer.caveats.iter().flat_map(|caveats| caveat_lines(caveats, true)));
        Self { remarks, places, transitions: transitions.into_iter().unique().collect() }
    }

    /// The remarks and the names of the tasks, without the characters that could end a comment.
    fn comments(&self) -> impl Iterator<Item = String> {
        let names = self.places.iter().filter_map(|(place, name)| Some(format!("{place} is {}", name.as_ref()?)));
        let escaped = |c: char| {
            if c.is_ascii_graphic() && !"{}\\".contains(c) || c == ' ' {
                c.to_string()
            } else {
                format!("\\u{:04x}", u32::from(c))
            }
        };
        self.remarks.iter().cloned().chain(names).map(move |line| line.chars().map(escaped).collect())
    }

    fn mist(&self) -> Vec<String> {
        let name = |place: usize| &self.places[place].0;
        let rule = |[taken, given]: &[Arcs; 2]| {
            let weight =
                |arcs: &Arcs, place: usize| arcs.iter().find(|arc| arc.0 == place).map_or(0, |arc| i128::from(arc.1));
            let changes = taken
                .iter()
                .chain(given)
                .map(|arc| arc.0)
                .unique()
                .map(|place| (place, weight(given, place) - weight(taken, place)));
            let updates = changes
                .filter(|change| change.1 != 0)
                .map(|(place, change)| format!("{0}' = {0}{change:+}", name(place)))
                .join(", ");
            let guards = taken.iter().map(|&(place, count)| format!("{} >= {count}", name(place))).join(", ");
            (!updates.is_empty()).then(|| format!("  {guards} -> {updates};"))
        };
        let mut lines: Vec<String> = self.comments().map(|line| format!("# {line}")).collect();
        lines.extend([format!("vars\n  {}", self.places.iter().map(|place| &place.0).join(" ")), "rules".to_owned()]);
        // mist needs a rule, and takes any count for a place that `init` leaves out.
        lines.extend(
            self.transitions.iter().filter_map(rule).chain(["  failed >= 2 -> failed' = failed-1;".to_owned()]),
        );
        lines.push(format!(
            "init\n  {}",
            (0..self.places.len()).map(|place| format!("{} = {}", name(place), u8::from(place == START))).join(", ")
        ));
        lines.push("target\n  failed >= 1".to_owned());
        lines
    }

    fn lola(&self) -> Vec<String> {
        let arcs =
            |arcs: &Arcs| arcs.iter().map(|&(place, count)| format!("{}: {count}", self.places[place].0)).join(", ");
        let mut lines: Vec<String> = self.comments().map(|line| format!("{{ {line} }}")).collect();
        lines.push("{ lola --search=cover --formula='EF failed > 0' }".to_owned());
        lines.extend([
            format!("PLACE {};", self.places.iter().map(|place| &place.0).join(", ")),
            "MARKING start: 1;".to_owned(),
        ]);
        // LoLA needs a transition. This one never fires.
        let idle = self.transitions.is_empty().then(|| [vec![(FAILED, 1)], vec![(FAILED, 1)]]);
        for (number, [taken, given]) in self.transitions.iter().chain(&idle).enumerate() {
            lines.push(format!("TRANSITION t{number}\n  CONSUME {};\n  PRODUCE {};", arcs(taken), arcs(given)));
        }
        lines
    }

    fn pnml(&self) -> Vec<String> {
        let text = |tag: &str, text: &str| format!("<{tag}><text>{}</text></{tag}>", xml(text));
        let mut lines = vec![
            r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
            r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">"#.to_owned(),
            r#"  <net id="tasks" type="http://www.pnml.org/version-2009/grammar/ptnet">"#.to_owned(),
            r#"    <toolspecific tool="Higman" version="1">"#.to_owned(),
            r#"      <cover place="failed" tokens="1"/>"#.to_owned(),
        ];
        lines.extend(self.remarks.iter().map(|remark| format!("      <remark>{}</remark>", xml(remark))));
        lines.extend(["    </toolspecific>".to_owned(), r#"    <page id="page">"#.to_owned()]);
        for (at, (place, name)) in self.places.iter().enumerate() {
            let marking = if at == START { text("initialMarking", "1") } else { String::new() };
            lines.push(format!(
                r#"      <place id="{place}">{}{marking}</place>"#,
                text("name", name.as_ref().unwrap_or(place))
            ));
        }
        for (number, [taken, given]) in self.transitions.iter().enumerate() {
            let own = format!("t{number}");
            lines.push(format!(r#"      <transition id="{own}">{}</transition>"#, text("name", &own)));
            let inward = taken.iter().map(|arc| (&self.places[arc.0].0, &own, arc.1));
            let outward = given.iter().map(|arc| (&own, &self.places[arc.0].0, arc.1));
            for (source, target, count) in inward.chain(outward) {
                let weight = text("inscription", &count.to_string());
                lines.push(format!(
                    r#"      <arc id="{source}-{target}" source="{source}" target="{target}">{weight}</arc>"#
                ));
            }
        }
        lines.extend(["    </page>", "  </net>", "</pnml>"].map(str::to_owned));
        lines
    }
}

/// XML cannot hold most control characters at all.
fn xml(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
