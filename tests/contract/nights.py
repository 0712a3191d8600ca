"""The synthetic nights and terminals that every scorer is given."""

from typing import NamedTuple

import numpy as np
import pandas as pd

import crossdock
from crossdock.files.plans.layouts import read_layout
from crossdock.problems.layout.scorer import LayoutScorer

MIDNIGHT = pd.Timestamp("2026-03-02")
MINUTE = pd.Timedelta(minutes=1)
DESTINATIONS = ["A", "B", "C", "D", "E"]

# Every distance is a multiple of 4 m, and a trip out and back takes a minute for each 8 m. Services are
# then multiples of a quarter of a minute, so doors and times often tie.
DOCK = {"doors": 16, "door_spacing": 4, "width": 12, "aisle": 2}
HANDLING = {"speed": 16 / 60, "unload_minutes": 1, "load_minutes": 1}

# Ways in which a site works, as tables of the terminal file.
PRACTICES = {
    "plain": {},
    "paperwork": {"handling": {"setup_minutes": 6, "shipment_minutes": 1.5}},
    "short shift": {"handling": {"hours": 1, "interference": 0.4}},
    "no interference": {"handling": {"interference": 0}},
    "lengthened": {"handling": {"setup_minutes": 2, "hours": 1, "interference_lengthens_service": True}},
    "spotting": {"yard": {"spot_minutes": 4}},
    "meal break": {"handling": {"break_at": "19:30", "break_minutes": 25}},
}


class Night(NamedTuple):
    shipments: pd.DataFrame
    terminal: dict
    layout: pd.DataFrame

    def with_tables(self, **tables):
        merged = {name: self.terminal.get(name, {}) | table for name, table in tables.items()}
        return self._replace(terminal=self.terminal | merged)

    def scorer(self, policy=None):
        """The layout's scorer, and its roles."""
        site, freight = crossdock.read_terminal(self.terminal), crossdock.read_shipments(self.shipments)
        roles = read_layout(self.layout, site.dock).indexed_by(freight.destinations).roles
        return LayoutScorer(site, freight, policy), roles

    def played(self, policy=None):
        """Each trailer's door, start and end under the layout kernel, with times in minutes."""
        scorer, roles = self.scorer(policy)
        door, start, end = scorer.trailers(roles)
        return pd.DataFrame({"door": door + 1, "start": start, "end": end}, scorer.freight.trailers)

    def evaluate(self, **options):
        return crossdock.evaluate(self.shipments, self.terminal, **{"layout": self.layout, **options})


def night(seed, trailers, strips, spread, doubled=("A",)):
    """Trailers arrive within `spread` minutes of 18:00. The `doubled` destinations have two doors."""
    rng = np.random.default_rng(seed)
    arrivals = MIDNIGHT + (18 * 60 + np.sort(rng.integers(spread + 1, size=trailers))) * MINUTE
    rows = [
        ("2026-03-02", f"T{trailer:02}", arrival, name, int(rng.integers(1, 5)))
        for trailer, arrival in enumerate(arrivals)
        for name in (rng.choice(DESTINATIONS, 2, replace=False) if trailer else DESTINATIONS)
    ]
    uses = [("strip", "")] * strips + [("stack", name) for name in (*DESTINATIONS, *doubled)]
    uses += [("closed", "")] * (DOCK["doors"] - len(uses))
    layout = pd.DataFrame(
        [uses[place] for place in rng.permutation(len(uses))], columns=["role", "destination"]
    )
    return Night(
        pd.DataFrame(rows, columns=["date", "trailer", "arrival", "destination", "units"]),
        {"dock": DOCK, "handling": HANDLING, "yard": {"changeover_minutes": 3, "fetch_minutes": 7}},
        layout.assign(door=np.arange(1, len(uses) + 1)),
    )


def minutes(moment):
    return (pd.Timestamp(moment) - MIDNIGHT) / MINUTE


def as_schedule(played):
    starts = MIDNIGHT + (played["start"] * MINUTE).dt.round("us")
    return pd.DataFrame({"trailer": played.index, "door": played["door"], "start": starts})


def as_assignment(night, played):
    return night.layout.assign(trailer=night.layout["door"].map(dict(map(reversed, played["door"].items()))))


def simulated(night, **options):
    """The floor simulation's figures when nothing is random and nobody blocks anybody."""
    options = {"layout": night.layout, "randomness": False, "blocking": False, "replications": 1, **options}
    return crossdock.simulate(night.shipments, night.terminal, jobs=1, **options).replications.iloc[0]
