"""Eight clients search while two edit and one imports, over three server processes."""

import re
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

from documents.models import Document, Edit
from search.index.audit import check_store
from tests.dodi.machines import Machine, wait_for, write_articles
from tests.generated import WORDS
from tests.support import canonical, exported, store, store_all

pytestmark = pytest.mark.slow
EDITS, ROUNDS, FILES = 25, 4, 15


def search_until(is_over, client, random):
    count = 0
    while not is_over.is_set() and count < 5000:
        one, other = random.sample(WORDS, 2)
        assert client.read("search/", q=f"{one} {other}", facets=True)["count"]
        assert client.read("xpath/", q=f"//sec[contains(title, '{one}')]")["count"]
        assert client.get("/search/", params={"q": f"{other} OR graft*"}).status_code == 200
        # Finding nothing writes to the review queue.
        assert client.read("search/", q=f"absent{random.randrange(9)}")["count"] == 0
        count += 4
    return count


def edit(client, document, word):
    """Adds one to a shared counter by If-Match, and appends a paragraph without it."""
    route = f"/api/v1/documents/{document.pk}"
    for number in range(EDITS):
        for _attempt in range(500):
            read = client.get(f"{route}/export/?element=2")
            count = int(re.search(r"<count>(\d+)<", read.text)[1])
            change = {"operation": "replace", "element": 2, "xml": f"<count>{count + 1}</count>"}
            headers = {"If-Match": read.headers["ETag"]}
            answer = client.post(f"{route}/edits/", json=change, headers=headers)
            if answer.status_code != 412:
                break
        assert answer.ok, answer.text
        change = {"operation": "append", "element": 1, "xml": f"<p>{word}{number}</p>"}
        answer = client.post(f"{route}/edits/", json=change)
        assert answer.ok, answer.text
        assert client.read("search/", q=f"{word}{number}")["count"] == 1


def import_editions(machine, client, folder):
    """By the command and by upload in turn, each replacing the last."""
    for number in range(ROUNDS):
        articles = write_articles(folder, FILES, seed=number)
        if number % 2:
            machine.run("import_documents", folder)
            continue
        with zipfile.ZipFile(folder.with_suffix(".zip"), "w") as archive:
            for name, xml in articles.items():
                archive.writestr(name, xml)
        files = {"file": ("all.zip", folder.with_suffix(".zip").read_bytes())}
        key = client.post("/api/v1/documents/", {"background": "true"}, files=files).json()["id"]
        wait_for(lambda key=key: client.read(f"uploads/{key}/")["state"] == "done")
    return articles


def test_no_error_and_no_lost_edit(machine, admin_token, tmp_path):
    store_all(write_articles(tmp_path / "first", FILES, seed=99))
    shared = store("<log><count>0</count></log>", "shared.xml")
    server = machine.gunicorn(workers=3)
    is_over = threading.Event()
    with ThreadPoolExecutor(11) as pool:
        searchers = [
            pool.submit(search_until, is_over, server.client(), Random(seed)) for seed in range(8)
        ]
        try:
            editors = [
                pool.submit(edit, server.client(admin_token), shared, word)
                for word in ("graftx", "grafty")
            ]
            importer = pool.submit(
                import_editions, machine, server.client(admin_token), tmp_path / "files"
            )
            machine.run("backup", tmp_path / "meanwhile.zip")
            for editor in editors:
                editor.result()
            articles = importer.result()
        finally:
            is_over.set()
        assert all(searcher.result() for searcher in searchers)
    xml = exported(shared)
    assert f"<count>{2 * EDITS}</count>" in xml
    assert len(set(re.findall(r"graft[xy]\d+", xml))) == 2 * EDITS
    assert Edit.objects.count() == shared.version - 1 == 4 * EDITS
    for name, expected in articles.items():
        assert canonical(exported(Document.objects.get(name=name))) == canonical(expected)
    assert check_store() == []
    assert not re.search(r" (ERROR|WARNING) |Traceback", machine.log.read_text())
    with Machine(tmp_path / "other") as other:
        other.run("restore", tmp_path / "meanwhile.zip")
        other.run("check_store")
