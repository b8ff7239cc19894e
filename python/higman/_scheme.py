"""An input, with one method for each command."""

import contextlib
import json
import os
import tempfile
from collections.abc import Iterable
from typing import Any, Literal, TypeVar, Unpack, cast

from . import _arguments, _native
from ._arguments import LimitOptions, Limits, Names, Path, QuestionOptions, ReadOptions, file_name, names, require
from ._errors import InputError, LimitError, warn
from ._records import Certificate, record
from ._regular import Closure, Separation
from ._results import (
    Check,
    Comparison,
    Diagonal,
    Info,
    Reachability,
    Result,
    Schedules,
    Transformed,
    Verification,
    Words,
)
from ._source import File, Question, Source

R = TypeVar("R", bound=Result)


class Scheme:
    """A program, scheme, grammar or automaton. `read`, `parse`, `from_rules` and `from_grammar` make one.

    Each question takes `timeout` in seconds, `memory`, `engine` and `full`. At a limit it raises `LimitError`.
    With `certificate=True` the result has a proof, and a path in place of `True` also writes that to a file.
    """

    def __init__(self, source: Source) -> None:
        if not isinstance(source, Source):
            raise TypeError("make a Scheme with higman.read or higman.parse")
        self._source = source

    @property
    def name(self) -> str:
        """What messages call it."""
        return self._source.file[0]

    @property
    def notes(self) -> list[str]:
        """What was guessed in reading it, and what in it looks like a slip. Each was also a warning."""
        return sorted(self._source.told)

    def __repr__(self) -> str:
        return f"<Scheme {self.name!r}>"

    def closure(
        self, *, explain: bool = False, certificate: bool | Path = False, **options: Unpack[QuestionOptions]
    ) -> Closure:
        """All subwords of all words. At a limit this warns, and returns an upper bound that is not `exact`."""
        request = {"command": "closure", "explain": require("explain", explain, bool)}
        return _answer(Closure, self._question(request), options, certificate)

    def diagonal(
        self,
        letters: Names | None = None,
        *,
        explain: bool = False,
        certificate: bool | Path = False,
        **options: Unpack[QuestionOptions],
    ) -> Diagonal:
        """Whether these letters can all be many in one tree. By default they are all that have a child."""
        request = {"command": "diagonal", "letters": _letters(letters), "explain": require("explain", explain, bool)}
        return _answer(Diagonal, self._question(request), options, certificate)

    def separate(
        self,
        other: "Scheme | None" = None,
        *,
        complement: bool = False,
        certificate: bool | Path = False,
        **options: Unpack[QuestionOptions],
    ) -> Separation:
        """Whether a piecewise testable language includes this one and misses the other, or the `complement`.

        With neither, this must be a `.cfg` file of two grammars.
        """
        _at_most_one(other=other, complement=complement)
        request = {"command": "separate", "complement": require("complement", complement, bool)}
        return _answer(Separation, self._question(request, other), options, certificate)

    def compare(self, other: "Scheme | None" = None, **options: Unpack[QuestionOptions]) -> Comparison:
        """How the two closures lie to each other. Without another, this must be a `.cfg` file of two grammars."""
        return _answer(Comparison, self._question({"command": "compare"}, other), options)

    def reach(
        self, contributor: "Scheme", *, initial: str, target: str, **options: Unpack[QuestionOptions]
    ) -> Reachability:
        """Whether this leader and any number of contributors can write `target` to a register that holds `initial`."""
        values = {"initial": require("initial", initial, str), "target": require("target", target, str)}
        question = self._question({"command": "reach", **values}, require("contributor", contributor, Scheme))
        return _answer(Reachability, question, options)

    def check(
        self,
        *,
        word: Names | None = None,
        text: str | None = None,
        subword: Names | None = None,
        within: str | None = None,
        within_file: "Scheme | Path | None" = None,
        tree_automaton: bool = False,
        certificate: bool | Path = False,
        **options: Unpack[QuestionOptions],
    ) -> Check:
        """Tests one property.

        - `word`: these letters are a word. `text` is the same, with each character as a letter.
        - `subword`: some word has these letters, in this order.
        - `within`: every word matches this expression. `within_file` is the same for a regular language.
        - `tree_automaton`: the automaton in this `.hrs` file accepts the tree of its scheme.
        """
        given = _at_most_one(
            word=word, text=text, subword=subword, within=within, within_file=within_file, tree_automaton=tree_automaton
        )
        if not given:
            raise TypeError("give one of word, text, subword, within, within_file, tree_automaton")
        name, value = given.popitem()
        if certificate is not False and name not in ("within", "within_file"):
            raise TypeError("certificate goes with within and within_file")
        request: dict[str, object] = {"command": name}
        if name in ("word", "subword"):
            request[name] = names(name, value)
        elif name in ("text", "within"):
            request[name] = require(name, value, str)
        return _answer(Check, self._question(request, self._property(within_file)), options, certificate)

    def async_(
        self, question: Literal["safe", "terminates", "bounded"] = "safe", **options: Unpack[QuestionOptions]
    ) -> Schedules:
        """Whether no schedule of the posted tasks fails, runs for ever, or piles up tasks."""
        request = {"command": "async", "question": require("question", question, str)}
        return _answer(Schedules, self._question(request), options)

    def net(self, format: Literal["pnml", "mist", "lola"] = "pnml", **options: Unpack[QuestionOptions]) -> str:
        """The Petri net of a program that posts tasks."""
        request = {"command": "net", "format": require("format", format, str), **_arguments.settings(options)}
        reply = self._question(request).ask(_limits(options))
        warn(reply.notes)
        return reply.text

    def verify(
        self,
        certificate: Certificate | Path,
        other: "Scheme | None" = None,
        *,
        letters: Names | None = None,
        within: str | None = None,
        within_file: "Scheme | Path | None" = None,
        complement: bool = False,
        **limits: Unpack[LimitOptions],
    ) -> Verification:
        """Checks a certificate about this input, or about this and the other, without the solver.

        The result has its `claim`. Any keyword but the limits refuses a certificate that answers another question.
        """
        _at_most_one(letters=letters, within=within, within_file=within_file, complement=complement)
        _at_most_one(other=other, within_file=within_file)
        checked = _arguments.limits(limits)
        file: File
        if isinstance(require("certificate", certificate, Certificate, str, os.PathLike), Certificate):
            file = ("<certificate>", cast(Certificate, certificate).text.encode())
        else:
            file = _load(cast(Path, certificate), [], checked, is_certificate=True)[0]
        request = {
            "command": "verify",
            "letters": _letters(letters),
            "within": None if within is None else require("within", within, str),
            "within_file": within_file is not None,
            "complement": require("complement", complement, bool),
        }
        question = self._question(request, other if other is not None else self._property(within_file), file)
        return _answer(Verification, question, cast(QuestionOptions, limits))

    def words(self, count: int = 10, *, max_length: int = 1000, **options: Unpack[QuestionOptions]) -> Words:
        """The shortest words, or the smallest trees of a scheme that has no words."""
        sizes = {"count": _arguments.count("count", count), "max_length": _arguments.count("max_length", max_length)}
        return _answer(Words, self._question({"command": "words", **sizes}), options)

    def info(self, **options: Unpack[QuestionOptions]) -> Info:
        """The order, sorts, safety, alphabet, emptiness and finiteness."""
        result = _answer(Info, self._question({"command": "info"}), options)
        if result.empty is None or result.finite is None:
            raise LimitError("undecided: a limit was reached", result)
        return result

    def transform(
        self,
        step: Literal["scheme", "productive", "normalize", "simplify", "narrow", "lower", "transduce"] = "scheme",
        *,
        letters: Names | None = None,
        with_: Path | None = None,
        **options: Unpack[QuestionOptions],
    ) -> Transformed:
        """The scheme as it is, or after one step. `narrow` takes `letters`, and `transduce` a transducer's file."""
        if (with_ is not None) != (step == "transduce") or letters is not None and step != "narrow":
            raise TypeError("only `narrow` takes letters; only `transduce` takes with_, and needs it")
        file = None if with_ is None else _load(with_, [], _limits(options))[0]
        request = {"command": "transform", "step": require("step", step, str), "letters": _letters(letters)}
        return _answer(Transformed, self._question(request, None, file), options)

    def _question(self, request: dict[str, Any], other: "Scheme | None" = None, file: File | None = None) -> Question:
        others = [] if other is None else [require("the other input", other, Scheme)._source]
        return Question(request, [self._source, *others], file)

    def _property(self, given: "Scheme | Path | None") -> "Scheme | None":
        """A file is read beside this input and not before, since that gives its `.` a meaning."""
        if given is None or isinstance(given, Scheme):
            return given
        own = json.loads(self._source.options)
        options = json.dumps({name: own[name] for name in ("strict", "unicode") if name in own})
        return Scheme(Source(_load(given, [], Limits())[0], [], options, None))


