//! The choice between the two procedures.

/// Which procedure answers a question. Both are complete, and give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Exact shortcuts first, and the complete procedure behind them.
    #[default]
    Auto,
    /// Only the paper's reductions and Zetzsche's loop. It is slow, and serves as a check on the other.
    Reference,
}
