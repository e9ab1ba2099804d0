"""Throwaway PostgreSQL clusters on loopback. As a program, runs a command against one."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path


def programs():
    """The folder of `initdb` and `pg_ctl`, or None."""
    debian = sorted(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda p: float(p.parts[-3])
    )
    found = debian[-1] if debian else shutil.which("initdb")
    return found and Path(found).resolve().parent


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Cluster:
    def __init__(self, folder):
        self.folder, self.data, self.port = folder, folder / "data", free_port()
        self.url = f"postgresql://postgres@127.0.0.1:{self.port}/postgres"
        # PostgreSQL refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(folder, self.user)

    def run(self, program, *arguments):
        command = [programs() / program, *map(str, arguments)]
        subprocess.run(
            command, check=True, cwd=self.folder, user=self.user, stdout=subprocess.DEVNULL
        )

    def start(self, settings=""):
        options = f"-p {self.port} -c listen_addresses=127.0.0.1 -k {self.folder} {settings}"
        self.run("pg_ctl", "start", "-w", "-D", self.data, "-l", self.folder / "log", "-o", options)

    def stop(self):
        if (self.data / "postmaster.pid").exists():
            self.run("pg_ctl", "stop", "-w", "-D", self.data, "-m", "immediate")


@contextmanager
def cluster(primary=None, settings="-c fsync=off"):
    """A running cluster: a fresh one, or a streaming replica of `primary`."""
    with tempfile.TemporaryDirectory(prefix="dodi-pg-") as folder:
        made = Cluster(Path(folder))
        if primary:
            source = ["-h", "127.0.0.1", "-p", primary.port, "-U", "postgres"]
            made.run("pg_basebackup", "-R", "-N", "-c", "fast", "-D", made.data, *source)
        else:
            options = ["-A", "trust", "-U", "postgres", "-E", "UTF8", "--no-locale", "-N"]
            made.run("initdb", "-D", made.data, *options)
        try:
            made.start(settings)
            yield made
        finally:
            made.stop()


@contextmanager
def pooler(behind, mode):
    """PgBouncer in front of a cluster, with its defaults but for the mode. Gives its URL."""
    port, folder = free_port(), behind.folder
    (folder / "users.txt").write_text('"postgres" ""\n')
    (folder / "pgbouncer.ini").write_text(
        f"[databases]\n* = host=127.0.0.1 port={behind.port}\n[pgbouncer]\n"
        f"listen_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\npool_mode = {mode}\n"
        f"auth_type = trust\nauth_file = {folder}/users.txt\n"
        # Each transaction gets another session, so that none can lean on the one before.
        "server_round_robin = 1\n"
    )
    command = [system_program("pgbouncer"), "--quiet", folder / "pgbouncer.ini"]
    with listening(command, port, user=behind.user):
        yield f"postgresql://postgres@127.0.0.1:{port}/postgres"


def system_program(name):
    return shutil.which(name) or shutil.which(name, path="/usr/sbin")


@contextmanager
def listening(command, port, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            while True:
                assert process.poll() is None, f"{command[0]} did not start"
                with socket.socket() as probe:
                    if not probe.connect_ex(("127.0.0.1", port)):
                        break
                time.sleep(0.02)
            yield process
        finally:
            process.terminate()


def main(command):
    if not programs():
        print("Skipped: PostgreSQL's programs are not installed.")
        return 1 if os.environ.get("CI") else 0
    with cluster() as running:
        return subprocess.call(command, env=os.environ | {"DATABASE_URL": running.url})


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
