"""Kernels answer as NumPy does, and cost nothing to a process that calls none."""

import subprocess
import sys

import numpy as np
import pytest

from core.compiled import ordered
from core.compiled.kernel import Int32s, Kernel


def numbers(chance, most=60):
    return chance.integers(0, chance.integers(1, 200), chance.integers(most), dtype=np.int32)


@pytest.mark.parametrize("seed", range(3))
def test_kernels_on_sorted_arrays_agree_with_numpy(seed):
    chance = np.random.default_rng(seed)
    for _ in range(200):
        keys, values = np.sort(numbers(chance)), numbers(chance) - 3
        edges = np.unique(np.append(numbers(chance, 9), [0, 300])).astype(np.int32)
        places = keys.searchsorted(values).tolist()
        assert [ordered.seek(keys, one, chance.integers(len(keys) + 1)) for one in values] == places
        assert ordered.places_among(keys, values).tolist() == places
        assert ordered.count_distinct(keys) == len(set(keys))
        assert ordered.stable_order(values).tolist() == values.argsort(kind="stable").tolist()
        counts = np.diff(keys.searchsorted(edges))
        assert ordered.counts_between(keys, edges).tolist() == counts.tolist()
        chosen = np.flatnonzero(chance.random(len(counts)) < 0.5)
        inside = np.flatnonzero(np.isin(edges.searchsorted(keys, "right") - 1, chosen))
        assert ordered.places_between(keys, edges, chosen).tolist() == inside.tolist()


def test_an_array_of_another_type_is_converted_and_not_compiled_for():
    assert ordered.count_distinct(np.array([1, 0, 1, 0, 4])[::2]) == 2
    assert len(ordered.count_distinct.machine_code.signatures) == 1


def test_a_read_past_the_end_is_an_error():
    with pytest.raises(IndexError):
        ordered.places_between(np.arange(3), np.array([0, 3]), np.array([7]))


def test_a_kernel_works_where_its_code_cannot_be_kept(monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", "")  # So that it is put back.
    names = {"Int32s": Int32s}
    exec("def last(values: Int32s) -> int: return values[-1]", names)
    assert Kernel(names["last"])(np.array([4, 7], dtype=np.int32)) == 7


def test_kept_code_follows_the_constants_and_kernels_that_it_uses():
    def checksum(factor):
        names = {"FACTOR": factor}
        exec("def inner(one: int) -> int: return FACTOR * one", names)
        exec("def outer(one: int) -> int: return inner(one)", names)
        names["inner"] = Kernel(names["inner"])
        return Kernel(names["outer"]).checksum

    assert checksum(2) == checksum(2) != checksum(3)


def test_an_import_does_not_load_the_compiler(tmp_path):
    (tmp_path / "a.xml").write_text("<d><p>oak</p></d>")
    script = "import sys; from dodi.cli import main; main(); sys.exit('numba' in sys.modules)"
    variables = {"DODI_DATA_DIR": str(tmp_path / "data")}
    command = [sys.executable, "-c", script, "import_documents", tmp_path / "a.xml"]
    ended = subprocess.run(command, env=variables, capture_output=True)
    assert (ended.returncode, ended.stdout[-12:]) == (0, b"1 imported.\n")
