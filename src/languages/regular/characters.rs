//! Sets of characters, and the coarsest partition that respects some of them.
//!
//! The classes `[a-m]` and `[h-z]` give the blocks `[a-g]`, `[h-m]` and `[n-z]`.

use std::hash::{Hash, Hasher};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange};

use crate::base::support::{Map, OrderedMap};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Characters(ClassUnicode);

/// A class that an input calls by a name, such as `\p{Greek}`.
pub(crate) type KnownClass = (String, Characters);

impl Hash for Characters {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.ranges().for_each(|range| range.hash(state));
    }
}

impl FromIterator<(char, char)> for Characters {
    fn from_iter<I: IntoIterator<Item = (char, char)>>(ranges: I) -> Self {
        Self(ClassUnicode::new(ranges.into_iter().map(|(first, last)| ClassUnicodeRange::new(first, last))))
    }
}

impl From<&Class> for Characters {
    fn from(class: &Class) -> Self {
        match class {
            Class::Unicode(class) => Self(class.clone()),
            Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
        }
    }
}

impl From<&Characters> for Class {
    fn from(characters: &Characters) -> Self {
        Self::Unicode(characters.0.clone())
    }
}

/// The character of a name that has just one.
pub(crate) fn only_character(name: &str) -> Option<char> {
    name.chars().next().filter(|c| c.len_utf8() == name.len())
}

impl Characters {
    pub(crate) fn of(members: impl IntoIterator<Item = char>) -> Self {
        members.into_iter().map(|c| (c, c)).collect()
    }

    pub(crate) fn of_ranges(ranges: &[(char, char)]) -> Self {
        Self(ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last))))
    }

    pub(crate) fn ranges(&self) -> impl Iterator<Item = (char, char)> + Clone {
        self.0.ranges().iter().map(|range| (range.start(), range.end()))
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = char> + Clone {
        self.ranges().flat_map(|(first, last)| first..=last)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.ranges().is_empty()
    }

    /// Whether there are more than 256 members, so that they get no letter each.
    pub(crate) fn is_large(&self) -> bool {
        self.0.ranges().iter().map(ClassUnicodeRange::len).sum::<usize>() > 256
    }

    pub(crate) fn contains(&self, c: char) -> bool {
        let ranges = self.0.ranges();
        ranges.get(ranges.partition_point(|range| range.end() < c)).is_some_and(|range| range.start() <= c)
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        let mut both = self.0.clone();
        both.intersect(&other.0);
        Self(both)
    }

    pub(crate) fn or(&self, other: &Self) -> Self {
        self.ranges().chain(other.ranges()).collect()
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        let mut rest = self.0.clone();
        rest.difference(&other.0);
        Self(rest)
    }

    pub(crate) fn negated(&self) -> Self {
        Self::from_iter([('\0', char::MAX)]).without(self)
    }

    /// The members, those that are easy to read first.
    pub(crate) fn examples(&self) -> impl Iterator<Item = char> {
        let tier = |c: char| match c {
            'a'..='z' => 0,
            _ if c.is_ascii_graphic() => 1,
            _ if c.is_alphanumeric() => 2,
            _ => 3,
        };
        let among = move |wanted: u8| self.members().take_while(move |c| wanted > 1 || c.is_ascii());
        (0..4).flat_map(move |wanted| among(wanted).filter(move |&c| tier(c) == wanted))
    }

    /// The coarsest blocks of the characters in `classes` such that each class is a union of blocks.
    pub(crate) fn partition(classes: &[Self]) -> Vec<Self> {
        let ranges = classes.iter().flat_map(Self::ranges);
        let mut cuts: Vec<u32> = ranges.flat_map(|(first, last)| [u32::from(first), u32::from(last) + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        // The block of the stretch after each cut. Block 0 is outside every class.
        let mut block_of = vec![0; cuts.len()];
        let mut count = 0;
        for class in classes {
            let mut split: Map<usize, usize> = Map::default();
            for (first, last) in class.ranges() {
                let from = cuts.partition_point(|&cut| cut < first.into());
                for block in &mut block_of[from..cuts.partition_point(|&cut| cut <= last.into())] {
                    let fresh = count + split.len() + 1;
                    *block = *split.entry(*block).or_insert(fresh);
                }
            }
            count += split.len();
        }
        let mut blocks: OrderedMap<usize, Vec<(char, char)>> = OrderedMap::default();
        for (pair, block) in cuts.windows(2).zip(block_of).filter(|&(_, block)| block > 0) {
            // A cut may fall on a surrogate, which is no character.
            let first = char::from_u32(pair[0]).unwrap_or('\u{e000}');
            let last = char::from_u32(pair[1] - 1).unwrap_or('\u{d7ff}');
            if first <= last {
                blocks.entry(block).or_default().push((first, last));
            }
        }
        blocks.into_values().map(Self::from_iter).collect()
    }

    /// A short class in Rust's syntax with these members.
    pub(crate) fn name(&self, known: &[KnownClass]) -> String {
        let listed = self.listed();
        let mut covering = Vec::new();
        let mut outside = String::new();
        let mut rest = Self::of([]).negated();
        for (name, class) in known.iter().filter(|(_, class)| self.without(class).is_empty()) {
            covering.push(name.as_str());
            rest = rest.and(class);
        }
        for (name, class) in known.iter().filter(|(_, class)| self.and(class).is_empty()) {
            if !rest.and(class).is_empty() {
                outside.push_str(name);
                rest = rest.without(class);
            }
        }
        outside += &rest.without(self).written();
        let described = match (covering.join("&&"), outside.is_empty()) {
            (all, true) => format!("[{all}]"),
            (all, false) if all.is_empty() => format!("[^{outside}]"),
            (all, false) => format!("[{all}--[{outside}]]"),
        };
        if described != "[]" && described.len() < listed.len() { described } else { listed }
    }

    /// The shorter of the class and the negation of its complement.
    pub(crate) fn listed(&self) -> String {
        match (self.written(), self.negated().written()) {
            (_, none) if none.is_empty() => r"[\s\S]".to_owned(),
            (members, others) if members.len() <= others.len() + 1 => format!("[{members}]"),
            (_, others) => format!("[^{others}]"),
        }
    }

    fn written(&self) -> String {
        let mut text = String::new();
        let write = |c: char, text: &mut String| match c {
            '\\' | '[' | ']' | '^' | '-' | '&' | '~' => text.extend(['\\', c]),
            '\n' | '\r' | '\t' => text.extend(c.escape_default()),
            _ if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => text.push(c),
            _ => text.push_str(&format!("\\x{{{:X}}}", u32::from(c))),
        };
        for (first, last) in self.ranges() {
            write(first, &mut text);
            if u32::from(last) > u32::from(first) + 1 {
                text.push('-');
            }
            if last > first {
                write(last, &mut text);
            }
        }
        text
    }
}
