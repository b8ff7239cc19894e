"""Schemes and grammars from Python data."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias, Unpack

from . import _arguments, _native
from ._arguments import ReadOptions, require
from ._errors import InputError, warn
from ._scheme import Scheme, parse

#: A name, a tuple that applies its first item to the others, or a list of alternatives.
Term: TypeAlias = str | Sequence["Term"]
#: A kind, a name, and the positions of earlier terms.
_Flat: TypeAlias = tuple[str, str, list[int]]


def from_rules(
    rules: Mapping[str, Term] | Mapping[tuple[str, ...], Term] | Mapping[str | tuple[str, ...], Term],
    **options: Unpack[ReadOptions],
) -> Scheme:
    """A recursion scheme. A key is a nonterminal, or a tuple of one and its parameters. The first is the start,
    unless `start` names another.

    In a term, a tuple applies its first item to the others, and a list is a choice. A name that is no parameter and has
    no rule is a letter. So `S -> F e.  F x -> x | a (F (b x)).` is:

    >>> from_rules({"S": ("F", "e"), ("F", "x"): ["x", ("a", ("F", ("b", "x")))]}).closure()
    <Closure a* b*>
    """
    heads: list[tuple[str, ...]] = [
        (key,) if isinstance(key, str) else require("a key", key, str, tuple) for key in _keys(rules)
    ]
    if not all(head and all(isinstance(name, str) for name in head) for head in heads):
        raise TypeError("a key must be a string, or a tuple of strings")
    nonterminals = {head[0] for head in heads}
    terms: list[_Flat] = []
    flat = []
    for (name, *parameters), body in zip(heads, rules.values(), strict=True):
        flat.append((name, parameters, _flatten(body, set(parameters), nonterminals, terms)))
    _note_capitals((name for kind, name, _ in terms if kind == "letter"), nonterminals, options)
    start = options.pop("start", None)
    if start is not None:
        # The text may spell the names of rules in another way, so the start is put first here.
        if require("start", start, str) not in nonterminals:
            raise InputError(f"start names `{start}`, which is no rule here")
        flat.sort(key=lambda rule: rule[0] != start)
    text = _native.scheme_text(terms, flat, _arguments.limits(options, ReadOptions.__optional_keys__))
    return parse(text, "hrs", name="<rules>", **options)


def from_grammar(rules: Mapping[str, Iterable[Sequence[str]]], **options: Unpack[ReadOptions]) -> Scheme:
    """A context-free grammar. Each nonterminal has its alternatives, and each of those is a list of symbols.

    The first key is the start, and a symbol that is no key is a letter.

    >>> from_grammar({"S": [["a", "S", "b"], []]}).closure()
    <Closure a* b*>
    """
    # A nonterminal keeps its name in messages wherever that can be written.
    spelled = {
        name: name if re.fullmatch(r"\w[\w'-]*", require("a key", name, str), re.ASCII) else f"rule {number}"
        for number, name in enumerate(_keys(rules), 1)
    }
    lines: list[str] = []
    letters: set[str] = set()
    for name, alternatives in rules.items():
        written = []
        for alternative in require(f"the alternatives of {name!r}", alternatives, Iterable):
            symbols = _arguments.names("an alternative", require("an alternative", alternative, list, tuple))
            letters.update(symbol for symbol in symbols if symbol not in spelled)
            parts = [f"<{spelled[symbol]}>" if symbol in spelled else json.dumps(symbol) for symbol in symbols]
            written.append(" ".join(parts) or '""')
        # A nonterminal without an alternative derives nothing, and nor does one that only calls itself.
        lines.append(f"<{spelled[name]}> ::= {' | '.join(written) or f'<{spelled[name]}>'} ;")
    if "" in letters:
        raise InputError('"" is no letter; the empty word is the alternative []')
    _note_capitals(letters, spelled.keys(), options)
    start = options.get("start")
    options["start"] = start and spelled.get(start, start)
    return parse("\n".join(lines), "bnf", name="<grammar>", **options)


def _keys(rules: object) -> list[str]:
    keys = list(require("rules", rules, Mapping))
    if not keys:
        raise InputError("there is no rule")
    return keys


def _flatten(body: Term, parameters: set[str], nonterminals: set[str], terms: list[_Flat]) -> int:
    """Adds a term after its parts, and returns its position. A part that is shared is added once."""
    positions: dict[int, int] = {}
    entered: set[int] = set()
    stack = [(body, False)]
    while stack:
        term, has_parts = stack.pop()
        if id(term) in positions:
            continue
        if isinstance(term, str):
            kind = "parameter" if term in parameters else "nonterminal" if term in nonterminals else "letter"
            terms.append((kind, term, []))
        elif has_parts:
            terms.append(("choice" if isinstance(term, list) else "apply", "", [positions[id(part)] for part in term]))
        elif not require("a term", term, str, tuple, list):
            raise InputError(f"{term!r} is no term; a word ends with the leaf 'e'")
        elif id(term) in entered:
            raise InputError("a term holds itself; give it a rule, and use its name")
        else:
            entered.add(id(term))
            stack += [(term, True), *((part, False) for part in reversed(term))]
            continue
        positions[id(term)] = len(terms) - 1
    return positions[id(body)]


def _note_capitals(letters: Iterable[str], nonterminals: Iterable[str], options: ReadOptions) -> None:
    """Points out letters that look like the nonterminals."""
    suspects = sorted({letter for letter in letters if letter[:1].isupper()})
    if suspects and all(name[:1].isupper() for name in nonterminals):
        note = f"these have no rule, and were read as letters: {', '.join(suspects[:8])}"
        if options.get("strict"):
            raise InputError(note)
        warn([note])
