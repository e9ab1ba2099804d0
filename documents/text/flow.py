"""Reads running text that has asides, choices or broken words, event by event."""

import re

from documents.storage.markup import CLOSE, EMPTY
from documents.storage.roles import Role
from documents.text.events import BROKEN_LINE, Events
from documents.text.items import Choice, Item, Seam, Span
from documents.text.joins import join_words

_SEAMS = list(Seam)
_ATTRIBUTE = re.compile(r' (?!xmlns[:=])[^ =]+="([^"]*)"')


class FlowReader:
    def __init__(self, events: Events, low: int, high: int) -> None:
        """For the events in this range."""
        markup = self._markup = events.markup
        self._events, self._low = events, low
        element = markup.event_element[low:high]
        starts = (markup.kind[low:high] != CLOSE) & (element >= 0)
        # Lists are quicker to read one entry at a time.
        self._role = (events.role[element].clip(Role.BLOCK) * starts).tolist()
        self._close = (markup.close_event[element] - low).tolist()
        self._seam = list(map(_SEAMS.__getitem__, events.seam[low:high].tolist()))
        columns = markup.text_owner, markup.event_end, markup.event_start
        self._text = list(
            map(Span, markup.texts[low:high], *(one[low:high].tolist() for one in columns))
        )
        self._asides: list[list[Item]] = []

    def read(self) -> list[Item]:
        """The text, and then each of its asides."""
        items = join_words(self._between(0, len(self._text)))
        return items + [item for aside in self._asides for item in aside]

    def _between(self, at: int, stop: int) -> list[Item]:
        items: list[Item] = []
        after_optional = -1
        while at < stop:
            role = self._role[at]
            if role < Role.ASIDE:
                items.append(self._seam[at])
            elif role >= Role.ATTRIBUTE:
                items += self._attribute(at)
            else:
                close = self._close[at]
                if role == Role.ASIDE:
                    self._set_aside(at)
                    items.append(Seam.ASIDE)
                elif role == Role.CHOICE:
                    items += [self._seam[at], Choice(self._readings(at))]
                    items += [self._seam[close]] if at < close < stop else []
                elif role == Role.MARK:
                    items.append(Choice([self._whole(at), [Seam.PART]]))
                elif after_optional == at:
                    _add_reading(items, self._whole(at))
                else:
                    items.append(Choice([self._whole(at), []]))
                if close >= stop:
                    break
                at = close
                if role == Role.OPTIONAL and not self._text[at].text:
                    after_optional = at + 1
            self._add_text(items, at)
            at += 1
        return items

    def _add_text(self, items: list[Item], at: int) -> None:
        span = self._text[at]
        if "\n" in span.text:
            done = 0
            for found in BROKEN_LINE.finditer(span.text):
                items += [span.until(found.start() + 1).since(done), Seam.LINE_END]
                done = found.start() + 1
            span = span.since(done)
        items.append(span)

    def _content(self, at: int) -> list[Item]:
        items: list[Item] = []
        if at < self._close[at]:
            self._add_text(items, at)
            items += self._between(at + 1, self._close[at])
        return items

    def _whole(self, at: int) -> list[Item]:
        close = self._close[at]
        return join_words([self._seam[at], *self._content(at), self._seam[close]])

    def _set_aside(self, at: int) -> None:
        place = len(self._asides)
        self._asides.append([])
        self._asides[place] = join_words([Seam.BLOCK, *self._content(at)])

    def _readings(self, at: int) -> list[list[Item]]:
        """Each child is one, and so is any text between them."""
        readings: list[list[Item]] = []
        stop = self._close[at]
        while at < stop:
            if self._text[at].text.strip():
                readings.append([self._text[at]])
            at += 1
            role = self._role[at] if at < stop else 0
            if role == Role.ASIDE:
                self._set_aside(at)
            elif role >= Role.CHOICE:
                readings.append(join_words(self._between(at, self._close[at] + 1)[:-1]))
            elif role:
                readings.append(self._whole(at))
            at = self._close[at] if role else at
        return readings or [[]]

    def _attribute(self, at: int) -> list[Item]:
        markup, text = self._markup, self._text[at]
        element = markup.event_element.item(self._low + at)
        values = list(_ATTRIBUTE.finditer(markup.xml, text.lead, text.start))
        seam = self._seam[at]
        items: list[Item] = [seam]
        if self._role[at] == Role.JOINED_ATTRIBUTE:
            items.append(Seam.JOIN)
        # A hidden element that is shown as a bare tag has lost its attributes.
        for found in values[self._events.detail.item(element) :][:1]:
            items.append(Span(found[1], element, found.start(1), found.start(1)))
        return [*items, seam if markup.kind[self._low + at] == EMPTY else Seam.SPACE]


def _add_reading(items: list[Item], reading: list[Item]) -> None:
    """Optional parts that touch replace each other, as a deletion and an addition do."""
    choice = next(item for item in reversed(items) if isinstance(item, Choice))
    choice.readings.insert(-1, reading)
