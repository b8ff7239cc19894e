//! The small language that a checked program is put in.
//!
//! Names are resolved, labels are gone and loops are functions. The parts of an application, of a primitive and of
//! [`Expr::Make`] run from right to left, and the function last. A mutable field holds a cell.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::preconditions::Check;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, Map, Set, id};

id! {
    /// A variable.
    Var
}

id! {
    /// An expression.
    ExprId
}

id! {
    /// A pattern.
    PatternId
}

id! {
    /// A constructor, or a type of records.
    Tag
}

id! {
    /// A string literal, or the name of an event or of an unknown function.
    Text
}

/// The letter of [`Text::RETURNED`], if the user asks for one.
pub(super) const RETURNED: &str = "returned";

impl Text {
    pub(super) const UNCAUGHT: Self = Self(0);
    pub(super) const PRINT: Self = Self(1);
    /// Ends a run that has followed no resource.
    pub(super) const DROPPED: Self = Self(2);
    /// The result of the entry holds the followed resource.
    pub(super) const RETURNED: Self = Self(3);
    /// An assertion fails in an asynchronous program.
    pub(super) const FAILURE: Self = Self(4);
}

impl Tag {
    /// Tuples of every length. That of length 0 is `()`.
    pub(super) const TUPLE: Self = Self(0);
    pub(super) const FALSE: Self = Self(1);
    pub(super) const TRUE: Self = Self(2);
    pub(super) const NIL: Self = Self(3);
    pub(super) const CONS: Self = Self(4);
    pub(super) const NONE: Self = Self(5);
    pub(super) const SOME: Self = Self(6);
    /// A length, and one cell for all elements.
    pub(super) const ARRAY: Self = Self(7);
    pub(super) const MATCH_FAILURE: Self = Self(8);
    pub(super) const ASSERT_FAILURE: Self = Self(9);
    pub(super) const INVALID_ARGUMENT: Self = Self(10);
    /// A format string: its letters for `Printf` and for `Format`, and the functions that take and feed its arguments.
    pub(super) const FORMAT: Self = Self(11);
    /// Stands for whatever exception the handlers around a call catch, until it comes to one of them.
    pub(super) const HANDLED: Self = Self(12);
    /// Some exception that the program does not name.
    pub(super) const UNNAMED: Self = Self(13);
    /// In a pattern: a record whose declaration is not known.
    pub(super) const FOREIGN_RECORD: Self = Self(14);
    /// Wraps the resource that a run follows. Only [`Primitive::IsFollowed`] sees it.
    pub(super) const FOLLOWED: Self = Self(15);
}

/// What running a program needs to know of a [`Tag`].
#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) fields: usize,
    /// The tags of its type, in the order of their declaration. An exception or a polymorphic variant has no such list.
    pub(super) siblings: Option<std::ops::Range<u32>>,
    /// Whether its fields can hold values of its own type.
    pub(super) recursive: bool,
    /// The constructor, without its modules.
    pub(super) name: Text,
    /// Whether its declaration is not known, so that another tag of its name may be the same constructor.
    pub(super) is_foreign: bool,
}

impl Layout {
    /// Whether every value of its type has this tag.
    pub(super) fn is_alone(&self) -> bool {
        self.siblings.as_ref().is_some_and(|siblings| siblings.len() == 1)
    }

    /// Whether two different tags may be one constructor, given that their values have one type.
    pub(super) fn may_be(&self, other: &Self) -> bool {
        let are_variants = self.siblings.is_some() && other.siblings.is_some();
        self.name == other.name && (self.is_foreign || other.is_foreign || are_variants)
    }
}

