import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from core.files.sources import Source
from tests.dodi.machines import Machine, url_of_test_database

TESTS = Path(__file__).parent
SHARED_DATA = TESTS.resolve().parents[1] / "shared" / "data"
DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}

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
    is_left_out = is_left_out_on_postgresql if os.environ.get("DATABASE_URL") else is_slow
    config.hook.pytest_deselected(items=list(filter(is_left_out, items)))
    items[:] = [item for item in items if not is_left_out(item)]


def is_slow(item):
    return "slow" in item.keywords


def is_left_out_on_postgresql(item):
    """The run on SQLite has them. Of a seeded test, the first seed runs here too."""
    uses_database = "django_db" in item.keywords or DATABASE_FIXTURES & set(item.fixturenames)
    is_of_the_server = {"dodi", "releases"} & set(item.path.relative_to(TESTS).parts)
    is_later_seed = hasattr(item, "callspec") and item.callspec.params.get("seed")
    is_walk = "slow_on_postgresql" in item.keywords
    return is_slow(item) or is_walk or is_later_seed or not (uses_database or is_of_the_server)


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
