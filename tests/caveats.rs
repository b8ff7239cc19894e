//! No answer says more than is known: whatever is made from an approximated input says so, and an empty "holds" gets a note.

use crate::support::exported::FORMATS;
use crate::support::{steps, unlimited};
use higman::ask::{Asker, Certificate, Property, Subject};
use higman::export::{self, Abstraction, Format};
use higman::{DownSet, Engine, Language, Letters, Reading, SchemeWithStates, Separation, Source, transform};

/// Its one word is `b`, but the exception is recursive.
const EXCEPTION: &str = "s ::= ('a'+ | 'b') - p\np ::= 'a' p 'a' | 'a' | 'a' 'a'\nother ::= 'c' | 'd' - 'd'";

fn approximated() -> Vec<Source> {
    let program = "let rec go n = if n > 0 then (print_string \"a\"; go (n - 1))\nlet () = go 100";
    let mut sources = vec![Source::new("in.ebnf", EXCEPTION)];
    sources.extend(cfg!(feature = "ocaml").then(|| Source::new("in.ml", program)));
    sources
}

fn subject(source: &Source) -> Subject {
    Subject::read(source, &Reading::default()).unwrap()
}

#[track_caller]
fn assert_qualified(abstraction: Abstraction<'_>, formats: &[Format]) {
    for &format in formats {
        let text = abstraction.write(format, &unlimited()).unwrap();
        assert!(text.contains("ABSTRACTED") && !text.contains("the exact"), "{text}");
    }
    assert!(abstraction.write(Format::Json, &unlimited()).unwrap().contains(r#""abstracted":[{"#));
}

#[test]
fn every_way_from_an_approximated_input_to_an_export_keeps_its_caveats() {
    let budget = unlimited();
    for source in approximated() {
        let language = Language::read(&source, &Reading::default()).unwrap();
        let scheme = source.scheme().unwrap();
        let mut with_states = SchemeWithStates::new(scheme.clone(), 0);
        with_states.emit(0, "a", &[0]).emit(0, "e", &[]);
        let schemes = [
            language.to_scheme(),
            transform::productive(&scheme, &budget).unwrap(),
            transform::normalize(&scheme, &budget).unwrap(),
            transform::simplify(&scheme, &budget).unwrap(),
            transform::narrow(&scheme, Letters::Each(&["a"]), &budget).unwrap(),
            transform::lower(&scheme, &budget).unwrap(),
            transform::transduce(&scheme, &"e -> q(e).  a q(x) -> q(a x).  final q.".parse().unwrap(), &budget)
                .unwrap(),
            with_states.without_states(&budget).unwrap(),
            scheme,
        ];
        let by_paths = Reading::default().with_branching(higman::Branching::Paths);
        let made = schemes.iter().map(|scheme| Language::new(scheme, &by_paths).unwrap());
        for language in made.chain([language.clone(), language.complement(&budget).unwrap()]) {
            let closure =
                language.closure_reporting(Engine::Auto, &budget, |bound| assert!(!bound.caveats().is_empty()));
            assert_qualified(Abstraction::closure(&closure), &FORMATS);
            let set = closure.exact().unwrap();
            for part in set.ideals(&budget).unwrap().iter().chain([&set, &set.coarsest()]) {
                assert_qualified(Abstraction::set(part), &FORMATS);
            }
        }
        let other: Language = "<S> ::= z".parse().unwrap();
        let Ok(Separation::Separable(separator)) = other.separate(&language, Engine::Auto, &budget) else { panic!() };
        assert_qualified(Abstraction::separator(&separator), &[Format::Dot, Format::Promela, Format::Mata]);
        assert_qualified(Abstraction::set(&separator.layers()[0]), &FORMATS);
        let Ok(Separation::Inseparable(pattern)) = language.separate(&language, Engine::Auto, &budget) else {
            panic!()
        };
        assert_qualified(Abstraction::set(&pattern.ideal), &FORMATS);
    }
}

#[test]
fn a_saved_closure_and_a_certificate_of_an_approximated_input_are_qualified() {
    let budget = unlimited();
    let asker = Asker::new(&budget);
    for source in approximated() {
        let subject = subject(&source);
        let mut answer = asker.closure(&subject).unwrap().general();
        let saved: DownSet = export::text(&answer, true).parse().unwrap();
        assert_eq!(Some(saved.caveats()), answer.caveats.as_ref());

        let mut certificate = Certificate::claiming(&answer, &[&subject], None).unwrap();
        asker.certify(&mut certificate, &[&subject], &mut answer).unwrap();
        let verified = asker.verify(&certificate, &[&subject]).unwrap().general();
        assert!(export::text(&verified, false).starts_with("verified for the model\n"));
        assert_eq!(serde_json::json!(verified)["about_model"], true);
    }
    let summed: DownSet = "# abstracted: 5 places in a.ml\n# assumed: the behaviour of `f`, `g`\na*".parse().unwrap();
    assert_eq!((summed.caveats().abstracted.len(), summed.caveats().assumed.len()), (1, 2));
}

#[test]
fn the_set_of_a_stopped_closure_is_exported_as_a_bound() {
    let closure = "S -> a (b e).".parse::<Language>().unwrap().closure(Engine::Auto, &steps(0));
    for set in closure.set.ideals(&unlimited()).unwrap().iter().chain([&closure.set]) {
        assert!(Abstraction::set(set).write(Format::Dot, &unlimited()).unwrap().contains("NOT EXACT"));
    }
}

#[test]
fn an_ignored_exception_counts_only_where_the_start_reaches_it() {
    let source = Source::new("in.ebnf", EXCEPTION).with_strict(true);
    assert!(source.read().unwrap_err().to_string().contains("in.ebnf:1:20: this exception was ignored"));
    assert!(source.with_start("other").read().unwrap().caveats().is_empty());
    let twice =
        Source::new("in.ebnf", "s ::= 'a'+ - p | 'é' ('b' - p)\n | 'c' - p\np ::= 'a' p 'a' | 'a'").read().unwrap();
    let places: Vec<_> = twice.caveats().abstracted.iter().map(|place| (place.line, place.column)).collect();
    assert_eq!(places, [(1, 12), (1, 27), (2, 8)]);
}

#[test]
fn an_approximated_property_is_pointed_out() {
    let (word, property) = (subject(&Source::new("in.bnf", "<S> ::= a")), subject(&Source::new("in.ebnf", EXCEPTION)));
    let answer = Asker::new(&unlimited()).check(&word, Property::WithinLanguage(&property)).unwrap();
    assert!(answer.finding.holds && !answer.caveats.unwrap().is_empty());
    assert!(answer.notes[0].contains("the property is abstracted"));
}

#[cfg(feature = "ocaml")]
mod programs {
    use super::*;
    use higman::ask::Demand;

    const POST: &str = "external post : (unit -> unit) -> unit = \"post\"\n";

    #[test]
    fn an_event_that_no_run_writes_gets_a_note_that_is_no_guess() {
        for (text, is_noted) in [
            ("let m = Mutex.create ()\nlet unused () = Mutex.lock m", true),
            ("let () = if false then Mutex.lock (Mutex.create ())", true),
            ("let () = Mutex.lock (Mutex.create ())", false),
        ] {
            let text = format!("{text}\nlet () = ()");
            let input = Source::new("in.ml", &text).with_events(&["Mutex.lock"]).with_strict(true).read().unwrap();
            assert_eq!(input.notes().concat().contains("`Mutex.lock`, but no run writes it"), is_noted, "{text}");
        }
    }

    #[test]
    fn a_program_in_which_no_task_runs_gets_a_note() {
        for (text, note) in [
            ("let () = post (fun () -> assert false); exit 0", "no task ever runs"),
            ("let () = post (fun () -> assert false); while true do () done", "no task ever runs"),
            ("let () = if Random.bool () then (post (fun () -> assert false); exit 0)", "no task ever runs"),
            ("let () = post (fun () -> exit 0)", ""),
        ] {
            let program = subject(&Source::new("in.ml", &format!("{POST}{text}")).with_post(&["post"]));
            let answer = Asker::new(&unlimited()).schedules(&program, Demand::Safe).unwrap();
            assert!(answer.finding.holds);
            assert!(answer.notes.concat().starts_with(note) && answer.notes.is_empty() == note.is_empty(), "{text}");
        }
    }

    #[test]
    fn a_holds_names_just_the_foreign_functions_that_must_not_raise() {
        let text =
            "let load path =\n Log.start (); let c = open_in path in Json.read c; Xml.read c; close_in c; Log.stop ()";
        let source = Source::new("in.ml", text).with_entry("load").with_track(&["open_in"]).with_events(&["close_in"]);
        let check = |source: &Source, property| Asker::new(&unlimited()).check(&subject(source), property).unwrap();
        let property = subject(&Source::new("in.bnf", "<S> ::= open_in close_in"));
        for property in [Property::Within("open_in close_in"), Property::WithinLanguage(&property)] {
            let answer = check(&source, property);
            assert!(answer.finding.holds && answer.notes.len() == 2, "{:?}", answer.notes);
            for (note, name) in answer.notes.iter().zip(["Json.read", "Xml.read"]) {
                assert!(note.contains(&format!("`raises = {name}` shows")), "{note}");
                assert!(!check(&source.clone().with_raises(&[name]), property).finding.holds);
            }
        }
        assert_eq!(check(&source, Property::Within("open_in close_in?")).notes, [""; 0]);
        assert_eq!(
            check(&source.with_never_raises(&["Json.read", "Xml.read"]), Property::Within("open_in close_in")).notes,
            [""; 0]
        );

        let tasks =
            Source::new("in.ml", &format!("{POST}let () = post (fun () -> Mailer.send ())")).with_post(&["post"]);
        let answer = Asker::new(&unlimited()).schedules(&subject(&tasks), Demand::Safe).unwrap();
        assert!(answer.finding.holds && answer.notes[0].contains("`raises = Mailer.send`"));
    }
}
