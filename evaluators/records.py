"""Records, whose fields kernels read and change by name. A NamedTuple's own fields are read-only there."""

from typing import Any

import numpy as np


def record(wholes: str, reals: str, whole: str = "i8") -> np.dtype:
    """A record type from the names of its whole-number and its real fields, with spaces between them."""
    fields = [*((name, whole) for name in wholes.split()), *((name, "f8") for name in reals.split())]
    return np.dtype(fields, align=True)


def new_record(kind: np.dtype) -> Any:
    """One record of zeros. Kernels receive it by reference, and both sides use its fields as attributes."""
    return np.zeros(1, kind).view(np.recarray)[0]
