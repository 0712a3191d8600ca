import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from crossdock.campaigns.analysis.comparing import comparisons, effects, summary
from crossdock.campaigns.analysis.indicators import Scale, attainment
from crossdock.campaigns.analysis.significance import a12, holm, paired_effect, rank_test
from crossdock.campaigns.design.description import ALL
from crossdock.campaigns.wording import mishaps

samples = st.lists(st.integers(0, 5), min_size=1, max_size=8).map(np.array)


def test_indicators_of_a_hand_worked_pair():
    ends, middle = np.array([[100.0, 7], [200, 5]]), np.array([[150.0, 6]])
    scale, whole = Scale([ends, middle]), 0.21 + 0.25
    assert scale.indicators(ends) == pytest.approx(
        {"hypervolume": 0.21 / whole, "igd_plus": 0.5 / 3, "epsilon": 0.5}
    )
    assert scale.indicators(middle) == pytest.approx(
        {"hypervolume": 0.36 / whole, "igd_plus": 1 / 3, "epsilon": 0.5}
    )
    assert scale.indicators(np.vstack([ends, middle])) == {"hypervolume": 1, "igd_plus": 0, "epsilon": 0}


def test_one_objective_and_one_that_differs_only_by_rounding():
    costs = [np.array([[cost]]) for cost in (10.0, 15.0, 30.0)]
    assert Scale(costs).indicators(costs[1]) == pytest.approx(
        {"hypervolume": 0.85 / 1.1, "igd_plus": 0.25, "epsilon": 0.25}
    )
    alike = [np.array([[1e6, 0.0]]), np.array([[1e6 + 1e-9, 0.0]])]
    assert Scale(alike).hypervolume(alike[1]) == 1


@given(
    st.lists(st.lists(st.tuples(*[st.integers(0, 4)] * 2), min_size=1, max_size=3), min_size=1, max_size=7)
)
def test_attainment_surfaces_bound_what_so_many_runs_reach(runs):
    fronts = [np.array(front, dtype=float) for front in runs]
    surfaces = attainment(fronts)
    for goal in itertools.product(range(5), repeat=2):
        count = sum((front <= goal).all(axis=1).any() for front in fronts)
        for name, needed in {"best": 1, "median": len(fronts) / 2, "worst": len(fronts)}.items():
            assert (surfaces[name] <= goal).all(axis=1).any() == (count >= needed)


def test_holm_steps_down_and_never_falls():
    assert holm([0.04, 0.01, 0.03, 0.005, 0.9]) == pytest.approx([0.09, 0.04, 0.09, 0.025, 0.9])


@given(samples, samples)
def test_effect_size_and_stratified_test_agree_with_mann_whitney(first, second):
    plain = stats.mannwhitneyu(first, second, method="asymptotic", use_continuity=False)
    assert a12(first, second) == pytest.approx(plain.statistic / len(first) / len(second))
    # A stratum of nothing but ties carries no evidence, so the sum is the one test.
    pooled = rank_test([(first, second), (np.ones(3), np.ones(2))])
    assert pooled == pytest.approx(1.0 if len({*first, *second}) == 1 else plain.pvalue)


def test_strata_are_never_compared_with_each_other():
    low, high = np.arange(3.0), np.arange(3.0) + 3
    assert rank_test([(low, high)]) == pytest.approx(2 / 20)
    four = rank_test([(low + shift, high + shift) for shift in (0, 100, 200, 300)])
    assert four == pytest.approx(2 * stats.norm.sf(2 * 4.5 / np.sqrt(9 * 7 / 12)))
    assert rank_test([(low, high), (high, low)]) == 1


def test_paired_effect():
    differences = np.array([1.0, 2, 3, 4, 5, 6])
    interval = stats.ttest_1samp(differences, 0).confidence_interval()
    assert paired_effect(differences) == pytest.approx(
        {"effect": 3.5, "low": interval.low, "high": interval.high, "p": 2 / 64}
    )
    assert paired_effect(np.zeros(4)) == {"effect": 0, "low": 0, "high": 0, "p": 1}


@pytest.fixture
def planted():
    """Heat adds 0.1 of hypervolume, `idle` adds nothing, and twice the volume adds 50 of travel."""
    rows = [
        {
            **{"case": f"dock volume={volume}", "instance": "dock", "volume": volume, "seed": seed},
            **{"variant": f"{heat} {idle}", "algorithm": "sa", "param_heat": heat, "param_idle": idle},
            **{"status": "done", "hypervolume": 0.5 + 0.1 * heat + seed / 1000, "igd_plus": 0, "epsilon": 0},
            **{"best_travel": 50.0 * volume + seed, "seconds": 1.0},
        }
        for volume, heat, idle, seed in itertools.product((1, 2), (0, 1), (True, False), range(8))
    ]
    return pd.DataFrame(rows)


def test_planted_effects_are_found_and_no_others(planted):
    planted.loc[0, ["hypervolume", "best_travel"]] = np.nan  # A failed run takes its partner out too.
    found = effects(planted).set_index("factor")
    assert found["effect"].to_dict() == pytest.approx({"heat": 0.1, "idle": 0, "volume": 50})
    assert found["p_holm"].to_dict() == pytest.approx({"heat": 2 * 2 / 256, "idle": 1, "volume": 2 / 256})


def test_ranks_and_tests_put_the_better_variant_first(planted):
    overall = summary(planted).query("case == @ALL")
    assert overall["variant"].str[0].tolist() == ["1", "1", "0", "0"]
    assert overall["rank"].tolist() == [1.5, 1.5, 3.5, 3.5]
    tests = comparisons(planted)
    assert tests.groupby("case").size().to_dict() == {ALL: 6, "dock volume=1": 6, "dock volume=2": 6}
    clear = tests[tests["p_holm"] < 0.05]
    assert len(clear) == 12 and (clear["a12"] == 1).all() and (clear["first"].str[0] == "1").all()
    assert clear["p_holm"].to_numpy() == pytest.approx(6 * clear["p"].to_numpy())


def test_a_run_that_overran_its_time_is_pointed_out(planted):
    planted = planted.assign(time=1.0, message="")
    assert mishaps(planted) == []
    planted.loc[3, "seconds"] = 4.0
    assert "0 True took 4.00 s of 1 on dock volume=1" in mishaps(planted)[0]
