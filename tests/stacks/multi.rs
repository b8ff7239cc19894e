//! Ordered multi-pushdown automata.

use super::{assert_simulated, language, refusal, simulate};
use crate::support::generate;
use crate::support::unlimited;
use higman::Source;

#[test]
fn random_automata_agree_with_a_simulator() {
    assert_simulated("in.mpda", 120, |seed| {
        let (stacks, by_state) = (1 + seed as usize % 3, seed % 4 > 0);
        let moves = generate::multi_moves(seed, stacks, 4, 12);
        let accept = if by_state { "q3" } else { "by empty stacks" };
        let text =
            format!("start q0, A{}\naccept {accept}\n{}", ", ε".repeat(stacks - 1), generate::multi_text(&moves));
        // With thousands of idle states, the reader has to find just which states follow a pop.
        let idle = |state: usize| format!("idle, a{0} -> s{state}{0}\n", ", ε".repeat(stacks));
        let text = if seed % 8 == 1 { text + &(0..4100).map(idle).collect::<String>() } else { text };
        let mut start = vec![Vec::new(); stacks];
        start[0].push("A");
        let found = simulate((0, start), |(state, stacks): &(usize, Vec<Vec<&str>>)| {
            let next = moves.iter().filter(|each| each.from == *state).filter_map(|each| {
                let mut stacks = stacks.clone();
                for ((stack, top), pushed) in stacks.iter_mut().zip(&each.tops).zip(&each.pushes) {
                    (*top == "ε" || stack.pop().unwrap_or("⊥") == *top).then_some(())?;
                    stack.extend(pushed.split(' ').rev().filter(|&symbol| symbol != "ε"));
                }
                Some((each.letter.trim_matches('ε'), Some((each.to, stacks))))
            });
            let accepts = if by_state { *state == 3 } else { stacks.iter().all(Vec::is_empty) };
            next.chain(accepts.then_some(("", None))).collect()
        });
        assert!(language("in.mpda", &text).to_scheme().order() <= stacks);
        (text, found)
    });
}

#[test]
fn moves_written_with_delta_tuples_or_arrows_are_read() {
    let text = "start: p, ⊥, ⊥\naccept: f\nδ(p, a, ⊥, ε) = {(p, A⊥, BB), (f, ⊥, ε)}\n(p, b, A, λ) → (p, ε, ε)\nf, c, bot, B -> f, ε, ε";
    assert!(Source::new("in.mpda", text).read().unwrap().notes()[0].contains("`BB` was read as 2"));
    let words = language("in.mpda", text).words(4, 5, &unlimited()).unwrap().words;
    assert_eq!(words.iter().map(|word| word.concat()).collect::<Vec<_>>()[..3], ["a", "aba", "abac"]);
}

#[test]
fn a_move_that_breaks_a_rule_is_named_with_the_reason() {
    for (line, reason) in [
        (
            "p, a, ε, B -> p, ε, ε",
            "3:10: this move breaks the order: it pops `B` from stack 2, while stack 1 may not be empty",
        ),
        (
            "p, a, A, B -> p, ε, ε",
            "3:10: this move breaks the order: it pops `B` from stack 2, while stack 1 holds `A`",
        ),
        ("p, a, ⊥, ε, ⊥ -> p, ε, ε, ε", "it tests stack 3, while stack 2 may not be empty"),
        ("p, a, A, ε -> p, ⊥, ε", "pushes the bottom"),
        ("p, a, ⊥, ε -> p, ⊥ A, ε", "pushes the bottom"),
        ("p, a, A, ε -> p, A", "what is pushed on stack 2"),
        ("p, a, A, ε -> p, A, B, C", "the end of the line"),
        ("p, a, A, ε -> p, A, B\np, b, A -> p, A", "4:1: the first move has 2 stacks, and this line has 1"),
    ] {
        let refusal = refusal("in.mpda", &format!("start p\naccept p\n{line}"));
        assert!(refusal.contains(reason), "{refusal}");
    }
}
