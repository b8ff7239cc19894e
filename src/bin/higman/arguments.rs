//! The options that all commands share, and the checks on how they combine.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum};
use higman::front::{Question, Request, project};
use higman::{Error, InputFormat, export};

use crate::commands::{Command, Demand, Step, name};

pub const EXIT_CODES: &str = "Exit codes:
  0  done, or yes
  1  no: bounded, inseparable, unreachable, not equal, does not hold, rejected
  2  bad input or usage
  3  a limit was reached, or a certificate lacks evidence; `closure` still prints a sound upper bound";

const OUTPUT: &str = "Output";
const WORK: &str = "Limits and the engine";
const INPUTS: &str = "Reading any input";
const SCHEMES: &str = "Reading trees and runs as words";
const GRAMMARS: &str = "Reading grammars and expressions";
const PROGRAMS: &str = "Reading OCaml programs";

const EXAMPLES: &str = "Examples:
  echo 'S -> F e.  F x -> x | a (F (b x)).' | higman closure -
  echo '<S> ::= a <S> b | c' | higman check - --within 'a* c b*'";

/// Downward closures and separators for recursion schemes, grammars and programs
#[derive(Parser)]
#[command(name = "higman", version, help_template = "{about}\n{usage-heading} {usage}\n\n{all-args}{after-help}")]
#[command(after_help = "`--help` has all options, and `higman COMMAND -h` an example.")]
#[command(after_long_help = format!("{EXIT_CODES}\n\n{EXAMPLES}"))]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
    #[command(flatten)]
    pub input: InputOptions,
}

#[derive(Args, Clone)]
pub struct Options {
    /// The output format; the last three are for `async`, and the others but text and json for `closure` and `separate`
    #[arg(help_heading = OUTPUT, long, global = true, hide_short_help = true, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    /// Write the result to this file, whole or not at all
    #[arg(help_heading = OUTPUT, long, short, global = true, hide_short_help = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// For `closure`, `diagonal`, `separate` and `check --within`: write a proof to this file. `verify` reads it
    #[arg(help_heading = OUTPUT, long, global = true, hide_short_help = true, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// Add the minimal automaton to the JSON of a closure or separator
    #[arg(help_heading = OUTPUT, long, global = true, hide_short_help = true)]
    pub automaton: bool,
    /// Work on long evidence until a limit is reached, and print all of it, and every abstraction
    #[arg(help_heading = OUTPUT, long, global = true, hide_short_help = true)]
    pub full: bool,
    /// Give up after this long [default: never]
    #[arg(help_heading = WORK, long, global = true, hide_short_help = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Give up above this much memory, such as 512M or 2GiB
    #[arg(help_heading = WORK, long, global = true, hide_short_help = true, value_name = "SIZE", default_value = "4GiB", value_parser = size)]
    pub memory: bytesize::ByteSize,
    /// The procedure
    #[arg(help_heading = WORK, long, global = true, hide_short_help = true, value_enum, default_value_t = Engine::Auto)]
    pub engine: Engine,
    /// Log each turn of a strategy, and the bounds so far, on standard error. -vv adds each pass
    #[arg(help_heading = WORK, long, short, global = true, hide_short_help = true, action = clap::ArgAction::Count)]
    pub verbose: u8,
    /// Show the time and size of each pass on standard error
    #[arg(help_heading = WORK, long, global = true, hide_short_help = true)]
    pub stats: bool,
}

