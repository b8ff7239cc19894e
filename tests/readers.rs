//! The readers: what they accept, what they refuse, and that they say where.

use crate::support::generate::for_seeds;
use crate::support::{files, root, steps, unlimited};
use fastrand::Rng;
use higman::{Engine, Error, InputFormat, Language, Letters, Reading, Scheme, SchemeBuilder, Source, Transducer};

fn closure_of(source: &Source) -> String {
    Language::read(source, &Reading::default())
        .unwrap()
        .closure(Engine::Auto, &unlimited())
        .exact()
        .unwrap()
        .to_string()
}

fn closure(name: &str, text: &str) -> String {
    closure_of(&Source::new(name, text))
}

fn error(name: &str, text: &str) -> String {
    Language::read(&Source::new(name, text), &Reading::default()).unwrap_err().to_string()
}

const EXAMPLE: &str = "/* Schéma /* nested */ */\n%BEGING\nS -> F b e.\nF g x -> br (g x) (a (F (B g) (c x))). // why\nB g x -> b (g x).\n%ENDG\n";

#[test]
fn every_encoding_and_line_end_reads_alike() {
    for line_end in ["\n", "\r\n", "\r", "\u{2028}"] {
        let text = EXAMPLE.replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        let mut encodings = vec![marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()];
        for text in [&text, &marked] {
            encodings.push(text.clone().into_bytes());
            encodings.extend(
                [u16::to_le_bytes, u16::to_be_bytes]
                    .map(|bytes| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()),
            );
        }
        for bytes in encodings {
            let source = Source::decode("in", &bytes, None).unwrap();
            assert_eq!((closure_of(&source).as_str(), source.guessed_encoding()), ("a* b* c*", None));
        }
    }
    let legacy = b"S -> \"\xe9\" e.";
    let stray = Source::decode("in.bnf", &["S -> ε | a S # ".as_bytes(), b"caf\xe9"].concat(), None).unwrap();
    assert!(stray.guessed_encoding().is_some());
    assert_eq!(Language::read(&stray, &Reading::default()).unwrap().alphabet(), ["a"]);
    assert_eq!(Source::decode("in", legacy, None).unwrap().guessed_encoding(), Some("windows-1252"));
    assert_eq!(closure_of(&Source::decode("in", legacy, None).unwrap()), "\"é\"?");
    assert_eq!(closure_of(&Source::decode("in", legacy, Some("windows-1251")).unwrap()), "\"й\"?");
    assert!(
        Source::decode("in", b"\xef\xbb\xbfS ->\n\xff", None)
            .unwrap_err()
            .to_string()
            .starts_with("in:2:1: these bytes are not UTF-8")
    );
}

