//! A named text, and the options that say how to read it.

use std::sync::Arc;

use super::diagnostic::locate_among;
use super::regex::Range;
use super::{InputFormat, decode, detect};
use crate::base::budget::Budget;
use crate::base::error::{Error, Fault};
use crate::base::files::{File, Files};
use crate::base::support::printable;
use crate::languages::program::Options;
use crate::languages::regular::Alphabet;

/// A named text, and how to read it.
///
/// ```
/// use higman::ask::{Asker, Subject};
/// use higman::{Budget, Reading, Source};
///
/// let source = Source::new("brackets.bnf", r#"<S> ::= "a" <S> "b" | ε"#);
/// let subject = Subject::read(&source, &Reading::default())?;
/// assert_eq!(Asker::new(&Budget::default()).closure(&subject)?.finding.set.to_string(), "a* b*");
/// # Ok::<(), higman::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it. That is always one printable line.
    pub(super) name: String,
    /// Its name as it was given, for results that are data.
    pub(super) given_name: String,
    /// For a module that could not be read: why not. That counts only if the program uses it.
    pub(super) unreadable: Option<String>,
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
    /// The text of the other input, if both are automata over bits.
    pub(super) beside_bits: Option<Arc<str>>,
    pub(super) range: Range,
    pub(super) is_strict: bool,
    pub(super) reads_automaton: bool,
    pub(crate) uses_solver: bool,
    pub(super) program: Options,
    /// The other files of a program.
    pub(super) modules: Vec<Source>,
}

impl Source {
    /// No text may be longer than this many bytes.
    pub const MAX_BYTES: usize = 64 << 20;

    /// A text under a name. Errors quote the name, and its extension helps to recognise the format.
    pub fn new(name: &str, text: &str) -> Self {
        let text = decode::normalize(text);
        let (format, guessed_format) = detect::format(name, &text);
        Self {
            name: printable(name),
            given_name: name.to_owned(),
            unreadable: None,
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
            beside_bits: None,
            range: Range::AsNeeded,
            is_strict: false,
            reads_automaton: false,
            uses_solver: true,
            program: Options::default(),
            modules: Vec::new(),
        }
    }

    /// Decodes a file's bytes: in the named encoding, else as UTF-8, UTF-16 or UTF-32, else as Windows-1252.
    pub fn decode(name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<Self, Error> {
        check_size(name, bytes.len())?;
        let (text, guessed_encoding) = decode::decode(name, bytes, encoding)?;
        Ok(Self { guessed_encoding, ..Self::new(name, &text) })
    }

    /// A module without a text, for this reason.
    pub(crate) fn unreadable(name: &str, reason: String) -> Self {
        Self { unreadable: Some(reason), ..Self::new(name, "") }
    }

    /// The bytes of the text, and of its modules.
    pub(crate) fn size(&self) -> usize {
        self.text.len() + self.modules.iter().map(|module| module.text.len()).sum::<usize>()
    }

    /// The same program, in which some more functions may raise. Its guesses have been told already.
    pub(crate) fn with_more_raises(&self, functions: &[String]) -> Self {
        let mut source = self.clone().with_strict(false);
        source.program.raises.extend_from_slice(functions);
        source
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
        self.guessed_format = false;
        self.by_ebnf_extension = false;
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

    /// Refuses the text if reading it takes a [guess](crate::Input::guesses).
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

    /// For a program: adds another file of its project. `foo.ml` is the module `Foo`, and `foo.mli` its interface.
    ///
    /// Only the name and the text of `file` count, and how that was decoded. A module that the program does not use is not read.
    ///
    /// ```
    /// # #[cfg(feature = "ocaml")] {
    /// use higman::{Budget, Language, Reading, Source};
    ///
    /// let greeter = Source::new("greeter.ml", r#"let greet () = print_endline "hello""#);
    /// let program = Source::new("main.ml", "let () = Greeter.greet ()").with_module(greeter);
    /// assert!(Language::read(&program, &Reading::default())?.contains(&["hello"], &Budget::default())?);
    /// # }
    /// # Ok::<(), higman::Error>(())
    /// ```
    #[must_use]
    pub fn with_module(mut self, file: Source) -> Self {
        self.modules.push(file);
        self
    }

    /// For a program: follows one value at a time that these functions return. A word then has the call that made the value, and
    /// the events that get it as an argument.
    #[must_use]
    pub fn with_track(mut self, functions: &[impl AsRef<str>]) -> Self {
        self.program.track = functions.iter().map(|name| name.as_ref().to_owned()).collect();
        self
    }

    /// For an asynchronous program: names the `external`s of type `(unit -> unit) -> unit` that post a task.
    ///
    /// [`Asker::schedules`](crate::ask::Asker::schedules) needs that. Any other question then sees only the top-level items.
    #[must_use]
    pub fn with_post(mut self, functions: &[impl AsRef<str>]) -> Self {
        self.program.post = functions.iter().map(|name| name.as_ref().to_owned()).collect();
        self
    }

    /// With [`with_track`](Self::with_track): writes the event `returned` if the result of the entry holds the value that is
    /// followed. A function that opens something for its caller can then be told from one that loses it.
    #[must_use]
    pub fn with_returned(mut self, returned: bool) -> Self {
        self.program.returned = returned;
        self
    }

    /// For an `.hrs` file: also reads its automaton, for [`Property::TreeAutomaton`](crate::ask::Property::TreeAutomaton). No
    /// terminal then means choice.
    #[must_use]
    pub fn with_tree_automaton(mut self, reads_automaton: bool) -> Self {
        self.reads_automaton = reads_automaton;
        self
    }

    /// With `false`, reading runs nothing of the solver, as [`verify`](crate::ask::Asker::verify) wants it. The words stay the same,
    /// but a program may then list [abstracted](crate::Caveats::abstracted) places that no run reaches.
    #[must_use]
    pub fn with_solver(mut self, uses_solver: bool) -> Self {
        self.uses_solver = uses_solver;
        self
    }

    pub(super) fn files(&self) -> Files {
        let file = |source: &Self| File {
            unreadable: source.unreadable.clone(),
            ..File::new(&source.given_name, source.text.clone())
        };
        Files::new(file(self), self.modules.iter().map(file))
    }

    /// Runs a reader on the text, and shows any fault in it. The reader gets a budget that descends from this one.
    pub(crate) fn parse_with<T>(
        &self,
        budget: &Budget,
        reader: impl FnOnce(&str, &Budget) -> Result<T, Fault>,
    ) -> Result<T, Error> {
        check_size(&self.name, self.text.len())?;
        check_size("the project", self.modules.iter().map(|module| module.text.len()).sum())?;
        let budget = budget.for_reading();
        let outcome = reader(&self.text, &budget);
        // A reader that looks ahead may take a limit for a token that does not fit. So nothing that it gives counts then.
        budget.check()?;
        outcome.map_err(|fault| locate_among(&self.files(), &fault))
    }
}

fn check_size(name: &str, bytes: usize) -> Result<(), Error> {
    if bytes > Source::MAX_BYTES {
        return Err(Error::Invalid(format!(
            "{} is larger than the limit of {} MiB",
            printable(name),
            Source::MAX_BYTES >> 20
        )));
    }
    Ok(())
}
