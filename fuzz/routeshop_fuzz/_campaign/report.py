"""Adds a campaign's events up, for people, as JSON and as JUnit XML."""

import re
import time
from collections import Counter
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from routeshop_fuzz._failure import Failure
from routeshop_fuzz._properties import Judgement

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


@dataclass
class Report:
    """A case is *judged* if some property passed or failed on it. Time-outs are counted apart, by property."""

    seed: int
    judged: int = 0
    undecided: int = 0
    kinds: Counter[str] = field(default_factory=Counter)
    passed: Counter[str] = field(default_factory=Counter)
    timed_out: Counter[str] = field(default_factory=Counter)
    alike: Counter[tuple[str, str]] = field(default_factory=Counter)
    saved: dict[str, Failure] = field(default_factory=dict)
    _first_seen: dict[tuple[str, str], float] = field(default_factory=dict)
    _began: float = field(default_factory=time.monotonic)

    @property
    def seconds(self) -> float:
        return round(time.monotonic() - self._began, 1)

    def add(self, judgement: Judgement) -> None:
        if judgement.passed or judgement.failures:
            self.judged += 1
            self.kinds.update(judgement.kinds)
        else:
            self.undecided += 1
        self.passed.update(judgement.passed)
        self.timed_out.update(judgement.timed_out)
        for group in {failure.group() for failure in judgement.failures}:
            self.alike[group] += 1
            self._first_seen.setdefault(group, self.seconds)

    def progress(self) -> str:
        found = f"findings: {len(self.saved)}, time-outs: {self.timed_out.total()}"
        return f"{self.judged} cases judged in {self.seconds:.0f} s; {found}"

    def lines(self) -> list[str]:
        lines = [
            self.progress(),
            "kinds of case:",
            *(f"  {count:>7}  {kind}" for kind, count in self.kinds.most_common()),
        ]
        lines.append("properties (passed, timed out):")
        lines += [
            f"  {self.passed[name]:>7} {self.timed_out[name]:>5}  {name}" for name in self.passed | self.timed_out
        ]
        for path, failure in self.saved.items():
            lines += [f"FAILED {failure.property}, in {self.alike[failure.group()]} cases", f"  {failure.message}"]
            lines += [f"  {_instance_text(failure)}", f"  saved as {path}"]
        return lines

    def document(self) -> dict[str, Any]:
        findings = [
            failure.model_dump(mode="json", exclude_none=True, include={"property", "kind", "message", "instance"})
            | {"file": path, "cases": self.alike[failure.group()], "found_after": self._first_seen[failure.group()]}
            for path, failure in self.saved.items()
        ]
        counts = {"kinds": dict(self.kinds), "passed": dict(self.passed), "timed_out": dict(self.timed_out)}
        return {
            "seed": self.seed,
            "seconds": self.seconds,
            "judged": self.judged,
            "undecided": self.undecided,
            **counts,
            "findings": findings,
        }

    def junit(self) -> bytes:
        """A test per property. One that never reached a verdict is skipped, and a campaign without any is an error."""
        suite = ElementTree.Element("testsuite", name="routeshop fuzz", time=str(self.seconds))
        ElementTree.SubElement(
            ElementTree.SubElement(suite, "properties"), "property", name="seed", value=str(self.seed)
        )
        names = dict.fromkeys([*self.passed, *self.timed_out, *(failure.property for failure in self.saved.values())])
        for name in names:
            test = ElementTree.SubElement(suite, "testcase", classname="routeshop.fuzz", name=name)
            for path, failure in self.saved.items():
                if failure.property == name:
                    element = ElementTree.SubElement(test, "failure", message=_NOT_XML.sub("?", failure.message))
                    element.text = _NOT_XML.sub("?", f"{_instance_text(failure)}\nsaved as {path}")
            if not self.passed[name] and not len(test):
                ElementTree.SubElement(test, "skipped", message="every case timed out")
        if not self.judged:
            test = ElementTree.SubElement(suite, "testcase", classname="routeshop.fuzz", name="campaign")
            ElementTree.SubElement(test, "error", message="no case was judged")
        for count, tag in {"tests": "", "failures": "[failure]", "errors": "[error]", "skipped": "[skipped]"}.items():
            suite.set(count, str(len(suite.findall(f"testcase{tag}"))))
        return bytes(ElementTree.tostring(suite, encoding="utf-8", xml_declaration=True))


def _instance_text(failure: Failure) -> str:
    return failure.instance.model_dump_json(exclude_defaults=True)
