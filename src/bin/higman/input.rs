//! Files and standard input, read as the options say.

use std::io::Read;
use std::path::Path;

use higman::{Abstracted, Branching, Budget, DeadEnds, Error, Input, InputFormat, Language, Reading, Scheme, Source};

use crate::arguments::InputOptions;
use crate::status::Status;

/// Reads inputs, and passes on the notes about them.
pub struct Reader<'a> {
    pub options: &'a InputOptions,
    pub status: &'a Status,
    /// The inputs so far, with their names.
    pub inputs: Vec<(String, Input)>,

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
    pub fn source(&self, path: &Path) -> Result<Source, Error> {
        let (name, mut bytes, limit) = (name_of(path), Vec::new(), Source::MAX_BYTES as u64 + 1);
        self.status.with(|state| state.awaits_input = true);
        let outcome = if path == Path::new("-") {
            std::io::stdin().take(limit).read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes))
        };
        self.status.with(|state| state.awaits_input = false);
        outcome.map_err(|error| Error::Invalid(format!("cannot read {name}: {error}")))?;
        let mut source =
            Source::decode(&name, &bytes, self.options.encoding.as_deref())?.with_unicode(self.options.unicode);
        if let Some(format) = self.options.from {
            source = source.with_format(format);
        }
        if let Some(rule) = &self.options.start {
            source = source.with_start(rule);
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
        if (options.entry.is_some() || options.events.is_some() || options.ints.is_some())
            && read.iter().all(|(_, _, input)| input.program().is_none())
        {
            status.note("--entry, --events and --ints are for programs, and were ignored");
        }
        if read.iter().all(|(_, source, _)| !is_scheme(source)) {
            if options.choice.is_some() || options.end.is_some() {
                status.note("--choice and --end are for schemes, and were ignored");
            }
        } else {
            for end in options.end.as_deref().map_or(Ok(Vec::new()), names_or_none)? {
                if !read.iter().any(|(_, _, input)| input.scheme().letters().contains(&end.as_str())) {
                    status.note(format!("--end names `{end}`, which is no leaf of the input"));
                }
            }
        }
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

    /// The words of the input with this number.
    pub fn words(&mut self, number: usize) -> Result<Language, Error> {
        let language = Language::of_input(&self.inputs[number].1, &self.reading()?)?;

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
        let second = right.map_or_else(|| Ok(first.clone()), |path| self.source(path))?;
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
        let [first, second] = sources[0].read_beside(&sources[1])?;
        self.adopt(vec![(left, &sources[0], first), (right.unwrap_or(left), &sources[1], second)])?;
        Ok([self.words(0)?, self.words(1)?])
    }

    /// Where the models of the inputs abstract, if any input is a program.
    pub fn abstracted(&self) -> Option<Vec<Abstracted>> {
        let mut programs = self.inputs.iter().filter_map(|(_, input)| input.program()).peekable();
        programs.peek()?;
        Some(programs.flat_map(|program| program.abstracted()).cloned().collect())
    }

    /// Points out the inputs with runs that the answer does not cover.
    pub fn note_dead_ends(&self, budget: &Budget) -> Result<(), Error> {
        for (name, input) in self.inputs.iter().filter(|_| !self.options.prefixes) {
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
