//! The leader's runs, for one order of first writes.
//!
//! Take the run `w_go r_ack w_bad`, and the order that has only `ack`. The ν of `ack` must come before the read, so the
//! run gives `ν w_go w_bad` and `w_go ν w_bad`.

use super::{Action, System, Value};
use crate::base::support::Interner;
use crate::languages::regular::{State, Word};
use crate::solve::transduce::{Edge, WordTransducer};

/// The transducer that puts the ν's of `order` into a run of the leader, in every way that justifies its reads.
///
/// The leader may read any value whose ν has come. It may also read the value that it wrote last, until a ν or a read of
/// another value shows that a contributor has written since. Reads are copied only if `with_reads`.
pub(super) fn summary(system: &System<'_>, order: &[Value], with_reads: bool) -> WordTransducer {
    let firsts = |range: &[Value]| -> Word { range.iter().map(|&value| Action::First(value).letter()).collect() };
    // A state is the number of ν's so far, and the leader's own value if the register still holds it.
    let mut states: Interner<(usize, Option<Value>)> = Interner::from_iter([(0, Some(system.initial))]);
    let mut edges = Vec::new();
    let mut ends = Vec::new();
    while let Some(&(done, held)) = states.get_index(ends.len()) {
        let from = State::new(ends.len());
        ends.push((from, firsts(&order[done..])));
        for (now, value) in itertools::iproduct!(done..=order.len(), system.values()) {
            let held = held.filter(|&held| now == done && held == value);
            let read =
                (held.is_some() || order[..now].contains(&value)).then_some((Action::Read(value), held, with_reads));
            for (action, held, copied) in read.into_iter().chain([(Action::Write(value), Some(value), true)]) {
                let mut writes = firsts(&order[done..now]);
                writes.extend(copied.then_some(action.letter()));
                edges.push(Edge {
                    from,
                    reads: action.letter(),
                    writes,
                    to: State::new(states.insert_full((now, held)).0),
                });
            }
        }
    }
    WordTransducer { states: states.len(), edges, ends, alphabet: system.alphabet.clone() }
}
