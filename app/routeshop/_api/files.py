"""Open files and DataFrames, wherever a reader takes a path. Each becomes the bytes of a file, under a name."""

import csv
import datetime
import io
import os
from collections.abc import Iterable
from numbers import Integral
from typing import Any, Protocol

import numpy as np

from routeshop._formats.source import MAX_BYTES
from routeshop._output.files import AnyPath
from routeshop_checker import InputError


class Frame(Protocol):
    """A DataFrame of pandas."""

    @property
    def columns(self) -> Any: ...


class OpenFile(Protocol):
    def read(self, size: int = ..., /) -> str | bytes: ...


Readable = AnyPath | OpenFile | Frame


class Files:
    """`given` has the bytes of all that were no paths, by the names that stand for them in messages."""

    def __init__(self) -> None:
        self.given: dict[str, bytes] = {}
        self.paths: list[str] = []
        """Where open files lie, so that no output goes over them."""

    def name(self, keyword: str, source: Readable) -> str:
        if isinstance(source, str | os.PathLike):
            return os.fsdecode(source)
        if hasattr(source, "itertuples"):
            name, data = f"<{keyword}: DataFrame>", _encoded(_csv(keyword, source))
        elif callable(getattr(source, "read", None)):
            if isinstance(path := getattr(source, "name", None), str):
                self.paths.append(path)
            name, data = f"<{keyword}: {path if isinstance(path, str) else 'open file'}>", _content(keyword, source)
        else:
            raise InputError(f"{keyword}: must be a path, an open file or a DataFrame, not {type(source).__name__}")
        self.given[name] = data
        return name

    def name_if(self, keyword: str, source: Readable | None) -> str | None:
        return None if source is None else self.name(keyword, source)


def _content(keyword: str, file: Any) -> bytes:
    chunks, size = [], 0
    try:
        while (chunk := file.read(2**20)) and (size := size + len(chunk)) <= MAX_BYTES:
            chunks.append(chunk)
    except UnicodeError:
        raise InputError(
            f"{keyword}: the file is not text in the encoding it was opened with; open it with 'rb'"
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"{keyword}: cannot read the file: {error}") from None
    if size > MAX_BYTES:
        raise InputError(f"{keyword}: the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    return _encoded("".join(chunks)) if chunks and isinstance(chunks[0], str) else b"".join(chunks)


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def _csv(keyword: str, frame: Any) -> str:
    """An index is kept if it labels the rows: if it has a name, is the columns of a matrix, or is not just numbers."""
    header, index = list(frame.columns), frame.index
    if any(isinstance(title, tuple) for title in header):
        raise InputError(f"{keyword}: the DataFrame has several levels of headers; flatten them into one")
    rows: Iterable[Any] = zip(*(frame.iloc[:, at].array for at in range(len(header))), strict=True)
    names, labels = list(index.names), [label if isinstance(label, tuple) else (label,) for label in index]
    is_matrix = sorted(map(_cell, index)) == sorted(map(_cell, header))
    if is_matrix or any(names) or not all(isinstance(label[0], Integral) for label in labels):
        header = [*([None] if is_matrix else names), *header]
        rows = ((*label, *row) for label, row in zip(labels, rows, strict=False))
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(map(_cell, row) for row in (header, *rows))
    return text.getvalue()


def _cell(value: object) -> str:
    """Nothing is rounded. A float with three decimals gets a fourth, or it might be taken for thousands."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, float | np.floating):
        text = "" if np.isnan(value) else np.format_float_positional(value, trim="-")
        return text + "0" * (len(text.partition(".")[2]) == 3)
    if isinstance(value, datetime.timedelta):
        return f"{_cell(value.total_seconds())} s"
    return str(value)