/// Why the model does not know which way the program goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Guess {
    Comparison,
    Constructor,
    Text,
    Cell,
    Array,
    Data,
    Function,
    Variant,
    Library,
    /// Whether an unknown module hides a name, or has it.
    Name,
    /// Whether a call of an unknown function is full.
    Arity,
    /// In which order the labelled arguments of an unknown function run.
    Order,
    /// Whether an exception of an unknown module is another of its name.
    Namesake,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Constant {
    /// An integer or a character.
    Integer(i64),
    Text(Text),
    /// Some number, string or handle.
    Scalar,
    /// A boxed integer such as `2L`.
    Boxed(i64),
    /// The bits of a float.
    Float(u64),
    /// Some value from outside the program, of any type.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    /// Whether the order of two values is this one, or else whether it is not.
    Is(Ordering, bool),
    /// `compare`.
    Order,
    /// `==`.
    Same,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Primitive {
    Arithmetic(Arithmetic),
    Compare(Relation),
    /// A new cell with this value.
    Allocate,
    /// A new cell that keeps all that is written to it, and starts with these values.
    Gather,
    Read,
    /// Takes the cell, then the value.
    Write,
    Print,
    Event(Text),
    /// Any integer from 0 up to, and without, a positive one.
    Below,
    /// The length of a string or of bytes, if it is known.
    Measure,
    /// Some string or bytes of this length.
    Measured,
    /// Whether the operands are known to pass.
    Passes(Check),
    /// Whether the value is known to have this tag.
    Has(Tag),
    /// Whether the value is the resource that this run follows.
    IsFollowed,
    /// Whether that resource is somewhere within the value.
    HoldsFollowed,
    /// Refuses the program with the fault of this number, if a run gets here.
    Refuse(usize),
    /// A field of a record whose declaration is not known.
    ForeignField,
    /// Hands values to the outside, or to the unknown function of this name.
    Escape(Option<Text>),
    /// Tells the user that a run gets to an [`Assumption`].
    Assume(Assumption),
    /// Adds a function to the pending tasks.
    Post,
    Raise,
    /// Passes on an exception that has its place already.
    Reraise,
    Exit,
}

/// What the model takes for granted of something that it cannot see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Assumption {
    pub(super) name: Text,
    pub(super) reason: Text,
}

/// What the model of a library function asks about the program's use of it.
#[derive(Clone, Copy, Debug)]
pub(super) enum OfUse {
    /// Does what the options want done at a full call. Only the model of a function with a format knows when that is.
    FullCall,
    /// False under `--never-raises`.
    MayRaise,
    /// Makes an assumption with this reason.
    Assume(Text),
}

/// The answers to [`OfUse`], for one [`Expr::Library`].
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub(super) name: Text,
    pub(super) full_call: ExprId,
    pub(super) may_raise: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Expr {
    Var(Var),
    Constant(Constant),
    /// The model of a library function, which is closed. Each use gets a copy, all of which has the place of the use.
    Library(ExprId),
    Make(Tag, Vec<ExprId>),
    Field(ExprId, usize),
    Function(Vec<Var>, ExprId),
    Apply(ExprId, Vec<ExprId>),
    Primitive(Primitive, Vec<ExprId>),
    Block(Vec<Statement>, ExprId),
    If(ExprId, ExprId, ExprId),
    /// The arms for a value, and those for an exception.
    Match(ExprId, Vec<Arm>, Vec<Arm>),
    /// Any one of these. If the program is not free to take each, that is a guess.
    Choose(Vec<ExprId>, Option<Guess>),
    /// The first if a handler of the program is around this, in any of the functions that are running.
    IfHandled(ExprId, ExprId),
    /// Any exception.
    AnyException,
    OfUse(OfUse),
    /// Whether the program uses the library function of this name anywhere.
    IsUsed(Text),
}

#[derive(Clone, Debug)]
pub(super) enum Statement {
    Let(Var, ExprId),
    Destructure(PatternId, ExprId),
    /// Functions that may call each other.
    Recursive(Vec<(Var, ExprId)>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Arm {
    pub(super) pattern: PatternId,
    pub(super) guard: Option<ExprId>,
    pub(super) body: ExprId,
}

#[derive(Clone, Debug)]
pub(super) enum Pattern {
    Any,
    Bind(Var, PatternId),
    /// Some fields, by their numbers.
    Make(Tag, Vec<(usize, PatternId)>),
    /// The same, where the value may be of another type that has a constructor of this name.
    Unsure(Tag, Vec<(usize, PatternId)>),
    /// What a cell holds. The number tells the elements of an array apart.
    Contents(usize, PatternId),
    /// A value that stands in all these relations to these expressions, which have no effect.
    Related(Vec<(Relation, ExprId)>),
    Or(Vec<PatternId>),
}

#[derive(Default)]
pub(super) struct Core {
    pub(super) exprs: Vec<(Expr, Span)>,
    pub(super) patterns: Vec<Pattern>,
    pub(super) layouts: Vec<Layout>,
    pub(super) texts: Interner<Vec<u8>>,
    /// The names of the functions that have one.
    pub(super) names: Map<ExprId, String>,
    /// The letters that the text of the program names, whether or not a run writes them.
    pub(super) letters: Vec<Text>,
    pub(super) variables: usize,
    pub(super) uses: Map<ExprId, Use>,
    /// The exceptions that the program names. It cannot tell the others apart.
    pub(super) exceptions: Interner<Tag>,
    /// Whether some call raises [`Tag::HANDLED`]. Only then must a function know whether a handler is around it.
    pub(super) asks_for_handlers: bool,
    /// Whether a value that is unknown may be a function that the entry got, and so may raise anywhere.
    pub(super) unknown_calls_raise: bool,
    /// The names of the functions that raise only if a handler is around.
    pub(super) foreign_calls: Set<Text>,
    /// What has no model, for [`Primitive::Refuse`].
    pub(super) refusals: Vec<Fault>,
    /// The answers to [`Expr::IsUsed`].
    pub(super) used: Set<Text>,
    /// If a resource is followed: the variable of a cell, which holds `Followed ()` once the run has chosen its resource.
    pub(super) has_chosen: Option<Var>,
    /// Whether an event loop follows the top-level items.
    pub(super) has_tasks: bool,
    /// The variables below this number belong to the library.
    pub(super) library_variables: usize,
}

impl Core {
    pub(super) fn new() -> Self {
        Self {
            texts: ["uncaught", "print", "\0dropped", "\0returned", "\0failure"].into_iter().map(Vec::from).collect(),
            ..Self::default()
        }
    }

    pub(super) fn shown(&self, text: Text) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.texts[text.index()])
    }

