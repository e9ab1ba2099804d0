from hypothesis import given
from hypothesis import strategies as st

from search.index.numbering import number_words

# Few letters, so that words share long beginnings and differ at any byte.
WORDS = st.builds(
    lambda length, end: "a" * length + end, st.integers(0, 30), st.text("ab\x01é한𠀀", max_size=3)
)


@given(st.lists(WORDS, max_size=60))
def test_numbered_words_spell_the_text(words):
    text = " ".join(words)
    vocabulary, numbers = number_words(text.encode())
    assert [vocabulary[number] for number in numbers] == text.split()
    assert set(numbers.tolist()) == set(range(len(vocabulary)))
    short = [word for word in vocabulary if len(word.encode()) <= 24]
    assert len(short) == len(set(short))
