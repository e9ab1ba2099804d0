import pytest
from django.core.management import call_command

from tests.documents.fields.samples import AID, ARTICLE, POEM
from tests.support import find, grant, node, store

pytestmark = pytest.mark.django_db


def cited(client, document, **query):
    return client.get(f"/api/v1/documents/{document.pk}/cite/", query)


def test_an_article_in_each_format(client):
    article = store(ARTICLE)
    assert cited(client, article).text.startswith(
        "Quill, Ada; Sand and Sea Group. 2016. Kelp & 100% {tide}. Made-up Letters 5: 10-19. "
        "https://doi.org/10.5555/kelp_2041 http://testserver/"
    )
    ris = cited(client, article, format="ris").text.split("\r\n")
    assert ris[0] == "TY  - JOUR" and ris[-2] == "ER  - "
    assert {"AU  - Quill, Ada", "PY  - 2016", "EP  - 19", "DO  - 10.5555/kelp_2041"} < set(ris)
    bibtex = cited(client, article, format="bibtex").text
    assert bibtex.startswith("@article{quill2016")
    assert "author = {Quill, Ada and {Sand and Sea Group}}" in bibtex
    assert r"{{Kelp \& 100\% \textbraceleft{}tide\textbraceright{}}}" in bibtex
    [item] = cited(client, article, format="csl").json()
    assert item["author"][0] == {"family": "Quill", "given": "Ada"}
    assert item["issued"] == {"date-parts": [[2016, 3, 4]]}


def test_a_folder_is_cited_by_itself_with_its_box_and_its_address_leads_to_it(client):
    text = cited(client, store(AID), element=find("pension letters")["results"][0]["element"]).text
    words, _space, address = text.strip().rpartition(" ")
    assert words == (
        "Harbour Board. 1901–1909. Pension letters. Harbour Board records. "
        "MS 7, Box 3, Folder 12. Northport Archive."
    )
    assert client.get(address, follow=True).context["node"].label == "Pension letters"


def test_a_line_is_cited_as_a_place_in_its_work(capsys):
    store(POEM, "poem.xml")
    line = find("leaves")["results"][0]["element"]
    call_command("cite", "poem.xml", "--element", line, "--site", "https://example.org")
    expected = "Quill, Ada May. 1788. Letters in verse, Autumn, 7. https://example.org/"
    assert capsys.readouterr().out.startswith(expected)


def test_a_citation_tells_nothing_of_what_is_hidden(client):
    aid = store(AID, private=True)
    grant(aid.collection, subtrees=[node("Pension letters")])
    for element in (None, node("Pension letters").element):
        response = cited(client, aid, **{"element": element} if element else {})
        assert response.status_code == 200
        assert not any(word in response.text for word in ["Harbour", "Staff", "Box 3", "MS 7"])
    assert "Folder 12" in response.text
    assert cited(client, aid, element=node("Dredging letters").element).status_code == 404
