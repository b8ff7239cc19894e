//! The decision procedures. They take schemes, and know neither the text that a scheme came from nor how an answer is written.
//!
//! [`closure`] and [`diagonal`] are the two that the paper is about. Each first tries the quick [`bounds`], and [`ideal`] proves
//! parts of an upper one. Behind those stands the complete procedure:
//! [`order`] lowers a scheme step by step, [`transduce`] multiplies it with an automaton, and [`model`]
//! finds what it can derive in the finite model of that automaton.
//!
//! [`separate`], [`within`] and [`reach`] are built on closures and products. [`acceptance`] runs a tree automaton.

pub(crate) mod acceptance;
pub(crate) mod bounds;
pub(crate) mod closure;
pub(crate) mod diagonal;
pub(crate) mod engine;
pub(crate) mod ideal;
pub(crate) mod language;
pub(crate) mod model;
pub(crate) mod net;
pub(crate) mod order;
pub(crate) mod reach;
pub(crate) mod separate;
pub(crate) mod tables;
pub(crate) mod transduce;
pub(crate) mod within;