#[test]
fn schemes_read_as_people_write_them() {
    for (from, to) in [
        ("->", "="),
        ("->", "→"),
        (" ", "\u{a0}"),
        (" ", "\t\u{3000}"),
        ("B ", "B' "),
        ("%ENDG", "%ENDG\n%BEGINA\nq0 a -> q0. /* %ENDA */\n%ENDA"),
    ] {
        assert_eq!(closure("in", &EXAMPLE.replace(from, to)), "a* b* c*", "{to}");
    }
    for (text, expected) in [
        ("S -> F b e.  F g x -> g x | a (F (_fun y -> b (g y)) (c x)).", "a* b* c*"),
        ("S -> F (a e) c.  F x f -> (_fun y -> (_fun z -> f y) x) (b x).", "c? b? a?"),
        ("S -> F e.  F -> Cat a b.  F x -> c x.  Cat f g x -> f (g x).", "a? b? | c?"),
        ("S -> Twice (a | b) e.  Twice f x -> f (f x).", "(a|b)? (a|b)?"),
        ("S -> F br.  F f -> f (a e) (b e).", "a? | b?"),
        ("S -> br (a e).", "br? a?"),
        ("S -> F 0.  F n -> _case 3 n (a (F 0) | F 1) (b (F 2)) (c e).", "a* b? c?"),
        ("S -> F (Not 0) e.  Not n -> _case 2 n 1 0.  F n -> _case 2 n a b.", "b?"),
        ("S -> _dcons (a, b e) (_fun f x -> f (f x)).", "a? a? b?"),
        ("S -> G (a, b) (c e).  G p -> _dcons p Cat.  Cat f g x -> g (f x).", "b? a? c?"),
        (r#"S -> "Open file" ("\"\n\u00e9" e)."#, r#""Open file"? "\"\né"?"#),
    ] {
        assert_eq!(closure("in.hrs", text), expected, "{text}");
    }
    assert_eq!(closure_of(&Source::new("in", "S -> or e (a S) (b e).").with_choices(&["or"])), "a* b?");
}

#[test]
fn infsat_terminals_have_their_meanings() {
    let unbounded = |rules: &str, terminals: &str| {
        let scheme = Source::new("in", &format!("(* (* x *) *) Grammar. {rules} End. Terminals. {terminals} End."))
            .scheme()
            .unwrap();
        scheme.diagonal(Letters::Total(&scheme.counted().unwrap()), Engine::Auto, &unlimited()).unwrap().unbounded
    };
    assert!(unbounded("S -> b e (a S).", ""));
    assert!(!unbounded("S -> t e (a S).", ""));
    assert!(unbounded("S -> p e S.", "p -> 2 + $."));
    assert!(!unbounded("S -> p e S.", "p -> 2 * $."));
    assert!(!unbounded("S -> p e S.", "p -> 2."));
    assert!(
        unbounded("S -> b (P e) (Q e).  P x -> b x (p (P x)).  Q -> fun x -> q x.", "p -> 1 $.  q -> 1 $."),
        "counted terminals add up"
    );
}

#[test]
fn grammars_and_regular_expressions_read_as_documented() {
    for (name, text, expected) in [
        ("in", "<S> ::= \"a\" <S> \"b\" | <T>;\n<T> ::= 'c' <T>\n   | ;", "a* c* b*"),
        ("in", "list ::= l item+ \"s\"? r # comment\nitem ::= a | b", "l? (a|b)* s? r?"),
        ("in.bnf", "S -> [a] {b c} (d | ε)", "a? (b|c)* d?"),
        ("in.hrs", r#"<E> ::= "(" <E> ")" | "x y" | "|""#, r#""("* ("x y"|"|")? ")"*"#),
        ("in", "<my rule> ::= a <my rule> | other-rule\nother-rule ::= b", "a* b?"),
        ("in", ";; note\n( S -> [\"a\" S \"b\", []];\n ;; more\n S -> [T]; T -> [\"c\",]; ) ; end", "a* c? b*"),
        ("in.regex", "(ab)+c{2}[de]?\n", "(a|b)* c? c? (d|e)?"),
        ("in.regex", "^a.[^a]b$", "a? (a|b)? b? b?"),
        ("in.regex", "(?i)a{4000000000}", "(A|a){0,4000000000}"),
        ("in.regex", "", "ε"),
    ] {
        assert_eq!(closure(name, text), expected, "{text}");
    }
    assert_eq!(closure_of(&Source::new("in.regex", "[^a]*").with_letters(&["b", "open"])), "(b|open)*");
    assert_eq!(closure_of(&Source::new("in", r#"(S -> ["a"]) (S -> ["b"])"#).with_grammar(2)), "b?");
    assert_eq!(closure_of(&Source::new("in.hrs", "ab").with_format(InputFormat::Regex)), "a? b?");
}

#[test]
fn faults_have_a_place_and_a_remedy() {
    for (name, text, place, words) in [
        ("in.hrs", "", "1:1", "there is no rule"),
        ("in.hrs", "S -> a e.\nS -> Fo e.\nFoo x -> x.", "2:6", "did you mean `Foo`?"),
        ("in.hrs", "S -> F S.\nF x -> x x.", "2:8", "this use needs a tree"),
        ("in.hrs", "S -> e.\nF x -> x x.", "2:8", "contains itself"),
        ("in.hrs", "S -> a e.\nS -> a e e.", "2:6", "note: see in.hrs:1:1"),
        ("in.hrs", "S -> a F.\nF x -> x.", "1:6", "is given a function"),
        ("in.hrs", "S -> F e\nF x -> x.", "2:5", "full stop"),
        ("in.hrs", "S -> a (b e.", "1:12", "opened here"),
        ("in.hrs", "S -> a e).\nS -> b e.", "1:9", "closes nothing"),
        ("in.hrs", "S -> a e.;\nS -> b e.", "1:10", "expected a rule"),
        ("in.hrs", "S -> e.\n/* /* */", "2:1", "never closed"),
        ("in.hrs", "S -> \"a e.", "1:6", "not closed"),
        ("in.hrs", "S -> F e e.\nF x x -> x.", "2:5", "repeated"),
        ("in.hrs", "S x -> x.", "1:1", "takes arguments"),
        ("in.hrs", "%BEGING\nS -> e.", "2:8", "%ENDG"),
        ("in.hrs", "S -> e.\n%BEGINA\nS -> a e.", "3:10", "%ENDA"),
        ("in.hrs", "S -> _case 2 0 e.", "1:6", "announces 2 branches"),
        ("in.hrs", "S -> _case 2 2 e e.", "1:14", "can reach a `_case` with 2"),
        ("in.hrs", "S -> _case 1 99999999999999999999 e.", "1:14", "too large"),
        ("in.inf", "Grammar. S -> reed e. End. Terminals. read -> 1. End.", "1:15", "did you mean `read`?"),
        ("in.inf", "Grammar. S -> e. End. S -> a e.", "1:23", "between `Grammar.` and `End.`"),
        ("in.inf", "Grammar. S -> e. End. Terminals. a -> 2. End.", "1:34", "already defined"),
        ("in.bnf", "<S> ::= <Exp>\n<Expr> ::= a", "1:9", "did you mean `Expr`?"),
        ("in.bnf", "<S> ::= a )\n<T> ::= b", "1:11", "expected a rule"),
        ("in.bnf", "<S> ::= a ; b", "1:14", "`::=`"),
        ("in.bnf", "<E> ::= <E> + a", "1:13", "directly after its operand"),
        ("in.bnf", "<S> ::= id = value", "1:9", "in quotes"),
        ("in.cfg", "(S -> [\"a\"]))\n(T -> [\"b\"])", "1:13", "expected `(`"),
        ("in.cfg", "(S -> [\"a\"] S -> [\"b\"])", "1:13", "separate rules with `;`"),
        ("in.cfg", "(S -> [\"a\"];; S -> [\"b\"]\n)", "1:13", "expected a nonterminal"),
        ("in.cfg", "(S -> [T])", "1:8", "has no rule"),
        ("in.regex", "a(b", "1:2", "unclosed group"),
        ("in.regex", r"a\bc", "1:1", "not supported"),
    ] {
        let message = error(name, text);
        assert!(
            message.starts_with(&format!("{name}:{place}: "))
                && message.contains(words)
                && message.contains("\nhelp: "),
            "{message}"
        );
    }
    assert!(error("in", "S -> fork e e.").contains("the option `paths`"));
    assert!(error("in", "(S -> []) (S -> [])").contains("the option `grammar"));
    assert!("final q.  a q(x) -> q(f x x).".parse::<Transducer>().unwrap_err().to_string().contains("linear"));
}

#[test]
fn a_sort_error_shows_both_uses() {
    let expected = "\
in.hrs:2:8: too many arguments: a tree and a function meet here
  2 | F x -> x e.
    |        ^ this use needs a function
note: see in.hrs:1:1
  1 | S -> a (F S).
    | ^ this use needs a tree
help: ";
    let message = error("in.hrs", "S -> a (F S).\nF x -> x e.");
    assert!(message.starts_with(expected), "{message}");
}

#[test]
fn deep_and_long_inputs_are_read_and_deeper_ones_refused() {
    let nested = |open: &str, core: &str, close: &str, depth: usize| open.repeat(depth) + core + &close.repeat(depth);
    assert_eq!(closure("in", &format!("S -> {}.", nested("a (", "e", ")", 20_000))), "a{0,20000}");
    assert_eq!(
        closure("in", &format!("S -> {}.  F f -> f e.", nested("F (_fun x -> a (", "x", "))", 5000))),
        "a{0,5000}"
    );
    assert_eq!(closure("in", &format!("S ::= {}", nested("(a ", "", ")*", 20_000))), "a*");
    assert_eq!(closure("in.regex", &nested("(", "a", ")*", 10_000)), "a*");
    let chain: String = (0..20_000).map(|i| format!("F{i} f -> f (F{} f).\n", i + 1)).collect();
    assert_eq!(closure("in", &format!("S -> F0 a.\n{chain}F20000 f -> e.")), "a{0,20000}");
    let doubling: String = (0..500).map(|i| format!("F{} k -> k F{i} F{i}.\n", i + 1)).collect();
    assert_eq!(format!("S -> e.  F0 x -> x.\n{doubling}").parse::<Scheme>().unwrap().order(), 1001);
    assert!(error("in", &format!("S -> {}.", nested("(", "e", ")", 100_001))).contains("nested more than 100000 deep"));
    assert!(error("in", &format!("S -> F{}.  F -> f.", " e".repeat(5000))).contains("more than 4096 arguments"));
    assert!(Source::decode("in", &vec![b' '; Source::MAX_BYTES + 1], None).unwrap_err().to_string().contains("limit"));
}

#[test]
fn printed_schemes_keep_odd_names_apart() {
    let scheme: Scheme = r#"S -> x1 ("F" ("a b" (Loop e))).  Loop y -> y | node2 (Loop y)."#.parse().unwrap();
    let again: Scheme = scheme.to_string().parse().unwrap();
    assert_eq!(again.trees(5, 9, &unlimited()).unwrap().trees, scheme.trees(5, 9, &unlimited()).unwrap().trees);
    let grammar = Source::new("in", "S ::= e br").scheme().unwrap();
    assert_eq!(closure("in", &grammar.to_string()), "e? br?");
}

#[test]
fn the_builder_checks_names_and_sorts() {
    let mut builder = SchemeBuilder::default();
    let x = builder.parameter("x");
    assert!(builder.clone().build().is_err());
    builder.rule("S", &[], x);
    assert!(builder.build().unwrap_err().to_string().contains("`x` is not a parameter"));
    let mut other = SchemeBuilder::default();
    other.rule("S", &[], x);
    assert!(other.build().unwrap_err().to_string().contains("another builder"));
}

/// Pieces that the fuzzer splices in.
const PIECES: [&str; 52] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ".",
    ",",
    ";",
    "|",
    "\"",
    "'",
    "\\",
    "*",
    "+",
    "?",
    "<",
    ">",
    "/*",
    "(*",
    "->",
    "::=",
    "%BEGINA",
    "%ENDG",
    " _fun x -> ",
    " _case 2 ",
    " _dcons ",
    " 0 ",
    " 7 ",
    " S ",
    " x ",
    " e ",
    " br ",
    "End.",
    "\n",
    "é",
    "\u{0}",
    "\u{202e}𝔸",
    "{0,",
    "@1",
    "%%",
    "%x",
    "#x",
    "-",
    "~",
    ":",
    "=",
    "^2",
    " 4294967295",
    "\\u",
    "\t",
    "/",
];

#[test]
fn mutated_inputs_are_read_or_refused_but_never_panic() {
    let mut samples: Vec<(String, String)> = files(&root().join("corpora"))
        .into_iter()
        .map(|path| (path.display().to_string(), std::fs::read_to_string(path).unwrap()))
        .collect();
    samples.push((
        "in.hrs".into(),
        "S -> F 0 (a, e).  F n p -> _case 2 n (_dcons p (_fun f x -> f x)) (F 1 p | e).".into(),
    ));
    samples.push(("in.expression".into(), "@1 = a? (b|\"c d\")*\n@1{0,3} | . a+ ε".into()));
    let kinds = [
        ".ml",
        "hrs",
        "inf",
        "bnf",
        "cfg",
        "regex",
        "fst",
        "expression",
        "att",
        "mata",
        "y",
        "g4",
        "lark",
        "abnf",
        ".ebnf",
        "isoebnf",
        "gbnf",
        "pcfg",
        "ig",
        ".pda",
        "mpda",
        "tpda",
        "tmb",
    ];
    let is_read = |kind: &str, rng: &mut Rng| {
        let of_kind: Vec<_> = samples.iter().filter(|(name, _)| name.ends_with(kind)).collect();
        let (name, text) = of_kind[rng.usize(0..of_kind.len())];
        let mut bytes = text.clone().into_bytes();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(0..=bytes.len());
            let range = at..bytes.len().min(at + rng.usize(0..6));
            let copied = bytes[rng.usize(0..=at)..at].iter().copied().take(12).collect();
            let patch = [vec![], vec![rng.u8(..)], copied, PIECES[rng.usize(0..PIECES.len())].into()]
                .to_vec()
                .swap_remove(rng.usize(0..6).min(3));
            bytes.splice(range, patch);
        }
        let outcome = Source::decode(name, &bytes, None).and_then(|source| match name.rsplit('.').next() {
            Some("fst") => Transducer::read(&source).map(drop),
            Some("expression") => String::from_utf8_lossy(&bytes).parse::<higman::DownSet>().map(drop),
            _ => source.scheme().map(|scheme| {
                let again: Scheme = scheme.to_string().parse().unwrap();
                assert!(again.order() <= scheme.order());
                let _ = scheme.diagonal(Letters::Total(&scheme.letters()), Engine::Auto, &steps(30_000));
                let _ = Language::read(&source, &Reading::default())
                    .map(|language| language.closure(Engine::Auto, &steps(30_000)));
            }),
        });
        assert!(matches!(outcome, Ok(()) | Err(Error::Syntax(_) | Error::Invalid(_))));
        outcome.is_ok()
    };
    // Most mutants are refused, so each seed goes on until one is read.
    for_seeds(1200, 80, |seed| {
        let mut rng = Rng::with_seed(seed);
        (0..30).any(|_| is_read(kinds[seed as usize % kinds.len()], &mut rng))
    });
}
