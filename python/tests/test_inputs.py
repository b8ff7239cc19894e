"""Files, texts, data and options."""

import pickle
import warnings

import pytest

import higman

ODD_NAMES = ["br", "e", "end", "S'", "x y", '"', "\\", "\n", "ε", "epsilon", "<S>", "|", "😀", "%ENDG", "/*", "_", "1"]


def test_a_scheme_keeps_the_file_as_it_was(tmp_path):
    path = tmp_path / "é.regex"
    path.write_text("a.")
    with warnings.catch_warnings(action="ignore"):
        scheme = higman.read(path)
        path.unlink()
        for each in [scheme, pickle.loads(pickle.dumps(scheme))]:
            assert higman.parse("ab", "regex").check(within_file=each)


def test_each_input_has_its_own_options():
    text = "S -> a (b e)."
    assert higman.parse(text, "hrs", prefixes=True).check(within_file=higman.parse("ab", "regex")).counterexample == []
    assert higman.parse(text, "hrs").check(within_file=higman.parse("abc", "regex", prefixes=True))


def test_names_in_a_list_are_not_split():
    scheme = higman.from_grammar({"S": [["a,b", "S"], ["a"], ["b"]]})
    assert scheme.diagonal(["a,b"]) and not scheme.diagonal("a,b")


def test_a_note_is_one_warning_at_the_callers_line():
    with pytest.warns(higman.Note, match="each character") as caught:
        scheme = higman.parse("S -> aSb | ab", "bnf")
    assert [each.filename for each in caught] == [__file__] and len(scheme.notes) == 1
    assert scheme.compare(scheme)
    with pytest.raises(higman.InputError, match="strict"):
        higman.parse("S -> aSb | ab", "bnf", strict=True)


def test_a_verdict_warns_of_what_it_assumes():
    program = higman.parse('let () = print_string "start"; Mailer.send ()', "ocaml")
    with pytest.warns(higman.Note) as caught:
        assert program.check(within="start").assumed[0].name == "Mailer.send"
    assumed, raising = (str(each.message) for each in caught)
    assert assumed.startswith("assumed: the behaviour of `Mailer.send`") and '`raises="Mailer.send"`' in raising


def test_tasks_may_be_posted_by_any_name():
    text = 'external spawn : (unit -> unit) -> unit = "s"\nlet rec f () = spawn f; spawn f\nlet () = f ()'
    assert higman.parse(text, "ocaml", post="spawn").async_("bounded").piling[0].name == "f"


def test_a_fault_has_its_place():
    with pytest.raises(higman.InputError, match="in.hrs:2:6") as caught:
        higman.parse("S -> F.\nF -> ).", name="in.hrs")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.line, copy.column) == (2, 6)


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (higman.InputError, "cannot read", lambda _: higman.read("no such file")),
        (higman.InputError, "cannot read ./-", lambda _: higman.read("-")),
        (higman.InputError, "is no format", lambda _: higman.parse("a", "python")),
        (higman.InputError, "UTF-8", lambda _: higman.parse("S -> \ud800", "bnf")),
        (higman.InputError, "frontier", lambda _: higman.parse("S -> e.", "hrs", frontier=True, paths=True)),
        (higman.InputError, "timeout", lambda scheme: scheme.closure(timeout=float("nan"))),
        (higman.InputError, "memory", lambda scheme: scheme.closure(memory="much")),
        (higman.InputError, "none of", lambda scheme: scheme.closure().export("png")),
        (higman.InputError, "none of", lambda scheme: scheme.closure(engine="fast")),
        (higman.InputError, "count", lambda scheme: scheme.words(-1)),
        (higman.InputError, "two languages", lambda scheme: scheme.separate()),
        (higman.InputError, "no separator", lambda scheme: scheme.separate(scheme).export("dot")),
        (higman.InputError, "is an input", lambda scheme: scheme.closure(certificate=scheme.name)),
        (higman.InputError, "OCaml", lambda scheme: scheme.async_()),
        (higman.InputError, "another", lambda it: it.verify(it.closure(certificate=True).certificate, within="a")),
        (TypeError, "prefix", lambda _: higman.parse("S -> e.", prefix=True)),
        (TypeError, "prefixes", lambda _: higman.parse("S -> e.", prefixes="no")),
        (TypeError, "prefixes", lambda scheme: scheme.closure(prefixes=True)),
        (TypeError, "higman.parse", lambda _: higman.Scheme("S -> e.")),
        (TypeError, "one of", lambda scheme: scheme.check()),
        (TypeError, "only one", lambda scheme: scheme.check(word="a", within="a")),
        (TypeError, "Scheme", lambda scheme: scheme.separate("b*")),
    ],
)
def test_a_mistake(error, message, call):
    with pytest.raises(error, match=message):
        call(higman.read("corpora/paper/example2.hrs"))


