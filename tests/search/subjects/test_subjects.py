"""Suggested subjects. All texts and vocabularies are made up."""

import csv
import io
import json
import zipfile
from random import Random

import numpy as np
import pytest
from annif_client import AnnifClient
from django.contrib.auth.models import Group, User
from django.core.management import CommandError, call_command
from scipy import sparse

from core import limits
from core.errors import InputError
from core.packing import decompress
from documents.access.rules import Access
from documents.importer.removal import discard_document
from documents.models import SubjectDecision, TrashItem
from documents.trash.service import purge_items, restore_item
from search.models import SubjectModel
from search.subjects import regression
from search.subjects.model_file import pack_model, unpack_model
from search.subjects.trainer import train_subjects
from tests.support import concept, exported, find, grant, node, store, store_all
from thesaurus.curation.nodes import add_node_synonyms
from thesaurus.curation.thesauri import delete_thesaurus
from thesaurus.models import Concept, Term, Thesaurus

pytestmark = pytest.mark.django_db
TOPICS = {
    "Orchards": "apples pears pruning blossom cider grafting",
    "Weather": "rain gales frost barometer drizzle thunder",
    "Ferries": "crossing harbour timetable passengers gangway tide",
}


@pytest.fixture
def thesaurus():
    concept("Ferries", "ferryboats", broader=concept("Boats"))
    for label in ("Orchards", "Weather", "Frost, Black", "Black", "Mercury (metal)", "사과 재배"):
        concept(label)
    return Thesaurus.objects.get()


def ask(client, thesaurus, **body):
    return client.post(f"/api/v1/thesauri/{thesaurus.pk}/suggest/", body, "application/json")


def labels(client, thesaurus, **body):
    return [found["label"] for found in ask(client, thesaurus, **body).json()["results"]]


def key_of(label):
    return Concept.objects.get(label=label).pk


def article(text, *subjects):
    keywords = "".join(f"<kwd>{subject}</kwd>" for subject in subjects)
    return f"""<article><front><article-meta><title-group><article-title>Notes</article-title>
    </title-group><pub-date><year>2001</year></pub-date><kwd-group>{keywords}</kwd-group>
    </article-meta></front><body><p>{text}</p></body></article>"""


def made_up_texts(count):
    random, filler = Random(3), "day week many small village often later"
    for _ in range(count):
        topic = random.choice(list(TOPICS))
        words = random.sample(TOPICS[topic].split(), 3) + random.sample(filler.split(), 4)
        yield " ".join(random.sample(words, len(words))), topic


def store_labelled(count=9, **options):
    texts = enumerate(made_up_texts(count))
    return store_all({f"{at}.xml": article(*labelled) for at, labelled in texts}, **options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Two ferryboats were laid up.", ["Ferries"]),
        ("A black frost came.", ["Frost, Black", "Black"]),
        ("It was black. Frost came.", ["Black"]),
        ("Mercury was spilt.", ["Mercury (metal)"]),
        ("올해 사과재배는 어려웠다.", ["사과 재배"]),
        ("과사 배재", []),
        ("The weather turned. Orchards, orchards and more orchards.", ["Orchards", "Weather"]),
    ],
)
def test_without_training_it_finds_the_terms(client, thesaurus, text, expected):
    assert labels(client, thesaurus, text=text) == expected


def test_a_named_neighbour_raises_a_score_and_the_evidence_is_shown(client, thesaurus):
    def ferries(text):
        [found] = [
            r for r in ask(client, thesaurus, text=text).json()["results"] if "Fer" in r["label"]
        ]
        return found

    alone, joined = ferries("Ferryboats and goats"), ferries("Ferryboats and boats")
    assert joined["score"] > alone["score"]
    assert (alone["evidence"]["term"], alone["evidence"]["passage"]) == (
        "ferryboats",
        "Ferryboats and goats",
    )


def test_a_term_is_found_only_in_text_of_its_language(client, thesaurus):
    tea = concept("Tea")
    tea.terms.update(language="en")
    Term.objects.create(concept=tea, text="Thé", language="fr", kind="preferred")
    assert labels(client, thesaurus, text="The cat sat on the mat by the door.") == []
    assert labels(client, thesaurus, text="Nous buvons des thés.", language="fra") == ["Thé"]