    pub(super) fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId::new(self.exprs.len() - 1)
    }

    pub(super) fn pattern(&mut self, pattern: Pattern) -> PatternId {
        self.patterns.push(pattern);
        PatternId::new(self.patterns.len() - 1)
    }

    pub(super) fn variable(&mut self) -> Var {
        self.variables += 1;
        Var::new(self.variables - 1)
    }

    pub(super) fn text(&mut self, bytes: impl Into<Vec<u8>>) -> Text {
        Text::new(self.texts.insert_full(bytes.into()).0)
    }

    pub(super) fn constant(&mut self, tag: Tag, span: Span) -> ExprId {
        self.add(Expr::Make(tag, Vec::new()), span)
    }

    pub(super) fn integer(&mut self, value: i64, span: Span) -> ExprId {
        self.add(Expr::Constant(Constant::Integer(value)), span)
    }

    pub(super) fn primitive(&mut self, primitive: Primitive, args: impl Into<Vec<ExprId>>, span: Span) -> ExprId {
        self.add(Expr::Primitive(primitive, args.into()), span)
    }

    pub(super) fn block(&mut self, statements: Vec<Statement>, result: ExprId, span: Span) -> ExprId {
        if statements.is_empty() { result } else { self.add(Expr::Block(statements, result), span) }
    }

    /// Runs an expression and drops its value.
    pub(super) fn effect(&mut self, expr: ExprId) -> Statement {
        Statement::Let(self.variable(), expr)
    }

    /// A new variable, and an expression for it.
    pub(super) fn parameter(&mut self, span: Span) -> (Var, ExprId) {
        let variable = self.variable();
        (variable, self.add(Expr::Var(variable), span))
    }

    /// Adds a statement that runs an expression, and gives one for its value.
    pub(super) fn keep(&mut self, expr: ExprId, statements: &mut Vec<Statement>) -> ExprId {
        let (variable, value) = self.parameter(self.exprs[expr].1);
        statements.push(Statement::Let(variable, expr));
        value
    }

    pub(super) fn event(&mut self, name: &str, span: Span) -> Statement {
        let name = self.text(name);
        self.letters.push(name);
        let event = self.primitive(Primitive::Event(name), [], span);
        self.effect(event)
    }

    pub(super) fn assume(&mut self, name: &str, reason: &str, span: Span) -> Statement {
        let assumption = Assumption { name: self.text(name), reason: self.text(reason) };
        let assume = self.primitive(Primitive::Assume(assumption), [], span);
        self.effect(assume)
    }

    /// Goes on with an expression, or else raises any exception.
    pub(super) fn or_raise(&mut self, expr: ExprId, span: Span) -> ExprId {
        let exception = self.add(Expr::AnyException, span);
        let raise = self.primitive(Primitive::Raise, [exception], span);
        self.add(Expr::Choose(vec![expr, raise], None), span)
    }

    /// Raises an exception whose arguments are unknown.
    pub(super) fn raise(&mut self, tag: Tag, span: Span) -> ExprId {
        let unknown = self.add(Expr::Constant(Constant::Unknown), span);
        let exception = self.add(Expr::Make(tag, vec![unknown; self.layouts[tag].fields]), span);
        self.primitive(Primitive::Raise, [exception], span)
    }
}
