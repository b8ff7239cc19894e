//! The data that the other wings pass around, and its algebra.
//!
//! A [`scheme`] is what a question is asked about, and a [`regular`] language is what most answers are. A [`machine`], a
//! [`transducer`] or a [`tree_automaton`] reads the trees of a scheme. A [`program`] ties the letters of a scheme to the lines of a text,
//! and an asynchronous one becomes a [`net`].

pub(crate) mod caveats;
pub(crate) mod machine;
pub(crate) mod net;
pub(crate) mod program;
pub(crate) mod regular;
pub(crate) mod scheme;
pub(crate) mod transducer;
pub(crate) mod tree_automaton;
