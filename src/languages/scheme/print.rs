//! Writes a scheme as `.hrs` text that reads back with the same trees.
//!
//! The format wants one rank for each terminal, a name for each silent node and a rule for each nonterminal, so the
//! printer makes those up, avoiding the user's names. A large shared term becomes a rule, to keep the text linear.

use std::fmt::{self, Write};

use super::{Head, Rule, RuleId, Scheme, SortId, Sorting, TermId};
use crate::base::support::{Map, OrderedMap, Set, deep};
use crate::languages::regular::{Letter, Spelled, is_name_continuation};

/// A term that is used twice is named if it is written with more symbols than this.
const SHARED: usize = 24;

/// The leaves that end a word by default.
const ENDS: [&str; 2] = ["e", "end"];

/// Hands out names that differ from all before.
#[derive(Default)]
struct Names {
    taken: Set<String>,
    counters: Map<String, usize>,
}

impl Names {
    fn avoiding(scheme: &Scheme) -> Self {
        Self { taken: scheme.alphabet.names().chain(["br"]).map(str::to_owned).collect(), counters: Map::default() }
    }

    /// A name for each symbol and rank. A letter keeps its own name at its highest rank.
    fn spell(&mut self, scheme: &Scheme) -> Map<(Head, usize), String> {
        let mut spelled: Set<Letter> = Set::default();
        let mut symbols = scheme.symbols();
        symbols.sort_by(|a, b| b.1.cmp(&a.1));
        let name = |(head, rank): (Head, usize)| match head {
            Head::Letter(letter) => match scheme.alphabet.name(letter) {
                name if (name, rank) != ("br", 2) && spelled.insert(letter) => name.to_owned(),
                name => self.fresh(&format!("{name}_{rank}")),
            },
            _ if rank > 0 => self.fresh(&format!("node{rank}")),
            _ => self.fresh(ENDS.into_iter().find(|name| scheme.alphabet.find(name).is_none()).unwrap_or("nil")),
        };
        symbols.iter().copied().zip(symbols.iter().copied().map(name)).collect()
    }

