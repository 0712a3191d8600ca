import contextlib
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crossdock.files.source import FileCopy
from crossdock.files.terminal.dock import DOCK_KEYS
from crossdock.files.terminal.handling import HANDLING_KEYS
from crossdock.files.terminal.reader import read_terminal, terminal_bytes
from crossdock.problems.dock.door_ranges import parse_doors
from crossdock.problems.errors import InputError

OUTLINE = "[dock]\noutline = [[0, 0], [40, 0], [40, 12], [12, 12], [12, 30], [0, 30]]\n"
DRAGLINE = "[dock]\ndoors = 8\n[handling.dragline]\n"


def read(text):
    return read_terminal(FileCopy("site.toml", text if isinstance(text, bytes) else text.encode()))


def table(key, *rows):
    return f'{key} = """\n' + "\n".join(rows) + '\n"""\n'


def test_every_default_is_recorded_and_nothing_else(cases):
    unstated = {"handling.setup_minutes": 0, "handling.interference": 1, "schedule.slot": 5}
    assert read_terminal(cases / "tiny" / "terminal.toml").defaults == unstated
    assert read_terminal(10).defaults == {
        **{"dock.unit": "m", "dock.shape": "I", "dock.door_spacing": 4, "dock.width": 24, "dock.aisle": 6},
        **{"handling.speed": 1.18, "handling.unload_minutes": 0.74, "handling.load_minutes": 0.74},
        **{"yard.changeover_minutes": 3, "yard.fetch_minutes": 7.5, **unstated},
    }


def test_the_default_dock_in_feet_is_the_same_building():
    metres, feet = read_terminal(9), read('[dock]\ndoors = 9\nunit = "ft"')
    assert feet.dock.distance * 0.3048 == pytest.approx(metres.dock.distance)
    assert feet.defaults["handling.speed"] == feet.systems[0].speed == pytest.approx(1.18 / 0.3048)


def test_the_manual_names_every_key_and_its_examples_can_be_read():
    page = (Path(__file__).parents[4] / "docs/terminal-file.md").read_text(encoding="utf-8")
    assert [key for key in (*DOCK_KEYS, *HANDLING_KEYS) if not re.search(rf"[`.]{key}[`\]]", page)] == []
    examples = [text for text in re.findall(r"```toml\n(.*?)```", page, re.S) if ".csv" not in text]
    assert [read(text).dock.doors for text in examples] == [40, 74, 3, 3, 40]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_from_windows(encoding):
    terminal = read("# Köln\r\n[dock]\r\ndoors = 6\r\n[handling]\r\ncrew = 2\r\n".encode(encoding))
    assert (terminal.dock.doors, terminal.crew) == (6, 2)


def test_a_plain_dock_needs_neither_shapely_nor_numba():
    code = "import sys, crossdock; crossdock.read_terminal(8); print({'shapely', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("shape", "ILTH")
@pytest.mark.parametrize("doors", [23, 60, 61])
def test_a_shape_needs_only_its_number_of_doors(shape, doors):
    dock = read(f'[dock]\nshape = "{shape.lower()}"\ndoors = {doors}\nend_doors = 2').dock
    assert len(np.unique(dock.centres, axis=0)) == doors
    assert len(dock.outline) == {"I": 4, "L": 6, "T": 8, "H": 12}[shape]


def test_labels_follow_the_numbering_and_serve_in_rules():
    terminal = read('[dock]\nlabels = ["A08-A10", "B3-B1"]\n[rules]\nclosed = ["a9-10", "B1-B2"]')
    assert terminal.dock.labels == ("A08", "A09", "A10", "B3", "B2", "B1")
    assert terminal.rules.closed == {1, 2, 4, 5}


def test_doors_with_plain_numbers_are_kept_in_their_order():
    dock = read('[dock]\nlabels = ["1-3", "6-4"]').dock
    around = read('[dock]\ndoors = 6\nnumbering = "perimeter"').dock
    assert dock.labels == around.labels and (dock.centres == around.centres).all()


