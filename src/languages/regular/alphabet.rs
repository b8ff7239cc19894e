//! Letters and their names.
//!
//! A letter may stand for a *class* of characters that the inputs do not tell apart. A language then holds a word
//! whichever members are put for its class letters, so every question has the same answer over the letters as over the
//! characters. The classes of one alphabet are disjoint, and hold no character that is a letter of its own.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use smallvec::{SmallVec, smallvec};

use super::{Characters, KnownClass, only_character};
use crate::base::budget::Stop;
use crate::base::error::Error;
use crate::base::support::{Interner, Map, OrderedMap, closest, id, is_unprintable, printable, some_of};

id! {
    /// A letter, as an index into an [`Alphabet`].
    Letter
}

pub(crate) type Word = Vec<Letter>;

/// The names of the letters. Copies share their storage.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Alphabet(Arc<Names>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Names {
    all: Interner<Box<str>>,
    classes: OrderedMap<Letter, Characters>,
    /// What the names of classes may be written with.
    known: Vec<KnownClass>,
}

/// For each letter of one alphabet, the letters of a finer one that it stands for.
pub(crate) type Refinement = Vec<SmallVec<[Letter; 1]>>;

impl Alphabet {
    /// The given names, in the order that people sort them: `a2` before `a10`.
    pub(crate) fn sorted<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let key = |name: &&'a str| (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), *name);
        Self(Arc::new(Names { all: names.into_iter().sorted_by_key(key).map(Box::from).collect(), ..Names::default() }))
    }

    /// The given names, and then one letter for each set of other characters that the classes do not tell apart.
    pub(crate) fn with_classes<'a>(
        names: impl IntoIterator<Item = &'a str>,
        classes: &[Characters],
        known: Vec<KnownClass>,
    ) -> Self {
        let names: Vec<&str> = names.into_iter().collect();
        let named = Characters::of(names.iter().filter_map(|name| only_character(name)));
        let blocks = Characters::partition(classes).into_iter().map(|block| block.without(&named));
        let (blocks, single): (Vec<Characters>, Vec<_>) = blocks.partition(|block| block.members().nth(1).is_some());
        let single: Vec<String> = single.iter().flat_map(Characters::members).map(String::from).collect();
        let mut alphabet =
            Self::sorted(names.into_iter().map(|name| -> &str { name }).chain(single.iter().map(String::as_str)));
        for block in blocks {
            alphabet.add_class(&block.name(&known), block);
        }
        Arc::make_mut(&mut alphabet.0).known = known;
        alphabet
    }

    /// The coarsest alphabet that refines both.
    pub(crate) fn union(&self, other: &Self) -> Self {
        let sides = [self, other].into_iter();
        let plain = sides.clone().flat_map(Self::plain_names);
        let classes: Vec<Characters> = sides.clone().flat_map(|side| side.0.classes.values()).cloned().collect();
        Self::with_classes(plain, &classes, sides.flat_map(|side| &side.0.known).unique().cloned().collect())
    }

    /// The alphabet in which those of the names that are members of a class are letters of their own.
    pub(crate) fn naming<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> Self {
        let hidden = |name: &&str| self.find(name).is_none() && self.reading(name).is_some();
        let members = Self::sorted(names.into_iter().filter(hidden));
        if members.len() == 0 { self.clone() } else { self.union(&members) }
    }

    /// Some of the letters.
    pub(crate) fn subset(&self, kept: impl Fn(Letter) -> bool) -> Self {
        let classes: Vec<Characters> =
            self.classes().filter(|class| kept(class.0)).map(|class| class.1.clone()).collect();
        let plain = self.plain().filter(|&letter| kept(letter)).map(|letter| self.name(letter));
        Self::with_classes(plain, &classes, self.0.known.clone())
    }

    fn plain(&self) -> impl Iterator<Item = Letter> {
        self.letters().filter(|&letter| self.class(letter).is_none())
    }

    /// The names of the letters that are no classes.
    pub(crate) fn plain_names(&self) -> impl Iterator<Item = &str> {
        self.plain().map(|letter| self.name(letter))
    }

    pub(crate) fn classes(&self) -> impl Iterator<Item = (Letter, &Characters)> {
        self.0.classes.iter().map(|(&letter, class)| (letter, class))
    }

    pub(crate) fn class_names(&self) -> Vec<&str> {
        self.classes().map(|(letter, _)| self.name(letter)).collect()
    }

    pub(crate) fn class(&self, letter: Letter) -> Option<&Characters> {
        self.0.classes.get(&letter)
    }

    /// The letters within a class that is a union of letters.
    pub(crate) fn within(&self, class: &Characters) -> Vec<Letter> {
        if !class.is_large() {
            return class.members().filter_map(|c| self.reading(c.encode_utf8(&mut [0; 4]))).sorted().dedup().collect();
        }
        let member = |letter: Letter| match self.class(letter) {
            Some(class_here) => class_here.members().next(),
            None => only_character(self.name(letter)),
        };
        self.letters().filter(|&letter| member(letter).is_some_and(|c| class.contains(c))).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.all.len()
    }

    pub(crate) fn letters(&self) -> impl Iterator<Item = Letter> + Clone + use<> {
        (0..self.len()).map(Letter::new)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.all.iter().map(|name| &**name)
    }

    pub(crate) fn name(&self, letter: Letter) -> &str {
        &self.0.all[letter.index()]
    }

    pub(crate) fn find(&self, name: &str) -> Option<Letter> {
        self.0.all.get_index_of(name).map(Letter::new)
    }

    /// The letter of that name, or an error that suggests what was meant.
    pub(crate) fn require(&self, name: &str) -> Result<Letter, Error> {
        self.find(name).ok_or_else(|| {
            let hint = match closest(name, self.names()) {
                Some(other) => format!("did you mean `{other}`?"),
                None if self.len() == 0 => "it has no letters".to_owned(),
                None => format!("its letters are {}", some_of(self.names().map(Spelled), 20)),
            };
            Error::Invalid(printable(&format!("`{name}` is not a letter of the input; {hint}")))
        })
    }

    /// The letter of that name, which is added if it is new.
    pub(crate) fn add(&mut self, name: &str) -> Letter {
        self.find(name).unwrap_or_else(|| Letter::new(Arc::make_mut(&mut self.0).all.insert_full(name.into()).0))
    }

    /// A letter for some characters that no other letter stands for.
    pub(crate) fn add_class(&mut self, name: &str, members: Characters) -> Letter {
        let letter = self.fresh(name);
        Arc::make_mut(&mut self.0).classes.insert(letter, members);
        letter
    }

    /// A new letter, named `stem` followed by as many primes as it takes.
    pub(crate) fn fresh(&mut self, stem: &str) -> Letter {
        let mut name = stem.to_owned();
        while self.find(&name).is_some() {
            name.push('\'');
        }
        self.add(&name)
    }

    /// What each of our letters stands for in `finer`, which must refine this alphabet.
    pub(crate) fn refinement(&self, finer: &Self) -> Refinement {
        let parts = |letter: Letter| match self.class(letter) {
            Some(class) => finer.within(class).into(),
            None => smallvec![finer.find(self.name(letter)).expect("the finer alphabet has every letter")],
        };
        self.letters().map(parts).collect()
    }

    /// The letter of that name, or the class that holds that character.
    pub(crate) fn reading(&self, name: &str) -> Option<Letter> {
        let holding = |c: char| self.classes().find(|(_, class)| class.contains(c)).map(|(letter, _)| letter);
        self.find(name).or_else(|| holding(only_character(name)?))
    }

    /// The word with these names, unless one of them is not a letter.
    pub(crate) fn word(&self, names: &[impl AsRef<str>]) -> Option<Word> {
        names.iter().map(|name| self.reading(name.as_ref())).collect()
    }

    pub(crate) fn spell(&self, word: &[Letter]) -> Vec<String> {
        word.iter().map(|&letter| self.name(letter).to_owned()).collect()
    }

    /// A real word: each class is spelt as one of its members.
    pub(crate) fn witness(&self, word: &[Letter]) -> Vec<String> {
        let mut members: Map<Letter, Option<char>> = Map::default();
        let spelled = |&letter: &Letter| {
            let member =
                self.class(letter).and_then(|class| *members.entry(letter).or_insert_with(|| class.examples().next()));
            member.map_or_else(|| self.name(letter).to_owned(), String::from)
        };
        word.iter().map(spelled).collect()
    }
}

