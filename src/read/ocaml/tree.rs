//! The syntax tree of a program, as tree-sitter-ocaml parses it, without comments and attributes.
//!
//! tree-sitter recovers from errors and takes a keyword for a name where that fits. Neither gets past this file.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;

use tree_sitter::{Language, ParseOptions, ParseState, Parser};

use super::nesting;
use crate::base::budget::Budget;
use crate::base::error::{ErrorKind, Fault, Gravity, Span};
use crate::base::files::File;
use crate::base::support::Set;

const IGNORED: &[&str] =
    &["comment", "attribute", "item_attribute", "floating_attribute", "shebang", "line_number_directive"];
/// The children of these have no roles, and asking for one takes as long as the list is.
const LISTS: &[&str] =
    &["sequence_expression", "list_expression", "array_expression", "tuple_expression", "or_pattern"];
const KEYWORDS: &str = "and as assert asr begin class constraint do done downto else end exception external false for \
    fun function functor if in include inherit initializer land lazy let lor lsl lsr lxor match method mod module \
    mutable new nonrec object of open or private rec sig struct then to true try type val virtual when while with";

/// tree-sitter reports its progress after this many operations.
const STEPS_OF_PROGRESS: usize = 100;

struct Record {
    kind: &'static str,
    /// Its role in its parent, or nothing.
    role: &'static str,
    is_named: bool,
    span: Span,
    /// The first record after its descendants.
    end: u32,
}

/// The nodes in preorder.
pub(super) struct Tree<'a> {
    text: &'a str,
    records: Vec<Record>,
    /// Where the text starts among the [files](crate::base::files).
    start: u32,
    is_library: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    tree: &'a Tree<'a>,
    index: u32,
}

impl<'a> Tree<'a> {
    /// Parses an implementation, or an interface.
    pub(super) fn of_file(file: &'a File, is_interface: bool, budget: &Budget) -> Result<Self, Fault> {
        let grammar =
            if is_interface { tree_sitter_ocaml::LANGUAGE_OCAML_INTERFACE } else { tree_sitter_ocaml::LANGUAGE_OCAML };
        let start = file.start as u32;
        match nesting::check(&file.text).and_then(|()| Self::parse(&file.text, &grammar.into(), budget)) {
            Ok(tree) => Ok(Self { start, ..tree }),
            Err(mut fault) => {
                for span in fault.related.iter_mut().map(|related| &mut related.0).chain([&mut fault.span]) {
                    *span = moved(*span, start);
                }
                Err(fault.with_gravity(Gravity::Fatal))
            }
        }
    }

