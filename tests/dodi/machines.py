"""Real processes of Dodi on loopback, with the product's own settings."""

import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from random import Random
from urllib.parse import quote

import requests
from django.db import connection

from tests import generated
from tests.postgresql import free_port

ROOT = Path(__file__).resolve().parents[2]


def url_of_test_database():
    given = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"sqlite:///{given['NAME']}"
    login = f"{quote(given['USER'])}:{quote(given['PASSWORD'])}"
    return (
        f"postgresql://{login}@{quote(given['HOST'], '')}:{given['PORT'] or 5432}/{given['NAME']}"
    )


class Machine(ExitStack):
    """A data folder, a folder for temporary files and an environment. It ends what it starts."""

    def __init__(self, folder, **variables):
        super().__init__()
        self.folder, self.temporary, self.log = folder, folder / "tmp", folder / "log"
        self.temporary.mkdir(parents=True)
        ours = ("DODI_", "DJANGO_", "DATABASE_URL")
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.env |= {"DODI_DATA_DIR": str(folder / "data"), "TMPDIR": str(self.temporary)}
        self.env |= variables

    def run(self, *arguments, module="dodi", check=True, cwd=ROOT, **variables):
        command = [sys.executable, "-m", module, *map(str, arguments)]
        ended = subprocess.run(
            command, env=self.env | variables, cwd=cwd, capture_output=True, text=True, timeout=900
        )
        assert not check or ended.returncode == 0, ended.stdout + ended.stderr
        return ended

    def start(self, *arguments, module="dodi", **variables):
        with self.log.open("a") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", module, *map(str, arguments)],
                env=self.env | variables,
                cwd=ROOT,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.callback(kill, process)
        return process

    def gunicorn(self, workers=2, options=(), **variables):
        port = free_port()
        options = [f"--bind=127.0.0.1:{port}", f"--workers={workers}", "--threads=4", *options]
        options.append("--no-control-socket")
        return self._serving(
            port, self.start(*options, "dodi.wsgi", module="gunicorn", **variables)
        )

    def serve(self, *before, options=(), **variables):
        port = free_port()
        command = [*before, "serve", "--port", port, *options]
        return self._serving(port, self.start(*command, **variables))

    def _serving(self, port, process):
        server = Server(f"http://127.0.0.1:{port}", process)

        def answers():
            assert process.poll() is None, self.log.read_text()
            with suppress(requests.ConnectionError):
                return server.client().get("/api/v1/health/").ok

        wait_for(answers)
        return server


def kill(process):
    """With its children, as a power cut would."""
    if process.poll() is None:
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


class Server:
    def __init__(self, url, process):
        self.url, self.process = url, process

    def client(self, token=None):
        return Client(self.url, token)


class Client(requests.Session):
    def __init__(self, url, token):
        super().__init__()
        self.url, self.trust_env = url, False
        # Or a request could meet the server just as it closes an idle connection.
        self.headers["Connection"] = "close"
        if token:
            self.headers["Authorization"] = f"Token {token}"

    def request(self, method, path, **options):
        return super().request(method, self.url + path, timeout=120, **options)

    def read(self, route, **parameters):
        response = self.get(f"/api/v1/{route}", params=parameters)
        assert response.ok, response.text
        return response.json()


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return found


def write_articles(folder, count, seed, sections=3):
    """Made-up articles, as {name: XML}."""
    folder.mkdir(exist_ok=True)
    random = Random(seed)
    articles = {
        f"{number:03}.xml": generated.text_of(generated.article(random, sections))
        for number in range(count)
    }
    for name, xml in articles.items():
        (folder / name).write_text(xml)
    return articles
