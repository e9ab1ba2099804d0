"""A model as a NumPy archive of plain arrays. Reading one runs no code."""

import io

import numpy as np
from scipy import sparse

from core.packing import compress, decompress
from search.subjects.model import Model
from search.subjects.network import Network
from search.subjects.regression import Features

_COUNTS = ("subjects", "assigned", "named", "confirmed")


def pack_model(model: Model) -> bytes:
    weights, file = model.weights, io.BytesIO()
    np.savez(
        file,
        allow_pickle=False,
        names=np.frombuffer("\n".join(model.features.names).encode(), np.uint8),
        idf=model.features.idf,
        sizes=np.array([model.texts, *weights.shape]),
        values=weights.data.astype(np.float16),
        columns=weights.indices,
        starts=weights.indptr,
        **{name: getattr(model, name) for name in _COUNTS},
        **(model.network._asdict() if model.network else {}),
    )
    return compress(file.getvalue())


def unpack_model(blob: bytes | memoryview) -> Model:
    arrays = np.load(io.BytesIO(decompress(blob)), allow_pickle=False)
    texts, *shape = arrays["sizes"].tolist()
    parts = arrays["values"].astype(np.float32), arrays["columns"], arrays["starts"]
    return Model(
        Features(arrays["names"].tobytes().decode().split("\n"), arrays["idf"]),
        texts,
        **{name: arrays[name] for name in _COUNTS},
        weights=sparse.csr_array(parts, shape=tuple(shape)),
        network=Network(*(arrays[name] for name in Network._fields)) if "first" in arrays else None,
    )
