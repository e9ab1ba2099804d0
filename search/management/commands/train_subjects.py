from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.commands.options import add_options, read_options
from documents.access.rules import Access
from search.subjects.parameters import TrainingParameters
from search.subjects.trainer import train_subjects
from thesaurus.concepts.names import find_thesaurus


class Command(DodiCommand):
    help = "Learns which of a thesaurus's concepts describe which texts."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("thesaurus", metavar="THESAURUS")
        add_options(parser, TrainingParameters, skip=())
        parser.add_argument(
            "--corpus", type=Path, metavar="FILE", help="Lines of a text, a tab, and <uri> <uri>."
        )
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        access, given = Access.everything(), read_options(TrainingParameters, options)
        thesaurus = find_thesaurus(access, options["thesaurus"])
        report = train_subjects(thesaurus, access, corpus=options["corpus"], **given)
        for warning in report["warnings"]:
            self.progress_console.print(f"Warning: {warning}", style="yellow")
        if options["json"]:
            self.print_json(report)
            return
        self.stdout.write("Texts: {texts}. Subjects: {subjects}.".format(**report))
        if report["set_aside"]:
            self.stdout.write(
                "F1@5 on {set_aside} texts set aside: {f1_at_5:.3f}.".format(**report)
            )
        else:
            self.stdout.write("There are too few texts to set some aside and measure it.")
