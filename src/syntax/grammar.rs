//! Collects the productions of a context-free grammar into a frontier scheme without parameters.

use std::borrow::Cow;
use std::sync::Arc;

use crate::error::{Fault, Span};
use crate::regular::{Alphabet, Letter};
use crate::scheme::{Head, Rule, RuleId, Scheme};
use crate::support::{OrderedMap, closest};

/// How a name was written, which decides what it means if it has no rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    Nonterminal,
    /// A letter, unless it has a rule.
    Bare,
}

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Letter(usize),
    Named(usize),
    Helper(usize),
}

pub(super) type Production = Vec<Symbol>;

#[derive(Default)]
struct Named {
    productions: Option<Vec<Production>>,
    /// The first place that insists on a nonterminal.
    required: Option<Span>,
}

/// The first name mentioned is the start.
#[derive(Default)]
pub(super) struct GrammarBuilder<'a> {
    letters: OrderedMap<Cow<'a, str>, ()>,
    names: OrderedMap<&'a str, Named>,
    helpers: Vec<Vec<Production>>,
}

impl<'a> GrammarBuilder<'a> {
    pub(super) fn letter(&mut self, name: Cow<'a, str>) -> Symbol {
        Symbol::Letter(self.letters.insert_full(name, ()).0)
    }

    pub(super) fn name(&mut self, name: &'a str, written: Written, span: Span) -> Symbol {
        let entry = self.names.entry(name);
        let index = entry.index();
        let named = entry.or_default();
        named.required = named.required.or((written == Written::Nonterminal).then_some(span));
        Symbol::Named(index)
    }

    pub(super) fn define(&mut self, name: &'a str, productions: Vec<Production>) {
        self.names.entry(name).or_default().productions.get_or_insert_default().extend(productions);
    }

    pub(super) fn group(&mut self, productions: Vec<Production>) -> Symbol {
        self.helpers.push(productions);
        Symbol::Helper(self.helpers.len() - 1)
    }

    pub(super) fn optional(&mut self, symbol: Symbol) -> Symbol {
        self.group(vec![vec![], vec![symbol]])
    }

    pub(super) fn star(&mut self, symbol: Symbol) -> Symbol {
        self.group(vec![vec![], vec![symbol, Symbol::Helper(self.helpers.len())]])
    }

    /// Exactly `count` copies, by doubling.
    pub(super) fn power(&mut self, mut symbol: Symbol, count: u32) -> Symbol {
        let mut parts = Production::new();
        for bit in 0..u32::BITS - count.leading_zeros() {
            parts.extend((count >> bit & 1 == 1).then_some(symbol));
            symbol = self.group(vec![vec![symbol, symbol]]);
        }
        self.group(vec![parts])
    }

    pub(super) fn finish(self) -> Result<Scheme, Fault> {
        let defined = || self.names.iter().filter(|(_, named)| named.productions.is_some());
        let undefined = || self.names.iter().filter(|(_, named)| named.productions.is_none());
        if let Some((name, span)) = undefined().find_map(|(name, named)| Some((name, named.required?))) {
            let help = match closest(name, defined().map(|(name, _)| *name)) {
                Some(other) => format!("did you mean `{other}`?"),
                None => format!("give it a rule, or write \"{name}\" in quotes if it is a letter"),
            };
            return Err(Fault::new(span, format!("the nonterminal `{name}` has no rule"), help));
        }
        let alphabet =
            Alphabet::sorted(self.letters.keys().map(|name| &**name).chain(undefined().map(|(name, _)| *name)));
        let letter = |name: &str| Head::Letter(alphabet.find(name).unwrap_or(Letter(0)));
        let letters: Vec<Head> = self.letters.keys().map(|name| letter(name)).collect();
        let mut rules = 0;
        let mut names = Vec::new();
        for (name, named) in &self.names {
            names.push(if named.productions.is_some() { Head::Call(RuleId::new(rules)) } else { letter(name) });
            rules += usize::from(named.productions.is_some());
        }
        let rule = |name: Arc<str>, productions: &[Production]| {
            Rule::build(name, 0, |body, _| {
                let mut alternatives = Vec::new();
                for production in productions {
                    let heads = production.iter().map(|symbol| match *symbol {
                        Symbol::Letter(index) => letters[index],
                        Symbol::Named(index) => names[index],
                        Symbol::Helper(index) => Head::Call(RuleId::new(rules + index)),
                    });
                    let parts: Vec<_> = heads.map(|head| body.leaf(head)).collect();
                    alternatives.push(body.add(Head::Join, parts));
                }
                body.add(Head::Choice, alternatives)
            })
        };
        let named = defined().map(|(name, named)| rule(Arc::from(*name), named.productions.as_deref().unwrap_or(&[])));
        let part: Arc<str> = Arc::from("Part");
        Ok(Scheme::new(
            &alphabet,
            named.chain(self.helpers.iter().map(|productions| rule(part.clone(), productions))).collect(),
        ))
    }
}
