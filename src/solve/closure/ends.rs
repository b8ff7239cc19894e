//! Letters that only ever end a word, such as the leaves of a scheme that is read by its paths.
//!
//! If `halt` is such a letter, the bound `(a|halt)*` is cut down to `a* halt?`.
//!
//! A word has at most one of them. Lowering passes them around like any other, and a coarse bound then stars them.

use crate::base::budget::{Budget, Stop};
use crate::languages::regular::{Dag, Letter, Node, NodeId};
use crate::languages::scheme::{Form, Head};
use crate::solve::bounds::Upper;

/// The letters whose every occurrence is directly above the silent leaf.
pub(super) fn final_letters(form: &Form) -> Vec<Letter> {
    let scheme = form.scheme();
    let mut is_final: Vec<Option<bool>> = vec![None; scheme.alphabet.len()];
    for rule in &scheme.rules {
        for term in &rule.terms {
            if let (Head::Letter(letter), &[next]) = (term.head, &term.args[..]) {
                *is_final[letter].get_or_insert(true) &=
                    rule.terms[next].head == Head::Join && rule.terms[next].args.is_empty();
            }
        }
    }
    scheme.alphabet.letters().filter(|&letter| is_final[letter] == Some(true)).collect()
}

/// A bound that has no final letter twice. Every word is one without final letters, and then at most one of them.
pub(super) fn capped(upper: Upper, finals: &[Letter], dag: &mut Dag, budget: &Budget) -> Result<Upper, Stop> {
    let present = dag.letters(upper.0);
    let finals: Vec<Letter> = finals.iter().copied().filter(|letter| present.binary_search(letter).is_ok()).collect();
    let is_final = |letter: &Letter| finals.binary_search(letter).is_ok();
    let is_starred = |id: NodeId| matches!(dag.node(id), Node::Star(letters) if letters.iter().any(is_final));
    if finals.is_empty() || !dag.below(upper.0).into_iter().any(is_starred) {
        return Ok(upper);
    }
    let image = |letter: Letter| if is_final(&letter) { Dag::EPSILON } else { dag.optional(letter) };
    let images: Vec<NodeId> = (0..=finals[finals.len() - 1].0).map(Letter).map(image).collect();
    let rest = dag.substitute(upper.0, Letter(0), &images, budget)?;
    let last = dag.one_of(finals);
    Ok(Upper(dag.concat([rest, last])))
}
