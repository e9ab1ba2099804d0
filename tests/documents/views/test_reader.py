import csv
import random
import re

import pytest
from lxml import html

from core import limits
from documents.models import Document
from dodi.sample import FOLDER
from tests.documents.profiles.samples import read_real
from tests.support import grant, node, store

pytestmark = pytest.mark.django_db


def sample(name, **options):
    return store((FOLDER / "documents" / name).read_text("utf-8"), **options)


def opened(client, address, **query):
    response = client.get(getattr(address, "get_absolute_url", lambda: address)(), query or None)
    assert response.status_code == 200
    return html.fromstring(response.text)


def words(element):
    return " ".join(element.text_content().split())


def texts(page, name):
    return list(map(words, page.find_class(name)))


def test_a_finding_aid_speaks_of_boxes_and_keeps_its_jargon_behind_the_switch(client):
    aid = sample("lighthouse-records.xml")
    jargon = r"archival_objects|sample-ms-12|data-tag|class=\"dummy|DODI|>level \d"
    assert "Box 2, Folder 1" in texts(opened(client, aid), "containers")
    assert not re.search(jargon, client.get(node("Letters").get_absolute_url()).text)
    assert not re.search(jargon, client.get(aid.get_absolute_url()).text)
    client.cookies["dodi_details"] = "on"
    assert "archival_objects" in words(opened(client, aid))


def test_a_part_shows_the_conditions_above_it_that_the_reader_may_see(client, admin_client):
    aid = sample("lighthouse-records.xml", private=True)
    folder = node("Letters about keepers' pensions")
    nearest, farthest = texts(opened(admin_client, folder), "inherited")
    assert "brittle" in nearest and "Open to all" in farthest
    assert "brittle" not in words(opened(admin_client, node("Oil and wick accounts")))
    grant(aid.collection, subtrees=[node("Letters")])
    for page in (folder, f"/documents/{aid.pk}/list/?part={folder.element}"):
        shown = words(opened(client, page))
        assert "brittle" in shown and "Open to all" not in shown and "MS 12" not in shown


def test_an_internal_condition_is_not_inherited_in_public(client):
    store("""<ead><archdesc><did><unittitle>Mill</unittitle></did><descgrp><userestrict><p>Ask</p>
    </userestrict></descgrp><accessrestrict audience="internal"><p>Sealed</p></accessrestrict>
    <dsc><c><did><unittitle>Deeds</unittitle></did></c></dsc></archdesc></ead>""")
    [shown] = texts(opened(client, node("Deeds")), "inherited")
    assert "Ask" in shown and "Sealed" not in shown


def test_ticked_parts_are_listed_with_their_boxes(client, monkeypatch):
    aid = store("""<ead><archdesc><did><unittitle>Mill</unittitle></did><dsc><c><did>
    <unittitle>Deeds</unittitle><container type="box">3</container></did><c><did><unittitle>=Lease
    </unittitle><unitdate>1901</unitdate><container type="folder">12</container></did></c></c></dsc>
    </archdesc></ead>""")
    query = {"part": opened(client, aid).xpath("//input[@form='ticked']/@value")[::-1]}
    table = client.get(f"/documents/{aid.pk}/list/", query | {"format": "csv"})
    rows = list(csv.DictReader(table.content.decode("utf-8-sig").splitlines()))
    assert [(row["Title"], row["Location"], row["Dates"]) for row in rows] == [
        ("Deeds", "Box 3", ""),
        ("'=Lease", "Box 3, Folder 12", "1901"),
    ]
    monkeypatch.setattr(limits, "TICKED_PARTS", 1)
    assert client.get(f"/documents/{aid.pk}/list/", query).status_code == 422


@pytest.mark.parametrize("seed", range(3))
def test_a_long_finding_aid_shows_each_row_once_in_both_directions(client, small_partitions, seed):
    chance, titles = random.Random(seed), []

    def component(depth):
        is_hidden = depth > 1 and chance.random() < 0.1
        title = "hidden" if is_hidden else f"row {len(titles)}"
        titles.extend([] if is_hidden else [title])
        count = 0 if is_hidden or depth == 3 else chance.choice([0, 2, 12]) if depth else 5
        inner = "".join(component(depth + 1) for _child in range(count))
        marked = ' audience="internal"' * is_hidden
        return f"<c{marked}><did><unittitle>{title}</unittitle></did>{inner}</c>"

    rows = "".join(component(0) for _series in range(3))
    aid = store(f"<ead><archdesc><dsc>{rows}</dsc><odd><p>Last</p></odd></archdesc></ead>")

    def walk(address, direction):
        while address:
            page = opened(client, address)
            yield address, texts(page, "component")
            address = next(iter(page.xpath(f"//a[@rel='{direction}']/@href")), None)

    pages = list(walk(aid.get_absolute_url(), "next"))
    assert len(pages) > 1 and max(len(shown) for _address, shown in pages) <= 51
    assert [title for _address, shown in pages for title in shown] == titles
    assert {title for _at, shown in walk(pages[-1][0], "prev") for title in shown} == set(titles)
    assert texts(opened(client, aid, q="last"), "found") == ["Last"]


