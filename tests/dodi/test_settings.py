import gzip
import json
import re
from pathlib import Path

import pytest

from core import limits
from core.processes import scratch
from dodi.config.checks import LIMITS, VARIABLES
from tests.dodi.machines import ROOT, Machine

MANUAL = ROOT / "docs" / "operating.md"


def source_code():
    packages = ("core", "dodi", "documents", "thesaurus", "search")
    return "".join(path.read_text() for name in packages for path in (ROOT / name).rglob("*.py"))


def test_the_manual_and_the_checks_know_every_variable():
    read = r"(?:environ\.get|getenv|environment\.\w+)\(\s*\"([A-Z_]+)\""
    used = set(re.findall(read, source_code()))
    assert used == {*VARIABLES, "DATABASE_URL"}
    section = MANUAL.read_text().split("## Settings")[1].split("\n## ")[0]
    assert set(re.findall(r"^\| `([A-Z_]+)`", section, re.MULTILINE)) == used


def test_the_manual_has_every_limit_with_its_default():
    section = MANUAL.read_text().split("## Limits")[1].split("\n## ")[0]
    rows = re.findall(r"^\| `([A-Z_]+)` \| ([\d,]+) ?(MB|GB)?", section, re.MULTILINE)
    units = {"": 1, "MB": 2**20, "GB": 2**30}
    stated = {name: int(number.replace(",", "")) * units[unit] for name, number, unit in rows}
    names = [name.removeprefix("DODI_MAX_") for name in LIMITS]
    assert stated == {name: getattr(limits, name) for name in names}
    code = source_code()
    assert [name for name in names if f"limits.{name}" not in code] == []


def test_bad_settings_stop_a_command_and_are_all_named(tmp_path):
    bad = {
        "DODI_CACHE_MB": "1G",
        "DODI_HTTPS": "maybe",
        "DODI_MAX_NESTING": "-1",
        "DODI_LOG_LEVEL": "loud",
        "DODI_ALLOWED_HOSTS": "https://dodi.example.org",
        "DATABASE_URL": "postgress://ann:hunter2@127.0.0.1/dodi",
        "DODI_REPLICA_URLS": "postgresql://127.0.0.1/dodi",
    }
    ended = Machine(tmp_path).run("check_store", check=False, DODI_DATADIR="x", **bad)
    assert ended.returncode == 1
    assert sorted(re.findall(r"^Error: (\w+)", ended.stderr, re.MULTILINE)) == sorted(bad)
    assert "The nearest is DODI_DATA_DIR" in ended.stderr
    assert "hunter2" not in ended.stderr and "Traceback" not in ended.stderr
    assert not list(tmp_path.rglob("*.sqlite3"))


def test_the_production_set_up_checks_clean(tmp_path):
    ended = Machine(tmp_path).run("check", "--deploy", "--fail-level=WARNING", DODI_HTTPS="1")
    assert "no issues (0 silenced)" in ended.stdout


@pytest.mark.slow
@pytest.mark.parametrize("server", ["serve", "gunicorn"])
def test_the_production_set_up_behind_a_proxy(machine, admin_user, server):
    client = getattr(machine, server)(DODI_HTTPS="1").client()
    assert client.get("/", allow_redirects=False).headers["Location"].startswith("https://")
    proxied = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "198.51.100.9, 192.0.2.1"}
    response = client.get("/login/", headers=proxied, allow_redirects=False)
    assert "max-age=31536000" in response.headers["Strict-Transport-Security"]
    assert "Secure" in response.headers["Set-Cookie"]
    assert "192.0.2.1 GET /login/ 200" in machine.log.read_text()


@pytest.mark.django_db
def test_health_needs_no_login_and_pages_have_a_policy(client):
    assert client.get("/api/v1/health/").json() == {"status": "ok", "replicas": []}
    for path in ("/", "/admin/login/", "/api/v1/docs/", "/absent/"):
        policy = client.get(path)["Content-Security-Policy"]
        assert "default-src 'self'" in policy and "unsafe" not in policy


@pytest.mark.django_db
def test_static_files_are_compressed_and_cached(client):
    client.defaults["HTTP_ACCEPT_ENCODING"] = "gzip"
    response = client.get("/static/dodi/site.css")
    assert gzip.decompress(response.getvalue()) == (ROOT / "static/dodi/site.css").read_bytes()
    assert response["Cache-Control"] == "max-age=600, public"
    again = client.get("/static/dodi/site.css", HTTP_IF_NONE_MATCH=response["ETag"])
    assert again.status_code == 304


def test_only_abandoned_scratch_folders_are_removed(tmp_path, monkeypatch):
    monkeypatch.setattr(scratch, "gettempdir", lambda: tmp_path)
    (tmp_path / f"{scratch.PREFIX}{'0' * 24}" / "left").mkdir(parents=True)
    (tmp_path / "dodi-notes").mkdir()
    with scratch.scratch_folder() as first, scratch.scratch_folder():
        assert Path(first).is_dir()
    assert [path.name for path in tmp_path.iterdir()] == ["dodi-notes"]


def test_commands_print_on_a_terminal_that_lacks_a_character(tmp_path):
    (tmp_path / "note.xml").write_text("<p>café 감기</p>", "utf-8")
    with Machine(tmp_path / "machine", PYTHONIOENCODING="ascii") as machine:
        machine.run("import_documents", tmp_path / "note.xml")
        assert "\\uac10\\uae30" in machine.run("search", "cafe").stdout
        [hit] = json.loads(machine.run("search", "cafe", "--json").stdout)["results"]
    assert hit["snippet"] == "<mark>café</mark> 감기"
