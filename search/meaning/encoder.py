"""A sentence model, run through ONNX Runtime."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.errors import InputError
from core.processes.extras import require_extra

DEFAULT_MODEL = "Xenova/all-MiniLM-L6-v2"
# The first that a model has.
NETWORKS = ("onnx/model_quantized.onnx", "onnx/model.onnx", "model_quantized.onnx", "model.onnx")
TOKENIZER = "tokenizer.json"
# In the model's tokens. A longer text is read in equal parts.
WINDOW = 254

Vector = NDArray[np.float32]


class Encoder:
    def __init__(self, tokenizer: Path, network: Path, threads: int) -> None:
        import onnxruntime
        from tokenizers import Tokenizer

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.log_severity_level = threads, 3
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        self._tokenizer = Tokenizer.from_file(str(tokenizer)).compile()
        self._session = onnxruntime.InferenceSession(network, options, ["CPUExecutionProvider"])
        self._inputs = [one.name for one in self._session.get_inputs()]

    def encode(self, text: str) -> Vector:
        """Of length 1. One text at a time: a quantised network scales each text of a batch by the
        others, so a hidden one would move the vectors of those that are public."""
        first, *body, last = self._tokenizer.encode(text, padding=None, truncation=None).ids
        windows = np.array_split(np.array(body, dtype=np.int64), -(-len(body) // WINDOW) or 1)
        total = np.sum([self._read(np.r_[first, some, last]) for some in windows], axis=0)
        return (total / np.linalg.norm(total)).astype(np.float32)

    def _read(self, tokens: NDArray[np.int64]) -> Vector:
        ids = tokens[None]
        known = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": 0 * ids}
        states = self._session.run(None, {name: known[name] for name in self._inputs})[0]
        return states.reshape(-1, states.shape[-1]).sum(axis=0)


@lru_cache(maxsize=2)
def open_encoder(name: str, threads: int) -> Encoder:
    """Downloads nothing. With 0 `threads` it takes every core."""
    require_extra("meaning")
    if not (files := _files(name, _held)):
        raise InputError(_("The sentence model is not on this machine. Run: dodi embed"))
    try:
        encoder = Encoder(*files, threads)
        encoder.encode("A trial.")
    except Exception as error:  # Neither library has a base class for its errors.
        cause = _("It cannot be used as a sentence model: %s") % error
        raise InputError(cause, name) from error
    return encoder


def fetch_model(name: str, announce: Callable[[str], None]) -> str:
    """Takes a folder, or a name on Hugging Face. Returns the name by which to open it."""
    require_extra("meaning")
    if Path(name).is_dir():
        name = str(Path(name).resolve())
    elif not _files(name, _held):
        announce(f"Downloading {name} from Hugging Face.")
        _files(name, _download)
    if not _files(name, _held):
        cause = _("A sentence model needs tokenizer.json and onnx/model.onnx.")
        raise InputError(cause, name)
    return name


def _files(name: str, find: Callable[[str, str], Path | None]) -> tuple[Path, Path] | None:
    tokenizer = find(name, TOKENIZER)
    network = tokenizer and next(filter(None, (find(name, file) for file in NETWORKS)), None)
    return (tokenizer, network) if tokenizer and network else None


def _held(name: str, file: str) -> Path | None:
    from huggingface_hub import try_to_load_from_cache

    if Path(name).is_absolute():
        return Path(name, file) if Path(name, file).is_file() else None
    try:
        found = try_to_load_from_cache(name, file)
    except ValueError:
        return None
    return Path(found) if isinstance(found, str) else None


def _download(name: str, file: str) -> Path | None:
    from huggingface_hub import errors, hf_hub_download

    try:
        return Path(hf_hub_download(name, file))
    except errors.RemoteEntryNotFoundError:
        return None
    except (OSError, ValueError) as error:
        cause = _("It is no folder, and could not be downloaded: %s") % error
        raise InputError(cause, name) from error
