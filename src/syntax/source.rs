//! Named texts, and the choice of their reader.

use std::sync::Arc;

use super::input::Parsed;
use super::notation::{abnf, antlr, gbnf, iso, lark, w3c, yacc};
use super::regex::Range;
use super::{Input, att, bnf, cfg, decode, detect, hints, hrs, indexed, inf, locate, mata, pda, regex, start};
use crate::error::{Error, Fault};
use crate::program::Options;
use crate::regular::Alphabet;
use crate::scheme::Scheme;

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
    /// An acceptor in the AT&T text format of OpenFst and foma.
    Att,
    /// An explicit NFA of the Mata library.
    Mata,
    /// A grammar for yacc or Bison.
    Yacc,
    /// A parser or combined grammar for ANTLR 4.
    Antlr,
    /// A grammar for Lark.
    Lark,
    /// GBNF, which constrains a language model.
    Gbnf,
    /// ABNF, as in RFC 5234 and RFC 7405.
    Abnf,
    /// EBNF, in the W3C's notation or in that of ISO 14977.
    Ebnf,
    /// An indexed grammar.
    Indexed,
    /// A pushdown automaton of any order, with collapse.
    Pda,
    /// An OCaml program. Reading one needs the feature `ocaml`.
    Ocaml,
}

impl InputFormat {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Hrs,
        Self::Inf,
        Self::Bnf,
        Self::Cfg,
        Self::Regex,
        Self::Att,
        Self::Mata,
        Self::Yacc,
        Self::Antlr,
        Self::Lark,
        Self::Gbnf,
        Self::Abnf,
        Self::Ebnf,
        Self::Indexed,
        Self::Pda,
        Self::Ocaml,
    ];

    /// The format that the extension of a file's name stands for, if any.
    pub fn of_extension(name: &str) -> Option<Self> {
        detect::by_extension(name)
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Hrs => "hrs",
            Self::Inf => "inf",
            Self::Bnf => "bnf",
            Self::Cfg => "cfg",
            Self::Regex => "regex",
            Self::Att => "att",
            Self::Mata => "mata",
            Self::Yacc => "yacc",
            Self::Antlr => "antlr",
            Self::Lark => "lark",
            Self::Gbnf => "gbnf",
            Self::Abnf => "abnf",
            Self::Ebnf => "ebnf",
            Self::Indexed => "indexed",
            Self::Pda => "pda",
            Self::Ocaml => "ocaml",
        }
    }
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
    pub(super) name: String,
    pub(super) text: Arc<str>,
    pub(super) format: InputFormat,
    /// Whether the format is one that the file's extension does not suggest, and was not named either.
    pub(super) guessed_format: bool,
    pub(super) guessed_encoding: Option<&'static str>,
    pub(super) choices: Option<Vec<String>>,
    pub(super) grammar: Option<usize>,
    /// Whether the extension `.ebnf` chose the format.
    pub(super) by_ebnf_extension: bool,
    pub(super) start: Option<String>,
    pub(super) letters: Alphabet,
    /// The letters of the other input, if a question has two.
    pub(super) beside: Alphabet,
    pub(super) range: Range,
    pub(super) is_strict: bool,
    pub(super) program: Options,
}

impl Source {
    /// No text may be longer than this many bytes.
    pub const MAX_BYTES: usize = 64 << 20;

