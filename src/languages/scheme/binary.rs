//! Context-free grammars in binary form.
//!
//! `S -> a S b | c` is any of two parts: the pair of (the pair of `a` and `S`) and `b`, or the letter `c`.

use super::{Grammar, Head};
use crate::base::support::id;
use crate::languages::regular::Letter;

id! {
    /// A nonterminal of a [`BinaryGrammar`].
    PartId
}

#[derive(Clone, Debug)]
pub(crate) enum Part {
    Empty,
    Letter(Letter),
    Pair(PartId, PartId),
    Any(Vec<PartId>),
}

/// Part 0 is the start.
pub(crate) struct BinaryGrammar(pub(crate) Vec<Part>);

impl BinaryGrammar {
    pub(crate) fn new(scheme: &Grammar) -> Self {
        let mut parts = vec![Part::Empty; scheme.rules.len()];
        for (id, rule) in scheme.rule_ids().zip(&scheme.rules) {
            let mut add = |part: Part| {
                parts.push(part);
                PartId::new(parts.len() - 1)
            };
            let mut images: Vec<PartId> = Vec::new();
            for term in &rule.terms {
                let args = term.args.iter().map(|&arg| images[arg]);
                images.push(match term.head {
                    Head::Call(callee) => PartId(callee.0),
                    Head::Letter(letter) => add(Part::Letter(letter)),
                    Head::Join => {
                        args.reduce(|left, right| add(Part::Pair(left, right))).unwrap_or_else(|| add(Part::Empty))
                    }
                    Head::Choice | Head::Param(_) => add(Part::Any(args.collect())),
                });
            }
            parts[id] = Part::Any(vec![images[rule.root()]]);
        }
        Self(parts)
    }
}
