//! The one form that every grammar is read into: alternatives of sequences, with repeats and classes.
//!
//! `S -> a{5}` becomes `S -> a D4`, with `D2 -> a a` and `D4 -> D2 D2`.
//!
//! It becomes a frontier scheme without parameters. A count takes one rule for each of its bits, and a class one rule
//! however often it is used.

use std::borrow::Cow;
use std::sync::Arc;

use itertools::Itertools;

use super::Content;
use super::exception;
use super::parsed::Parsed;
use super::remarks::Remarks;
use super::start::start_at;
use crate::base::budget::{Budget, Stop};
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, OrderedMap, closest};
use crate::languages::regular::{Alphabet, Characters, KnownClass, Letter};
use crate::languages::scheme::{Args, Head, Rule, RuleId, Runs};

/// How a name was written, which decides what it means if it has no rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    Nonterminal,
    /// A letter, unless it has a rule.
    Bare,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Symbol {
    Letter(usize),
    Class(usize),
    Named(usize),
    Helper(usize),
}

pub(super) type Production = Vec<Symbol>;

#[derive(Default)]
struct Named {
    productions: Option<Vec<Production>>,
    /// Where it is first defined, or else first used.
    place: Option<Span>,
    /// The first place that insists on a nonterminal.
    required: Option<Span>,
}

/// The most letters that the classes of a text may name, and the most that they may hold in all.
pub(super) const MAX_LETTERS: usize = 1 << 16;
const MAX_MEMBERS: usize = 1 << 22;

fn too_many(what: &str) -> Fault {
    Fault::new(Span::default(), format!("the classes {what}"), "use fewer or smaller classes")
}

/// Refuses classes that hold too many letters in all, or each of which would have to be tested against too many.
pub(super) fn check_members(count: usize) -> Result<(), Fault> {
    if count > MAX_MEMBERS {
        Err(too_many(&format!("range over more than {MAX_MEMBERS} letters in all")))
    } else {
        Ok(())
    }
}

/// The first name mentioned is the start, unless `start` is another.
#[derive(Default)]
pub(super) struct GrammarBuilder<'a> {
    letters: OrderedMap<Cow<'a, str>, ()>,
    names: OrderedMap<&'a str, Named>,
    classes: Interner<Characters>,
    helpers: Vec<Vec<Production>>,
    exceptions: Vec<Exception>,
    pub(super) start: Option<&'a str>,
    pub(super) known: Vec<KnownClass>,
    pub(super) remarks: Remarks,
}

impl<'a> GrammarBuilder<'a> {
    pub(super) fn letter(&mut self, name: Cow<'a, str>) -> Symbol {
        Symbol::Letter(self.letters.insert_full(name, ()).0)
    }

    pub(super) fn name(&mut self, name: &'a str, written: Written, span: Span) -> Symbol {
        let entry = self.names.entry(name);
        let index = entry.index();
        let named = entry.or_default();
        named.place.get_or_insert(span);
        named.required = named.required.or((written == Written::Nonterminal).then_some(span));
        Symbol::Named(index)
    }

    pub(super) fn define(&mut self, name: &'a str, span: Span, productions: Vec<Production>) {
        let named = self.names.entry(name).or_default();
        if named.productions.is_none() {
            named.place = Some(span);
        }
        named.productions.get_or_insert_default().extend(productions);
    }

