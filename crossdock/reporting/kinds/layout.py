"""Layouts: the saving, each plan's floor, and its results night by night."""

import math
from typing import Any

import numpy as np
import pandas as pd

from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.freight.shipments import AVERAGE_NIGHT
from crossdock.problems.layout.scorer import NIGHTLY
from crossdock.reporting.departures import departures_html
from crossdock.reporting.embedding import packed_array
from crossdock.reporting.floors import floors_of, keyed_plans
from crossdock.reporting.headline_page import with_headline
from crossdock.reporting.measures import known_measure, length_unit
from crossdock.reporting.view import View
from crossdock.results.result import Result, stored_input


def view(result: Result) -> View:
    terminal = read_terminal(stored_input(result, "terminal.toml"))
    plans = keyed_plans(result.solutions, result.tables.get("baselines"))
    data = {"floors": floors_of(result, terminal, plans, "shipments.csv"), "nights": _nights(result)}
    sections = departures_html(result, terminal, plans, "shipments.csv")
    return with_headline(View("Door layouts", {}, data, terminal, sections=sections), result)


def _nights(result: Result) -> dict[str, Any] | None:
    """The mean night of average trailers is left out, since it is no night of the site's."""
    table = result.tables.get("nights")
    if table is None or (table := table[table["night"] != AVERAGE_NIGHT]).empty:
        return None
    plan, keys = pd.factorize(table["plan"])
    # A held-out night from another file may bear the same name as a searched one.
    night, nights = pd.factorize(
        2 * pd.factorize(table["night"])[0] + table["held_out"].to_numpy(int), sort=True
    )
    names = table["night"].unique()
    digits = 6 if len(table) < 50_000 else 4 if len(table) < 250_000 else 3  # to keep the page small
    charts = []
    for name in sorted(table.columns.intersection(NIGHTLY), key=lambda name: name != "labour"):
        values = np.zeros((len(keys), len(nights)))
        values[plan, night] = table[name]
        step = 10.0 ** (math.floor(math.log10(np.median(values) or values.max() or 1)) + 1 - digits)
        charts.append(
            {**known_measure(name, length_unit(result))._asdict(), "values": packed_array(values, step)}
        )
    return {
        "keys": list(map(str, keys)),
        "names": list(names[nights // 2]),
        "heldOut": nights % 2,
        "charts": charts,
    }
