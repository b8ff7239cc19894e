//! The readers of the notations that parser generators and standards use.

use crate::support::generate::{self, for_seeds};
use crate::support::{files, root, unlimited, words_up_to};
use higman::{Branching, Engine, Error, Input, Language, Reading, Source};

fn language(input: &Input) -> Language {
    Language::of_input(input, &Reading::default()).unwrap()
}

fn read(extension: &str, text: &str) -> Result<Input, Error> {
    Source::new(&format!("in.{extension}"), text).read()
}

fn closure(input: &Input) -> String {
    language(input).closure(Engine::Auto, &unlimited()).exact().unwrap().to_string()
}

/// Checks the words against a regular expression over one-character letters, and returns the notes.
fn assert_words(extension: &str, text: &str, pattern: &str) -> String {
    let input = read(extension, text).unwrap_or_else(|error| panic!("{error}"));
    let expected = Source::new("in.regex", pattern).with_unicode(true).read().unwrap();
    for (left, right) in [(&input, &expected), (&expected, &input)] {
        assert_eq!(
            language(left).within_language(&language(right), &unlimited()).unwrap().counterexample,
            None,
            "{text}"
        );
    }
    input.notes().join("\n")
}

#[test]
fn each_notation_has_the_words_that_its_author_meant() {
    for (extension, text, pattern) in [
        (
            "y",
            "%{ char *s = \"%}\"; %}\n%token A \"a\" B 7\n%start s\n%%\nt: B\ns[r]: \"a\" { '}'; /* } */ } t ; | s '\\x2b' <i>{}[m];\n%%\n'",
            r"AB\+*",
        ),
        ("y", "%%\ns /* /* */ : %empty | s 'a' %dprec 1 %merge <f>", "a*"),
        (
            "g4",
            "grammar G; options { a = b; } s[int i] returns [int[] j] @init { } : x+=('a' | B)+? # L | (: ~(A | B) .) EOF ; catch [E e] { }\nA : 'a' -> channel(0) ; B : [\\];'] ; C : 'c' 'c' ; W : ' ' -> skip ; fragment F : 'f' ;",
            "[AB]+|C[ABC]",
        ),
        (
            "lark",
            "?x.2: A~2..3 -> y\n\n  // c\n  | \"b\" \\\n [A]\nstart: t{x}\nt{p}: p | p t{p}\nA: \"a\"\n%extend x: \"a\" \"c\"",
            "(A{2,3}|bA?|Ac)+",
        ),
        (
            "abnf",
            "Top = 2*3bit / \"a\" ; c\n  %s\"b\"\ntop =/ %d99.100 [%xD7FF-E000] 0\"x\"",
            r"[01]{2,3}|[aA]b|cd[\x{D7FF}\x{E000}]?",
        ),
        ("ebnf", "[1] s ::= c - ('a' | 'ab' c*) [12]\n[2] c ::= [ab#x63]+", "(a[ac][abc]*|[bc][abc]*)[12]"),
        (
            "ebnf",
            "p ::= '<?' (Char* - (Char* '?>' Char*)) '?>'\nChar ::= [#x20-#x10FFFF]",
            r"<\?([^?\x00-\x1f]|\?+[^?>\x00-\x1f])*\?*\?>",
        ),
        (
            "isoebnf",
            "s = 2 * my-digit, { a b }- ; (* (* *) *) my-digit = d - '0' ; d = '0' | '1' . ab = (/ 'x' /), 'y' ;",
            "11(x?y)+",
        ),
        ("gbnf", "x ::= [^a\\n-]{2} |\n  \"\\u00e9\"{1,}\nroot ::= x? . # c", r"([^a\n-]{2}|é+)?(?s:.)"),
        ("y", "%%\ns: \"a\" A;\n%token A \"a\";", "AA"),
        ("g4", "grammar G; s : A EOF B | B EOF EOF | (A A EOF?)+ ; A : 'a' ; B : 'b' ;", "B|(AA)+"),
        ("g4", "grammar G; s : t B? ; t : A EOF | B ; A : 'a' ; B : 'b' ;", "A|BB?"),
        ("g4", "grammar G; s : A optionsList { f(); } ; optionsList : B+ ; A : 'a' ; B : 'b' ;", "AB+"),
        ("lark", "%llguidance {}\nstart: my-list{2,3}\nmy-list[capture]: A\nA: \"a\"", "A{2,3}"),
        ("gbnf", "root ::= x.y{2,-1} \"\\e\"\nx.y ::= \"a\" (=\"a\")", r"a{2,}\x1b"),
        (
            "abnf",
            "   s = %x61\n\nDoe                Standards Track               [Page 7]\n\u{c}\nRFC 9999      Title      May 2020\n\n       / %x62\n",
            "a|b",
        ),
        ("isoebnf", "s = 'a' | ... | 'd' ;", "[a-d]"),
        ("cfg", "%start B\nA/x -> 'a' [0.5] | 'b' \\\n [.5]\nB -> A/x A/x [1]", "[ab]{2}"),
    ] {
        let notes = assert_words(extension, text, pattern);
        assert!(!notes.contains("never reaches") && !notes.contains("ignored"), "{notes}");
    }
}

