//! What every wing uses, and what knows nothing of languages: indices, limits and errors.

pub(crate) mod budget;
pub(crate) mod error;
pub(crate) mod files;
pub(crate) mod spelling;
pub(crate) mod support;
