"""What the sheets of a workbook share: their list, the strings and the number formats.

openpyxl cannot be metered, and shows a formula or its saved value but not both. So the parts are read here.
"""

import re
from dataclasses import dataclass

from routeshop._formats.foreign import refuse_archive
from routeshop._formats.workbook.formats import BUILT_IN, kind_of
from routeshop._formats.workbook.parts import Attributes, Parts

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


@dataclass(frozen=True)
class Book:
    parts: Parts
    sheets: dict[str, str]
    """The part of each visible sheet."""
    hidden: list[str]
    strings: list[str]
    formats: dict[str, str]
    """For the styles that show more than a plain number, the kind of their format."""
    struck: set[str]
    """The styles whose text is struck through."""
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
        if attributes.get("state", "visible") != "visible":
            hidden.append(attributes["name"])
            continue
        kind, part = links[next(value for key, value in attributes.items() if key.endswith(":id"))]
        if kind == "worksheet":
            sheets[unescaped(attributes["name"])] = part
    strings = _strings(parts, shared["sharedStrings"]) if shared.get("sharedStrings") in parts.names else []
    formats, struck = _styles(parts, shared["styles"]) if shared.get("styles") in parts.names else ({}, set())
    recalculates, from_1904 = (settings.get(key) in ("1", "true") for key in ("fullCalcOnLoad", "date1904"))
    return Book(parts, sheets, hidden, strings, formats, struck, recalculates, from_1904)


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


def _styles(parts: Parts, part: str) -> tuple[dict[str, str], set[str]]:
    kinds = dict(BUILT_IN)
    styles: list[Attributes] = []
    fonts: list[bool] = []
    section = ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal section
        if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif tag == "numFmt" and section == "numFmts":
            kinds[attributes["numFmtId"]] = kind_of(attributes["formatCode"])
        elif tag == "font" and section == "fonts":
            fonts.append(False)
        elif tag == "strike" and section == "fonts" and fonts:
            fonts[-1] = attributes.get("val") not in ("0", "false")
        elif tag == "xf" and section == "cellXfs":
            styles.append({key: attributes.get(key, "0") for key in ("numFmtId", "fontId")})

    parts.parse(part, start)
    struck = {str(font) for font, is_struck in enumerate(fonts) if is_struck}
    formats = {str(at): kind for at, style in enumerate(styles) if (kind := kinds.get(style["numFmtId"]))}
    return formats, {str(at) for at, style in enumerate(styles) if style["fontId"] in struck}
