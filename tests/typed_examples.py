"""`python -m tests.typed_examples` runs strict mypy on the manual's Python, with none of the project's own settings."""

import doctest
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.reference import ROOT
from tests.test_docs import FENCE, PAGES

_PACKAGES = ", ".join(str(ROOT / folder) for folder in ("checker", "solver", "fuzz", "app", "."))
_SETTINGS = f"""[mypy]
strict = true
follow_imports = silent
mypy_path = {_PACKAGES}
cache_dir = {ROOT / ".mypy_cache" / "manual"}
[mypy-pandas.*]
ignore_missing_imports = true
"""


def modules(page):
    """A block with a title is a file of its own. All others of a page share one namespace."""
    shared = ""
    for language, title, block in FENCE.findall(page.read_text(encoding="utf-8")):
        if title and title.endswith(".py"):
            yield Path(title).name, block
        elif language == "python":
            shared += block
        elif language == "pycon":
            shared += "".join(example.source for example in doctest.DocTestParser().get_examples(block))
    if shared:
        yield f"page_{page.parent.name}_{page.stem}.py".replace("-", "_"), shared


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        files = dict(module for page in PAGES for module in modules(page))
        for name, text in (files | {"mypy.ini": _SETTINGS}).items():
            Path(folder, name).write_text(text, encoding="utf-8")
        sys.exit(subprocess.run([sys.executable, "-m", "mypy", *files], cwd=folder).returncode)
