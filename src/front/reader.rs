//! From files and options to the subjects of a question, with a note on each option that means nothing to them.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::options::Options;
use super::project;
use super::request::Purpose;
use super::run::Subjects;
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::base::support::printable;
use crate::languages::scheme::{Branching, Reading};
use crate::languages::transducer::Transducer;
use crate::questions::ask::Subject;
use crate::read::formats::{Input, InputFormat, Source, parse_transducer};

/// Opening a file takes about as long as reading so many tokens.
const STEPS_FOR_A_MODULE: usize = 200;

/// Where a [`Reader`] gets its files, and leaves its notes.
pub trait Host {
    /// The bytes of a file, up to one more than a limit.
    fn bytes(&self, path: &Path, limit: usize) -> Result<Vec<u8>, Error>;

    /// The bytes of another file of a program, or why there are none.
    fn module(&self, path: &Path) -> Result<Vec<u8>, String> {
        project::read(path)
    }

    /// Tells the user.
    fn note(&self, note: &str);
}

/// Reads inputs, and passes on the notes about them.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    /// How to read them.
    pub options: &'a Options,
    /// The other files of a program.
    pub modules: &'a [PathBuf],
    /// The front end.
    pub host: &'a dyn Host,
    /// The limits of the reading.
    pub budget: &'a Budget,
    /// Whether the inputs are for `verify`, which runs nothing of the solver.
    pub is_for_checker: bool,
}

/// What messages call a file.
pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

/// The bytes of a file, up to one more than a limit. The path `-` is standard input.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let limit = limit as u64 + 1;
    let outcome = if path == Path::new("-") {
        std::io::stdin().take(limit).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes))
    };
    outcome
        .map(|_| bytes)
        .map_err(|error| Error::Invalid(printable(&format!("cannot read {}: {error}", name_of(path)))))
}

