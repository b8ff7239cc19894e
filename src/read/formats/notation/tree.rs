//! The tree that every notation is read into, and its translation to a grammar.
//!
//! `list: NUM ("," NUM)*` is a sequence of a name and a repeat. The repeat becomes a helper rule of the grammar.

use itertools::Itertools;

use super::super::grammar::{GrammarBuilder, Symbol, Written};
use super::super::parsed::{Parsed, some_of};
use super::super::remarks::Remarks;
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, OrderedMap, Set, closest, id};
use crate::languages::regular::{Alphabet, Characters, only_character};

id! {
    /// A node of a [`Tree`]. It is greater than its children.
    NodeId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// A letter with this name.
    Token(String),
    /// A token that is known by its text, unless the grammar has a name for it.
    Literal(String),
    /// Each character is a letter.
    Text(String),
    Class(Characters),
    /// Any character but these, and any letter of the other input that is no character.
    Negated(Characters),
    /// A rule, or failing that a letter.
    Name(String),
    Sequence(Vec<NodeId>),
    Any(Vec<NodeId>),
    Repeat(NodeId, u32, Option<u32>),
    Except(NodeId, NodeId, Span),
    /// Any token but these.
    Other(Vec<NodeId>),
    /// The end of the input.
    End,
    /// A rule with parameters, and its arguments.
    Instance(String, Vec<NodeId>),
}

impl Node {
    pub(super) fn children_mut(&mut self) -> Vec<&mut NodeId> {
        match self {
            Self::Sequence(parts) | Self::Any(parts) | Self::Other(parts) | Self::Instance(_, parts) => {
                parts.iter_mut().collect()
            }
            Self::Repeat(part, ..) => vec![part],
            Self::Except(left, right, _) => vec![left, right],
            _ => Vec::new(),
        }
    }
}

#[derive(Default)]
pub(in super::super) struct Tree {
    pub(super) nodes: Interner<Node>,
    /// Each rule with the place of its first definition, and its bodies.
    pub(super) rules: OrderedMap<String, (Span, Vec<NodeId>)>,
    /// Where each name is first used.
    pub(super) uses: OrderedMap<String, Span>,
    /// The start, if it is not the first rule.
    pub(super) start: Option<String>,
    /// What would name the start in its format, if the text lacks that.
    pub(super) lacks_start: Option<&'static str>,
    /// Where the text declares another start beside the first.
    pub(super) second_start: Option<Span>,
    /// The tokens that are declared, and those of them that are one literal.
    pub(super) tokens: Interner<String>,
    pub(super) aliases: Map<String, String>,
    /// The tokens that never reach the parser, and why.
    pub(super) skipped: Map<String, &'static str>,
    /// Whether a name without a rule is a fault, and not a letter with a note.
    pub(super) is_closed: bool,
    pub(super) remarks: Remarks,
    /// The place to blame for a text without a rule.
    pub(super) end: Span,
}

impl Tree {
    pub(super) fn add(&mut self, node: Node) -> NodeId {
        match node {
            Node::Sequence(parts) | Node::Any(parts) if parts.len() == 1 => parts[0],
            node => NodeId::new(self.nodes.insert_full(node).0),
        }
    }

    pub(super) fn empty(&mut self) -> NodeId {
        self.add(Node::Sequence(Vec::new()))
    }

    pub(super) fn name(&mut self, name: &str, place: Span) -> NodeId {
        self.uses.entry(name.to_owned()).or_insert(place);
        self.add(Node::Name(name.to_owned()))
    }

    pub(super) fn define(&mut self, name: &str, place: Span, body: NodeId) {
        self.rules.entry(name.to_owned()).or_insert((place, Vec::new())).1.push(body);
    }

    /// The same, for a notation in which a rule is defined once.
    pub(super) fn define_once(&mut self, name: &str, place: Span, body: NodeId) {
        if self.rules.contains_key(name) {
            self.remarks
                .guess(place, format!("`{name}` is defined again; both definitions were taken as alternatives"));
        }
        self.define(name, place, body);
    }

    /// The token that a parser makes up to recover from an error. No input has it.
    pub(super) fn error_token(&mut self, place: Span) -> NodeId {
        self.remarks.fact(place, "alternatives with `error` were left out");
        self.add(Node::Any(Vec::new()))
    }

    /// `%start name`. Of several, the first counts.
    pub(super) fn declare_start(&mut self, name: &str, place: Span) {
        match &self.start {
            None => {
                self.start = Some(name.to_owned());
                self.name(name, place);
            }
            Some(first) if first == name => {}
            Some(_) => self.second_start = self.second_start.or(Some(place)),
        }
    }