def test_words_can_be_iterated():
    assert list(higman.parse("a|bc", "regex").words()) == [["a"], ["b", "c"]]


def test_an_empty_word_is_a_question():
    scheme = higman.from_grammar({"S": [["a"]]})
    assert not scheme.check(word=[]) and not scheme.check(text="") and scheme.check(subword="")


@pytest.mark.filterwarnings("ignore:.* is a letter")
@pytest.mark.parametrize("name", ODD_NAMES)
def test_any_name_is_a_letter(name):
    assert higman.from_grammar({"s": [["a", name]]}).words().words == [["a", name]]
    leaf = "end" if name == "e" else "e"
    assert higman.from_rules({"s": ("a", (name, leaf))}).words().words == [["a", name]]


@pytest.mark.parametrize("name", ODD_NAMES)
def test_any_name_is_a_nonterminal_or_a_parameter(name):
    assert str(higman.from_grammar({"s": [[name]], name: [["a", name], []]}).closure()) == "a*"
    assert higman.from_rules({"s": (name, "z"), (name, "x"): ("a", "x")}).words().words == [["a", "z"]]
    assert higman.from_rules({"s": ("f", "z"), ("f", name): ("a", name)}).words().words == [["a", "z"]]


def test_br_is_neither_a_choice_nor_renamed():
    with pytest.raises(higman.InputError, match="`br`.*list"):
        higman.from_rules({"s": ("br", "x", "y")})


def test_a_nonterminal_without_alternatives_has_no_word():
    with warnings.catch_warnings(action="ignore"):
        assert higman.from_grammar({"S": []}).info().empty


def test_a_missing_rule_is_pointed_out():
    with pytest.warns(higman.Note, match="read as letters: Expr"):
        higman.from_grammar({"S": [["Expr", "x"]]})


def test_bad_data_is_refused():
    loop = ["e"]
    loop.append(("a", loop))
    shared = "e"
    for _ in range(100):
        shared = ("a", shared, shared)
    for rules in [{}, {"S": ()}, {"S": loop}, {"S": shared}, {"S": ("S", "S")}, {"S": ("", "e")}]:
        with pytest.raises(higman.InputError):
            higman.from_rules(rules)
    for rules in [{"S": "a"}, {"S": ["a S"]}, {"S": [[1]]}, {1: [[]]}, ["S"]]:
        with pytest.raises(TypeError):
            higman.from_grammar(rules)


def test_the_start_of_rules_may_have_any_name():
    rules = {"first": ("a", "e"), "the other": ("b", "first")}
    assert str(higman.from_rules(rules, start="the other").closure()) == "b? a?"
    with pytest.raises(higman.InputError, match="no rule"):
        higman.from_rules(rules, start="third")


def test_a_certificate_must_be_one_or_a_path_that_can_be_written():
    scheme = higman.parse("S -> a e.", "hrs")
    for wrong in [None, 3]:
        with pytest.raises(TypeError, match="certificate must be"):
            scheme.verify(wrong)
        with pytest.raises(TypeError, match="certificate must be"):
            scheme.closure(certificate=wrong)
    with pytest.raises(higman.InputError, match="cannot write"):
        scheme.closure(certificate="x" * 300)


@pytest.mark.filterwarnings("ignore::higman.Note")
def test_a_module_that_cannot_be_read_counts_just_if_it_is_used(tmp_path):
    (tmp_path / "gone.ml").symlink_to("nowhere")
    assert str(higman.parse('let () = print_string "a"', "ocaml", with_=tmp_path).closure()) == "a?"
    with pytest.raises(higman.InputError, match="cannot read"):
        higman.parse("let () = Gone.run ()", "ocaml", with_=tmp_path)


@pytest.mark.filterwarnings("ignore::higman.Note")
def test_all_that_is_made_from_an_approximated_input_says_so():
    scheme = higman.parse("s ::= ('a'+ | 'b') - p\np ::= 'a' p 'a' | 'a' | 'a' 'a'", "ebnf")
    closure = scheme.closure(certificate=True)
    saved = higman.Closure.parse(closure.export("text"))
    for each in [closure, saved, pickle.loads(pickle.dumps(saved)), *closure.ideals()]:
        assert each.abstracted == closure.abstracted != []
        assert each.export("text").startswith("# abstracted:")
        assert "ABSTRACTED" in each.export("dot")
        assert "of a model" in repr(each)
    assert str(scheme.verify(closure.certificate)).startswith("verified for the model")
