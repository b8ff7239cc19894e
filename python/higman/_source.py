"""An input as plain data, and the one way that a question gets to the native part."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from . import _native
from ._arguments import Limits
from ._errors import warn

#: The name of a file, and its content. For a module that could not be read, that is the reason as a string.
File = tuple[str, bytes | str]


@dataclass(eq=False)
class Source:
    """Files as they were when they were read, and the options for that.

    A pickle holds these, and reads them anew. Users store pickles, so this class and `Question` keep their paths and
    fields.
    """

    file: File
    modules: list[File]
    options: str
    post: list[str] | None
    told: set[str] = field(default_factory=set)

    @cached_property
    def native(self) -> _native.Input:
        return _native.Input(self.file, self.modules, self.options, self.post)

    def tell(self) -> None:
        """Warns of each note of the reader once."""
        new = [note for note in self.native.notes() if note not in self.told]
        self.told.update(new)
        warn(new)

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}


@dataclass(frozen=True)
class Question:
    """A request about one input or two."""

    request: Mapping[str, object]
    sources: list[Source]
    attachment: File | None = None

    def ask(self, limits: Limits) -> _native.Reply:
        inputs = [source.native for source in self.sources]
        try:
            return _native.ask(json.dumps(self.request), inputs, self.attachment, limits)
        finally:
            for source in self.sources:
                source.tell()
