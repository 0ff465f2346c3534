"""Formats that we do not read. Each is named, with the way to a file that we do read."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from routeshop_checker import InputError

_AS_TABLE = "save it as xlsx or CSV"
_AS_EDGES = "write its edges as a CSV with the header from,to,time"
_AS_MATRIX = "save its travel times as a CSV matrix, and give the jobs with --jobs"
NEEDS_TIMES = (
    "routeshop needs travel times: get a matrix from a router such as OSRM or Valhalla, and give the coordinates "
    "with --sites to have the routes drawn"
)

_BINARY = {
    b"\xd0\xcf\x11\xe0": ("an old or a password-protected Office file", _AS_TABLE),
    b"\x1f\x8b": ("compressed with gzip", "unpack it first"),
    b"BZh91": ("compressed with bzip2", "unpack it first"),
    b"\xfd7zXZ": ("compressed with xz", "unpack it first"),
    b"\x28\xb5\x2f\xfd": ("compressed with zstd", "unpack it first"),
    b"7z\xbc\xaf": ("a 7-Zip archive", "unpack it first"),
    b"%PDF-": ("a PDF document", "export its table as xlsx or CSV"),
    b"\x89PNG": ("a picture", "give the table itself, as xlsx or CSV"),
    b"\xff\xd8\xff": ("a picture", "give the table itself, as xlsx or CSV"),
    b"PAR1\x15": ("a Parquet file", "save it as CSV"),
    b"ARROW1\0": ("an Arrow file", "save it as CSV"),
    b"\x93NUMPY": ("a NumPy array", "save it with numpy.savetxt"),
    b"\x89HDF": ("an HDF5 or OMX file", "save its matrix as CSV"),
    b"\x80\x04\x95": ("a Python pickle", "save its table as CSV"),
    b"\x80\x05\x95": ("a Python pickle", "save its table as CSV"),
    b"SQLite format 3\0": ("an SQLite database or GeoPackage", "export its table as CSV"),
    b"\0\0\x27\x0a": ("a shapefile", NEEDS_TIMES),
}
_ARCHIVES = {
    "content.xml": ("an OpenDocument file", _AS_TABLE),
    "xl/workbook.bin": ("a binary Excel workbook (xlsb)", _AS_TABLE),
    "Index/Document.iwa": ("an Apple Numbers file", "export it as xlsx or CSV"),
    "word/document.xml": ("a Word document", "copy its table into a spreadsheet"),
    "doc.kml": ("a KMZ file of coordinates", NEEDS_TIMES),
}
_TEXT = {
    r"\A\s*<(?s:.*)<graphml": ("GraphML", _AS_EDGES),
    r"\A\s*<(?s:.*)<gexf": ("GEXF", _AS_EDGES),
    r"\A\s*(<(?s:.*))?<osm\b": ("an OpenStreetMap extract", NEEDS_TIMES),
    r"\A\s*(<(?s:.*))?<(kml|gpx)\b": ("a KML or GPX file of coordinates", NEEDS_TIMES),
    r"\A\s*<graphml": ("GraphML", _AS_EDGES),
    r"\A\s*<(!doctype html|html|table)\b": ("an HTML page", "open it in a spreadsheet, and " + _AS_TABLE),
    r"\A\s*<\?xml": ("XML", _AS_EDGES),
    r"^p +(sp|edge|col|max|min) +\d+ +\d+": ("a DIMACS graph", _AS_EDGES),
    r"^(strict +)?(di)?graph\b[^\n,;]*\{": ("a Graphviz graph", _AS_EDGES),
    r"^graph\s*\[": ("a GML graph", _AS_EDGES),
    r"^\*vertices +\d": ("a Pajek network", _AS_EDGES),
    r"\A%%MatrixMarket": ("a Matrix Market file", _AS_EDGES),
    r"^ *CUST +NO\.": ("a Solomon file, with coordinates and time windows", _AS_MATRIX),
    r"^Route #\d+ *:": ("a CVRPLIB solution", "give the instance, the .vrp file"),
    r"^(depot|edges|machines|jobs): ": ("YAML", "write it as JSON"),
    r"^(depot|edges|machines|jobs) *= ": ("TOML or a data file of a modelling language", "write it as JSON"),
}
_JSON_TEXT = {
    r"\A\s*\[\s*\[": ("a bare JSON matrix", 'put it under the key "travel_times", beside "vertices" and "depot"'),
    r"\A\s*\[\s*\{": ("a JSON list of records", "save it as CSV, with a row for each"),
    r"\A\{.*\}\r?\n\{": ("JSON Lines", "give one instance, or save a table as CSV"),
}
_JSON = {
    ("features",): ("GeoJSON", NEEDS_TIMES),
    ("vehicles",): ("a vehicle routing problem, as VROOM takes it", _AS_MATRIX),
    ("nodes", "links"): ("a node-link graph", _AS_EDGES),
    ("nodes", "edges", "multigraph"): ("a node-link graph", _AS_EDGES),
    ("routes", "waypoints"): ("a single route from OSRM", "ask its table service for all pairs"),
    ("trip",): ("a single route from Valhalla", "ask its sources_to_targets service for all pairs"),
}


def refuse_binary(data: bytes) -> None:
    for mark, (name, way_out) in _BINARY.items():
        if data.startswith(mark):
            raise InputError(_message(name, way_out))


def refuse_archive(parts: Collection[str]) -> None:
    for part, (name, way_out) in _ARCHIVES.items():
        if part.lower() in parts:
            raise InputError(_message(name, way_out))


def refuse_json_text(text: str) -> None:
    refuse_text(text, _JSON_TEXT)


def refuse_text(text: str, formats: Mapping[str, tuple[str, str]] = _TEXT) -> None:
    for pattern, (name, way_out) in formats.items():
        if re.search(pattern, text[:4000], re.IGNORECASE | re.MULTILINE):
            raise InputError(_message(name, way_out))


def json_format(document: Mapping[str, Any]) -> str | None:
    return next((_message(*named) for keys, named in _JSON.items() if document.keys() >= set(keys)), None)


def _message(name: str, way_out: str) -> str:
    return f"this is {name}, which routeshop does not read; {way_out}"
