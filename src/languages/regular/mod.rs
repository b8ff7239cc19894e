//! Regular languages: alphabets, ideals, the closure DAG and automata. Nothing here knows about schemes.

mod align;
mod alphabet;
mod characters;
mod counts;
mod dag;
mod dfa;
mod diagram;
mod downset;
mod graph;
mod hopcroft;
mod ideal;
mod inclusion;
mod minimal;
mod nfa;
mod print;
mod relation;
mod residual;
mod rewrite;
mod subsets;
#[cfg(test)]
mod tests;
mod tidy;
mod walk;

pub use alphabet::show_word;
pub(crate) use alphabet::{Alphabet, LONGEST, Letter, Spelled, TOO_LONG, Word, is_name_continuation};
pub(crate) use characters::{Characters, KnownClass, only_character};
pub(crate) use dag::{Dag, Node, NodeId};
pub(crate) use dfa::Dfa;
pub use downset::{Comparison, DownSet, Relation};
pub(crate) use ideal::{Atom, Ideal};
pub(crate) use minimal::{Minimal, MinimalId};
pub(crate) use nfa::{Expression, ExpressionId, Nfa, Regular, State};

pub(crate) use graph::Graph;
pub(crate) use subsets::Subsets;
pub use walk::{Factor, Part};
