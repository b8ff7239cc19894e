//! One run of a word scheme on Krivine's machine, with a record of each step.
//!
//! For `S -> F a.  F g -> g e.`, the first step puts `a` into a *cell*, and calls `F` in a *frame* that binds `g` to that cell. The
//! second puts `e` into a cell and enters the cell of `g`.

use std::ops::Deref;

use crate::base::budget::{Budget, Stop};
use crate::base::support::Dice;
use crate::languages::regular::Letter;
use crate::languages::scheme::{Head, RuleId, Scheme, Term, TermId};
use crate::solve::model::Productive;

/// The end of a stack.
pub(super) const NO_CELL: u32 = u32::MAX;

/// A productive word scheme, with the way out of each term.
pub(crate) struct Walkable {
    scheme: Productive,
    /// For each term of each rule, about how many calls lie between it and a parameter or a leaf.
    distances: Vec<Vec<u32>>,
}

impl Walkable {
    pub(crate) fn new(scheme: Productive, budget: &Budget) -> Result<Self, Stop> {
        /// The distances only guide the search, so a few sweeps will do.
        const SWEEPS: usize = 4;
        let mut distances: Vec<Vec<u32>> = scheme.rules.iter().map(|rule| vec![u32::MAX; rule.terms.len()]).collect();
        for rule in scheme.components().order.repeat(SWEEPS).into_iter().map(RuleId) {
            budget.spend(scheme.rules[rule].terms.len())?;
            for (at, term) in scheme.rules[rule].terms.iter().enumerate() {
                distances[rule][at] = match term.head {
                    Head::Param(_) => 0,
                    Head::Call(callee) => distances[callee][scheme.rules[callee].root()].saturating_add(1),
                    _ => term.args.iter().map(|&arg| distances[rule][arg]).min().unwrap_or(0),
                };
            }
        }
        Ok(Self { scheme, distances })
    }

    /// The letters that a term starts with.
    fn letters_ahead(&self, rule: RuleId, term: TermId) -> impl Iterator<Item = Letter> {
        let terms = &self.rules[rule].terms;
        std::iter::successors(Some(&terms[term]), |term| Some(&terms[*term.args.first()?])).map_while(Term::letter)
    }
}

impl Deref for Walkable {
    type Target = Scheme;

    fn deref(&self) -> &Scheme {
        &self.scheme
    }
}

/// What a run takes at a choice. With no alternative, it takes any.
#[derive(Clone, Copy)]
pub(super) struct Pick {
    pub(super) place: (RuleId, TermId),
    pub(super) alternative: Option<usize>,
}

/// A term of a rule, in one call of that rule.
#[derive(Clone, Copy)]
struct Closure {
    term: TermId,
    frame: u32,
}

/// An argument that waits on the stack, until a call binds it.
pub(super) struct Cell {
    closure: Closure,
    below: u32,
}

struct Frame {
    rule: RuleId,
    /// Where the cells of its parameters start in [`Run::bound`].
    first: u32,
}

/// A closure that is applied to a stack.
#[derive(Clone, Copy)]
pub(super) struct Step {
    closure: Closure,
    pub(super) stack: u32,
    /// The cell that the closure was taken from, if the step before had a parameter as its head.
    pub(super) entered: u32,
    /// The first of the cells that it makes for its own arguments.
    pub(super) first_cell: u32,
}

#[derive(Default)]
pub(super) struct Run {
    pub(super) steps: Vec<Step>,
    pub(super) cells: Vec<Cell>,
    frames: Vec<Frame>,
    bound: Vec<u32>,
    pub(super) picks: Vec<Pick>,
    pub(super) word: Vec<Letter>,
    /// The step that writes each letter.
    pub(super) writers: Vec<usize>,
}

