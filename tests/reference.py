"""The reference instances and public benchmark files, which lie beside the checkout and are not part of it."""

import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the benchmark data in ../shared is not there")


def rows(name):
    """The lines of a reference file such as "unit/tiny", as test parameters; a single skipped one if it is absent."""
    path = SHARED / "reference" / f"{name}.jsonl"
    if not path.is_file():
        return [
            pytest.param(None, id=name, marks=pytest.mark.skip(reason=f"../shared/reference/{name}.jsonl is absent"))
        ]
    lines = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    return [pytest.param(line, id=line["instance"]["name"]) for line in lines]
