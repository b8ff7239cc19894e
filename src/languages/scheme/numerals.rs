//! Finds towers of Church numerals that are too tall to count, without running them.
//!
//! `Two f x -> f (f x)` is the numeral 2, and `Two Two Two Two a` writes `a` 65,536 times. Each further `Two` raises 2 to that power.
//!
//! A rule is the numeral n if its body applies its first parameter n times to its second, and hands on the rest. That
//! is read off its terms by the laws of numerals: `N (fᵏ)` is f to the n·k, and `N M` is the numeral mⁿ.

use super::{Args, Head, Rule, RuleId, Scheme, Sorting};

/// A count of which only the size matters: at least two to this power, for a count that is not 0.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Bits(f64);

/// No count with more bits is ever written.
const WRITABLE: f64 = 2e6;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Meaning {
    Numeral(Bits),
    /// A power of the first parameter.
    Power(Bits),
    /// A power of the first parameter (`None` is the 0th) on the second, and on the next ones up to this one.
    Iterate(Option<Bits>, u32),
    /// A parameter after the second.
    Later(u32),
    Other,
}

impl Meaning {
    fn applied(self, argument: Self) -> Self {
        match (self, argument) {
            (Self::Numeral(_), Self::Numeral(Bits(0.0))) => argument,
            (Self::Numeral(n), Self::Numeral(m)) => Self::Numeral(Bits(m.0 * n.0.exp2())),
            (Self::Numeral(n), Self::Power(k)) => Self::Power(Bits(n.0 + k.0)),
            (Self::Power(k), Self::Iterate(None, 1)) => Self::Iterate(Some(k), 1),
            (Self::Power(k), Self::Iterate(Some(j), 1)) => {
                let less = k.0.min(j.0);
                let more = k.0.max(j.0);
                Self::Iterate(
                    Some(Bits(if more.is_finite() { more + (1.0 + (less - more).exp2()).log2() } else { more })),
                    1,
                )
            }
            (Self::Iterate(k, last), Self::Later(next)) if next == last + 1 => Self::Iterate(k, next),
            _ => Self::Other,
        }
    }
}

/// The meaning of each term of a rule, and of each term without its last two arguments.
fn meanings(rule: &Rule, numerals: &[Meaning]) -> Vec<[Meaning; 2]> {
    let mut all: Vec<[Meaning; 2]> = Vec::new();
    for term in &rule.terms {
        let head = match term.head {
            Head::Param(0) => Meaning::Power(Bits(0.0)),
            Head::Param(1) => Meaning::Iterate(None, 1),
            Head::Param(index) => Meaning::Later(index),
            Head::Call(callee) => numerals[callee],
            _ => Meaning::Other,
        };
        let with = |count: usize| term.args[..count].iter().fold(head, |head, &arg| head.applied(all[arg][0]));
        all.push([with(term.args.len()), term.args.len().checked_sub(2).map_or(Meaning::Other, with)]);
    }
    all
}

impl Scheme {
    /// If some function on trees is iterated too often to write: the scheme that iterates it four times instead, and
    /// the one that iterates it any number of times from one on.
    ///
    /// The closure lies between theirs. For such a function either ignores its argument, or has trees above all of it.
    pub(crate) fn without_towers(&self) -> Option<[Self; 2]> {
        let mut numerals = vec![Meaning::Other; self.rules.len()];
        for id in self.components().order.into_iter().map(RuleId) {
            let rule = &self.rules[id];
            if let Meaning::Iterate(Some(count), last) = meanings(rule, &numerals)[rule.root()][0]
                && last as usize + 1 == rule.arity
            {
                numerals[id] = Meaning::Numeral(count);
            }
        }
        if numerals.iter().all(|&meaning| meaning == Meaning::Other) {
            return None;
        }
        let sorting = Sorting::of(self);
        let iterator = RuleId::new(self.rules.len());
        let mut found = false;
        let mut rules = Vec::new();
        for (id, rule) in self.rule_ids().zip(&self.rules) {
            let meanings = meanings(rule, &numerals);
            let sorts = sorting.of_terms(self, id);
            let mut terms = rule.terms.iter().enumerate();
            rules.push(rule.map_terms(rule.arity, |body, head, args| match terms.next() {
                Some((at, term))
                    if matches!(meanings[at][1], Meaning::Numeral(count) if count.0 > WRITABLE)
                        && sorting.is_ground(sorts[at])
                        && sorting.is_ground(sorts[term.args[args.len() - 1]]) =>
                {
                    found = true;
                    body.add(Head::Call(iterator), args[args.len() - 2..].iter().copied())
                }
                _ => body.add(head, args),
            }));
        }
        let four =
            Rule::build("Often", 2, |body, params| (0..4).fold(params[1], |tree, _| body.apply(params[0], &[tree])));
        let any = Rule::build("Often", 2, |body, params| {
            let again = body.add(Head::Call(iterator), params.clone());
            let rounds: Args = [params[1], again].into_iter().map(|tree| body.apply(params[0], &[tree])).collect();
            body.add(Head::Choice, rounds)
        });
        found.then(|| [four, any].map(|last| Self::new(&self.alphabet, rules.iter().cloned().chain([last]).collect())))
    }
}
