"""Loops that Numba compiles, for work on which NumPy would spend its time between the calls.

A kernel's annotations are its one signature, so it is compiled once for an installation. Numba is
loaded at the first call, and a command that does not search never waits for it.

Numba knows only a part of Python, without `:=`. It takes global values for constants.
"""

import logging
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, update_wrapper
from inspect import get_annotations
from typing import Annotated, Any, Literal, NamedTuple, TypeVar, cast, get_args

import numpy as np
from django.conf import settings

from core.arrays import Ints

F = TypeVar("F", bound=Callable[..., Any])


class Column(NamedTuple):
    dtype: str
    is_written: bool = False
    layout: Literal["C", "A"] = "C"


Bytes = Annotated[Ints, Column("uint8")]
UInt16s = Annotated[Ints, Column("uint16")]
Int32s = Annotated[Ints, Column("int32")]
Int64s = Annotated[Ints, Column("int64")]
Float32s = Annotated[Ints, Column("float32")]
# These may be one value that is broadcast.
SpacedInt32s = Annotated[Ints, Column("int32", layout="A")]
SpacedFloat64s = Annotated[Ints, Column("float64", layout="A")]
WrittenBytes = Annotated[Ints, Column("uint8", is_written=True)]
WrittenInt32s = Annotated[Ints, Column("int32", is_written=True)]
WrittenInt64s = Annotated[Ints, Column("int64", is_written=True)]
WrittenFloat64s = Annotated[Ints, Column("float64", is_written=True)]

logger = logging.getLogger(__name__)
kernels: list["Kernel"] = []


class Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.function = function
        hints = [hint for name, hint in get_annotations(function).items() if name != "return"]
        self.parameters = [get_args(hint)[1] if get_args(hint) else hint for hint in hints]

    def __call__(self, *arguments: Any) -> Any:
        try:
            return self.machine_code(*arguments)
        except TypeError:
            return self.machine_code(*map(_fitted, arguments, self.parameters))

    @cached_property
    def checksum(self) -> int:
        """Of its code, and of the constants and kernels that it uses."""
        code = self.function.__code__
        parts: list[Any] = [code.co_code, code.co_consts, code.co_names]
        for used in map(self.function.__globals__.get, code.co_names):
            if isinstance(used, Kernel):
                parts.append(used.checksum)
            elif isinstance(used, np.ndarray | int | float | tuple):
                parts.append(np.asarray(used).tobytes())
        return zlib.crc32(repr(parts).encode())

    @cached_property
    def machine_code(self) -> Any:
        import numba

        def type_of(parameter: Any) -> Any:
            if not isinstance(parameter, Column):
                return numba.typeof(parameter())
            item = getattr(numba, parameter.dtype)
            array: Any = numba.types.Array
            return array(item, 1, parameter.layout, readonly=not parameter.is_written)

        # Numba renews what it has kept only if this one file changes. The name takes in the rest.
        self.function.__qualname__ = f"{self.function.__name__}_{self.checksum:x}"
        signature = tuple(map(type_of, self.parameters))
        # With its bounds checked, a damaged index raises an error like any other.
        options: dict[str, Any] = {"boundscheck": True, "no_cfunc_wrapper": True}
        keeping = numba.njit(signature, cache=True, **options)
        with suppress(RuntimeError, OSError):
            return keeping(self.function)
        # Neither the package's folder nor the user's cache can be written.
        with suppress(RuntimeError, OSError):
            numba.config.CACHE_DIR = str(settings.DATA_DIR / "code")  # type: ignore[attr-defined]
            return keeping(self.function)
        return numba.njit(signature, **options)(self.function)

    @property
    def _numba_type_(self) -> Any:
        """Lets another kernel call it."""
        return self.machine_code._numba_type_


def _fitted(argument: Any, parameter: Any) -> Any:
    is_read = isinstance(parameter, Column) and not parameter.is_written
    return np.ascontiguousarray(argument, parameter.dtype) if is_read else argument


def kernel(function: F) -> F:
    kernels.append(made := Kernel(function))
    return cast(F, made)


def load_kernels() -> None:
    """Compiles those of the imported modules, or reads their code from the last time."""
    is_told = False
    for one in kernels:
        if one.machine_code.stats.cache_misses and not is_told:
            logger.info("Compiling the search code. This takes some seconds, once for a release.")
            is_told = True
