from typing import Any

from django.core.management.base import CommandParser
from django.db.models import Q

from core.commands.base import DodiCommand, add_json_option
from core.errors import InputError, NotFoundError
from documents.models import TrashKind
from documents.trash import service


class Command(DodiCommand):
    help = "Lists, restores or purges deleted documents and thesauri."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("action", choices=["list", "restore", "empty"])
        parser.add_argument(
            "name", metavar="NAME", nargs="?", help="Only the items of this name, or of this id."
        )
        parser.add_argument("--collection", help="Only the documents of this collection.")
        parser.add_argument("--kind", choices=TrashKind.values)
        parser.add_argument("--as", metavar="NAME", default="", help="Restore under this name.")
        add_json_option(parser)

    def handle(self, action: str, name: str | None, **options: Any) -> None:
        service.purge_expired()
        items = service.visible_items(None)
        if options["collection"]:
            items = items.filter(collection__name=options["collection"])
        if options["kind"]:
            items = items.filter(kind=options["kind"])
        if name is not None:
            named = Q(name=name.encode(errors="replace").decode())
            if not items.filter(named).exists() and name.isdecimal() and len(name) < 19:
                named = Q(pk=int(name))
            if not (items := items.filter(named)).exists():
                raise NotFoundError(f"The trash holds no “{name}”. See “dodi trash list”.")
        answer: dict[str, Any]
        if action == "list":
            results = list(map(service.describe_item, items))
            answer = {"count": len(results), "results": results}
            text = "\n".join(map(_line, results)) or "The trash is empty."
        elif action == "empty":
            answer = {"purged": service.purge_items(items)}
            text = f"Purged: {answer['purged']}."
        else:
            if name is None:
                raise InputError("restore needs a NAME.")
            if len({(item.kind, item.collection_id) for item in items}) > 1:
                raise InputError(
                    f"Several are named “{name}”. Give --collection, --kind or the id."
                )
            item = items[0]
            restored = service.restore_item(item, options["as"])
            answer = {"kind": item.kind, "id": restored.pk, "name": restored.name}
            home = getattr(restored, "collection", None)
            text = f"Restored {restored.name}" + (f" in the collection {home}." if home else ".")
        if options["json"]:
            self.print_json(answer)
        else:
            self.stdout.write(text)


def _line(item: dict[str, Any]) -> str:
    place = f" in {item['collection']}" if item["collection"] else ""
    return (
        "{id}: {kind} {name}{place}, deleted {deleted_at:%Y-%m-%d %H:%M} by {who},"
        " kept until {expires_at:%Y-%m-%d}"
    ).format(**item, place=place, who=item["author"] or "the command line")
