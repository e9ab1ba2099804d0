from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.commands.options import add_options, read_options
from core.database import snapshot
from core.http.parameters import with_page_links
from documents.access.rules import Access
from search.lookup.parameters import LookupParameters
from search.lookup.regeneration import export_lookup
from search.lookup.service import Lookup, look_up


class Command(DodiCommand):
    help = "Finds the outline nodes that a term or a synonym names, or those around them."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("term", metavar="TERM", nargs="?")
        add_options(parser, LookupParameters, skip=["term"])
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        access, parameters = Access.everything(), read_options(LookupParameters, options)
        with snapshot():
            lookup = look_up(parameters, access)
            if parameters["format"] != "json":
                self.print_bytes(export_lookup(lookup, parameters["format"], access).chunks)
            elif options["json"]:
                self.print_json(with_page_links(lookup.to_json(access), None, 0, 0))
            else:
                self._print(lookup)

    def _print(self, lookup: Lookup) -> None:
        console = self.console
        if not lookup.matches:
            console.print("No node has that name.")
        if lookup.suggestions:
            console.print(f"Near terms: {', '.join(lookup.suggestions)}")
        for match in lookup.matches:
            path = " › ".join(step.label for step in match.trail if not step.is_dummy)
            console.print(f"{path}  ({match.document.name}, node {match.node.pk})", style="bold")
        top = min((node.level for node in lookup.nodes), default=0)
        is_tree = lookup.scope in ("subtree", "document")
        for node in lookup.nodes:
            record = " ".join(f"{name}={value}" for name, value in node.ei.items())
            indent = "  " * (1 + (node.level - top) * is_tree)
            console.print(f"{indent}{node.label}  [{record}]", style="dim" if node.is_dummy else "")
        for si in lookup.records:
            console.print(f"  {si['n']}  [USE {si['use'] or '-'}; UF {si['uf'] or '-'}]")
