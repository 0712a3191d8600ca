import pandas as pd
import pytest

import crossdock

SMALL = {"doors": 20, "nights": 3, "seed": 4}


def test_a_record_holds_the_same_freight_and_still_unpacks_to_three():
    plain, recorded = crossdock.generate(**SMALL), crossdock.generate(**SMALL, record=True)
    shipments, _, current = recorded
    assert plain.record is None
    assert shipments.equals(plain.shipments)
    assert current.equals(plain.current)
    assert recorded.record[list(shipments)].equals(shipments)


@pytest.mark.parametrize("policy", ["best-door", "any-door"])
def test_a_record_is_one_that_the_site_could_have_worked(cli, tmp_path, policy):
    words = [f"--{name}={value}" for name, value in SMALL.items()]
    assert "crossdock calibrate" in cli("generate", *words, "--record", "--policy", policy, "--out", "a").out
    site, today = crossdock.read_terminal(tmp_path / "a/terminal.toml"), pd.read_csv("a/current.csv")
    record = pd.read_csv("a/record.csv", parse_dates=["arrival", "start", "end"])
    trailers = record.drop_duplicates(["date", "trailer"]).sort_values("start")
    assert set(trailers["door"]) <= set(today["door"][today["role"] == "strip"])
    assert trailers["worker"].nunique() == site.crew
    assert (trailers["start"] >= trailers["arrival"]).all()
    for holder in ("door", "worker"):
        assert not (trailers["start"] < trailers.groupby(holder)["end"].shift()).any()
    floor = crossdock.simulate("a/shipments.csv", site, layout=today, replications=2)
    stamped = (trailers["end"] - trailers["start"]).sum() / pd.Timedelta(hours=SMALL["nights"])
    assert floor.settings["policy"] == policy
    assert stamped == pytest.approx(floor.replications["labour"].mean(), rel=0.03)
