//! Grammars for Menhir and ocamlyacc. Each file of `menhir` lists its shortest words in its first comment.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::{files, root, unlimited, words_up_to};
use higman::{InputFormat, Language, Reading, Source};

fn language(path: &std::path::Path) -> Language {
    let source = Source::new("in.mly", &fs::read_to_string(path).unwrap()).with_strict(true);
    Language::read(&source, &Reading::default()).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

#[test]
fn each_grammar_has_the_words_that_it_lists() {
    for path in files(&root().join("tests/menhir")) {
        let text = fs::read_to_string(&path).unwrap();
        let listed = text.split(['*']).nth(1).unwrap().trim();
        let count = listed.split(';').count();
        let words = language(&path).words(count, 20, &unlimited()).unwrap().words;
        let found: Vec<String> = words.iter().map(|word| word.join(" ")).collect();
        assert_eq!(found.join("; "), listed, "{}", path.display());
    }
}

#[test]
#[ignore = "needs menhir"]
fn menhir_accepts_the_same_short_words() {
    for path in files(&root().join("tests/menhir")) {
        let language = language(&path);
        let tokens: Vec<&str> = language.alphabet().into_iter().filter(|&token| token != "EOF").collect();
        let words: Vec<Vec<&str>> =
            words_up_to(&tokens, 5).into_iter().map(|word| [word, vec!["EOF"]].concat()).collect();
        let mut sentences = tempfile::tempfile().unwrap();
        words.iter().for_each(|word| writeln!(sentences, "main: {}", word.join(" ")).unwrap());
        std::io::Seek::rewind(&mut sentences).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let mut menhir = Command::new("menhir");
        menhir.arg("--interpret").arg(&path).current_dir(folder.path()).stdin(Stdio::from(sentences));
        let output = String::from_utf8(menhir.output().unwrap().stdout).unwrap();
        let verdicts: Vec<&str> =
            output.lines().filter(|line| ["ACCEPT", "REJECT", "OVERSHOOT"].contains(line)).collect();
        assert_eq!(verdicts.len(), words.len(), "{}", path.display());
        for (word, verdict) in words.iter().zip(verdicts) {
            assert_eq!(
                language.contains(word, &unlimited()).unwrap(),
                verdict == "ACCEPT",
                "{}: {word:?}",
                path.display()
            );
        }
    }
}

#[test]
fn a_grammar_for_ocaml_is_not_taken_for_yacc_in_silence() {
    let text = "%token A\n%start main\n%type <unit> main\n%%\nmain:\n  | A { () }\n";
    let unnamed = Source::new("<stdin>", text);
    assert_eq!(unnamed.format(), InputFormat::Menhir);
    assert!(unnamed.read().unwrap().guesses()[0].contains("the format `menhir`"));
    assert!(Source::new("in.y", text).read().unwrap().guesses()[0].contains("`format = menhir`"));
    assert_eq!(Source::new("<stdin>", &text.replace("()", "$$ = 1;")).format(), InputFormat::Yacc);
}

#[test]
fn slips_are_refused_or_noted_with_their_place() {
    let read = |rules: &str| Source::new("in.mly", &format!("%token A B\n%start <unit> main\n%%\n{rules}")).read();
    for (rules, reason) in [
        ("main: A { } B { }", "4:13: expected `|` or a rule"),
        ("main: itme { }\nitem: A { }", "did you mean `item`?"),
        ("main: list { }", "4:7: `list` needs arguments"),
        ("main: pair(A) { }", "no template `pair` with 1 parameters"),
        ("main: \"+\" { }", "no token has the alias"),
        ("main: A { \"}\" ", "4:9: this `{` is never closed"),
        ("main: f(A) { }\nf(X): X f(X?) { }", "ever more rules"),
        ("main: f(A) { }\nf(X): X { }\nf(X, Y): X { }", "another number of parameters"),
    ] {
        let refusal = read(rules).unwrap_err().to_string();
        assert!(refusal.contains(reason), "{refusal}");
    }
    assert!(read("main: A C { }").unwrap().guesses()[0].contains("no `%token` declares `C`"));
}
