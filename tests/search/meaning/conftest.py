import re
import zlib

import numpy as np
import pytest
from django.core.management import call_command

SAME = {"seasickness": "nausea", "beacon": "lighthouse"}


class BagOfWords:
    """Stands in for a sentence model, and knows two synonyms."""

    def __init__(self):
        self.read = []

    def encode(self, text):
        self.read.append(text)
        seeds = [
            zlib.crc32(SAME.get(one, one).encode()) for one in re.findall(r"\w+", text.lower())
        ]
        vector = sum(np.random.default_rng(seed).normal(size=500) for seed in seeds or [0])
        return (vector / np.linalg.norm(vector)).astype(np.float32)


@pytest.fixture
def model(db, monkeypatch):
    made = BagOfWords()
    command = "search.management.commands.embed"
    for module in (command, "search.meaning.embedder", "search.keywords.reranking.meaning"):
        monkeypatch.setattr(f"{module}.open_encoder", lambda *_: made)
    monkeypatch.setattr(f"{command}.fetch_model", lambda name, _announce: name)
    return made


def embed(*arguments):
    call_command("embed", *arguments)
