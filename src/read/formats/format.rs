//! The table of the input formats.
//!
//! A new format is a row here. The compiler then asks for its reader in [`dispatch`](super::dispatch).

/// Where the language of a file starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// At a rule, which the user may name.
    Rule,
    /// The same, where upper and lower case are alike.
    RuleInAnyCase,
    /// The same, where the reader has to know that rule as it reads.
    RuleBeforeReading,
    /// At the items of a program, and its entry.
    Entry,
    /// The format has no rules.
    Fixed,
}

macro_rules! formats {
    ($($(#[$doc:meta])* $format:ident: $name:literal, [$($extension:literal),+], $start:ident;)*) => {
        /// An input format.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum InputFormat {
            $($(#[$doc])* $format,)*
        }

        impl InputFormat {
            /// Every format.
            pub const ALL: &[Self] = &[$(Self::$format),*];

            /// The format that the extension of a file's name stands for, if any.
            pub fn of_extension(name: &str) -> Option<Self> {
                match extension(name)?.as_str() {
                    $($($extension)|+ => Some(Self::$format),)*
                    _ => None,
                }
            }

            /// Its name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$format => $name,)*
                }
            }

            pub(super) fn start(self) -> Start {
                match self {
                    $(Self::$format => Start::$start,)*
                }
            }
        }
    };
}

// The variant: its name, its extensions, and its start.
formats! {
    /// Recursion schemes, as TRecS and HorSat2 read them.
    Hrs: "hrs", ["hrs"], Rule;
    /// InfSat's schemes with counted terminals.
    Inf: "inf", ["inf"], Rule;
    /// A context-free grammar in Backus–Naur form.
    Bnf: "bnf", ["bnf", "pcfg"], Rule;
    /// One or more grammars, as Covenant reads them.
    Cfg: "cfg", ["cfg"], Rule;
    /// A regular expression in Rust's syntax.
    Regex: "regex", ["regex"], Fixed;
    /// An acceptor in the AT&T text format of OpenFst and foma.
    Att: "att", ["att"], Fixed;
    /// An NFA of the Mata library, over letters or over bits.
    Mata: "mata", ["mata"], Fixed;
    /// A grammar for yacc or Bison.
    Yacc: "yacc", ["y", "yy"], Rule;
    /// A parser or combined grammar for ANTLR 4.
    Antlr: "antlr", ["g4"], Rule;
    /// A grammar for Lark.
    Lark: "lark", ["lark"], Rule;
    /// GBNF, which constrains a language model.
    Gbnf: "gbnf", ["gbnf"], Rule;
    /// ABNF, as in RFC 5234 and RFC 7405.
    Abnf: "abnf", ["abnf"], RuleInAnyCase;
    /// EBNF, in the W3C's notation or in that of ISO 14977.
    Ebnf: "ebnf", ["ebnf", "isoebnf"], Rule;
    /// An indexed grammar.
    Indexed: "indexed", ["ig"], RuleBeforeReading;
    /// A pushdown automaton of any order, with collapse.
    Pda: "pda", ["pda"], Fixed;
    /// An OCaml program. Reading one needs the feature `ocaml`.
    Ocaml: "ocaml", ["ml"], Entry;
    /// A word or tree automaton in the format of Timbuk.
    Timbuk: "timbuk", ["tmb", "timbuk"], Fixed;
    /// An ordered multi-pushdown automaton.
    MultiPda: "mpda", ["mpda"], Fixed;
    /// An ordered tree-pushdown automaton.
    TreePda: "tpda", ["tpda"], Fixed;
    /// A grammar for Menhir or ocamlyacc.
    Menhir: "menhir", ["mly"], Rule;
}

/// The extension of a file's name, in lower case.
pub(super) fn extension(name: &str) -> Option<String> {
    std::path::Path::new(name).extension()?.to_str().map(str::to_ascii_lowercase)
}
