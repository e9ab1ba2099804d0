from hypothesis import example, given
from hypothesis import strategies as st

from core.analysis.registry import ENGLISH
from search.index.keys import english_keys, word_keys


@given(st.lists(st.text("aeysAESY1", min_size=1, max_size=6)))
@example(["ponies", "PONIES", "RNAs", "As", "H2O", "mRNAs", "A" * 99 + "sa", "A" * 100 + "a"])
def test_plain_english_words_get_the_keys_of_any_other_word(words):
    assert [[key] for key in english_keys(words)] == [word_keys(word, ENGLISH) for word in words]
