"""The package gives what the command line gives."""

import dataclasses
import json
import pickle
import re
import shlex
import typing

import commands
import pytest
from conftest import ROOT

import higman

pytestmark = pytest.mark.filterwarnings("ignore::higman.Note")

PAGES = [ROOT / "README.md", *sorted((ROOT / "book/src").rglob("*.md")), *sorted((ROOT / "corpora").rglob("*.md"))]
SHOWN = {line for page in PAGES for line in re.findall(r"^\$ higman (.* corpora/.*)", page.read_text(), re.MULTILINE)}
UNSHOWN = [
    "reach corpora/studies/leader.hrs corpora/studies/worker.hrs --initial idle --target commit",
    "check corpora/studies/resource.hrs --tree-automaton",
    "check corpora/classic/blocks.regex --within-file corpora/classic/tag.regex",
    "compare corpora/classic/tag.regex corpora/classic/a-then-b.bnf",
    "closure corpora/paper/example1.hrs --engine reference",
    "info corpora/paper/example2.hrs",
    "async corpora/programs/race.ml --question terminates",
    *(f"async corpora/programs/race.ml --format {format}" for format in ["pnml", "mist", "lola"]),
]
FORMATS = ["regex", "pcre", "ideals", "forbidden", "dot", "promela", "smtlib", "mata", "hrs"]


def assert_has_keys(value, expected):
    """Each key of the JSON is an attribute, down to the leaves. Where one is `None`, its type says so."""
    if dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            assert getattr(value, field.name) is not None or type(None) in typing.get_args(field.type), field.name
        for key, inner in expected.items():
            assert_has_keys(getattr(value, key), inner)
    elif isinstance(expected, list):
        for item, inner in zip(value, expected, strict=True):
            assert_has_keys(item, inner)
    else:
        assert value == expected


def unspelled(text):
    """A text without the names of options, which the package and the command line spell differently."""
    text = text.replace("--format json says how", "the JSON says how")
    text = re.sub(r'`\w+=(True|…|\\?"[^`]*")(, \w+=True)?`', "OPTION", text)
    return re.sub(
        r"(--(from|choice|entry|grammar|post) [\w.,]+|--raises [A-Z][\w.,]+|--paths --prefixes)|--[a-z-]+",
        "OPTION",
        text,
    )


def test_the_manual_has_commands():
    assert len(SHOWN) > 80


@pytest.mark.parametrize("line", [*sorted(line for line in SHOWN if "--automaton" not in line), *UNSHOWN])
def test_a_command(tool, line):
    words = shlex.split(line)
    printed = tool(*words)
    if printed.returncode == 2:
        with pytest.raises(higman.InputError) as caught:
            commands.run(words)
        assert "--" not in str(caught.value) and unspelled(f"error: {caught.value}\n") in unspelled(printed.stderr)
        return
    result, format = commands.run(words)
    if isinstance(result, str):
        assert result == printed.stdout
    elif format not in ("text", "json"):
        assert result.export(format) == printed.stdout
    else:
        assert bool(result) == (printed.returncode == 0)
        if format == "text":
            text = result.export("text") if isinstance(result, higman.Closure) else f"{result}\n"
            assert unspelled(text) == unspelled(printed.stdout)
            printed = tool(*words, "--format", "json")
        for each in [result, pickle.loads(pickle.dumps(result))]:
            assert unspelled(each.to_json() + "\n") == unspelled(printed.stdout)
            assert_has_keys(each, json.loads(each.to_json()))


@pytest.mark.parametrize(
    "line",
    [
        "closure corpora/programs/backoff.ml",
        "closure corpora/programs/copy.ml",
        "closure corpora/traps/paths-of-a-tree.hrs --paths",
        "closure corpora/classic/tag.regex --unicode",
        "separate corpora/classic/abc.hrs corpora/classic/acb.hrs",
    ],
)
def test_each_export_survives_a_pickle(tool, line):
    result, _ = commands.run(line.split())
    for each in [result, pickle.loads(pickle.dumps(result))]:
        for format in FORMATS:
            assert each.export(format) == tool(*line.split(), "--format", format).stdout
        assert_has_keys(
            each.automaton(), json.loads(tool(*line.split(), "--format=json", "--automaton").stdout)["automaton"]
        )


def test_the_tool_verifies_a_certificate_of_the_package(tool, tmp_path):
    left, right, proof = "corpora/classic/abc.hrs", "corpora/classic/acb.hrs", tmp_path / "proof.json"
    higman.read(left).separate(higman.read(right), certificate=proof)
    assert tool("verify", left, right, "--certificate", proof).returncode == 0
    assert higman.read(left).verify(proof, higman.read(right))
    assert higman.read(right).verify(proof, higman.read(left)).verified is False
    assert list(tmp_path.iterdir()) == [proof]


def test_a_property_has_only_the_notes_of_its_reading_beside_the_input(tool, tmp_path):
    scheme, allowed = "corpora/paper/example2.hrs", tmp_path / "any.regex"
    allowed.write_text(".*")
    with pytest.warns(higman.Note) as caught:
        assert higman.read(scheme).check(within_file=allowed)
    notes = "".join(f"note: {each.message}\n" for each in caught)
    assert "`unicode=True`" in notes
    assert unspelled(notes) == unspelled(tool("check", scheme, "--within-file", allowed).stderr)


def test_the_versions_agree(tool):
    assert tool("--version").stdout == f"higman {higman.__version__}\n"
