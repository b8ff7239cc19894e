//! Ordered tree-pushdown automata (Clemente, Parys, Salvati and Walukiewicz, FSTTCS 2015).
//!
//! The stack is a tree, and a move rewrites it at the root. Each symbol and variable has an order, and a tree has that of its root.
//! A part of the left side is *dropped* if the right side has none of its variables. Such a part may be any pattern.
//!
//! A *shallow* move, such as `c(x, y) -> c(A(x), y)`, keeps only whole children of the root. A *deep* move, such as
//! `c(Z, B(y), z) -> c(Z, y, z)`, also keeps children of one child, its *lookahead*. It must drop all other children whose order
//! is not above that of the lookahead.

mod slips;
mod translate;

use std::borrow::Cow;

use super::lines::{Acceptance, Lines, Step, Word, order};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, OrderedMap, Set, closest, deep};
use crate::read::formats::parsed::Parsed;

const MOVE_FORM: &str =
    "a move reads `p, a, c(A(x), y) -> q, c(x, B(y))`: state, letter and tree, then the new state and tree";
const START_FORM: &str = "write `start p, c(Z, Z)`, with the first state and the first tree, and `accept q`";
const NAME_FORM: &str = "declare it with a line such as `symbols of order 1: A B` or `variables of order 2: x y`";

/// A tree as it is written. Children come before their parent, and the root is last.
type Written<'a> = Vec<(Word<'a>, Vec<usize>)>;

/// The numbers are those of [`Automaton::names`] and [`Automaton::trees`].
#[derive(Clone, PartialEq, Eq, Hash)]
enum Tree {
    /// `_`, which matches a tree of any order.
    Anything,
    Variable(usize),
    Node(usize, Vec<usize>),
}

struct Name {
    order: usize,
    is_variable: bool,
    /// For a symbol that has been used: the number of its children, and the place.
    rank: Option<(usize, Span)>,
}

struct Move<'a> {
    step: Step<'a>,
    left: usize,
    right: usize,
    /// The variables of the right side.
    kept: Set<usize>,
    /// For a deep move, the place of its lookahead among the children of the root.
    lookahead: Option<usize>,
}

#[derive(Default)]
struct Automaton<'a> {
    names: OrderedMap<Cow<'a, str>, Name>,
    trees: Interner<Tree>,
    moves: Vec<Move<'a>>,
    acceptance: Acceptance<'a>,
}

pub(in crate::read::formats) fn parse(text: &str, budget: &Budget) -> Result<Parsed, Fault> {
    let mut lines = Lines::new(text, MOVE_FORM, budget);
    let mut automaton = Automaton::default();
    let mut start = None;
    let mut moves = Vec::new();
    lines.each(&["start", "symbols", "variables"], |lines, keyword| match keyword {
        Some(keyword) if keyword.is("start") => {
            let state = lines.required("the first state")?;
            lines.eat(",");
            Lines::start(&mut start, state, tree(lines)?)
        }
        Some(keyword) => automaton.declare(lines, keyword.is("variables")),
        None => lines.moves(tree, |lines, _| tree(lines)).map(|read| moves.extend(read)),
    })?;
    let (state, first) = lines.finish(start, START_FORM)?;
    if lines.acceptance.looks_at_stack() {
        return Err(Fault::new(
            Span::default(),
            "a tree is never empty",
            "name the accepting states, as in `accept q`",
        ));
    }
    let first = automaton.resolve(&first, Some(&Map::default()))?;
    for (step, left, right) in moves {
        budget.spend(left.len() + right.len())?;
        automaton.add_move(step, &left, &right)?;
    }
    automaton.acceptance = lines.acceptance;
    let first = first[first.len() - 1];
    let steps = automaton.moves.iter().map(|each| &each.step);
    let remarks = automaton.acceptance.strays(&state, steps).into_iter().chain(automaton.idle_moves(first)).collect();
    Ok(Parsed { remarks, ..automaton.translate(&state.text, first, budget)? })
}

fn tree<'a>(lines: &mut Lines<'a>) -> Result<Written<'a>, Fault> {
    fn node<'a>(lines: &mut Lines<'a>, nodes: &mut Written<'a>) -> Result<usize, Fault> {
        let name = lines.required("a symbol or a variable")?;
        let mut children = Vec::new();
        if lines.eat("(") && !lines.eat(")") {
            lines.scanner.enter(name.place)?;
            while children.is_empty() || lines.eat(",") {
                children.push(deep(|| node(lines, nodes))?);
            }
            lines.scanner.close(")", name.place)?;
        }
        nodes.push((name, children));
        Ok(nodes.len() - 1)
    }
    let mut nodes = Vec::new();
    node(lines, &mut nodes).map(|_| nodes)
}

impl<'a> Automaton<'a> {
    /// The rest of `symbols of order 1: A B`.
    fn declare(&mut self, lines: &mut Lines<'a>, is_variable: bool) -> Result<(), Fault> {
        let mut number = lines.required("an order")?;
        while number.is("of") || number.is("order") {
            number = lines.required("an order")?;
        }
        let order = order(&number.text, number.place)?;
        lines.eat(":");
        for word in lines.words()? {
            if word.is("_") || self.names.insert(word.text.clone(), Name { order, is_variable, rank: None }).is_some() {
                let help = "each name has one order, so use another name";
                return Err(Fault::new(word.place, format!("`{}` has a meaning already", word.text), help));
            }
        }
        Ok(())
    }

