"""The dock office's calls."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import crossdock
from crossdock.files.plans.layouts import read_layout
from crossdock.problems.layout.scorer import LayoutScorer


@pytest.fixture
def night14(cases):
    folder = cases / "night14"
    return [
        "dispatch",
        folder / "shipments.csv",
        "--terminal",
        folder / "terminal.toml",
        "--layout",
        folder / "current.csv",
    ]


def replayed(freight, call):
    """Door and start by trailer, telling the office of each arrival and of each door at the time it named."""
    waiting = [
        (time, 1, place, {"arrive": freight.trailers[place]})
        for place, time in enumerate(freight.per_trailer("arrival"))
    ]
    orders = {}
    while waiting:
        waiting.sort(key=lambda event: event[:3])
        time, _, _, what = waiting.pop(0)
        event = call(**what, at=str(time))["event"]
        if event["start"]:
            orders[event["trailer"]] = event["door"], pd.Timestamp(event["start"])
            waiting.append(
                (pd.Timestamp(event["free_at"]).round("ms"), 0, int(event["door"]), {"free": event["door"]})
            )
    return orders


@pytest.mark.parametrize(
    ("case", "policy", "restricted"),
    [("night60", "best-door", False), ("night14", "fcfs", False), ("night14", "best-door", True)],
)
def test_a_replayed_night_has_the_doors_of_evaluate(cases, tmp_path, case, policy, restricted):
    shipments, terminal, layout = (
        cases / case / name for name in ("shipments.csv", "terminal.toml", "current.csv")
    )
    if restricted:
        table, text = (
            pd.read_csv(shipments),
            terminal.read_text().replace("[handling]", "[handling]\ncrew = 2"),
        )
        shipments, terminal = tmp_path / "shipments.csv", tmp_path / "terminal.toml"
        table.assign(kind=np.where(table["trailer"].str[-1].isin(list("1357")), "reefer", "dry")).to_csv(
            shipments, index=False
        )
        terminal.write_text(f"{text}\n[rules.trailer_doors]\nreefer = [5]\n")
    freight, site = crossdock.read_shipments(shipments), crossdock.read_terminal(terminal)
    orders = replayed(
        freight,
        lambda **event: crossdock.dispatch(
            shipments, terminal, layout=layout, state=tmp_path / "state.json", policy=policy, **event
        ),
    )
    roles = read_layout(layout, site.dock).indexed_by(freight.destinations).roles
    doors = LayoutScorer(site, freight, policy).trailers(roles)[0]
    assert [orders[name][0] for name in freight.trailers] == [site.dock.labels[door] for door in doors]
    waits = [
        orders[name][1] - time
        for name, time in zip(freight.trailers, freight.per_trailer("arrival"), strict=True)
    ]
    expected = crossdock.evaluate(shipments, terminal, layout=layout, policy=policy)["waiting"]
    assert sum(wait.total_seconds() for wait in waits) / 60 == pytest.approx(expected, abs=1e-3)


def test_it_says_where_and_why_and_can_take_it_back(cli, night14):
    first = cli(*night14, "--arrive", "t001", "--at", "22:42").out
    assert "Send T001 to door 3, which should be free again at 23:07." in first
    assert "22.6 minutes, against 23.2 at door 4" in first
    for name in ("T002", "T003", "T004"):
        cli(*night14, "--arrive", name)
    assert "Send T005 to the yard." in cli(*night14, "--arrive", "T005").out
    before = Path("dispatch.json").read_text()
    assert "Fetch T005 from the yard to door 3" in cli(*night14, "--free", "03").out
    assert "Taken back: door 3 was free" in cli(*night14, "--undo").out
    assert Path("dispatch.json").read_text() == before
    status = json.loads(cli(*night14, "--json").out)
    assert (status["doors"]["3"], status["yard"], status["done"]) == ("T001", ["T005"], [])


def test_any_door_offers_the_door_that_has_been_free_longest(cli, night14):
    def door_of(trailer, *options):
        return json.loads(cli(*night14, "--arrive", trailer, "--json", *options).out)["event"]["door"]

    first = [door_of("T001", "--policy", "any-door"), door_of("T002"), door_of("T003")]
    assert first == ["3", "4", "5"]
    for door in ("5", "3"):
        cli(*night14, "--free", door)
    assert [door_of(name) for name in ("T004", "T005", "T006")] == ["11", "5", "3"]


def test_the_policy_follows_the_terminal_file_until_one_is_asked_for(cli, night14):
    text, night14[3] = night14[3].read_text(), "terminal.toml"

    def policy_taken(stated, *options):
        Path("terminal.toml").write_text(text.replace("[yard]", f'[yard]\npolicy = "{stated}"'))
        return json.loads(cli(*night14, "--json", *options).out)["policy"]

    assert [policy_taken("any-door"), policy_taken("fcfs")] == ["best-door", "fcfs"]
    assert [policy_taken("fcfs", "--policy", "any-door"), policy_taken("best-door")] == ["any-door"] * 2


@pytest.mark.parametrize(
    ("event", "words"),
    [
        (["--arrive", "T001"], "is at door 3"),
        (["--arrive", "T0002"], "Did you mean"),
        (["--free", "4"], "free already"),
        (["--free", "2"], "Unknown strip door"),
        (["--arrive", "T002", "--at", "noon"], "--at"),
    ],
)
def test_a_wrong_event_changes_nothing(cli, night14, event, words):
    cli(*night14, "--arrive", "T001")
    before, done = Path("dispatch.json").read_text(), cli(*night14, *event)
    assert (done.status, words in done.err, Path("dispatch.json").read_text()) == (2, True, before)


@pytest.mark.parametrize(
    ("content", "words"), [('{"format": 1, "nig', "damaged"), ('{"format": 2}', "Upgrade")]
)
def test_a_state_that_cannot_be_read_is_left_alone(cli, night14, content, words):
    Path("dispatch.json").write_text(content)
    done = cli(*night14, "--arrive", "T001")
    assert (done.status, words in done.err, Path("dispatch.json").read_text()) == (2, True, content)


def test_new_shipments_are_taken_up_but_another_night_is_refused(cli, night14):
    text, night14[1] = night14[1].read_text(), "tonight.csv"
    Path("tonight.csv").write_text(text)
    cli(*night14, "--arrive", "T001")
    Path("tonight.csv").write_text(text.replace("T014", "EXTRA"))
    doors = json.loads(cli(*night14, "--arrive", "EXTRA", "--json").out)["doors"]
    assert {"T001", "EXTRA"} < set(doors.values())
    Path("tonight.csv").write_text(text.replace("2026-03", "2026-04"))
    done = cli(*night14)
    assert (done.status, "another --state" in done.err) == (2, True)


def test_a_later_call_loads_no_heavy_library(cli, night14):
    cli(*night14)
    code = "import sys; from crossdock.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code, *night14, "--arrive", "T001"], capture_output=True, text=True, check=True
    )
    assert "Send T001" in done.stdout
    assert not {"numba", "pymoo", "pandas", "scipy"} & set(done.stdout.split())
