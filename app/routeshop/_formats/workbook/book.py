"""What the sheets of a workbook share: their list, the strings and the number formats.

openpyxl cannot be metered, and shows a formula or its saved value but not both. So the parts are read here.
"""

import re
from dataclasses import dataclass

from routeshop._formats.durations import UNIT_WORDS
from routeshop._formats.foreign import refuse_archive
from routeshop._formats.workbook.parts import Attributes, Parts

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]')
_UNIT = re.compile(r"[0#] ?([a-z]+)\.?$")
_TIME_FORMATS = {*range(18, 22), 32, 33, 45, 46, 47, 55, 56}
_DATE_FORMATS = {*range(14, 18), 22, *range(27, 32), 34, 35, 36, *range(50, 55), 57, 58}


@dataclass(frozen=True)
class Book:
    parts: Parts
    sheets: dict[str, str]
    """The part of each visible sheet."""
    hidden: list[str]
    strings: list[str]
    formats: dict[str, str]
    """For the styles that show a number as a "time", as a "date" or with a unit such as "h", that word."""
    recalculates: bool
    """The program that saved it asks for all formulas to be computed again."""
    from_1904: bool


def open_book(data: bytes) -> Book:
    parts = Parts(data)
    refuse_archive(parts.names)
    if "_rels/.rels" not in parts.names:
        raise ValueError("unpack it first, and give the file inside")
    main = dict(parts.relations("").values())["officeDocument"]
    links = parts.relations(main)
    shared = dict(links.values())
    sheets, hidden = {}, []
    settings: Attributes = {}
    for tag, attributes in parts.elements(main, "sheet", "calcPr", "workbookPr"):
        if tag != "sheet":
            settings |= attributes
            continue
        kind, part = links[next(value for key, value in attributes.items() if key.endswith(":id"))]
        if attributes.get("state", "visible") != "visible":
            hidden.append(attributes["name"])
        elif kind == "worksheet":
            sheets[unescaped(attributes["name"])] = part
    strings = _strings(parts, shared["sharedStrings"]) if shared.get("sharedStrings") in parts.names else []
    formats = _formats(parts, shared["styles"]) if shared.get("styles") in parts.names else {}
    recalculates, from_1904 = (settings.get(key) in ("1", "true") for key in ("fullCalcOnLoad", "date1904"))
    return Book(parts, sheets, hidden, strings, formats, recalculates, from_1904)


def unescaped(text: str) -> str:
    """A character that XML cannot hold is saved as _x001F_."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


class Texts:
    """Collects the text of a string or a cell. It may come in runs, and with a phonetic reading that is left out."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._inside = self._phonetic = False

    def start(self, tag: str) -> None:
        self._inside = tag in ("t", "v") and not self._phonetic
        self._phonetic |= tag == "rPh"

    def end(self, tag: str) -> None:
        self._inside = False
        self._phonetic &= tag != "rPh"

    def add(self, text: str) -> None:
        if self._inside:
            self._pieces.append(text)

    def take(self) -> str:
        text = "".join(self._pieces)
        self._pieces.clear()
        return unescaped(text)


def _strings(parts: Parts, part: str) -> list[str]:
    strings: list[str] = []
    texts = Texts()

    def end(tag: str) -> None:
        texts.end(tag)
        if tag == "si":
            strings.append(texts.take())

    parts.parse(part, lambda tag, _: texts.start(tag), end, texts.add)
    return strings


def _formats(parts: Parts, part: str) -> dict[str, str]:
    kinds = dict.fromkeys(map(str, _TIME_FORMATS), "time") | dict.fromkeys(map(str, _DATE_FORMATS), "date")
    styles: list[str] = []
    section = ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal section
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif tag == "numFmt" and section == "numFmts":
            code = _LITERAL.sub("", attributes["formatCode"][:255].lower())
            timed = re.search(r"[hs]|\[m", code)
            dated = re.search(r"[dy]", code) or ("m" in code and not timed)
            unit = _UNIT.search(attributes["formatCode"][:255].lower().replace("\\", "").replace('"', ""))
            named = UNIT_WORDS.get(unit[1], "") if unit else ""
            kinds[attributes["numFmtId"]] = "date" if dated else "time" if timed else named
        elif tag == "xf" and section == "cellXfs":
            styles.append(attributes.get("numFmtId", "0"))

    parts.parse(part, start)
    return {str(style): kinds[code] for style, code in enumerate(styles) if kinds.get(code)}