impl Run {
    pub(super) fn term<'s>(&self, scheme: &'s Scheme, step: &Step) -> &'s Term {
        &scheme.rules[self.frames[step.closure.frame as usize].rule].terms[step.closure.term]
    }

    /// The cells of a stack, from its top.
    pub(super) fn stack(&self, top: u32) -> impl Iterator<Item = u32> {
        let cell = |cell: u32| Some(cell).filter(|&cell| cell != NO_CELL);
        std::iter::successors(cell(top), move |&above| cell(self.cells[above as usize].below))
    }

    /// Becomes a new run of at most `length` steps. It takes each pick when it next comes to its place, and otherwise
    /// any. It likes an alternative that starts with a wanted letter.
    pub(super) fn start(
        &mut self,
        scheme: &Walkable,
        picks: &[Pick],
        is_wanted: &[bool],
        length: usize,
        dice: &mut Dice,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.clear();
        // Even choices may branch faster than they return. So most runs mostly take the nearest exit.
        let caution = 1 << dice.below(5);
        let mut picks = picks.iter().peekable();
        let mut closure = self.call(scheme, Scheme::START, NO_CELL);
        let mut stack = NO_CELL;
        let mut entered = NO_CELL;
        while self.steps.len() < length {
            let step = Step { closure, stack, entered, first_cell: self.cells.len() as u32 };
            let term = self.term(scheme, &step);
            budget.spend(1 + term.args.len() / 4)?;
            self.steps.push(step);
            entered = NO_CELL;
            match term.head {
                Head::Choice | Head::Join if term.args.is_empty() => break,
                Head::Join => closure.term = term.args[0],
                Head::Letter(letter) => {
                    self.word.push(letter);
                    self.writers.push(self.steps.len() - 1);
                    closure.term = term.args[0];
                }
                Head::Choice => {
                    let place = (self.frames[closure.frame as usize].rule, closure.term);
                    let distance = |&at: &usize| scheme.distances[place.0][term.args[at]];
                    let is_new = |&arg: &TermId| scheme.letters_ahead(place.0, arg).any(|letter| is_wanted[letter]);
                    let alternative = match picks.next_if(|pick| pick.place == place) {
                        Some(&Pick { alternative: Some(given), .. }) => given,
                        _ if term.args.iter().any(is_new) && dice.below(4) > 0 => {
                            term.args.iter().position(is_new).unwrap_or(0)
                        }
                        None if dice.below(caution) > 0 => (0..term.args.len()).min_by_key(distance).unwrap_or(0),
                        _ => dice.below(term.args.len()),
                    };
                    self.picks.push(Pick { place, alternative: Some(alternative) });
                    closure.term = term.args[alternative];
                }
                Head::Call(callee) => {
                    let args = self.push(term, closure.frame, stack);
                    closure = self.call(scheme, callee, args);
                    stack = NO_CELL;
                }
                Head::Param(index) => {
                    stack = self.push(term, closure.frame, stack);
                    entered = self.bound[(self.frames[closure.frame as usize].first + index) as usize];
                    closure = self.cells[entered as usize].closure;
                }
            }
        }
        Ok(())
    }

    fn clear(&mut self) {
        self.steps.clear();
        self.cells.clear();
        self.frames.clear();
        self.bound.clear();
        self.picks.clear();
        self.word.clear();
        self.writers.clear();
    }

    /// Puts the arguments of a term on a stack, and returns its new top.
    fn push(&mut self, term: &Term, frame: u32, stack: u32) -> u32 {
        let first = self.cells.len() as u32;
        let count = term.args.len() as u32;
        for (at, &term) in (1..).zip(&term.args) {
            self.cells
                .push(Cell { closure: Closure { term, frame }, below: if at < count { first + at } else { stack } });
        }
        if count > 0 { first } else { stack }
    }

    /// The body of a rule, with a whole stack as its arguments.
    fn call(&mut self, scheme: &Scheme, rule: RuleId, mut stack: u32) -> Closure {
        self.frames.push(Frame { rule, first: self.bound.len() as u32 });
        while stack != NO_CELL {
            self.bound.push(stack);
            stack = self.cells[stack as usize].below;
        }
        Closure { term: scheme.rules[rule].root(), frame: self.frames.len() as u32 - 1 }
    }
}
