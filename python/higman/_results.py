"""The results of questions. Each attribute is the JSON key of its name, and is `None` where JSON leaves that out.

A result with a verdict is true if the command line would exit with 0, and `str` gives what that prints.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from ._records import (
    Abstracted,
    Assumed,
    Certificate,
    Doubt,
    Explanation,
    Nonterminal,
    Repetition,
    Step,
    Task,
    TaskRun,
    Trace,
    Word,
)

__all__ = [
    "Check",
    "Comparison",
    "Diagonal",
    "Info",
    "Reachability",
    "Result",
    "Schedules",
    "Transformed",
    "Verification",
    "Words",
]


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """What all results have.

    A verdict is about a model of the input. It holds of the input itself if `abstracted` and `assumed` are empty.
    `notes` has what was also issued as warnings, and `certificate` a proof if one was asked for.
    """

    version: int = field(default=1, repr=False)
    abstracted: list[Abstracted] = field(default_factory=list, repr=False)
    assumed: list[Assumed] = field(default_factory=list, repr=False)
    classes: list[str] = field(default_factory=list, repr=False)
    limit: str | None = field(default=None, repr=False)
    notes: list[str] = field(default_factory=list, repr=False)
    certificate: Certificate | None = field(default=None, repr=False)
    _json: str = field(repr=False)
    _text: str = field(repr=False)

    def to_json(self) -> str:
        """What the command line prints with `--format json`."""
        return self._json

    def __str__(self) -> str:
        return self._text.removesuffix("\n")

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self._text.removesuffix("\n"))


@dataclass(frozen=True, kw_only=True)
class Diagonal(Result):
    """Whether some letters can all be many in one tree. With the default letters, `each` has the verdict on each."""

    unbounded: bool
    letters: list[str]
    each: dict[str, bool] | None = None
    maximal_sets: list[list[str]] | None = None
    explanation: Explanation | None = None

    def __bool__(self) -> bool:
        return self.unbounded


@dataclass(frozen=True, kw_only=True)
class Reachability(Result):
    """Whether a leader and some contributors can write a value, and how."""

    reachable: bool
    contributors: int | None = None
    schedule: list[Step] | None = None

    def __bool__(self) -> bool:
        return self.reachable


@dataclass(frozen=True, kw_only=True)
class Schedules(Result):
    """Whether all schedules meet a demand. If not: a `schedule`, and the `cycle` or the tasks `piling` up after it."""

    holds: bool
    schedule: list[TaskRun] | None = None
    cycle: list[TaskRun] | None = None
    piling: list[Task] | None = None

    def __bool__(self) -> bool:
        return self.holds


@dataclass(frozen=True, kw_only=True)
class Check(Result):
    """Whether a property holds, with a word that shows it. For a program, `trace` is a run that writes that word."""

    holds: bool
    counterexample: Word | None = None
    witness: Word | None = None
    trace: Trace | None = field(default=None, repr=False)
    children: list[int] | None = field(default=None, repr=False)
    part: str | None = field(default=None, repr=False)

    def __bool__(self) -> bool:
        return self.holds


@dataclass(frozen=True, kw_only=True)
class Verification(Result):
    """Whether a certificate proves its `claim`. `verified` is `None` if some part has no evidence."""

    verified: bool | None
    claim: dict[str, Any]
    about_model: bool
    proved: int
    failed: list[Doubt]
    unproved: list[Doubt]

    def __bool__(self) -> bool:
        return self.verified is True


@dataclass(frozen=True, kw_only=True)
class Comparison(Result):
    """How the closure on the left lies to that on the right, with words that show each difference."""

    relation: Literal["equal", "included", "includes", "incomparable"]
    only_left: Word | None
    only_right: Word | None
    left_word: Word | None
    right_word: Word | None
    differing_word: Word | None
    differing_side: Literal["left", "right"] | None

    def __bool__(self) -> bool:
        return self.relation == "equal"


@dataclass(frozen=True, kw_only=True)
class Words(Result):
    """The shortest `words`, or the smallest `trees`. All with fewer letters than `complete_below` are listed."""

    words: list[Word] | None = None
    trees: list[str] | None = None
    complete_below: int | None

    def __iter__(self) -> Iterator[Word | str]:
        return iter(self.trees or self.words or [])


@dataclass(frozen=True, kw_only=True)
class Info(Result):
    """The facts about a scheme. `longest` is the length of the longest word, as a string of digits."""

    order: int
    alphabet: list[str]
    safe: bool
    empty: bool | None
    finite: bool | None
    longest: str | None
    repeats: list[Repetition] | None = None
    nonterminals: list[Nonterminal] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Transformed(Result):
    """A scheme in the format `hrs`, which `higman.parse` reads."""

    order: int
    scheme: str
