//! Plumbing that knows nothing of languages: typed indices, interning, graph components, deep recursion.

mod components;

use itertools::Itertools;

pub(crate) use components::Components;
pub(crate) use rustc_hash::{FxHashMap as Map, FxHashSet as Set};

/// A set that numbers its members in order of arrival.
pub(crate) type Interner<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
/// A map that iterates in order of arrival.
pub(crate) type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// Declares a 32-bit index that can subscript vectors and slices.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) u32);

        impl $name {
            #[inline]
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }

        $crate::base::support::id!(@index $name, Vec<T>);
        $crate::base::support::id!(@index $name, [T]);
    };
    (@index $name:ident, $container:ty) => {
        impl<T> std::ops::Index<$name> for $container {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for $container {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}
pub(crate) use id;

/// Runs one level of a recursion whose depth the input controls, on a new stack segment if this one is nearly full.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// Whether one sorted slice without repeats lies within another.
pub(crate) fn is_subset<T: Ord>(small: &[T], big: &[T]) -> bool {
    if 8 * small.len() < big.len() {
        return small.iter().all(|item| big.binary_search(item).is_ok());
    }
    let mut rest = big.iter();
    small.len() <= big.len() && small.iter().all(|item| rest.find(|other| *other >= item) == Some(item))
}

/// Adds `item` to an antichain unless a member covers it, and drops the members that it covers.
pub(crate) fn insert_maximal<T>(antichain: &mut Vec<T>, item: T, mut covers: impl FnMut(&T, &T) -> bool) -> bool {
    if antichain.iter().any(|kept| covers(kept, &item)) {
        return false;
    }
    antichain.retain(|kept| !covers(&item, kept));
    antichain.push(item);
    true
}

/// The candidate that `name` most likely misspells.
pub(crate) fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = 1 + name.len() / 4;
    candidates
        .into_iter()
        .filter(|candidate| name.len() < 100 && candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// The first few items with commas between them, and how many more there are.
pub(crate) fn some_of(items: impl IntoIterator<Item = impl std::fmt::Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(most).join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// Whether a character can end a line or steer a terminal.
pub(crate) fn is_unprintable(c: char) -> bool {
    // The last two ranges change the direction in which the text after them is shown.
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A text as one line, with U+FFFD for each character that is [unprintable](is_unprintable).
pub(crate) fn printable(text: &str) -> String {
    text.replace(is_unprintable, "\u{fffd}")
}

/// Numbers that look random, and are the same in every run.
#[derive(Default)]
pub(crate) struct Dice(u64);

impl Dice {
    /// SplitMix64, reduced to `0..bound`.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound.max(1) as u64) as usize
    }
}
