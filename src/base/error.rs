//! The one error type of the public interface.

use crate::base::budget::Stop;

/// What can go wrong. Each error prints itself for end users.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A text could not be read.
    #[error(transparent)]
    Syntax(#[from] Diagnostic),
    /// The request does not fit the input: an unknown letter, a tree scheme where words are needed, and so on.
    #[error("{0}")]
    Invalid(String),
    /// A limit was reached before the answer was found.
    #[error("undecided: {0}")]
    Limit(#[from] Stop),
    /// The result is known, but too large to write in the form asked for.
    #[error("{0}")]
    TooLarge(String),
}

/// What an [`Error`] is about. A program should branch on this, since the wording may change.
///
/// ```
/// use higman::{ErrorKind, Scheme};
///
/// let error = "S -> F e.  F x -> F F.".parse::<Scheme>().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::RecursiveSort);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text breaks a rule of its format, and no other kind fits.
    Malformed,
    /// A program does not parse.
    ProgramSyntax,
    /// A program uses a name that it does not define.
    Unbound,
    /// A program has a type error.
    Type,
    /// A program uses a construct that has no model.
    Unsupported,
    /// A scheme uses a name at two sorts, or gives a function to a letter.
    Sort,
    /// A scheme would need a sort that contains itself.
    RecursiveSort,
    /// The request does not fit the input.
    Request,
    /// A limit was reached.
    Limit,
    /// The result is too large to write.
    TooLarge,
}

impl Error {
    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Syntax(fault) => fault.kind,
            Self::Invalid(_) => ErrorKind::Request,
            Self::Limit(_) => ErrorKind::Limit,
            Self::TooLarge(_) => ErrorKind::TooLarge,
        }
    }

    /// The refusal of a strict reading, or of a strict question, that would have had this note.
    pub fn guessed(note: &str) -> Self {
        Self::Invalid(format!("{note}\nhelp: the option `strict` allows no guess; without it this is a note"))
    }
}

/// A fault in a text, with its place. It prints as the message, `file:line:column`, the line, and a remedy.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{rendered}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong, in one line.
    pub message: String,
    /// The line, counting from 1.
    pub line: usize,
    /// The column in characters, counting from 1.
    pub column: usize,
    pub(crate) kind: ErrorKind,
    pub(crate) rendered: String,
}

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }
}

/// A [`Diagnostic`] before it has met its text.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) help: String,
    /// Other places that take part in the fault, and their roles.
    pub(crate) related: Vec<(Span, &'static str)>,
    /// Whether the place lies in the text of OCaml's library, which the user cannot see.
    #[cfg(feature = "ocaml")]
    pub(crate) is_in_library: bool,
    #[cfg(feature = "ocaml")]
    pub(crate) gravity: Gravity,
}

/// How much of a program a fault puts in doubt.
#[cfg(feature = "ocaml")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gravity {
    /// The expression around it has no model, and the rest can be read.
    Unsupported,
    /// The text is wrong, or has been misread. The cause may lie anywhere in the function around it.
    Mistake,
    /// Nothing more can be read.
    Fatal,
}

impl Fault {
    pub(crate) fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Malformed,
            span,
            message: message.into(),
            help: help.into(),
            related: Vec::new(),
            #[cfg(feature = "ocaml")]
            is_in_library: false,
            #[cfg(feature = "ocaml")]
            gravity: Gravity::Mistake,
        }
    }

    #[cfg(feature = "ocaml")]
    pub(crate) fn with_gravity(self, gravity: Gravity) -> Self {
        Self { gravity, ..self }
    }

    pub(crate) fn with_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn with_related(mut self, span: Span, role: &'static str) -> Self {
        self.related.extend((span != Span::default()).then_some((span, role)));
        self
    }
}

/// A limit unwinds a reader as a fault does. Whoever started the reader [checks](crate::Budget::check) its budget first, and so
/// reports the limit and not this fault.
impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        let fault = Self::new(Span::default(), stop.to_string(), "raise the limit");
        #[cfg(feature = "ocaml")]
        let fault = fault.with_gravity(Gravity::Fatal);
        fault
    }
}

/// A note about a text, before it has met that text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Remark {
    pub(crate) span: Span,
    pub(crate) message: String,
    /// Whether the author may have meant something else. A strict reading refuses the text then.
    pub(crate) is_guess: bool,
}

impl Remark {
    /// The reader has picked one meaning, or has met what looks like a slip.
    pub(crate) fn guess(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), is_guess: true }
    }

    /// The meaning is not in doubt, but the user should know what is made of it.
    pub(crate) fn fact(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), is_guess: false }
    }
}
