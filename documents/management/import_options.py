"""The options and the report that the import commands share."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from rich import progress as bars

from core.commands.base import DodiCommand
from documents.importer import ImportOptions, ImportReport, import_paths
from documents.importer.report import DEFAULT_COLLECTION, Outcome
from documents.revisions.widening import WIDEN_ACCESS_HELP


def add_collection_options(parser: CommandParser) -> None:
    parser.add_argument(
        "--collection", default=DEFAULT_COLLECTION, metavar="NAME", help="Where to put them."
    )
    parser.add_argument(
        "--private", action="store_true", help="Make the collection private: readers need a grant."
    )
    parser.add_argument("--widen-access", action="store_true", help=WIDEN_ACCESS_HELP)


def add_document_options(parser: CommandParser) -> None:
    add_collection_options(parser)
    parser.add_argument(
        "--repair",
        action="store_true",
        help="Mend control characters, a bare & and a missing root, and list each repair.",
    )
    parser.add_argument(
        "--assemble",
        action="store_true",
        help="Resolve XInclude, and DITA's conref and keyref, inside what is imported.",
    )
    parser.add_argument(
        "--trash-missing",
        action="store_true",
        help="Move to the trash the documents whose files have left the folder or archive.",
    )
    parser.add_argument(
        "--language", default="", metavar="CODE", help="For text that states none, such as de."
    )
    parser.add_argument(
        "--encoding", default="", metavar="NAME", help="For files that state none, such as cp1251."
    )
    parser.add_argument(
        "--profile",
        default="",
        metavar="NAME",
        help="The outline profile, instead of detecting it.",
    )


def import_with_bar(
    command: DodiCommand, paths: Iterable[str], options: dict[str, Any]
) -> ImportReport:
    chosen = ImportOptions(
        **{
            field.name: options[field.name]
            for field in fields(ImportOptions)
            if field.name in options
        }
    )
    console = command.progress_console
    columns = [bars.TextColumn("Importing"), bars.BarColumn(), bars.DownloadColumn()]
    bar = bars.Progress(
        *columns,
        bars.TimeElapsedColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )
    task = bar.add_task("", total=None)

    def show(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        bar.start()  # No sooner, since its thread would keep the workers from being forked.

    try:
        return import_paths(map(Path, paths), chosen, show)
    finally:
        bar.stop()


def print_report(command: DodiCommand, report: ImportReport, as_json: bool = False) -> None:
    for result in report.files:
        if result.outcome == Outcome.SKIPPED:
            command.progress_console.print(f"Skipped {result.name}: {result.detail}", style="dim")
        elif result.outcome in (Outcome.RENAMED, Outcome.MISSING, Outcome.TRASHED):
            command.progress_console.print(
                f"{result.outcome.title()}: {result.name}: {result.detail}"
            )
        for warning in result.warnings:
            command.progress_console.print(f"Warning: {result.name}: {warning}", style="yellow")
    if guesses := Counter(one.language for one in report.files if one.language_basis == "guess"):
        listed = ", ".join(f"{code} ({count})" for code, count in guesses.most_common())
        command.progress_console.print(f"Guessed the language: {listed}. --language corrects it.")
    for failure in report.failures:
        command.progress_console.print(f"Failed: {failure.detail}", style="red")
    if as_json:
        command.print_json(report.to_json())
        return
    counts = [(len(report.having(outcome)), outcome) for outcome in Outcome]
    shown = [f"{count} {outcome}" for count, outcome in counts if count]
    command.stdout.write(", ".join(shown or ["No files"]) + ".")


def require_success(report: ImportReport) -> None:
    if report.failures:
        raise CommandError(f"{len(report.failures)} of {len(report.files)} files did not import.")
    if len(report.having(Outcome.SKIPPED)) == len(report.files):
        raise CommandError("There is no XML file in what was given.")
