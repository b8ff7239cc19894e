//! Indices without brackets, as Aho and as Hopcroft and Ullman write them.
//!
//! `A f -> a B g f` is `A[f] -> a B[g f]`. A word is an index if some left side has it after its nonterminal.

use super::super::parsed::some_of;
use super::super::remarks::Remarks;
use super::super::scanner::Scanner;
use super::{Brackets, DEFINES, Production, RULE_FORM, Symbol, symbol};
use crate::base::error::Fault;
use crate::base::support::{Interner, Set};

fn pushing(indices: Vec<&str>) -> Brackets<'_> {
    Brackets { indices, has_mark: false, top_is_last: false, is_whole: false, is_bare: true }
}

/// For the first symbol of a line: takes the index after it, if the arrow of a rule follows those two.
pub(super) fn read_popped<'a>(scanner: &mut Scanner<'a>, head: &mut Symbol<'a>) -> Result<(), Fault> {
    let mut ahead = scanner.clone();
    let mut others = Vec::new();
    loop {
        ahead.poll()?;
        ahead.take_while(|c| c.is_whitespace() && c != '\n');
        let Ok(Some(next)) = symbol(&mut ahead) else { break };
        others.push(next);
    }
    if others.is_empty() || !ahead.clone().eat_any(&DEFINES) {
        return Ok(());
    }
    let is_bare = |symbol: &Symbol<'_>| !symbol.quoted && symbol.brackets.is_none();
    match &others[..] {
        [index]
            if is_bare(head)
                && is_bare(index)
                && !index.angled
                && (head.angled || head.name.starts_with(char::is_uppercase)) =>
        {
            head.brackets = Some(pushing(vec![&ahead.passed()[index.place.start as usize..index.place.end as usize]]));
            *scanner = ahead;
            Ok(())
        }
        _ => Err(Fault::new(head.place, "a left side is one nonterminal, with at most one index", RULE_FORM)),
    }
}

/// Gives each nonterminal on a right side the indices that follow it.
pub(super) fn attach_indices<'a>(
    text: &'a str,
    productions: &mut [Production<'a>],
    remarks: &mut Remarks,
) -> Result<(), Fault> {
    let heads = || productions.iter().map(|production| &production.head);
    let popping = || heads().filter(|head| head.brackets.as_ref().is_some_and(|brackets| brackets.is_bare));
    let Some(first) = popping().next() else { return Ok(()) };
    let indices: Interner<&'a str> = popping().flat_map(|head| head.indices()).copied().collect();
    let nonterminals: Set<String> = heads().map(|head| head.name.to_string()).collect();
    if let Some(head) = popping().find(|head| nonterminals.contains(head.indices()[0])) {
        return Err(Fault::new(head.place, "this left side has two nonterminals", RULE_FORM));
    }
    let listed = some_of(&indices.iter().collect::<Vec<_>>());
    remarks.guess(first.place, format!("without brackets, only these were read as indices: {listed}"));
    for alternative in productions.iter_mut().flat_map(|production| &mut production.alternatives) {
        for symbol in std::mem::take(alternative) {
            if symbol.quoted || symbol.angled || symbol.brackets.is_some() || !indices.contains(&*symbol.name) {
                alternative.push(symbol);
                continue;
            }
            let owner = alternative.last_mut().filter(|last| !last.quoted && nonterminals.contains(&*last.name));
            let Some(owner) = owner else {
                let message = format!("the index `{}` follows no nonterminal", symbol.name);
                return Err(Fault::new(symbol.place, message, "put it in quotes if it is a letter here"));
            };
            let index = &text[symbol.place.start as usize..symbol.place.end as usize];
            owner.brackets.get_or_insert_with(|| pushing(Vec::new())).indices.push(index);
        }
    }
    Ok(())
}