#[test]
fn what_is_dropped_or_guessed_gets_a_note() {
    for (extension, text, pattern, note) in [
        ("y", "%left 'a'\n%%\ns: 'a' | error 'b';", "a", "`error`"),
        ("y", "%%\ns: A;", "A", "has no rule"),
        ("g4", "grammar G; s : {p()}? A | W ; A : 'a' ; W : ' ' -> channel(HIDDEN) ;", "A", "`W` is skipped"),
        ("g4", "parser grammar G; s : A . x ;", "A[Ax]x", "tokens that this file names"),
        ("abnf", "s = 1#\"1\"", "1([ \t]*,[ \t]*1)*", "list"),
        ("ebnf", "s ::= 'a' - t\nt ::= '(' t ')' | 'a'", "a", "ignored"),
        ("ebnf", "s ::= 'a' - ('a' - t)\nt ::= '(' t ')' | 'a'", "a", "ignored"),
        ("ebnf", "s = x y . x = 'a' . y = { 'b' } .", "ab*", "sequence"),
        ("ebnf", "<S> ::= a { b }", "ab*", "`bnf`"),
        ("ebnf", "S = \"ab\" ;", "ab", "`format = bnf`"),
        ("ebnf", "s ::= 'a' - 'c'", "a", "a range is written"),
        ("ebnf", "s ::= 'a' '\\n' [b]", r"a\\nb", "no escapes"),
        ("lark", "s: A\nA: \"a\"", "A", "start"),
        ("gbnf", "root ::= \"a\"\nroot ::= \"b\"", "b", "replaces"),
    ] {
        let notes = assert_words(extension, text, pattern);
        assert!(notes.contains(note), "{text}: {notes}");
    }
}

#[test]
fn faults_have_their_place() {
    for (extension, text, place) in [
        ("y", "%token A\ns: A;", "2:1"),
        ("y", "%%\ns: 'a' { ;", "2:8"),
        ("g4", "grammar G;\ns : a ;\n", "2:5"),
        ("g4", "grammar G;\ns : A\nt : B ;", "3:3"),
        ("g4", "lexer grammar G; A : 'a' ;", "1:1"),
        ("lark", "start: t{A}\nt{x}: x | t{t{x}}", "2:1"),
        ("lark", "start: A~3..2", "1:10"),
        ("abnf", "s = %x5A-41", "1:5"),
        ("abnf", "s = 99999999999\"a\"", "1:5"),
        ("isoebnf", "s = 'a'\nt = 'b';", "2:3"),
        ("gbnf", "root ::= [a-z\n", "1:10"),
        ("gbnf", "root ::= \"a\" othr\nother ::= \"b\"", "1:14"),
        ("gbnf", "root ::= TagDispatch((\"a\", b))\nb ::= \"b\"", "1:10"),
        ("ig", "S -> A[f]\nA[f g] -> a", "2:1"),
        ("pda", "start p Z\naccept p\np, a -> p, Z", "3:6"),
    ] {
        let error = read(extension, text).unwrap_err().to_string();
        assert!(error.starts_with(&format!("in.{extension}:{place}:")), "{error}");
    }
}