fn is_name_start(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_'
}

pub(crate) fn is_name_continuation(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\''
}

/// No longer word is written out.
pub(crate) const LONGEST: usize = 1 << 22;
pub(crate) const TOO_LONG: Stop = Stop::TooLarge("the word has more than four million letters");

/// Writes a word so that [`parse_word`](crate::parse_word) reads it back.
///
/// ```
/// assert_eq!(higman::show_word(&["open", "x y"]), r#"open "x y""#);
/// ```
pub fn show_word(word: &[impl AsRef<str>]) -> String {
    if word.is_empty() { "ε".to_owned() } else { word.iter().map(|letter| Spelled(letter.as_ref())).join(" ") }
}

/// A letter as expressions write it: bare if it is a name, else as a JSON string.
pub(crate) struct Spelled<'a>(pub(crate) &'a str);

impl Spelled<'_> {
    /// The JSON string, with every character escaped that could end a line or steer a terminal.
    pub(crate) fn quoted(&self) -> String {
        let text = serde_json::Value::from(self.0).to_string();
        if !text.contains(is_unprintable) {
            return text;
        }
        text.chars().map(|c| if is_unprintable(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }).collect()
    }
}

impl fmt::Display for Spelled<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.starts_with(is_name_start) && self.0.chars().all(is_name_continuation) {
            f.write_str(self.0)
        } else {
            f.write_str(&self.quoted())
        }
    }
}
