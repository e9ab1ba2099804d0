from typing import Any

from django.core.management.base import CommandParser
from django.db.models import Q, QuerySet

from core import limits
from core.analysis.words import name_key
from core.commands.base import DodiCommand
from core.errors import InputError, NotFoundError
from documents.access.rules import Access
from documents.models import Document
from documents.storage.transactions import writing
from thesaurus.curation import concepts as editing
from thesaurus.curation import hierarchy, rules, thesauri, undo
from thesaurus.curation.concepts import ConceptEdit
from thesaurus.curation.descriptions import describe
from thesaurus.curation.differences import differences_csv, differences_of
from thesaurus.editions.conflicts import detail_of
from thesaurus.models import Change, Concept, Proposal, ProposalState, Thesaurus
from thesaurus.review import proposals
from thesaurus.review.harvest import harvest_proposals
from thesaurus.review.quality import quality_report

SHOWN = 50
# Each act's arguments; a `?` marks an optional one and a `*` any number.
ACTS = {
    "add": ("concept synonyms*", "Add synonyms. A concept that does not exist is made."),
    "prefer": ("concept term", "Make a synonym the preferred term."),
    "merge": ("concept into", "Merge a concept into another."),
    "move": ("concept broader?", "Put a branch under another concept, or at the top."),
    "deprecate": ("concept replacement?", "Take a concept out of use."),
    "derive": ("document name", "Make a thesaurus from a document's outline."),
    "history": ("", "List the latest changes."),
    "differences": ("change", "Print as CSV what the edition with this number changed."),
    "undo": ("change", "Undo the change with this number."),
    "review": ("", "Read the documents for proposals, and list the queue."),
    "accept": ("proposal concept?", "Accept the proposal with this number, or several: 3,4,7."),
    "reject": ("proposal", "Reject the proposal with this number, or several."),
    "quality": ("name", "Print a thesaurus's cycles, clashing labels and orphans as JSON."),
}


class Command(DodiCommand):
    help = "Edits a thesaurus. A concept is named by one of its terms or by its URI."

    def add_arguments(self, parser: CommandParser) -> None:
        acts = parser.add_subparsers(dest="act", required=True)
        for name, (arguments, summary) in ACTS.items():
            act = acts.add_parser(name, help=summary, description=summary)
            for argument in arguments.split():
                count = argument[-1] if argument[-1] in "?*" else None
                act.add_argument(argument.rstrip("?*"), nargs=count)
            if "concept" in arguments:
                act.add_argument("--thesaurus", help="Look for concepts only in this one.")
            if name == "add":
                act.add_argument("--language", default="", help="Of the new terms.")

    def handle(self, *args: Any, **options: Any) -> None:
        name = options.get("thesaurus")
        self.thesaurus = _named(Thesaurus.objects.all(), name) if name else None
        self.language = options.get("language", "")
        arguments = [options[each.rstrip("?*")] for each in ACTS[options["act"]][0].split()]
        latest = Change.objects.values_list("pk", flat=True).first() or 0
        getattr(self, f"_{options['act']}")(*arguments)
        self._print_changes(Change.objects.filter(pk__gt=latest))

    def _concepts(self, name: str) -> list[Concept]:
        name = rules.clean_text(name)
        concepts = self.thesaurus.concepts.all() if self.thesaurus else Concept.objects.all()
        has_term = Q(terms__key=name_key(name), is_deprecated=False)
        return list(concepts.filter(uri=name)) or list(concepts.filter(has_term).distinct())

    def _concept(self, name: str) -> Concept:
        found = self._concepts(name)
        if not found:
            raise NotFoundError(f"No concept has the term or URI “{name}”.")
        if len(found) > 1:
            choices = "".join(f"\n  {each.uri}  {each} ({each.thesaurus.name})" for each in found)
            raise InputError(
                f"“{name}” names several concepts. Give a URI or --thesaurus.{choices}"
            )
        return found[0]

    def _optional(self, name: str | None) -> Concept | None:
        return self._concept(name) if name else None

    def _add(self, name: str, synonyms: list[str]) -> None:
        edit = ConceptEdit(synonyms=synonyms, language=self.language)
        if self._concepts(name):
            editing.edit_concept(None, self._concept(name), edit)
        else:
            edit.label = name
            editing.create_concept(None, edit, self.thesaurus)

    def _prefer(self, name: str, text: str) -> None:
        concept = self._concept(name)
        term = concept.terms.filter(key=name_key(text)).order_by("pk").first()
        if term is None:
            raise NotFoundError(f"“{concept}” has no term “{text}”.")
        editing.edit_concept(None, concept, ConceptEdit(preferred=term.pk))

    def _merge(self, name: str, into: str) -> None:
        hierarchy.merge_concepts(None, self._concept(name), self._concept(into))

    def _move(self, name: str, broader: str | None) -> None:
        hierarchy.move_concept(None, self._concept(name), self._optional(broader))

    def _deprecate(self, name: str, replacement: str | None) -> None:
        hierarchy.deprecate_concept(None, self._concept(name), self._optional(replacement))

    def _derive(self, document: str, name: str) -> None:
        thesauri.derive_thesaurus(None, _named(Document.objects.all(), document), name)

    def _history(self) -> None:
        self._print_changes(Change.objects.all()[:SHOWN])

    def _differences(self, number: str) -> None:
        found = differences_of(_numbered(Change.objects.all(), number), Access.everything())
        self.print_bytes(differences_csv(found))

    def _undo(self, number: str) -> None:
        undo.undo(None, _numbered(Change.objects.all(), number))

    def _review(self) -> None:
        harvest_proposals(Access.everything())
        for each in proposals.review_queue(Access.everything()).filter(state=ProposalState.OPEN):
            name = str(detail_of(each) or each.name).replace("\n", "; ")
            self.stdout.write(f"{each.pk}\t{each.kind}\t{each.count}\t{each.text}\t{name}")

    def _accept(self, number: str, name: str | None) -> None:
        concept = self._optional(name)
        with writing():
            for each in number.split(","):
                proposals.accept(None, _numbered(Proposal.objects.all(), each), concept)

    def _reject(self, number: str) -> None:
        keys = [_numbered(Proposal.objects.all(), each).pk for each in number.split(",")]
        proposals.decide(None, [], keys)

    def _quality(self, name: str) -> None:
        thesaurus = _named(Thesaurus.objects.all(), name)
        self.print_json(quality_report(thesaurus, Access.everything(), limits.PAGE_SIZE))

    def _print_changes(self, changes: QuerySet[Change]) -> None:
        for change in changes:
            who = change.author_name or "command line"
            what = f"{change.get_action_display()}: {change.label}"
            self.stdout.write(f"{change.pk}  {change.made_at:%Y-%m-%d %H:%M}  {who}  {what}")
            for sentence in describe(change, Access.everything()):
                self.stdout.write(f"    {sentence}")


def _named(rows: QuerySet, name: str) -> Any:
    found = list(rows.filter(name=rules.clean_text(name))[:2])
    if len(found) != 1:
        problem = "more than one" if found else "no"
        raise InputError(f"There is {problem} {rows.model._meta.verbose_name} named “{name}”.")
    return found[0]


def _numbered(rows: QuerySet, number: str) -> Any:
    found = rows.filter(pk=int(number)).first() if number.isdecimal() else None
    if found is None:
        raise NotFoundError(f"There is no {rows.model._meta.verbose_name} {number}.")
    return found
