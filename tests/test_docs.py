"""The manual's links lead somewhere, and its `console` blocks do what they show."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from django.core.management import get_commands, load_command_class
from drf_spectacular.generators import SchemaGenerator

from core import limits
from tests.dodi.machines import ROOT, Machine

MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CONTRIBUTING = ROOT / "CONTRIBUTING.md"
PAGES = [*MANUAL, CONTRIBUTING]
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
    assert page == PAGES[0] or f"({page.relative_to(ROOT)})" in PAGES[0].read_text("utf-8")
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


def code_on(name):
    return re.findall(r"`([^`\n]+)`", (ROOT / "docs" / name).read_text("utf-8"))


def test_every_command_and_limit_is_listed():
    apps = ("dodi", "documents", "thesaurus", "search")
    commands = {name for name, app in get_commands().items() if app in apps}
    stated = {name for name in vars(limits) if name.isupper()} - {"MB"}
    assert commands
    assert not (commands | stated) - set(code_on("operating.md"))


def test_every_route_is_listed():
    listed, last = set(), ""
    for code in code_on("api.md"):
        route = re.sub(r"{\w+}", "{}", code.split()[-1].partition("?")[0])
        last = re.sub(r"[^/]+/$", route[2:], last) if route.startswith("…/") else route
        listed.add(last)
    paths = SchemaGenerator().get_schema(public=True)["paths"]
    routes = {re.sub(r"{\w+}", "{}", path) for path in paths if path.startswith("/api/v1/")}
    assert routes
    assert not {route.removeprefix("/api/v1/") for route in routes} - listed


def follow(steps, checkout, environment, folder, address=ADDRESS):
    """Runs the steps in the folder, with the checkout's `dodi`."""
    program = folder / "bin" / "dodi"
    program.parent.mkdir(parents=True)
    program.write_text(f'#!/bin/sh\nexec "{sys.executable}" "{checkout}/manage.py" "$@"\n')
    program.chmod(0o755)
    wrong = []
    for command, shown in steps:
        ended = subprocess.run(
            command.replace(ADDRESS, address),
            shell=True,
            cwd=folder,
            env=environment | {"PATH": f"{program.parent}:{os.environ['PATH']}"},
            capture_output=True,
            encoding="utf-8",
        )
        if ended.returncode or not all(line.strip() in ended.stdout for line in shown):
            wrong.append(f"$ {command}\n{ended.stdout}{ended.stderr}")
    assert not wrong, "\n".join(wrong)


on_sqlite = pytest.mark.skipif(
    bool(os.environ.get("DATABASE_URL")), reason="it makes its own SQLite store"
)


@on_sqlite
def test_the_transcripts_hold_on_the_sample(tmp_path):
    with Machine(tmp_path / "machine", no_proxy="127.0.0.1") as machine:
        server = machine.serve()
        password = re.search(r"Password: (\S+)", machine.log.read_text())[1]
        steps = [step for page in MANUAL for step in transcripts(page)]
        assert len(steps) > 15
        follow(steps, ROOT, machine.env | {"PASSWORD": password}, tmp_path / "work", server.url)


@on_sqlite
@pytest.mark.slow
def test_the_examples_for_contributors_work_in_a_copy(tmp_path):
    copy = tmp_path / "checkout"
    for name in ("core", "documents", "thesaurus", "search", "dodi", "templates", "static"):
        shutil.copytree(ROOT / name, copy / name)
    shutil.copy(ROOT / "manage.py", copy)
    examples = re.findall(
        r"Write `(\S+)\.py`:\s+```python\n(.*?)```\s+"
        r"Import it in `(\S+)`, and add `(.*?)` to `(\w+)`",
        CONTRIBUTING.read_text("utf-8"),
        re.DOTALL,
    )
    assert len(examples) == 4
    for module, code, registry, entry, name in examples:
        (copy / f"{module}.py").write_text(code, "utf-8")
        package, _, leaf = module.replace("/", ".").rpartition(".")
        text, count = re.subn(
            rf"^({name}\b.*?[\[{{(]\n)(?=[^\n]*,\n)",
            rf"from {package} import {leaf}\n\1{entry},\n",
            (copy / registry).read_text("utf-8"),
            flags=re.DOTALL | re.MULTILINE,
        )
        assert count == 1, registry
        (copy / registry).write_text(text, "utf-8")
    with Machine(tmp_path / "machine") as machine:
        follow(transcripts(CONTRIBUTING), copy, machine.env, tmp_path / "work")
