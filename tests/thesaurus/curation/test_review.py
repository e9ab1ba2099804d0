import io
import json
import threading

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.urls import reverse

from documents.access.rules import Access
from documents.storage.transactions import writing
from tests.thesaurus.curation.helpers import concept, import_xml, last_change, terms_of
from thesaurus.curation.undo import undo
from thesaurus.models import Concept, Proposal, Relation
from thesaurus.review import proposals
from thesaurus.review.abbreviations import find_abbreviations
from thesaurus.review.harvest import harvest_proposals
from thesaurus.review.quality import quality_report

ALL = Access.everything()
ARTICLE = """<article><front><article-meta><title-group><article-title>Made up</article-title>
</title-group></article-meta></front><body><sec><title>Methods</title><p>We used <italic>green
fluorescent</italic> protein (<bold>GFP</bold>) and research &amp; development (R&amp;D).</p></sec>
</body></article>"""


@pytest.fixture(autouse=True)
def keep_missed_searches(settings):
    settings.DODI_KEEP_MISSED_SEARCHES = True


def queue(access=ALL):
    found = proposals.review_queue(access).filter(state="open")
    return list(found.values_list("text", "name", "count"))


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("we ran a polymerase chain reaction (PCR) twice", [("polymerase chain reaction", "PCR")]),
        ("the 3′ untranslated region (UTR)", [("untranslated region", "UTR")]),
        ("for heat-shock protein 70 (HSP70),", [("heat-shock protein 70", "HSP70")]),
        ("as the control shows (Figure) and (A)", []),
        ("in Paris. Cells rested (PCR)", []),
        ("all over the field (A-D)", []),
        ("the PCR product (PCR)", []),
        ("at the High Heath Museum (HHM)", [("High Heath Museum", "HHM")]),
    ],
)
def test_abbreviations(text, found):
    assert list(find_abbreviations(text)) == found


def test_documents_propose_and_a_decision_lasts(body, tmp_path):
    import_xml(tmp_path, ARTICLE, "one.xml")
    import_xml(tmp_path, ARTICLE.replace("(R&amp;D)", ""), "two.xml")
    known = concept("green fluorescent protein")
    assert harvest_proposals(ALL) == 3
    assert queue() == [
        ("GFP", "green fluorescent protein", 2),
        ("R&D", "research & development", 1),
        ("내과", "internal department", 1),
    ]
    assert Proposal.objects.get(text="GFP").node.label == "Methods"
    assert proposals.accept(None, Proposal.objects.get(text="GFP")) == known
    assert ("synonym", "GFP") in terms_of(known)
    proposals.reject(None, Proposal.objects.get(text="R&D"))
    internal = proposals.accept(None, Proposal.objects.get(text="내과"))
    assert internal.from_outline and ("synonym", "내과") in terms_of(internal)
    assert (harvest_proposals(ALL), queue()) == (0, [])
    undo(None, last_change())
    assert queue() == [("내과", "internal department", 1)]


def test_proposals_from_hidden_text_are_hidden(desk, curator, tmp_path):
    import_xml(tmp_path, ARTICLE, collection="secret", private=True)
    assert harvest_proposals(Access.for_user(curator)) == 0
    assert len(queue()) == 2
    assert desk.get("/api/v1/proposals/").json()["count"] == 0
    assert "GFP" not in desk.get(reverse("admin:thesaurus_proposal_changelist")).text
    assert desk.post(f"/api/v1/proposals/{Proposal.objects.first().pk}/accept/").status_code == 404


def test_missed_searches_are_counted_bounded_and_optional(db, monkeypatch, settings):
    concept("skull")
    monkeypatch.setattr(proposals, "MAX_MISSED_SEARCHES", 2)
    for query in ["cranium", "Cranium", "pate", "\0", "?", "long " * 30, '"brain pan"']:
        proposals.note_missed_search(query)
    settings.DODI_KEEP_MISSED_SEARCHES = False
    proposals.note_missed_search("cranium")
    assert queue() == [("cranium", "", 2), ("brain pan", "", 1)]


def test_a_missed_search_does_not_wait_for_a_writer(transactional_db):
    proposals.note_missed_search("cranium")

    def search():
        proposals.note_missed_search("cranium")
        outcome.append("returned")
        connection.close()

    outcome = []
    with writing():
        Proposal.objects.update(count=5)
        searcher = threading.Thread(target=search)
        searcher.start()
        searcher.join(20)
        assert outcome == ["returned"]
    assert queue() == [("cranium", "", 5)]


def test_a_misspelt_search_is_one_click_from_its_concept(desk):
    skull = concept("skull", "cranium")
    proposals.note_missed_search("craneum")
    [(missed, _count, form)] = desk.get(reverse("admin:thesaurus_proposal_changelist")).context[
        "rows"
    ]
    assert form.initial["concept"] == skull
    decide = reverse("admin:thesaurus_proposal_decide", args=[missed.pk])
    desk.post(decide, {"accept": "", "concept": skull.pk})
    assert ("synonym", "craneum") in terms_of(skull)


def test_the_quality_report(desk):
    one = concept("one", "shared")
    two = concept("two", "shared", "Alone", under=[one])
    Relation.objects.create(source=one, target=two, kind="broader")
    alone = concept("alone")
    report = quality_report(one.thesaurus, ALL, 10)
    assert {each["label"] for each in report["cycles"]["results"][0]} == {"one", "two"}
    [clash] = report["clashes"]["results"]
    assert [each["id"] for each in clash["concepts"]] == [alone.pk, two.pk]
    assert report["orphans"] == {"count": 1, "results": [{"id": alone.pk, "label": "alone"}]}
    assert desk.get(f"/api/v1/thesauri/{one.thesaurus_id}/quality/").json() == report
    assert (
        "alone"
        in desk.get(reverse("admin:thesaurus_thesaurus_quality", args=[one.thesaurus_id])).text
    )


def test_the_command_line_curates(body):
    def curate(*arguments):
        printed = io.StringIO()
        call_command("curate", *arguments, stdout=printed)
        return printed.getvalue()

    assert "Added synonym “cranium”" in curate("add", "skull", "cranium")
    curate("add", "pate"), curate("add", "bone")
    curate("move", "cranium", "bone"), curate("prefer", "skull", "cranium")
    curate("undo", curate("merge", "pate", "skull").split()[0])
    assert terms_of(Concept.objects.get(outgoing__target__label="bone")) == [
        ("preferred", "cranium"),
        ("synonym", "skull"),
    ]
    assert json.loads(curate("quality", "local"))["orphans"]["count"] == 1
    assert "내과" in curate("accept", curate("review").split()[0])
    curate("derive", body.name, "outline")
    assert "Merged: pate" in curate("history")
    with pytest.raises(CommandError, match="several concepts"):
        curate("deprecate", "내과")
