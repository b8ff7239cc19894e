//! Regular expressions in Rust's syntax, as grammars whose letters are characters.
//!
//! The alphabet is what the expression names: its literals and ranges, the members of a small class, and the ASCII
//! members of a large one such as `\w`. `.` and negated classes name nothing, and range over the alphabet.

use std::collections::BTreeSet;

use regex_syntax::ast::{self, Ast, ClassSetItem};
use regex_syntax::hir::{self, Class, Hir, HirKind, Look};

use super::grammar::{GrammarBuilder, Symbol};
use crate::Scheme;
use crate::error::{Fault, Span};
use crate::regular::Alphabet;
use crate::support::deep;

const MAX_NESTING: u32 = 100_000;
/// The most letters that an expression may name.
const MAX_LETTERS: usize = 1 << 16;
/// The most letters that its classes may hold in all.
const MAX_MEMBERS: usize = 1 << 24;
/// A class with at most this many members names them all.
const SMALL_CLASS: usize = 256;

fn fault(span: &ast::Span, kind: &impl ToString) -> Fault {
    Fault::new(
        Span::new(span.start.offset, span.end.offset),
        kind.to_string(),
        "put a backslash before a special character to make it a letter",
    )
}

pub(super) fn parse(text: &str, given: &Alphabet) -> Result<Scheme, Fault> {
    let pattern = text.strip_suffix('\n').unwrap_or(text);
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
    let ast = parser.parse(pattern).map_err(|error| fault(error.span(), error.kind()))?;
    let mut named = ast::visit(&ast, Named::default())?;
    let hir = hir::translate::Translator::new()
        .translate(pattern, &ast)
        .map_err(|error| fault(error.span(), error.kind()))?;
    name_members(&hir, &mut named);
    let named: Vec<String> = named.into_iter().map(String::from).collect();
    let alphabet = Alphabet::sorted(named.iter().map(String::as_str).chain(given.names()));
    let mut translator = Translator { grammar: GrammarBuilder::default(), letters: Vec::new(), members: 0 };
    for name in alphabet.names() {
        let only = name.chars().next().filter(|c| c.len_utf8() == name.len());
        translator.letters.push((only, translator.grammar.letter(name.into())));
    }
    translator.letters.sort_by_key(|&(only, _)| only);
    let whole = translator
        .symbol(&hir, true, true)
        .map_err(|(message, help)| Fault::new(Span::new(0, pattern.len()), message, help))?;
    translator.grammar.define("S", vec![vec![whole]]);
    translator.grammar.finish()
}

/// Collects the characters that are written out.
#[derive(Default)]
struct Named(BTreeSet<char>);

impl ast::Visitor for Named {
    type Output = BTreeSet<char>;
    type Err = Fault;

    fn finish(self) -> Result<Self::Output, Fault> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Fault> {
        if let Ast::Literal(literal) = ast {
            self.0.insert(literal.c);
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Fault> {
        match item {
            ClassSetItem::Literal(literal) => self.0.extend([literal.c]),
            ClassSetItem::Range(range) => self.0.extend((range.start.c..=range.end.c).take(MAX_LETTERS + 1)),
            _ => {}
        }
        if self.0.len() > MAX_LETTERS {
            let span = Span::new(item.span().start.offset, item.span().end.offset);
            return Err(Fault::new(
                span,
                format!("the expression names more than {MAX_LETTERS} letters"),
                "use a smaller range, or `.`",
            ));
        }
        Ok(())
    }
}

fn ranges(class: &Class) -> Vec<(char, char)> {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
    }
}

fn is_negated(ranges: &[(char, char)]) -> bool {
    ranges.last().is_some_and(|&(_, end)| end == char::MAX)
}

fn name_members(hir: &Hir, named: &mut BTreeSet<char>) {
    let mut stack = vec![hir];
    while let Some(hir) = stack.pop() {
        stack.extend(hir.kind().subs());
        match hir.kind() {
            HirKind::Literal(literal) => named.extend(String::from_utf8_lossy(&literal.0).chars()),
            HirKind::Class(class) if !is_negated(&ranges(class)) => {
                let members = ranges(class).into_iter().flat_map(|(start, end)| start..=end);
                let small = members.clone().nth(SMALL_CLASS).is_none();
                named.extend(members.take_while(|c| small || c.is_ascii()));
            }
            _ => {}
        }
    }
}

struct Translator<'a> {
    grammar: GrammarBuilder<'a>,
    /// Each letter, with its character if it is just one; sorted by that.
    letters: Vec<(Option<char>, Symbol)>,
    members: usize,
}

/// A message and a remedy.
type Refusal = (&'static str, &'static str);

impl Translator<'_> {
    fn between(&self, start: Option<char>, end: Option<char>) -> impl Iterator<Item = Symbol> {
        let first = self.letters.partition_point(|&(only, _)| only < start);
        self.letters[first..].iter().take_while(move |&&(only, _)| only <= end).map(|&(_, symbol)| symbol)
    }

    /// `first` and `last` say that nothing can come before or after this part, so that an anchor there always holds.
    fn symbol(&mut self, hir: &Hir, first: bool, last: bool) -> Result<Symbol, Refusal> {
        let productions = match hir.kind() {
            HirKind::Empty => vec![vec![]],
            HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) if first => vec![vec![]],
            HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) if last => vec![vec![]],
            HirKind::Look(_) => {
                return Err((
                    "word boundaries and inner anchors are not supported",
                    "remove them; the whole word must match anyway",
                ));
            }
            HirKind::Literal(literal) => {
                vec![String::from_utf8_lossy(&literal.0).chars().flat_map(|c| self.between(Some(c), Some(c))).collect()]
            }
            HirKind::Class(class) => {
                let ranges = ranges(class);
                let longer = is_negated(&ranges).then_some((None, None));
                let bounds = ranges.iter().map(|&(start, end)| (Some(start), Some(end))).chain(longer);
                let members: Vec<_> =
                    bounds.flat_map(|(start, end)| self.between(start, end)).map(|symbol| vec![symbol]).collect();
                self.members += members.len();
                if self.members > MAX_MEMBERS {
                    return Err(("the classes hold over 16 million letters in all", "use fewer or smaller classes"));
                }
                members
            }
            HirKind::Capture(capture) => return deep(|| self.symbol(&capture.sub, first, last)),
            HirKind::Repetition(repetition) => {
                let once = deep(|| self.symbol(&repetition.sub, false, false))?;
                let more = match repetition.max {
                    None => self.grammar.star(once),
                    Some(max) => {
                        let optional = self.grammar.optional(once);
                        self.grammar.power(optional, max - repetition.min)
                    }
                };
                vec![vec![self.grammar.power(once, repetition.min), more]]
            }
            HirKind::Concat(parts) => {
                let part = |(at, part): (usize, &Hir)| {
                    deep(|| self.symbol(part, first && at == 0, last && at + 1 == parts.len()))
                };
                vec![parts.iter().enumerate().map(part).collect::<Result<_, _>>()?]
            }
            HirKind::Alternation(parts) => parts
                .iter()
                .map(|part| deep(|| self.symbol(part, first, last)).map(|symbol| vec![symbol]))
                .collect::<Result<_, _>>()?,
        };
        Ok(self.grammar.group(productions))
    }
}