    fn parse(text: &'a str, language: &Language, budget: &Budget) -> Result<Self, Fault> {
        let mut parser = Parser::new();
        parser.set_language(language).expect("the grammar fits the version of tree-sitter");
        let Some(parsed) =
            run(&mut parser, text, budget, ParseState::has_error).filter(|tree| !tree.root_node().has_error())
        else {
            budget.check()?;
            return Err(syntax_error(text, first_error(&mut parser, text, budget)));
        };
        let kinds: Vec<&str> =
            (0..language.node_kind_count() as u16).map(|id| language.node_kind_for_id(id).unwrap_or("")).collect();
        let keywords: Set<&str> = KEYWORDS.split(' ').collect();
        let mut records = Vec::<Record>::new();
        let mut open = Vec::new();
        let mut cursor = parsed.walk();
        loop {
            budget.spend(1)?;
            let node = cursor.node();
            let kind = kinds[usize::from(node.kind_id())];
            let span = Span::new(node.start_byte().min(text.len()), node.end_byte().min(text.len()));
            if kind == "comment" && node.end_byte() > text.len() {
                return Err(endless_comment(node.start_byte()));
            }
            if matches!(kind, "value_name" | "value_pattern" | "field_name" | "type_constructor")
                && keywords.contains(&text[node.byte_range()])
            {
                return Err(syntax_error(text, node.start_byte()));
            }
            if !IGNORED.contains(&kind) {
                let in_list = kind == "match_case"
                    || open.last().is_some_and(|&parent: &usize| LISTS.contains(&records[parent].kind));
                let role = if in_list || !node.is_named() { "" } else { cursor.field_name().unwrap_or("") };
                let end = records.len() as u32 + 1;
                records.push(Record { kind, role, is_named: node.is_named(), span, end });
                if cursor.goto_first_child() {
                    open.push(records.len() - 1);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = open.pop() else { return Ok(Self { text, records, start: 0, is_library: false }) };
                records[parent].end = records.len() as u32;
                cursor.goto_parent();
            }
        }
    }

    /// Parses a part of the [library](super::library).
    pub(super) fn of_library(text: &'a str, budget: &Budget) -> Result<Self, Fault> {
        Ok(Self { is_library: true, ..Self::parse(text, &tree_sitter_ocaml::LANGUAGE_OCAML.into(), budget)? })
    }

    pub(super) fn root(&'a self) -> Node<'a> {
        Node { tree: self, index: 0 }
    }
}

fn moved(span: Span, by: u32) -> Span {
    Span { start: span.start + by, end: span.end + by }
}

fn run(
    parser: &mut Parser,
    text: &str,
    budget: &Budget,
    stops: impl Fn(&ParseState) -> bool,
) -> Option<tree_sitter::Tree> {
    let mut progress = |state: &ParseState| {
        if stops(state) || budget.spend(STEPS_OF_PROGRESS).is_err() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    // Any Unicode space is a space, and takes as many bytes. The scanner lets a comment end with the text, and one more line
    // end shows which do.
    let mut spaced = String::with_capacity(text.len() + 1);
    for c in text.chars().chain(['\n']) {
        let is_odd_space = c.is_whitespace() && !c.is_ascii();
        spaced.extend(std::iter::repeat_n(
            if is_odd_space { ' ' } else { c },
            if is_odd_space { c.len_utf8() } else { 1 },
        ));
    }
    let mut input = |at: usize, _| spaced.as_bytes().get(at..).unwrap_or(&[]);
    let options = ParseOptions::new().progress_callback(&mut progress);
    nesting::with_room(text, || parser.parse_with_options(&mut input, None, Some(options)))
}

/// Where the last token ends that can continue a program. A recovered tree does not tell, but the parser's log does.
fn first_error(parser: &mut Parser, text: &str, budget: &Budget) -> usize {
    let place = Rc::new(Cell::new((0, 0)));
    let failed = Rc::new(Cell::new(false));
    let logged_place = place.clone();
    let logged_failure = failed.clone();
    parser.reset();
    parser.set_logger(Some(Box::new(move |_, line: &str| {
        let number = |key: &str| line.split_once(key)?.1.split(',').next()?.parse::<usize>().ok();
        if line.starts_with("resume version") {
            logged_failure.set(true);
        } else if !logged_failure.get()
            && line.starts_with("process version")
            && let Some(found) = number("row:").zip(number("col:"))
        {
            logged_place.set(found.max(logged_place.get()));
        }
    })));
    run(parser, text, budget, |_| failed.get());
    let (row, column) = place.get();
    text.split_inclusive('\n').take(row).map(str::len).sum::<usize>() + column
}

fn endless_comment(start: usize) -> Fault {
    Fault::new(
        Span::new(start, start + 2),
        "this comment never ends",
        "end it with `*)`, and close each quote and `(*` in it",
    )
}

/// The fault at the first token from this offset on.
fn syntax_error(text: &str, from: usize) -> Fault {
    let mut rest = text.get(from..).unwrap_or("").trim_start();
    while rest.starts_with("(*") {
        let mut depth = 0;
        let closes = |pair: &[u8]| {
            depth += i32::from(pair == b"(*") - i32::from(pair == b"*)");
            depth == 0
        };
        let Some(end) = rest.as_bytes().windows(2).position(closes) else {
            return endless_comment(text.len() - rest.len());
        };
        rest = rest[end + 2..].trim_start();
    }
    let start = text.len() - rest.len();
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let help = "look before it for a missing `in`, `then`, `done`, `end`, quote or bracket, or a `;` before `else`";
    let Some(first) = rest.chars().next() else {
        let end = text.trim_end().len();
        let fault = Fault::new(Span::new(end, end), "syntax error: the program ends too early", help)
            .with_kind(ErrorKind::ProgramSyntax);
        let odd =
            text.split_inclusive('\n').rfind(|line| line.matches('"').count() % 2 != line.matches("\\\"").count() % 2);
        let quote = odd.and_then(|line| Some(line.as_ptr().addr() - text.as_ptr().addr() + line.rfind('"')?));
        return fault.with_related(
            quote.map_or(Span::default(), |at| Span::new(at, at + 1)),
            "this quote may lack its partner",
        );
    };
    let length = if is_word(first) { rest.find(|c| !is_word(c)).unwrap_or(rest.len()) } else { first.len_utf8() };
    let token: String = rest[..length].chars().take(40).flat_map(char::escape_debug).collect();
    let token = if "\"'\\".contains(first) { first.to_string() } else { token };
    Fault::new(Span::new(start, start + length), format!("syntax error at `{token}`"), help)
        .with_kind(ErrorKind::ProgramSyntax)
}

impl<'a> Node<'a> {
    fn record(self) -> &'a Record {
        &self.tree.records[self.index as usize]
    }

    pub(super) fn is_library(self) -> bool {
        self.tree.is_library
    }

    pub(super) fn kind(self) -> &'static str {
        self.record().kind
    }

    pub(super) fn role(self) -> &'static str {
        self.record().role
    }

