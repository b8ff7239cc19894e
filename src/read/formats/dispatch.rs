//! The reader of each format.

use super::notation::{Tree, abnf, antlr, gbnf, iso, lark, w3c, yacc};
use super::parsed::{Content, Parsed};
use super::textbook::is_empty_word;
use super::{InputFormat, Source, att, bnf, cfg, hrs, indexed, inf, mata, pda, regex};
use crate::base::error::{Fault, Remark, Span};
use crate::base::files::Files;
use crate::languages::program::Options;
use crate::languages::scheme::{Draft, Expr};

/// The languages in a text, read in some format.
pub(super) fn parse(source: &Source, format: InputFormat) -> Result<Vec<Parsed>, Fault> {
    let text = &source.text;
    let finish = |tree: Tree| tree.finish(&source.beside, source.start.is_some());
    Ok(vec![match format {
        InputFormat::Hrs => of_draft(hrs::parse(text)?, &source.choices)?,
        InputFormat::Inf => of_draft(inf::parse(text)?, &source.choices)?,
        InputFormat::Bnf => bnf::parse(text, source.name.to_lowercase().ends_with(".pcfg"))?,
        InputFormat::Att => att::parse(text)?,
        InputFormat::Mata => mata::parse(text)?,
        InputFormat::Yacc => finish(yacc::parse(text)?)?,
        InputFormat::Antlr => finish(antlr::parse(text)?)?,
        InputFormat::Lark => finish(lark::parse(text)?)?,
        InputFormat::Gbnf => finish(gbnf::parse(text)?)?,
        InputFormat::Abnf => finish(abnf::parse(text)?)?,
        InputFormat::Ebnf if w3c::is_likely(text) => finish(w3c::parse(text)?)?,
        InputFormat::Ebnf => finish(iso::parse(text)?)?,
        InputFormat::Indexed => indexed::parse(text, source.start.as_deref())?,
        InputFormat::Pda => pda::parse(text)?,
        InputFormat::Ocaml => of_program(&source.files(), &source.program)?,
        InputFormat::Cfg => return cfg::parse(text),
        InputFormat::Regex => regex::parse(text, &source.letters.union(&source.beside), source.range)?,
    }])
}

#[cfg(feature = "ocaml")]
fn of_program(files: &Files, options: &Options) -> Result<Parsed, Fault> {
    let crate::read::ocaml::Translation { program, runs, places, remarks } =
        crate::read::ocaml::translate(files, options)?;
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
fn of_program(_: &Files, _: &Options) -> Result<Parsed, Fault> {
    Err(Fault::new(Span::default(), "this build cannot read OCaml", "build it with the feature `ocaml`"))
}

fn of_draft(mut draft: Draft<'_>, choices: &Option<Vec<String>>) -> Result<Parsed, Fault> {
    draft.choices.clone_from(choices);
    let (scheme, places) = draft.elaborate()?;
    let empty = draft.exprs.iter().find_map(|(expr, span)| match expr {
        Expr::Lower(name) if is_empty_word(name) && scheme.alphabet.find(name).is_some() => Some(Remark::guess(
            *span,
            format!("`{name}` is a letter here; the leaf `e` ends a word, and --end names others"),
        )),
        _ => None,
    });
    let unknown = choices.iter().flatten().filter(|&name| scheme.choices.iter().all(|choice| choice.0 != *name));
    let unknown = unknown
        .map(|name| Remark::guess(Span::default(), format!("--choice names `{name}`, which is no terminal here")));
    let remarks = empty.into_iter().chain(unknown).collect();
    Ok(Parsed { places, remarks, ..Parsed::new(Content::Trees(scheme)) })
}