def lines(page):
    for hidden in page.xpath("//*[@class='alternative' or contains(@class, 'note-mark')]"):
        hidden.drop_tree()
    return {line.get("data-line"): words(line) for line in page.find_class("line")}


def test_an_edition_shows_one_reading_with_the_others_below(client):
    poem = sample("keepers-song.xml")
    page = opened(client, poem)
    assert texts(page, "apparatus")[0] == "a2 wick] L; lamp B"
    assert "The inlet north" in texts(page, "notes")[0]
    assert texts(page.find_class("witnesses")[0], "witness")[0] == "B A broadside, printed in 1804"
    assert [lines(page)[number] for number in "123"] == [
        "I climb the stair at fall of day",
        "And trim the wick with care,",
        "That ships which round the Widow's Bay",
    ]
    other = lines(opened(client, poem, reading="original", witness="B"))
    assert (other["1"], other["2"]) == (
        "I climb the ſtayre at fall of day",
        "And trim the lamp with care,",
    )


def test_witnesses_come_from_the_header_only_if_it_may_be_read(client, admin_client):
    poem = sample("keepers-song.xml", private=True)
    grant(poem.collection, subtrees=[dawn := node("At dawn")])
    assert "broadside" in words(opened(admin_client, dawn))
    page = opened(client, dawn)
    assert "broadside" not in words(page) and "Witness B" in words(page)
    assert not page.xpath("//a[@class='siglum']/@href")


def test_a_word_broken_at_a_lines_end_is_whole_when_regularised(client):
    poem = store('<TEI><text><p>a late har\n <lb break="no"/>vest<lb/>home</p></text></TEI>')
    assert texts(opened(client, poem), "as-tei")[0].endswith("a late harvest home")
    original = opened(client, poem, reading="original", mark="harvest")
    assert len(original.xpath("//article//br")) == 2
    assert original.xpath("//article//mark/text()") == ["har", "vest"]


def test_unnumbered_lines_are_counted_across_pages(client, small_partitions, monkeypatch):
    monkeypatch.setattr("documents.views.reader.PROSE_PAGE", 400)
    verses = "".join(f"<l>verse {number}</l>" for number in range(1, 90))
    store(
        f"<TEI><text><body><div><l>other</l></div><div n='Ode'>{verses}</div></body></text></TEI>"
    )
    page = opened(client, Document.objects.get(), q='"verse 80"')
    assert "1" not in lines(page) and "80" in lines(page)
    assert all(text == f"verse {number}" for number, text in lines(page).items())


def test_lines_between_numbered_ones_are_numbered_only_if_the_count_is_right(client):
    poem = store('<TEI><l>a</l><l n="2">b</l><l>c</l><l n="4">d</l><l>e</l><l n="9">f</l></TEI>')
    numbers = [line.get("data-line") for line in opened(client, poem).find_class("line")]
    assert numbers == ["1", "2", "3", "4", None, "9"]


CITING = """<article><front/><body><sec><title>One</title><p><xref rid="e2 b">Kim</xref>
<xref rid="b">Lee</xref> <xref rid="none">Nobody</xref></p></sec></body><back><ref-list>
<ref id="e2"><mixed-citation><pub-id pub-id-type="doi">doi:10.5555/a#1?b</pub-id></mixed-citation>
</ref>
<ref-list><ref id="b"><mixed-citation>Deeper</mixed-citation></ref></ref-list>
</ref-list></back></article>"""


def test_a_link_lands_in_another_part_unless_that_is_hidden(client):
    grant(store(CITING, private=True).collection, max_level=1)
    links = opened(client, node("One")).xpath("//*[@class='document']//a")
    assert [link.text for link in links if link.get("href")] == ["Kim"]
    [reference] = opened(client, links[0].get("href")).find_class("found")
    assert reference.xpath(".//a/@href") == ["https://doi.org/10.5555/a%231%3Fb"]


