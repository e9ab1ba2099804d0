"""What someone gets who installs Dodi instead of running the checkout."""

import re
import subprocess
import sys

import pytest

from tests.dodi.machines import ROOT, Client, Machine, kill, wait_for
from tests.postgresql import free_port


@pytest.mark.slow
@pytest.mark.parametrize("extras", ["", "[mcp,meaning,saxon]"], ids=["plain", "extras"])
@pytest.mark.parametrize("kind", ["wheel", "git URL"])
def test_a_clean_install_serves_the_sample_from_any_folder(tmp_path, kind, extras):
    """It installs what is committed, and needs a package index."""
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    # Beside a package's name, pip takes no address that lacks a host.
    source = "git+" + ROOT.as_uri().replace("://", "://localhost", 1)
    pip = [tmp_path / "venv/bin/pip", "--quiet"]
    if kind == "wheel":
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source], check=True)
        [source] = (wheel.as_uri() for wheel in tmp_path.glob("dodi-*.whl"))
    subprocess.run([*pip, "install", f"dodi{extras} @ {source}"], check=True)

    port = free_port()
    with Machine(tmp_path / "machine") as machine, machine.log.open("w") as log:
        command = [tmp_path / "venv/bin/dodi", "serve", "--port", str(port)]
        options = {"stdout": log, "stderr": log, "start_new_session": True}
        machine.callback(kill, subprocess.Popen(command, cwd=tmp_path, env=machine.env, **options))
        wait_for(lambda: "is serving" in machine.log.read_text())
        client = Client(f"http://127.0.0.1:{port}", None)
        [hit, *_others] = client.read("search/", q="heart attack")["results"]
        for address in ("/", hit["url"], "/lookup/?term=asthma", "/admin/login/", "/api/v1/docs/"):
            page = client.get(address)
            assert page.ok, address
            assert all(
                client.get(asset).ok for asset in re.findall(r'"(/static/[^"]+)"', page.text)
            )
        assert "<mark>myocardial infarction</mark>" in client.get(hit["url"]).text
        answer = client.get("/api/v1/xpath/?version=3.1&q=//p[matches(., 'heart')]")
        assert ("[saxon]" in answer.text, answer.ok) == (not extras, bool(extras))
        assert ">검색</button>" in client.get("/", headers={"Accept-Language": "ko"}).text
