import tomllib

import pytest

from crossdock import InputError, read_terminal
from crossdock.problems.dock.rules import Group, Rules


def rules_from(text):
    return read_terminal({"dock": {"doors": 20}, "rules": tomllib.loads(text)}).rules


def test_every_key_is_read():
    assert rules_from("""
        strip_only = ["1-3"]
        stack_only = [20]
        closed = 7
        door_capacity = 90
        max_pressure = 2.5
        side_by_side = ["Reno"]
        together = [["Gary", 60601], {destinations = ["Reno", "Boise"], distance = 30}]
        apart = ["Gary", "Reno"]
        pinned = {"St. Louis" = [14, 15]}
        destination_doors = {Reno = ["11-13"]}
        trailer_doors = {reefer = [1]}
        door_counts = {Reno = 2}
    """) == Rules(
        strip_only={0, 1, 2},
        stack_only={19},
        closed={6},
        door_capacity=90,
        max_pressure=2.5,
        side_by_side=("Reno",),
        together=(Group(("Gary", "60601")), Group(("Reno", "Boise"), 30)),
        apart=(Group(("Gary", "Reno")),),
        pinned={"St. Louis": (13, 14)},
        destination_doors={"Reno": {10, 11, 12}},
        trailer_doors={"reefer": {0}},
        door_counts={"Reno": 2},
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("stripp_only = [1]", "Did you mean 'strip_only'"),
        ("closed = [21]", "no such door"),
        ("door_capacity = 0", "above 0"),
        ("pinned = [1]", "as a table"),
        ("pinned = {Reno = []}", "at least one door"),
        ("pinned = {Reno = [1], RENO = [2]}", "twice"),
        ("pinned = {St.Louis = [1]}", "dot in quotes"),
        ("door_counts = {Reno = 1.5}", "whole number"),
        ('together = [["Reno"]]', "two or more"),
        ('apart = [["Reno", true]]', "names in quotes"),
        ('apart = [{destinations = ["Reno", "Gary"], distanse = 3}]', "Did you mean 'distance'"),
        ('side_by_side = "yes"', "true or false"),
    ],
)
def test_faults_say_what_to_do(text, words):
    with pytest.raises(InputError, match=words):
        rules_from(text)
