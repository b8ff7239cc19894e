"""The results that are regular languages: closures and separators."""

import json
import re
import shutil
import subprocess
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self, TypeAlias, Unpack

from . import _arguments, _native
from ._arguments import LimitOptions, Limits, Names
from ._errors import Error, InputError, LimitError
from ._records import Automaton, Explanation, Word, record
from ._results import Result
from ._source import Question

Format: TypeAlias = Literal[
    "text", "json", "regex", "pcre", "ideals", "forbidden", "dot", "promela", "smtlib", "mata", "hrs"
]

#: A notebook shows text in place of a picture that would take longer, or whose source has more lines.
_DRAWING_SECONDS = 2
_DRAWING_LINES = 400


def _caveats(text: str) -> str:
    """The lines above a closure that say what it rests on."""
    lines = (line.strip() for line in text.splitlines())
    return "".join(f"{line}\n" for line in lines if line.startswith(("# abstracted:", "# assumed:")))


@dataclass(frozen=True, kw_only=True, eq=False)
class _Exportable(Result):
    _question: Question | None = field(default=None, repr=False, compare=False)

    def _language(self, limits: Limits) -> _native.Regular:
        raise NotImplementedError

    def _write(self, format: str, options: LimitOptions) -> str:
        limits = _arguments.limits(options)
        scheme = self._question.sources[0].native if self._question and format == "hrs" else None
        return self._language(limits).export(format, self._json, scheme, limits)

    def export(self, format: Format, **limits: Unpack[LimitOptions]) -> str:
        """What the command line prints with `--format`. One that would be too large raises `LimitError`."""
        if format == "text":
            return self._text
        return self._json + "\n" if format == "json" else self._write(format, limits)

    def automaton(self, **limits: Unpack[LimitOptions]) -> Automaton:
        """The minimal automaton."""
        return record(Automaton, json.loads(self._write("automaton", limits))["automaton"])

    def compile(self, **limits: Unpack[LimitOptions]) -> re.Pattern[str]:
        """The language as a pattern of `re`.

        If every letter is one character, it matches words as strings. Otherwise a space stands between two letters,
        or the first of `,;:/#!~` if a letter holds a space.
        """
        try:
            return re.compile(self._write("pcre", limits).removesuffix("\n"))
        except (RecursionError, OverflowError) as error:
            raise LimitError(f"the pattern is too large for `re`: {error}") from None

    def _repr_svg_(self) -> str | None:
        dot = shutil.which("dot")
        if dot is None:
            return None
        try:
            source = self.export("dot", timeout=_DRAWING_SECONDS)
            if source.count("\n") > _DRAWING_LINES:
                return None
            drawn = subprocess.run(
                [dot, "-Tsvg"],
                input=source,
                capture_output=True,
                encoding="utf-8",
                timeout=_DRAWING_SECONDS,
                check=True,
            )
        except (Error, OSError, subprocess.SubprocessError):
            return None
        return drawn.stdout


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Closure(_Exportable):
    """A downward closure. `==`, `<=`, `<` and `in` are about its words, and not about how it is written.

    If it is not `exact`, a limit was reached and it is an upper bound. Each method is then about that bound.
    If `abstracted` or `assumed` has an entry, it is the closure of a model of the input, and each export says so.
    """

    exact: bool
    regex: str
    alphabet: list[str]
    explanation: Explanation | None = None
    _set: _native.Regular

    @classmethod
    def parse(cls, expression: str, **limits: Unpack[LimitOptions]) -> Self:
        """Reads a closure expression, such as `a* (b|c)?`."""
        checked = _arguments.limits(limits)
        parsed = _native.Regular.parse(expression, checked)
        text = parsed.export("json", "{}", None, checked).removesuffix("\n")
        keys = json.loads(text)
        return record(cls, keys, _json=text, _text=_caveats(expression) + keys["regex"] + "\n", _set=parsed)

    def _part(self, keys: dict[str, Any], language: _native.Regular, regex: str) -> Self:
        """A part of this closure, which rests on the same model and limit."""
        document = json.dumps(keys | {"regex": regex}, ensure_ascii=False, separators=(",", ":"))
        bound = "" if self.exact else "# NOT EXACT: a part of an upper bound\n"
        text = f"{bound}{_caveats(self._text)}{regex}\n"
        return replace(self, regex=regex, explanation=None, certificate=None, _set=language, _json=document, _text=text)

    def _language(self, limits: Limits) -> _native.Regular:
        return self._set

    def ideals(self, **limits: Unpack[LimitOptions]) -> list[Self]:
        """The maximal ideals, whose union this is. An ideal is a product of factors such as `a?` and `(a|b)*`."""
        keys = {key: value for key, value in json.loads(self._json).items() if key != "explanation"}
        return [self._part(keys, ideal, text) for ideal, text in self._set.ideals(_arguments.limits(limits))]

    def factors(self, **limits: Unpack[LimitOptions]) -> list[list[str | frozenset[str]]]:
        """The maximal ideals as data. A string is an optional letter, and a set is the star of its letters."""
        ideals = self._set.factors(_arguments.limits(limits))
        return [[frozenset(letters) if is_star else letters[0] for is_star, letters in ideal] for ideal in ideals]

    def forbidden(self, count: int | None = None, **limits: Unpack[LimitOptions]) -> list[Word]:
        """The minimal words outside the closure, shortest first: all of them, or at most `count`."""
        most = 2**31 if count is None else _arguments.count("count", count)
        return self._set.forbidden(most, _arguments.limits(limits))

    def __contains__(self, word: Names) -> bool:
        """A string may be letters with spaces between them, or characters. It is refused if that makes a difference."""
        if not isinstance(word, str):
            return self._set.contains(_arguments.names("word", word), Limits())
        try:
            readings = [list(word), _arguments.names("word", word)]
        except InputError:
            readings = [list(word)]
        verdicts = {letters in self for letters in readings if all([letter] in self for letter in set(letters))}
        if len(verdicts) > 1:
            raise InputError(f"{word!r} may be characters or names of letters; give the letters as a list")
        return True in verdicts

    def __eq__(self, other: object) -> bool:
        return all(self._set.relation(other._set, Limits())) if isinstance(other, Closure) else NotImplemented

    def __le__(self, other: "Closure") -> bool:
        return self._set.relation(other._set, Limits())[0] if isinstance(other, Closure) else NotImplemented

    def __lt__(self, other: "Closure") -> bool:
        if not isinstance(other, Closure):
            return NotImplemented
        return self._set.relation(other._set, Limits()) == (True, False)

    def __hash__(self) -> int:
        return hash(frozenset(self._set.long_letters(Limits())))

    def __str__(self) -> str:
        return self.regex

    def __repr__(self) -> str:
        kind = "Closure of a model" if self.abstracted or self.assumed else "Closure"
        return f"<{kind} {self.regex}>" if self.exact else f"<{kind}, NOT EXACT: an upper bound {self.regex}>"

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_set": self._set.store(Limits())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _set=_native.Regular.restore(state["_set"], Limits()))


