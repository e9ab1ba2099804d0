from contextlib import ExitStack
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from core.commands.base import DodiCommand, add_json_option
from core.files.archives import blaming
from thesaurus.curation.differences import differences_csv
from thesaurus.exchange.importer import import_thesaurus
from thesaurus.formats.registry import IMPORT_FORMATS
from thesaurus.formats.table_guesses import LAYOUTS

SHOWN = 20


class Command(DodiCommand):
    help = "Import a thesaurus, or a new edition of one: SKOS, a table, tagged text and more."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", type=Path, help="A file, which may be compressed, or WordNet's folder.")
        add("--name", help="Default: the file's. An existing thesaurus gets a new edition.")
        add("--dry-run", action="store_true", help="Report, but change nothing.")
        add("--repair", action="store_true", help="Mend malformed XML and IRIs, and list how.")
        add("--encoding", help="Of a text file, such as cp949. Default: detected.")
        add("--language", default="", help="Of terms that state none, such as en or ko.")
        add("--format", choices=list(IMPORT_FORMATS), help="Default: detected.")
        add("--layout", choices=LAYOUTS, help="Of a table without headings. Default: detected.")
        add("--as-edits", action="store_true", help="The file is your changes, not an edition.")
        add(
            "--discard-local",
            action="store_true",
            help="The edition wins over what curators removed, renamed or moved.",
        )
        add("--differences", type=Path, metavar="FILE", help="Write what changes to this CSV file.")
        add("--all-warnings", action="store_true", help="List every case, not the first five.")
        add_json_option(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        names: tuple[str, ...] = (
            "name",
            "dry_run",
            "repair",
            "encoding",
            "language",
            "format",
            "layout",
        )
        names += ("as_edits", "discard_local")
        path = options["differences"]
        # Opened first, so that a path which cannot be written stops the import.
        with ExitStack() as stack:
            with blaming(str(path)):
                listing = stack.enter_context(path.open("ab")) if path else None
            with self.progress_console.status("Importing the thesaurus"):
                report = import_thesaurus(options["file"], **{it: options[it] for it in names})
            if listing:
                listing.truncate(0)
                listing.writelines(differences_csv(report.differences))
        answer = report.to_json(options["all_warnings"])
        if options["json"]:
            self.print_json(answer)
            return
        for warning in answer["warnings"]:
            self.progress_console.print(f"Warning: {warning}")
        self.console.print(
            f"{'Would import' if report.dry_run else 'Imported'} “{report.name}” ({report.format})."
            f" Concepts: {report.concepts:,}. Terms: {report.terms:,}."
            f" Relations: {report.relations:,}."
        )
        if not report.is_new:
            changes = ", ".join(f"{count:,} {what}" for what, count in vars(report.changes).items())
            for difference in report.differences[:SHOWN]:
                self.stdout.write(f"{difference.change}: {difference.label}")
                for detail in difference.details:
                    self.stdout.write("    " + str(detail).replace("\n", "; "))
            if len(report.differences) > SHOWN:
                self.stdout.write("… The option --differences lists them all.")
            self.console.print(f"Concepts: {changes}.")
            if report.conflicts:
                self.console.print(f"Conflicts, for `dodi curate review`: {report.conflicts:,}.")
            if report.change:
                self.console.print(f"To take it back: dodi curate undo {report.change.pk}")
