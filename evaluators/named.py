"""Named numbers that a kernel can change. A NamedTuple's own fields are read-only there."""

from typing import Any

import numpy as np


def fields(whole: str = "", real: str = "") -> np.dtype:
    """A record type, from the names of its whole and its real numbers, with spaces between them."""
    named = [*((name, "i8") for name in whole.split()), *((name, "f8") for name in real.split())]
    return np.dtype(named, align=True)


def new_record(kind: np.dtype) -> Any:
    """One record of zeros. Kernels receive it by reference, and both sides use its fields as attributes."""
    return np.zeros(1, kind).view(np.recarray)[0]
