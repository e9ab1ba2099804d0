"""Runs a `dodi` command that meets a fault: python -m tests.dodi.victim FAULT N COMMAND...

    kill N   SIGKILL just after the Nth SQL statement or commit. With 0, prints how many there are
    full N   No file may grow past N bytes. On PostgreSQL, the Nth write fails as on a full disk
    cap N    N MB of memory and a minute of processor time

The command `edit` appends numbered paragraphs to the first document, printing each once stored.
"""

import itertools
import os
import resource
import signal
import sys

import django
from django.core.management import execute_from_command_line
from django.db import connection

EDITS = 8
DISK_FULL = "DO $$ BEGIN RAISE disk_full USING MESSAGE = 'No space left on device'; END $$"


def kill_at(last):
    steps = itertools.count(1)

    def step(action, *arguments):
        outcome = action(*arguments)
        if next(steps) == last:
            os.kill(os.getpid(), signal.SIGKILL)
        return outcome

    commit = connection.commit
    connection.commit = lambda: step(commit)
    connection.execute_wrappers.append(step)
    return steps


def fill_at(size):
    if connection.vendor == "sqlite":
        sys.dont_write_bytecode = True  # Or a compiled module would be cut short too.
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
        return
    writes = itertools.count(1)

    def write(execute, sql, parameters, many, context):
        if sql.startswith(("INSERT", "UPDATE", "DELETE")) and next(writes) >= size:
            return execute(DISK_FULL, None, False, context)
        return execute(sql, parameters, many, context)

    connection.execute_wrappers.append(write)


def edit(word):
    from documents.editing import edit_document
    from documents.models import Document

    for number in range(EDITS):
        xml = f"<sec><title>{word}{number}</title><p>oak</p></sec>"
        edit_document(Document.objects.first(), "append", 1, xml)
        print(f"{word}{number}", flush=True)


def main(fault, amount, *command):
    os.environ["DJANGO_SETTINGS_MODULE"] = "dodi.settings"
    django.setup()
    from documents.importer import reanalysis, run
    from documents.storage import window

    # Several transactions and partitions, from a little data.
    run.BATCH_FILES = reanalysis.BATCH_FILES = 4
    window.LARGEST, window.SMALLEST = 400, 100
    steps = None
    if fault == "kill":
        steps = kill_at(int(amount))
    elif fault == "full":
        fill_at(int(amount))
    else:
        sys.dont_write_bytecode = True  # Or a compiled module would be cut short too.
        resource.setrlimit(resource.RLIMIT_DATA, (int(amount) << 20,) * 2)
        sys.dont_write_bytecode = True  # Or a compiled module would be cut short too.
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
    if command[0] == "edit":
        edit(command[1])
    else:
        execute_from_command_line(["dodi", *command])
    if steps:
        print(next(steps) - 1)


if __name__ == "__main__":
    main(*sys.argv[1:])
