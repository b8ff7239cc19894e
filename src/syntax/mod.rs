//! Readers: one for each format, with decoding and diagnostics.
//!
//! Every reader takes the whole text or fails with a place. None skips what it does not understand.

mod bnf;
mod cfg;
mod decode;
mod detect;
mod diagnostic;
mod expression;
mod grammar;
mod hrs;
mod inf;
mod regex;
mod rules;
mod scanner;

use std::str::FromStr;

use diagnostic::locate;
pub(crate) use expression::parse_expression;
pub use expression::{parse_word, show_word};
pub(crate) use rules::{Dialect, Parser, Token};

use crate::error::Fault;
use crate::regular::Alphabet;
use crate::{Error, Scheme};

/// An input format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// Recursion schemes, as TRecS and HorSat2 read them.
    Hrs,
    /// InfSat's schemes with counted terminals.
    Inf,
    /// A context-free grammar in Backus–Naur form.
    Bnf,
    /// One or more grammars, as Covenant reads them.
    Cfg,
    /// A regular expression in Rust's syntax.
    Regex,
}

/// A named text, and how to read it.
///
/// ```
/// use higman::{Budget, Engine, Language, Reading, Source};
///
/// let source = Source::new("brackets.bnf", r#"<S> ::= "a" <S> "b" | ε"#);
/// let language = Language::read(&source, &Reading::default())?;
/// assert_eq!(language.closure(Engine::Auto, &Budget::default()).set.to_string(), "a* b*");
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    format: InputFormat,
    guessed_encoding: Option<&'static str>,
    choices: Option<Vec<String>>,
    grammar: Option<usize>,
    letters: Vec<String>,
}

/// What a text holds.
pub(crate) enum Content {
    Trees(Scheme),
    /// A frontier scheme without parameters.
    Grammar(Scheme),
}

impl Source {
    /// No text may be longer than this many bytes.
    pub const MAX_BYTES: usize = 64 << 20;

    /// A text under a name. Errors quote the name, and its extension helps to recognise the format.
    pub fn new(name: &str, text: &str) -> Self {
        let text = decode::normalize(text);
        let format = detect::format(name, &text);
        Self {
            name: name.to_owned(),
            text,
            format,
            guessed_encoding: None,
            choices: None,
            grammar: None,
            letters: Vec::new(),
        }
    }

    /// Decodes a file's bytes: in the named encoding, else as UTF-8, UTF-16 or UTF-32, else as Windows-1252.
    pub fn decode(name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<Self, Error> {
        check_size(name, bytes.len())?;
        let (text, guessed_encoding) = decode::decode(name, bytes, encoding)?;
        Ok(Self { guessed_encoding, ..Self::new(name, &text) })
    }

    /// The legacy encoding that [`decode`](Self::decode) had to assume, if any.
    pub fn guessed_encoding(&self) -> Option<&str> {
        self.guessed_encoding
    }

    /// The text, with every line end as `\n`.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The format that the text will be read in.
    pub fn format(&self) -> InputFormat {
        self.format
    }

    /// Overrides the recognised format.
    #[must_use]
    pub fn with_format(mut self, format: InputFormat) -> Self {
        self.format = format;
        self
    }

    /// Names the terminals that mean choice, in place of `br`.
    #[must_use]
    pub fn with_choices(mut self, names: &[impl AsRef<str>]) -> Self {
        self.choices = Some(names.iter().map(|name| name.as_ref().to_owned()).collect());
        self
    }

    /// Picks one grammar of a Covenant file, counting from 1.
    #[must_use]
    pub fn with_grammar(mut self, number: usize) -> Self {
        self.grammar = Some(number);
        self
    }

    /// Adds letters for `.` and negated classes in a regular expression to range over.
    #[must_use]
    pub fn with_letters(mut self, letters: &[impl AsRef<str>]) -> Self {
        self.letters.extend(letters.iter().map(|name| name.as_ref().to_owned()));
        self
    }

    /// The number of languages in the text. Only a Covenant file can hold more than one.
    pub fn languages(&self) -> Result<usize, Error> {
        if self.format == InputFormat::Cfg { Ok(self.parse_with(cfg::parse)?.len()) } else { Ok(1) }
    }

    /// Reads the text as a scheme. A grammar or regular expression gives a scheme of order 1 that generates its words.
    pub fn scheme(&self) -> Result<Scheme, Error> {
        Ok(match self.content()? {
            Content::Trees(scheme) => scheme,
            Content::Grammar(grammar) => grammar.frontier_to_words(),
        })
    }

    /// Runs a reader on the text, and shows any fault in it.
    pub(crate) fn parse_with<'a, T>(&'a self, reader: impl FnOnce(&'a str) -> Result<T, Fault>) -> Result<T, Error> {
        check_size(&self.name, self.text.len())?;
        reader(&self.text).map_err(|fault| locate(&self.name, &self.text, &fault))
    }

    pub(crate) fn content(&self) -> Result<Content, Error> {
        let mut contents = self.parse_with(|text| match self.format {
            InputFormat::Hrs | InputFormat::Inf => {
                let draft = if self.format == InputFormat::Hrs { hrs::parse(text) } else { inf::parse(text) };
                draft.and_then(|mut draft| {
                    draft.choices.clone_from(&self.choices);
                    Ok(vec![Content::Trees(draft.elaborate()?)])
                })
            }
            InputFormat::Bnf => bnf::parse(text).map(|grammar| vec![Content::Grammar(grammar)]),
            InputFormat::Cfg => cfg::parse(text).map(|all| all.into_iter().map(Content::Grammar).collect()),
            InputFormat::Regex => {
                let letters = Alphabet::sorted(self.letters.iter().map(String::as_str));
                regex::parse(text, &letters).map(|grammar| vec![Content::Grammar(grammar)])
            }
        })?;
        let (name, count) = (&self.name, contents.len());
        match self.grammar {
            None if count == 1 => Ok(contents.remove(0)),
            Some(number) if (1..=count).contains(&number) => Ok(contents.swap_remove(number - 1)),
            None => Err(Error::Invalid(format!(
                "{name} holds {count} grammars\nhelp: pick one with --grammar N, counting from 1"
            ))),
            Some(number) => {
                Err(Error::Invalid(format!("{name} has no grammar {number}: it holds {count}, counting from 1")))
            }
        }
    }
}

fn check_size(name: &str, bytes: usize) -> Result<(), Error> {
    if bytes > Source::MAX_BYTES {
        return Err(Error::Invalid(format!("{name} is larger than the limit of {} MiB", Source::MAX_BYTES >> 20)));
    }
    Ok(())
}

impl FromStr for Scheme {
    type Err = Error;

    /// Reads the `.hrs` format.
    fn from_str(text: &str) -> Result<Self, Error> {
        Source::new("<text>", text).with_format(InputFormat::Hrs).scheme()
    }
}
