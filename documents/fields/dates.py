"""Dates as people type them, turned into ISO 8601: `1942/1945`, `1894-07-25`, `1920/1929~`.

A `~` at the end stands for "about". A *day* is a number that sorts like its date: 18940725.
"""

import calendar
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

LATEST_YEAR = 2200  # Later ones are placeholders, as 9999 is, or are no years at all.
_MONTHS = {
    name: number
    for number, names in enumerate(
        [
            "january jan janvier januar enero gennaio januari",
            "february feb fevrier februar febrero febbraio februari",
            "march mar mars marz marzo maart",
            "april apr avril abril aprile",
            "may mai mayo maggio mei",
            "june jun juin juni junio giugno",
            "july jul juillet juli julio luglio",
            "august aug aout agosto augustus",
            "september sep sept septembre septiembre settembre",
            "october oct octobre oktober octubre ottobre",
            "november nov novembre noviembre",
            "december dec decembre dezember diciembre dicembre",
        ],
        1,
    )
    for name in names.split()
}
_POINT = r"(-?\d{4})(?:-(\d\d?)(?:-(\d\d?))?|(\d\d)(\d\d))?(?:t[\d:.+z-]+)?"
_ISO = re.compile(rf"{_POINT}(?:/{_POINT})?")
_ABOUT = re.compile(r"\b(?:circa|ca?|about|approx\w*|around|um|vers)(?![a-z])|[?~]$|\?]|경|무렵")
_BEFORE_CHRIST = re.compile(r"(?<![a-z])b\.? ?c\b|(?<![a-z])bce\b|v\. ?chr|기원전")
_ANNO_DOMINI = re.compile(r"(?<![a-z])(?:a\.? ?d|c\.?e)\b")
_UNDATED = re.compile(r"\W*(?:undated|no dates?|unknown|[ns]\W*d|o\W*j|(?:연대 ?)?미상)\W*")
_TOKEN = re.compile(
    r"(?P<century>\d\d?)(?:(?:st|nd|rd|th)(?=(?:\W+(?:to\W+)?(?:\w+ )?\d\d?\w\w)?\W*c(?:ent|\b))"
    r"| ?(?:세기|世紀|世纪|\. ?j(?:h|ahrh)|e siecle))"
    r"|(?P<decade>\d{3})(?:0 ?(?:'?s\b|년대|年代|er\b)|[ux?]|-(?=[?\]]))"
    r"|(?P<hundred>\d\d)(?:uu|xx|--|\?\?)"
    r"|(?P<ymd>\d{4}(?P<mark>[-./]) ?\d\d?(?P=mark) ?\d\d?)(?!\d)"
    r"|(?P<dmy>\d\d?(?P<sign>[-./]) ?\d\d?(?P=sign) ?\d{4})(?!\d)"
    r"|(?P<number>\d+)(?: ?(?P<unit>[년年월月일日]|'?s\b))?"
    r"|(?P<to>[-/~]|\b(?:to|through|until|bis)\b|부터)"
    r"|(?P<word>[a-z]+)|(?P<stop>[;,])"
)


class Period(NamedTuple):
    """A year, a month or a day, in which 0 is unsaid; or all from that year to `last_year`."""

    year: int
    month: int = 0
    day: int = 0
    last_year: int | None = None

    @property
    def end(self) -> "Period":
        return self if self.last_year is None else Period(self.last_year)

    @property
    def is_valid(self) -> bool:
        if not self.year or self.year > LATEST_YEAR or self.month > 12:
            return False
        # In a leap year, since calendars differ on which those are.
        return self.day <= (calendar.monthrange(2000, self.month)[1] if self.month else 0)

    def __str__(self) -> str:
        parts = [f"{part:02d}" for part in (self.month, self.day) if part]
        return "-".join([f"{self.year:0{4 + (self.year < 0)}d}", *parts])


Span = tuple[Period, Period]


@lru_cache(maxsize=4096)
def read_dates(text: str, is_prose: bool = False) -> tuple[str, ...]:
    """Each date or range that the text names; nothing if it cannot be read.

    `1901-09` is a month, but nine years in prose or with a long dash.
    """
    is_prose, text = is_prose or "\u2013" in text, _plain(text)
    short = re.fullmatch(r"1\d(\d\d)-(\d\d?)", text) if is_prose else None
    is_range = short and short[2] > short[1][-len(short[2]) :]
    text = re.sub(r"^(\d\d?)[/.](\d{4})$", r"\2-\1", re.sub(r"^(\d{3})$", r"0\1", text))
    spans = (not is_range and _iso_spans(text)) or _typed_spans(text)
    about = "~" if _ABOUT.search(_ANNO_DOMINI.sub("", _BEFORE_CHRIST.sub("", text))) else ""
    return tuple(
        dict.fromkeys(
            (str(first) if str(first) == str(last) else f"{first}/{last}") + about
            for first, last in spans
            if _is_valid(first, last)
        )
    )


def says_undated(text: str) -> bool:
    return bool(_UNDATED.fullmatch(_plain(text)))


@lru_cache(maxsize=16384)
def days_of(date: str) -> tuple[int, int]:
    """The first and the last day of what `read_dates` gave."""
    return _days(*_iso_spans(date.rstrip("~"))[0])


