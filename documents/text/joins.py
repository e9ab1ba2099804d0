"""Decides what line ends, joins and asides do to the words on either side of them."""

from documents.text.items import Choice, Item, Seam, Span, is_letter, is_syllable

# At a line's end these always join. A plain hyphen may belong to the word, so it gives both forms.
SOFT_HYPHENS = "\u00ad¬"
HYPHENS = "-\u2010\u2011⸗⹀=֊"


def join_words(items: list[Item]) -> list[Item]:
    """Replaces the seams that depend on their neighbours."""
    done: list[Item] = []
    at = 0
    while at < len(items):
        if not _is_blank(items[at]):
            done.append(items[at])
            at += 1
            continue
        low = at
        while at < len(items) and _is_blank(items[at]):
            at += 1
        blanks = items[low:at]
        after = items[at] if at < len(items) else None
        is_line_end = Seam.LINE_END in blanks or Seam.JOIN in blanks
        if is_line_end and _join(done, after, Seam.JOIN in blanks):
            if isinstance(after, Span):
                items[at] = after.since(len(after.text) - len(after.text.lstrip()))
            continue
        for item in blanks:
            if item is Seam.ASIDE:
                done.append(Seam.PART if is_line_end else _around_aside(done, after))
            else:
                done.append(Seam.SPACE if item is Seam.LINE_END else item)
    return done


def _is_blank(item: Item) -> bool:
    if isinstance(item, Seam):
        return not Seam.SEAL <= item <= Seam.CONTINUED_READING
    return isinstance(item, Span) and (not item.text or item.text.isspace())


def _join(done: list[Item], after: Item | None, is_stated: bool) -> bool:
    """If the word goes on after this line's end, ends `done` so."""
    last = done[-1] if done else None
    if not isinstance(last, Span):
        done += [Seam.FUSE] * is_stated
        return is_stated
    text = last.text.rstrip()
    sign = text[-1] if text[-1] in SOFT_HYPHENS + HYPHENS else ""
    kept, stem = len(done) - 1, last.until(len(text) - len(sign))
    if not stem.text:  # The sign is an element of its own.
        while kept and isinstance(done[kept - 1], Seam) and _is_blank(done[kept - 1]):
            kept -= 1
    before = stem if stem.text or not kept else done[kept - 1]
    is_broken = bool(sign) and _has_letter(before, -1) and _has_letter(after, 0)
    if not (is_broken or is_stated):
        return False
    joint: Item = Seam.FUSE
    if sign and sign in HYPHENS:
        forms: list[list[Item]] = [[last.until(len(text)).since(len(text) - 1)], [Seam.FUSE]]
        joint = Choice(forms[::-1] if is_stated else forms)
    done[kept:] = [stem, joint]
    return True


def _has_letter(item: Item | None, at: int) -> bool:
    if not isinstance(item, Span):
        return isinstance(item, Choice)
    text = item.text.lstrip() if at == 0 else item.text
    # Marks over letters count, and digits do not: 1914-18 is two numbers.
    return bool(text) and is_letter(text[at]) | is_syllable(text[at]) and not text[at].isdigit()


def _around_aside(done: list[Item], after: Item | None) -> Item:
    """It may stand inside a word, or in place of a space."""
    for before in reversed(done):
        if isinstance(before, Span) and before.text:
            if is_syllable(before.text[-1]):
                return Seam.TOUCH
            if not is_letter(before.text[-1]):
                return Seam.PART
            break
        if isinstance(before, Choice):
            break
    if isinstance(after, Span) and not is_letter(after.text[0]):
        return Seam.PART
    return Choice([[Seam.PART], [Seam.FUSE]])
