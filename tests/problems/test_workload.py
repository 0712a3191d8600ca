import numpy as np
import pandas as pd
import pytest

from crossdock import read_terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.workload import workload

FORKLIFT = {"speed": 2, "unload_minutes": 1, "load_minutes": 0.5}
JACK = {"speed": 1, "load": 2, "share": 0.25, "codes": ["PJ"]}
LINE = {"speed": 0.5, "load": 4, "unload_minutes": 2, "share": 0.5, "carts": 3, "direction": "clockwise"}


def work_of(entries, **systems):
    """One row of the workload for each entry of the `handling` column; every shipment has 8 units."""
    terminal = read_terminal({"dock": {"doors": 4}, "handling": {**FORKLIFT, **systems}})
    shipment = {"date": "1", "trailer": "T", "arrival": pd.Timestamp(0), "destination": "A", "units": 8.0}
    table = pd.DataFrame([shipment]) if entries is None else pd.DataFrame({"handling": entries, **shipment})
    return np.column_stack(workload(terminal, Freight.from_table(table)))


def test_named_systems_and_shares():
    work = work_of(["Forklift", "pj", "Pallet jack", "dragline", ""], pallet_jack=JACK, dragline=LINE)
    forklift = np.array([8, 16 / 120, 12, 8, 8, 0])
    jack = np.array([4, 8 / 60, 12, 0, 0, 0])
    cart = np.array([2, 4 / 30, 20, 0, 0, 2])
    assert work == pytest.approx(np.array([forklift, jack, jack, cart, forklift / 4 + jack / 4 + cart / 2]))


def test_a_cart_that_rides_unattended_costs_only_the_walk():
    assert work_of(["dragline"], dragline={**LINE, "walk": 15})[0] == pytest.approx([2, 0, 21, 0, 0, 2])


def test_a_system_that_is_not_described_works_like_a_forklift_but_blocks_nobody():
    assert work_of(["hand cart"])[0] == pytest.approx([8, 16 / 120, 12, 0, 0, 0])


@pytest.mark.parametrize(
    ("entries", "systems", "words"),
    [
        (["forklfit"], {}, "trailer T on 1: .* Did you mean 'forklift'"),
        (["dragline"], {}, "the terminal has none"),
        (None, {"hand_cart": {"speed": 1}}, "No freight goes by hand_cart"),
    ],
)
def test_freight_and_equipment_must_match(entries, systems, words):
    with pytest.raises(InputError, match=words):
        work_of(entries, **systems)
