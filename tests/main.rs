//! The tests that use the library and the tool from outside. They are one program, which builds much faster than one
//! for each file. `cargo test readers::` runs those of one file.

mod answers;
mod assumptions;
mod automata;
mod budgets;
mod caveats;
mod certificates;
mod command_line;
mod compiler;
mod engines;
mod exports;
mod front;
mod growth;
mod layout;
mod menhir;
mod metamorphic;
mod misreadings;
mod notations;
mod notes;
mod ocaml;
mod output_files;
mod projects;
mod questions;
mod reachability;
mod readers;
mod schedules;
mod separation;
mod stacks;
mod support;
mod tools;
mod transformations;
mod tree_automata;
