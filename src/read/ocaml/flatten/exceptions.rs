//! Exceptions that the text of the program does not spell out.
//!
//! An unknown function raises only what a handler around its call catches, and that handler may be in any caller:
//!
//! ```ocaml
//! let save () = Store.save "order"
//! let () = try save () with Conflict -> print_endline "rollback"
//! ```
//!
//! So a call says whether a handler is around it, and only then does `Store.save` raise [`Tag::HANDLED`]. A handler that
//! gets this takes it for each exception that it names, here `Conflict`. It also passes it on, if another is around it.
//! No run is thus started that nothing would catch. The handlers within library functions, such as that of
//! `Fun.protect`, do not count: they pass it on like any other exception.

use super::{Around, Flattener};
use crate::base::error::Span;
use crate::base::support::Interner;
use crate::read::ocaml::core::{Arm, Constant, Pattern, Primitive, Tag, Var};
use crate::read::ocaml::flow::{Operation, Point, Step, Target};

/// If the program names more exceptions than this, "any exception" is an unknown value, and not a choice among them.
const MAX_EXCEPTIONS: usize = 32;

impl Flattener<'_> {
    /// Raises one of the exceptions that the language itself raises.
    pub(super) fn failure(&mut self, tag: Tag, around: Around) -> Point {
        let exception = self.variable();
        let raise = self.bind(Operation::Primitive(Primitive::Raise, vec![exception]), around.handler, around.span);
        self.with_unknown_arguments(tag, Target(exception, raise), around.span)
    }

    fn with_unknown_arguments(&mut self, tag: Tag, target: Target, span: Span) -> Point {
        let argument = self.variable();
        let make = self.bind(Operation::Make(tag, vec![argument; self.core.layouts[tag].fields]), target, span);
        self.bind(Operation::Constant(Constant::Unknown), Target(argument, make), span)
    }

    pub(super) fn any_exception(&mut self, target: Target, span: Span) -> Point {
        if self.core.exceptions.len() > MAX_EXCEPTIONS {
            return self.bind(Operation::Constant(Constant::Unknown), target, span);
        }
        let tags = self.core.exceptions.iter().copied().chain([Tag::UNNAMED]);
        let points = tags.map(|tag| self.with_unknown_arguments(tag, target, span)).collect();
        self.add(Step::Choose(points, None), span)
    }

    pub(super) fn if_handled(&mut self, [yes, no]: [Point; 2], around: Around) -> Point {
        if around.is_handled { yes } else { self.add(Step::IfHandled([yes, no]), around.span) }
    }

    /// Where an exception goes before the arms of a handler, which start at `tests`. `onwards` raises it again.
    pub(super) fn before_handler(
        &mut self,
        exception: Var,
        arms: &[Arm],
        [tests, onwards]: [Point; 2],
        around: Around,
    ) -> Point {
        let target = Target(exception, tests);
        let span = around.span;
        let caught = match self.caught_by(arms) {
            Some(tags) => {
                let points = tags.into_iter().map(|tag| self.with_unknown_arguments(tag, target, span)).collect();
                let here = self.add(Step::Choose(points, None), span);
                let here_or_later = self.add(Step::Choose(vec![here, onwards], None), span);
                self.if_handled([here_or_later, here], around)
            }
            None => self.any_exception(target, span),
        };
        let is_open = self.variable();
        let test = self.test(is_open, Tag::TRUE, false, [caught, tests], span);
        self.bind(Operation::Primitive(Primitive::Has(Tag::HANDLED), vec![exception]), Target(is_open, test), span)
    }

    /// The exceptions that some arms name, unless they take any.
    fn caught_by(&self, arms: &[Arm]) -> Option<Interner<Tag>> {
        let mut tags: Interner<Tag> = Interner::default();
        let mut pending: Vec<_> = arms.iter().map(|arm| arm.pattern).collect();
        while let Some(pattern) = pending.pop() {
            match &self.core.patterns[pattern] {
                Pattern::Make(tag, _) | Pattern::Unsure(tag, _) => _ = tags.insert(*tag),
                Pattern::Bind(_, inner) => pending.push(*inner),
                Pattern::Or(alternatives) => pending.extend(alternatives),
                _ => return None,
            }
        }
        Some(tags)
    }
}
