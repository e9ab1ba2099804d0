from types import SimpleNamespace

import pytest
from django.db import connection

from dodi.config import sqlite

pytestmark = pytest.mark.skipif(connection.vendor != "sqlite", reason="it is about SQLite")


def test_an_old_library_is_an_error(monkeypatch):
    assert sqlite.check_sqlite() == []
    monkeypatch.setattr(sqlite.sqlite3, "sqlite_version_info", (3, 34, 1))
    [found] = sqlite.check_sqlite()
    assert found.is_serious() and "3.35" in found.msg


@pytest.mark.parametrize(
    ("root", "folder", "is_told"),
    [("ext4", "nfs4", True), ("ext4", "fuse.sshfs", True), ("nfs", "ext4", False)],
)
def test_the_nearest_mount_must_be_local(monkeypatch, root, folder, is_told):
    here = str(sqlite.Path(connection.settings_dict["NAME"]).resolve().parent)
    mounts = [("/", root), (here, folder), (f"{here}-other", "cifs")]
    listed = [SimpleNamespace(mountpoint=place, fstype=kind) for place, kind in mounts]
    monkeypatch.setattr(sqlite.psutil, "disk_partitions", lambda _all: listed)
    assert ["network file system" in found.msg for found in sqlite.check_sqlite()] == [
        True
    ] * is_told
