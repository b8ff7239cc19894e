//! Regular expressions in Rust's syntax, as grammars whose letters are characters.
//!
//! An expression *names* its literals and ranges, the members of a small class, and the ASCII members of a large one
//! such as `\w`. Each class holds only named characters, unless it is given its full meaning: on request, or because
//! some class would otherwise hold none.

use regex_syntax::ast::{self, Ast, ClassSetItem};
use regex_syntax::hir::{self, Hir, HirKind, Look};

use super::expression::parse_expression;
use super::grammar::{GrammarBuilder, Symbol, Written, check_members};
use super::parsed::Parsed;
use super::scanner::is_word;
use crate::base::budget::Budget;
use crate::base::error::{Fault, Span};
use crate::base::support::{Interner, deep};
use crate::languages::regular::{Alphabet, Characters, only_character};
use crate::read::MAX_NESTING;

/// Which characters the classes of an expression hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Range {
    Named,
    /// The named ones, unless some class would then hold none.
    AsNeeded,
    All,
}

fn fault(span: &ast::Span, kind: &impl ToString) -> Fault {
    Fault::new(
        Span::new(span.start.offset, span.end.offset),
        kind.to_string(),
        "put a backslash before a special character to make it a letter",
    )
}

pub(super) fn parse(text: &str, given: &Alphabet, range: Range, budget: &Budget) -> Result<Parsed, Fault> {
    let pattern = text.strip_suffix('\n').unwrap_or(text);
    // The library's own limit also counts sequences and repeats. `Named` counts brackets, as the other readers do.
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(u32::MAX).build();
    let ast = parser.parse(pattern).map_err(|error| fault(error.span(), error.kind()))?;
    // The parser of the library takes no budget, so the limits are looked at between its passes.
    budget.check()?;
    let Named { mut sets, classes: known, .. } = ast::visit(&ast, Named { pattern, ..Named::default() })?;
    budget.check()?;
    let hir = hir::translate::Translator::new()
        .translate(pattern, &ast)
        .map_err(|error| fault(error.span(), error.kind()))?;
    budget.check()?;
    let classes = classes_of(&hir);
    budget.check()?;
    let ascii = Characters::from_iter([('\0', '\x7f')]);
    let positive = classes.iter().filter(|class| !is_negated(class));
    let (large, small): (Vec<&Characters>, Vec<_>) = positive.partition(|class| class.is_large());
    sets.extend(small.into_iter().chain(given.classes().map(|(_, class)| class)).cloned());
    let written: Characters = sets.iter().flat_map(Characters::ranges).collect();
    let wide = classes.iter().filter(|class| class.is_large()).count();
    check_members(wide.saturating_mul(sets.len()))?;
    let implied: Vec<Characters> = large.iter().map(|class| class.and(&ascii).without(&written)).collect();
    let mut grammar = GrammarBuilder::default();
    let mut singles = Vec::new();
    let mut words = Vec::new();
    for name in given.plain_names() {
        let symbol = grammar.letter(name.into());
        only_character(name).map_or_else(|| words.push(symbol), |c| singles.push(c));
    }
    let named = Characters::of(singles).or(&written).or(&implied.iter().flat_map(Characters::ranges).collect());
    let is_lost = |class: &Characters| {
        !class.is_empty() && class.and(&named).is_empty() && (words.is_empty() || !is_negated(class))
    };
    let unicode = range == Range::All;
    let full = unicode || range == Range::AsNeeded && classes.iter().any(is_lost);
    if full && !unicode {
        grammar.remarks.fact(
            Span::default(),
            "some class holds no letter that the expression names, so it was read as with the option `unicode`",
        );
    } else if !full && classes.iter().any(|class| !class.without(&named).is_empty()) {
        let message = "`.` and large or negated classes range over the named letters only; the option `unicode` gives them all characters";
        grammar.remarks.fact(Span::default(), message);
    }
    let mut remark = |message: &str| grammar.remarks.guess(Span::default(), message);
    match pattern.chars().last() {
        None => remark("the expression is empty, so it matches the empty word"),
        Some(c) if c.is_whitespace() => remark("the expression ends in white space, which is read as letters"),
        _ if pattern.contains('\n') && !pattern.contains("(?x") => {
            remark("the file is one expression, so its line ends are letters")
        }
        _ if pattern.len() > 2 && pattern.starts_with('/') && pattern.ends_with('/') => {
            remark("the slashes around the expression are letters")
        }
        _ if has_named_letters(pattern, given, budget) => remark(
            "each character is a letter here, and so is each space; an expression over named letters goes with the option `within`",
        ),
        _ => {}
    }
    sets.into_iter().chain(implied.into_iter().filter(|_| !full)).for_each(|set| _ = grammar.class(set));
    grammar.known = known
        .into_iter()
        .filter_map(|text| Some((text.to_owned(), classes_of(&regex_syntax::parse(text).ok()?).pop()?)))
        .collect();
    grammar.name("S", Written::Nonterminal, Span::default());
    let span = Span::new(0, pattern.len());
    let mut translator = Translator { grammar, named: (!full).then_some(named), words, span, budget };
    let whole = translator.symbol(&hir, true, true)?;
    translator.grammar.define("S", Span::default(), vec![vec![whole]]);
    translator.grammar.finish(budget).map(|parsed| Parsed { unicode: full, is_open: true, ..parsed })
}

