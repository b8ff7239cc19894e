//! Automata in the format of Timbuk, as VATA and the public collections write it.
//!
//! They read a tree from its leaves up. If no symbol has two children, the tree is a word: `x -> p` and `a(p) -> q` give `a`.
//! Otherwise each state is a nonterminal, and `f(p, q) -> r` is the rule `R -> f P Q`.

use itertools::Itertools;

use super::grammar::{GrammarBuilder, Written};
use super::parsed::{Content, Parsed};
use super::remarks::Remarks;
use super::scanner::{Comments, Scanner};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, OrderedMap, Set};
use crate::languages::regular::Alphabet;
use crate::languages::scheme::{Args, Head, Rule, RuleId, Scheme};

const COMMENTS: Comments = Comments { lines: &["#", "//"], blocks: &[("(*", "*)"), ("/*", "*/")] };
const FORM: &str =
    "the parts are `Ops a:1 x:0`, `Automaton A`, `States p q`, `Final States q`, and `Transitions` such as `a(p) -> q`";
/// The name of the start, from which the symbols of rank 0 lead. It has brackets, so no state has it.
const START: &str = "(leaf)";
/// The parts of Timbuk's own files that are about rewriting.
const OTHER_PARTS: [&str; 6] = ["Vars", "TRS", "Set", "Patterns", "Equations", "Approximation"];

type Name<'a> = (&'a str, Span);

struct Move<'a> {
    /// With none, it leads silently from its one child.
    symbol: Option<Name<'a>>,
    children: Vec<usize>,
    target: usize,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    /// Each with its rank, and the place that first gives that.
    symbols: OrderedMap<&'a str, (usize, Span)>,
    states: OrderedMap<&'a str, Span>,
    /// The symbols that the header lists, and how many of the states.
    ops: Set<&'a str>,
    declared_states: usize,
    accepting: Interner<usize>,
    moves: Vec<Move<'a>>,
    /// The symbols that are not declared, and stand alone before an arrow as a state would.
    bare: Vec<Name<'a>>,
    /// Whether some symbol has two children.
    has_trees: bool,
    remarks: Remarks,
}

pub(super) fn is_likely(text: &str) -> bool {
    text.split_whitespace().next() == Some("Ops") && text.contains("Automaton")
}

pub(super) fn parse(text: &str, budget: &Budget) -> Result<Parsed, Fault> {
    let (symbols, states, ops, declared_states, accepting, moves, bare, has_trees, remarks) = Default::default();
    let mut reader = Reader {
        scanner: Scanner::within(text, budget),
        symbols,
        states,
        ops,
        declared_states,
        accepting,
        moves,
        bare,
        has_trees,
        remarks,
    };
    reader.header()?;
    while let Some(first) = reader.name()? {
        reader.transition(first)?;
    }
    if reader.scanner.peek().is_some() {
        return Err(reader.scanner.expected("a transition", FORM));
    }
    reader.note_undeclared();
    if reader.has_trees { Ok(reader.trees()) } else { reader.words(budget) }
}

impl<'a> Reader<'a> {
    fn eat(&mut self, sign: &str) -> Result<bool, Fault> {
        self.scanner.skip(&COMMENTS).map(|()| self.scanner.eat(sign))
    }