def read(path: Path, format: str | None = None, **options: Unpack[ReadOptions]) -> Scheme:
    """Reads a file. By default its `format` is recognised from the content and the extension.

    The options are those of the command line: `prefixes=True`, `events=["Mutex.lock"]`, `with_="src"` and so on.
    """
    limits = _arguments.limits(options, ReadOptions.__optional_keys__)
    file, *modules = _load(os.fspath(path), _project(options), limits)
    return _scheme(file, modules, format, options, limits)


def parse(
    text: str | bytes, format: str | None = None, *, name: str = "<text>", **options: Unpack[ReadOptions]
) -> Scheme:
    """The same as `read`, for a text. Messages call it by its `name`, whose extension can give the format."""
    limits = _arguments.limits(options, ReadOptions.__optional_keys__)
    if isinstance(require("text", text, str, bytes), str):
        options["encoding"] = "utf-8"
    content = text.encode(errors="surrogatepass") if isinstance(text, str) else text
    modules = _load(None, _project(options), limits) if options.get("with_") else []
    return _scheme((require("name", name, str), content), modules, format, options, limits)


def _scheme(file: File, modules: list[File], format: str | None, options: ReadOptions, limits: Limits) -> Scheme:
    post = options.get("post")
    source = Source(file, modules, _arguments.reading(format, options), None if post is None else names("post", post))
    source.native.read(limits)
    source.tell()
    return Scheme(source)


