"""Filters, counts and orders on random finding aids, against a walk over their trees."""

import random
from collections import Counter

import pytest
from django.contrib.auth.models import AnonymousUser
from lxml import etree

from documents.access.fields import nodes_fields
from documents.access.rules import Access
from documents.models import Document
from tests.support import exported, find, store_all

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("small_partitions")]

SUBJECTS, WORDS = ["Ships", "Piers", "Tides", "Nets"], ["oak", "elm", "ash"]


def description(chance, secrets):
    def mark():
        return ' audience="internal"' * (secrets and chance.random() < 0.2)

    starts = [chance.randrange(1900, 1960) for _ in range(chance.choice([0, 0, 1, 1, 2]))]
    dates = "".join(
        f"<unitdate{mark()}>{year}-{year + chance.randrange(25)}</unitdate>" for year in starts
    )
    subjects = chance.sample(SUBJECTS, chance.choice([0, 0, 1, 2]))
    terms = "".join(f"<subject{mark()}>{subject}</subject>" for subject in subjects)
    title = f"<unittitle>{chance.choice(WORDS)} {chance.randrange(10**6):06}</unittitle>"
    return f"<did>{title}{dates}</did><controlaccess{mark()}>{terms}</controlaccess>"


def components(chance, depth, secrets):
    return "".join(
        f"<c>{description(chance, secrets)}{components(chance, depth - 1, secrets)}</c>"
        for _ in range(chance.randrange(4) if depth else 0)
    )


def fill(chance, secrets=False):
    return store_all(
        {
            f"{at}.xml": f"<ead><archdesc>{description(chance, secrets)}"
            f"<dsc>{components(chance, 3, secrets)}</dsc></archdesc></ead>"
            for at in range(5)
        }
    )


class Entry:
    def __init__(self, element, document, parent=None):
        self.title, self.document, self.parent = element.findtext("did/unittitle"), document, parent
        own = {subject.text for subject in element.iterfind("controlaccess/subject")}
        self.subjects = own | (parent.subjects if parent else set())
        dates = [tuple(map(int, date.text.split("-"))) for date in element.iterfind("did/unitdate")]
        self.dates = dates or (parent.dates if parent else [])
        self.line = [self, *(parent.line if parent else [])]
        children = (Entry(child, document, self) for child in element.xpath("c | dsc/c"))
        self.tree = [self, *(entry for child in children for entry in child.tree)]

    def passes(self, subjects, years):
        in_time = not years or any(a <= years[1] and b >= years[0] for a, b in self.dates)
        return in_time and self.subjects.issuperset(subjects)


def entries(access):
    """From the XML that this reader is given."""
    roots = {one.pk: exported(one, access).encode() for one in Document.objects.order_by("pk")}
    return [
        entry for key, xml in roots.items() for entry in Entry(etree.fromstring(xml)[0], key).tree
    ]


def expected(every, word, subjects, years):
    passing = [entry for entry in every if entry.passes(subjects, years)]
    if word:
        return [entry for entry in passing if word in entry.title]
    return [entry for entry in passing if not set(entry.line[1:]) & set(passing)]


def compare(chance, access):
    every = entries(access)
    for _ in range(12):
        word, subjects = chance.choice(["", *WORDS]), chance.sample(SUBJECTS, chance.randrange(3))
        years = chance.choice([None, (start := chance.randrange(1900, 1970), start + 30)])
        asked = {"filter": [f"subject:{one.lower()}" for one in subjects], "facets": True}
        asked |= {"from": str(years[0]), "to": str(years[1])} if years else {}
        hits = expected(every, word, subjects, years)

        for grouped in ({}, {"group": "document"}):

            def count(some, grouped=grouped):
                return len({entry.document for entry in some} if grouped else some)

            answer = find(word, access, **asked, **grouped)
            assert answer["count"] == count(hits)
            narrowed = {
                one: count(expected(every, word, [*subjects, one], years)) for one in SUBJECTS
            }
            counted = {value["value"]: value["count"] for value in answer["facets"]["subject"]}
            assert counted == dict(+Counter(narrowed))
            for period in answer["facets"]["date"]:
                low, high = years or (0, 9999)
                span = max(int(period["from"]), low), min(int(period["to"]), high)
                assert period["count"] == count([hit for hit in hits if hit.passes([], span)])
            assert bool(answer["facets"]["date"]) == any(hit.dates for hit in hits)

        dated = [hit for hit in hits if hit.dates]
        undated = [hit for hit in hits if not hit.dates]
        for sort, order in {
            "title": sorted(hits, key=lambda hit: hit.title),
            "date": sorted(dated, key=lambda hit: min(hit.dates)) + undated,
            "-date": sorted(dated, key=lambda hit: min(hit.dates), reverse=True) + undated,
        }.items():
            results = find(word, access, **asked, sort=sort, offset=1, limit=6)["results"]
            assert [hit["title"] for hit in results] == [hit.title for hit in order[1:7]]
            for hit, entry in zip(results, order[1:], strict=False):
                assert set(hit["fields"].get("subject", [])) == entry.subjects

    nodes = list(access.nodes().exclude(element=None))
    by_title = {entry.title: entry for entry in every}
    for node, fields in zip(nodes, nodes_fields(nodes, access), strict=True):
        entry = by_title[node.label]
        assert set(fields.get("subject", [])) == entry.subjects
        assert {int(date[:4]) for date in fields.get("date", [])} == {a for a, _ in entry.dates}


@pytest.mark.parametrize("seed", range(3))
def test_filters_counts_and_orders(seed):
    chance = random.Random(seed)
    fill(chance)
    compare(chance, Access.everything())


@pytest.mark.parametrize("seed", range(2))
def test_restricted_elements_give_no_value_and_move_no_count(seed):
    chance = random.Random(seed)
    fill(chance, secrets=True)
    compare(chance, Access.for_user(AnonymousUser()))