/// Whether a text looks like an expression over named letters, such as a saved closure. `given` has those of the other input.
fn has_named_letters(pattern: &str, given: &Alphabet, budget: &Budget) -> bool {
    let mut words = pattern.split(|c| !is_word(c)).filter(|word| word.chars().nth(1).is_some());
    let has_given_name = words.any(|word| given.find(word).is_some());
    let has_sign = pattern.contains([' ', 'ε', '∅', '"']) && !pattern.contains("(?x");
    if !has_given_name && !has_sign {
        return false;
    }
    let Ok(expression) = parse_expression("", pattern, given, budget) else { return false };
    let has_stray_space = pattern.contains(' ') && given.len() > 0 && given.reading(" ").is_none();
    has_given_name || has_stray_space || expression.is_plainly_closed() || pattern == "∅"
}

/// Collects the characters and ranges that are written out, and the names of classes.
#[derive(Default)]
struct Named<'a> {
    pattern: &'a str,
    sets: Interner<Characters>,
    classes: Interner<&'a str>,
    /// The brackets that are open.
    depth: usize,
}

impl Named<'_> {
    fn enter(&mut self, span: &ast::Span) -> Result<(), Fault> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        let place = Span::new(span.start.offset, span.start.offset + 1);
        Err(Fault::new(place, format!("this is nested more than {MAX_NESTING} deep"), "write it as a grammar"))
    }

    fn class(&mut self, span: &ast::Span) {
        self.classes.insert(&self.pattern[span.start.offset..span.end.offset]);
    }
}

impl ast::Visitor for Named<'_> {
    type Output = Self;
    type Err = Fault;

    fn finish(self) -> Result<Self, Fault> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Fault> {
        match ast {
            Ast::Literal(literal) => self.sets.extend([Characters::of([literal.c])]),
            Ast::ClassUnicode(_) | Ast::ClassPerl(_) => self.class(ast.span()),
            Ast::Group(_) => self.enter(ast.span())?,
            _ => {}
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Fault> {
        self.depth -= usize::from(matches!(ast, Ast::Group(_)));
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Fault> {
        self.depth -= usize::from(matches!(item, ClassSetItem::Bracketed(_)));
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Fault> {
        match item {
            ClassSetItem::Literal(literal) => self.sets.extend([Characters::of([literal.c])]),
            ClassSetItem::Range(range) => self.sets.extend([Characters::from_iter([(range.start.c, range.end.c)])]),
            ClassSetItem::Unicode(_) | ClassSetItem::Perl(_) => self.class(item.span()),
            ClassSetItem::Bracketed(_) => self.enter(item.span())?,
            _ => {}
        }
        Ok(())
    }
}

fn is_negated(class: &Characters) -> bool {
    class.contains(char::MAX)
}

fn classes_of(hir: &Hir) -> Interner<Characters> {
    let mut classes = Interner::default();
    let mut stack = vec![hir];
    while let Some(hir) = stack.pop() {
        stack.extend(hir.kind().subs());
        match hir.kind() {
            HirKind::Class(class) => classes.extend([Characters::from(class)]),
            HirKind::Literal(literal) => {
                classes.extend(String::from_utf8_lossy(&literal.0).chars().map(|c| Characters::of([c])))
            }
            _ => {}
        }
    }
    classes
}

struct Translator<'a> {
    grammar: GrammarBuilder<'a>,
    /// The characters that classes range over, unless they have their full meaning.
    named: Option<Characters>,
    /// The given letters that are not one character. Every negated class holds them.
    words: Vec<Symbol>,
    /// The whole expression. Its parts have lost their places by now.
    span: Span,
    budget: &'a Budget,
}

impl Translator<'_> {
    /// `first` and `last` say that nothing can come before or after this part, so that an anchor there always holds.
    fn symbol(&mut self, hir: &Hir, first: bool, last: bool) -> Result<Symbol, Fault> {
        self.budget.spend(1)?;
        let productions = match hir.kind() {
            HirKind::Empty => vec![vec![]],
            HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) if first => vec![vec![]],
            HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) if last => vec![vec![]],
            HirKind::Look(_) => {
                return Err(Fault::new(
                    self.span,
                    "word boundaries and inner anchors are not supported",
                    "remove them; the whole word must match anyway",
                ));
            }
            HirKind::Literal(literal) => {
                vec![String::from_utf8_lossy(&literal.0).chars().map(|c| self.grammar.character(c)).collect()]
            }
            HirKind::Class(class) => {
                let class = Characters::from(class);
                let words = self.words.iter().filter(|_| is_negated(&class)).map(|&word| vec![word]);
                words
                    .chain([vec![
                        self.grammar.class(self.named.as_ref().map_or_else(|| class.clone(), |named| class.and(named))),
                    ]])
                    .collect()
            }
            HirKind::Capture(capture) => return deep(|| self.symbol(&capture.sub, first, last)),
            HirKind::Repetition(repetition) => {
                let once = deep(|| self.symbol(&repetition.sub, false, false))?;
                return Ok(self.grammar.repeat(once, repetition.min, repetition.max));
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
