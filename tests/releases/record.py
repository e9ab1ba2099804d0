"""Fills a store with made-up work, and records it: python -m tests.releases.record FOLDER

Copy this package into a checkout of the release, and run it there. It uses only what Dodi offers:
commands, routes and models.
"""

import json
import lzma
import os
import sqlite3
import sys
import tempfile
from pathlib import Path

import django
from django.core.management import call_command

FILES = {
    "open/harbour.xml": """<ead xmlns="urn:isbn:1-931666-22-9"><archdesc level="collection">
<did><unittitle>Harbour Board records</unittitle><unitdate>1890-1930</unitdate></did><dsc>
<c level="series" id="s1"><did><unittitle>Dredging</unittitle></did>
<c level="file" id="f1"><did><unittitle>Barge contracts</unittitle></did></c></c>
<c level="file"><did><unittitle>Pilots' wages</unittitle></did></c></dsc></archdesc></ead>""",
    "open/pears.xml": """<?xml version="1.0"?><!-- Made up. --><notes><title>Orchard notes</title>
<note><title>Pears</title><p>The pears were <b>ripening</b> early &amp; fell.</p></note>
<note><title>Quinces</title><p>감기에 좋은 모과차. Polymerase chain reaction (PCR).</p></note>
</notes>""",
    "open/letter.xml": """<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>
<div type="letter" xml:id="l1"><head>To a cousin</head><p>The ferry sailed at dawn.</p></div>
</body></text></TEI>""",
    "marked/estate.xml": """<ead><archdesc level="collection"><did><unittitle>Estate papers
</unittitle></did><dsc><c level="series"><did><unittitle>Leases</unittitle></did></c>
<c level="series" audience="internal"><did><unittitle>Sanatorium bills</unittitle></did></c>
</dsc></archdesc></ead>""",
    "marked/broken.xml": """<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><p>The har
<lb break="no"/>vest was <choice><sic>ltae</sic><corr>late</corr></choice>.</p>
<p xml:lang="de">Die alten Häuser stehen am Fluss.</p></body></text></TEI>""",
    "closed/clinic.xml": """<ead><archdesc level="collection"><did><unittitle>Clinic records
</unittitle></did><dsc><c level="series"><did><unittitle>Case books</unittitle></did>
<c level="file"><did><unittitle>Patient Ocelot</unittitle></did></c></c>
<c level="series"><did><unittitle>Kitchen</unittitle></did>
<c level="file"><did><unittitle>Porridge menus</unittitle></did></c></c></dsc></archdesc></ead>""",
    "crafts.txt": "Crafts\n  Weaving\n    Tapestry\n    Tweed\n  Pottery\n",
    "boats.ttl": """@prefix s: <http://www.w3.org/2004/02/skos/core#> .
@prefix : <http://example.org/> .
:boat a s:Concept; s:prefLabel "Boats"@en, "Boote"@de; s:altLabel "Vessels"@en .
:ferry a s:Concept; s:prefLabel "Ferries"@en; s:broader :boat .
:barge a s:Concept; s:prefLabel "Barges"@en; s:broader :boat .
:raft a s:Concept; s:prefLabel "Rafts"@en; s:broader :boat .""",
}
PROFILE = {
    "format": 1,
    "name": "orchard",
    "recognise": "self::notes",
    "title": ["{title}"],
    "level_names": ["book", "fruit"],
    "rules": [{"elements": ["note"], "label": ["Fruit: {title}"]}],
}
XSLT = """<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
<xsl:import href="dodi:generic"/>
<xsl:template match="b"><em><xsl:call-template name="content"/> (sic)</em></xsl:template>
</xsl:stylesheet>"""
WORDS = ["lighters", "ripened", "모과차", "zeppelin", "packet", "kitchen", "ocelot", "porridge"]


