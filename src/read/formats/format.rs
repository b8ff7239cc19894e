//! The input formats, with their names and extensions.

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
    /// An NFA of the Mata library, over letters or over bits.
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
    /// A word or tree automaton in the format of Timbuk.
    Timbuk,
    /// An ordered multi-pushdown automaton.
    MultiPda,
    /// An ordered tree-pushdown automaton.
    TreePda,
    /// A grammar for Menhir or ocamlyacc.
    Menhir,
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
        Self::Timbuk,
        Self::MultiPda,
        Self::TreePda,
        Self::Menhir,
    ];

    /// The format that the extension of a file's name stands for, if any.
    pub fn of_extension(name: &str) -> Option<Self> {
        Some(match extension(name)?.as_str() {
            "regex" => Self::Regex,
            "att" => Self::Att,
            "mata" => Self::Mata,
            "hrs" => Self::Hrs,
            "inf" => Self::Inf,
            "y" | "yy" => Self::Yacc,
            "mly" => Self::Menhir,
            "g4" => Self::Antlr,
            "lark" => Self::Lark,
            "gbnf" => Self::Gbnf,
            "abnf" => Self::Abnf,
            "ebnf" | "isoebnf" => Self::Ebnf,
            "ig" => Self::Indexed,
            "ml" => Self::Ocaml,
            "pda" => Self::Pda,
            "mpda" => Self::MultiPda,
            "tpda" => Self::TreePda,
            "tmb" | "timbuk" => Self::Timbuk,
            "bnf" | "pcfg" => Self::Bnf,
            "cfg" => Self::Cfg,
            _ => return None,
        })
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
            Self::Menhir => "menhir",
            Self::Antlr => "antlr",
            Self::Lark => "lark",
            Self::Gbnf => "gbnf",
            Self::Abnf => "abnf",
            Self::Ebnf => "ebnf",
            Self::Indexed => "indexed",
            Self::Pda => "pda",
            Self::MultiPda => "mpda",
            Self::TreePda => "tpda",
            Self::Timbuk => "timbuk",
            Self::Ocaml => "ocaml",
        }
    }
}

/// The extension of a file's name, in lower case.
pub(super) fn extension(name: &str) -> Option<String> {
    std::path::Path::new(name).extension()?.to_str().map(str::to_ascii_lowercase)
}
