from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crossdock import InfeasibleError, InputError, read_shipments, read_terminal
from crossdock.evaluators.house_rules import breaches
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.problems.dock.roles import Layout
from crossdock.problems.rules.check import broken_door_rules
from crossdock.problems.rules.house_rules import (
    house_rules,
    most_strip_doors,
    obeys,
    repair_roles,
)
from crossdock.problems.rules.integer_program import settle
from tests.problems.rule_sets import NAMES, door_counts, faults, named, rule_sets, shipments

FREIGHT = read_shipments(shipments())


def terminal_with(rules, doors=8):
    return read_terminal({"dock": {"doors": doors}, "rules": rules})


def applied(rules, doors=8, current=None, strip_doors=(1, 3)):
    return house_rules(terminal_with(rules, doors), FREIGHT, current, strip_doors)


def some_roles(rules, doors, strips):
    stacks = [role for role, count in enumerate(door_counts(rules).values()) for _ in range(count)]
    return np.array([*stacks, *[STRIP] * strips, *[CLOSED] * doors][:doors], dtype=np.int32)


@settings(max_examples=50)
@given(rule_sets(7))
def test_rules_are_called_contradictory_exactly_when_no_layout_obeys_them(rules):
    layouts = set(permutations(named(some_roles(rules, 7, strips=1))))
    # A door that is both strip-only and stack-only could be closed, but is taken for a slip.
    slips = set(rules.get("strip_only", ())) & set(rules.get("stack_only", ())) - set(rules.get("closed", ()))
    possible = not slips and any(not faults(plan, rules) for plan in layouts)
    try:
        house = applied(rules, 7, strip_doors=(1, 1))
    except InfeasibleError:
        assert not possible
        return
    assert possible
    verdict = settle(house, (1, 1))
    assert not faults(named(verdict.roles), rules)


@settings(max_examples=60)
@given(rule_sets(12), st.integers(0, 99))
def test_kernel_sentences_and_repair_agree_with_an_independent_checker(rules, seed):
    terminal, rng = terminal_with(rules, 12), np.random.default_rng(seed)
    try:
        house = house_rules(terminal, FREIGHT, None, (2, 2))
    except InfeasibleError:
        return
    for _ in range(8):
        roles = rng.permutation(some_roles(rules, 12, strips=2))
        broken = faults(named(roles), rules)
        assert {sentence.split(":")[0] for sentence in broken_door_rules(roles, terminal, NAMES)} == broken
        assert (breaches(roles, house) >= 1) == bool(broken) == (not obeys(roles, house))
        repaired = repair_roles(roles, house, rng)
        assert sorted(repaired) == sorted(roles)
        assert not faults(named(repaired), rules)
        assert repair_roles(repaired, house, rng) is repaired


def test_a_breach_shrinks_as_a_group_draws_together():
    house = applied({"together": [["Akron", "Boise"]]}, 12)
    grades = []
    for door in (5, 3, 2, 1):
        roles = np.array([0, *[CLOSED] * 9, 2, STRIP], dtype=np.int32)
        roles[door] = 1
        grades.append(breaches(roles, house))
    assert grades[0] > grades[1] > grades[2] > grades[3] == 0


@pytest.mark.parametrize("rules", [{"pinned": {"Akron": [8]}}, {"together": [["Akron", "Cary"]]}])
def test_one_swap_is_all_that_repair_makes_where_one_is_enough(rules):
    roles = np.array([0, 1, STRIP, 2, STRIP, CLOSED, CLOSED, CLOSED], dtype=np.int32)
    for seed in range(10):
        assert (repair_roles(roles, applied(rules), np.random.default_rng(seed)) != roles).sum() == 2


def test_long_rows_are_packed_between_closed_doors():
    rules = {"side_by_side": True, "door_counts": {"Akron": 9, "Boise": 7, "Cary": 6}, "closed": [10, 28]}
    house, rng = applied(rules, 34), np.random.default_rng(0)
    for _ in range(10):
        assert not faults(named(repair_roles(rng.permutation(some_roles(rules, 34, 3)), house, rng)), rules)


def test_doors_in_line_across_the_stem_of_a_t_are_not_neighbours():
    terminal = read_terminal({"dock": {"shape": "T", "doors": 60}})
    beside, centres = house_rules(terminal, FREIGHT, None, (1, 9)).beside, terminal.dock.centres
    assert np.abs(centres - centres[beside]).sum(axis=1)[beside >= 0] == pytest.approx(4)


def test_door_counts_come_from_the_rule_then_capacity_then_today():
    today = Layout(np.array([0, 0, 0, 1, 2, 2, STRIP, CLOSED], dtype=np.int32), NAMES)

    def counts(rules, current=None):
        return applied(rules, 12, current).door_counts.tolist()

    assert counts({}) == [1, 1, 1]
    assert counts({}, today) == [3, 1, 2]
    assert counts({"door_capacity": 4}, today) == [3, 2, 1]  # of 9, 8 and 4 units
    assert counts({"door_capacity": 4, "door_counts": {"  AKRON": 1}, "pinned": {"cary": "1-2"}}) == [1, 2, 2]


def test_room_for_strip_doors_counts_what_destinations_must_take():
    assert most_strip_doors(applied({})) == 5
    assert most_strip_doors(applied({"stack_only": ["1-4"], "pinned": {"Cary": [8]}})) == 3


def test_a_kind_of_trailer_that_never_comes_earns_a_warning(caplog):
    applied({"trailer_doors": {"REEFER": [1], "refer": [2]}})
    [warning] = caplog.messages
    assert "'refer'" in warning
    assert "dry, reefer" in warning


def test_a_misspelt_destination_gets_a_suggestion():
    with pytest.raises(InputError, match=r"rules.apart.*'Akorn'. Did you mean 'Akron'"):
        applied({"apart": ["Akorn", "Cary"]})


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"strip_only": ["1-3"], "stack_only": [3]}, "strip_only and stack_only both list door 3"),
        ({"pinned": {"Akron": [2], "Cary": [2]}}, "Akron and Cary are both pinned to door 2"),
        ({"pinned": {"Akron": [2]}, "closed": [2]}, "pinned to door 2, which closed lists"),
        ({"pinned": {"Akron": [2]}, "destination_doors": {"akron": [3]}}, "outside its destination_doors"),
        ({"pinned": {"Akron": [2, 3]}, "door_counts": {"Akron": 1}}, "door_counts gives it 1"),
        ({"trailer_doors": {"reefer": [1]}, "stack_only": [1]}, "reefer trailers door 1"),
        ({"closed": ["1-5"]}, "3 stack doors.*3 doors that are not closed"),
        ({"destination_doors": {"Akron": [1], "Cary": [1]}}, "Akron, Cary must have 2 doors.* door 1 "),
        ({"together": ["Akron", "Cary"], "pinned": {"Akron": 4, "Cary": 5}}, "together: Akron and Cary"),
    ],
)
def test_contradictions_are_named(rules, words):
    with pytest.raises(InfeasibleError, match=words):
        applied(rules)


def test_rules_that_play_no_part_in_a_contradiction_are_not_blamed():
    with pytest.raises(InfeasibleError) as error:
        applied({"together": [["Akron", "Boise"], ["Akron", "Cary"]], "apart": [["Akron", "Cary"]]})
    assert [line.split(" must")[0].strip() for line in str(error.value).splitlines()[1:]] == [
        "together: Akron and Cary",
        "apart: Akron and Cary",
    ]
