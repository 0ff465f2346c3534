"""Mutation testing of the checker: python -m benchmarks.mutation [PART_OF_A_PATH ...]. Needs mutmut and `fork`.

mutmut's operators make the mutants. Each is swapped in for its function in a forked process, which runs the tests that
call this function. No file is changed, and decorated functions are mutated too, which `mutmut run` leaves out.
A survivor must be listed in mutation_survivors.toml, under the reason why it changes no verdict.
"""

import gc
import os
import re
import resource
import signal
import sys
import time
import tomllib
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FrameType, FunctionType

import libcst as cst
import pytest
from _pytest.runner import runtestprotocol
from mutmut.mutation.mutators import mutation_operators

from benchmarks.common import print_table, print_targets

ROOT = Path(__file__).resolve().parent.parent
CHECKER = ROOT / "checker" / "routeshop_checker"
TESTS = [ROOT / "tests" / "checker"]
PATIENCE = 4
"""A test hangs if it takes this many times what it takes without a mutant, and half a second more."""
MEMORY = 2**31


def source(node: cst.CSTNode) -> str:
    return " ".join(cst.Module([]).code_for_node(node).split())


def functions(node: cst.Module | cst.ClassDef, prefix: str = "") -> Iterator[tuple[str, cst.FunctionDef]]:
    for child in node.body if isinstance(node, cst.Module) else node.body.body:
        if isinstance(child, cst.ClassDef):
            yield from functions(child, f"{child.name.value}.")
        elif isinstance(child, cst.FunctionDef):
            yield prefix + child.name.value, child


def mutable(node: cst.CSTNode, context: cst.CSTNode) -> Iterator[tuple[cst.CSTNode, cst.CSTNode]]:
    """Each node with the expression or statement to show it in. Prose and annotations decide nothing."""
    prose = isinstance(node, cst.SimpleString) and " " in node.value
    guard = isinstance(node, cst.Arg) and source(node).startswith("strict=")
    if prose or guard or isinstance(node, cst.FormattedString | cst.ConcatenatedString | cst.Raise | cst.Annotation):
        return
    if node.children and isinstance(node, cst.BaseExpression | cst.BaseSmallStatement) and len(source(node)) > 8:
        context = node
    yield node, context
    for child in node.children:
        yield from mutable(child, context)


def without_guard(node: cst.CSTNode) -> str:
    """The `strict` of a `zip` guards against our own faults, and no input can show whether it is there."""
    return re.sub(r"strict=\w+", "", source(node))


def mutants(function: cst.FunctionDef) -> Iterator[tuple[str, CodeType]]:
    for node, context in mutable(function.body, function.body):
        for kind, name, operator in mutation_operators:
            if not isinstance(node, kind) or name in ("string.lower", "string.upper"):
                continue
            for changed in operator(node):
                if without_guard(changed) == without_guard(node):
                    continue
                text = cst.Module([function.deep_replace(node, changed).with_changes(decorators=[])]).code
                try:
                    constants = compile(text, "mutant", "exec").co_consts
                except SyntaxError:
                    continue
                shown = source(context.deep_replace(node, changed))
                yield shown, next(constant for constant in constants if isinstance(constant, CodeType))


def passes(test: pytest.Item) -> bool:
    return not any(report.failed for report in runtestprotocol(test, log=False))


def killer(
    function: FunctionType, code: CodeType, tests: list[pytest.Item], seconds: dict[pytest.Item, float]
) -> int | None:
    """The first test that fails or hangs with this code in the function."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            function.__code__ = code
            for test in tests:
                os.write(writing, b".")
                signal.setitimer(signal.ITIMER_PROF, 0.5 + PATIENCE * seconds[test])
                test.repr_failure = lambda *_, **__: "failed"  # formatting a traceback takes longer than the test
                if not passes(test):
                    os._exit(1)
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writing)
    with open(reading, "rb") as pipe:
        started = len(pipe.read())
    status = os.waitpid(child, 0)[1]
    if not started:
        raise RuntimeError(f"a mutant of {function.__qualname__} was not tested")
    return started - 1 if status else None


class Campaign:
    """A pytest plugin that takes over once the tests are collected."""

    def __init__(self, parts: list[str]) -> None:
        self.files = [path for path in sorted(CHECKER.rglob("*.py")) if any(part in str(path) for part in parts)]
        self.callers: dict[tuple[str, str], dict[pytest.Item, None]] = defaultdict(dict)
        self.killed = 0
        self.survivors: list[str] = []

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        seconds = {test: self._trace(test) for test in session.items}
        loaded = {
            (found.__code__.co_filename, found.__code__.co_qualname): found
            for found in gc.get_objects()
            if type(found) is FunctionType
        }
        gc.freeze()
        for path in self.files:
            for name, node in functions(cst.parse_module(path.read_text(encoding="utf-8"))):
                tests = sorted(self.callers[str(path), name], key=seconds.__getitem__)
                function = loaded[str(path), name]
                if tests and killer(function, function.__code__, tests, seconds) is not None:
                    raise RuntimeError(f"{name} is killed without any mutant")
                for shown, code in mutants(node):
                    index = killer(function, code, tests, seconds) if tests else None
                    if index is None:
                        self.survivors.append(f"{path.stem}.{name}: {shown}")
                        print(self.survivors[-1], file=sys.stderr, flush=True)
                    else:
                        self.killed += 1
                        tests.insert(0, tests.pop(index))
        return True

    def _trace(self, test: pytest.Item) -> float:
        def called(frame: FrameType, *_: object) -> None:
            self.callers[frame.f_code.co_filename, frame.f_code.co_qualname][test] = None

        began = time.process_time()
        sys.settrace(called)
        passed = passes(test)
        sys.settrace(None)
        if not passed:
            raise RuntimeError(f"{test.nodeid} fails without any mutant")
        return time.process_time() - began


def main() -> int:
    campaign = Campaign(sys.argv[1:] or [""])
    warnings.simplefilter("ignore")
    options = [
        "-p",
        "no:warnings",
        "-qq",
        "--capture=no",
        "--assert=plain",
        "-p",
        "no:cacheprovider",
        "-p",
        "no:hypothesispytest",
    ]
    if pytest.main([*options, *map(str, TESTS)], plugins=[campaign]):
        return 2
    known = tomllib.loads(Path(__file__).with_name("mutation_survivors.toml").read_text(encoding="utf-8"))
    reasons = {mutant: reason for reason, listed in known.items() for mutant in listed}
    outcomes = Counter(reasons.get(mutant, "unexplained") for mutant in campaign.survivors)
    print_table(("outcome", "mutants"), [("killed", campaign.killed), *outcomes.items()])
    for mutant in campaign.survivors:
        if mutant not in reasons:
            print("unexplained:", mutant)
    unexplained = outcomes["unexplained"]
    return print_targets([("no unexplained survivor", unexplained, campaign.killed > 0 and not unexplained)])


if __name__ == "__main__":
    sys.exit(main())
