"""The XML parts of a workbook, parsed as streams. All work and memory is drawn from one meter before it is spent."""

import io
import posixpath
import zipfile
from collections.abc import Callable
from xml.parsers import expat

from routeshop_checker import InputError

# A step is about one XML tag, of which a filled cell has four: under a microsecond, and 30 bytes that stay.
# Spreadsheets save about 3 bytes for such a cell at the least, so a large file earns what it can honestly need.
FREE_STEPS = 3_000_000
STEPS_PER_BYTE = 2
MOST_STEPS = 50_000_000
BYTES_PER_STEP = 24

_CHUNK = 1 << 18
_LONGEST_TAG = 1 << 22

Attributes = dict[str, str]


class Meter:
    def __init__(self, file_size: int) -> None:
        self.limit = self.left = min(FREE_STEPS + STEPS_PER_BYTE * file_size, MOST_STEPS)

    def spend(self, steps: int, what: str) -> None:
        self.left -= steps
        if self.left < 0:
            raise InputError(
                f"{what} takes the workbook past the limit of work and memory for a file of its size, which is about "
                f"{self.limit // 4:,} cells; save the table as CSV"
            )


class Parts:
    def __init__(self, data: bytes) -> None:
        self.meter = Meter(len(data))
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self.names = {_plain(name): name for name in self._archive.namelist()}

    def parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Tags arrive without their namespace prefix."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.CharacterDataHandler = text

        def root(tag: str, attributes: Attributes) -> None:
            parser.StartElementHandler, parser.EndElementHandler = start, end
            if ":" in tag:
                parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
                parser.EndElementHandler = end and (lambda tag: end(tag.rpartition(":")[2]))

        parser.StartElementHandler = root
        with self._archive.open(self.names[part]) as stream:
            while chunk := stream.read(_CHUNK):
                tags = chunk.count(b"<") + chunk.count(b"/>") + chunk.count(b"&")
                self.meter.spend(max(tags, len(chunk) // BYTES_PER_STEP), f"the part {part}")
                parser.Parse(chunk)
                if stream.tell() - parser.CurrentByteIndex > _LONGEST_TAG:  # it is scanned again with each chunk
                    raise InputError(f"the part {part} has a tag that is longer than the limit of 4 MB")
        parser.Parse(b"", True)

    def elements(self, part: str, *tags: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            if tag in tags:
                self.meter.spend(10, f"the part {part}")
                found.append((tag, attributes))

        self.parse(part, start)
        return found

    def relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to, by the id of the reference."""
        folder, name = posixpath.split(part)
        return {
            link["Id"]: (
                link["Type"].rpartition("/")[2],
                _plain(posixpath.normpath(posixpath.join(folder, link["Target"].replace("\\", "/")))),
            )
            for _, link in self.elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        }


def _plain(name: str) -> str:
    """Excel finds a part whatever the case of its name, and with either kind of slash."""
    return name.replace("\\", "/").lstrip("/").lower()


def _refuse_doctype(*_: object) -> None:
    raise ValueError("a part declares a document type")  # its entities could expand past the meter
