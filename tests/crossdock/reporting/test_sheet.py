"""The facts on every printed sheet."""

import dataclasses

import pytest

from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.dock.rules import Rules
from crossdock.problems.errors import InputError
from crossdock.reporting.sheet import rule_sentences, sheet_facts
from tests.crossdock.reporting.runs import made_result

RULES = {
    "strip_only": ["A1-A4", "A9", "A10"],
    "stack_only": ["B1-B12"],
    "closed": ["A12"],
    "pinned": {"Reno": ["B3"]},
    "destination_doors": {"Gary": ["B5-B7"]},
    "trailer_doors": {"reefer": ["A1"]},
    "door_counts": {"Gary": 2},
    "shared_doors": [["Elko", "Ely"]],
    "together": [{"destinations": ["Reno", "Gary"], "distance": 40}],
    "apart": [["Reno", "Boise"]],
    "side_by_side": True,
    "door_capacity": 1200,
    "max_pressure": 0.5,
}


def test_every_kind_of_rule_is_printed():
    assert set(RULES) == {field.name for field in dataclasses.fields(Rules)}
    terminal = read_terminal({"dock": {"labels": ["A1-A12", "B12-B1"]}, "rules": RULES})
    assert list(rule_sentences(terminal)) == [
        "Strip only: doors A1 to A4, A9, A10.",
        "Stack only: doors B1 to B12.",
        "Closed: door A12.",
        "Reno is pinned to door B3.",
        "Gary uses only doors B5 to B7.",
        "Trailers of kind reefer use only door A1.",
        "Gary has 2 doors.",
        "Sharing doors: Elko, Ely.",
        "Together within 40 m: Reno, Gary.",
        "Apart: Reno, Boise.",
        "Doors side by side: each destination.",
        "A stack door takes at most 1,200 units a night.",
        "Floor pressure is at most 0.5 per m².",
    ]


def test_a_terminal_goes_by_its_name_or_else_its_size():
    result = made_result({"travel": [1.0]})
    for given, shown in (({"name": "Stockton"}, "Stockton"), ({"name": 412}, "412"), ({}, "Dock of 8 doors")):
        assert sheet_facts(result, read_terminal({"dock": {"doors": 8, **given}}))["heading"] == [shown]
    with pytest.raises(InputError, match=r"\[dock\] name is true. Give text"):
        read_terminal({"dock": {"doors": 8, "name": True}})
