"""The bits that are stored for each element, in an array of `int32`."""

BLOCK = 1
MIXED = 2  # Has text of its own, besides white space.
NODE = 4
DUMMY = 8  # A dummy that the source itself spells out.
RANK_SHIFT = 4
RANK = 7 << RANK_SHIFT
SPANS = 128  # Not all of its content is at hand: it ends in a later partition, or part is hidden.
RESTRICTED = 256  # The source marks it, or an element around it, as not public.
MARKED = 512  # It bears that mark itself.
ANCHORED = 1 << 26  # The source gives it an id.
HEADING = 1 << 30  # The label of its nearest node was read from it.
BARE = -(1 << 31)  # Never stored: in a restricted skeleton, a hidden element around a visible one.
