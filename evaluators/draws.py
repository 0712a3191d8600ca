"""Random numbers for kernels. The state is passed in, so a result never depends on the thread."""

import numpy as np

from crossdock.evaluators.compiling import inline_kernel


def new_stream(seed: int) -> np.ndarray:
    return np.array([seed], dtype=np.uint64)


@inline_kernel
def draw_bits(stream: np.ndarray) -> np.uint64:
    """64 random bits by SplitMix64 (Steele, Lea and Flood, 2014)."""
    bits = stream[0] + np.uint64(0x9E3779B97F4A7C15)
    stream[0] = bits
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline_kernel
def draw_below(stream: np.ndarray, count: int) -> np.int64:
    """A whole number from 0 to `count` - 1."""
    return np.int64(((draw_bits(stream) >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32))


@inline_kernel
def draw_fraction(stream: np.ndarray) -> float:
    """A number strictly between 0 and 1, so its logarithm is finite."""
    return (float(np.int64(draw_bits(stream) >> np.uint64(12))) + 0.5) / 2.0**52