    /// The tree of each written node. A right side may have only the `bound` variables.
    fn resolve(&mut self, written: &Written<'a>, bound: Option<&Map<usize, Span>>) -> Result<Vec<usize>, Fault> {
        let mut trees: Vec<usize> = Vec::new();
        for (word, children) in written {
            let fault =
                |message: &str, help: &str| Err(Fault::new(word.place, format!("`{}` {message}", word.text), help));
            let tree = match self.names.get_full_mut(&word.text) {
                None if word.is("_") && bound.is_none() && children.is_empty() => Tree::Anything,
                None if word.is("_") => return fault("stands only for a whole part of a left side", "name the part"),
                None => {
                    let near = closest(&word.text, self.names.keys().map(|name| &**name));
                    return fault(
                        "is not declared",
                        &near
                            .map_or(NAME_FORM.to_owned(), |near| format!("did you mean `{near}`? If not, {NAME_FORM}")),
                    );
                }
                Some((_, _, Name { is_variable: true, .. })) if !children.is_empty() => {
                    return fault("is a variable, and so has no children", "declare it as a symbol");
                }
                Some((number, _, Name { is_variable: true, .. }))
                    if bound.is_some_and(|all| !all.contains_key(&number)) =>
                {
                    return fault(
                        "is not on the left side of a move here",
                        "a tree is built from symbols, and from what a move has matched",
                    );
                }
                Some((number, _, Name { is_variable: true, .. })) => Tree::Variable(number),
                Some((number, _, Name { rank, .. })) => {
                    let (rank, place) = *rank.get_or_insert((children.len(), word.place));
                    if rank != children.len() {
                        let message = format!("has {} children here, and {rank} in another place", children.len());
                        return fault(&message, "a symbol always has the same number")
                            .map_err(|it| it.with_related(place, "the other place"));
                    }
                    Tree::Node(number, children.iter().map(|&child| trees[child]).collect())
                }
            };
            trees.push(self.trees.insert_full(tree).0);
        }
        Ok(trees)
    }

    /// The order of a tree, unless it is `_`.
    fn order(&self, tree: usize) -> Option<usize> {
        if let Tree::Variable(name) | Tree::Node(name, _) = self.trees[tree] {
            Some(self.names[name].order)
        } else {
            None
        }
    }

    fn add_move(&mut self, step: Step<'a>, written: &Written<'a>, right: &Written<'a>) -> Result<(), Fault> {
        let left = self.resolve(written, None)?;
        let mut bound = Map::default();
        let variable =
            |this: &Self, tree: usize| if let Tree::Variable(name) = this.trees[tree] { Some(name) } else { None };
        for (&tree, (word, _)) in left.iter().zip(written) {
            if let Some(first) = variable(self, tree).and_then(|name| bound.insert(name, word.place)) {
                let fault = Fault::new(
                    word.place,
                    format!("`{}` is on the left side twice", word.text),
                    "a move cannot compare two parts",
                );
                return Err(fault.with_related(first, "the first time"));
            }
        }
        let right = self.resolve(right, Some(&bound))?;
        let kept: Set<usize> = right.iter().filter_map(|&tree| variable(self, tree)).collect();
        let mut is_kept: Vec<bool> = Vec::new();
        for (&tree, (_, children)) in left.iter().zip(written) {
            is_kept.push(
                variable(self, tree).is_some_and(|name| kept.contains(&name))
                    || children.iter().any(|&child| is_kept[child]),
            );
        }
        let lookahead = self.lookahead(written, &left, &is_kept)?;
        self.moves.push(Move { step, left: left[left.len() - 1], right: right[right.len() - 1], kept, lookahead });
        Ok(())
    }

    /// Checks that a left side is shallow, or else deep and ordered. `is_kept` says which nodes have a variable of the right side.
    fn lookahead(&self, written: &Written<'a>, left: &[usize], is_kept: &[bool]) -> Result<Option<usize>, Fault> {
        let fault = |node: usize, message: String, help: &str| Fault::new(written[node].0.place, message, help);
        let root = written.len() - 1;
        let name = |node: usize| &written[node].0.text;
        if !matches!(self.trees[left[root]], Tree::Node(..)) {
            return Err(fault(
                root,
                "a left side starts with a symbol".to_owned(),
                "write a move for each symbol at the root",
            ));
        }
        let children = &written[root].1;
        let is_opened = |node: &usize| is_kept[*node] && !written[*node].1.is_empty();
        let Some(at) = children.iter().position(is_opened) else { return Ok(None) };
        let lookahead = children[at];
        let others = children.iter().copied().filter(|&child| child != children[at]);
        if let Some(second) = others.clone().chain(written[lookahead].1.iter().copied()).find(is_opened) {
            let message =
                format!("this move keeps a part of `{}`, and looks into `{}` already", name(second), name(lookahead));
            return Err(fault(
                second,
                message,
                "a move may open one child of the root, by one level; use several moves",
            ));
        }
        let order = |node: usize| self.order(left[node]).unwrap_or_default();
        match others.filter(|&child| is_kept[child]).find(|&child| order(child) <= order(lookahead)) {
            None => Ok(Some(at)),
            Some(low) => {
                let message = format!(
                    "this move breaks the order: it looks into `{}` of order {}, and keeps `{}` of order {}",
                    name(lookahead),
                    order(lookahead),
                    name(low),
                    order(low),
                );
                let help = "a move that looks into a child may keep only those other children whose order is higher";
                Err(fault(low, message, help).with_related(written[lookahead].0.place, "the child that it looks into"))
            }
        }
    }
}