    pub(super) fn knows(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    /// The names that have a rule, or those that have none, each with its place.
    pub(super) fn names(&self, defined: bool) -> impl Iterator<Item = (&'a str, Span)> + Clone {
        let wanted = self.names.iter().filter(move |(_, named)| named.productions.is_some() == defined);
        wanted.map(|(&name, named)| (name, named.place.unwrap_or_default()))
    }

    pub(super) fn character(&mut self, c: char) -> Symbol {
        self.letter(c.to_string().into())
    }

    /// Any one of some characters.
    pub(super) fn class(&mut self, class: Characters) -> Symbol {
        Symbol::Class(self.classes.insert_full(class).0)
    }

    pub(super) fn empty(&mut self) -> Symbol {
        self.group(vec![vec![]])
    }

    /// From `least` to `most` copies, or any number from `least` on.
    pub(super) fn repeat(&mut self, symbol: Symbol, least: u32, most: Option<u32>) -> Symbol {
        let more = match most {
            None => self.star(symbol),
            Some(most) => {
                let optional = self.optional(symbol);
                self.power(optional, most - least)
            }
        };
        if least == 0 {
            return more;
        }
        let needed = self.power(symbol, least);
        self.group(vec![vec![needed, more]])
    }

    pub(super) fn group(&mut self, productions: Vec<Production>) -> Symbol {
        self.helpers.push(productions);
        Symbol::Helper(self.helpers.len() - 1)
    }

    /// The words of one symbol that another lacks.
    pub(super) fn except(&mut self, left: Symbol, right: Symbol, place: Span) -> Symbol {
        self.exceptions.push(Exception { left: self.helpers.len() + 1, right: self.helpers.len(), place });
        self.group(vec![vec![right]]);
        self.group(vec![vec![left]])
    }

    pub(super) fn optional(&mut self, symbol: Symbol) -> Symbol {
        self.group(vec![vec![], vec![symbol]])
    }

    pub(super) fn star(&mut self, symbol: Symbol) -> Symbol {
        self.group(vec![vec![], vec![symbol, Symbol::Helper(self.helpers.len())]])
    }

    /// Exactly `count` copies, by doubling.
    fn power(&mut self, mut symbol: Symbol, count: u32) -> Symbol {
        if count == 1 {
            return symbol;
        }
        let mut parts = Production::new();
        for bit in 0..u32::BITS - count.leading_zeros() {
            parts.extend((count >> bit & 1 == 1).then_some(symbol));
            symbol = self.group(vec![vec![symbol, symbol]]);
        }
        self.group(vec![parts])
    }

    /// The letters, with one for each member of a small class, and the letters of each class.
    fn alphabet(&self, budget: &Budget) -> Result<(Alphabet, Vec<Vec<Letter>>), Fault> {
        let (large, small): (Vec<Characters>, Vec<_>) = self.classes.iter().cloned().partition(Characters::is_large);
        let members: Characters = small.iter().flat_map(Characters::ranges).collect();
        if members.members().nth(MAX_LETTERS).is_some() || large.len() > MAX_LETTERS {
            return Err(too_many(&format!("name more than {MAX_LETTERS} letters")));
        }
        // The ends of the large classes cut the characters into pieces, and each of those classes is tested against each.
        let ends = large.iter().flat_map(Characters::ranges).map(|(first, _)| first).unique().count();
        check_members(large.len().saturating_mul(ends.max(members.members().count() + self.letters.len())))?;
        let members: Vec<String> = members.members().map(String::from).collect();
        let written =
            self.letters.keys().map(|name| &**name).chain(self.names(false).map(|(name, _)| -> &str { name }));
        let alphabet =
            Alphabet::with_classes(written.chain(members.iter().map(String::as_str)), &large, self.known.clone());
        let mut classes = Vec::new();
        let mut total = 0;
        for class in &self.classes {
            classes.push(alphabet.within(class));
            total += classes.last().map_or(0, Vec::len);
            check_members(total)?;
            budget.spend(if class.is_large() { alphabet.len() } else { 64 })?;
        }
        Ok((alphabet, classes))
    }

    pub(super) fn finish(self, budget: &Budget) -> Result<Parsed, Fault> {
        let defined = || self.names.iter().filter(|(_, named)| named.productions.is_some());
        let undefined = || self.names.iter().filter(|(_, named)| named.productions.is_none());
        if let Some((name, span)) = undefined().find_map(|(name, named)| Some((name, named.required?))) {
            let help = match closest(name, defined().map(|(name, _)| *name)) {
                Some(other) => format!("did you mean `{other}`?"),
                None => format!("give it a rule, or write \"{name}\" in quotes if it is a letter"),
            };
            return Err(Fault::new(span, format!("the nonterminal `{name}` has no rule"), help));
        }
        let (alphabet, classes) = self.alphabet(budget)?;
        let letter = |name: &str| Head::Letter(alphabet.find(name).unwrap_or(Letter(0)));
        let letters: Vec<Head> = self.letters.keys().map(|name| letter(name)).collect();
        let mut rules = 0;
        let mut names = Vec::new();
        for (name, named) in &self.names {
            names.push(if named.productions.is_some() { Head::Call(RuleId::new(rules)) } else { letter(name) });
            rules += usize::from(named.productions.is_some());
        }
        let rule = |name: Arc<str>, productions: &[Production]| {
            budget.spend(productions.iter().map(|production| 1 + production.len()).sum())?;
            Ok(Rule::build(name, 0, |body, _| {
                let mut alternatives = Vec::new();
                for production in productions {
                    let heads = production.iter().map(|symbol| match *symbol {
                        Symbol::Letter(index) => letters[index],
                        Symbol::Class(index) => Head::Call(RuleId::new(rules + self.helpers.len() + index)),
                        Symbol::Named(index) => names[index],
                        Symbol::Helper(index) => Head::Call(RuleId::new(rules + index)),
                    });
                    let parts: Vec<_> = heads.map(|head| body.leaf(head)).collect();
                    alternatives.push(body.add(Head::Join, parts));
                }
                body.add(Head::Choice, alternatives)
            }))
        };
        let named = defined().map(|(name, named)| rule(Arc::from(*name), named.productions.as_deref().unwrap_or(&[])));
        let part: Arc<str> = Arc::from("Part");
        let helpers = self.helpers.iter().map(|productions| rule(part.clone(), productions));
        let classes = classes.into_iter().map(|members| {
            Rule::build(part.clone(), 0, |body, _| {
                let members: Args = members.into_iter().map(|member| body.leaf(Head::Letter(member))).collect();
                body.add(Head::Choice, members)
            })
        });
        let mut all: Vec<Rule> = named.chain(helpers).chain(classes.map(Ok)).collect::<Result<_, Stop>>()?;
        let places = self.names(true).map(|(_, place)| place).collect();
        let pairs = self
            .exceptions
            .iter()
            .map(|&Exception { left, right, .. }| (RuleId::new(rules + left), RuleId::new(rules + right)));
        let spent = pairs.clone().flat_map(|(left, right)| all[left].callees().chain([right])).collect();
        let are_exact = exception::resolve_all(&mut all, &alphabet, &pairs.clone().collect_vec(), budget)?;
        let ignored = pairs.zip(&self.exceptions).zip(are_exact).filter(|(_, is_exact)| !is_exact);
        let ignored_exceptions = ignored.map(|(((rule, _), exception), _)| (rule, exception.place)).collect();
        let content = Content::Runs(Runs::of_grammar(&alphabet, all));
        let mut parsed = Parsed { places, remarks: self.remarks, spent, ignored_exceptions, ..Parsed::new(content) };
        self.start.map_or(Ok(()), |start| start_at(&mut parsed, start, false)).map(|()| parsed)
    }
}

/// `A - B`, with the numbers of the helpers for its two sides.
struct Exception {
    left: usize,
    right: usize,
    place: Span,
}
