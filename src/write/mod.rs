//! From an answer to a text for another tool. Of the other wings, this knows only the types of their answers.

pub mod export;
