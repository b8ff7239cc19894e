//! Files and standard input, read as the options say.

use std::io::Read;
use std::path::Path;

use higman::{Branching, Error, InputFormat, Language, Reading, Scheme, Source};

use crate::arguments::InputOptions;

/// Reads inputs, and collects remarks about them for standard error.
pub struct Reader<'a> {
    pub options: &'a InputOptions,
    pub notes: Vec<String>,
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

impl Reader<'_> {
    pub fn source(&mut self, path: &Path) -> Result<Source, Error> {
        let from_stdin = path == Path::new("-");
        let name = if from_stdin { "<stdin>".into() } else { path.to_string_lossy() };
        let (mut bytes, limit) = (Vec::new(), Source::MAX_BYTES as u64 + 1);
        let outcome = if from_stdin {
            std::io::stdin().take(limit).read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes))
        };
        outcome.map_err(|error| Error::Invalid(format!("cannot read {name}: {error}")))?;
        let mut source = Source::decode(&name, &bytes, self.options.encoding.as_deref())?;
        if let Some(encoding) = source.guessed_encoding() {
            self.notes.push(format!(
                "note: {name} is not UTF-8, and was read as {encoding}; --encoding names another encoding"
            ));
        }
        if let Some(format) = self.options.from {
            source = source.with_format(format.into());
        }
        let pattern = source.text().strip_suffix('\n').unwrap_or(source.text());
        if source.format() == InputFormat::Regex && pattern.chars().last().is_none_or(char::is_whitespace) {
            let remark = if pattern.is_empty() {
                "is empty, so it matches the empty word"
            } else {
                "ends in white space, which is read as letters"
            };
            self.notes.push(format!("note: the expression in {name} {remark}"));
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

    /// The source of a command with one input.
    pub fn only_source(&mut self, path: &Path) -> Result<Source, Error> {
        match self.options.grammar[..] {
            [] => self.source(path),
            [number] => Ok(self.source(path)?.with_grammar(number)),
            _ => Err(Error::Invalid("this command has one input, so --grammar takes one number".to_owned())),
        }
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

    pub fn language(&mut self, path: &Path) -> Result<Language, Error> {
        Language::read(&self.only_source(path)?, &self.reading()?)
    }

    /// Whether the options say how to read trees as words.
    pub fn reads_words(&self) -> bool {
        self.options.paths || self.options.frontier || self.options.prefixes
    }

    /// The scheme as it is, or that of its words if the options give a reading.
    pub fn scheme(&mut self, path: &Path) -> Result<Scheme, Error> {
        if self.reads_words() { Ok(self.language(path)?.to_scheme()) } else { self.only_source(path)?.scheme() }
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
        let reading = self.reading()?;
        let mut languages = [Language::read(&sources[0], &reading)?, Language::read(&sources[1], &reading)?];
        // `.` and negated classes range over the letters of both inputs.
        for (side, source) in
            sources.into_iter().enumerate().filter(|(_, source)| source.format() == InputFormat::Regex)
        {
            languages[side] = Language::read(&source.with_letters(&languages[1 - side].alphabet()), &reading)?;
        }
        Ok(languages)
    }
}
