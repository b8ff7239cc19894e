//! For each rule of the checker, a certificate that breaks it. So no rule can be removed without a test failing.

use super::{passes, read, verify};
use crate::support::{files, root};
use serde_json::{Value, json};

const LOOP: &str = "S -> F e.  F x -> x | F (a x).";
/// Its terms are `a`, `S`, `b`, `a S b`, `c` and the choice.
const GRAMMAR: &str = "<S> ::= a <S> b | c";
const ONCE: &str = "S -> F e.  F x -> a x.";
/// Its closure is `a?`, though `W` seems to grow.
const STILL: &str = "S -> F A.  F g -> g e | F (W g).  W g x -> g x.  A x -> a x.";
const EVEN: &str = "S -> e | a (a S).";

/// A true certificate for each input.
fn honest(input: &str) -> Value {
    let types = json!([{ "state": 0 }, { "state": 0, "args": [[0]] }]);
    let facts =
        |proofs: Value| json!([{ "rule": 0, "type": 0, "proofs": [[1]] }, { "rule": 1, "type": 1, "proofs": proofs }]);
    let (claim, evidence) = match input {
        LOOP => (
            json!({ "closure": "a*" }),
            json!({
                "letters": ["a"],
                "automaton": { "accepting": [true], "moves": [[0]] },
                "invariant": { "types": types, "facts": facts(json!([[0, 1]])) },
                "derivations": [{
                    "ideal": [[0]],
                    "typings": { "types": types, "facts": facts(json!([[0, 0], [1, 1, 0, 0]])) },
                    "loops": { "groups": [[0], [5], [7], [2], [6], [7, 6, 2], [3], [4]], "stars": [[0]] },
                }],
            }),
        ),
        GRAMMAR => (
            json!({ "closure": "a* c? b*" }),
            json!({
                "letters": ["a", "b", "c"],
                "automaton": { "accepting": [true, true, false], "moves": [[0, 1, 1], [2, 1, 2], [2, 2, 2]] },
                "table": [{ "rule": 0, "from": 0, "to": [1] }],
                "loops": { "groups": [[0], [2], [4], [5], [1], [3], [5, 1, 3]] },
            }),
        ),
        ONCE => (
            json!({ "unbounded": false, "letters": ["a"], "as_one": false }),
            json!({ "letters": ["a", "e"], "ranking": [1, 0] }),
        ),
        _ => unreachable!(),
    };
    json!({ "version": 1, "claim": claim, "evidence": [evidence] })
}

/// An honest certificate with some values replaced. A path that does not start with `/` is within the evidence.
fn changed(input: &str, changes: Value) -> Value {
    let mut certificate = honest(input);
    for (path, value) in changes.as_object().unwrap() {
        let path = if path.starts_with('/') { path.clone() } else { format!("/evidence/0/{path}") };
        let (parent, last) = path.rsplit_once('/').unwrap();
        let parent = certificate.pointer_mut(parent).unwrap();
        parent[last] = value.clone();
    }
    certificate
}

/// The claim that `a` is unbounded in [`STILL`], by a loop through `F` and `W`. Type 3 is spare, and type 4 is that of `W`.
fn growth(of_w: Value, spare: Value) -> Value {
    let types = json!([
        { "state": 0 },
        { "state": 0, "args": [[0]], "gains": [0] },
        { "state": 0, "args": [[1]] },
        spare,
        of_w,
    ]);
    let facts = json!([
        { "rule": 0, "type": 0, "proofs": [[1, 2]] },
        { "rule": 1, "type": 2, "proofs": [[0, 1], [1, 1, 3, 1]] },
        { "rule": 3, "type": 1, "proofs": [[0, 0]] },
        { "rule": 2, "type": 4, "proofs": [[1, 0]] },
    ]);
    let derivation = json!({ "ideal": null, "typings": { "types": types, "facts": facts }, "loops": { "groups": [], "stars": [[0]] } });
    let claim = json!({ "unbounded": true, "letters": ["a"], "as_one": false });
    json!({ "version": 1, "claim": claim, "evidence": [{ "letters": ["a", "e"], "derivations": [derivation] }] })
}