#[test]
fn deep_nesting_is_read_or_refused() {
    for (extension, head, letter, end) in [
        ("g4", "grammar G; s : ", "A", ";"),
        ("lark", "s: ", "\"A\"", ""),
        ("abnf", "s = ", "%x41", ""),
        ("gbnf", "root ::= ", "\"A\"", ""),
        ("isoebnf", "s = ", "'A'", ";"),
    ] {
        let nested =
            |depth: usize| read(extension, &format!("{head}{}{letter}{}{end}", "(".repeat(depth), ")".repeat(depth)));
        assert_eq!(closure(&nested(20_000).unwrap()), "A?");
        assert!(nested(100_001).unwrap_err().to_string().contains("nested"));
    }
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    // One of the automata has trees.
    let closure = |input: &Input| {
        let language = Language::of_input(input, &Reading::default().with_branching(Branching::Paths)).unwrap();
        language.closure(Engine::Auto, &unlimited()).exact().unwrap().to_string()
    };
    for path in ["grammars", "automata"].into_iter().flat_map(|folder| files(&root().join("corpora").join(folder))) {
        let (name, text) = (path.display().to_string(), std::fs::read_to_string(&path).unwrap());
        let expected = closure(&Source::new(&name, &text).read().unwrap());
        for line_end in ["\r\n", "\r", " \n\n"] {
            let text = format!("\u{feff}{}", text.trim_end().replace('\n', line_end));
            for bytes in [text.encode_utf16().flat_map(u16::to_be_bytes).collect(), text.into_bytes()] {
                assert_eq!(closure(&Source::decode(&name, &bytes, None).unwrap().read().unwrap()), expected, "{name}");
            }
        }
    }
}

#[test]
fn any_rule_can_be_the_start() {
    let from = |name: &str, text: &str, start: &str| {
        Source::new(name, text).with_start(start).read().map(|input| closure(&input))
    };
    assert_eq!(from("in.abnf", "s = %x61 / t\nt = %x62 s", "T").unwrap(), "b* a?");
    assert_eq!(from("in.hrs", "S -> a T. T -> b e.", "T").unwrap(), "b?");
    assert_eq!(from("in.ig", "S -> a T[f]\nT -> b\nT[f] -> c", "T").unwrap(), "b?");
    assert!(from("in.hrs", "S -> F e. F x -> x.", "F").unwrap_err().to_string().contains("takes arguments"));
    assert!(from("in.gbnf", "root ::= \"a\"", "roots").unwrap_err().to_string().contains("did you mean `root`"));
}

#[test]
fn counts_stay_counts() {
    let input = read("gbnf", "root ::= x{4000000000}\nx ::= [^a]{2,4000000000}").unwrap();
    assert_eq!(language(&input).longest(&unlimited()).unwrap().unwrap(), "16000000000000000000");
}

#[test]
fn a_grammar_has_a_longest_word_or_a_rule_that_repeats() {
    let mut counts = [0, 0];
    for_seeds(300, 100, |seed| {
        let input = read("bnf", &generate::grammar(seed)).unwrap();
        let (language, budget) = (language(&input), unlimited());
        let (longest, repeats) = (language.longest(&budget).unwrap(), input.repetitions(&budget).unwrap());
        let listed = language.words(60, 60, &budget).unwrap();
        assert_eq!(repeats.is_empty(), longest.is_some() || listed.words.is_empty());
        if listed.complete_below.is_none() {
            assert_eq!(longest, listed.words.last().map(|word| word.len().to_string()));
        }
        for word in repeats.iter().map(|repeat| repeat.word.as_ref().unwrap()) {
            assert!(word.len() >= 3 && language.contains(word, &budget).unwrap(), "{word:?}");
        }
        counts[usize::from(repeats.is_empty())] += 1;
        true
    });
    assert!(counts[0] > 50 && counts[1] > 50, "{counts:?}");
}

#[test]
fn exceptions_agree_with_their_two_sides() {
    fn side(rng: &mut fastrand::Rng, depth: usize) -> String {
        match if depth == 0 { 0 } else { rng.usize(0..6) } {
            0 => ["'a'", "'b'", "[ab]", "'ab'"][rng.usize(0..4)].to_owned(),
            1 => format!("({})*", side(rng, depth - 1)),
            sign => {
                format!("({}){}({})", side(rng, depth - 1), [" ", " ", " | ", " - "][sign - 2], side(rng, depth - 1))
            }
        }
    }
    for_seeds(60, 100, |seed| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (left, right) = (side(&mut rng, 3), side(&mut rng, 2));
        let [kept, dropped, both] = [left.clone(), right.clone(), format!("({left}) - ({right})")]
            .map(|body| language(&read("ebnf", &format!("s ::= {body}")).unwrap()));
        for word in words_up_to(&["a", "b"], 4) {
            let has = |language: &Language| language.contains(&word, &unlimited()).unwrap();
            assert_eq!(has(&both), has(&kept) && !has(&dropped));
        }
        true
    });
}
