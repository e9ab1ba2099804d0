"""The manual's links lead somewhere, and its `console` blocks do what they show."""

import os
import re
import subprocess
import sys

import pytest
from django.core.management import get_commands, load_command_class

from tests.dodi.machines import ROOT, Machine

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
ADDRESS = "http://127.0.0.1:8000"


def transcripts(page):
    """Each command after a `$`, with lines that its output must hold."""
    for block in re.findall(
        r"^```console\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    ):
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, *shown = step.splitlines()
            yield command, shown


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text("utf-8")
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_every_command_and_option_that_is_named_exists():
    commands = get_commands()
    named = [
        found
        for page in PAGES
        for found in re.findall(
            r"(?:`|\$ |^    |bin/)dodi ([a-z_]+)([^`\n|]*)", page.read_text("utf-8"), re.M
        )
    ]
    assert len(named) > 30
    for name, rest in named:
        if name != "help":
            usage = (
                load_command_class(commands[name], name).create_parser("dodi", name).format_help()
            )
            assert all(option in usage for option in re.findall(r" (--[a-z-]+)", rest)), (
                name,
                rest,
            )


@pytest.mark.skipif(bool(os.environ.get("DATABASE_URL")), reason="it makes its own SQLite store")
def test_the_transcripts_hold_on_the_sample(tmp_path):
    programs, folder = tmp_path / "bin", tmp_path / "work"
    programs.mkdir()
    folder.mkdir()
    (programs / "dodi").write_text(f'#!/bin/sh\nexec "{sys.executable}" "{ROOT}/manage.py" "$@"\n')
    (programs / "dodi").chmod(0o755)
    with Machine(tmp_path / "machine", no_proxy="127.0.0.1") as machine:
        server = machine.serve()
        password = re.search(r"Password: (\S+)", machine.log.read_text())[1]
        environment = machine.env | {
            "PASSWORD": password,
            "PATH": f"{programs}:{os.environ['PATH']}",
        }
        steps = [step for page in PAGES for step in transcripts(page)]
        assert len(steps) > 15
        for command, shown in steps:
            ended = subprocess.run(
                command.replace(ADDRESS, server.url),
                shell=True,
                cwd=folder,
                env=environment,
                capture_output=True,
                encoding="utf-8",
            )
            assert ended.returncode == 0, (command, ended.stderr)
            assert all(line.strip() in ended.stdout for line in shown), (command, ended.stdout)