    fn name(&mut self) -> Result<Option<Name<'a>>, Fault> {
        self.scanner.skip(&COMMENTS)?;
        let start = self.scanner.at;
        let rest = self.scanner.rest();
        let is_end =
            |&(at, c): &(usize, char)| c.is_whitespace() || "(),:→".contains(c) || rest[at..].starts_with("->");
        let text = &rest[..rest.char_indices().find(is_end).map_or(rest.len(), |end| end.0)];
        self.scanner.at += text.len();
        Ok((!text.is_empty()).then(|| (text, self.scanner.since(start))))
    }

    fn required(&mut self, what: &str) -> Result<Name<'a>, Fault> {
        self.name()?.ok_or_else(|| self.scanner.expected(what, FORM))
    }

    /// The next name of the header, with its rank if it has one.
    fn declared(&mut self) -> Result<(Name<'a>, Option<usize>), Fault> {
        let name = self.required("`Transitions`")?;
        let rank = if name.0 != "Transitions" && self.eat(":")? { Some(self.required("a rank")?) } else { None };
        let rank = rank.map(|(digits, place)| digits.parse().map_err(|_| Fault::new(place, "this is no rank", FORM)));
        self.eat(",")?;
        Ok((name, rank.transpose()?))
    }

    /// As for VATA, each part before `Transitions` may be missing, and a symbol may lack its rank.
    fn header(&mut self) -> Result<(), Fault> {
        let mut parts: OrderedMap<&str, Vec<(Name<'a>, Option<usize>)>> = OrderedMap::default();
        loop {
            let (name, rank) = self.declared()?;
            let open = parts.last().map(|(part, names)| (*part, names.is_empty()));
            match (name.0, rank, open) {
                ("Transitions", None, _) => break,
                ("States", None, Some(("Final", true))) => {}
                (part @ ("Ops" | "Automaton" | "States" | "Final"), None, _) if !parts.contains_key(part) => {
                    parts.insert(part, Vec::new());
                }
                (part, None, None | Some(("Ops", _))) if OTHER_PARTS.contains(&part) => return Err(other_part(name)),
                ("Automaton" | "States" | "Final", None, _) | (_, _, None | Some(("Automaton", false))) => {
                    return Err(Fault::new(
                        name.1,
                        format!("expected another part of the header, found `{}`", name.0),
                        FORM,
                    ));
                }
                _ => parts.last_mut().into_iter().for_each(|(_, names)| names.push((name, rank))),
            }
        }
        let mut part = |name: &str| parts.swap_remove(name).unwrap_or_default();
        for (symbol, rank) in part("Ops") {
            self.ops.insert(symbol.0);
            rank.into_iter().for_each(|rank| self.symbol(symbol, rank));
        }
        part("States").into_iter().for_each(|(state, _)| _ = self.state(state));
        self.declared_states = self.states.len();
        if !parts.contains_key("Final") {
            self.remarks.guess(Span::default(), "there is no `Final States`, so the automaton accepts nothing");
        }
        self.accepting = parts.swap_remove("Final").into_iter().flatten().map(|(state, _)| self.state(state)).collect();
        Ok(())
    }

    fn state(&mut self, (name, place): Name<'a>) -> usize {
        let entry = self.states.entry(name);
        (entry.index(), entry.or_insert(place)).0
    }

    /// VATA lets a symbol have several ranks, and public files do that.
    fn symbol(&mut self, (name, place): Name<'a>, rank: usize) {
        let (first, _) = *self.symbols.entry(name).or_insert((rank, place));
        self.has_trees |= rank > 1;
        if first != rank {
            self.remarks.guess(place, format!("`{name}` has the rank {rank} here, and {first} before; both were kept"));
        }
    }

    fn transition(&mut self, first: Name<'a>) -> Result<(), Fault> {
        let mut children = Vec::new();
        let has_brackets = self.eat("(")?;
        if has_brackets && !self.eat(")")? {
            while children.is_empty() || self.eat(",")? {
                children.push(self.required("a state").map(|state| self.state(state))?);
            }
            if !self.eat(")")? {
                return Err(self.scanner.expected("`,` or `)`", FORM));
            }
        }
        if !self.eat("->")? && !self.eat("→")? {
            return Err(match first.0 {
                "Ops" | "Automaton" => {
                    Fault::new(first.1, "a second automaton starts here", "give each a file of its own")
                }
                part if OTHER_PARTS.contains(&part) => other_part(first),
                _ => self.scanner.expected("`->`", FORM),
            });
        }
        let target = self.required("a state").map(|state| self.state(state))?;
        let is_symbol = has_brackets || self.ops.contains(first.0) || self.symbols.contains_key(first.0);
        match self.states.get_index_of(first.0).filter(|&state| !is_symbol && state < self.declared_states) {
            Some(state) => self.moves.push(Move { symbol: None, children: vec![state], target }),
            None => {
                self.bare.extend((!is_symbol).then_some(first));
                self.symbol(first, children.len());
                self.moves.push(Move { symbol: Some(first), children, target });
            }
        }
        Ok(())
    }

    /// A header may leave a list empty. If it does not, a name that it lacks may be misspelt.
    fn note_undeclared(&mut self) {
        let states = self.declared_states;
        for (name, (_, place)) in
            self.symbols.iter().filter(|(name, _)| !self.ops.is_empty() && !self.ops.contains(*name))
        {
            self.remarks.guess(*place, format!("`{name}` is not among the `Ops`, and was read as a symbol"));
        }
        for (name, place) in self.states.iter().skip(states).filter(|_| states > 0) {
            self.remarks.guess(*place, format!("`{name}` is not among the `States`, and was read as one"));
        }
        for (name, place) in self.bare.iter().filter(|symbol| self.states.contains_key(symbol.0)) {
            let message = format!("`{name}` was read as a symbol here; for a silent move, list it among the `States`");
            self.remarks.guess(*place, message);
        }
    }

    fn words(mut self, budget: &Budget) -> Result<Parsed, Fault> {
        let starts = self.moves.iter().filter(|each| each.children.is_empty()).filter_map(|each| each.symbol);
        if let Some((second, place)) = starts.unique_by(|symbol| symbol.0).nth(1) {
            self.remarks.fact(place, format!("each symbol of rank 0 only marks a start, so `{second}` is no letter"));
        }
        let mut grammar = GrammarBuilder::default();
        grammar.define(START, Span::default(), Vec::new());
        self.states.iter().for_each(|(name, &place)| grammar.define(name, place, Vec::new()));
        self.symbols.iter().filter(|symbol| symbol.1.0 == 1).for_each(|(&name, _)| _ = grammar.letter(name.into()));
        let name = |state: usize| self.states.get_index(state).map_or(START, |entry| *entry.0);
        for Move { symbol, children, target } in &self.moves {
            budget.spend(4)?;
            let letter = symbol.filter(|_| !children.is_empty()).map(|symbol| grammar.letter(symbol.0.into()));
            let production =
                letter.into_iter().chain([grammar.name(name(*target), Written::Nonterminal, Span::default())]);
            grammar.define(
                children.first().map_or(START, |&from| name(from)),
                Span::default(),
                vec![production.collect()],
            );
        }
        self.accepting.iter().for_each(|&state| grammar.define(name(state), Span::default(), vec![vec![]]));
        grammar.remarks = self.remarks;
        grammar.finish(budget)
    }

    /// Whether each move is part of some run: whether each of its children has a tree.
    fn usable(&self) -> Vec<bool> {
        let mut users: Vec<Option<Vec<usize>>> = vec![Some(Vec::new()); self.states.len()];
        for (number, each) in self.moves.iter().enumerate() {
            each.children.iter().for_each(|&child| users[child].get_or_insert_default().push(number));
        }
        let mut waiting: Vec<usize> = self.moves.iter().map(|each| each.children.len()).collect();
        let mut ready: Vec<usize> = waiting.iter().positions(|&count| count == 0).collect();
        while let Some(number) = ready.pop() {
            for user in users[self.moves[number].target].take().into_iter().flatten() {
                waiting[user] -= 1;
                ready.extend((waiting[user] == 0).then_some(user));
            }
        }
        waiting.into_iter().map(|count| count == 0).collect()
    }

    /// Only usable moves become rules, so each path that `--paths` reads is one of an accepted tree.
    fn trees(mut self) -> Parsed {
        let alphabet = Alphabet::sorted(self.symbols.keys().copied());
        let call = |state: usize| Head::Call(RuleId::new(1 + state));
        let mut into: Vec<Vec<&Move<'_>>> = vec![Vec::new(); self.states.len()];
        self.moves.iter().zip(self.usable()).filter(|each| each.1).for_each(|(each, _)| into[each.target].push(each));
        let start = Rule::build("Start", 0, |body, _| {
            let states: Args = self.accepting.iter().map(|&state| body.leaf(call(state))).collect();
            body.add(Head::Choice, states)
        });
        let states = self.states.keys().zip(into).map(|(&name, moves)| {
            Rule::build(name, 0, |body, _| {
                let node = |each: &Move<'_>| {
                    let children: Args = each.children.iter().map(|&child| body.leaf(call(child))).collect();
                    let letter = each.symbol.and_then(|symbol| alphabet.find(symbol.0));
                    body.add(letter.map_or(Head::Join, Head::Letter), children)
                };
                let nodes: Args = moves.into_iter().map(node).collect();
                body.add(Head::Choice, nodes)
            })
        });
        let scheme = Scheme::new(&alphabet, [start].into_iter().chain(states).collect());
        for (name, (_, place)) in
            self.symbols.iter().filter(|(name, symbol)| ["e", "end"].contains(name) && symbol.0 == 0)
        {
            self.remarks.fact(
                *place,
                format!("with the option `paths` or the option `frontier` the leaf `{name}` is no letter, unless the option `end = none` is given"),
            );
        }
        let places = [Span::default()].into_iter().chain(self.states.into_values()).collect();
        Parsed { places, remarks: self.remarks, ..Parsed::new(Content::Trees(scheme)) }
    }
}

fn other_part((name, place): Name<'_>) -> Fault {
    Fault::new(place, format!("Timbuk's part `{name}` is not read"), "keep only `Ops` and one `Automaton`")
}
