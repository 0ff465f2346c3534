"""The bytes of a file, and the text in them."""

import codecs
import os
import re
import sys
from dataclasses import dataclass, field
from functools import cached_property

from routeshop._formats.options import ReadOptions
from routeshop_checker import InputError

MAX_BYTES = 500_000_000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


@dataclass
class Source:
    """`notes` collects what the summary must say about how the file was read."""

    data: bytes
    options: ReadOptions
    notes: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, path: str, options: ReadOptions) -> "Source":
        too_large = InputError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
        if "\0" in path:
            raise InputError("cannot read the file: its name holds a NUL character")
        try:
            if path == "-":
                data = b"" if sys.stdin is None else sys.stdin.buffer.read(MAX_BYTES + 1)
            elif os.path.getsize(path) > MAX_BYTES:
                raise too_large
            else:
                with open(path, "rb") as file:
                    data = file.read() if os.path.isfile(path) else file.read(MAX_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot read the file: {error.strerror}") from None
        if len(data) > MAX_BYTES:
            raise too_large
        return cls(data, options)

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @cached_property
    def text(self) -> str:
        if self.data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("this is an old or a password-protected Office file: save it as xlsx or CSV")
        if self.data.startswith(b"\x1f\x8b"):
            raise InputError("this file is compressed with gzip: unpack it first")
        text = self._decode().lstrip("\ufeff").rstrip("\x1a")
        if "\0" in text:
            raise InputError(f"line {line_at(text, text.index(chr(0)))}: this is no text file: it holds NUL bytes")
        if not text or text.isspace():
            raise InputError("the file is empty")
        return text

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def _decode(self) -> str:
        marked = next((name for mark, name in _MARKS.items() if self.data.startswith(mark)), None)
        encoding = marked or self._unmarked_utf_16()
        try:
            if encoding is not None:
                return self.data.decode(encoding)
            try:
                return self.data.decode("utf-8")
            except UnicodeDecodeError:
                encoding = self.options.encoding or "cp1252"
            if self.options.encoding is None:
                self._check_western()
                self.note("not UTF-8, so read as Windows-1252; if names look wrong, give the code page with --encoding")
            return self.data.decode(encoding)
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line}: not valid {encoding}; give the file's code page with --encoding") from None
        except InputError:
            raise
        except (LookupError, ValueError):
            raise InputError(f"--encoding: {encoding!r} is no encoding of text") from None

    def _check_western(self) -> None:
        """Windows-1252 is no fair guess for damaged UTF-8, nor for whole words outside ASCII."""
        text = self.data.decode("utf-8", "replace")
        broken = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", "ignore")) >= 2 * broken:
            line, cause = line_at(text, text.index("\ufffd")), "a byte is not valid UTF-8, unlike the rest; mend it, or"
        elif word := re.search(rb"[\xa1-\xff]{4}", self.data):
            line, cause = self.data.count(b"\n", 0, word.start()) + 1, "neither UTF-8 nor Western European text;"
        else:
            return
        raise InputError(f"line {line}: {cause} give the file's code page with --encoding, such as cp1251 or gbk")

    def _unmarked_utf_16(self) -> str | None:
        even, odd = self.data[0:400:2].count(0), self.data[1:400:2].count(0)
        if abs(even - odd) * 5 <= min(len(self.data), 400):
            return None
        return "utf-16-be" if even > odd else "utf-16-le"
