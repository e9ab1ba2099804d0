"""OAI-PMH, with a real harvester. The documents are made up."""

from datetime import UTC, datetime

import pytest
from lxml import etree
from sickle import Sickle

from documents.editing import edit_document
from documents.importer.removal import discard_document
from documents.models import Collection, Document, Publication
from tests.support import canonical, grant, store, store_all

OAI = "{http://www.openarchives.org/OAI/2.0/}"
AID = """<ead><archdesc><did><unittitle>Mill &amp; pond</unittitle><origination><persname>Quill, Ada
</persname></origination></did><odd audience="internal"><p>pangolin</p></odd></archdesc></ead>"""
LONG_AGO = datetime(2001, 2, 3, 4, 5, 6, tzinfo=UTC)


@pytest.fixture
def harvester(live_server, monkeypatch):
    monkeypatch.setenv("no_proxy", "localhost")
    monkeypatch.setattr("documents.api.oai.repository.PAGE_RECORDS", 3)
    return Sickle(f"{live_server.url}/oai/")


def notes(numbers):
    return {f"{n}.xml": f"<note><title>Note {n}</title></note>" for n in numbers}


def key_of(header):
    return int(header.identifier.rpartition(":")[2])


def test_a_whole_collection_is_harvested_while_it_changes(harvester):
    documents = store_all(notes(range(10)))
    keys = [document.pk for document in documents]
    records, copy = harvester.ListRecords(metadataPrefix="oai_dc"), {}
    started = records.oai_response.xml.findtext(f"{OAI}responseDate")

    def take(record):
        copy[key_of(record.header)] = None if record.deleted else record.metadata["title"][0]

    for _ in range(4):
        take(next(records))
    discard_document(documents[0], purge=True)
    discard_document(documents[8])
    for document in (documents[1], documents[7]):
        edit_document(document, "replace", 2, "<title>Changed</title>")
    store_all(notes([10]))
    rest = list(records)
    assert [key_of(record.header) for record in rest] == keys[4:]
    for record in [*rest, *harvester.ListRecords(metadataPrefix="oai_dc", **{"from": started})]:
        take(record)
    expected = dict(Document.objects.values_list("pk", "title"))
    assert copy == expected | {keys[0]: None, keys[8]: None}


def test_the_other_verbs_and_the_source(harvester):
    public = store(AID, collection="물방아")
    store("<a>pangolin</a>", collection="closed", private=True)
    assert harvester.Identify().deletedRecord == "persistent"
    [only] = harvester.ListSets()
    [header] = harvester.ListIdentifiers(metadataPrefix="oai_dc", set=only.setSpec)
    assert (only.setName, key_of(header)) == ("물방아", public.pk)
    formats = {one.metadataPrefix: one for one in harvester.ListMetadataFormats()}
    assert list(formats) == ["oai_dc", "source"]
    record = harvester.GetRecord(identifier=header.identifier, metadataPrefix="oai_dc")
    assert (record.metadata["title"], record.metadata["creator"]) == (
        ["Mill & pond"],
        ["Quill, Ada"],
    )
    harvester.http_method = "POST"
    raw = harvester.harvest(verb="GetRecord", identifier=header.identifier, metadataPrefix="source")
    [wrapper] = etree.fromstring(raw.http_response.content).find(f".//{OAI}metadata")
    etree.cleanup_namespaces(root := etree.fromstring(etree.tostring(wrapper[0])))
    hidden = '<odd audience="internal"><p>pangolin</p></odd>'
    assert canonical(etree.tostring(root)) == canonical(AID.replace(hidden, ""))


def ask(client, query):
    return etree.fromstring(client.get(f"/oai/?{query}").content)


def listed(client, more=""):
    headers = ask(client, f"verb=ListIdentifiers&metadataPrefix=oai_dc{more}").iter(f"{OAI}header")
    return [header.get("status", "there") for header in headers]


def test_what_a_grant_opens_or_closes_is_a_change_and_what_was_never_public_is_not(admin_client):
    document = store(AID)
    discard_document(store("<a/>", "secret.xml", collection="closed", private=True))
    Document.objects.update(changed_at=LONG_AGO)
    assert listed(admin_client, "&from=2001-02-03&until=2001-02-03") == ["there"]
    assert listed(admin_client, "&from=2001-02-03T04:05:07Z") == []
    Collection.objects.update(is_public=False)
    assert listed(admin_client, "&from=2002-01-01") == ["deleted"]
    Publication.objects.update(datestamp=LONG_AGO)
    assert listed(admin_client, "&from=2002-01-01") == []
    grant(document.collection, max_level=0)
    assert listed(admin_client, "&from=2002-01-01") == ["there"]


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&set=a", "badArgument"),
        ("verb=ListRecords", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&from=2001-13-01", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&from=2002-01-01&until=2001-01-01", "badArgument"),
        (
            "verb=ListRecords&metadataPrefix=x&from=2001-01-01&until=2002-01-01T00:00:00Z",
            "badArgument",
        ),
        ("verb=ListRecords&metadataPrefix=oai_dc&set=%00", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&resumptionToken=a", "badArgument"),
        ("verb=ListRecords&resumptionToken=<a>", "badResumptionToken"),
        ("verb=ListRecords&resumptionToken=oai_dc,,never,,1,1", "badResumptionToken"),
        ("verb=ListRecords&metadataPrefix=marc", "cannotDisseminateFormat"),
        ("verb=ListRecords&metadataPrefix=oai_dc&set=other", "noRecordsMatch"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:x:99999", "idDoesNotExist"),
        ("verb=ListMetadataFormats&identifier=%22", "idDoesNotExist"),
    ],
)
def test_errors(client, db, query, code):
    store("<a/>")
    answer = ask(client, query)
    assert answer.find(f"{OAI}error").get("code") == code
    assert bool(answer.find(f"{OAI}request").attrib) == (code not in ("badVerb", "badArgument"))
