"""Arrays of records, whose fields kernels read by name."""

import numpy as np


def record(wholes: str, reals: str, whole: str = "i8") -> np.dtype:
    """A record type from the names of its whole-number and its real fields, with spaces between them."""
    fields = [*((name, whole) for name in wholes.split()), *((name, "f8") for name in reals.split())]
    return np.dtype(fields, align=True)
