"""The header of a column, taken apart into words and a unit."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from routeshop._formats.durations import UNIT_WORDS
from routeshop._formats.names import folded, keyword, letters, tidy

_WORD = re.compile(r"[^\W\d_]+|\d+")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_UNIT = rf"(?:in )?(?:{'|'.join(UNIT_WORDS)}|h+:mm(?::ss)?|mm:ss)\.?"
_UNIT_BEHIND = re.compile(rf"(?i)(.{{0,200}}?\w\W??)((?: time)?(?: ?[(\[（]{_UNIT}[)\]）]|[ _]{_UNIT}))")
_SPELLED_OUT = {"seconds", "secs", "minutes", "mins", "hours", "hrs", "sekunden", "minuten", "stunden"}
_BEFORE_A_LETTER = {"time", "duration", "cost", "travel", "service", "t", "zeit", "dauer", "in"}


@dataclass(frozen=True)
class Header:
    at: int
    text: str
    key: str
    """The letters before any bracket: `Travel time (min)` gives `traveltime`."""
    words: tuple[str, ...]
    """The words before any bracket, without a unit of time."""
    bracket: tuple[str, ...]
    unit: str | None
    is_twin: bool = False
    """Another column has the same header."""

    @classmethod
    def of(cls, at: int, cell: str) -> "Header":
        text = tidy(cell)
        if not text or text.isdigit():
            return cls(at, text, text, (), (), None)
        name, *rest = re.split(r"[(\[（]", text[:200], maxsplit=1)
        words, bracket = words_in(name), words_in("".join(rest))
        units = {UNIT_WORDS[word] for word in bracket if word in UNIT_WORDS}
        unit = units.pop() if len(units) == 1 and ":" not in "".join(rest) else None
        if words and words[-1] in UNIT_WORDS and _ends_in_unit(name, words):
            unit = UNIT_WORDS[words.pop()]
            words = words[:-1] if words[-1:] == ["in"] else words
        elif spelled := next((word for word in words if word in _SPELLED_OUT), None):
            unit = UNIT_WORDS[spelled]
            words.remove(spelled)
        return cls(at, text, keyword(text), tuple(words), tuple(bracket), unit)

    @classmethod
    def row(cls, cells: Sequence[str]) -> list["Header"]:
        headers = [cls.of(at, cell) for at, cell in enumerate(cells)]
        uses = Counter(each.text for each in headers)
        return [replace(each, is_twin=True) if each.text and uses[each.text] > 1 else each for each in headers]

    @property
    def handle(self) -> str:
        """How a flag names this column: by its header, or else by its position."""
        return self.text if self.text and not self.is_twin else f"#{self.at + 1}"

    def __str__(self) -> str:
        return repr(self.text[:60]) if self.text else f"#{self.at + 1}"

    def is_called(self, name: str) -> bool:
        """A position names only a column that its header cannot, as the flag reaches the other tables too."""
        return name.strip() == self.handle or (bool(self.text) and folded(name) == folded(self.text))


def without_unit(name: str) -> str:
    """The machine `Electrician` of the header `Electrician (min)`."""
    match = _UNIT_BEHIND.fullmatch(name)
    return match[1] if match and (Header.of(0, name).unit or ":" in match[2]) else name


def words_in(text: str) -> list[str]:
    return [letters(word) for word in _WORD.findall(_HUMP.sub(" ", text))]


def _ends_in_unit(name: str, words: list[str]) -> bool:
    """`Crew H` is a name, while `duration h` and `plumber_h` have a unit."""
    if len(words[-1]) > 1:
        return True
    return len(words) > 1 and (words[-2] in _BEFORE_A_LETTER or (name[-2:-1] == "_" and len(words[-2]) > 4))