@dataclass(frozen=True, kw_only=True)
class Separation(_Exportable):
    """Whether a piecewise testable language includes one language and misses another.

    If so, `formula` is such a separator, and it can be exported. It has the words in an odd number of its `layers`.
    If not, `pattern` rules one out.
    """

    separable: bool
    formula: str | None = None
    longest_subword: int | None = field(default=None, repr=False)
    layers: list[str] | None = field(default=None, repr=False)
    alphabet: list[str] | None = field(default=None, repr=False)
    pattern: str | None = None
    left_word: Word | None = field(default=None, repr=False)
    right_word: Word | None = field(default=None, repr=False)
    common_word: Word | None = field(default=None, repr=False)
    disjoint: bool | None = field(default=None, repr=False)
    _separator: _native.Regular | None = field(default=None, repr=False, compare=False)

    def _language(self, limits: Limits) -> _native.Regular:
        if not self.separable or self._question is None:
            raise InputError("there is no separator")
        if self._separator is not None:
            return self._separator
        # A pickle has no separator, and nor has an answer whose evidence was cut short.
        request = {**self._question.request, "full": True, "certify": False}
        found = replace(self._question, request=request).ask(limits).regular
        if found is None:
            raise LimitError("there is a separator, but it was not found within the limits")
        return found

    def __bool__(self) -> bool:
        return self.separable

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_separator": None}