@pytest.mark.parametrize("block", [100, 7])
def test_scores_left_out_equal_those_of_a_regression_without_the_text(monkeypatch, block):
    monkeypatch.setattr(regression, "BLOCK_TEXTS", block)
    random = np.random.default_rng(2)
    texts = (random.random((20, 12)) * (random.random((20, 12)) < 0.4)).astype(np.float32)
    subjects = (random.random((20, 3)) < 0.4).astype(np.float32)
    targets = subjects - subjects.mean(axis=0)

    def weights(rows):
        gram = texts[rows].T @ texts[rows] + regression.PENALTY * np.eye(12)
        return np.linalg.solve(gram, texts[rows].T @ targets[rows])

    seen = []
    for rows, left_out, share in regression.solve(*map(sparse.csr_array, (texts, subjects))):
        assert np.allclose(share.toarray() * 20 / len(rows), weights(rows), atol=1e-4)
        for row, scores in zip(rows, left_out, strict=True):
            assert np.allclose(scores, texts[row] @ weights(rows[rows != row]), atol=2e-3)
        seen += rows.tolist()
    assert sorted(seen) == list(range(20))


def write_corpus(path, count):
    uris = dict(Concept.objects.values_list("label", "uri"))
    path.write_text("".join(f"{text}\t<{uris[topic]}>\n" for text, topic in made_up_texts(count)))
    return path


def test_training_on_a_corpus_measures_itself_and_stores_plain_arrays(client, thesaurus, tmp_path):
    corpus, out = write_corpus(tmp_path / "train.tsv", 80), io.StringIO()
    call_command("train_subjects", "made-up", corpus=corpus, json=True, stdout=out)
    report = json.loads(out.getvalue())
    # With one subject each among three candidates, a half is the most.
    assert (report["texts"], report["set_aside"], report["f1_at_5"]) == (80, 8, 0.5)
    best, second, *_rest = ask(client, thesaurus, text="Cider from pears").json()["results"]
    assert best["label"] == "Orchards" and best["score"] > 0.5 > second["score"]
    assert set(best["evidence"]["words"]) >= {"Cider", "pears"}
    assert "Mercury (metal)" in labels(client, thesaurus, text="Cider with mercury")
    blob = bytes(SubjectModel.objects.get().arrays)
    with zipfile.ZipFile(io.BytesIO(decompress(blob))) as archive:
        assert not any(b"'|O'" in archive.read(name)[:100] for name in archive.namelist())
    again = unpack_model(pack_model(unpack_model(blob)))
    assert (again.weights != unpack_model(blob).weights).nnz == 0 and again.network


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("rain\t<urn:nothing>\n", r"line 1: URIs that “made-up” lacks: 1, such as <urn:nothing>"),
        ("\nno subjects here\n", "line 2: A line has a text, a tab"),
        ("", "nothing to learn"),
        ("x" * 100_001 + "\t<urn:a>\n", "line 1: The text is longer"),
    ],
    ids=["unknown", "no tab", "empty", "long"],
)
def test_a_bad_corpus_is_refused(thesaurus, tmp_path, lines, message):
    (tmp_path / "train.tsv").write_text(lines)
    with pytest.raises(CommandError, match=message):
        call_command("train_subjects", "made-up", corpus=tmp_path / "train.tsv")
    assert not SubjectModel.objects.exists()


def test_some_unknown_uris_only_warn(thesaurus, tmp_path):
    corpus = write_corpus(tmp_path / "train.tsv", 3)
    corpus.write_text(corpus.read_text() + "snow\t<urn:nothing>\n")
    report = train_subjects(thesaurus, Access.everything(), corpus=corpus)
    assert report["texts"] == 3 and "line 4" in report["warnings"][0]


def test_long_texts_and_empty_thesauri_get_a_message(client, thesaurus):
    response = ask(client, thesaurus, text="x" * (limits.SUBJECT_TEXT_LENGTH + 1))
    assert response.status_code == 422 and "longer than the limit" in response.text
    assert "no concepts" in ask(client, Thesaurus.objects.create(name="void"), text="a").text
    assert ask(client, thesaurus).status_code == 400


