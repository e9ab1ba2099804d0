import subprocess
import sys

import pytest

from core.processes.workers import CAN_FORK

# A forked worker has what its parent changed after the import; a spawned one does not.
PROGRAM = """
import threading, django
django.setup()
from contextlib import nullcontext
from django.db import connection, transaction
from core import limits
from core.processes.workers import Workers

limits.MB = 0
def ask(setting):
    with setting, Workers() as workers:
        workers.start()
        [size] = workers.map(eval, [("__import__('core.limits').limits.MB",)])
        print("spawned" if size else "forked", "open" if connection.connection else "closed")

connection.ensure_connection()
ask(nullcontext())
ask(transaction.atomic())
threading.Thread(target=threading.Event().wait, daemon=True).start()
ask(nullcontext())
"""


@pytest.mark.skipif(not CAN_FORK, reason="workers are always spawned here")
def test_workers_are_forked_only_where_they_share_no_connection_or_thread(tmp_path, monkeypatch):
    monkeypatch.delenv("DATABASE_URL", raising=False)
    monkeypatch.setenv("DODI_DATA_DIR", str(tmp_path))
    monkeypatch.setenv("DODI_IMPORT_WORKERS", "1")
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "dodi.settings")
    said = subprocess.check_output([sys.executable, "-c", PROGRAM], text=True)
    assert said.splitlines() == ["forked closed", "spawned open", "spawned open"]
