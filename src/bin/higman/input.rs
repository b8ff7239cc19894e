//! Files and standard input, read as the options say.

use std::io::Read;
use std::path::Path;

use higman::{Branching, Budget, DeadEnds, Error, Input, InputFormat, Language, Program, Reading, Scheme, Source};

use crate::arguments::InputOptions;
use crate::caveats::Caveats;
use crate::status::Status;

/// Reads inputs, and passes on the notes about them.
pub struct Reader<'a> {
    pub options: &'a InputOptions,
    pub status: &'a Status,
    /// The inputs so far, with their names.
    pub inputs: Vec<(String, Input)>,
    /// Whether the second is a property, to which the options about the first do not apply.
    pub has_property: bool,
    /// Whether the letters of the first are the tokens of a lexer, and not characters.
    pub has_tokens: bool,
    /// Their letters that stand for classes.
    pub classes: Vec<String>,
}

/// The names in some comma-separated lists. A quoted name may hold commas.
pub fn names(lists: &[String]) -> Result<Vec<String>, Error> {
    let mut names = Vec::new();
    for list in lists {
        let (mut quoted, mut escaped) = (false, false);
        let separates = |c: char| {
            quoted ^= c == '"' && !escaped;
            escaped = quoted && c == '\\' && !escaped;
            c == ',' && !quoted
        };
        for name in list.split(separates).map(str::trim).filter(|name| !name.is_empty()) {
            names.extend(if name.starts_with('"') { higman::parse_word(name)? } else { vec![name.to_owned()] });
        }
    }
    Ok(names)
}

fn names_or_none(lists: &[String]) -> Result<Vec<String>, Error> {
    if lists == ["none"] { Ok(Vec::new()) } else { names(lists) }
}

fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "<stdin>".to_owned() } else { path.to_string_lossy().into_owned() }
}

