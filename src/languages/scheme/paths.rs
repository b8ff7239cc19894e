//! From a scheme whose words are the leaves of its trees to one whose words are their paths.
//!
//! The grammar `S -> a S b` becomes `S k -> a (S (b k))`, where `k` is what follows.

use super::{Args, Head, Rule, RuleId, Scheme, TermId};
use crate::base::support::{Interner, Map};

/// For a frontier scheme: the word scheme with the same runs, finished or not, one order higher.
///
/// Every tree becomes a function that puts its frontier before a continuation.
pub(super) fn leaves_to_paths(leaves: &Scheme) -> Scheme {
    let mut helpers: Vec<Rule> = Vec::new();
    let mut numbers: Map<(Head, usize), RuleId> = Map::default();
    let mut function = |head: Head, rank: usize| {
        *numbers.entry((head, rank)).or_insert_with(|| {
            helpers.push(Rule::build("Then", rank + 1, |body, params| match head {
                Head::Join => params[..rank].iter().rev().fold(params[rank], |rest, &part| body.apply(part, &[rest])),
                Head::Choice => {
                    let parts: Args = params[..rank].iter().map(|&part| body.apply(part, &params[rank..])).collect();
                    body.add(head, parts)
                }
                _ => body.add(head, params),
            }));
            RuleId::new(leaves.rules.len() + helpers.len() - 1)
        })
    };
    let mut rules = Vec::new();
    for rule in &leaves.rules {
        rules.push(Rule::build(rule.name.clone(), rule.arity + 1, |body, params| {
            let mut functions = Vec::new();
            for term in &rule.terms {
                let head = match term.head {
                    Head::Param(_) | Head::Call(_) => term.head,
                    _ if term.is_nothing() => term.head,
                    head => Head::Call(function(head, term.args.len())),
                };
                let image = body.add(head, term.args.iter().map(|&arg| functions[arg]));
                functions.push(image);
            }
            // The top two levels, which are all of a grammar's rule, are applied directly.
            let root = rule.root();
            let is = |head: Head, id: TermId| {
                if rule.terms[id].head == head { rule.terms[id].args.clone() } else { Args::from_slice(&[id]) }
            };
            let mut alternatives = Args::new();
            for alternative in is(Head::Choice, root) {
                alternatives.push(is(Head::Join, alternative).into_iter().rev().fold(
                    params[rule.arity],
                    |rest, part| match rule.terms[part].head {
                        head @ Head::Letter(_) => body.add(head, [rest]),
                        _ => body.apply(functions[part], &[rest]),
                    },
                ));
            }
            body.add(Head::Choice, alternatives)
        }));
    }
    // Only the helpers that are still called are kept.
    let first = rules.len();
    let mut used = Interner::<usize>::default();
    for term in rules.iter_mut().flat_map(|rule| &mut rule.terms) {
        if let Head::Call(callee) = &mut term.head
            && callee.index() >= first
        {
            *callee = RuleId::new(first + used.insert_full(callee.index() - first).0);
        }
    }
    rules.extend(used.into_iter().map(|helper| helpers[helper].clone()));
    let mut scheme = Scheme::new(&leaves.alphabet, rules);
    scheme.start_with(|body, old| {
        let end = body.leaf(Head::Join);
        body.add(Head::Call(old), [end])
    });
    scheme
}
