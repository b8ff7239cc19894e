//! Starts a grammar or a scheme at another of its rules.

use super::parsed::{Parsed, some_of};
use crate::base::error::{Fault, Span};
use crate::base::support::closest;
use crate::languages::scheme::RuleId;

pub(super) fn unknown<'a>(name: &str, rules: impl Iterator<Item = &'a str>) -> Fault {
    let rules: Vec<&str> = rules.collect();
    let help = match closest(name, rules.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the rules are {}", some_of(&rules)),
    };
    Fault::new(Span::default(), format!("the option `start` names `{name}`, which is no rule here"), help)
}

/// If `any_case`, capitals do not tell names apart.
pub(super) fn start_at(parsed: &mut Parsed, name: &str, any_case: bool) -> Result<(), Fault> {
    let name = name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name);
    let written = &parsed.content.scheme().rules[..parsed.places.len()];
    let found = written.iter().position(|rule| *rule.name == *name || any_case && rule.name.eq_ignore_ascii_case(name));
    let rule = found.ok_or_else(|| unknown(name, written.iter().map(|rule| &*rule.name)))?;
    if written[rule].arity > 0 {
        return Err(Fault::new(
            parsed.places[rule],
            format!("`{name}` takes arguments, so it cannot be the start"),
            "add a rule that gives it some",
        ));
    }
    parsed.places.swap(0, rule);
    parsed
        .spent
        .iter_mut()
        .filter(|spent| [0, rule].contains(&spent.index()))
        .for_each(|spent| *spent = RuleId::new(rule - spent.index()));
    parsed.content.start_at(RuleId::new(rule));
    Ok(())
}
