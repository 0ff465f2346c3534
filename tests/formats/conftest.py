import pytest

from routeshop._formats.options import ReadOptions
from routeshop._formats.read import load_instance


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file whose name says nothing of its format."""

    def save(content, name="input"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return str(tmp_path / name)

    return save


@pytest.fixture
def load(saved):
    def read(content, jobs=None, **options):
        return load_instance(saved(content), ReadOptions(jobs=jobs and saved(jobs, "jobs"), **options))

    return read
