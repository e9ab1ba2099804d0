"""A file as a curator's changes to the concepts that it lists."""

from documents.access.rules import Access
from thesaurus.concepts.visibility import visible_concepts
from thesaurus.editions.coverage import completed
from thesaurus.editions.facts import DEPRECATED, LINKS, Facts, prefer
from thesaurus.editions.identity import resolve_edits
from thesaurus.editions.reviser import Reviser
from thesaurus.formats.vocabulary import PREFERRED, Vocabulary


def apply_edits(reviser: Reviser, edits: Vocabulary, access: Access) -> None:
    visible = visible_concepts(access).filter(thesaurus=reviser.thesaurus)
    resolve_edits(edits, visible, reviser.ids)
    seen = set(visible.filter(from_outline=True).values_list("uri", flat=True))
    hidden = reviser.comparison.private.keys() - seen
    listed = [uri for uri in edits.concepts if uri in reviser.ids and uri not in hidden]
    reviser.add([it for uri, it in edits.concepts.items() if uri not in reviser.ids], is_local=True)
    for uri, stored in reviser.load(listed):
        entry, ours = edits.concepts[uri], stored.facts
        if uri in edits.implied:
            entry.terms, entry.statements = [], []
        facts = completed(entry, ours, set() if uri in edits.implied else edits.covers)
        # An export leaves out what its user may not see, and concepts of other thesauri.
        facts = {slot: it for slot, it in facts.items() if not _names_any(slot, hidden)}
        facts |= {slot: it for slot, it in ours.items() if _names_any(slot, hidden)}
        replacement = ours.get(DEPRECATED, "")
        if facts.get(DEPRECATED) == "" and (replacement in hidden or replacement.startswith("#")):
            facts[DEPRECATED] = replacement
        _keep_former_names(facts, ours)
        changed = {slot for slot, value in facts.items() if ours.get(slot) != value}
        reviser.write(stored, facts, changed | (stored.pinned & facts.keys()))
    reviser.mirror_related(is_local=True)
    reviser.patcher.check(access)


def _names_any(slot: tuple[str, ...], uris: set[str]) -> bool:
    return slot[0] in LINKS and slot[1] in uris


def _keep_former_names(facts: Facts, ours: Facts) -> None:
    for slot, term in list(facts.items()):
        if slot[0] == PREFERRED:
            prefer(facts, term, ours.get(slot))