def test_a_label_may_hold_a_dash_of_its_own():
    dock = read('[dock]\nlabels = ["N-1-N-3", "S-1", "Ramp"]').dock
    assert parse_doors(["N-2 - N-3", "ramp, S-1", "N-3"], dock, "here") == (1, 2, 4, 3)


def test_a_measured_table_is_directed_mirrors_empty_cells_and_names_the_doors():
    dock = read("[dock]\n" + table("distances", ",C,A,B", "A,7,,5", "B,,6,0", "C,,8,9")).dock
    assert dock.labels == ("A", "B", "C")
    assert dock.distance.tolist() == [[0, 5, 7], [6, 0, 9], [8, 9, 0]]


def test_the_stored_file_stands_alone(tmp_path):
    (tmp_path / "doors.csv").write_text("Door;X;Y\n=A;20,5;0\nB;0;20\nÜ;30;12,1\n", encoding="utf-8")
    (tmp_path / "far.csv").write_text(",=A,B,Ü\n=A,0,1.125,2\nB,3,0,4\nÜ,5,6,0\n", encoding="utf-8")
    (tmp_path / "site.toml").write_text(OUTLINE + 'positions = "doors.csv"\ndistances = "far.csv"')
    terminal = read_terminal(tmp_path / "site.toml")
    again = read(terminal_bytes(terminal))
    assert again.dock.labels == terminal.dock.labels == ("=A", "B", "Ü")
    assert again.dock.centres.tolist() == [[20.5, 0], [0, 20], [30, 12]]
    assert again.dock.distance.tolist() == [[0, 1.125, 2], [3, 0, 4], [5, 6, 0]]
    assert again.defaults == terminal.defaults and again.defaults["dock.aisle"] == 3
    assert terminal_bytes(again) == terminal_bytes(terminal)


