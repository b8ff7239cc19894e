"""Downward closures, separators and the diagonal problem, for recursion schemes, grammars and programs.

>>> import higman
>>> scheme = higman.parse("S -> F e.  F x -> x | a (F (b x)).", format="hrs")
>>> scheme.closure()
<Closure a* b*>
>>> scheme.check(within="(a b)*").counterexample
['a', 'a', 'b', 'b']

`read` and `parse` give a `Scheme`, which has one method for each command of the tool. Options keep their names from the
command line, and results have its JSON keys as attributes. Notes are warnings of the category `Note`.
"""

from . import _native, _results
from ._arguments import LimitOptions, QuestionOptions, ReadOptions
from ._build import from_grammar, from_rules
from ._errors import Error, InputError, InternalError, LimitError, Note
from ._records import (
    Abstracted,
    Assumed,
    Automaton,
    Certificate,
    Doubt,
    Event,
    Explanation,
    Nonterminal,
    Repetition,
    Step,
    Task,
    TaskRun,
    Trace,
)
from ._regular import Closure, Separation
from ._results import *  # noqa: F403
from ._scheme import Scheme, parse, read

__version__ = _native.VERSION
__all__ = [
    "Abstracted",
    "Assumed",
    "Automaton",
    "Certificate",
    "Closure",
    "Doubt",
    "Error",
    "Event",
    "Explanation",
    "InputError",
    "InternalError",
    "LimitError",
    "LimitOptions",
    "Nonterminal",
    "Note",
    "QuestionOptions",
    "ReadOptions",
    "Repetition",
    "Scheme",
    "Separation",
    "Step",
    "Task",
    "TaskRun",
    "Trace",
    "from_grammar",
    "from_rules",
    "parse",
    "read",
]
__all__ += _results.__all__

# Tracebacks and pickles name each class by its public path, which does not change.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