impl Reader<'_> {
    /// A note about a guess, or about a name that the input lacks. Under `--strict` that is an error.
    pub fn note_guess(&self, note: impl AsRef<str>) -> Result<(), Error> {
        if self.options.strict {
            return Err(Error::guessed(note.as_ref()));
        }
        self.status.note(note);
        Ok(())
    }

    pub fn source(&self, path: &Path) -> Result<Source, Error> {
        let source = self.options.from.into_iter().fold(self.text(path)?, Source::with_format);
        Ok(self.options.start.as_deref().into_iter().fold(source, Source::with_start))
    }

    /// The property of `--within-file`. It takes `--from` and `--start` only where they cannot be meant for the input alone.
    fn property(&self, path: &Path, input: &Path) -> Result<Source, Error> {
        let own = InputFormat::of_extension(&name_of(path)).filter(|_| path.extension() != input.extension());
        let source =
            self.options.from.filter(|_| own.is_none()).into_iter().fold(self.text(path)?, Source::with_format);
        let has_rule =
            |rule: &&str| source.clone().with_strict(false).read().is_ok_and(|own| own.line_of(rule).is_some());
        let Some(rule) = self.options.start.as_deref().filter(has_rule) else { return Ok(source) };
        self.note_guess(format!("{} has a rule `{rule}` too, so --start was applied to it", name_of(path)))?;
        Ok(source.with_start(rule))
    }

    /// A file with the options that apply to every input.
    fn text(&self, path: &Path) -> Result<Source, Error> {
        let (name, mut bytes, limit) = (name_of(path), Vec::new(), Source::MAX_BYTES as u64 + 1);
        self.status.with(|state| state.awaits_input = true);
        let outcome = if path == Path::new("-") {
            std::io::stdin().take(limit).read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes))
        };
        self.status.with(|state| state.awaits_input = false);
        outcome.map_err(|error| Error::Invalid(format!("cannot read {name}: {error}")))?;
        let source = Source::decode(&name, &bytes, self.options.encoding.as_deref())?;
        let mut source =
            source.with_unicode(self.options.unicode).with_printf(self.options.printf).with_strict(self.options.strict);
        if let Some(functions) = &self.options.raises {
            source = source.with_raises(&names(functions)?);
        }
        if let Some(functions) = &self.options.never_raises {
            source = source.with_never_raises(&names(functions)?);
        }
        if let Some(function) = &self.options.entry {
            source = source.with_entry(function);
        }
        if let Some(functions) = &self.options.events {
            source = source.with_events(&names(functions)?);
        }
        if let Some(bound) = self.options.ints {
            source = source.with_ints(bound);
        }
        if let Some(choices) = &self.options.choice {
            source = source.with_choices(&names_or_none(choices)?);
        }
        Ok(match &self.options.alphabet {
            Some(list) if list.contains(',') => source.with_letters(&names(std::slice::from_ref(list))?),
            Some(characters) => source.with_letters(&characters.chars().map(String::from).collect::<Vec<_>>()),
            None => source,
        })
    }

    /// Keeps the inputs, and passes on their notes and those on options that mean nothing to them.
    fn adopt(&mut self, read: Vec<(&Path, &Source, Input)>) -> Result<(), Error> {
        let (options, status) = (self.options, self.status);
        let is_scheme = |source: &Source| matches!(source.format(), InputFormat::Hrs | InputFormat::Inf);
        if options.alphabet.is_some() && read.iter().all(|(_, source, _)| source.format() != InputFormat::Regex) {
            status.note("--alphabet is for regular expressions, and was ignored");
        }
        if read.iter().all(|(_, _, input)| input.program().is_none()) {
            let naming = [
                ("entry", options.entry.is_some()),
                ("events", options.events.is_some()),
                ("raises", options.raises.is_some()),
                ("never-raises", options.never_raises.is_some()),
            ];
            for (option, _) in naming.into_iter().filter(|&(_, is_given)| is_given) {
                self.note_guess(format!("--{option} is for programs, and was ignored"))?;
            }
            if options.ints.is_some() || options.printf {
                status.note("--ints and --printf are for programs, and were ignored");
            }
        }
        if read.iter().all(|(_, source, _)| !is_scheme(source)) {
            if options.choice.is_some() || options.end.is_some() {
                status.note("--choice and --end are for schemes, and were ignored");
            }
        } else {
            for end in options.end.as_deref().map_or(Ok(Vec::new()), names_or_none)? {
                if !read.iter().any(|(_, _, input)| input.scheme().letters().contains(&end.as_str())) {
                    self.note_guess(format!("--end names `{end}`, which is no leaf of the input"))?;
                }
            }
        }
        self.has_tokens = matches!(read[0].1.format(), InputFormat::Yacc | InputFormat::Antlr | InputFormat::Lark);
        for (path, _, input) in read {
            input.notes().iter().for_each(|note| status.note(note));
            self.inputs.push((name_of(path), input));
        }
        Ok(())
    }

    /// The input of a command with one.
    pub fn only(&mut self, path: &Path) -> Result<&Input, Error> {
        let source = match self.options.grammar[..] {
            [] => self.source(path)?,
            [number] => self.source(path)?.with_grammar(number),
            _ => return Err(Error::Invalid("this command has one input, so --grammar takes one number".to_owned())),
        };
        self.adopt(vec![(path, &source, source.read()?)])?;
        Ok(&self.inputs[0].1)
    }

    pub fn reading(&self) -> Result<Reading, Error> {
        let branching = match (self.options.paths, self.options.frontier) {
            (true, _) => Branching::Paths,
            (_, true) => Branching::Frontier,
            _ => Branching::Refuse,
        };
        let reading = Reading::default().with_branching(branching).with_prefixes(self.options.prefixes);
        Ok(match &self.options.end {
            Some(ends) => reading.with_ends(&names_or_none(ends)?),
            None => reading,
        })
    }

    fn reading_of(&self, number: usize) -> Result<Reading, Error> {
        let reading = self.reading()?;
        let is_property = self.has_property && number == 1;
        Ok(if is_property { reading.with_branching(Branching::Refuse).with_prefixes(false) } else { reading })
    }

    /// The words of the input with this number.
    pub fn words(&mut self, number: usize) -> Result<Language, Error> {
        let language = Language::of_input(&self.inputs[number].1, &self.reading_of(number)?)?;
        let classes = language.classes().into_iter().filter(|_| self.inputs.len() == 1);
        self.classes = classes.map(str::to_owned).collect();
        Ok(language)
    }

    pub fn language(&mut self, path: &Path) -> Result<Language, Error> {
        self.only(path)?;
        self.words(0)
    }

    /// Whether the options say how to read trees as words.
    pub fn reads_words(&self) -> bool {
        self.options.paths || self.options.frontier || self.options.prefixes
    }

    /// The scheme as it is, or that of its words if the options give a reading.
    pub fn scheme(&mut self, path: &Path) -> Result<Scheme, Error> {
        let scheme = if self.reads_words() { self.language(path)?.to_scheme() } else { self.only(path)?.scheme() };
        self.classes = scheme.classes().into_iter().map(str::to_owned).collect();
        Ok(scheme)
    }

    /// Two languages: from two files, or from one that holds both.
    pub fn pair(&mut self, left: &Path, right: Option<&Path>) -> Result<[Language; 2], Error> {
        if right == Some(left) && left == Path::new("-") {
            return Err(Error::Invalid("standard input can be only one of the two inputs".to_owned()));
        }
        let first = self.source(left)?;
        let second = match right {
            Some(path) if self.has_property => self.property(path, left)?,
            Some(path) => self.source(path)?,
            None => first.clone(),
        };
        let sources = match (&self.options.grammar[..], right) {
            (&[one, other], _) => [first.with_grammar(one), second.with_grammar(other)],
            (&[number], Some(_)) => [first, second]
                .map(|source| if source.format() == InputFormat::Cfg { source.with_grammar(number) } else { source }),
            ([], Some(_)) => [first, second],
            ([], None) if first.languages()? == 2 => [first.with_grammar(1), second.with_grammar(2)],
            _ => {
                let (name, count) = (left.display(), first.languages()?);
                let help = if count < 2 { "name a second file" } else { "pick two with --grammar M,N" };
                return Err(Error::Invalid(format!(
                    "two languages are needed, and {name} holds {count}\nhelp: {help}"
                )));
            }
        };
        let [first, second] =
            Source::read_pair([(&sources[0], &self.reading_of(0)?), (&sources[1], &self.reading_of(1)?)])?;
        self.adopt(vec![(left, &sources[0], first), (right.unwrap_or(left), &sources[1], second)])?;
        Ok([self.words(0)?, self.words(1)?])
    }

    /// What the answer rests on, if any input is a program.
    pub fn caveats(&self) -> Option<Caveats> {
        let programs: Vec<&Program> = self.inputs.iter().filter_map(|(_, input)| input.program()).collect();
        (!programs.is_empty()).then(|| Caveats {
            abstracted: programs.iter().flat_map(|program| program.abstracted()).cloned().collect(),
            assumed: programs.iter().flat_map(|program| program.assumed()).cloned().collect(),
        })
    }

    /// Points out the inputs with runs that the answer does not cover.
    pub fn note_dead_ends(&self, budget: &Budget) -> Result<(), Error> {
        for (name, input) in
            self.inputs.iter().take(if self.has_property { 1 } else { 2 }).filter(|_| !self.options.prefixes)
        {
            let (found, option) = match Language::of_input(input, &self.reading()?) {
                Ok(language) if self.options.frontier => (language.dead_ends(budget), "--paths --prefixes"),
                Ok(language) => (language.dead_ends(budget), "--prefixes"),
                Err(_) => (input.scheme().dead_ends(budget), "--paths --prefixes"),
            };
            let remedy = format!("only finished runs count, and {option} adds the others");
            match found {
                DeadEnds::None => {}
                DeadEnds::Some(rule) => {
                    self.status.note(match rule.and_then(|rule| Some((input.line_of(&rule)?, rule))) {
                        Some((line, rule)) => format!("{name}:{line}: `{rule}` never finishes; {remedy}"),
                        None => format!("some runs of {name} cannot finish; {remedy}"),
                    })
                }
                _ => self.status.note(format!("some runs of {name} may not finish; {remedy}")),
            }
        }
        Ok(())
    }
}
