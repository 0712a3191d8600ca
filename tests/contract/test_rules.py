"""Every command that is given a layout names its broken rules, in the same words."""

import pytest

import crossdock
from tests.contract.nights import PRACTICES, as_assignment, as_schedule, night

NIGHT = night(1, trailers=5, strips=7, spread=4)
QUICK = {"evaluations": 20, "jobs": 1}


def searched(command, night, **options):
    run = command(night.shipments, night.terminal, **QUICK, **options).run
    return [*run["warnings"], *run["notes"]]


def remarks_of(command, night, folder):
    shipments, terminal, layout = night
    if command == "evaluate":
        return night.evaluate()["broken_rules"]
    if command == "evaluate --schedule":
        scores = night.evaluate(schedule=as_schedule(night.played()), slot=1)
        return scores["broken_rules"] + scores["notes"]
    if command == "evaluate an assignment":
        scores = night.evaluate(layout=as_assignment(night, night.played()))
        return scores["broken_rules"] + scores["notes"]
    if command == "check":
        return crossdock.check(shipments, terminal, layout=layout).notes
    if command == "dispatch":
        return crossdock.dispatch(shipments, terminal, layout=layout, state=folder / "state.json")["warnings"]
    if command == "schedule":
        return searched(crossdock.schedule, night, layout=layout)
    if command == "sequence":
        return searched(crossdock.sequence, night, layout=layout, workers=2, algorithm="trailer-at-a-time")
    assert command == "layout --current"
    return searched(crossdock.layout, night, current=layout, strip_doors=7)


@pytest.fixture(scope="module")
def broken():
    """A night whose layout has twice the pressure allowed and loads at a strip-only door."""
    # One destination gets most of the freight. With a second door, a search can meet the limit.
    heavy = NIGHT.shipments["units"].where(NIGHT.shipments["destination"] != "B", 40)
    given = NIGHT._replace(shipments=NIGHT.shipments.assign(units=heavy))
    limit, stack = given.evaluate()["pressure"] / 2, given.layout.query("role == 'stack'")["door"].iloc[0]
    rules = {"max_pressure": limit, "strip_only": [int(stack)], "door_counts": {"B": 2}}
    return given.with_tables(rules=rules)


@pytest.mark.parametrize(
    "command",
    [
        "evaluate --schedule",
        "evaluate an assignment",
        "check",
        "dispatch",
        "schedule",
        "sequence",
        "layout --current",
    ],
)
def test_each_command_names_every_breach(command, broken, tmp_path):
    sentences = remarks_of("evaluate", broken, tmp_path)
    assert [sentence.split()[0] for sentence in (sentences[0], sentences[-1])] == [
        "strip_only:",
        "max_pressure",
    ]
    remarks = " ".join(remarks_of(command, broken, tmp_path))
    assert [sentence for sentence in sentences if sentence not in remarks] == []


def test_a_layout_at_the_limit_breaks_nothing(tmp_path):
    at_limit = NIGHT.with_tables(rules={"max_pressure": NIGHT.evaluate()["pressure"]})
    for command in ("evaluate", "evaluate --schedule", "evaluate an assignment", "dispatch"):
        assert not any("max_pressure" in remark for remark in remarks_of(command, at_limit, tmp_path))


@pytest.mark.parametrize("command", ["evaluate --schedule", "evaluate an assignment", "schedule", "sequence"])
def test_a_command_that_leaves_out_the_meal_break_says_so(command, tmp_path):
    with_break = NIGHT.with_tables(**PRACTICES["meal break"])
    assert any("meal break" in remark for remark in remarks_of(command, with_break, tmp_path))
