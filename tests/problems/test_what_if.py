import numpy as np
import pandas as pd
import pytest

from crossdock import read_terminal
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.source import FileCopy
from crossdock.files.terminal.reader import terminal_bytes
from crossdock.problems.dock.roles import Layout
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.what_if import what_if

A, B = 0, 1
SHIPMENT = {"date": "1", "trailer": "T", "arrival": pd.Timestamp(0), "units": 4.0, "weight": 100.0}
FREIGHT = Freight.from_table(pd.DataFrame({"destination": ["A", "B"], **SHIPMENT}))


def changed(roles, rules=None, trailers=None, **changes):
    terminal = read_terminal({"dock": {"doors": len(roles)}, "rules": rules})
    return what_if(
        terminal, FREIGHT, Layout(np.array(roles, np.int32), ("A", "B"), trailers or {}), **changes
    )


def test_volume_scales_units_and_weight_in_a_copy():
    _, freight, _ = changed([STRIP, A, B], volume=1.5)
    assert (freight.volume.tolist(), freight.table["weight"].tolist()) == ([6, 6], [150, 150])
    assert FREIGHT.volume.tolist() == [4, 4] and "1.5 times" in freight.notes[0]


@pytest.mark.parametrize(
    ("roles", "rules", "after", "note"),
    [
        ([A, A, B, STRIP], {}, [CLOSED, A, B, STRIP], "all its freight goes to 2"),
        ([A, STRIP, CLOSED, CLOSED, B, STRIP], {}, [CLOSED, STRIP, A, CLOSED, B, STRIP], "was unused"),
        ([A, STRIP, CLOSED, CLOSED, B, STRIP], {"closed": 3}, [CLOSED, STRIP, CLOSED, A, B, STRIP], "door 4"),
        ([A, STRIP, B, STRIP], {"strip_only": 2}, [CLOSED, STRIP, B, A], "was a strip door"),
        ([STRIP, A, B, STRIP], {}, [CLOSED, A, B, STRIP], "are closed: 1"),
    ],
)
def test_closing_a_door_says_where_its_freight_goes(roles, rules, after, note):
    _, freight, layout = changed(roles, rules, close="1")
    assert layout.roles.tolist() == after and note in freight.notes[-1]


def test_a_trailer_at_a_closed_door_takes_the_nearest_free_one():
    _, _, layout = changed([STRIP, STRIP, CLOSED, A, B, CLOSED], trailers={"T": 0, "U": 1}, close=[1])
    assert layout.trailers == {"T": 2, "U": 1} and layout.roles[2] == STRIP


def test_the_changed_terminal_is_what_gets_stored():
    rules = {"strip_only": "1-2", "pinned": {"A": [3]}}
    terminal, freight, _ = changed([STRIP, STRIP, A, B, CLOSED], rules, close="2-3", crew=4)
    stored = read_terminal(FileCopy("terminal.toml", terminal_bytes(terminal)))
    assert stored.rules == terminal.rules and stored.crew == terminal.crew == 4
    assert (stored.rules.closed, stored.rules.strip_only, stored.rules.pinned) == ({1, 2}, {0}, {})
    assert "A is no longer pinned to door 3." in freight.notes


@pytest.mark.parametrize(("close", "words"), [("1", "no strip door"), ("2", "A has nowhere to go")])
def test_closing_too_much_is_infeasible(close, words):
    with pytest.raises(InfeasibleError, match=words):
        changed([STRIP, A, B], close=close)


@pytest.mark.parametrize(
    ("key", "value"),
    [("volume", 0), ("volume", np.nan), ("crew", 0), ("crew", 1.5), ("close", 9), ("close", 0)],
)
def test_a_bad_change_names_its_option(key, value):
    with pytest.raises(InputError, match=f"--{key}"):
        changed([STRIP, A, B], **{key: value})
