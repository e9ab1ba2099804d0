import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("the real corpora are not in ../shared/data")
    return SHARED_DATA


@pytest.fixture
def small_partitions(monkeypatch):
    """Cuts even a short document into many partitions, and spreads documents over shards."""
    monkeypatch.setattr("documents.storage.window.LARGEST", 160)
    monkeypatch.setattr("documents.storage.window.SMALLEST", 40)
    monkeypatch.setattr("search.index.writer.SHARD_SIZE", 150)
    monkeypatch.setattr("search.index.segment.BLOCK_KEYS", 5)
