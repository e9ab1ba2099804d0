"""Checks a store that `record` filled, after its upgrade: python -m tests.releases.replay FOLDER"""

import json
import os
import sys
from pathlib import Path

import django
from django.core.management import call_command

from tests.releases.record import FILES, ask

# Ranking may improve.
UNSTABLE = {"score"}


def differences(recorded, found, place):
    """An answer may have gained fields."""
    if isinstance(recorded, dict) and isinstance(found, dict):
        for key in recorded.keys() - UNSTABLE:
            yield from differences(recorded[key], found.get(key, "absent"), f"{place} {key}")
    elif isinstance(recorded, list) and isinstance(found, list) and len(recorded) == len(found):
        for at, pair in enumerate(zip(recorded, found, strict=True)):
            yield from differences(*pair, f"{place} {at}")
    elif recorded != found:
        yield f"{place}: {recorded!r} became {found!r}"


def count(user, query):
    return ask(user, f"/api/v1/search/?q={query}")[1]["count"]


def main(release):
    os.environ.update(DJANGO_SETTINGS_MODULE="dodi.settings", DODI_KEEP_MISSED_SEARCHES="0")
    os.environ["DODI_LOG_LEVEL"] = "ERROR"
    django.setup()
    from documents.models import Document, Edit
    from tests.support import canonical, exported
    from thesaurus.models import Change

    wrong = []
    for line in (release / "answers.jsonl").read_text("utf-8").splitlines():
        user, address, *answer = json.loads(line)
        wrong += differences(answer, ask(user, address), f"{user} {address}")
    assert not wrong, "\n".join(wrong)
    call_command("check_store")

    estate = f"/api/v1/documents/{Document.objects.get(name='estate.xml').pk}/"
    for address in (f"{estate}export/", f"{estate}outline/", "/api/v1/xpath/?q=//unittitle"):
        assert "Leases" in (shown := str(ask("", address))) and "Sanatorium" not in shown
    assert (count("", "sanatorium"), count("admin", "sanatorium")) == (0, 1)
    assert [count("", word) for word in ("harvest", "late", "Haus")] == [1, 1, 1]

    pears = Document.objects.get(name="pears.xml")
    assert "ripening (sic)</em>" in ask("", f"/documents/{pears.pk}/")[1]
    for edit in Edit.objects.order_by("-pk"):
        call_command("edit_document", edit.document.name, "undo", edit.pk)
    for name in ("pears.xml", "harbour.xml"):
        stored = exported(Document.objects.get(name=name))
        assert canonical(stored) == canonical(FILES[f"open/{name}"])
    # The link from this synonym to its node was in the history.
    assert ask("", "/api/v1/lookup/?term=homespun")[1]["count"] == 1
    assert count("", "lighters") == 1
    for change in Change.objects.order_by("-pk")[:4]:
        call_command("curate", "undo", change.pk)
    assert count("", "lighters") == 0
    call_command("check_store")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