def fill(folder):
    from django.apps import apps
    from django.contrib.auth.models import Group, User
    from django.test import Client

    def model(name):
        return apps.get_model("documents", name).objects

    for name, text in FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    call_command("migrate", verbosity=0)
    User.objects.create_superuser("admin")
    cooks = Group.objects.create(name="Cooks")
    User.objects.create_user("cook").groups.add(cooks)
    model("SavedProfile").create(name="orchard", definition=PROFILE)
    model("Stylesheet").create(name="doubts", xslt=XSLT, default_for="orchard")
    for name in ("open", "marked", "closed"):
        call_command("import_documents", folder / name, collection=name, private=name == "closed")
    call_command("import_classification", folder / "crafts.txt", collection="open")
    call_command("import_thesaurus", folder / "boats.ttl", name="boats")

    closed, nodes = model("Collection").get(name="closed"), model("OutlineNode").exclude(dummy_id=1)
    model("Grant").create(collection=closed, max_level=1)
    grant = model("Grant").create(collection=closed, group=cooks, subtrees_only=True)
    grant.subtrees.add(nodes.get(label="Kitchen"))
    admin = Client(HTTP_HOST="localhost")
    admin.force_login(User.objects.get(username="admin"))
    synonym = {"node": nodes.get(label="Tweed").pk, "text": "Homespun"}
    assert admin.post("/api/v1/terms/", synonym, "application/json").status_code == 201
    for arguments in [
        ("pears.xml", "append", 1, "--xml", "<note><title>Figs</title><p>A zeppelin.</p></note>"),
        ("pears.xml", "replace", 4, "--xml", "<title>Winter pears</title>"),
        (
            "harbour.xml",
            "insert_before",
            7,
            "--xml",
            "<c><did><unittitle>Maps</unittitle></did></c>",
        ),
        ("crafts.txt", "remove_term", nodes.get(label="Tweed").pk),
    ]:
        call_command("edit_document", *arguments)
    for arguments in [
        ("add", "Barges", "Lighters"),
        ("add", "Ferries", "Packet"),
        ("prefer", "Boats", "Vessels"),
        ("move", "Rafts"),
        ("review",),
    ]:
        call_command("curate", *arguments)


def questions():
    from django.apps import apps

    yield from (f"/api/v1/search/?q={word}&collection=open" for word in WORDS[:5])
    yield from (f"/api/v1/search/?q={word}" for word in WORDS[5:])
    yield from ("/api/v1/xpath/?q=//title", "/api/v1/lookup/?term=Tapestry")
    yield from (f"/api/v1/{route}/" for route in ("concepts", "terms", "changes", "proposals"))
    documents = apps.get_model("documents", "Document").objects.exclude(collection__name="marked")
    for key in documents.values_list("pk", flat=True):
        for route in (
            "",
            "export/",
            "export/?format=dodi",
            "export/?element=2",
            "outline/",
            "edits/",
        ):
            yield f"/api/v1/documents/{key}/{route}"


def ask(user, address):
    from django.contrib.auth.models import User
    from django.test import Client

    client = Client(HTTP_HOST="localhost")
    if user:
        client.force_login(User.objects.get(username=user))
    response = client.get(address)
    is_json = response["Content-Type"] == "application/json"
    return [response.status_code, response.json() if is_json else response.text]


def main(target):
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(DJANGO_SETTINGS_MODULE="dodi.settings", DODI_DATA_DIR=folder)
        os.environ.update(DODI_KEEP_MISSED_SEARCHES="0", DODI_LOG_LEVEL="ERROR")
        django.setup()
        fill(Path(folder))
        users = ("", "cook", "admin")
        answers = [[user, one, *ask(user, one)] for one in questions() for user in users]
        call_command("backup", target / "backup.zip")
        copy = Path(folder, "copy")
        database = sqlite3.connect(Path(folder, "dodi.sqlite3"), isolation_level=None)
        database.execute("DELETE FROM django_session")
        database.execute("VACUUM INTO ?", [str(copy)])
        (target / "dodi.sqlite3.xz").write_bytes(lzma.compress(copy.read_bytes()))
    lines = (json.dumps(answer, ensure_ascii=False) + "\n" for answer in answers)
    (target / "answers.jsonl").write_text("".join(lines), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