def test_it_learns_from_documents_but_not_from_their_own_keywords(client, thesaurus):
    store_labelled()
    assert train_subjects(thesaurus, Access.everything())["texts"] == 9
    assert "orchard" not in unpack_model(SubjectModel.objects.get().arrays).features.names
    fresh = store(article("Thunder, drizzle, rain and a barometer."), "fresh.xml")
    assert labels(client, thesaurus, document="fresh.xml")[0] == "Weather"
    assert labels(client, thesaurus, node=fresh.nodes.get(level=0).pk)[0] == "Weather"


def test_a_model_of_private_text_serves_only_its_readers(client, thesaurus):
    [first, *_others] = store_labelled(collection="closed", private=True)
    train_subjects(thesaurus, Access.everything())
    text = " ".join(TOPICS["Orchards"].split())
    assert ask(client, thesaurus, text=text).json() == {"is_trained": False, "results": []}
    assert ask(client, thesaurus, document=first.name).status_code == 404
    limited = grant(first.collection, max_level=0)
    assert labels(client, thesaurus, text=text) == []
    limited.delete()
    grant(first.collection)
    assert labels(client, thesaurus, text=text)[0] == "Orchards"


CIDER, WALRUS = "<odd><p>cider</p></odd>", "<odd><p>walrus</p></odd>"


def marked(part):
    return part.replace("<odd>", '<odd audience="internal">')


@pytest.mark.parametrize(
    "versions",
    [
        [marked(CIDER) + marked(WALRUS)],
        [marked(CIDER)],  # As many marks as before.
        [marked(CIDER) + marked(WALRUS), ""],
    ],
)
def test_restricted_parts_teach_nothing_and_a_later_restriction_closes_the_model(
    client, thesaurus, versions
):
    def store_aid(parts):
        return store(
            f"""<ead><archdesc><did><unittitle>Papers</unittitle></did>{parts}
            <controlaccess><subject>Orchards</subject></controlaccess></archdesc></ead>"""
        )

    discard_document(store_aid(CIDER + marked(WALRUS)))
    restore_item(TrashItem.objects.get())  # Which analyses it again, and is no new version.
    train_subjects(thesaurus, Access.everything())
    names = unpack_model(SubjectModel.objects.get().arrays).features.names
    assert "cider" in names and "walrus" not in names
    assert ask(client, thesaurus, text="cider").json()["is_trained"]
    for parts in versions:
        store_aid(parts)
    assert not ask(client, thesaurus, text="cider").json()["is_trained"]


@pytest.mark.parametrize("is_thesaurus_in_trash", [False, True])
@pytest.mark.parametrize("at_once", [False, True])
def test_a_purge_erases_the_model_that_learnt_from_it(thesaurus, at_once, is_thesaurus_in_trash):
    first, second, _third = store_labelled(3)
    train_subjects(thesaurus, Access.everything())
    discard_document(store("<unrelated/>"), purge=True)
    discard_document(second)
    restore_item(TrashItem.objects.get())
    assert SubjectModel.objects.exists()
    if is_thesaurus_in_trash:
        delete_thesaurus(None, thesaurus)
    discard_document(first, purge=at_once)
    purge_items(TrashItem.objects.filter(kind="document"))
    if is_thesaurus_in_trash:
        restore_item(TrashItem.objects.get())
    assert Thesaurus.objects.exists() and not SubjectModel.objects.exists()


def test_a_training_that_a_purge_overtakes_stores_nothing(thesaurus, monkeypatch):
    first, *_others = store_labelled(3)

    def purging(model):
        discard_document(first, purge=True)
        return pack_model(model)

    monkeypatch.setattr("search.subjects.model_file.pack_model", purging)
    with pytest.raises(InputError, match="purged"):
        train_subjects(thesaurus, Access.everything())
    assert not SubjectModel.objects.exists()


