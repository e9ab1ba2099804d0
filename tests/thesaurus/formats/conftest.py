"""Every sample in this folder's tests is made up."""

import pytest

from thesaurus.exchange.importer import import_thesaurus
from thesaurus.formats.reader import Options, read_thesaurus


@pytest.fixture
def write(tmp_path):
    def write(content, name="sample", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


@pytest.fixture
def read(write):
    """Reads content as a file, without the database."""

    def read(content, name="sample", **options):
        return read_thesaurus(write(content, name), Options(**options))[1]

    return read


@pytest.fixture
def load(db, write):
    def load(content, name="sample", file="sample", **options):
        return import_thesaurus(write(content, file), name=name, **options)

    return load