    /// The character that a node stands for, if it is just one.
    pub(super) fn character(&self, id: NodeId) -> Option<char> {
        match &self.nodes[id.index()] {
            Node::Text(text) => only_character(text),
            Node::Class(class) => class.members().exactly_one().ok(),
            _ => None,
        }
    }

    /// `left - right`. Between two characters in their order it takes nothing away, so a range may be meant.
    pub(super) fn exception(&mut self, left: NodeId, right: NodeId, place: Span) -> NodeId {
        if self.character(left).zip(self.character(right)).is_some_and(|(first, last)| first < last) {
            self.remarks.guess(place, "`-` between two characters is an exception; a range is written `[a-z]`");
        }
        self.add(Node::Except(left, right, place))
    }

    /// A string of a notation that has no escapes.
    pub(super) fn verbatim(&mut self, text: &str, place: Span) -> NodeId {
        self.suspect_escapes(text, place);
        self.add(Node::Text(text.to_owned()))
    }

    pub(super) fn suspect_escapes(&mut self, text: &str, place: Span) {
        let is_escape = |after: &str| match after.strip_prefix(['u', 'U']) {
            Some(code) => code.starts_with(|c: char| c == '{' || c.is_ascii_hexdigit()),
            None => after.starts_with(['n', 't', 'r', 'x', 'd', 's', 'w']) || after.starts_with("p{"),
        };
        if text.split('\\').skip(1).any(is_escape) {
            self.remarks.guess(place, "a backslash is a character here, since EBNF has no escapes");
        }
    }

    /// The nodes that some rule uses, children first.
    pub(super) fn used(&self) -> Vec<NodeId> {
        let mut used = vec![false; self.nodes.len()];
        self.rules.values().flat_map(|rule| &rule.1).for_each(|&body| used[body] = true);
        for at in (0..self.nodes.len()).rev() {
            if used[at] {
                self.nodes[at].clone().children_mut().into_iter().for_each(|child| used[*child] = true);
            }
        }
        (0..used.len()).filter(|&at| used[at]).map(NodeId::new).collect()
    }

    /// The letter of each used node that is one.
    fn letters(&mut self, used: &[NodeId]) -> Result<OrderedMap<NodeId, String>, Fault> {
        let mut letters = OrderedMap::default();
        let mut undefined = Vec::new();
        for &id in used {
            match &self.nodes[id.index()] {
                Node::Name(name) if self.rules.contains_key(name) => {}
                Node::Name(name) | Node::Token(name) => {
                    let is_unknown = matches!(self.nodes[id.index()], Node::Name(_)) && !self.tokens.contains(name);
                    undefined.extend(is_unknown.then(|| name.clone()));
                    letters.insert(id, name.clone());
                }
                _ => {}
            }
        }
        if let Some(name) = undefined.first() {
            let place = self.uses.get(name).copied().unwrap_or_default();
            let near = closest(name, self.rules.keys().map(String::as_str));
            let near = near.map(|near| format!("did you mean `{near}`?"));
            if self.is_closed {
                return Err(Fault::new(
                    place,
                    format!("`{name}` has no rule"),
                    near.unwrap_or_else(|| "give it one".to_owned()),
                ));
            }
            let verdict = if undefined.len() == 1 {
                "has no rule, so it is a letter"
            } else {
                "have no rule, so they are letters"
            };
            let hint = near.filter(|_| undefined.len() == 1).map_or(String::new(), |near| format!("; {near}"));
            self.remarks.guess(place, format!("{} {verdict}{hint}", some_of(&undefined)));
        }
        let named: Set<String> = letters.values().chain(&self.tokens).cloned().collect();
        for &id in used {
            let Node::Literal(text) = &self.nodes[id.index()] else { continue };
            let name = self.aliases.get(text).unwrap_or(text).clone();
            if !self.aliases.contains_key(text) && named.contains(text) {
                self.remarks.guess(
                    Span::default(),
                    format!("the literal `{text}` and the token of that name are one letter here"),
                );
            }
            letters.insert(id, name);
        }
        Ok(letters)
    }

