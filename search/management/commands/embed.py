from typing import Any

from django.core.management.base import CommandParser
from rich.progress import Progress

from core.commands.base import DodiCommand, add_json_option
from documents.access.names import find_collection
from documents.access.rules import Access
from search.meaning.embedder import choose_model, embed_pending, remove_vectors
from search.meaning.encoder import DEFAULT_MODEL, fetch_model, open_encoder
from search.storage.embeddings import read_model

EVERY_CORE = 0


class Command(DodiCommand):
    help = "Indexes what passages mean, for rank=meaning. Goes on where it stopped."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--model",
            metavar="NAME",
            help="A folder, or a name on Hugging Face, which is then downloaded."
            f" Default: the one in use, else {DEFAULT_MODEL}.",
        )
        choice = parser.add_mutually_exclusive_group()
        choice.add_argument("--collection", help="Only this one, and those named before.")
        choice.add_argument("--remove", action="store_true", help="Delete all vectors.")
        add_json_option(parser)

    def handle(self, **options: Any) -> None:
        name, count = None, 0
        if options["remove"]:
            remove_vectors()
        else:
            name = self._choose(options["model"], options["collection"])
            count = self._embed()
        if options["json"]:
            self.print_json({"model": name, "texts": count})
        elif name:
            self.stdout.write(f"Texts read by {name}: {count:,}. Search with --rank meaning.")
        else:
            self.stdout.write("The vectors are deleted.")

    def _choose(self, name: str | None, collection: str | None) -> str:
        key = find_collection(Access.everything(), collection).pk if collection else None
        held = read_model()
        name = fetch_model(
            name or (held.name if held else DEFAULT_MODEL), self.progress_console.print
        )
        open_encoder(name, EVERY_CORE)  # A model that does not work must not replace one that does.
        choose_model(name, key)
        return name

    def _embed(self) -> int:
        console, tenths = self.progress_console, {0}
        with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("Embedding")

            def report(done: int, total: int) -> None:
                bar.update(task, completed=done, total=total)
                if not console.is_terminal and (tenth := 10 * done // (total or 1)) not in tenths:
                    tenths.add(tenth)
                    console.print(f"Embedded {done:,} of {total:,} partitions.")

            return embed_pending(report, EVERY_CORE)