    fn fresh(&mut self, stem: &str) -> String {
        let counter = self.counters.entry(stem.to_owned()).or_default();
        loop {
            let name = if *counter == 0 { stem.to_owned() } else { format!("{stem}_{counter}") };
            *counter += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

struct Printer<'a> {
    scheme: &'a Scheme,
    sorting: Sorting,
    names: Names,
    rules: Vec<String>,
    symbols: Map<(Head, usize), String>,
    params: Vec<String>,
    /// A looping nonterminal for each sort at which a term has no tree.
    loops: OrderedMap<Option<SortId>, String>,
}

impl Scheme {
    /// The scheme in which each silent node is the letter that it prints as.
    pub(crate) fn with_spelled_nodes(&self) -> Self {
        let names = Names::avoiding(self).spell(self);
        let mut alphabet = self.alphabet.clone();
        let spelled = self.map_terms(|body, head, args| match head {
            Head::Join => body.add(Head::Letter(alphabet.add(&names[&(head, args.len())])), args),
            _ => body.add(head, args),
        });
        Self::new(&alphabet, spelled.rules)
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::new(self);
        for id in self.rule_ids() {
            printer.rule(id, f)?;
        }
        printer.loops.values().try_for_each(|name| writeln!(f, "{name} -> {name}."))
    }
}

impl<'a> Printer<'a> {
    fn new(scheme: &'a Scheme) -> Self {
        let mut names = Names::avoiding(scheme);
        let quoted = |(symbol, name): ((Head, usize), String)| {
            let bare = name.starts_with(|c: char| c.is_ascii_lowercase()) && name.chars().all(is_name_continuation);
            (symbol, if bare { name } else { Spelled(&name).quoted() })
        };
        let mut symbols: Map<(Head, usize), String> = names.spell(scheme).into_iter().map(quoted).collect();
        // Any other name would read back as a letter.
        if ENDS.iter().all(|name| scheme.alphabet.find(name).is_some()) {
            symbols.insert((Head::Join, 0), "()".to_owned());
        }
        let arity = scheme.rules.iter().map(|rule| rule.arity).max().unwrap_or(0);
        let params = (1..=arity).map(|index| names.fresh(&format!("x{index}"))).collect();
        let stem = |rule: &Rule| {
            let stem = rule.name.replace(|c: char| !is_name_continuation(c), "_");
            if stem.starts_with(|c: char| c.is_ascii_uppercase()) { stem } else { format!("N_{stem}") }
        };
        let rules = scheme.rules.iter().map(|rule| names.fresh(&stem(rule))).collect();
        Self { scheme, sorting: Sorting::of(scheme), names, rules, symbols, params, loops: OrderedMap::default() }
    }

    fn rule(&mut self, id: RuleId, out: &mut impl Write) -> fmt::Result {
        let rule = &self.scheme.rules[id];
        let mut uses = vec![0; rule.terms.len()];
        rule.terms.iter().flat_map(|term| &term.args).for_each(|&arg| uses[arg] += 1);
        let mut sizes: Vec<usize> = Vec::new();
        let mut named: OrderedMap<TermId, String> = OrderedMap::default();
        for (at, term) in rule.terms.iter().enumerate() {
            let size = 1 + term.args.iter().map(|&arg| sizes[arg]).sum::<usize>();
            let shared = uses[at] > 1 && size > SHARED + rule.arity;
            if shared {
                named.insert(TermId::new(at), self.names.fresh(&self.rules[id]));
            }
            sizes.push(if shared { 1 + rule.arity } else { size });
        }
        let params: String = self.params[..rule.arity].iter().flat_map(|name| [" ", name]).collect();
        let place = Place { rule, param_positions: self.sorting.positions_of_rule(id), named: &named, params: &params };
        let rule_name = self.rules[id].clone();
        for (&root, name) in [(&rule.root(), &rule_name)].into_iter().chain(&named) {
            let term = &rule.terms[root];
            let alternatives = if term.head == Head::Choice && !term.is_nothing() { &term.args[..] } else { &[root] };
            for &alternative in alternatives {
                write!(out, "{name}{params} -> ")?;
                if alternative == root {
                    self.definition(&place, root, None, out)?;
                } else {
                    self.term(&place, alternative, None, out)?;
                }
                out.write_str(".\n")?;
            }
        }
        Ok(())
    }

    /// A term by its name if it has one. `sort` is that of its position, if that is not ground.
    fn term(&mut self, place: &Place<'_>, id: TermId, sort: Option<SortId>, out: &mut impl Write) -> fmt::Result {
        match place.named.get(&id) {
            Some(name) => write!(out, "{name}{}", place.params),
            None => deep(|| self.definition(place, id, sort, out)),
        }
    }

    fn definition(&mut self, place: &Place<'_>, id: TermId, sort: Option<SortId>, out: &mut impl Write) -> fmt::Result {
        let term = &place.rule.terms[id];
        out.write_str(match term.head {
            Head::Param(index) => &self.params[index as usize],
            Head::Call(callee) => &self.rules[callee],
            Head::Choice if term.is_nothing() => self.loops.entry(sort).or_insert_with(|| self.names.fresh("Loop")),
            Head::Choice => {
                for (at, &arg) in term.args.iter().enumerate() {
                    out.write_str(if at == 0 { "" } else { " | " })?;
                    self.term(place, arg, None, out)?;
                }
                return Ok(());
            }
            head => &self.symbols[&(head, term.args.len())],
        })?;
        let sorts: Vec<SortId> = self.sorting.params(self.sorting.of_head(term.head, &place.param_positions)).collect();
        for (at, &arg) in term.args.iter().enumerate() {
            let bare = if place.named.contains_key(&arg) {
                place.params.is_empty()
            } else {
                place.rule.terms[arg].args.is_empty()
            };
            out.write_str(if bare { " " } else { " (" })?;
            self.term(place, arg, sorts.get(at).copied().filter(|&sort| !self.sorting.is_ground(sort)), out)?;
            out.write_str(if bare { "" } else { ")" })?;
        }
        Ok(())
    }
}

/// The rule that is being written.
struct Place<'a> {
    rule: &'a Rule,
    param_positions: Vec<SortId>,
    named: &'a OrderedMap<TermId, String>,
    params: &'a str,
}
