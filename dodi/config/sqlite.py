"""What SQLite needs of its library and its folder, as system checks."""

import sqlite3
from pathlib import Path
from typing import Any

import psutil
from django.conf import settings
from django.core import checks

from dodi.config.databases import SQLITE

# From this version on, a bulk insert returns its rows' keys.
LEAST_VERSION = (3, 35)
_NETWORK_SYSTEMS = frozenset(
    "9p afpfs afs beegfs ceph cifs davfs gcsfuse glusterfs gpfs lustre nfs nfs4 rclone s3fs "  # noqa: SIM905
    "smb3 smbfs sshfs vboxsf webdav".split()
)


def check_sqlite(**_options: Any) -> list[checks.CheckMessage]:
    database = settings.DATABASES["default"]
    if database["ENGINE"] != SQLITE:
        return []
    found: list[checks.CheckMessage] = []
    if sqlite3.sqlite_version_info < LEAST_VERSION:
        text = (
            f"Dodi needs SQLite {'.'.join(map(str, LEAST_VERSION))} or later, and this Python has "
            f"{sqlite3.sqlite_version}. Use a newer Python, or PostgreSQL."
        )
        found.append(checks.Error(text, id="dodi.E002"))
    path = Path(str(database["NAME"])).resolve()
    if system := _network_system(path):
        text = (
            f"{path} is on a network file system ({system}), where SQLite can be damaged. Move it "
            "to a local disk with `dodi backup` and DODI_DATA_DIR, or use PostgreSQL."
        )
        found.append(checks.Warning(text, id="dodi.W002"))
    return found


def _network_system(path: Path) -> str:
    try:
        mounts = [
            one for one in psutil.disk_partitions(True) if path.is_relative_to(one.mountpoint)
        ]
    except OSError:
        return ""
    # Of two at one place, the later hides the earlier.
    nearest = max(reversed(mounts), key=lambda mount: len(mount.mountpoint), default=None)
    system = nearest.fstype.removeprefix("fuse.") if nearest else ""
    return system if system in _NETWORK_SYSTEMS else ""
