from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.commands.options import add_options, read_options
from core.http.parameters import with_page_links
from documents.access.rules import Access
from search.keywords.parameters import ValueParameters
from search.keywords.values import list_values


class Command(DodiCommand):
    help = "Lists the values of a field, such as creator or subject, with their counts."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("field", metavar="FIELD")
        add_options(parser, ValueParameters, skip=["field"])
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        answer = list_values(read_options(ValueParameters, options), Access.everything())
        if options["json"]:
            self.print_json(with_page_links(answer, None, 0, 0))
            return
        self.console.print(f"Values: {answer['count']}.")
        for value in answer["results"]:
            self.console.print(f"{value['count']:>7}  {value['value']}")