def test_a_hidden_concept_is_not_suggested(client, admin_client):
    store(article("<sec><title>Zanzibar</title></sec>"), collection="closed", private=True)
    store(article("<sec><title>Open</title></sec>"))
    for label in ("Zanzibar", "Open"):
        add_node_synonyms(node(label), [f"{label} isle"])
    local = Thesaurus.objects.get()
    assert labels(admin_client, local, text="Zanzibar") == ["Zanzibar"]
    assert labels(client, local, text="Zanzibar, open") == ["Open"]


@pytest.fixture
def curator(client):
    user = User.objects.create_user("curator", is_staff=True)
    user.groups.add(Group.objects.get(name="Curators"))
    client.force_login(user)
    return client


def test_an_accepted_subject_lies_beside_the_xml_and_feeds_everything(curator, thesaurus):
    document = store(article("cider and pears"))
    before = exported(document)
    assert find("cider", filter=["subject:Orchards"])["count"] == 0
    for label, is_accepted in [("Orchards", True), ("Weather", False)]:
        body = {"document": document.name, "concept": key_of(label), "accepted": is_accepted}
        assert curator.post("/api/v1/subjects/", body, "application/json").status_code == 201
    assert exported(document) == before
    store(article("cider, perry and pears"))
    facets = find("cider", facets=True)["facets"]
    assert [entry["value"] for entry in facets["subject"]] == ["Orchards"]
    assert train_subjects(thesaurus, Access.everything())["subjects"] == 1
    [row] = csv.DictReader(io.StringIO(curator.get("/api/v1/subjects/?format=csv").text))
    assert (row["document"], row["label"], row["author"]) == (document.name, "Orchards", "curator")
    accepted = SubjectDecision.objects.get(is_accepted=True)
    assert curator.delete(f"/api/v1/subjects/{accepted.pk}/").status_code == 204
    assert find("cider", filter=["subject:Orchards"])["count"] == 0


def test_decisions_on_hidden_documents_are_hidden(curator, thesaurus):
    document = store(article("cider"), collection="closed", private=True)
    call_command("subjects", "accept", document=document.name, concept=key_of("Orchards"))
    assert curator.get("/api/v1/subjects/").json()["count"] == 0
    key = SubjectDecision.objects.get().pk
    assert curator.delete(f"/api/v1/subjects/{key}/").status_code == 404
    call_command("subjects", "undo", key)
    assert not SubjectDecision.objects.exists()


def test_the_admin_goes_through_the_documents_and_records_that_lack_subjects(curator, thesaurus):
    records = "".join(article(*one) for one in [("Frost", "Weather"), ("Boats",), ("Orchards",)])
    store_all({"has.xml": article("x", "Boats"), "set.xml": f"<set>{records}</set>"})
    address, texts = f"/admin/documents/subjectdecision/thesauri/{thesaurus.pk}/", []
    while "text" in (page := curator.get(address, follow=True)).context:
        texts.append(page.context["text"].split()[-1])
        [(found, _decision)] = page.context["rows"]
        curator.post(page.redirect_chain[-1][0], {"accept": found["concept"]})
        address = page.context["next_url"]
    assert texts == ["Boats", "Orchards"] and len(page.context["decisions"]) == 2
    trained = curator.post(
        "/admin/documents/subjectdecision/", {"train": thesaurus.pk}, follow=True
    )
    assert "Texts: 4" in trained.text


def test_annifs_client(live_server, thesaurus, monkeypatch):
    monkeypatch.setenv("no_proxy", "localhost")
    annif = AnnifClient(f"{live_server.url}/annif/v1/")
    assert annif.api_info["title"]
    assert [project["project_id"] for project in annif.projects] == ["made-up"]
    assert annif.get_project("made-up")["language"] == "en"
    [found] = annif.suggest("made-up", "Ferryboats, ferries and weather", limit=1)
    assert (found["label"], found["uri"]) == ("Ferries", Concept.objects.get(label="Ferries").uri)
    assert annif.suggest("made-up", "weather", threshold=0.99) == []
    batch = annif.suggest_batch("made-up", [{"text": "Boats", "document_id": "a"}, {"text": ""}])
    assert [(one["document_id"], len(one["results"])) for one in batch] == [("a", 1), (None, 0)]
    with pytest.raises(ValueError, match="no thesaurus"):
        annif.suggest("other", "text")
