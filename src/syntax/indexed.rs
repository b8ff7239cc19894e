//! Indexed grammars (Aho, 1968), as frontier schemes of order 1, whose words are those of a scheme of order 2.
//!
//! All that matters of a stack is what each nonterminal can derive by popping its top. So a stack is passed as one tree
//! for each nonterminal that has a rule which pops, and pushing an index builds those trees from the ones below.

use std::borrow::Cow;
use std::sync::Arc;

use super::Content;
use super::input::Parsed;
use super::remarks::Remarks;
use super::scanner::{Comments, Scanner, is_word};
use super::textbook::is_empty_word;
use crate::error::{Fault, Span};
use crate::regular::Alphabet;
use crate::scheme::{Args, Body, Head, Rule, RuleId, Runs, TermId};
use crate::support::{Interner, Map, OrderedMap};

const COMMENTS: Comments = Comments { lines: &["//", "#"], blocks: &[("/*", "*/"), ("(*", "*)")] };
const DEFINES: [&str; 3] = ["->", "→", "::="];
const RULE_FORM: &str = "a rule reads `A[f] -> a A[g h] B | ε`, with spaces between its symbols";
/// The most nonterminals that pop, and the most arguments in the whole scheme.
const MAX_POPPING: usize = 4096;
const MAX_ARGUMENTS: usize = 1 << 24;

struct Symbol<'a> {
    name: Cow<'a, str>,
    quoted: bool,
    /// The indices in its brackets, if it has those.
    indices: Option<Vec<&'a str>>,
    place: Span,
}

/// The alternatives of each nonterminal: with no index for those that do not pop.
type Rules<'a> = OrderedMap<(String, Option<&'a str>), (Span, Vec<Vec<Symbol<'a>>>)>;

fn symbol<'a>(scanner: &mut Scanner<'a>) -> Result<Option<Symbol<'a>>, Fault> {
    let start = scanner.at;
    if let Some(name) = scanner.string("\"'“")? {
        return Ok(Some(Symbol { name, quoted: true, indices: None, place: scanner.since(start) }));
    }
    let angled = scanner.eat("<");
    let name = scanner.take_while(|c| if angled { !"<>\n".contains(c) } else { is_word(c) || c == '′' });
    if angled && (name.is_empty() || !scanner.eat(">")) {
        return Err(Fault::new(
            scanner.since(start),
            "this `<` starts no nonterminal",
            r#"write `<Name>`, or "<" for the letter"#,
        ));
    } else if name.is_empty() {
        return Ok(None);
    }
    let (place, mut ahead, mut indices) = (scanner.since(start), scanner.clone(), angled.then(Vec::new));
    if (ahead.take_while(|c| c == ' '), ahead.eat("[")).1 {
        let listed = ahead.take_while(|c| !"[]\n".contains(c));
        if !ahead.eat("]") {
            return Err(ahead.expected("`]`", RULE_FORM));
        }
        // Textbooks write the rest of the stack as `..` or σ.
        let is_index = |index: &&str| !index.is_empty() && !["..", "...", "…", "σ"].contains(index);
        (*scanner, indices) = (ahead, Some(listed.split([' ', '\t', ',']).filter(is_index).collect()));
    }
    Ok(Some(Symbol { name: name.into(), quoted: false, indices, place }))
}

fn read(text: &str) -> Result<Rules<'_>, Fault> {
    let (mut scanner, mut rules, mut current) = (Scanner::new(text), Rules::default(), None);
    while scanner.skip(&COMMENTS).map(|()| scanner.peek().is_some())? || rules.is_empty() {
        let (found, is_bar) = (symbol(&mut scanner)?, scanner.peek() == Some('|'));
        let starts_rule = found.is_some() && scanner.skip(&COMMENTS).map(|()| scanner.eat_any(&DEFINES))?;
        match (found, current) {
            (Some(head), _) if starts_rule && !head.quoted => {
                let popped = match head.indices.as_deref() {
                    None | Some([]) => None,
                    Some(&[index]) => Some(index),
                    _ => {
                        return Err(Fault::new(
                            head.place,
                            "a rule pops one index",
                            "pop the next in a rule of another nonterminal",
                        ));
                    }
                };
                let entry = rules.entry((head.name.into_owned(), popped));
                current = Some(entry.index());
                entry.or_insert((head.place, Vec::new())).1.push(Vec::new());
            }
            (Some(symbol), Some(rule)) if !starts_rule => {
                rules[rule].1.last_mut().into_iter().zip([symbol]).for_each(|(last, symbol)| last.push(symbol))
            }
            (None, Some(rule)) if is_bar && scanner.eat("|") => rules[rule].1.push(Vec::new()),
            (None, Some(_)) if scanner.eat(";") => current = None,
            (_, None) => return Err(scanner.expected("a rule", RULE_FORM)),
            _ => {
                return Err(
                    scanner.expected("a letter or a nonterminal", "put punctuation in quotes to make it a letter")
                );
            }
        }
    }
    Ok(rules)
}

