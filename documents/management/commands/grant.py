from typing import Any

from django.contrib.auth.models import Group
from django.core.management.base import CommandError, CommandParser

from core.commands.base import DodiCommand, add_json_option
from documents.access.coverage import coverage
from documents.access.granting import add_grant, find_subtree
from documents.access.grants import limited_readers
from documents.access.levels import read_level
from documents.access.names import find_collection
from documents.access.rules import Access
from documents.models import Collection, Grant
from documents.storage.transactions import writing

SHOWN_SUBTREES = 5


class Command(DodiCommand):
    help = "Lets every visitor, or a group, read a private collection or a part of it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("collection", metavar="COLLECTION", nargs="?", help="Name or id.")
        parser.add_argument("--group", metavar="NAME", help="Without it, every visitor.")
        parser.add_argument(
            "--down-to", metavar="LEVEL", help="A name such as series, or a number."
        )
        parser.add_argument(
            "--subtree",
            metavar="NODE",
            action="append",
            help="Only this outline node, by id or label, and what is below it. Repeat for more.",
        )
        instead = parser.add_mutually_exclusive_group()
        instead.add_argument("--list", action="store_true", help="List grants, and add none.")
        instead.add_argument("--remove", metavar="ID", type=int, help="Remove this grant.")
        instead.add_argument(
            "--restricted",
            choices=["show", "hide"],
            help="Whether the collection's readers see parts that the files mark as not public.",
        )
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        name, removed = options["collection"], options["remove"]
        collection = None if name is None else find_collection(Access.everything(), name)
        grants = (
            Grant.objects.order_by("pk")
            if name is None
            else Grant.objects.filter(collection=collection).order_by("pk")
        )
        adds = not options["list"] and removed is None and not options["restricted"]
        if not adds and any(options[key] is not None for key in ("group", "down_to", "subtree")):
            raise CommandError("--group, --down-to and --subtree only describe a new grant.")
        notes = []
        if removed is not None:
            with writing():
                if not grants.filter(pk=removed).delete()[0]:
                    raise CommandError(f"There is no grant {removed}. See “dodi grant --list”.")
            notes = [f"Removed grant {removed}."]
        elif not options["list"]:
            if collection is None:
                raise CommandError("Name the collection.")
            with writing():
                notes = (
                    _add(collection, options)
                    if adds
                    else _choose(collection, options["restricted"])
                )
        listed = list(map(_describe, grants))
        if options["json"]:
            self.print_json({"count": len(listed), "results": listed, "notes": notes})
            return
        for line in [*(map(_line, listed) if listed else ["No grants."]), *notes]:
            self.stdout.write(line)


def _add(collection: Collection, options: dict[str, Any]) -> list[str]:
    """An empty value is refused, or a script's unset variable would grant more than it meant."""
    group, notes = None, []
    if (name := options["group"]) is not None:
        if not name.strip() or len(name) > 150 or not name.isprintable():
            raise CommandError("A group's name has 1 to 150 printable characters.")
        group, is_new = Group.objects.get_or_create(name=name)
        notes += [f"The group “{name}” is new. Give it members in the admin."] * is_new
    level = None if options["down_to"] is None else read_level(options["down_to"])
    tops = [find_subtree(collection, one) for one in options["subtree"] or ()]
    grant = add_grant(collection, group, level, tops)
    if collection.is_public:
        return [*notes, f"Warning: “{collection}” is public, so its grants limit nobody."]
    return notes + _outcome(collection, grant.group)


def _choose(collection: Collection, choice: str) -> list[str]:
    collection.shows_restricted = choice == "show"
    collection.save(update_fields=["shows_restricted"])
    return [f"“{collection}” now {choice}s restricted parts.", *_outcome(collection, None)]


def _outcome(collection: Collection, group: Group | None) -> list[str]:
    rules = limited_readers(collection)[group.pk if group else None]
    found = coverage(collection, rules, Access.everything())
    return [
        f"{f'A member of “{group}”' if group else 'A visitor'} now gets:",
        *(
            f"  {name or '(no kind)'}: {shown:,} of {shown + hidden:,}"
            for name, shown, hidden in found.kinds
        ),
        *[f"Restricted parts that stay hidden: {found.restricted:,}."] * bool(found.restricted),
        *(f"Warning: {warning}" for warning in found.warnings),
    ]


def _describe(grant: Grant) -> dict[str, Any]:
    tops = grant.subtrees.order_by("tree_id", "lft").values("id", "label")
    return {
        "id": grant.pk,
        "collection": grant.collection.name,
        "group": grant.group.name if grant.group else None,
        "down_to": grant.down_to,
        "subtrees": list(tops) if grant.subtrees_only else None,
    }


def _line(grant: dict[str, Any]) -> str:
    facts = [grant["group"] or "every visitor"]
    facts.append("all levels" if grant["down_to"] is None else f"down to {grant['down_to']}")
    if (tops := grant["subtrees"]) is not None:
        named = [f"{top['label']} ({top['id']})" for top in tops[:SHOWN_SUBTREES]]
        named += [f"{len(tops) - SHOWN_SUBTREES} more"] * (len(tops) > SHOWN_SUBTREES)
        facts.append("only " + "; ".join(named) if tops else "nothing, as its subtrees are gone")
    return f"{grant['id']}  {grant['collection']}: {', '.join(facts)}"