impl Reader<'_> {
    /// A note about a guess, or about a name that the input lacks. Under `--strict` that is an error.
    fn note_guess(&self, note: impl AsRef<str>) -> Result<(), Error> {
        let note = printable(note.as_ref());
        if self.options.strict {
            return Err(Error::guessed(&note));
        }
        self.host.note(&note);
        Ok(())
    }

    /// A file with its options and modules.
    pub fn source(&self, path: &Path) -> Result<Source, Error> {
        let source = self.options.from.into_iter().fold(self.text(path)?, Source::with_format);
        let source = if source.format() == InputFormat::Ocaml { self.with_modules(source)? } else { source };
        Ok(self.options.start.as_deref().into_iter().fold(source, Source::with_start))
    }

    fn with_modules(&self, source: Source) -> Result<Source, Error> {
        let budget = self.budget.for_reading();
        self.modules.iter().try_fold(source, |source, path| {
            budget.spend(STEPS_FOR_A_MODULE)?;
            Ok(source.with_module(self.module(path)))
        })
    }

    /// The property of `--within-file`. It takes `--from` and `--start` only where they cannot be meant for the input alone.
    fn property(&self, path: &Path, input: &Path) -> Result<Source, Error> {
        let by_extension = InputFormat::of_extension(&name_of(path)).filter(|_| path.extension() != input.extension());
        let source = self
            .options
            .from
            .filter(|_| by_extension.is_none())
            .into_iter()
            .fold(self.text(path)?, Source::with_format);
        let Some(rule) = self.options.start.as_deref() else { return Ok(source) };
        match source.clone().with_strict(false).input(self.budget) {
            Ok(property) if property.line_of(rule).is_some() => {}
            Err(limit @ Error::Limit(_)) => return Err(limit),
            _ => return Ok(source),
        }
        self.note_guess(format!("{} has a rule `{rule}` too, so the option `start` was applied to it", name_of(path)))?;
        Ok(source.with_start(rule))
    }

    /// Another file of a project. If it gives no text, that is an error only once the program uses the module.
    fn module(&self, path: &Path) -> Source {
        let name = name_of(path);
        let decoded = self.host.module(path).and_then(|bytes| {
            Source::decode(&name, &bytes, self.options.encoding.as_deref()).map_err(|error| match error {
                Error::Syntax(fault) => format!("{name} cannot be decoded: in line {}, {}", fault.line, fault.message),
                other => other.to_string(),
            })
        });
        decoded.unwrap_or_else(|reason| {
            self.host.note(&printable(&format!("{reason}; the program cannot use it")));
            Source::unreadable(&name, reason)
        })
    }

    fn decoded(&self, path: &Path) -> Result<Source, Error> {
        Source::decode(&name_of(path), &self.host.bytes(path, Source::MAX_BYTES)?, self.options.encoding.as_deref())
    }

    /// A file with the options that apply to every input.
    fn text(&self, path: &Path) -> Result<Source, Error> {
        let source = self.decoded(path)?;
        let mut source =
            source.with_unicode(self.options.unicode).with_printf(self.options.printf).with_strict(self.options.strict);
        source = source.with_solver(!self.is_for_checker);
        if let Some(functions) = &self.options.raises {
            source = source.with_raises(functions);
        }
        if let Some(functions) = &self.options.never_raises {
            source = source.with_never_raises(functions);
        }
        if let Some(function) = &self.options.entry {
            source = source.with_entry(function);
        }
        if let Some(functions) = &self.options.events {
            source = source.with_events(functions);
        }
        if let Some(functions) = &self.options.track {
            source = source.with_track(functions).with_returned(self.options.returned);
        }
        if let Some(bound) = self.options.ints {
            source = source.with_ints(bound);
        }
        if let Some(choices) = &self.options.choice {
            source = source.with_choices(choices);
        }
        Ok(self.options.alphabet.as_deref().into_iter().fold(source, Source::with_letters))
    }

    /// Passes on the notes of some inputs, and those on options that mean nothing to them.
    fn pass_on_notes(&self, read: &[(&Source, &Input)]) -> Result<(), Error> {
        let options = self.options;
        let host = self.host;
        let is_scheme =
            |source: &Source| matches!(source.format(), InputFormat::Hrs | InputFormat::Inf | InputFormat::Timbuk);
        if options.alphabet.is_some()
            && read.iter().all(|(source, _)| !matches!(source.format(), InputFormat::Regex | InputFormat::Mata))
        {
            host.note("the option `alphabet` is for regular expressions and automata over bits, and was ignored");
        }
        if read.iter().all(|(_, input)| input.program().is_none()) {
            let naming = [
                ("entry", options.entry.is_some()),
                ("events", options.events.is_some()),
                ("modules", !self.modules.is_empty()),
                ("track", options.track.is_some()),
                ("raises", options.raises.is_some()),
                ("never_raises", options.never_raises.is_some()),
            ];
            for (option, _) in naming.into_iter().filter(|&(_, is_given)| is_given) {
                self.note_guess(format!("the option `{option}` is for programs, and was ignored"))?;
            }
            if options.ints.is_some() || options.printf {
                host.note("the option `ints` and the option `printf` are for programs, and were ignored");
            }
        }
        if read.iter().all(|(source, _)| !is_scheme(source)) {
            if options.choice.is_some() || options.end.is_some() {
                host.note("the option `choice` and the option `end` are for schemes, and were ignored");
            }
        } else {
            for end in options.end.iter().flatten() {
                if !read.iter().any(|(_, input)| input.scheme().letters().contains(&end.as_str())) {
                    self.note_guess(format!("the option `end` names `{end}`, which is no leaf of the input"))?;
                }
            }
        }
        read.iter().flat_map(|(_, input)| input.notes()).for_each(|note| host.note(note));
        Ok(())
    }

    /// A file, with the grammar that is picked from it.
    fn single(&self, path: &Path) -> Result<Source, Error> {
        match self.options.grammar[..] {
            [] => self.source(path),
            [number] => Ok(self.source(path)?.with_grammar(number)),
            _ => Err(Error::Invalid("this command has one input, so the option `grammar` takes one number".to_owned())),
        }
    }

    fn read_one(&self, source: &Source, reading: &Reading) -> Result<Vec<Subject>, Error> {
        let input = source.read_within(self.budget)?;
        self.pass_on_notes(&[(source, &input)])?;
        Ok(vec![Subject::new(input, reading)])
    }

    /// The transducer in a file.
    pub fn transducer(&self, path: &Path) -> Result<Transducer, Error> {
        parse_transducer(&self.decoded(path)?, self.budget)
    }

    /// The inputs of a question. `post` names the functions that post a task.
    pub fn subjects(
        &self,
        purpose: Purpose,
        first: &Path,
        second: Option<&Path>,
        post: &[String],
    ) -> Result<Subjects, Error> {
        let subjects = match (purpose, second) {
            (Purpose::Property, Some(property)) => self.with_property(first, property),
            (Purpose::Pair, _) | (_, Some(_)) => self.pair(first, second),
            (Purpose::Tasks, None) => self.with_tasks(first, post),
            (Purpose::TreeAutomaton, None) => self.with_automaton(first),
            (Purpose::Words | Purpose::Property, None) => self.only(first),
        };
        Ok(subjects?.into_iter().map(Arc::new).collect())
    }

    /// The input of a command with one.
    fn only(&self, path: &Path) -> Result<Vec<Subject>, Error> {
        self.read_one(&self.single(path)?, &self.options.reading())
    }

    /// An asynchronous program. It is read as OCaml whatever its name is, since nothing else has tasks.
    fn with_tasks(&self, path: &Path, post: &[String]) -> Result<Vec<Subject>, Error> {
        if self.options.paths || self.options.frontier || self.options.prefixes {
            let message = "`async` reads no words, so the option `paths`, the option `frontier` and the option `prefixes` mean nothing to it";
            return Err(Error::Invalid(message.to_owned()));
        }
        let named = self.options.from.or(InputFormat::of_extension(&name_of(path)));
        if post.is_empty() || named.is_some_and(|format| format != InputFormat::Ocaml) {
            return Err(Error::Invalid(
                "`async` needs an OCaml program, and the name of a function that posts".to_owned(),
            ));
        }
        let source = self.with_modules(self.text(path)?.with_format(InputFormat::Ocaml))?.with_post(post);
        self.read_one(&source, &Reading::default())
    }

    /// A scheme with the tree automaton of its file.
    fn with_automaton(&self, path: &Path) -> Result<Vec<Subject>, Error> {
        let options = self.options;
        if options.paths || options.frontier || options.prefixes || options.choice.is_some() || options.end.is_some() {
            self.note_guess(
                "the option `tree_automaton` reads the whole tree, so the options on words and choices were ignored",
            )?;
        }
        let source = self.source(path)?.with_tree_automaton(true);
        self.read_one(&source, &Reading::default())
    }

    /// Two languages: from two files, or from one that holds both.
    fn pair(&self, left: &Path, right: Option<&Path>) -> Result<Vec<Subject>, Error> {
        refuse_two_standard_inputs(left, right)?;
        let first = self.source(left)?;
        let second = right.map_or_else(|| Ok(first.clone()), |path| self.source(path))?;
        self.read_both(self.with_grammars([first, second], left, right.is_some())?, &self.options.reading())
    }

    /// Whether a file reads the same beside any other of which that is true. These formats name each of their letters.
    pub fn stands_alone(&self, path: &Path) -> Result<bool, Error> {
        let format = self.options.from.map_or_else(|| self.decoded(path).map(|source| source.format()), Ok)?;
        Ok(matches!(format, InputFormat::Hrs | InputFormat::Inf | InputFormat::Ocaml))
    }

    /// Two languages, each with options of its own.
    pub fn beside(&self, path: &Path, other: &Self, other_path: &Path) -> Result<Vec<Subject>, Error> {
        let sources = [self.single(path)?, other.single(other_path)?];
        let readings = [self.options.reading(), other.options.reading()];
        let [first, second] =
            Source::read_pair_within([(&sources[0], &readings[0]), (&sources[1], &readings[1])], self.budget)?;
        self.pass_on_notes(&[(&sources[0], &first)])?;
        other.pass_on_notes(&[(&sources[1], &second)])?;
        Ok(vec![Subject::new(first, &readings[0]), Subject::new(second, &readings[1])])
    }

    /// An input and its property. The options on how to read trees and runs are for the input alone.
    fn with_property(&self, input: &Path, property: &Path) -> Result<Vec<Subject>, Error> {
        refuse_two_standard_inputs(input, Some(property))?;
        let sources = self.with_grammars([self.source(input)?, self.property(property, input)?], input, true)?;
        self.read_both(sources, &self.options.reading().with_branching(Branching::Refuse).with_prefixes(false))
    }

    fn read_both(&self, sources: [Source; 2], second_reading: &Reading) -> Result<Vec<Subject>, Error> {
        let [first, second] = Source::read_pair_within(
            [(&sources[0], &self.options.reading()), (&sources[1], second_reading)],
            self.budget,
        )?;
        self.pass_on_notes(&[(&sources[0], &first), (&sources[1], &second)])?;
        Ok(vec![Subject::new(first, &self.options.reading()), Subject::new(second, second_reading)])
    }

    /// Picks the grammar of each source that holds several.
    fn with_grammars(
        &self,
        [first, second]: [Source; 2],
        left: &Path,
        are_two_files: bool,
    ) -> Result<[Source; 2], Error> {
        Ok(match (&self.options.grammar[..], are_two_files) {
            (&[one, other], _) => [first.with_grammar(one), second.with_grammar(other)],
            (&[number], true) => [first, second]
                .map(|source| if source.format() == InputFormat::Cfg { source.with_grammar(number) } else { source }),
            ([], true) => [first, second],
            ([], false) if first.languages_within(self.budget)? == 2 => [first.with_grammar(1), second.with_grammar(2)],
            _ => {
                let name = printable(&name_of(left));
                let count = first.languages_within(self.budget)?;
                let help = if count < 2 { "name a second file" } else { "pick two with the option `grammar = M,N`" };
                return Err(Error::Invalid(format!(
                    "two languages are needed, and {name} holds {count}\nhelp: {help}"
                )));
            }
        })
    }
}

fn refuse_two_standard_inputs(left: &Path, right: Option<&Path>) -> Result<(), Error> {
    if right == Some(left) && left == Path::new("-") {
        return Err(Error::Invalid("standard input can be only one of the two inputs".to_owned()));
    }
    Ok(())
}
