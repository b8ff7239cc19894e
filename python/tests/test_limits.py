"""Limits, Ctrl-C, threads, and inputs that must not take the interpreter down."""

import concurrent.futures
import os
import signal
import subprocess
import sys
import threading

import pytest

import higman

# The reference engine takes very long on this scheme of order 4, and the default one does not.
HARD = "corpora/studies/tree-traversal.hrs"
pytestmark = pytest.mark.filterwarnings("ignore::higman.Note")
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs signals, pipes and a limit on address space")


def endless(scheme, **limits):
    return scheme.diagonal(engine="reference", **limits)


def test_a_limit_is_an_exception():
    scheme = higman.read(HARD)
    with pytest.raises(higman.LimitError, match="time limit"):
        endless(scheme, timeout=0.05)
    with pytest.raises(higman.LimitError, match="memory limit"):
        endless(scheme, memory="20MiB")
    assert scheme.diagonal(["enter"])


def test_the_words_so_far_are_kept():
    with pytest.raises(higman.LimitError) as caught:
        higman.parse("(a|b)*", "regex").words(10**9, timeout=0.2)
    assert caught.value.partial.words[:3] == [[], ["a"], ["b"]]


def test_an_export_that_is_too_large_is_a_limit():
    with pytest.raises(higman.LimitError, match="too large"):
        higman.read("corpora/classic/tower.hrs").closure().export("mata")


@linux
def test_ctrl_c_ends_a_question_and_a_wait_for_input(tmp_path):
    os.mkfifo(pipe := tmp_path / "in.hrs")
    scheme = higman.read(HARD)
    for call in [lambda: endless(scheme), lambda: higman.read(pipe)]:
        # The timer is a Python thread, so it only fires if the call has released the GIL.
        old = signal.signal(signal.SIGINT, signal.default_int_handler)
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
            call()
        signal.signal(signal.SIGINT, old)
    assert scheme.closure().exact


@pytest.mark.parametrize("pool", [concurrent.futures.ThreadPoolExecutor, concurrent.futures.ProcessPoolExecutor])
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_pool_shares_a_scheme(pool):
    scheme = higman.read(HARD)
    with pool(4) as workers:
        assert list(workers.map(higman.Scheme.closure, [scheme] * 8)) == [scheme.closure()] * 8


def test_deep_inputs_are_read_on_a_small_stack():
    depth, term, found = 20_000, "e", []
    for _ in range(depth):
        term = ("a", term)

    def work():
        found.append(str(higman.from_rules({"S": term}).closure()))
        found.append(str(higman.parse(f"S -> {'a (' * depth}e{')' * depth}.", "hrs").closure()))

    old = threading.stack_size(256 << 10)
    (thread := threading.Thread(target=work)).start()
    threading.stack_size(old)
    thread.join()
    assert found == [f"a{{0,{depth}}}"] * 2


@linux
def test_the_interpreter_outlives_a_failed_allocation():
    script = f"""
import higman, resource
scheme = higman.read({HARD!r})
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + (64 << 20), resource.RLIM_INFINITY))
try:
    scheme.diagonal(engine="reference")
except higman.LimitError as error:
    print(error)
resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
print(scheme.closure().exact)
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout) == (0, "undecided: the memory limit was reached\nTrue\n")


@linux
def test_the_interpreter_outlives_the_parser_of_programs():
    script = """
import higman, resource
try:
    higman.parse("(*" * 280_000, "ocaml")
except higman.InputError as error:
    print(error.line, error.column)
text = f"let all = [{'1;' * 2_000_000}]"
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + (128 << 20), resource.RLIM_INFINITY))
try:
    higman.parse(text, "ocaml")
except higman.LimitError as error:
    print(error)
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout) == (0, "1 1\nundecided: the memory limit was reached\n")


@pytest.mark.parametrize(("text", "format"), [("S -> e.", "hrs"), ("let () = ()", "ocaml"), ("<S> ::= a", "bnf")])
def test_reading_has_the_time_limit(text, format):
    with pytest.raises(higman.LimitError, match="time limit"):
        higman.parse(f"{text}\n" * 200_000, format, timeout=0)
