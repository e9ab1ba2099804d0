"""The format that this release writes. `dodi.upgrade` brings an older store up to it."""

FORMAT = 2
# Counts every change to what is derived from stored XML and terms: flags, outlines, the index,
# keys, and the facts of shipped profiles. Raising it makes each store derive all of that again.
REVISION = 1
