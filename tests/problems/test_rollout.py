"""The path from one layout to another, on small docks whose every layout can be listed."""

from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import crossdock
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.dock.roles import Layout
from crossdock.problems.rollout.change import Change
from crossdock.problems.rollout.stages import Merit, stages_of
from tests.problems.rule_sets import NAMES, door_counts, faults, named, rule_sets, shipments

DOORS = 8
FREIGHT = crossdock.read_shipments(shipments())


def path_between(today, plan, step, rules=None, names=NAMES, judge=lambda roles: Merit(0.0, 0.0)):
    terminal = crossdock.read_terminal({"dock": {"doors": len(today)}, "rules": rules or {}})
    layouts = (Layout(np.array(roles, np.int32), names) for roles in (today, plan))
    path = [np.array(today), *stages_of(Change(terminal, FREIGHT, "best-door", *layouts), step, judge)]
    assert list(path[-1]) == list(plan)
    assert all(1 <= (old != new).sum() <= step for old, new in pairwise(path))
    return path


def moves_by_destination(path):
    arrivals = [new[(old != new) & (new >= 0)] for old, new in pairwise(path)]
    return sorted(np.bincount(np.concatenate(arrivals)))


def more_names(count):
    return (*NAMES, *(f"D{number:02}" for number in range(count - len(NAMES))))


@settings(max_examples=25)
@given(rules=rule_sets(DOORS), step=st.integers(2, 5), seed=st.integers(0, 99), sound_today=st.booleans())
def test_every_stage_obeys_every_rule_or_the_refusal_says_why(rules, step, seed, sound_today):
    rng = np.random.default_rng(seed)
    roles = [*np.repeat(range(len(NAMES)), list(door_counts(rules).values())), STRIP]
    drawn = [rng.permutation([*roles, *rng.choice([STRIP, CLOSED], DOORS - len(roles))]) for _ in range(200)]
    sound = [each for each in drawn if not faults(named(each), rules)]
    assume(len(sound) > 1)
    today, plan = sound[-1] if sound_today else drawn[-1], sound[0]
    try:
        path = path_between(today, plan, step, rules)
    except crossdock.InfeasibleError as error:
        assert any(key in str(error) for key in (*rules, "strip doors")) and "--step" in str(error)
        return
    for stage in path[1:]:
        assert not faults(named(stage), rules) and set(stage) >= {0, 1, 2}
        assert (stage == STRIP).sum() >= min((today == STRIP).sum(), (plan == STRIP).sum())


@pytest.mark.parametrize("step", [2, 3])
def test_a_path_is_found_exactly_where_there_is_one(step):
    rules = {"door_counts": {"Akron": 2}, "together": [["Akron", "Boise"]], "side_by_side": True}
    every = sorted(set(permutations([0, 0, 1, 2, STRIP, STRIP])))
    sound = np.array([roles for roles in every if not faults(named(roles), rules)])
    near = (sound[:, None] != sound[None]).sum(axis=2) <= step
    reached = np.linalg.matrix_power(near, len(sound))[0]
    assert reached[1:].any() and not reached.all()
    for plan, is_reached in list(zip(sound, reached, strict=True))[1::5]:
        if is_reached:
            assert not any(faults(named(roles), rules) for roles in path_between(sound[0], plan, step, rules))
        else:
            with pytest.raises(crossdock.InfeasibleError, match=r"together|side_by_side"):
                path_between(sound[0], plan, step, rules)


def test_a_long_path_is_cut_at_strip_doors_so_that_each_destination_moves_once():
    path = path_between([STRIP, *range(9)], [*range(9), STRIP], 4, names=more_names(9))
    assert len(path) == 4 and moves_by_destination(path) == [1] * 9


def test_a_long_cycle_displaces_a_single_destination():
    path = path_between([*range(10), STRIP], [*range(1, 10), 0, STRIP], 4, names=more_names(10))
    assert len(path) == 4 and moves_by_destination(path)[:-1] == [1] * 9


def test_the_best_move_comes_first_unless_it_spoils_service():
    today, plan = [0, 1, 2, STRIP, STRIP, STRIP], [STRIP, STRIP, STRIP, 0, 1, 2]

    def first_moved(overrun):
        def judge(roles):
            return Merit(float((roles[3:] >= 0) @ [2, 3, 1]), overrun * (roles[4] >= 0))

        return path_between(today, plan, 2, judge=judge)[1][3:].max()

    assert (first_moved(0), first_moved(1)) == (1, 0)


def test_the_first_stage_mends_what_todays_layout_breaks():
    today, plan = (
        [0, 1, 2, STRIP, STRIP, STRIP, CLOSED, CLOSED],
        [CLOSED, CLOSED, STRIP, STRIP, 2, STRIP, 1, 0],
    )
    assert list(path_between(today, plan, 4, {"closed": [1, 2]})[1][:2]) == [CLOSED, CLOSED]
    with pytest.raises(
        crossdock.InfeasibleError, match=r"Today's layout breaks(.|\n)*closed: (.|\n)*stages of 6"
    ):
        path_between(today, plan, 3, {"closed": [1, 2]})
