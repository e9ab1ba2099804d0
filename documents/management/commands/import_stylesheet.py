from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import CommandError, CommandParser

from core.commands.base import DodiCommand
from documents.models import Stylesheet
from documents.rendering.built_in import built_in_names
from documents.rendering.bundles import read_bundle, read_parameters
from documents.rendering.custom import check_stylesheet


class Command(DodiCommand):
    help = "Stores an XSLT stylesheet, or a zip of several files, in place of any of its name."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("path", metavar="FILE", type=Path)
        parser.add_argument("--name", help="By default, the file's.")
        parser.add_argument("--main", default="", help="In a zip, the file to start from.")
        parser.add_argument("--parameter", action="append", default=[], metavar="NAME=VALUE")
        parser.add_argument("--default-for", metavar="PROFILE", help="Show these documents by it.")

    def handle(self, path: Path, default_for: str | None, **options: Any) -> None:
        name = options["name"] or path.stem
        if name in built_in_names():
            raise CommandError("A built-in stylesheet has this name. Give another with --name.")
        parameters = "\n".join(options["parameter"])
        read_parameters(parameters)
        bundle = read_bundle(path, options["main"])
        check_stylesheet(bundle)
        stored = Stylesheet.objects.filter(name=name).first() or Stylesheet(name=name)
        stored.xslt, stored.files, stored.parameters = bundle.source, bundle.files, parameters
        stored.default_for = stored.default_for if default_for is None else default_for
        others = Stylesheet.objects.filter(default_for=default_for).exclude(name=name)
        if default_for and (other := others.first()):
            raise CommandError(f"“{other}” is already the default for this profile.")
        try:
            stored.full_clean()
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        stored.save()
        self.console.print(f"Stored “{name}”. Files: {len(bundle.files) + 1}.")
