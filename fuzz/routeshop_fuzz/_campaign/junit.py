"""A campaign's report as JUnit XML."""

import re
from xml.etree.ElementTree import Element, SubElement, tostring

from routeshop_fuzz._campaign.cases import KINDS
from routeshop_fuzz._campaign.report import Report

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def junit(report: Report) -> bytes:
    """A test for each property, and one more for each further finding in it, as Jenkins shows one failure a test.

    A property that never reached a verdict is skipped, like a kind of case that was not tried. A campaign without any
    verdict is an error.
    """
    suite = Element("testsuite", name="routeshop fuzz", time=str(report.seconds))
    SubElement(SubElement(suite, "properties"), "property", name="seed", value=str(report.seed))

    def test(name: str) -> Element:
        return SubElement(suite, "testcase", classname="routeshop.fuzz", name=_NOT_XML.sub("?", name))

    for name in dict.fromkeys([*report.passed, *report.timed_out, *(found.property for found in report.findings)]):
        failures = [failure for failure in report.findings if failure.property == name]
        for index, failure in enumerate(failures):
            case = test(f"{name} ({failure.kind})" if index else name)
            element = SubElement(case, "failure", message=_NOT_XML.sub("?", failure.message))
            element.text = _NOT_XML.sub("?", "\n".join(report.details(failure)))
        if not failures:
            case = test(name)
            if not report.passed[name]:
                SubElement(case, "skipped", message="every case timed out")
    for kind in report.not_tried:
        SubElement(test(KINDS[kind]), "skipped", message=f"not tried: add --{kind.replace('_', '-')}")
    if not report.judged:
        SubElement(test("campaign"), "error", message="no case was judged")
    for count, tag in {"tests": "", "failures": "[failure]", "errors": "[error]", "skipped": "[skipped]"}.items():
        suite.set(count, str(len(suite.findall(f"testcase{tag}"))))
    return bytes(tostring(suite, encoding="utf-8", xml_declaration=True))