#[derive(Args, Clone)]
pub struct InputOptions {
    /// The input format [default: recognised from the content and the extension]
    #[arg(help_heading = INPUTS, long, global = true, hide_short_help = true, value_name = "FORMAT", value_parser = input_format())]
    pub from: Option<InputFormat>,
    /// The rule to start at [default: the format's own, else the first]
    #[arg(help_heading = INPUTS, long, global = true, hide_short_help = true, value_name = "RULE")]
    pub start: Option<String>,
    /// The text encoding [default: UTF-8, UTF-16 or UTF-32, else Windows-1252]
    #[arg(help_heading = INPUTS, long, global = true, hide_short_help = true, value_name = "NAME")]
    pub encoding: Option<String>,
    /// Make an error of each note about a guessed reading, or about a name that the input lacks
    #[arg(help_heading = INPUTS, long, global = true, hide_short_help = true)]
    pub strict: bool,
    /// Read a terminal with several children as a letter followed by any one child
    #[arg(help_heading = SCHEMES, long, global = true, hide_short_help = true, conflicts_with = "frontier")]
    pub paths: bool,
    /// Read each finished tree as its leaves, from left to right
    #[arg(help_heading = SCHEMES, long, global = true, hide_short_help = true, conflicts_with = "prefixes")]
    pub frontier: bool,
    /// Add every finite prefix of every run, finished or not
    #[arg(help_heading = SCHEMES, long, global = true, hide_short_help = true)]
    pub prefixes: bool,
    /// The terminals that mean choice, or `none` [default: br]
    #[arg(help_heading = SCHEMES, long, global = true, hide_short_help = true, value_name = "NAME,…")]
    pub choice: Option<Vec<String>>,
    /// The leaves that end a word silently, or `none` [default: e,end]
    #[arg(help_heading = SCHEMES, long, global = true, hide_short_help = true, value_name = "NAME,…")]
    pub end: Option<Vec<String>>,
    /// The grammar of a .cfg file, counting from 1; give two numbers for a command with two inputs
    #[arg(help_heading = GRAMMARS, long, global = true, hide_short_help = true, value_name = "N", value_delimiter = ',')]
    pub grammar: Vec<usize>,
    /// More letters for `.` and negated classes in a .regex file: characters, or names separated by commas. For @NFA-bits: assignments that get letters of their own
    #[arg(help_heading = GRAMMARS, long, global = true, hide_short_help = true, value_name = "LETTERS")]
    pub alphabet: Option<String>,
    /// Let `.` and large or negated classes in a .regex file range over all characters
    #[arg(help_heading = GRAMMARS, long, global = true, hide_short_help = true)]
    pub unicode: bool,
    /// The function to apply to unknown arguments [default: `main`, if the last item defines it]
    #[arg(help_heading = PROGRAMS, long, global = true, hide_short_help = true, value_name = "NAME")]
    pub entry: Option<String>,
    /// Another module of its project, or a folder of them. For `transform transduce`: the transducer
    #[arg(help_heading = PROGRAMS, long, global = true, hide_short_help = true, value_name = "PATH")]
    pub with: Vec<PathBuf>,
    /// Functions whose calls write their names, such as Mutex.lock,close_in
    #[arg(help_heading = PROGRAMS, long, global = true, hide_short_help = true, value_name = "NAME,…")]
    pub events: Option<Vec<String>>,
    /// Follow each value that these functions return, and keep only the events that get it
    #[arg(help_heading = PROGRAMS, long, global = true, hide_short_help = true, value_name = "NAME,…")]
    pub track: Option<Vec<String>>,
    /// With --track: write the event `returned` if the result of the entry holds the value
    #[arg(help_heading = PROGRAMS, long, global = true, hide_short_help = true)]
    pub returned: bool,
    /// Functions that may raise any exception wherever they are called
    #[arg(help_heading = PROGRAMS, long, global = true, hide_short_help = true, value_name = "NAME,…")]
    pub raises: Option<Vec<String>>,
    /// Functions, or parameters of the entry, that are taken never to raise
    #[arg(help_heading = PROGRAMS, long, global = true, hide_short_help = true, value_name = "NAME,…")]
    pub never_raises: Option<Vec<String>>,
    /// Printf.printf, Printf.eprintf and their twins in Format write their format as an event
    #[arg(help_heading = PROGRAMS, long, global = true, hide_short_help = true)]
    pub printf: bool,
    /// Integers from -N to N are exact [default: 16]
    #[arg(help_heading = PROGRAMS, long, global = true, hide_short_help = true, value_name = "N")]
    pub ints: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Regex,
    Pcre,
    Ideals,
    Forbidden,
    Dot,
    Promela,
    Smtlib,
    Mata,
    Hrs,
    Pnml,
    Mist,
    Lola,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Engine {
    /// Exact shortcuts, with the complete procedure behind them
    Auto,
    /// Only the paper's reductions and Zetzsche's loop
    Reference,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, such as 10 or 0.5")
}

fn input_format() -> impl TypedValueParser<Value = InputFormat> {
    let formats = InputFormat::ALL.iter().copied();
    PossibleValuesParser::new(formats.clone().map(InputFormat::name))
        .try_map(move |name| formats.clone().find(|format| format.name() == name).ok_or("unknown format"))
}

fn size(text: &str) -> Result<bytesize::ByteSize, &'static str> {
    text.parse().map_err(|_| "give a size with its unit, such as 512M or 2GiB")
}

impl Options {
    pub fn writes_net(&self) -> bool {
        matches!(self.format, Format::Pnml | Format::Mist | Format::Lola)
    }

