"""The time of `rank=meaning` on the articles.

To embed them would take an hour, and the time does not depend on what the vectors are. So the
passages get random ones, near enough to each other to make hits. Queries meet the real model.
"""

import logging
from functools import partial
from statistics import geometric_mean
from unittest.mock import patch

import numpy as np

from benchmarks import workloads
from benchmarks.asking import keywords, warm_medians
from search.meaning.embedder import choose_model, embed_pending
from search.meaning.encoder import DEFAULT_MODEL, Encoder, fetch_model, open_encoder


def measure_meaning_speed() -> dict[str, float]:
    name = fetch_model(DEFAULT_MODEL, logging.warning)
    topics = np.array([open_encoder(name, 1).encode(query) for query in workloads.KEYWORD_SET])
    chance = np.random.default_rng(0)

    def made_up(_encoder: Encoder, _text: str) -> np.ndarray:
        topic = topics[chance.integers(len(topics))]
        return topic + chance.normal(0, 0.1, len(topic))

    choose_model(name, None)
    with patch.object(Encoder, "encode", made_up):
        embed_pending()
    ranks = {"ours": "meaning", "peer": "words"}
    times = [
        warm_medians({side: partial(keywords, query, rank=rank) for side, rank in ranks.items()}, 2)
        for query in workloads.KEYWORD_SET
    ]
    return {side: geometric_mean(one[side] for one in times) for side in ranks}
