"""Whatever searches for a layout, every plan that it returns obeys every house rule."""

import pytest
from hypothesis import assume, example, given, settings

import crossdock
from crossdock.evo.catalogue import algorithms_for
from crossdock.problems.rules.house_rules import house_rules
from tests.problems.rule_sets import faults, of_table, rule_sets, shipments

DOORS = 12
FREIGHT = crossdock.read_shipments(shipments())
SLOW = ("integer-program", "exact-front")  # seconds a run where the rules leave much choice
EVERY_RULE = {
    "strip_only": [6],
    "stack_only": [2, 9],
    "closed": [4],
    "pinned": {"Cary": [11]},
    "destination_doors": {"Boise": [1, 2, 3, 5, 7]},
    "trailer_doors": {"reefer": [7, 12]},
    "door_counts": {"Akron": 2},
    "together": [["Akron", "Boise"]],
    "apart": [{"destinations": ["Boise", "Cary"], "distance": 36}],
    "side_by_side": True,
}


def brief(algorithm):
    """A population larger than the number of layouts that the rules leave only wastes time."""
    small = {"population": 6} if "nsga" in algorithm or algorithm == "sms-emoa" else {}
    return {"algorithm": algorithm, "parameters": small, "evaluations": 24 if small else 100, "jobs": 1}


def possible(rules, strip_doors):
    terminal = crossdock.read_terminal({"dock": {"doors": DOORS}, "rules": rules})
    try:
        house_rules(terminal, FREIGHT, None, strip_doors)
    except crossdock.InfeasibleError:
        assume(False)
    return terminal


def assert_obeyed(rules, layouts, trailers=None):
    for _, layout in layouts.groupby("id"):
        assert not faults(of_table(layout), rules)
    if trailers is not None and "trailer_doors" in rules:
        doors = trailers.loc[trailers["trailer"] == "T1", "door"].astype(int)
        assert set(doors) <= set(rules["trailer_doors"]["reefer"])


@pytest.mark.parametrize("algorithm", algorithms_for("layout"))
@settings(max_examples=4)
@example(rules=EVERY_RULE)
@given(rules=rule_sets(DOORS))
def test_layouts(algorithm, rules):
    terminal = possible(rules, (1, 4))
    run = crossdock.layout(FREIGHT, terminal, strip_doors="1:4", **brief(algorithm))
    assert_obeyed(rules, run.solutions)


@pytest.mark.parametrize("algorithm", algorithms_for("assign"))
@settings(max_examples=3)
@example(rules=EVERY_RULE)
@given(rules=rule_sets(DOORS))
def test_assignments(algorithm, rules):
    run = crossdock.assign(FREIGHT, possible(rules, (3, 3)), **brief(algorithm))
    assert_obeyed(rules, run.solutions, run.solutions)


@pytest.mark.parametrize("algorithm", [name for name in algorithms_for("schedule") if name not in SLOW])
@settings(max_examples=3)
@example(rules=EVERY_RULE)
@given(rules=rule_sets(DOORS))
def test_schedules_that_choose_their_stack_doors(algorithm, rules):
    run = crossdock.schedule(FREIGHT, possible(rules, (1, DOORS)), **brief(algorithm))
    assert_obeyed(rules, run.tables["layouts"], run.solutions)


@pytest.mark.parametrize("algorithm", SLOW)
def test_integer_programs_that_choose_their_stack_doors(algorithm):
    terminal = possible(EVERY_RULE, (1, DOORS))
    run = crossdock.schedule(FREIGHT, terminal, **brief(algorithm))
    assert_obeyed(EVERY_RULE, run.tables["layouts"], run.solutions)