    /// Whether the output is in the format of another tool.
    pub fn is_export(&self) -> bool {
        !matches!(self.format, Format::Text | Format::Json)
    }

    /// The library's format for a closure or separator, unless that is plain text.
    pub fn export(&self) -> Option<export::Format> {
        Some(match self.format {
            Format::Text | Format::Pnml | Format::Mist | Format::Lola => return None,
            Format::Json if self.automaton => export::Format::JsonWithAutomaton,
            Format::Json => export::Format::Json,
            Format::Regex => export::Format::Regex,
            Format::Pcre => export::Format::Pcre,
            Format::Ideals => export::Format::Ideals,
            Format::Forbidden => export::Format::Forbidden,
            Format::Dot => export::Format::Dot,
            Format::Promela => export::Format::Promela,
            Format::Smtlib => export::Format::Smtlib,
            Format::Mata => export::Format::Mata,
            Format::Hrs => export::Format::Hrs,
        })
    }
}

impl Cli {
    /// There is none for a command that only prints a fixed text.
    pub fn request(&self) -> Result<Option<Request>, Error> {
        let options = &self.options;
        let net = options.writes_net().then(|| name(&options.format));
        Ok(self.command.question(net)?.map(|question| Request {
            certify: options.certificate.is_some() && !matches!(question, Question::Verify(_)),
            question,
            reference: options.engine == Engine::Reference,
            explain: self.command.explains(),
            // An export is nothing but evidence.
            full: options.full || options.is_export(),
        }))
    }

    /// Refuses combinations of options that would be ignored.
    pub fn check(&self) -> Result<(), &'static str> {
        let exports = matches!(self.command, Command::Closure { .. } | Command::Separate { .. });
        let format = self.options.format;
        let is_net = self.options.writes_net();
        let message = match &self.command {
            Command::Async { question, .. } if is_net && *question != Demand::Safe => {
                "a net is written with the marking for `safe`, so leave out --question"
            }
            command if is_net && !matches!(command, Command::Async { .. }) => "this format is for `async`",
            _ if !exports && !is_net && !matches!(format, Format::Text | Format::Json) => {
                "this format is for `closure` and `separate`; this command writes text or json"
            }
            _ if self.options.automaton && !(exports && format == Format::Json) => {
                "--automaton goes with `closure` or `separate`, and --format json"
            }
            Command::Transform { step, letters: Some(_), .. } if *step != Step::Narrow => {
                "--letters goes with `transform narrow`"
            }
            Command::Verify { .. } if self.options.certificate.is_none() => "`verify` needs --certificate FILE",
            command if self.options.certificate.is_some() && !command.has_certificate() => {
                "--certificate goes with `closure`, `diagonal`, `separate`, `check --within` and `verify`"
            }
            Command::Transform { step: Step::Transduce, .. } if self.input.with.is_empty() => {
                "`transform transduce` needs the transducer: add --with FILE"
            }
            _ => return Ok(()),
        };
        Err(message)
    }

    /// The transducer of `transform transduce`, and the other paths of `--with`.
    pub fn transducer_and_project(&self) -> (Option<&Path>, Vec<&Path>) {
        let mut paths: Vec<&Path> = self.input.with.iter().map(PathBuf::as_path).collect();
        let transduces = matches!(self.command, Command::Transform { step: Step::Transduce, .. }) && !paths.is_empty();
        let at = paths.iter().position(|path| !path.is_dir() && !project::is_module(path)).unwrap_or(0);
        (transduces.then(|| paths.remove(at)), paths)
    }

    /// Remarks on options that are allowed, but may not do what was meant.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        let extension =
            self.options.output.as_deref().and_then(Path::extension).and_then(|extension| extension.to_str());
        let suggested = extension.map(|extension| match extension {
            "gv" => "dot",
            "pml" => "promela",
            "smt" | "smt2" => "smtlib",
            other => other,
        });
        let is_transform = matches!(self.command, Command::Transform { .. });
        if let Some(name) =
            suggested.filter(|&name| Format::from_str(name, true).is_ok_and(|format| format != Format::Text))
            && self.options.format == Format::Text
            && !(is_transform && name == "hrs")
        {
            notes.push(format!("the output is plain text whatever the file is called; did you mean --format {name}?"));
        }
        if self.options.memory.as_u64() < 1 << 16 {
            let bytes = self.options.memory.as_u64();
            notes.push(format!("--memory is {bytes} bytes; give a unit, as in 512M or 2GiB"));
        }
        notes
    }
}