    pub(super) fn span(self) -> Span {
        moved(self.record().span, self.tree.start)
    }

    pub(super) fn text(self) -> &'a str {
        &self.tree.text[self.record().span.start as usize..self.record().span.end as usize]
    }

    /// Its children, keywords and punctuation included.
    pub(super) fn tokens(self) -> impl Iterator<Item = Self> + Clone {
        let at = move |index: u32| (index < self.record().end).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.record().end))
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.tokens().filter(|child| child.record().is_named)
    }

    pub(super) fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.record().end).map(move |index| Self { index, ..self })
    }

    pub(super) fn all(self, kind: &'static str) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(move |child| child.kind() == kind)
    }

    pub(super) fn child(self, kind: &'static str) -> Option<Self> {
        self.all(kind).next()
    }

    pub(super) fn has(self, token: &str) -> bool {
        self.tokens().any(|child| child.kind() == token)
    }

    pub(super) fn field(self, role: &str) -> Option<Self> {
        self.tokens().find(|child| child.role() == role)
    }

    /// The child in a role that every supported form of this node fills.
    pub(super) fn part(self, role: &str) -> Result<Self, Fault> {
        self.field(role).ok_or_else(|| self.refused())
    }

    pub(super) fn first(self) -> Result<Self, Fault> {
        self.children().next().ok_or_else(|| self.refused())
    }

    pub(super) fn last(self) -> Result<Self, Fault> {
        self.children().last().ok_or_else(|| self.refused())
    }

    /// The node within any brackets.
    pub(super) fn bare(mut self) -> Self {
        while let (true, Some(inner)) = (
            self.kind().starts_with("parenthesized_") && self.kind() != "parenthesized_operator",
            self.children().last(),
        ) {
            self = inner;
        }
        self
    }

    /// The name after the `%` of `let%name`, `match%name` and the like.
    pub(super) fn extension(self) -> Option<Self> {
        self.children().next().filter(|first| first.kind() == "attribute_id")
    }

    /// The name that it spells. That of an operator has no brackets.
    pub(super) fn name(self) -> &'a str {
        if self.kind() == "parenthesized_operator" { self.children().next().unwrap_or(self) } else { self }.text()
    }

    pub(super) fn fault(self, message: impl Into<String>, help: impl Into<String>) -> Fault {
        Fault { is_in_library: self.is_library(), ..Fault::new(self.span(), message, help) }
    }

    pub(super) fn type_error(self, message: impl std::fmt::Display, help: impl Into<String>) -> Fault {
        self.fault(format!("type error: {message}"), help).with_kind(ErrorKind::Type)
    }

    /// A fault that lies with this reader, and not with the program.
    pub(super) fn unsupported(self, message: impl Into<String>, help: impl Into<String>) -> Fault {
        self.fault(message, help).with_kind(ErrorKind::Unsupported).with_gravity(Gravity::Unsupported)
    }

    /// The fault of a construct that has no model.
    pub(super) fn refused(self) -> Fault {
        let has = |parts: &[&str]| parts.iter().any(|part| self.kind().contains(part));
        let (what, help) = match self.kind() {
            _ if has(&["object", "class", "method", "new_", "instance_variable"]) => {
                ("objects and classes are", "use a record of functions")
            }
            _ if has(&["package", "packed"]) => ("first-class modules are", "use a record of functions"),
            _ if has(&["lazy"]) => ("`lazy` patterns are", "call `Lazy.force`"),
            _ if has(&["effect"]) => ("effect handlers are", "use exceptions, or pass continuations"),
            _ if has(&["extension", "attribute_id"]) => {
                ("syntax extensions are", "give the program that the preprocessor writes")
            }
            _ if has(&["indexing_operator", "bigarray", "hash_expression"]) => {
                ("such operators are", "call a function instead")
            }
            "toplevel_directive" => ("such directives are", "name the other files with the option `modules`"),
            "value_specification" => ("interfaces are", "give the .ml file"),
            _ => ("constructs of this kind are", "the manual's page on OCaml lists what is read"),
        };
        self.unsupported(format!("{what} not supported"), help)
    }
}