def periods_of(date: str) -> Span:
    return _iso_spans(date.rstrip("~"))[0]


def _days(first: Period, last: Period) -> tuple[int, int]:
    return (
        first.year * 10000 + (first.month or 1) * 100 + (first.day or 1),
        last.year * 10000 + (last.month or 12) * 100 + (last.day or 31),
    )


def _is_valid(first: Period, last: Period) -> bool:
    low, high = _days(first, last)
    return first.is_valid and last.is_valid and low <= high


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.strip().lower())
    text = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))
    return re.sub("[\u2010-\u2015\u2212]", "-", text).replace("\u2019", "'").replace("\u301c", "~")


def _iso_spans(text: str) -> list[Span]:
    if not (found := _ISO.fullmatch(text)):
        return []
    first, last = (
        Period(int(year or 0), int(month or packed_month or 0), int(day or packed_day or 0))
        for year, month, day, packed_month, packed_day in (found.groups()[:5], found.groups()[5:])
    )
    span = first, last if found[6] else first
    return [span] if _is_valid(*span) else []


def _typed_spans(text: str) -> list[Span]:
    is_before_christ = bool(_BEFORE_CHRIST.search(text))
    has_era = is_before_christ or bool(_ANNO_DOMINI.search(text))
    reader = _Reader(has_era)
    for token in _TOKEN.finditer(re.sub(r"(between .*?)\band\b", r"\1-", text)):
        reader.take(token)
    spans = reader.finish()
    if not is_before_christ:
        return [(first, last.end) for first, last in spans]
    sign = 1 if _ANNO_DOMINI.search(text) else -1
    return [
        (Period(-first.end.year), Period(last.end.year if sign > 0 else -last.year))
        for first, last in spans
    ]


class _Reader:
    """Gathers years, months and days, in whichever order they come, into periods."""

    def __init__(self, has_era: bool) -> None:
        self._has_era = has_era
        self._periods: list[tuple[Period, bool]] = []  # And whether each ends a range.
        self._now, self._ends_range = Period(0), False

    def take(self, token: re.Match[str]) -> None:
        if token["century"]:
            start = (int(token["century"]) - 1) * 100
            self._whole(Period(start + self._has_era or 1, last_year=start + 99 + self._has_era))
        elif digits := token["decade"] or token["hundred"]:
            length = 10 if token["decade"] else 100
            start = int(digits) * length
            self._whole(Period(start, last_year=start + length - 1))
        elif digits := token["ymd"] or token["dmy"]:
            self._whole(_numeric(digits, token["sign"]))
        elif token["number"]:
            self._number(token["number"], token["unit"] or "")
        elif token["to"]:
            self._close()
            self._ends_range = bool(self._periods)
        elif token["stop"] and self._now.year and (self._now.month or token["stop"] == ";"):
            self._close()
        elif month := _MONTHS.get(token["word"]):
            self._set("month", month)

    def _number(self, digits: str, unit: str) -> None:
        if len(digits) > 4:
            return
        number = int(digits)
        before = self._periods[-1][0] if self._ends_range and not any(self._now) else Period(0)
        if unit in ("월", "月"):
            self._set("month", number)
        elif len(digits) == 4 or self._has_era or (len(digits) == 3 and unit in ("년", "年")):
            self._set("year", number)
        elif before.year and not before.day and not (before.month and number <= 31):
            # The end of `1942-45`, or of `1920s-30s`.
            step = 10 ** len(digits)
            year = before.year - before.year % step + number
            year += step * (year < before.year and before.year % step - number > step // 2)
            self._whole(Period(year, last_year=year + 9 if unit.endswith("s") else None))
        elif number <= 31:
            self._set("day", number)

    def _set(self, part: str, number: int) -> None:
        if getattr(self._now, part):
            self._close()
        self._now = self._now._replace(**{part: number})

    def _whole(self, period: Period) -> None:
        self._close()
        self._now = period
        self._close()

    def _close(self) -> None:
        if any(self._now):
            self._periods.append((self._now, self._ends_range))
            self._now, self._ends_range = Period(0), False

    def finish(self) -> list[Span]:
        self._close()
        spans: list[Span] = []
        for period, ends_range in self._periods:
            if ends_range:
                first = spans.pop()[0]
                spans.append((_completed(first, period), _completed(period, first)))
            else:
                spans.append((period, period))
        return [(_sound(first), _sound(last)) for first, last in spans]


def _completed(period: Period, other: Period) -> Period:
    """In `3-5 May 1901`, each end takes from the other what it leaves unsaid."""
    month = period.month or (other.month if period.day else 0)
    return period._replace(year=period.year or other.year, month=month)


def _sound(period: Period) -> Period:
    """Without a day that its month does not have."""
    return period if period.month and period.is_valid else period._replace(day=0)


def _numeric(date: str, sign: str | None) -> Period:
    """`sign` parts the numbers of a date whose year comes last."""
    first, second, third = map(int, re.findall(r"\d+", date))
    if sign is None:
        return Period(first, second, third)
    if first > 12 or sign == "." or first == second:
        return Period(third, second, first)
    # `3/4/1950` is March in some countries and April in others.
    return Period(third, first, second) if second > 12 else Period(third)