    /// `beside` has the letters of the question's other input. `has_start` says that the user names the start.
    pub(in super::super) fn finish(
        mut self,
        beside: &Alphabet,
        has_start: bool,
        budget: &Budget,
    ) -> Result<Parsed, Fault> {
        if let Some(name) = self.lacks_start.filter(|_| !has_start) {
            let message =
                format!("there is no {name}, so the start is the first rule; the option `start` names another");
            self.remarks.guess(Span::default(), message);
        }
        if let Some(place) = self.second_start.filter(|_| !has_start) {
            self.remarks.guess(place, "the first start symbol was taken; the option `start` picks another");
        }
        let start = self.start.take().or_else(|| self.rules.keys().next().cloned());
        let start = start.ok_or_else(|| Fault::new(self.end, "there is no rule", "a grammar needs at least one"))?;
        let used = self.used();
        let letters = self.letters(&used)?;
        let mut grammar = GrammarBuilder::default();
        grammar.remarks = std::mem::take(&mut self.remarks);
        grammar.name(&start, Written::Nonterminal, self.uses.get(&start).copied().unwrap_or_default());
        self.rules.iter().for_each(|(name, rule)| grammar.define(name, rule.0, Vec::new()));
        let named = letters.values().chain(&self.tokens).map(String::as_str).chain(beside.plain_names());
        let all: Interner<&str> = named.filter(|&name| !self.skipped.contains_key(name)).collect();
        let words: Vec<&str> = beside.plain_names().filter(|name| only_character(name).is_none()).collect();
        let is_open = used.iter().any(|id| matches!(self.nodes[id.index()], Node::Negated(_) | Node::Other(_)));
        // Each node is some alternatives, so that only one that stands within a sequence needs a rule.
        let mut forms: Vec<Vec<Vec<Symbol>>> = vec![Vec::new(); self.nodes.len()];
        let mut symbols: Vec<Option<Symbol>> = vec![None; self.nodes.len()];
        for id in used {
            budget.spend(if matches!(self.nodes[id.index()], Node::Other(_)) { all.len() } else { 4 })?;
            let mut symbol = |grammar: &mut GrammarBuilder<'_>, part: NodeId| match forms[part].as_slice() {
                [only] if only.len() == 1 => only[0],
                form => *symbols[part].get_or_insert_with(|| grammar.group(form.to_vec())),
            };
            forms[id] = match (&self.nodes[id.index()], letters.get(&id)) {
                (_, Some(name)) if self.skipped.contains_key(name) => {
                    grammar.remarks.fact(
                        Span::default(),
                        format!("`{name}` {}, so what needs it never matches", self.skipped[name]),
                    );
                    Vec::new()
                }
                (_, Some(name)) if name.is_empty() => vec![Vec::new()],
                (_, Some(name)) => vec![vec![grammar.letter(name.into())]],
                (Node::End, _) => vec![Vec::new()],
                (Node::Text(text), _) => vec![text.chars().map(|c| grammar.character(c)).collect()],
                (Node::Class(class), _) => vec![vec![grammar.class(class.clone())]],
                (Node::Negated(class), _) => {
                    let characters = vec![grammar.class(class.negated())];
                    words.iter().map(|&word| vec![grammar.letter(word.into())]).chain([characters]).collect()
                }
                (Node::Name(name), _) => vec![vec![grammar.name(name, Written::Nonterminal, Span::default())]],
                (Node::Sequence(parts), _) => vec![parts.iter().map(|&part| symbol(&mut grammar, part)).collect()],
                (Node::Any(parts), _) => {
                    let flat = |&part: &NodeId| match (&self.nodes[part.index()], &forms[part][..]) {
                        (Node::Sequence(_), [only]) if only.len() <= FLAT => only.clone(),
                        _ => vec![symbol(&mut grammar, part)],
                    };
                    parts.iter().map(flat).collect()
                }
                (&Node::Repeat(part, least, most), _) => {
                    let once = symbol(&mut grammar, part);
                    vec![vec![grammar.repeat(once, least, most)]]
                }
                (&Node::Except(left, right, place), _) => {
                    let [left, right] = [left, right].map(|part| symbol(&mut grammar, part));
                    vec![vec![grammar.except(left, right, place)]]
                }
                (Node::Other(parts), _) => {
                    let excluded: Set<&str> =
                        parts.iter().filter_map(|part| Some(letters.get(part)?.as_str())).collect();
                    all.iter()
                        .filter(|&name| !excluded.contains(name))
                        .map(|&name| vec![grammar.letter(name.into())])
                        .collect()
                }
                (Node::Token(_) | Node::Literal(_) | Node::Instance(..), None) => {
                    unreachable!("these are letters or have been expanded")
                }
            };
        }
        for (name, (place, bodies)) in &self.rules {
            bodies.iter().for_each(|&body| grammar.define(name, *place, forms[body].clone()));
        }
        grammar.finish(budget).map(|parsed| Parsed { unicode: true, is_open, ..parsed })
    }
}

/// A sequence of at most this many parts is copied into each choice that has it.
const FLAT: usize = 64;
