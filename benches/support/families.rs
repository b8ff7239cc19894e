//! Inputs of any size. The parameter is about the number of rules or productions.

use super::generate::{self, Shape};

/// A name, a file extension, and the text for a size.
pub type Family = (&'static str, &'static str, fn(usize) -> String);

/// The families whose closure should take linear time and memory.
pub const LINEAR: [Family; 7] = [
    ("pipeline", "hrs", pipeline),
    ("branches", "hrs", branches),
    ("palindromes", "bnf", palindromes),
    ("nested-loops", "bnf", nested_loops),
    ("one-component", "bnf", one_component),
    ("layered", "bnf", layered),
    ("doubling", "bnf", doubling),
];

/// Random schemes, from the generators of the tests. Their rules are far more work than those above.
pub const RANDOM: [Family; 3] = [
    ("dense-order2", "hrs", |rules| generate::scheme(1, Shape::dense(2, rules, 4))),
    ("dense-order3", "hrs", |rules| generate::scheme(1, Shape::dense(3, rules, 4))),
    ("planted", "hrs", |rules| generate::planted(5, 2, rules / 2)),
];

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// Stages in a row, each with an argument that grows and is used twice.
pub fn pipeline(stages: usize) -> String {
    let calls: String = (0..stages).map(|i| format!("P{i} I (")).collect();
    let rules = lines(stages, |i| format!("P{i} g k -> g (m{i} (g k)) | P{i} (Cat a{i} g) k."));
    format!("S -> {calls}e{}.\n{rules}Cat f g x -> f (g x).\nI x -> x.\n", ")".repeat(stages))
}

/// `if`s in a row: the closure has 2ⁿ maximal ideals.
pub fn branches(count: usize) -> String {
    let rules = lines(count, |i| format!("F{i} k -> a{i} (F{0} k) | b{i} (c{i} (F{0} k)).", i + 1));
    format!("S -> F0 e.\n{rules}F{count} k -> k.\n")
}

fn chain(count: usize, body: impl Fn(usize, &str) -> String) -> String {
    lines(count, |i| format!("<A{i}> ::= {}", body(i, &format!("<A{}>", i + 1)))) + &format!("<A{count}> ::= c\n")
}

pub fn palindromes(productions: usize) -> String {
    chain(productions / 2, |_, next| format!("a {next} a | b {next} b"))
}

pub fn nested_loops(productions: usize) -> String {
    chain(productions / 2, |i, next| format!("x{i} <A{i}> y{i} | {next}"))
}

/// One strongly connected component.
pub fn one_component(productions: usize) -> String {
    let count = productions / 2;
    chain(count, |i, next| format!("a {next} b | d <A{}>", i * 7919 % count))
}

/// Many small components, with calls far down as in the grammar of a large language.
pub fn layered(productions: usize) -> String {
    let count = productions / 3;
    let below = move |i: usize, salt: usize| i + 1 + (i * salt) % (count - i);
    chain(count, |i, next| {
        format!("t{} {next} | t{} <A{}> <A{}> | t{} <A{i}>", i % 20, i % 7, below(i, 31), below(i, 7919), i % 11)
    })
}

/// The one word of 2ⁿ letters. Its count has n bits, so this family is quadratic in bits, with a small constant.
pub fn doubling(productions: usize) -> String {
    chain(productions, |_, next| format!("{next} {next}"))
}

/// Church numerals that square at each rule.
pub fn tower(height: usize) -> String {
    let rules = lines(height, |i| format!("F{i} f x -> F{0} (F{0} f) x.", i + 1));
    format!("S -> F0 a e.\n{rules}F{height} f x -> f (f x).\n")
}

/// Blocks that all grow at once: a₀ⁿ a₁ⁿ ….
pub fn equal_blocks(blocks: usize) -> String {
    let each = |part: fn(usize) -> String| (0..blocks).map(part).collect::<String>();
    format!(
        "S -> F{}.\nF{} -> {}e{} | F{}.\nCat f g x -> f (g x).\nI x -> x.\n",
        " I".repeat(blocks),
        each(|i| format!(" f{i}")),
        each(|i| format!("f{i} (")),
        ")".repeat(blocks),
        each(|i| format!(" (Cat a{i} f{i})")),
    )
}

/// The grammar of aⁿ bᵏⁿ, for n ≥ 1.
pub fn ratio(factor: usize) -> String {
    format!("<S> ::= a <S>{0} | a{0}\n", " b".repeat(factor))
}

/// A leader that starts a relay, and contributors that pass it through this many values.
pub fn relay(values: usize) -> [String; 2] {
    let leader = format!("S -> w_v0 (r_v{values} (w_bad e)).\n");
    [leader, lines(values, |i| format!("S -> r_v{i} (w_v{} e).", i + 1))]
}
