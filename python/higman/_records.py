"""The parts of results. Each attribute is the JSON key of its name."""

import os
import types
import typing
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from typing import Any, TypeAlias, TypeVar

from ._arguments import Path

T = TypeVar("T")
#: The names of some letters, in order.
Word: TypeAlias = list[str]


@dataclass(frozen=True)
class Abstracted:
    """A place at which the model of an input may have words that the input lacks."""

    file: str
    line: int
    column: int
    reason: str


@dataclass(frozen=True)
class Assumed:
    """Something that the model of a program cannot see, and takes for granted."""

    file: str
    line: int
    name: str
    reason: str


@dataclass(frozen=True)
class Event:
    """A letter that a run writes, with its place."""

    letter: str
    file: str
    line: int
    function: str
    called_from: int | None = None
    called_from_file: str | None = None


@dataclass(frozen=True)
class Trace:
    """A run of a program, and the abstracted places that it passes."""

    events: list[Event]
    abstracted: list[Abstracted]
    raised: Event | None = None


@dataclass(frozen=True)
class Explanation:
    """The method behind an answer, and what shows it. The wording may change."""

    method: str
    evidence: list[str]


@dataclass(frozen=True)
class Step:
    """An action of the leader, which is process 0, or of a contributor."""

    process: int
    action: str


@dataclass(frozen=True)
class Task:
    """A function that is posted."""

    name: str
    file: str
    line: int


@dataclass(frozen=True)
class TaskRun:
    """One task, from its start to its end. The top level of the program has no `task`."""

    task: Task | None
    posts: list[Task]
    failure: Event | None
    abstracted: list[Abstracted]


@dataclass(frozen=True)
class Doubt:
    """A part of a claim that is not proved."""

    part: str
    reason: str


@dataclass(frozen=True)
class Repetition:
    """A rule that repeats without bound, and what it writes if that is known."""

    rule: str
    line: int | None
    word: Word | None


@dataclass(frozen=True)
class Nonterminal:
    """A nonterminal, with its sort."""

    name: str
    sort: str
    order: int


@dataclass(frozen=True)
class Automaton:
    """A minimal automaton without its dead state. A transition is a source, a letter and a target."""

    states: int
    initial: int
    accepting: list[int]
    transitions: list[tuple[int, str, int]]


@dataclass(frozen=True, repr=False)
class Certificate:
    """A claim, and evidence for it. Its `text` is the JSON that `higman verify` reads."""

    text: str

    def write(self, path: Path) -> None:
        """Writes the file, whole or not at all."""
        target = os.path.realpath(path)
        draft = os.path.join(os.path.dirname(target), f".higman{os.urandom(4).hex()}")
        try:
            with open(draft, "x", encoding="utf-8") as file:
                file.write(self.text)
            os.replace(draft, target)
        finally:
            if os.path.exists(draft):
                os.remove(draft)

    def __repr__(self) -> str:
        return f"<Certificate of {len(self.text)} characters>"


@cache
def _key_types(kind: Any) -> dict[str, Any]:
    return {each.name: each.type for each in fields(kind)}


def record(kind: type[T], keys: dict[str, Any], **more: Any) -> T:
    """The dataclass for a JSON object."""
    declared = _key_types(typing.cast(Any, kind))
    return kind(**{key: _typed(declared[key], value) for key, value in keys.items()}, **more)


def _typed(kind: Any, value: Any) -> Any:
    if not isinstance(value, (dict, list)):
        return value
    if isinstance(kind, types.UnionType):
        kind = typing.get_args(kind)[0]
    if isinstance(value, dict):
        return record(typing.cast(Any, kind), value) if is_dataclass(kind) else value
    if typing.get_origin(kind) is tuple:
        return tuple(value)
    item = typing.get_args(kind)[0]
    return value if item in (str, int) else [_typed(item, each) for each in value]