/// The rule that is broken, the input, and the certificate.
fn forgeries() -> Vec<(&'static str, &'static str, Value)> {
    let of = |rule: &'static str, input: &'static str, changes: Value| (rule, input, changed(input, changes));
    let bare =
        |rule: &'static str, input: &'static str, claim: Value| (rule, input, json!({ "version": 1, "claim": claim }));
    let counterexample = |word: Value| json!({ "holds": false, "within": "a*", "counterexample": word });
    let diagonal =
        |unbounded: bool, letters: Value| json!({ "unbounded": unbounded, "letters": letters, "as_one": false });
    let pattern = |pattern: &str| json!({ "separable": false, "complement": true, "pattern": pattern });
    let proofs = "derivations/0/typings/facts/1/proofs";
    // With the letter `e`, the leaf of `STILL` has a letter too.
    let mut unearned = growth(json!({ "state": 0, "args": [[1], [0]], "gains": [0] }), json!({ "state": 0 }));
    unearned["evidence"][0]["derivations"][0]["typings"]["facts"][1]["proofs"] = json!([[0, 1, 0], [1, 1, 3, 1]]);
    let mut silent = unearned.clone();
    silent["claim"]["letters"] = json!(["e"]);
    silent["evidence"][0]["derivations"][0]["typings"]["facts"][2]["type"] = json!(3);
    silent["evidence"][0]["derivations"][0]["typings"]["types"][3] = json!({ "state": 0, "args": [[0]] });
    vec![
        of("other letters", LOOP, json!({ "letters": ["b"] })),
        of("other rules", LOOP, json!({ "scheme": { "rules": [], "terms": [] } })),
        of("other rules", GRAMMAR, json!({ "grammar": { "rules": [], "terms": [] } })),
        of("the input is none", LOOP, json!({ "table": [] })),
        // The claim.
        bare("the claim has a letter", LOOP, diagonal(false, json!(["z"]))),
        bare("counterexample has a letter", LOOP, counterexample(json!(["z"]))),
        bare("counterexample has the property", LOOP, counterexample(json!(["a"]))),
        bare("not one ideal", EVEN, pattern("a | b")),
        of("not downward closed", LOOP, json!({ "/claim/closure": "a+" })),
        of("not downward closed", LOOP, json!({ "/claim/closure": "(a a)*" })),
        bare("not downward closed", EVEN, pattern("a a")),
        bare("not downward closed", EVEN, json!({ "separable": true, "complement": true, "layers": ["a"] })),
        bare("the other verdict", LOOP, json!({ "holds": true, "within": "a*", "counterexample": ["a"] })),
        (
            "may not be the complement",
            EVEN,
            json!({ "version": 1, "claim": pattern("ε"), "complement": { "accepting": [true], "moves": [[0]] } }),
        ),
        // The automaton.
        of("needs a state, and a row", LOOP, json!({ "automaton/accepting": [] })),
        of("a state for each letter", LOOP, json!({ "automaton/moves": [[1]] })),
        of("a state for each letter", LOOP, json!({ "automaton/moves": [[]] })),
        of("no word leads", LOOP, json!({ "automaton": { "accepting": [true, true], "moves": [[0], [1]] } })),
        of("may accept a word", LOOP, json!({ "/claim/closure": "a{0,5}" })),
        // The invariant.
        of("earlier types", LOOP, json!({ "invariant/types/1/args": [[1]] })),
        of("earlier types", LOOP, json!({ "invariant/types/1/state": 1 })),
        of("a list for each parameter", LOOP, json!({ "invariant/facts/1/type": 0 })),
        of("not the start", LOOP, json!({ "invariant/facts": [{ "rule": 1, "type": 1, "proofs": [[0, 0]] }] })),
        of("there is no rule", LOOP, json!({ "invariant/facts/1/rule": 2 })),
        of("needs one proof", LOOP, json!({ "invariant/facts/1/proofs": [] })),
        of("ends too early", LOOP, json!({ "invariant/facts/1/proofs": [[0]] })),
        of("goes on after its end", LOOP, json!({ "invariant/facts/1/proofs": [[0, 1, 0]] })),
        of("lacks the type", LOOP, json!({ "invariant/types/1/args": [[]] })),
        of("another rule", LOOP, json!({ "invariant/facts/0/proofs": [[0]] })),
        of("does not accept", LOOP, json!({ "/claim/closure": "∅", "automaton/accepting": [false] })),
        of(
            "does not give the type",
            LOOP,
            json!({ "/claim/closure": "ε", "automaton": { "accepting": [true, false], "moves": [[1], [1]] }, "invariant/facts/1/proofs": [[0, 1, 0]] }),
        ),
        // The table.
        of("no row has", GRAMMAR, json!({ "table": [] })),
        of("there is no state", GRAMMAR, json!({ "table/0/to": [1, 3] })),
        of("the start leads to", GRAMMAR, json!({ "table/0/to": [1, 2] })),
        of("leads to another state", GRAMMAR, json!({ "table/0/to": [] })),
        // The ranking.
        of("claim has none", ONCE, json!({ "/claim/letters": [] })),
        of("lacks the start", ONCE, json!({ "ranking": [1] })),
        ("not before it", LOOP, honest(ONCE)),
        // The loops.
        of("there is no term", GRAMMAR, json!({ "loops/groups": [[6]] })),
        of("has a word yet", GRAMMAR, json!({ "loops/groups": [[5, 1, 3]] })),
        of("gives the start", GRAMMAR, json!({ "loops/groups": [[0]] })),
        of("lead to all others", GRAMMAR, json!({ "loops/groups": [[4], [4, 5]] })),
        of("lead back", GRAMMAR, json!({ "loops/groups": [[4], [5, 4]] })),
        of("do not give the ideal", GRAMMAR, json!({ "/claim/closure": "a* c? b* a?" })),
        of("none of the stars", GRAMMAR, json!({ "/claim": diagonal(true, json!(["a", "c"])), "loops/stars": [[0]] })),
        // The derivations.
        of("no counter", LOOP, json!({ "derivations/0/typings/types/1/gains": [2] })),
        of("there is no alternative", LOOP, json!({ proofs: [[2]] })),
        of("lead to the state", LOOP, json!({ proofs: [[1, 1, 2, 0]] })),
        of("ends before the ideal", LOOP, json!({ "/claim/closure": "a* b?", "derivations/0/ideal": [[0], 1] })),
        of(
            "is not used",
            LOOP,
            json!({ "derivations/0/typings/types/1/args": [[0, 0]], "derivations/0/typings/facts/0/proofs": [[1]] }),
        ),
        ("the proof gains less", STILL, unearned),
        ("an argument gains less", STILL, silent),
    ]
}

