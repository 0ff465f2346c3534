"""Names and headers as people type them."""

import re
import unicodedata
from collections.abc import Sequence

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_WHOLE = re.compile(r"(\d+)[.,]0+")


def tidy(name: str) -> str:
    """One spelling for a name: accents composed, spaces plain, and 7.0, as spreadsheets export a number, as 7."""
    if not (name.isascii() and name.isprintable()):
        name = unicodedata.normalize("NFC", _INVISIBLE.sub("", name))
    name = " ".join(name.split())
    return whole[1] if (whole := _WHOLE.fullmatch(name)) else name


def folded(name: str) -> str:
    """The same for names that differ only in spacing, or in the case or width of letters."""
    return unicodedata.normalize("NFKC", tidy(name)).casefold()


def letters(name: str) -> str:
    """Without case, accents or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def keyword(header: str) -> str:
    """Without a unit in brackets, too."""
    return letters(re.split(r"[(\[]", tidy(header[:200]))[0])


class Names:
    """Finds a known name for a cell: exactly, or else the only one that differs just in case or spacing."""

    def __init__(self, names: Sequence[str]) -> None:
        self.index = {name: number for number, name in enumerate(names)}
        self._loose: dict[str, list[int]] | None = None

    def find(self, cell: str) -> int | None:
        for spelling in (cell, cell.strip()):
            if spelling in self.index:
                return self.index[spelling]
        if self._loose is None:
            self._loose = {}
            for name, number in self.index.items():
                self._loose.setdefault(folded(name), []).append(number)
        found = self._loose.get(folded(cell), [])
        return found[0] if len(found) == 1 else None
