//! No silent reading: guesses and suspects get a note, habits from other notations get a hint, and classes keep their
//! meaning.

use crate::support::unlimited;
use higman::{Engine, Language, Letters, Reading, Relation, Separation, Source};

fn language(source: &Source) -> Language {
    Language::read(source, &Reading::default()).unwrap()
}

fn unicode(pattern: &str) -> Language {
    language(&Source::new("in.regex", pattern).with_unicode(true))
}

#[test]
fn guesses_and_suspects_get_a_note() {
    for (name, text, closure, note) in [
        ("in.bnf", "S → aSb | ε", "a* b*", "in.bnf:1:5: `aSb` holds a nonterminal"),
        ("in.bnf", "S -> 0S'1\nS' -> A1A1\nA1 -> aεb*", r#""0"? a? b* a? b* "1"?"#, "each character"),
        ("in.bnf", "S -> a S b | epsilon", "a* b*", "`epsilon` was read as the empty word"),
        ("in.bnf", "S -> aS | λ | ɛ | ∈ | eps", "a*", "`λ` was read as the empty word"),
        ("in.bnf", "S -> a | 'ε'", r#"a? | "ε"?"#, "a quoted `ε` is a letter"),
        ("in.bnf", "expr -> num exp", "num? exp?", "did you mean `expr`?"),
        ("in.bnf", "S -> a B", "a? B?", "`B` has no rule"),
        ("in.bnf", "S -> [a-z]+", r#""a-z"*"#, "is no class"),
        ("in.bnf", "S -> 'a'{3}", r#"a? "3"*"#, "is no count"),
        ("in.bnf", "S -> a S # S | b", "∅", "`#` starts a comment"),
        ("in.bnf", "S -> a // S", "a?", "`//` starts a comment"),
        ("in.bnf", "S -> ( S ) S | ε", "ε", "only group"),
        ("in.bnf", "S -> [ S ] a", "a*", "optional"),
        ("in.bnf", "E -> E+E | a", "a*", "`+` is an operator"),
        ("in.bnf", "S -> a ;\nS -> b", "a? | b?", "`;` ends the rule"),
        ("in.bnf", "S -> a\nT -> b\nU -> T", "a?", "in.bnf:2:1: the start `S` never reaches `T`, `U`"),
        ("in.txt", "S -> a S b | ε", "a* b*", "the format `bnf`"),
        ("in.cfg", "S -> 'go' S | 'stop'", "go* stop?", "the format `bnf`"),
        ("in.hrs", "S -> a S | ε.", r#"a* "ε"?"#, "`ε` is a letter"),
        ("in.hrs", "S -> G 0.\nU -> G 2.\nG n -> _case 2 n (a e) (b e).", "a?", "never reaches `U`"),
        ("in.regex", "a.*b", "(a|b)*", "the option `unicode`"),
        ("in.regex", "[^a]", r#""[^a]"?"#, "as with the option `unicode`"),
        ("in.regex", r"\p{Greek}+", r#""[\\p{Greek}]"*"#, "as with the option `unicode`"),
    ] {
        let source = Source::new(name, text);
        let notes = source.read().unwrap().notes().join("\n");
        assert!(notes.contains(note), "{text}: {notes}");
        assert_eq!(language(&source).closure(Engine::Auto, &unlimited()).set.to_string(), closure, "{text}");
    }
}

#[test]
fn plain_inputs_get_no_note() {
    for (name, text, closure) in [
        ("in.bnf", "S -> open S close | idle # the base case", "open* idle? close*"),
        ("in.bnf", "S -> a S | \"epsilon\"", "a* epsilon?"),
        ("in.bnf", "top -> a eps\neps -> b", "a? b?"),
        ("in.bnf", "Stmt -> ['do'] (stmt | x)* {y};", "do? (stmt|x)* y*"),
        ("in.txt", "S -> a S | e. // a scheme", "a*"),
        ("in.cfg", r#"( S -> ["a" T.1]; T.1->["b"] )"#, "a? b?"),
        ("in.hrs", "%HORS\nS -> a S | e.\n%APT\nintial state: q0\nq0 e -> \\true.", "a*"),
        ("in.hrs", "S -> F Zero Two.\nZero -> 0.  Two -> 2.\nF m n -> _case 2 m (_case 3 n e e (a e)) e.", "a?"),
        ("in.regex", "[一-龥]+", r#""[一-龥]"*"#),
    ] {
        let source = Source::new(name, text);
        assert_eq!(source.read().unwrap().notes(), [""; 0], "{text}");
        assert_eq!(language(&source).closure(Engine::Auto, &unlimited()).set.to_string(), closure, "{text}");
    }
}

#[test]
fn habits_from_other_notations_get_their_hint() {
    for (text, hint) in [
        (r"S -> F (\x. a x).", "`(_fun x -> body)`"),
        ("S -> F (λx. a x).", "`(_fun x -> body)`"),
        ("S -> F (fun x -> a x).", "`(_fun x -> body)`"),
        ("S -> f(a, b).", "`f a b`"),
        ("S -> F(a, b, c).", "`f a b`"),
        ("S -> e.\nF(x) -> x.\nG -> F(a, b).", "`f a b`"),
        ("# a loop\nS -> e.", "comments read"),
        ("S -> e. -- the end", "comments read"),
        ("```hrs\nS -> e.\n```", "Markdown"),
        ("S -> F (a, e).  F l -> F (a, l).", "its fold"),
        ("S -> aSb | ab", "`format = bnf`"),
        ("(ab)*c", "`format = regex`"),
        ("S -> F (Id 2).  Id n -> n.  F n -> _case 2 n e e.", "numbers count from 0"),
    ] {
        let message = Source::new("in.hrs", text).read().unwrap_err().to_string();
        assert!(message.contains(hint), "{message}");
    }
}

#[test]
fn classes_keep_their_meaning_beside_other_inputs() {
    let pair = |left: &str, right: &str| {
        let inputs = Source::new("l.regex", left).read_beside(&Source::new("r.regex", right)).unwrap();
        inputs.map(|input| Language::of_input(&input, &Reading::default()).unwrap())
    };
    let separable = |[left, right]: [Language; 2]| {
        matches!(left.separate(&right, Engine::Auto, &unlimited()).unwrap(), Separation::Separable(_))
    };
    assert!(
        !separable(pair("[^a]", "[^a]"))
            && !separable(pair(r"\p{Greek}+", r"\p{L}+"))
            && !separable(pair("[一-龥]", "."))
    );
    assert!(separable(pair(r"\p{Greek}", r"\p{Cyrillic}")));
    assert!(!separable([unicode("[^a]"), unicode("[^b]")]));
    let [left, right] = ["[^a]*", "[^ab]*"].map(|pattern| unicode(pattern).closure(Engine::Auto, &unlimited()).set);
    let comparison = left.compare(&right, &unlimited()).unwrap();
    assert_eq!((comparison.relation, comparison.only_left.unwrap()), (Relation::Includes, vec!["b".to_owned()]));
}

#[test]
fn questions_about_members_of_a_class_agree_with_a_regex_engine() {
    let characters = ["a", "b", "\"", "\n", "λ", "Ж", "٣", "😀"];
    for pattern in [r#""[^"]*""#, r"\p{L}\d?", r"[\p{L}--\p{Greek}]+|\P{L}.", r"(?i)[λ-ж]\W*", r"[\x20-\U0010FFFF]b"]
    {
        let (language, engine) = (unicode(pattern), regex::Regex::new(&format!("^(?:{pattern})$")).unwrap());
        for word in crate::support::words_up_to(&characters, 3) {
            assert_eq!(
                language.contains(&word, &unlimited()).unwrap(),
                engine.is_match(&word.concat()),
                "{pattern} on {word:?}"
            );
        }
        let words = language.words(300, 5, &unlimited()).unwrap().words;
        assert!(words.len() == 300 && words.iter().all(|word| engine.is_match(&word.concat())), "{pattern}");
        // Each class is named by an expression for its members.
        for character in
            characters.into_iter().filter(|name| language.has_letter(name) && !language.alphabet().contains(name))
        {
            assert_eq!(
                language.classes().iter().filter(|name| regex::Regex::new(name).unwrap().is_match(character)).count(),
                1
            );
        }
    }
    let language = unicode("a.*b");
    assert_eq!(language.within(r#"a [^"€"]* b"#, &unlimited()).unwrap().counterexample.unwrap(), ["a", "€", "b"]);
    assert_eq!(language.word_above(&["€", "£"], &unlimited()).unwrap().unwrap(), ["a", "€", "£", "b"]);
    assert!(language.to_scheme().diagonal(Letters::Each(&["€", "£"]), Engine::Auto, &unlimited()).unwrap().unbounded);
}