    /// A text under a name. Errors quote the name, and its extension helps to recognise the format.
    pub fn new(name: &str, text: &str) -> Self {
        let text = decode::normalize(text);
        let (format, guessed_format) = detect::format(name, &text);
        Self {
            name: name.to_owned(),
            text: text.into(),
            format,
            guessed_format,
            guessed_encoding: None,
            choices: None,
            grammar: None,
            by_ebnf_extension: format == InputFormat::Ebnf && name.to_lowercase().ends_with(".ebnf"),
            start: None,
            letters: Alphabet::default(),
            beside: Alphabet::default(),
            range: Range::AsNeeded,
            is_strict: false,
            program: Options::default(),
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
        (self.format, self.guessed_format, self.by_ebnf_extension) = (format, false, false);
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

    /// Starts at this rule, and not at the one that the format starts at.
    #[must_use]
    pub fn with_start(mut self, rule: &str) -> Self {
        self.start = Some(rule.to_owned());
        self
    }

    /// Adds letters for `.` and negated classes in a regular expression to range over.
    #[must_use]
    pub fn with_letters(mut self, letters: &[impl AsRef<str>]) -> Self {
        self.letters = self.letters.union(&Alphabet::sorted(letters.iter().map(AsRef::as_ref)));
        self
    }

    /// Gives `.` and large or negated classes in a regular expression their full meaning.
    #[must_use]
    pub fn with_unicode(mut self, unicode: bool) -> Self {
        self.range = if unicode { Range::All } else { Range::AsNeeded };
        self
    }

    /// For a program: applies this function to unknown arguments after the top-level items, in place of `main`.
    #[must_use]
    pub fn with_entry(mut self, function: &str) -> Self {
        self.program.entry = Some(function.to_owned());
        self
    }

    /// For a program: lets each full call of these functions write their name.
    #[must_use]
    pub fn with_events(mut self, functions: &[impl AsRef<str>]) -> Self {
        self.program.events = functions.iter().map(|name| name.as_ref().to_owned()).collect();
        self
    }

    /// For a program: lets each full call of these functions raise any exception, after its event.
    #[must_use]
    pub fn with_raises(mut self, functions: &[impl AsRef<str>]) -> Self {
        self.program.raises = functions.iter().map(|name| name.as_ref().to_owned()).collect();
        self
    }

    /// For a program: takes these functions, or these parameters of the entry, to return and never to raise.
    #[must_use]
    pub fn with_never_raises(mut self, functions: &[impl AsRef<str>]) -> Self {
        self.program.never_raises = functions.iter().map(|name| name.as_ref().to_owned()).collect();
        self
    }

    /// For a program: lets `Printf.printf`, `Printf.eprintf` and their twins in `Format` write their format as a letter.
    #[must_use]
    pub fn with_printf(mut self, printf: bool) -> Self {
        self.program.printf = printf;
        self
    }

    /// Refuses the text if reading it takes a [guess](Input::guesses).
    ///
    /// ```
    /// assert!(higman::Source::new("in.bnf", "S -> aSb | ab").with_strict(true).read().is_err());
    /// ```
    #[must_use]
    pub fn with_strict(mut self, strict: bool) -> Self {
        self.is_strict = strict;
        self
    }

    /// For a program: computes exactly with the integers from `-bound` to `bound`. The default is 16.
    #[must_use]
    pub fn with_ints(mut self, bound: u32) -> Self {
        self.program.ints = bound;
        self
    }

    /// The number of languages in the text. Only a Covenant file can hold more than one.
    pub fn languages(&self) -> Result<usize, Error> {
        if self.format == InputFormat::Cfg { Ok(self.parse_with(cfg::parse)?.len()) } else { Ok(1) }
    }

    /// Reads the text as a scheme. A grammar or regular expression gives a scheme of order 1 that generates its words.
    pub fn scheme(&self) -> Result<Scheme, Error> {
        Ok(self.read()?.scheme())
    }

    /// Runs a reader on the text, and shows any fault in it.
    pub(crate) fn parse_with<'a, T>(&'a self, reader: impl FnOnce(&'a str) -> Result<T, Fault>) -> Result<T, Error> {
        check_size(&self.name, self.text.len())?;
        reader(&self.text).map_err(|fault| locate(&self.name, &self.text, &fault))
    }

    /// Reads the text, and keeps the notes about it.
    pub fn read(&self) -> Result<Input, Error> {
        self.read_leniently()?.unless_guessed(self)
    }

    pub(super) fn read_leniently(&self) -> Result<Input, Error> {
        if let Some(name) = self.program.raises.iter().find(|name| self.program.never_raises.contains(name)) {
            return Err(Error::Invalid(format!("--raises and --never-raises both name `{name}`")));
        }
        let mut notes = Vec::new();
        let all = self.parse_with(|_| self.parse(&mut notes).map_err(|fault| hints::improved(fault, self)))?;
        let (name, count) = (&self.name, all.len());
        let chosen = self.grammar.or((count == 1).then_some(1)).ok_or_else(|| {
            Error::Invalid(format!("{name} holds {count} grammars\nhelp: pick one with --grammar N, counting from 1"))
        })?;
        let mut parsed = all.into_iter().nth(chosen.wrapping_sub(1)).ok_or_else(|| {
            Error::Invalid(format!("{name} has no grammar {chosen}: it holds {count}, counting from 1"))
        })?;
        match (&self.start, self.format) {
            (None, _) | (_, InputFormat::Indexed) => {}
            (Some(_), InputFormat::Ocaml) => {
                notes.push(format!("--start was ignored for {name}; --entry names a function"))
            }
            (Some(_), InputFormat::Regex | InputFormat::Pda | InputFormat::Att | InputFormat::Mata) => {
                notes.push(format!("{name} has no rules, so --start was ignored for it"))
            }
            (Some(rule), format) => {
                self.parse_with(|_| start::start_at(&mut parsed, rule, format == InputFormat::Abnf))?
            }
        }
        notes.extend(self.guessed_encoding.map(|encoding| {
            format!("{name} is not UTF-8, and was read as {encoding}; --encoding names another encoding")
        }));
        if self.guessed_format {
            notes.push(format!("{name} was read in the format `{}`; --from names another", self.format.name()));
        }
        Ok(Input::new(self, parsed, notes))
    }

    /// The extension `.ebnf` is also used for BNF with brackets, so that is tried too.
    fn parse(&self, notes: &mut Vec<String>) -> Result<Vec<Parsed>, Fault> {
        let (own, name) = (self.parse_as(self.format), &self.name);
        let Some(Ok(plain)) = self.by_ebnf_extension.then(|| self.parse_as(InputFormat::Bnf)) else { return own };
        let Ok(own) = own else {
            notes.push(format!("{name} was read in the format `bnf`; --from ebnf shows why it is not EBNF"));
            return Ok(plain);
        };
        if own[0].content.scheme().alphabet != plain[0].content.scheme().alphabet {
            notes.push(format!(
                "{name} was read as EBNF, with each character a letter; with --from bnf each string is one"
            ));
        }
        Ok(own)
    }

    /// The languages in the text, read in some format.
    pub(super) fn parse_as(&self, format: InputFormat) -> Result<Vec<Parsed>, Fault> {
        let text = &self.text;
        Ok(vec![match format {
            InputFormat::Hrs => Parsed::of_draft(hrs::parse(text)?, &self.choices)?,
            InputFormat::Inf => Parsed::of_draft(inf::parse(text)?, &self.choices)?,
            InputFormat::Bnf => bnf::parse(text, self.name.to_lowercase().ends_with(".pcfg"))?,
            InputFormat::Att => att::parse(text)?,
            InputFormat::Mata => mata::parse(text)?,
            InputFormat::Yacc => yacc::parse(text)?.finish(&self.beside, self.start.is_some())?,
            InputFormat::Antlr => antlr::parse(text)?.finish(&self.beside, self.start.is_some())?,
            InputFormat::Lark => lark::parse(text)?.finish(&self.beside, self.start.is_some())?,
            InputFormat::Gbnf => gbnf::parse(text)?.finish(&self.beside, self.start.is_some())?,
            InputFormat::Abnf => abnf::parse(text)?.finish(&self.beside, self.start.is_some())?,
            InputFormat::Ebnf if w3c::is_likely(text) => {
                w3c::parse(text)?.finish(&self.beside, self.start.is_some())?
            }
            InputFormat::Ebnf => iso::parse(text)?.finish(&self.beside, self.start.is_some())?,
            InputFormat::Indexed => indexed::parse(text, self.start.as_deref())?,
            InputFormat::Pda => pda::parse(text)?,
            InputFormat::Ocaml => Parsed::of_program(&self.name, text, &self.program)?,
            InputFormat::Cfg => return cfg::parse(text),
            InputFormat::Regex => regex::parse(text, &self.letters.union(&self.beside), self.range)?,
        }])
    }
}

fn check_size(name: &str, bytes: usize) -> Result<(), Error> {
    if bytes > Source::MAX_BYTES {
        return Err(Error::Invalid(format!("{name} is larger than the limit of {} MiB", Source::MAX_BYTES >> 20)));
    }
    Ok(())
}
