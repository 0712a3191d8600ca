import json
import re
from pathlib import Path

import crossdock

FILES = "shipments.csv", "--terminal", "terminal.toml", "--layout", "current.csv"


def test_check_shows_how_an_export_was_understood(cli, cases):
    done = cli("check", cases / "tiny/exports/yard-export.csv")
    assert done.status == 0
    for words in ("<- 'Handling Units'", "not used: 'Comments'", "row 92: a total", "2 nights, 13 trailers"):
        assert words in done.out


def test_check_as_json_with_reading_options(cli):
    Path("in.csv").write_text("truck;dest;HU;eta\nT1;A;1,500;3/4/2026 02:00\n")
    options = "--column", "units=HU", "--decimal", "comma", "--dates", "day-first", "--day-starts", "06:00"
    found = json.loads(cli("check", "in.csv", *options, "--json").out)
    assert found["faults"] == [] and found["tables"][0]["columns"]["units"] == "HU"
    assert [(night["night"], night["units"]) for night in found["freight"]["nights"]] == [("2026-04-02", 1.5)]


def test_check_lists_every_fault_of_every_file(cli):
    Path("in.csv").write_text("trailer,destination,units\n" + "".join(f"T1,A,-{n}\n" for n in range(1, 31)))
    Path("current.csv").write_text("door,role,destination\n99,strip,\n")
    done = cli("check", "in.csv", "--doors", 8, "--layout", "current.csv")
    assert done.status == 2 and "5 faults found" in done.out and "<- 'units'" in done.out
    assert "in.csv, row 2: units '-1' is negative" in done.err and "current.csv, row 2: door '99'" in done.err
    assert "in.csv, rows 5-31: units (further values) is negative" in done.err


def test_check_holds_the_files_against_each_other(cli):
    cli("init")
    Path("current.csv").write_text("door,role,destination\n1,strip,\n2,stack,Chicago\n")
    (fault,) = crossdock.check("shipments.csv", "terminal.toml", layout="current.csv").faults
    assert "no stack door for 'Omaha'" in fault.text
    done = cli("check", "shipments.csv", "--doors", 4)
    assert done.status == 3 and "No layout satisfies the rules" in done.err


def test_check_needs_something_to_check(cli):
    assert cli("check").status == cli("check", "--layout", "current.csv").status == 2


def test_the_templates_read_back_also_with_every_setting_on(cli):
    assert cli("init").status == cli("check", *FILES).status == 0
    plain = crossdock.read_terminal("terminal.toml")
    Path("terminal.toml").write_text(re.sub(r"(?m)^#(?=\S)", "", Path("terminal.toml").read_text()))
    done = cli("check", *FILES)
    assert done.status == 0 and "Note:" not in done.out
    remarks = [line for line in done.err.splitlines() if not line.startswith("Compiling for this machine")]
    assert len(remarks) == 1 and "trailer_doors names 'reefer'" in remarks[0]
    full = crossdock.read_terminal("terminal.toml")
    assert full.rules.pinned and full.shift.cutoffs
    for key, default in plain.defaults.items():
        table, name = key.split(".")
        assert full.document[table][name] == default


def test_init_never_overwrites(cli):
    Path("site").mkdir()
    Path("site/shipments.csv").write_text("mine")
    done = cli("init", "--out", "site")
    assert done.status == 0 and "Kept your" in done.out and Path("site/terminal.toml").exists()
    assert cli("init", "--out", "site").status == cli("init", "--out", "site/current.csv").status == 2
    assert Path("site/shipments.csv").read_text() == "mine"
