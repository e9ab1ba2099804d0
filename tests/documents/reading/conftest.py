import pytest

from documents.reading.sources import Source


@pytest.fixture
def saved(tmp_path):
    """Writes a file into the imported folder, and gives its source."""
    root = tmp_path / "import"

    def save(content, name="sample.xml"):
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return Source(name, path, root)

    return save
