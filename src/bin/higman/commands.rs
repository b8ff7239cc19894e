//! The commands: the arguments of each, and the request that it makes.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueEnum};
use higman::front::{self, Question, names};
use higman::{Error, parse_word};

#[derive(Subcommand)]
pub enum Command {
    /// Compute the downward closure: all subwords of all words
    #[command(after_help = "Example:
  echo 'S -> F e.  F x -> x | a (F (b x)).' | higman closure - --explain")]
    Closure {
        /// A scheme, grammar, automaton or program; `-` is standard input
        file: PathBuf,
        /// Also show the method, a real word for each ideal, and the shortest forbidden subwords
        #[arg(long)]
        explain: bool,
    },
    /// Decide whether some letters can all be many in one tree
    #[command(after_help = "Example:
  echo 'S -> F e.  F x -> x | a (F (b x)).' | higman diagonal - --letters a,b --explain")]
    Diagonal {
        /// A scheme, grammar, automaton or program; `-` is standard input
        file: PathBuf,
        /// The letters [default: the counted ones of an .inf file, else all that have a child]
        #[arg(long, value_name = "A,B,…")]
        letters: Option<Vec<String>>,
        /// Also show the method, and the pumping cycle or the bound
        #[arg(long)]
        explain: bool,
    },
    /// Find a piecewise testable language with LEFT and without RIGHT
    #[command(after_help = "Example:
  echo '<S> ::= a <S> b | a b' > left.bnf
  echo '<S> ::= b <S> a | b a' > right.bnf
  higman separate left.bnf right.bnf")]
    Separate {
        /// The language to include, or a .cfg file that holds both grammars
        left: PathBuf,
        /// The language to miss
        right: Option<PathBuf>,
        /// Miss all other words over LEFT's letters: is this regular language itself piecewise testable?
        #[arg(long, conflicts_with = "right")]
        complement: bool,
    },
    /// Decide whether a leader and a crowd can write a value
    #[command(after_help = "Example:
  echo 'S -> w_go (r_done (w_end e)).' > leader.hrs
  echo 'S -> r_go (w_done e).' > worker.hrs
  higman reach leader.hrs worker.hrs --initial idle --target end")]
    Reach {
        /// The leader: `r_V` reads the value V, `w_V` writes it, and other letters are internal
        leader: PathBuf,
        /// The contributor, of which there may be any number of copies
        contributor: PathBuf,
        /// The register's first value, which does not count as written
        #[arg(long, value_name = "V")]
        initial: String,
        /// The value to write
        #[arg(long, value_name = "V")]
        target: String,
    },
    /// Decide whether posted tasks can fail, run for ever, or pile up
    #[command(after_help = "Example:
  echo 'external post : (unit -> unit) -> unit = \"post\"
        let rec tick () = post tick
        let () = post tick' | higman async - --from ocaml --question bounded")]
    Async {
        /// An OCaml program; `-` is standard input
        file: PathBuf,
        /// What every schedule must meet
        #[arg(long, value_enum, default_value_t = Demand::Safe)]
        question: Demand,
        /// The `external`s of type (unit -> unit) -> unit that post a task
        #[arg(long, value_name = "NAME,…", default_value = "post")]
        post: Vec<String>,
    },
    /// Test a word, a subword, or inclusion in a regular language
    #[command(after_help = "Example:
  echo 'S -> F e.  F x -> x | a (F (b x)).' | higman check - --within 'a* b*'")]
    Check {
        /// A scheme, grammar, automaton or program; `-` is standard input
        file: PathBuf,
        #[command(flatten)]
        question: Property,
    },
    /// Check a certificate, without the solver
    #[command(after_help = "Example:
  echo 'S -> F e.  F x -> x | a (F (b x)).' > in.hrs
  higman closure in.hrs --certificate proof.json
  higman verify in.hrs --certificate proof.json")]
    Verify {
        /// The input that the claim is about, with the same options for reading it
        file: PathBuf,
        /// The second input, if the claim has one
        second: Option<PathBuf>,
        #[command(flatten)]
        question: Expected,
    },
    /// Compare the closures of two languages, and not their words
    #[command(after_help = "Example:
  echo '<S> ::= a <S> b | a b' > left.bnf
  echo '<S> ::= b <S> a | b a' > right.bnf
  higman compare left.bnf right.bnf")]
    Compare {
        /// The first language, or a .cfg file that holds both grammars
        left: PathBuf,
        /// The second language
        right: Option<PathBuf>,
    },
    /// List the shortest words, or the smallest trees of a tree scheme
    #[command(after_help = "Example:
  echo 'S -> F e.  F x -> x | a (F (b x)).' | higman words - --count 3")]
    Words {
        /// A scheme, grammar, automaton or program; `-` is standard input
        file: PathBuf,
        /// List at most this many
        #[arg(long, short = 'n', default_value_t = 10, value_name = "N")]
        count: usize,
        /// List none with more letters than this
        #[arg(long, default_value_t = 1000, value_name = "N")]
        max_length: usize,
    },
    /// Show the order, sorts, safety, alphabet, emptiness and finiteness
    #[command(after_help = "Example:
  echo 'S -> F e.  F x -> x | a (F (b x)).' | higman info -")]
    Info {
        /// A scheme, grammar, automaton or program; `-` is standard input
        file: PathBuf,
    },
    /// Print an input's scheme, as it is or after a transformation
    #[command(after_help = "Example:
  echo 'S -> F e.  F x -> x | a (F (b x)).' | higman transform lower -")]
    Transform {
        /// The transformation
        step: Step,
        /// A scheme, grammar, automaton or program; `-` is standard input
        file: PathBuf,
        /// For `narrow`: the letters [default: as for `diagonal`]
        #[arg(long, value_name = "A,B,…")]
        letters: Option<Vec<String>>,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  higman completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  higman man")]
    Man,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Property {
    /// Is this a word of the language? Letters are separated by spaces
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub word: Option<String>,
    /// The same, with each character of the string as one letter
    #[arg(long, value_name = "STRING", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Does some word have this one as a subword? If so, such a word follows
    #[arg(long, value_name = "W", allow_hyphen_values = true)]
    pub subword: Option<String>,
    /// Does every word match this expression? It may use | * + ? {0,n}, . for any letter and [^a b] for any other
    #[arg(long, value_name = "EXPR")]
    pub within: Option<String>,
    /// The same for a regular language in a file: an expression, an automaton, or a regular grammar
    #[arg(long, value_name = "FILE")]
    pub within_file: Option<PathBuf>,
    /// Does the automaton in this .hrs file accept the tree of its scheme? That is the question of HorSat2 and TRecS
    #[arg(long)]
    pub tree_automaton: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Demand {
    /// No assertion fails, and no exception leaves a task
    Safe,
    /// It takes finitely many tasks
    Terminates,
    /// Some number bounds the pending tasks
    Bounded,
}

/// The question that a certificate has to answer. By default it may be any.
#[derive(Args)]
#[group(multiple = false)]
pub struct Expected {
    /// Refuse a certificate that is not about these letters
    #[arg(long, value_name = "A,B,…")]
    pub letters: Option<Vec<String>>,
    /// Refuse a certificate that is not about this expression
    #[arg(long, value_name = "EXPR")]
    pub within: Option<String>,
    /// Refuse a certificate that is not about inclusion in this file
    #[arg(long, value_name = "FILE", conflicts_with = "second")]
    pub within_file: Option<PathBuf>,
    /// Refuse a certificate that is not about the input and its complement
    #[arg(long)]
    pub complement: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Step {
    /// Change nothing: show the scheme that the input is read as
    Scheme,
    /// Drop whatever cannot be finished
    Productive,
    /// Make every argument a nonterminal
    Normalize,
    /// Drop unused rules and parameters, and inline small rules
    Simplify,
    /// Keep one path for each letter
    Narrow,
    /// Lower the order of a narrow scheme by one
    Lower,
    /// Apply a linear tree transducer
    Transduce,
}

impl Command {
    /// The files that the command reads.
    pub fn inputs(&self) -> Vec<&Path> {
        let files = match self {
            Self::Closure { file, .. }
            | Self::Diagonal { file, .. }
            | Self::Words { file, .. }
            | Self::Info { file } => [Some(file), None],
            Self::Check { file, question } => [Some(file), question.within_file.as_ref()],
            Self::Separate { left, right, .. } | Self::Compare { left, right } => [Some(left), right.as_ref()],
            Self::Reach { leader, contributor, .. } => [Some(leader), Some(contributor)],
            Self::Verify { file, second, question } => [Some(file), second.as_ref().or(question.within_file.as_ref())],
            Self::Transform { file, .. } | Self::Async { file, .. } => [Some(file), None],
            Self::Completions { .. } | Self::Man => [None, None],
        };
        files.into_iter().flatten().map(PathBuf::as_path).collect()
    }

    pub fn has_certificate(&self) -> bool {
        match self {
            Self::Check { question, .. } => question.within.is_some() || question.within_file.is_some(),
            other => matches!(
                other,
                Self::Closure { .. } | Self::Diagonal { .. } | Self::Separate { .. } | Self::Verify { .. }
            ),
        }
    }

    /// What it asks. A command that only prints a fixed text asks nothing. `net` is the format of a Petri net, if one is wanted.
    pub fn question(&self, net: Option<String>) -> Result<Option<Question>, Error> {
        let split = |letters: &Option<Vec<String>>| letters.as_deref().map(names).transpose();
        Ok(Some(match self {
            Self::Closure { .. } => Question::Closure,
            Self::Diagonal { letters, .. } => Question::Diagonal { letters: split(letters)? },
            Self::Separate { complement, .. } => Question::Separate { complement: *complement },
            Self::Reach { initial, target, .. } => Question::Reach { initial: initial.clone(), target: target.clone() },
            Self::Async { question, .. } => match net {
                Some(format) => Question::Net { format },
                None => Question::Async { question: name(question) },
            },
            Self::Check { question, .. } => check(question)?,
            Self::Verify { question, .. } => Question::Verify(front::Expected {
                letters: split(&question.letters)?,
                within: question.within.clone(),
                within_file: question.within_file.is_some(),
                complement: question.complement,
            }),
            Self::Compare { .. } => Question::Compare,
            Self::Words { count, max_length, .. } => Question::Words { count: *count, max_length: *max_length },
            Self::Info { .. } => Question::Info,
            Self::Transform { step, letters, .. } => Question::Transform { step: name(step), letters: split(letters)? },
            Self::Completions { .. } | Self::Man => return Ok(None),
        }))
    }

    pub fn explains(&self) -> bool {
        matches!(self, Self::Closure { explain: true, .. } | Self::Diagonal { explain: true, .. })
    }
}

fn check(given: &Property) -> Result<Question, Error> {
    Ok(match given {
        Property { word: Some(word), .. } => Question::Word { word: parse_word(word)? },
        Property { subword: Some(word), .. } => Question::Subword { subword: parse_word(word)? },
        Property { text: Some(text), .. } => Question::Text { text: text.clone() },
        Property { within: Some(within), .. } => Question::Within { within: within.clone() },
        Property { tree_automaton: true, .. } => Question::TreeAutomaton,
        _ => Question::WithinFile,
    })
}

/// A value as it was typed.
pub fn name(value: &impl ValueEnum) -> String {
    value.to_possible_value().expect("no value is skipped").get_name().to_owned()
}
