//! From an indexed grammar to a frontier scheme of order 1, whose words are those of a scheme of order 2.
//!
//! With `S -> A[f]`, `A[f] -> a B` and `B -> b`, the rule `A` gets a parameter for what `A` derives by popping, and `S`
//! passes `a B` for it.
//!
//! All that matters of a stack is what each nonterminal can derive by popping its top. So a stack is passed as one tree
//! for each nonterminal that has a rule which pops, and pushing an index builds those trees from the ones below.
//! A rule takes only the trees that it [needs](super::needs).

use std::sync::Arc;

use super::super::Content;
use super::super::parsed::Parsed;
use super::super::remarks::Remarks;
use super::rules::{Alternative, BOTTOM, Key, Name, Rules, pushed, rules};
use super::{Production, RULE_FORM, Symbol, needs};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, deep};
use crate::languages::regular::Alphabet;
use crate::languages::scheme::{Args, Body, Head, Rule, RuleId, Runs, TermId};

struct Translation<'t> {
    rules: Rules<'t>,
    /// For each rule, the names whose trees are its parameters.
    needs: Vec<Interner<Name<'t>>>,
    alphabet: Alphabet,
}

pub(super) fn translate(
    productions: &[Production<'_>],
    start: Option<&str>,
    mut remarks: Remarks,
    budget: &Budget,
) -> Result<Parsed, Fault> {
    let rules = rules(productions);
    let nonterminals: Interner<&str> = productions.iter().map(|production| &*production.head.name).collect();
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
    let needs = needs::of_rules(&rules, budget)?;
    let start = start.unwrap_or(nonterminals[0]);
    if !nonterminals.contains(start) {
        return Err(super::super::start::unknown(start, nonterminals.iter().copied()));
    }
    let translation = Translation { rules, needs, alphabet: Alphabet::sorted(letters) };
    let mut scheme = vec![Rule::build(start, 0, |body, _| {
        translation.call(
            body,
            ((start, None), None),
            &mut Stack { indices: &[BOTTOM], given: &Map::default(), made: Map::default() },
            0,
        )
    })];
    for number in 0..translation.rules.len() {
        let rule = translation.rule(number);
        budget.spend(rule.terms.len())?;
        scheme.push(rule);
    }
    let firsts: Map<&str, Span> =
        productions.iter().rev().map(|rule_text| (&*rule_text.head.name, rule_text.head.place)).collect();
    let places = std::iter::once(start).chain(nonterminals.iter().copied()).map(|name| firsts[name]).collect();
    let content = Content::Runs(Runs::of_grammar(&translation.alphabet, scheme));
    Ok(Parsed { places, remarks, ..Parsed::new(content) })
}

/// A stack within one rule: some indices above the stack that the rule got.
struct Stack<'s, 't> {
    /// The top first.
    indices: &'s [&'t str],
    given: &'s Map<Name<'t>, TermId>,
    /// The trees that have been built, each for the stack without so many of the indices.
    made: Map<(Name<'t>, usize), TermId>,
}

impl<'t> Translation<'t> {
    /// Calls a rule with a stack of which `depth` indices have been popped.
    fn call(&self, body: &mut Body, key: Key<'t>, stack: &mut Stack<'_, 't>, depth: usize) -> TermId {
        let Some(rule) = self.rules.get_index_of(&key) else { return body.nothing() };
        let args: Args =
            self.needs[rule].iter().map(|&name| deep(|| self.by_popping(body, name, stack, depth))).collect();
        body.add(Head::Call(RuleId::new(1 + rule)), args)
    }

    /// What a name derives by popping the top of such a stack.
    fn by_popping(&self, body: &mut Body, name: Name<'t>, stack: &mut Stack<'_, 't>, depth: usize) -> TermId {
        let Some(&top) = stack.indices.get(depth) else { return stack.given[&name] };
        if let Some(&made) = stack.made.get(&(name, depth)) {
            return made;
        }
        let tree = self.call(body, (name, Some(top)), stack, depth + 1);
        *stack.made.entry((name, depth)).or_insert(tree)
    }

    fn rule(&self, number: usize) -> Rule {
        let key @ (name, _) = self.rules.keys()[number];
        let needs = &self.needs[number];
        Rule::build(Arc::<str>::from(name.0), needs.len(), |body, params| {
            let given: Map<Name<'t>, TermId> = needs.iter().copied().zip(params).collect();
            let call = |body: &mut Body, callee: Name<'t>, symbol: Option<&'t Symbol<'t>>| {
                let stack = &mut Stack { indices: &pushed(key, symbol), given: &given, made: Map::default() };
                self.call(body, (callee, None), stack, 0)
            };
            let mut alternatives: Args = given.get(&name).filter(|_| key.1.is_none()).copied().into_iter().collect();
            for alternative in &self.rules[number] {
                alternatives.push(match alternative {
                    Alternative::Helper(helper) => call(body, *helper, None),
                    Alternative::Symbols(symbols) => {
                        let part = |symbol: &'t Symbol<'t>| match symbol.nonterminal(&self.rules) {
                            Some(callee) => call(body, callee, Some(symbol)),
                            None => {
                                let letter = self.alphabet.find(&symbol.name).filter(|_| !symbol.is_empty());
                                body.leaf(letter.map_or(Head::Join, Head::Letter))
                            }
                        };
                        let parts: Args = symbols.iter().map(part).collect();
                        body.add(Head::Join, parts)
                    }
                });
            }
            body.add(Head::Choice, alternatives)
        })
    }
}