struct Translation<'t, 'a> {
    rules: &'t Rules<'a>,
    nonterminals: Interner<&'t str>,
    popping: Interner<&'t str>,
    /// The rules of the scheme after its start: the nonterminals, and then their ways to pop.
    keys: Interner<(&'t str, Option<&'t str>)>,
    alphabet: Alphabet,
}

pub(super) fn parse(text: &str, start: Option<&str>) -> Result<Parsed, Fault> {
    let rules = read(text)?;
    let nonterminals: Interner<&str> = rules.keys().map(|key| &*key.0).collect();
    let popping: Interner<&str> = rules.keys().filter(|key| key.1.is_some()).map(|key| &*key.0).collect();
    let symbols = || rules.values().flat_map(|rule| rule.1.iter().flatten());
    let (mut letters, mut remarks) = (Interner::default(), Remarks::default());
    for symbol in symbols().filter(|symbol| symbol.quoted || !nonterminals.contains(&*symbol.name)) {
        let name = &*symbol.name;
        if symbol.indices.is_some() {
            return Err(Fault::new(symbol.place, format!("the nonterminal `{name}` has no rule"), RULE_FORM));
        } else if !symbol.is_empty() && letters.insert(name) && !symbol.quoted && name.contains(char::is_uppercase) {
            remarks.guess(
                symbol.place,
                format!("`{name}` has no rule, so it is one letter; symbols need spaces between them"),
            );
        }
    }
    let pushes: usize = symbols().map(|symbol| symbol.indices.as_ref().map_or(0, Vec::len)).sum();
    if popping.len() > MAX_POPPING
        || popping.len() * (pushes * popping.len() + symbols().count() + rules.len()) > MAX_ARGUMENTS
    {
        let help = format!("its pushes times the square of the nonterminals that pop may be at most {MAX_ARGUMENTS}");
        return Err(Fault::new(Span::default(), "the grammar is too large", help));
    }
    let keys = nonterminals.iter().map(|&name| (name, None)).chain(rules.keys().map(|key| (&*key.0, key.1))).collect();
    let start = start.unwrap_or(nonterminals[0]);
    let first =
        nonterminals.get_index_of(start).ok_or_else(|| super::start::unknown(start, nonterminals.iter().copied()))?;
    let translation = Translation { rules: &rules, nonterminals, popping, keys, alphabet: Alphabet::sorted(letters) };
    let mut scheme = vec![Rule::build(start, 0, |body, _| {
        let nothing = body.nothing();
        body.add(Head::Call(RuleId::new(1 + first)), vec![nothing; translation.popping.len()])
    })];
    scheme.extend(translation.keys.iter().map(|&key| translation.rule(key)));
    let firsts: Map<&str, Span> = rules.iter().rev().map(|(key, rule)| (&*key.0, rule.0)).collect();
    let places =
        std::iter::once(start).chain(translation.nonterminals.iter().copied()).map(|name| firsts[name]).collect();
    let content = Content::Runs(Runs::of_grammar(&translation.alphabet, scheme));
    Ok(Parsed { places, remarks, ..Parsed::new(content) })
}

impl Symbol<'_> {
    fn is_empty(&self) -> bool {
        if self.quoted { self.name.is_empty() } else { is_empty_word(&self.name) }
    }
}

impl Translation<'_, '_> {
    fn call(&self, body: &mut Body, key: (&str, Option<&str>), stack: &Args) -> TermId {
        match self.keys.get_index_of(&key) {
            Some(rule) => body.add(Head::Call(RuleId::new(1 + rule)), stack.iter().copied()),
            None => body.nothing(),
        }
    }

    fn term(&self, body: &mut Body, symbol: &Symbol<'_>, stack: &Args) -> TermId {
        if symbol.quoted || !self.nonterminals.contains(&*symbol.name) {
            return body.leaf(
                self.alphabet.find(&symbol.name).filter(|_| !symbol.is_empty()).map_or(Head::Join, Head::Letter),
            );
        }
        let mut stack = stack.clone();
        for &index in symbol.indices.iter().flatten().rev() {
            stack = self.popping.iter().map(|&name| self.call(body, (name, Some(index)), &stack)).collect();
        }
        self.call(body, (&symbol.name, None), &stack)
    }

    fn rule(&self, (name, popped): (&str, Option<&str>)) -> Rule {
        Rule::build(Arc::<str>::from(name), self.popping.len(), |body, stack| {
            let mut alternatives: Args =
                self.popping.get_index_of(name).filter(|_| popped.is_none()).map(|at| stack[at]).into_iter().collect();
            for production in self.rules.get(&(name.to_owned(), popped)).into_iter().flat_map(|rule| &rule.1) {
                let parts: Args = production.iter().map(|symbol| self.term(body, symbol, &stack)).collect();
                alternatives.push(body.add(Head::Join, parts));
            }
            body.add(Head::Choice, alternatives)
        })
    }
}
