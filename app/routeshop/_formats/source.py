"""The bytes of a file, and the text in them."""

import os
import sys
from dataclasses import dataclass, field
from functools import cached_property

from routeshop._formats.decoding import decode, line_at
from routeshop._formats.foreign import refuse_binary
from routeshop._formats.ledger import Ledger
from routeshop._formats.options import ReadOptions
from routeshop._formats.rows import Row
from routeshop_checker import InputError

MAX_BYTES = 500_000_000


@dataclass
class Sheets:
    """A workbook's rows, parsed once for all tables in it. `rivals` hold a table of a kind that another supplied."""

    rows: dict[str, list[Row]] | None = None
    used: set[str] = field(default_factory=set)
    rivals: set[str] = field(default_factory=set)


@dataclass
class Source:
    """One input file. Its `ledger` collects how it was read, and what is wrong with it."""

    data: bytes
    options: ReadOptions
    ledger: Ledger = field(default_factory=Ledger)
    name: str = ""
    sheets: Sheets = field(default_factory=Sheets)

    @classmethod
    def open(cls, path: str, options: ReadOptions) -> "Source":
        if path in options.given:
            return cls(options.given[path], options)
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
        refuse_binary(self.data)
        text = decode(self.data, self.options.encoding, self.ledger).lstrip("\ufeff").rstrip("\x1a")
        if "\0" in text:
            raise InputError(f"line {line_at(text, text.index(chr(0)))}: this is no text file: it holds NUL bytes")
        if not text or text.isspace():
            raise InputError("the file is empty")
        return text
