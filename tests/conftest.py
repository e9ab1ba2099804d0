import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from core.files.sources import Source
from tests.dodi.machines import Machine, url_of_test_database

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests marked slow")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--slow"):
        return
    slow = {"slow", "slow_on_postgresql"} if os.environ.get("DATABASE_URL") else {"slow"}
    config.hook.pytest_deselected(items=[item for item in items if slow & set(item.keywords)])
    items[:] = [item for item in items if not slow & set(item.keywords)]


def pytest_make_parametrize_id(val, argname):
    """Compressed bytes hold the time, and parallel workers must agree on every test's name."""
    return argname if isinstance(val, bytes) else None


def skip_unless_ci(reason):
    """CI installs every program, so a missing one there is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


class Corpora:
    """Skips the test that asks for one which is absent."""

    def __truediv__(self, name):
        if not (SHARED_DATA / name).exists():
            pytest.skip(f"../shared/data/{name} is absent; docs/corpora.md says where to get it")
        return SHARED_DATA / name


@pytest.fixture(scope="session")
def shared_data():
    return Corpora()


@pytest.fixture
def small_partitions(monkeypatch):
    """Cuts even a short document into many partitions, and spreads documents over mapped shards."""
    monkeypatch.setattr("documents.storage.window.LARGEST", 160)
    monkeypatch.setattr("documents.storage.window.SMALLEST", 40)
    monkeypatch.setattr("search.index.writer.SHARD_SIZE", 150)
    monkeypatch.setattr("search.storage.segment.BLOCK_KEYS", 5)
    monkeypatch.setattr("search.index.view_files.LEAST_SHARED", 0)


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


@pytest.fixture
def machine(transactional_db, tmp_path):
    """Its processes use the test database, whichever kind that is."""
    with Machine(tmp_path / "machine", DATABASE_URL=url_of_test_database()) as made:
        yield made
