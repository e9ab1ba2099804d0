import errno
import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from core import limits
from core.files import mapped
from core.files.mapped import ViewFile

FILE = ViewFile("shard-1", "sample-1", 7)
ARRAYS = {
    "bytes": np.arange(5, dtype=np.uint8),
    "none": np.zeros(0, dtype=np.int32),
    "rows": np.arange(3000).reshape(3, -1)[:, ::2],
    "last": np.zeros(0, dtype=bool),
}


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return tmp_path / "cache"


def is_made(file=FILE):
    """Whether the arrays had to be made. They are right either way."""
    calls = []
    found = mapped.mapped(file, lambda: calls.append(1) or ARRAYS)
    assert found.keys() == ARRAYS.keys()
    for key, array in ARRAYS.items():
        np.testing.assert_array_equal(found[key], array, strict=True)
    return bool(calls)


def test_a_file_is_written_once_for_its_owner_alone(folder):
    assert [is_made(), is_made()] == [True, False]
    assert not mapped.read(FILE)["rows"].flags.writeable
    assert (folder.stat().st_mode & 0o777, FILE.path.stat().st_mode & 0o777) == (0o700, 0o600)


def test_a_generation_replaces_the_last_which_stays_readable_where_mapped(folder):
    old, later = mapped.write(FILE, ARRAYS), FILE._replace(generation=3)
    assert is_made(later)
    assert list(folder.iterdir()) == [later.path]
    assert mapped.newest("shard-1", "sample-1") == later
    assert old["rows"].sum() == ARRAYS["rows"].sum()


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[:10],
        lambda content: content[:-100],
        lambda content: content[:5000] + b"\xff" + content[5001:],
        lambda content: content[:12] + b"\x05" + content[13:],
        lambda content: b"Something else altogether.",
    ],
)
def test_a_damaged_file_is_made_again(damage):
    is_made()
    FILE.path.write_bytes(damage(FILE.path.read_bytes()))
    assert [is_made(), is_made()] == [True, False]


def test_a_foreign_file_is_made_again():
    other = FILE._replace(source="shard-2")
    mapped.write(other, {"other": np.ones(3)})
    other.path.rename(FILE.path)
    assert is_made()
    FILE.path.chmod(0o666)
    assert [is_made(), is_made()] == [True, False]


def test_the_folder_is_bounded(folder, monkeypatch):
    monkeypatch.setattr(limits, "VIEW_FILES_BYTES", 30_000)
    files = [FILE._replace(source=f"shard-{number}") for number in range(4)]
    for age, file in enumerate(files):
        is_made(file)
        os.utime(file.path, (age, age))
    assert sorted(folder.iterdir()) == [file.path for file in files[2:]]
    monkeypatch.setattr(limits, "VIEW_FILES_BYTES", 100)
    assert [is_made(), is_made()] == [True, True]


def test_a_full_disk_leaves_nothing_behind(folder, monkeypatch):
    def chunks(directory, arrays):
        yield directory
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(mapped, "_chunks", chunks)
    assert is_made()
    assert not list(folder.iterdir())


def test_a_folder_that_cannot_be_made_costs_only_time(folder):
    folder.write_text("In the way.")
    assert [is_made(), is_made()] == [True, True]
    mapped.forget(FILE.source)


KILLED_WRITER = """
import os, signal, sys, numpy
from django.conf import settings
from core.files import mapped
settings.configure(DATA_DIR=sys.argv[1])
def chunks(directory, arrays):
    yield bytes(100_000)
    os.kill(os.getpid(), signal.SIGKILL)
mapped._chunks = chunks
mapped.write(mapped.ViewFile("shard-1", "sample-1", 7), {"a": numpy.ones(3)})
"""


def test_a_killed_writer_leaves_a_draft_that_is_swept(folder):
    ended = subprocess.run([sys.executable, "-c", KILLED_WRITER, folder.parent], check=False)
    assert ended.returncode == -signal.SIGKILL
    (draft,) = folder.iterdir()
    os.utime(draft, (0, 0))
    assert is_made()
    assert list(folder.iterdir()) == [FILE.path]


def test_a_forgotten_source_gets_no_file_from_a_request_that_began_earlier(folder):
    other = FILE._replace(source="shard-10")
    is_made(), is_made(other)
    mapped.forget(FILE.source)
    assert is_made()
    assert list(folder.glob("*.view")) == [other.path]
    os.utime(folder / "shard-1.forgotten", (0, 0))
    assert [is_made(), is_made()] == [True, False]