#[test]
fn the_honest_certificates_pass() {
    for input in [LOOP, GRAMMAR, ONCE] {
        assert!(passes(&honest(input), &[&read(input)]), "{:?}", verify(&honest(input), &[&read(input)]));
    }
}

#[test]
fn each_rule_rejects_a_forgery() {
    let mut reasons = Vec::new();
    for (rule, input, certificate) in forgeries() {
        let found = verify(&certificate, &[&read(input)]).unwrap_or_else(|| panic!("{certificate} is not read"));
        let reason = found.failed.iter().find(|doubt| doubt.reason.contains(rule));
        reasons.push(reason.unwrap_or_else(|| panic!("`{rule}` is not broken: {found:?}")).reason.clone());
    }
    let call = regex::Regex::new(r#"(?s)(?:require\(|Flaw::Wrong\((?:format!\()?)[^";]*"([^"{]+)"#).unwrap();
    let source: String =
        files(&root().join("src/verify")).iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let rules: Vec<&str> = call.captures_iter(&source).map(|found| found.get(1).unwrap().as_str()).collect();
    assert!(rules.len() > 35, "{rules:?}");
    for rule in rules {
        assert!(reasons.iter().any(|reason| reason.contains(rule)), "no forgery breaks `{rule}`");
    }
}

#[test]
fn a_part_without_evidence_is_unproved() {
    for (input, key) in
        [(LOOP, "automaton"), (LOOP, "invariant"), (LOOP, "derivations"), (GRAMMAR, "loops"), (ONCE, "ranking")]
    {
        let mut certificate = honest(input);
        certificate["evidence"][0].as_object_mut().unwrap().remove(key);
        let found = verify(&certificate, &[&read(input)]).unwrap();
        assert_eq!((found.verified, found.unproved.len()), (None, 1), "{key}");
    }
}

#[test]
fn a_word_for_a_pattern_or_a_counterexample_may_have_no_other_letter() {
    // `a a` has the subword `a`, which is no word.
    let typings = json!({ "types": [{ "state": 0 }, { "state": 1 }], "facts": [
        { "rule": 0, "type": 0, "proofs": [[1, 1, 1, 1]] }, { "rule": 0, "type": 1, "proofs": [[0]] },
    ] });
    let derivation = json!({ "ideal": [0], "typings": typings, "loops": { "groups": [[4], [5], [1], [2], [3]] } });
    let with_claim = |claim: Value| {
        let certificate =
            json!({ "version": 1, "claim": claim, "evidence": [{ "letters": ["a"], "derivations": [derivation] }] });
        verify(&certificate, &[&read(EVEN)]).unwrap()
    };
    assert_eq!(with_claim(json!({ "closure": "a?" })).proved, 1);
    assert_eq!(
        with_claim(json!({ "holds": false, "within": "(a a)*", "counterexample": ["a"] })).verified,
        Some(false)
    );
}

#[test]
fn a_claim_may_be_downward_closed_without_looking_so() {
    assert!(passes(&changed(LOOP, json!({ "/claim/closure": "ε | a | a a+" })), &[&read(LOOP)]));
}

#[test]
fn a_class_in_a_claim_keeps_the_members_that_are_named_beside_it() {
    let source = higman::Source::new("in.regex", "<[^<>]*>").with_unicode(true);
    let subject = higman::ask::Subject::read(&source, &higman::Reading::default()).unwrap();
    let budget = crate::support::unlimited();
    for within in [r#""<" "[^<>]"* ">" | x"#, r#"[^"[^<>]"]* | x"#] {
        let property = higman::ask::Property::Within(within);
        let answer = higman::ask::Asker::new(&budget).check(&subject, property).unwrap().general();
        let opposite = json!({ "holds": answer.verdict() == Some(false), "within": within });
        assert!(super::is_proved(Some(answer.clone()), &[&subject], Some(property)));

        let mut claim = json!({ "version": 1, "claim": opposite });
        if answer.verdict() == Some(true) {
            claim["claim"]["counterexample"] = json!(["<", "x", ">"]);
        }
        let forged = super::with_evidence(super::parse(&claim).unwrap(), &[&subject], &mut answer.clone(), 100_000);
        assert!(!passes(&forged, &[&subject]), "{within}");
    }
}
