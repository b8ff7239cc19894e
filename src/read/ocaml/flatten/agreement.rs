//! What the explorer needs in order to make [two tests of one value agree](crate::read::ocaml::explore).
//!
//! A test tells something of the variable that it looks at. Two more things must learn of it.
//!
//! - In `match timeout with Some 0 -> …`, the tested variable is a field of `timeout`. So each variable has a *parent*.
//! - In `let finish () = if n > 0 then … in if n > 0 then …; finish ()`, the closure has its own copy of `n` before any test. So the
//!   tests within a function are *foreseen* where its closure is made.

use itertools::Itertools;

use super::Flattener;
use crate::base::error::Span;
use crate::read::ocaml::core::{Constant, Relation, Var};
use crate::read::ocaml::flow::{Operation, Point, Step, Target, Test};
use crate::read::ocaml::values::Value;

/// The most tests that are foreseen for one closure.
const MAX_FORESEEN: usize = 8;

/// A variable that is bound to a literal.
#[derive(Clone, Copy)]
pub(super) struct Literal {
    pub(super) constant: Constant,
    pub(super) is_of_program: bool,
}

impl Flattener<'_> {
    pub(super) fn comparison(
        &mut self,
        relation: Relation,
        operands: [Var; 2],
        then: Target,
        fails: Option<Point>,
        span: Span,
    ) -> Point {
        let literals = operands.map(|operand| self.literals.get(&operand).copied());
        for (side, literal) in literals.into_iter().enumerate() {
            if let Some(Literal { constant: literal, is_of_program: true }) = literal {
                self.tests
                    .push((Test::Literal { on: operands[1 - side], relation, literal, is_flipped: side == 0 }, span));
            }
        }
        self.add(
            Step::Compare { relation, operands, then, fails, literals: literals.map(|literal| literal.is_some()) },
            span,
        )
    }

    /// Puts steps before a point that foresee the tests from the one of this number on, as far as they are of `captured` variables.
    /// Those stay on the list, since a closure around this one may capture them too.
    pub(super) fn foreseeing(&mut self, first: usize, captured: Value, next: Point) -> Point {
        let tests = self.tests.split_off(first).into_iter().rev();
        let tests = tests
            .filter(|(test, _)| self.values.get(captured, test.variable().0).is_some())
            .unique_by(|&(test, _)| test);
        let tests: Vec<(Test, Span)> = tests.take(MAX_FORESEEN).collect();
        self.tests.extend(tests.iter().rev());
        tests.into_iter().rev().fold(next, |next, (test, span)| self.add(Step::Foresee(test, next), span))
    }

    /// Notes where the variables that a step binds have their values from.
    pub(super) fn note_parents(&mut self, step: &Step) {
        let (targets, parent) = match step {
            Step::Bind(operation, target) | Step::Share(operation, target) => (
                std::slice::from_ref(target),
                match *operation {
                    Operation::Copy(parent) => Some((parent, None)),
                    Operation::Field(parent, at) => Some((parent, Some(at))),
                    _ => None,
                },
            ),
            Step::Compare { then, .. } => (std::slice::from_ref(then), None),
            Step::Apply { exits, .. } => (&exits[..], None),
            _ => return,
        };
        // A variable of a model is bound anew by each copy, so it may have another value by the time of the test.
        let parent = parent.filter(|(parent, _)| parent.index() >= self.core.library_variables);
        for target in targets {
            let known = self.flow.parents.entry(target.0).or_insert(parent);
            *known = parent.filter(|_| *known == parent);
        }
    }
}
