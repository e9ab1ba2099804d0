"""One edit: a transaction of steps, each of which notes the step that would reverse it."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from core.arrays import EMPTY, Ints
from core.database import new_generation
from core.errors import InputError, LimitError, NotFoundError
from core.packing import pack_text, to_steps
from documents.editing.fragments import Fragment
from documents.editing.outline_changes import follow_splice
from documents.editing.sites import Site, gap_after, gap_before, shifted
from documents.editing.splice import splice
from documents.editing.versions import check_version
from documents.models import Document, Edit, Store
from documents.outline.patch import OutlinePatch
from documents.revisions.widening import Sight
from documents.storage.markup import end_tag
from documents.storage.partition_rows import MAX_ELEMENT, Place
from documents.storage.transactions import writing

Step = dict[str, Any]


@contextmanager
def editing(
    document: Document, user: Any, if_match: str | None, widen_access: bool
) -> Iterator["Editor"]:
    """The caller has checked the user's rights. `document` is brought up to date."""
    with writing() as store:
        current = Document.objects.filter(pk=document.pk).first()
        if current is None:
            raise NotFoundError(_("There is no such document."))
        check_version(current, if_match)
        sight = None if widen_access else Sight(current)
        yield Editor(store, current, user.get_username() if user else "")
        if sight:
            sight.refuse_widening()
    for field in Document._meta.concrete_fields:
        setattr(document, field.attname, getattr(current, field.attname))


class Editor:
    def __init__(self, store: Store, document: Document, author: str) -> None:
        self.document = document
        self.outline = OutlinePatch(store, document)
        self.store, self.author = store, author
        self._reversal: list[Step] = []

    def site(self, element: int) -> Site:
        return Site(self.document.pk, element)

    def numbered(self, ids: Ints) -> Ints:
        """Gives a fresh id wherever there is a 0."""
        fresh, first = np.flatnonzero(ids == 0), self.document.next_element
        if first + len(fresh) > MAX_ELEMENT:
            raise LimitError(_("The document has used up its element ids. Export and import it."))
        ids[fresh] = first + np.arange(len(fresh))
        self.document.next_element += len(fresh)
        return ids

    def insert(self, place: Place, fragment: Fragment) -> None:
        self._splice(place, place, fragment)
        self._note_insert(fragment)

    def append(self, parent: Site, fragment: Fragment) -> None:
        if not parent.is_empty:
            self.insert(parent.content_stop, fragment)
            return
        filled = fragment._replace(xml=f">{fragment.xml}{end_tag(parent.start_tag)}")
        self._splice(shifted(parent.stop, -len("/>")), parent.stop, filled)
        self._note_insert(fragment)

    def _note_insert(self, fragment: Fragment) -> None:
        self._note("remove", element=fragment.ids.item(0), digest=fragment.digest)

    def remove(self, site: Site) -> Fragment:
        """The text on either side stays."""
        if site.parent is None:
            raise InputError(_("The root cannot be removed. Delete the document instead."))
        fragment = site.fragment()
        before, after = gap_before(site.document, site.start), gap_after(site.document, site.stop)
        if before.text or before.sibling or after.text or after.sibling:
            self._splice(site.start, site.stop, Fragment("", EMPTY))
        else:
            closed = shifted(site.stop, len(end_tag(site.ancestors[-1].start_tag)))
            self._splice(shifted(before.start, -len(">")), closed, Fragment("/>", EMPTY))
        self._note(
            "restore",
            parent=site.parent,
            before=[before.sibling, before.text],
            after=[after.sibling, after.text],
            **_kept(site, fragment),
        )
        return fragment

    def replace(self, site: Site, fragment: Fragment) -> None:
        old = site.fragment()
        self._splice(site.start, site.stop, fragment)
        self._note("replace", element=site.element, digest=fragment.digest, **_kept(site, old))

    def set_opening(self, site: Site, start_tag: str, text: str) -> None:
        """Changes an element's attributes and leading text, and leaves its children unread."""
        old_tag, old_text = opening_tag(site), site.leading_text
        stop = shifted(site.content_start, len(old_text))
        xml = start_tag + text + (end_tag(start_tag) if site.is_empty else "")
        if (
            not text
            and not site.is_empty
            and stop.stored.partition.xml.startswith("</", stop.offset)
        ):
            xml, stop = start_tag[:-1] + "/>", site.stop
        # Each of its partitions repeats its start tag, and whether it has text.
        is_repeated = start_tag != old_tag or bool(text.strip()) != bool(old_text.strip())
        # From after the `<`, so that the element itself neither goes nor comes.
        self._splice(
            shifted(site.start, 1), stop, Fragment(xml[1:], EMPTY), site if is_repeated else None
        )
        self._note(
            "opening", element=site.element, expected=[start_tag, text], old=[old_tag, old_text]
        )

    def _splice(
        self, start: Place, stop: Place, fragment: Fragment, whole: Site | None = None
    ) -> None:
        change = splice(self.store, self.document, start, stop, fragment, whole)
        follow_splice(self.outline, self.document, change)

    def _note(self, action: str, **facts: Any) -> None:
        self._reversal.insert(0, {"action": action, **facts})

    def finish(
        self, operation: str, element: int, summary: str, undoes: Edit | None = None
    ) -> Edit:
        reversal = {"steps": self._reversal, "remains": self.outline.finish().to_json()}
        document = self.document
        document.version += 1
        document.edit_count += 1
        document.generation = new_generation()
        document.save()
        return Edit.objects.create(
            document=document,
            version=document.version,
            author=self.author,
            operation=operation,
            element=element,
            summary=summary,
            undoes=undoes,
            reversal=pack_text(json.dumps(reversal, ensure_ascii=False)),
        )


def opening_tag(site: Site) -> str:
    """`<a>`, also for `<a/>`."""
    return site.start_tag[:-2] + ">" if site.is_empty else site.start_tag


def _kept(site: Site, fragment: Fragment) -> Step:
    ids = to_steps(fragment.ids).tolist()
    return {"xml": fragment.xml, "ids": ids, "depth": site.depth, "scope": site.scope}
