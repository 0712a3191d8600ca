"""Pooled freight against the definition, and the groups that a search keeps."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crossdock import InfeasibleError, read_terminal
from crossdock.evaluators.roles import STRIP
from crossdock.problems.dock.pools import members_of, pool_of
from crossdock.problems.dock.roles import Layout
from crossdock.problems.freight.pooling import pooled, pooled_for
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import trailer_costs
from crossdock.problems.rules.check import broken_rules
from crossdock.problems.rules.door_groups import door_groups
from crossdock.problems.rules.house_rules import house_rules, obeys
from crossdock.problems.schedule.tonight import Tonight

NAMES = "ABCD"


def night(units, trailer="T"):
    rows = {"destination": list(units), "units": np.array(list(units.values()), float), "trailer": trailer}
    return Freight.from_table(
        pd.DataFrame(rows).assign(date="2026-03-02", arrival=pd.Timestamp("2026-03-02 19:00"))
    )


def terminal(doors=12, **tables):
    return read_terminal({"dock": {"doors": doors}, **tables})


def layout(loads, doors=12):
    return Layout(np.full(doors, STRIP, np.int32), ()).loading(loads)


stack_doors = st.dictionaries(
    st.integers(1, 11), st.sets(st.sampled_from(NAMES), min_size=1), max_size=6
).filter(lambda loads: set().union(*loads.values()) == set(NAMES))


@given(stack_doors)
def test_each_destinations_doors_get_equal_shares_whoever_else_is_there(loads):
    site, units = terminal(handling={"shipment_minutes": 2}), {"A": 7, "B": 1, "C": 2.5, "D": 4}
    freight, plan = pooled_for(night(units), layout(loads))
    doors = {name: [door for door in loads if name in loads[door]] for name in NAMES}
    travel = 2 * sum(units[name] * site.dock.distance[0, doors[name]].mean() for name in NAMES)
    costs, system = trailer_costs(site, freight, plan), site.systems[0]
    assert costs.travel[0, 0] == pytest.approx(travel)
    handling = 14.5 * (system.unload_minutes + system.load_minutes) + 2 * 4
    assert costs.service[0, 0] == pytest.approx(handling + travel / (60 * system.speed))
    for door, names in loads.items():
        at_door = freight.volume[plan.roles[door]] / (plan.roles == plan.roles[door]).sum()
        assert at_door == pytest.approx(sum(units[name] / len(doors[name]) for name in names))


@given(stack_doors)
def test_dividing_by_whole_units_adds_no_trip(loads):
    freight, _ = pooled_for(night({"A": 7, "B": 1, "C": 2.5, "D": 4}), layout(loads), whole_units=True)
    trips = np.ceil(freight.table["units"] - 1e-9).groupby(freight.own_destination).sum()
    assert trips.to_dict() == {"A": 7, "B": 1, "C": 3, "D": 4}
    assert freight.units.sum() == pytest.approx(14.5)


def test_each_destination_of_a_shared_door_keeps_its_cutoff():
    site = terminal(schedule={"cutoffs": {"A": "21:00", "B": "23:00"}})
    freight = pooled(night({"A": 1, "B": 1, "C": 1}, ["T1", "T2", "T3"]), {pool_of("ABC"): 1})
    assert Tonight(site, freight).deadline.tolist() == [21 * 60, 23 * 60, np.inf]


RULES = [
    {"pinned": {"B": [3]}},
    {"destination_doors": {"A": ["1-8"], "B": ["4-12"]}},
    {"together": [["A", "B", "D"]]},
    {"apart": [["B", "D"]]},
    {"side_by_side": True},
    {"side_by_side": ["B"], "door_counts": {"B": 2}},
]


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("loads", [{1: "AB", 2: "AB", 4: "C", 5: "D"}, {1: "AB", 2: "BC", 5: "D"}])
def test_a_search_and_the_check_agree_on_rules_that_name_a_member(rules, loads):
    site, rng = terminal(rules=rules), np.random.default_rng(0)
    freight, today = pooled_for(night(dict.fromkeys(NAMES, 1)), layout(loads))
    house = house_rules(site, freight, today, (1, 12))
    assert house.door_counts.tolist() == list(today.door_counts().values())
    plans = [roles for roles in (rng.permutation(today.roles) for _ in range(150)) if obeys(roles, house)]
    assert 0 < len(plans) < 150
    assert not any(broken_rules(roles, site, freight) for roles in plans)


def test_rules_that_part_or_join_destinations():
    freight, plan = pooled_for(night(dict.fromkeys(NAMES, 1)), layout({1: "AB", 3: "C", 5: "D"}))
    site = terminal(rules={"apart": [["A", "B"]], "shared_doors": [["c", "D"]]})
    assert [rule.split(":")[0] for rule in broken_rules(plan.roles, site, freight)] == [
        "shared_doors",
        "apart",
    ]
    with pytest.raises(InfeasibleError, match="A and B share a door"):
        house_rules(site, freight, plan, (1, 12))
    assert door_groups(site, freight, plan)[0] == {"A/B": 1, "C/D": 1}


def shared(site, units, stack_doors):
    groups = door_groups(site, night(units), None, stack_doors)[0]
    assert len(groups) == stack_doors and sorted(
        name for pool in groups for name in members_of(pool)
    ) == sorted(units)
    return {"".join(members_of(pool)) for pool in groups if len(members_of(pool)) > 1}


def test_the_smallest_are_pooled_evenly_and_by_cutoff_where_that_stays_even():
    units = {"A": 1, "B": 2, "C": 3, "D": 4, "E": 5.5, "F": 50, "G": 60}
    assert shared(terminal(), units, 5) == {"AD", "BC"}
    alike = {"A": "22:00", "B": "23:00", "C": "22:00", "D": "23:00"}
    assert shared(terminal(schedule={"cutoffs": alike}), units, 5) == {"AC", "BD"}
    uneven = {"A": "22:00", "B": "23:00", "C": "23:00", "D": "23:00"}
    assert shared(terminal(schedule={"cutoffs": uneven}), units, 5) == {"AD", "BC"}
    assert "A" not in "".join(shared(terminal(rules={"pinned": {"A": [2]}}), units, 5))
    with pytest.raises(InfeasibleError, match="too few"):
        shared(terminal(rules={"door_capacity": 60}), units, 2)


@given(st.lists(st.integers(1, 200), min_size=2, max_size=20), st.randoms())
def test_any_number_of_stack_doors_is_met_exactly(volumes, random):
    units = {chr(65 + place): volume for place, volume in enumerate(volumes)}
    site = terminal(schedule={"cutoffs": {name: f"2{random.randint(0, 3)}:00" for name in list(units)[1:]}})
    assert shared(site, units, random.randint(1, len(units) - 1))
