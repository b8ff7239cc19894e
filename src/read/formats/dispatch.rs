//! The reader of each format.

use super::notation::{Tree, abnf, antlr, gbnf, iso, lark, menhir, w3c, yacc};
use super::parsed::{Content, Parsed};
use super::textbook::is_empty_word;
use super::{InputFormat, Source, att, bnf, cfg, hrs, indexed, inf, mata, pda, regex, timbuk, tree_automaton};
use crate::base::budget::Budget;
use crate::base::error::{Fault, Remark, Span};
use crate::base::files::Files;
use crate::languages::program::Options;
use crate::languages::scheme::{Draft, Expr, Head, Rule};

/// The languages in a text, read in some format.
pub(super) fn parse(source: &Source, format: InputFormat, budget: &Budget) -> Result<Vec<Parsed>, Fault> {
    let text = &source.text;
    let finish = |tree: Tree| tree.finish(&source.beside, source.start.is_some(), budget);
    Ok(vec![match format {
        InputFormat::Hrs if source.reads_automaton => with_automaton(text, budget)?,
        InputFormat::Hrs => of_draft(hrs::parse(text, budget)?.0, &source.choices, budget)?,
        InputFormat::Inf => of_draft(inf::parse(text, budget)?, &source.choices, budget)?,
        InputFormat::Bnf => bnf::parse(text, source.name.to_lowercase().ends_with(".pcfg"), budget)?,
        InputFormat::Att => att::parse(text, budget)?,
        InputFormat::Mata => {
            let letters = &source.letters.union(&source.beside);
            mata::parse(text, mata::Beside { automaton: source.beside_bits.as_deref(), letters }, budget)?
        }
        InputFormat::Timbuk => timbuk::parse(text, budget)?,
        InputFormat::Yacc => finish(yacc::parse(text, budget)?)?,
        InputFormat::Menhir => finish(menhir::parse(text, budget)?)?,
        InputFormat::Antlr => finish(antlr::parse(text, budget)?)?,
        InputFormat::Lark => finish(lark::parse(text, budget)?)?,
        InputFormat::Gbnf => finish(gbnf::parse(text, budget)?)?,
        InputFormat::Abnf => finish(abnf::parse(text, budget)?)?,
        InputFormat::Ebnf if w3c::is_likely(text) => finish(w3c::parse(text, budget)?)?,
        InputFormat::Ebnf => finish(iso::parse(text, budget)?)?,
        InputFormat::Indexed => indexed::parse(text, source.start.as_deref(), budget)?,
        InputFormat::Pda => pda::parse(text, budget)?,
        InputFormat::MultiPda => pda::multi::parse(text, budget)?,
        InputFormat::TreePda => pda::tree::parse(text, budget)?,
        InputFormat::Ocaml => of_program(&source.files(), &source.program, budget)?,
        InputFormat::Cfg => return cfg::parse(text, budget),
        InputFormat::Regex => regex::parse(text, &source.letters.union(&source.beside), source.range, budget)?,
    }])
}

#[cfg(feature = "ocaml")]
fn of_program(files: &Files, options: &Options, budget: &Budget) -> Result<Parsed, Fault> {
    let crate::read::ocaml::Translation { program, runs, places, remarks } =
        crate::read::ocaml::translate(files, options, budget)?;
    let spent = runs.scheme().rule_ids().collect();
    Ok(Parsed {
        places,
        remarks: remarks.into_iter().collect(),
        spent,
        program: Some(program),
        ..Parsed::new(Content::Runs(runs))
    })
}

#[cfg(not(feature = "ocaml"))]
fn of_program(_: &Files, _: &Options, _: &Budget) -> Result<Parsed, Fault> {
    Err(Fault::new(Span::default(), "this build cannot read OCaml", "build it with the feature `ocaml`"))
}

fn of_draft(mut draft: Draft<'_>, choices: &Option<Vec<String>>, budget: &Budget) -> Result<Parsed, Fault> {
    draft.choices.clone_from(choices);
    let (scheme, places) = draft.elaborate(budget)?;
    let empty = draft.exprs.iter().find_map(|(expr, span)| match expr {
        Expr::Lowercase(name) if is_empty_word(name) && scheme.alphabet.find(name).is_some() => Some(Remark::guess(
            *span,
            format!("`{name}` is a letter here; the leaf `e` ends a word, and the option `end` names others"),
        )),
        _ => None,
    });
    let unknown = choices.iter().flatten().filter(|&name| scheme.choices.iter().all(|choice| choice.0 != *name));
    let unknown = unknown.map(|name| {
        Remark::guess(Span::default(), format!("the option `choice` names `{name}`, which is no terminal here"))
    });
    let remarks = empty.into_iter().chain(unknown).collect();
    Ok(Parsed { places, remarks, ..Parsed::new(Content::Trees(scheme)) })
}

/// A scheme with one tree, in which `br` is a terminal like any other, and its automaton.
fn with_automaton(text: &str, budget: &Budget) -> Result<Parsed, Fault> {
    let (mut draft, start) = hrs::parse(text, budget)?;
    draft.choices = Some(Vec::new());
    if let Some(&(_, place)) = draft.exprs.iter().find(|(expr, _)| matches!(expr, Expr::SilentLeaf)) {
        return Err(Fault::new(place, "a tree automaton has no move for `()`", "give the leaf a name"));
    }
    let (scheme, places) = draft.elaborate(budget)?;
    let chooses = |rule: &Rule| rule.terms.iter().any(|term| term.head == Head::Choice && !term.args.is_empty());
    if let Some(rule) = scheme.rules.iter().position(chooses) {
        let written = draft.exprs.iter().find(|(expr, _)| matches!(expr, Expr::Choice(_))).map(|&(_, span)| span);
        let help = "give each nonterminal one rule without `|`; write a choice with a terminal, and give the automaton moves for that";
        let place = places.get(rule).copied().or(written).unwrap_or_default();
        return Err(Fault::new(place, "a tree automaton needs a scheme with one tree, and this is a choice", help));
    }
    let (automaton, remarks) = tree_automaton::parse(text, start, &scheme, budget)?;
    let remarks = remarks.into_iter().collect();
    Ok(Parsed { places, remarks, automaton: Some(automaton), ..Parsed::new(Content::Trees(scheme)) })
}
