import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossdock.evaluators import simd
from crossdock.evaluators.draws import draw_below, draw_bits, draw_fraction, new_stream


@numba.njit
def use_every_function(table, limit):
    one, other = simd.load(table, 0, 1), simd.load(table, 1, 1)
    simd.store(table, 2, 1, simd.add_scaled(one, 3.0, other))
    simd.store(table, 3, 1, simd.lesser(one, other))
    simd.store(table, 4, 1, simd.where_at_most(one, limit, other, simd.filled(0.5)))
    return simd.least(one), simd.first_at_most(one, limit)


@given(st.integers(0, 10**6), st.integers(-12, 9))
def test_lanes_equal_numpy(seed, limit):
    table = np.random.default_rng(seed).integers(-9, 9, (5, simd.LANES + 2)).astype(float)
    expected, (one, other) = table.copy(), table[:2, 1:-1]
    expected[2:, 1:-1] = one + 3 * other, np.minimum(one, other), np.where(one <= limit, other, 0.5)
    assert use_every_function(table, limit) == (one.min(), np.append(one <= limit, True).argmax())
    assert (table == expected).all()


@given(st.integers(0, 2**63 - 1))
def test_bits_are_splitmix64(seed):
    stream, state = new_stream(seed), seed
    for _ in range(3):
        bits = state = (state + 0x9E3779B97F4A7C15) % 2**64
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            bits = (bits ^ bits >> shift) * factor % 2**64
        assert draw_bits(stream) == bits


def test_draws_are_even():
    stream = new_stream(1)
    assert np.bincount([draw_below(stream, 5) for _ in range(5000)]) == pytest.approx([1000] * 5, rel=0.1)
    fractions = [draw_fraction(stream) for _ in range(5000)]
    assert np.histogram(fractions, 5, (0, 1))[0] == pytest.approx([1000] * 5, rel=0.1)