def test_every_citation_of_a_real_article_lands(client, shared_data):
    source = read_real(shared_data / "documents/jats/plos-122.tar.xz", "pcbi.1001051.xml")
    article = store(html.etree.tostring(source))
    page = opened(client, article)
    links = [link for link in page.xpath("//article//a") if re.fullmatch(r"\[\d+\]", words(link))]
    assert len(links) > 90
    references = opened(client, next(one.get("href") for one in links if "?" in one.get("href")))
    for link in links:
        target = references.get_element_by_id(link.get("href").partition("#")[2])
        assert texts(target, "label") == [words(link).strip("[]")]


def test_matches_lead_through_every_page_in_order(client, small_partitions, monkeypatch):
    monkeypatch.setattr("documents.views.reader.PROSE_PAGE", 400)
    body = "".join(f"<p>{'Oaks' if at % 40 == 9 else 'elm'} {at}</p>" for at in range(120))
    address = store(f"<doc>{body}</doc>").get_absolute_url() + "?q=oak"
    seen = []
    while address:
        page = opened(client, address)
        seen += [words(mark.getparent()) for mark in page.xpath("//*[@class='found']/mark")]
        address = next(iter(page.xpath("//a[@data-step='1']/@href")), None)
    assert seen == ["Oaks 9", "Oaks 49", "Oaks 89"]
    assert "Nothing in this document" in words(opened(client, Document.objects.get(), q="yew"))


def test_a_cals_table_keeps_its_columns(client):
    table = store("""<chapter><table><tgroup><colspec colname="a"/><colspec colname="c" colnum="3"/>
    <colspec colname="d"/><spanspec spanname="s" namest="a" nameend="c"/><tbody>
    <row><entry spanname="s">wide</entry><entry>x</entry></row>
    <row><entry morerows="1">tall</entry><entry colname="d">y</entry></row>
    <row><entry colname="c">z</entry></row></tbody></tgroup></table></chapter>""")
    rows = opened(client, table).xpath("//article//tr")
    assert [[words(cell) + cell.get("colspan", "") for cell in row] for row in rows] == [
        ["wide3", "x"],
        ["tall", "", "", "y"],
        ["", "z"],
    ]


@pytest.mark.parametrize("part", [None, "At dusk"])
def test_a_permalink_and_a_citation_open_the_chosen_reading(client, part):
    song = sample("keepers-song.xml")
    place = {"node": node(part).pk} if part else {}
    page = opened(client, song, reading="original", witness="B", **place)
    offer, of_block = page.xpath("//a[. = 'Permanent link']")
    assert of_block.get("data-href").endswith("?element=ELEMENT&reading=original&witness=B")
    (offered,) = opened(client, offer.get("href")).xpath("//input[@readonly]/@value")
    ris = client.get(page.xpath("//a[. = 'RIS']/@href")[0]).getvalue().decode()
    downloaded = ris.partition("UR  - ")[2].split()[0]
    for link in (offered, texts(page, "citation")[0].split()[-1], downloaded):
        reached = html.fromstring(client.get(link, follow=True).text)
        assert reached.xpath("//option[@selected]/@value") == ["original", "B"]
    assert "reading=" not in texts(opened(client, song, **place), "citation")[0]


def test_a_search_inside_names_the_words_that_it_found_besides_those_typed(client):
    note = store("<note><title>Quay</title><p>A ship</p><p>Two ships</p><p>The tide</p></note>")
    assert texts(opened(client, note, q="ship"), "other-words")[0].endswith(": ships")
    assert not texts(opened(client, note, q="Tide"), "other-words")


def test_the_ticked_list_says_where_to_order(client):
    aid = store("""<ead><archdesc><did><unittitle>Mill</unittitle><repository>Town Archive
    </repository></did><dsc><c><did><unittitle>Deeds</unittitle></did></c></dsc></archdesc></ead>""")
    page = opened(client, f"/documents/{aid.pk}/list/", part=node("Deeds").element)
    assert texts(page, "lead") == ["Mill · Town Archive"]


def test_the_list_of_documents_has_a_date_that_the_title_has_too(client):
    store("""<ead><archdesc><did><unittitle>Mill <unitdate>1900-1950</unitdate></unittitle></did>
    </archdesc></ead>""")
    assert texts(opened(client, "/documents/"), "optional")[-1] == "1900–1950"
