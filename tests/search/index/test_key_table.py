import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from search.index.key_table import KeyTable

# Few letters, so that keys share long beginnings and differ at any byte.
ENDS = st.builds(
    lambda length, end: "a" * length + end, st.integers(0, 24), st.text("ab\x01é한𠀀", max_size=3)
)
KEYS = st.builds(str.__add__, st.sampled_from("avw"), ENDS)


@given(st.lists(KEYS, max_size=40), st.lists(ENDS, max_size=20))
def test_keys_are_sorted_as_python_sorts_them(keys, values):
    table = KeyTable()
    bounds = np.cumsum([0, *(len(value.encode()) for value in values)])
    sliced = table.add_slices("v", "".join(values).encode(), bounds[:-1], bounds[1:])
    numbers = [*table.add(keys), *sliced]
    every = keys + [f"v{value}" for value in values]
    listed, places = table.sorted()
    assert listed == sorted(set(every))
    assert [listed[places[number]] for number in numbers] == every
