//! How a message names an option, since each front end calls it something else.
//!
//! The library writes ``the option `entry = main` ``, and names no flag. A front end then respells that for its users: the
//! command line as `--entry main`, and Python as `` `entry="main"` ``. Two options that go together are joined by `+`.

use itertools::Itertools;

/// What stands before an option in a message of the library. A backquote ends it.
const OPENING: &str = "the option `";

/// The options that messages name. Nothing else is respelled.
const OPTIONS: &str = "alphabet choice encoding end entry events format frontier full grammar ints modules never_raises paths \
    post prefixes printf raises returned start strict text track tree_automaton unicode within";

/// Whose names for the options a message uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// Those of the `with_…` methods.
    Library,
    /// Flags.
    CommandLine,
    /// Keyword arguments.
    Python,
}

impl Spelling {
    /// A message of the library, for the users of this front end. The lines of an input that it quotes stay as they are.
    pub fn message(self, message: &str) -> String {
        message.split('\n').map(|line| if quotes_input(line) { line.to_owned() } else { self.line(line) }).join("\n")
    }

    fn line(self, line: &str) -> String {
        let mut pieces = line.split(OPENING);
        let mut respelled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.split_once('`').and_then(|(options, rest)| Some((self.options(options)?, rest))) {
                Some((options, rest)) => respelled.extend([&options, rest]),
                None => respelled.extend([OPENING, piece]),
            }
        }
        respelled
    }

    fn options(self, options: &str) -> Option<String> {
        let settings = match options.split_once(" = ") {
            Some((name, value)) => vec![(name, Some(value))],
            None => options.split(" + ").map(|name| (name, None)).collect(),
        };
        if !settings.iter().all(|(name, _)| OPTIONS.split(' ').any(|known| known == *name)) {
            return None;
        }
        match self {
            Self::Library => None,
            Self::CommandLine => Some(settings.into_iter().map(flag).join(" ")),
            Self::Python => Some(format!("`{}`", settings.into_iter().map(keyword).join(", "))),
        }
    }
}

fn flag((name, value): (&str, Option<&str>)) -> String {
    let name = match name {
        "format" => "from".to_owned(),
        "modules" => "with".to_owned(),
        _ => name.replace('_', "-"),
    };
    value.map_or_else(|| format!("--{name}"), |value| format!("--{name} {value}"))
}

fn keyword((name, value): (&str, Option<&str>)) -> String {
    match (name, value) {
        ("modules", _) => "with_=…".to_owned(),
        (
            "frontier" | "full" | "paths" | "prefixes" | "printf" | "returned" | "strict" | "tree_automaton"
            | "unicode",
            _,
        ) => {
            format!("{name}=True")
        }
        ("grammar", _) | (_, None) => format!("{name}=…"),
        (_, Some(value)) => format!("{name}={value:?}"),
    }
}

/// Whether a line of a diagnostic is one of the input, as `12 | S -> e.` is.
fn quotes_input(line: &str) -> bool {
    line.split_once('|').is_some_and(|(gutter, _)| gutter.trim().parse::<usize>().is_ok())
}

#[cfg(test)]
mod tests {
    use super::Spelling;

    #[test]
    fn each_front_end_gets_its_own_names() {
        let message = "say the option `format = menhir`, the option `modules` or the option `paths + never_raises`";
        assert_eq!(Spelling::Library.message(message), message);
        assert_eq!(Spelling::CommandLine.message(message), "say --from menhir, --with or --paths --never-raises");
        assert_eq!(
            Spelling::Python.message(message),
            "say `format=\"menhir\"`, `with_=…` or `paths=True, never_raises=…`"
        );
    }

    #[test]
    fn the_text_of_an_input_stays() {
        for message in ["12 | (* the option `paths` *)", "the option `colour` is unbound", "the option `paths"] {
            assert_eq!(Spelling::CommandLine.message(message), message);
        }
    }
}
