"""The usual slips in a TOML file get advice that mends them."""

import pytest

from crossdock import InputError, read_terminal
from crossdock.files.section import toml_tables
from tests.crossdock.files.samples import text


@pytest.mark.parametrize(
    "path", [r"C:\Users\kim\doors.csv", r"D:\data\doors.csv", r"C:\temp\new.csv", r"tables\new.xlsx", "C:\\"]
)
def test_a_windows_path_in_double_quotes(path):
    with pytest.raises(InputError, match=r"backslash.*single quotes"):
        read_terminal(text("[dock]", f'positions = "{path}"', "doors = 8"))
    assert toml_tables(f"positions = '{path}'".encode()) == {"positions": path}


def test_a_table_in_double_quotes_is_no_path():
    assert toml_tables(rb'positions = "door\tx\ty\n1\t0\t0.5"') == {"positions": "door\tx\ty\n1\t0\t0.5"}


@pytest.mark.parametrize(
    ("lines", "mended"),
    [
        (["doors = 8", 'door_spacing = "4"'], "door_spacing = 4"),
        (["doors = 8", 'door_spacing = "3,5"'], "door_spacing = 3.5"),
        (['doors = "8"'], "doors = 8"),
    ],
)
def test_a_number_in_quotes(lines, mended):
    with pytest.raises(InputError, match=f"Drop the quotes, as in {mended}"):
        read_terminal(text("[dock]", *lines))