def _project(options: ReadOptions) -> Iterable[Path]:
    paths = options.get("with_") or []
    return [paths] if isinstance(paths, (str, os.PathLike)) else paths


def _load(path: Path | None, project: Iterable[Path], limits: Limits, is_certificate: bool = False) -> list[File]:
    name = None if path is None else file_name(path)
    return _native.load(name, [file_name(each) for each in project], is_certificate, limits)


def _letters(letters: Names | None) -> list[str] | None:
    return None if letters is None else names("letters", letters)


def _limits(options: QuestionOptions) -> Limits:
    return _arguments.limits(options, QuestionOptions.__optional_keys__)


def _at_most_one(**arguments: object) -> dict[str, Any]:
    given = {name: value for name, value in arguments.items() if value is not None and value is not False}
    if len(given) > 1:
        raise TypeError(f"give only one of {', '.join(given)}")
    return given


def _answer(kind: type[R], question: Question, options: QuestionOptions, certificate: bool | Path = False) -> R:
    if not isinstance(certificate, bool):
        _refuse_inputs(require("certificate", certificate, bool, str, os.PathLike), question)
    request = {**question.request, **_arguments.settings(options), "certify": certificate is not False}
    question = Question(request, question.sources, question.attachment)
    reply = question.ask(_limits(options))
    notes, proof = reply.notes, None if reply.certificate is None else Certificate(reply.certificate)
    more: dict[str, Any] = {"notes": notes, "certificate": proof, "_json": reply.json, "_text": reply.text}
    if kind is Closure:
        more |= {"_set": reply.regular, "_question": question, "limit": reply.limit}
        if reply.limit is not None:
            notes.append(f"undecided: {reply.limit}; the result is an upper bound")
            notes.extend(["there is no certificate, because there is no exact answer"] if certificate else [])
    elif kind is Separation:
        more |= {"_separator": reply.regular, "_question": question}
    result = record(kind, json.loads(reply.json), **more)
    if proof is not None and not isinstance(certificate, bool):
        proof.write(certificate)
    warn(notes)
    if reply.limit is not None and kind is not Closure:
        raise LimitError(f"undecided: {reply.limit}", result)
    return result


def _refuse_inputs(path: Path, question: Question) -> None:
    """Refuses a place for a certificate before the work is done."""
    target = os.path.realpath(path)
    inputs = [name for source in question.sources for name, _ in [source.file, *source.modules]]
    if target in map(os.path.realpath, inputs):
        raise InputError(f"cannot write {os.fspath(path)}: it is an input of this question")
    if not os.path.isdir(os.path.dirname(target)) or os.path.exists(target) and not os.path.isfile(target):
        raise InputError(f"cannot write {os.fspath(path)}: it is no file in a folder that exists")
    try:
        with contextlib.suppress(FileNotFoundError):
            os.close(os.open(target, os.O_WRONLY))
        tempfile.TemporaryFile(dir=os.path.dirname(target)).close()
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None