def test_tables_from_python_can_be_stored():
    far = pd.DataFrame([[0, 2], [3, 0]], index=["A", "B"], columns=["A", "B"])
    given = {"dock": {"doors": np.int64(2), "width": None, "distances": far}, "rules": {"closed": {"B"}}}
    again = read(terminal_bytes(read_terminal(given)))
    assert (again.dock.distance[1, 0], again.rules.closed) == (3, {1})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "[dock] is missing"),
        ("doors = 8", "Put it under [dock]"),
        ("dock = 8", "Write it as a table"),
        ("[dock]\ndoors = ", "not valid TOML"),
        (b"[dock]\n# K\xf6ln", "Line 2 is not UTF-8"),
        ("[dokc]\ndoors = 8", "Did you mean 'dock'"),
        ("[dock]\ndoors = 8\nwidht = 3", "Did you mean 'width'"),
        ("[dock]\ndoors = 8\nspeed = 3", "Put it under [handling]"),
        ("[dock]", "[dock] doors is missing"),
        ("[dock]\ndoors = 1001", "from 2 to 1,000"),
        ("[dock]\ndoors = 8.5", "whole number"),
        ("[dock]\ndoors = true", "[dock] doors is true"),
        ("[dock]\ndoors = 1" + "0" * 400, "[dock] doors is 1000"),
        ("[dock]\ndoors = 8\nwidth = -1", "[dock] width is -1"),
        ("[dock]\ndoors = 8\ndoor_spacing = 1e308", "[dock] door_spacing"),
        ("[dock]\ndoors = 8\nunit = 'yd'", "Choose from: m"),
        ("[dock]\ndoors = 8\n[handling]\nspeed = 0", "[handling] speed is 0"),
        ("[dock]\ndoors = 8\n[handling]\ncrew = 0", "[handling] crew is 0"),
        ("[dock]\ndoors = 8\n[yard]\nfetch_minutes = nan", "[yard] fetch_minutes is nan"),
        ("[dock]\ndoors = 8\n[rules]\nclosed = ['7-9']", "[rules] closed names '7-9'"),
        ("[dock]\nshape = 'T'\nwings = [4, 4]", "left, right, stem"),
        ("[dock]\nshape = 'L'\nwings = [4, 4]\ndoors = 9", "describe 20 doors"),
        ("[dock]\nshape = 'L'\nwings = [900, 900]", "describes 1,812 doors"),
        ("[dock]\nshape = 'L'\ndoors = 20\naisle = 13", "12 or less"),
        ("[dock]\nshape = 'L'\ndoors = 20\nwidth = 0", "at least one door_spacing"),
        ("[dock]\ndoors = 40\nend_doors = 7", "0 to 6 doors"),
        ("[dock]\ndoors = 4\nlabels = ['A1-A3']", "names 3 doors, but the dock has 4"),
        ("[dock]\nlabels = ['A1-A3', 'A2']", "'A2' 2 times"),
        ("[dock]\nlabels = ['1-99999999']", "more than 1,000 doors"),
        (OUTLINE, "[dock] positions is missing"),
        (OUTLINE + "width = 3", "does not apply"),
        (OUTLINE + "positions = 'none.csv'", "Cannot read none.csv"),
        (OUTLINE + table("positions", "door,x,y", "1,5,0", "2,20,5"), "door 2 at [20, 5] is 5 m from"),
        (OUTLINE + table("positions", "door,x,y", "1,5,0", "2,40,0"), "in a corner"),
        (OUTLINE + table("positions", "door,x,y", "1,5,0", "2,5,0"), "where door 1 is"),
        ("[dock]\noutline = [[0, 0], [9, 0], [9, 5], [1, 5]]", "[1, 5] to [0, 0] slants"),
        ("[dock]\noutline = [[0, 0], [9, 0], [9, 5], [4, 5], [4, -3], [0, -3]]", "walls cross"),
        ("[dock]\n" + table("distances", ",1,2", "1,0,", "2,,0"), "from door 1 to door 2 is empty"),
        ("[dock]\n" + table("distances", ",1,2", "1,4,4", "2,4,0"), "from door 1 to door 1 is not 0"),
        ("[dock]\n" + table("distances", ",1,3", "1,0,4", "2,4,0"), "column '3' is no door"),
        (DRAGLINE + "carts = 2", "[handling.dragline] direction is missing"),
        (DRAGLINE + "share = 0.7\n[handling.hand_cart]\nshare = 0.4", "add up to 1.1"),
        (DRAGLINE + "codes = ['C']\n[handling.hand_cart]\ncodes = ['c']", "both have the code"),
    ],
)
def test_a_fault_is_named_with_its_place(text, words):
    with pytest.raises(InputError, match=r"^site\.toml: ") as caught:
        read(text)
    assert words in str(caught.value)


@pytest.mark.parametrize("doors", [0, 1, 1001, True, 2.5, None])
def test_a_number_of_doors_is_checked(doors):
    with pytest.raises(InputError, match="2 to 1,000"):
        read_terminal(doors)


_ODD = st.sampled_from([0, 1, 3, 12, -1, 0.5, 1e300, float("nan"), 10**30, True, "", "L", "1-4", "a\nb", {}])


@settings(max_examples=300)
@given(
    st.sampled_from("ILTH"),
    st.dictionaries(st.sampled_from(DOCK_KEYS), _ODD | st.lists(_ODD, max_size=3), max_size=2),
    st.dictionaries(st.sampled_from(HANDLING_KEYS), _ODD | st.lists(_ODD, max_size=2), max_size=1),
)
def test_any_values_give_a_sound_terminal_or_an_input_error(shape, dock, handling):
    with contextlib.suppress(InputError):
        terminal = read_terminal({"dock": {"shape": shape, "doors": 24, **dock}, "handling": handling})
        assert np.isfinite(terminal.dock.distance).all() and terminal_bytes(terminal)
