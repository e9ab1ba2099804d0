"""Made-up finding aids, and what a visitor gets of them."""

from django.contrib.auth.models import AnonymousUser

from documents.access.rules import Access
from documents.models import Grant


def part(level, title, *below, more=""):
    stated = f' level="{level}"' if level else ""
    return f"<c{stated} {more}><did><unittitle>{title}</unittitle></did>{''.join(below)}</c>"


def aid(*parts, title="Harbour Board", front=""):
    return (
        f'<ead><archdesc level="collection"><did><unittitle>{title}</unittitle></did>{front}'
        f"<dsc>{''.join(parts)}</dsc></archdesc></ead>"
    )


HARBOUR = aid(
    part(
        "series",
        "Dredging",
        part("subseries", "Contracts", part("file", "Walrus", part("item", "Telegram"))),
        more='id="s1"',
    ),
    part("file", "Narwhal", part("series", "Misfiled"), more='id="f1"'),
    part("otherlevel", "Manatee", more='otherlevel="Bundle"'),
    part("", "Dugong"),
    part("series", "Pilots"),
)


def visitor():
    return Access.for_user(AnonymousUser())


def grant_down_to(collection, level, subtrees=None):
    made = Grant(collection=collection, subtrees_only=subtrees is not None)
    made.down_to = level
    made.save()
    made.subtrees.set(subtrees or [])
    return made


def labels(access):
    return set(access.nodes().exclude(dummy_id=1).values_list("label", flat=True))
