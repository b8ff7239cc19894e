//! From an indexed grammar to a frontier scheme of order 1, whose words are those of a scheme of order 2.
//!
//! All that matters of a stack is what each nonterminal can derive by popping its top. So a stack is passed as one tree
//! for each nonterminal that has a rule which pops, and pushing an index builds those trees from the ones below.
//!
//! The empty stack is an index of its own, the [`BOTTOM`]. `A[] -> …` pops that, and gives its right side a new one. A
//! rule for the whole stack `f` pops f, and goes on at a helper that pops the bottom.

use std::sync::Arc;

use super::super::Content;
use super::super::input::Parsed;
use super::super::remarks::Remarks;
use super::{Production, RULE_FORM, Symbol};
use crate::error::{Fault, Span};
use crate::regular::Alphabet;
use crate::scheme::{Args, Body, Head, Rule, RuleId, Runs, TermId};
use crate::support::{Interner, Map, OrderedMap};

/// The most nonterminals that pop, and the most arguments in the whole scheme.
const MAX_POPPING: usize = 4096;
const MAX_ARGUMENTS: usize = 1 << 24;
/// No text can write this index.
const BOTTOM: &str = "";

/// A nonterminal, or with an index the helper that goes on once that nonterminal has popped it.
type Name<'t> = (&'t str, Option<&'t str>);
/// A rule of the scheme: what a name derives, or with an index what it derives by popping that.
type Key<'t> = (Name<'t>, Option<&'t str>);

enum Alternative<'t> {
    Symbols(&'t [Symbol<'t>]),
    Helper(Name<'t>),
}

struct Translation<'t> {
    /// The rules of the scheme after its start. Those of the nonterminals come first.
    rules: OrderedMap<Key<'t>, Vec<Alternative<'t>>>,
    popping: Interner<Name<'t>>,
    alphabet: Alphabet,
}

fn rules<'t>(productions: &'t [Production<'t>]) -> OrderedMap<Key<'t>, Vec<Alternative<'t>>> {
    let plain = productions.iter().map(|production| (((&*production.head.name, None), None), Vec::new()));
    let mut rules: OrderedMap<Key<'t>, Vec<Alternative<'t>>> = plain.collect();
    for Production { head, alternatives } in productions {
        let (name, popped) = ((&*head.name, None), head.indices().first().copied());
        let key = if head.has_whole_stack() { ((name.0, popped), Some(BOTTOM)) } else { (name, popped) };
        if key.0 != name {
            rules.entry((key.0, None)).or_default();
            rules.entry((name, popped)).or_default().push(Alternative::Helper(key.0));
        }
        rules.entry(key).or_default().extend(alternatives.iter().map(|symbols| Alternative::Symbols(symbols)));
    }
    rules
}

pub(super) fn translate(
    productions: &[Production<'_>],
    start: Option<&str>,
    mut remarks: Remarks,
) -> Result<Parsed, Fault> {
    let rules = rules(productions);
    let nonterminals: Interner<&str> = productions.iter().map(|production| &*production.head.name).collect();
    let popping: Interner<Name<'_>> = rules.keys().filter(|key| key.1.is_some()).map(|key| key.0).collect();
    let symbols = || productions.iter().flat_map(|production| production.alternatives.iter().flatten());
    let mut letters = Interner::default();
    for symbol in symbols().filter(|symbol| symbol.quoted || !nonterminals.contains(&*symbol.name)) {
        let name = &*symbol.name;
        if symbol.angled || symbol.brackets.is_some() {
            return Err(Fault::new(symbol.place, format!("the nonterminal `{name}` has no rule"), RULE_FORM));
        } else if !symbol.is_empty() && letters.insert(name) && !symbol.quoted && name.contains(char::is_uppercase) {
            remarks.guess(
                symbol.place,
                format!("`{name}` has no rule, so it is one letter; symbols need spaces between them"),
            );
        }
    }
    let pushes: usize = symbols().map(|symbol| symbol.indices().len() + usize::from(symbol.has_whole_stack())).sum();
    if popping.len() > MAX_POPPING
        || popping.len() * (pushes * popping.len() + symbols().count() + rules.len()) > MAX_ARGUMENTS
    {
        let help = format!(
            "at most {MAX_POPPING} nonterminals may pop, and its pushes times the square of their number may be at most {MAX_ARGUMENTS}"
        );
        return Err(Fault::new(Span::default(), "the grammar is too large", help));
    }
    let start = start.unwrap_or(nonterminals[0]);
    if !nonterminals.contains(start) {
        return Err(super::super::start::unknown(start, nonterminals.iter().copied()));
    }
    let translation = Translation { rules, popping, alphabet: Alphabet::sorted(letters) };
    let mut scheme = vec![Rule::build(start, 0, |body, _| {
        let empty = translation.empty_stack(body);
        translation.call(body, ((start, None), None), &empty)
    })];
    scheme.extend(translation.rules.keys().map(|&key| translation.rule(key)));
    let firsts: Map<&str, Span> = productions.iter().rev().map(|own| (&*own.head.name, own.head.place)).collect();
    let places = std::iter::once(start).chain(nonterminals.iter().copied()).map(|name| firsts[name]).collect();
    let content = Content::Runs(Runs::of_grammar(&translation.alphabet, scheme));
    Ok(Parsed { places, remarks, ..Parsed::new(content) })
}

impl Translation<'_> {
    fn call(&self, body: &mut Body, key: Key<'_>, stack: &Args) -> TermId {
        match self.rules.get_index_of(&key) {
            Some(rule) => body.add(Head::Call(RuleId::new(1 + rule)), stack.iter().copied()),
            None => body.nothing(),
        }
    }

    fn pushed(&self, body: &mut Body, index: &str, stack: &Args) -> Args {
        self.popping.iter().map(|&name| self.call(body, (name, Some(index)), stack)).collect()
    }

    /// Nothing lies below the bottom, so the rules that pop it take no stack.
    fn empty_stack(&self, body: &mut Body) -> Args {
        self.pushed(body, BOTTOM, &Args::new())
    }

    fn term(&self, body: &mut Body, symbol: &Symbol<'_>, stack: &Args) -> TermId {
        let key = ((&*symbol.name, None), None);
        if symbol.quoted || !self.rules.contains_key(&key) {
            return body.leaf(
                self.alphabet.find(&symbol.name).filter(|_| !symbol.is_empty()).map_or(Head::Join, Head::Letter),
            );
        }
        let below = if symbol.has_whole_stack() { self.empty_stack(body) } else { stack.clone() };
        let stack = symbol.indices().iter().rev().fold(below, |stack, index| self.pushed(body, index, &stack));
        self.call(body, key, &stack)
    }

    fn rule(&self, key @ (name, popped): Key<'_>) -> Rule {
        let arity = if popped == Some(BOTTOM) { 0 } else { self.popping.len() };
        Rule::build(Arc::<str>::from(name.0), arity, |body, below| {
            let stack = if popped == Some(BOTTOM) { self.empty_stack(body) } else { below };
            let by_popping = self.popping.get_index_of(&name).filter(|_| popped.is_none());
            let mut alternatives: Args = by_popping.map(|at| stack[at]).into_iter().collect();
            for alternative in &self.rules[&key] {
                alternatives.push(match alternative {
                    Alternative::Helper(helper) => self.call(body, (*helper, None), &stack),
                    Alternative::Symbols(symbols) => {
                        let parts: Args = symbols.iter().map(|symbol| self.term(body, symbol, &stack)).collect();
                        body.add(Head::Join, parts)
                    }
                });
            }
            body.add(Head::Choice, alternatives)
        })
    }
}
