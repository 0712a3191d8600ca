"""What leaves a dock under one layout: the freight that misses its cut-off, and the outbound trailers."""

from typing import Any

import numpy as np
import pandas as pd

from crossdock.problems.freight.missed import missed_breakdown
from crossdock.problems.freight.outbound import outbound_by_destination, outbound_trailers, usable_capacity
from crossdock.problems.layout.scorer import LayoutScorer


def departures(scorer: LayoutScorer, roles: np.ndarray) -> dict[str, Any]:
    """`missed_by` where there are cut-offs, and `outbound` where there is a capacity, as plain records."""
    terminal, freight = scorer.terminal, scorer.freight
    if freight.is_averaged or not (terminal.shift.cutoffs or terminal.outbound_capacity):
        return {}
    _, start, end = scorer.trailers(roles)
    found: dict[str, Any] = {}
    if missed := missed_breakdown(terminal, freight, start, end):
        found["missed_by"] = {name: table.reset_index().to_dict("records") for name, table in missed.items()}
    if (trailers := outbound_trailers(terminal, freight, end)) is not None:
        nights = len(freight.nights)
        table = outbound_by_destination(trailers, nights)
        table = table.assign(**{name: _clock(table[name]) for name in ("first_closes", "last_closes")})
        found["outbound"] = {
            "capacity": usable_capacity(terminal, freight),
            "trailers": len(trailers) / nights,
            "fill": float(trailers["fill"].mean()),
            "late": float(trailers["late"].sum() / nights),
            "by_destination": table.reset_index().to_dict("records"),
            "each": trailers.assign(closes=_clock(trailers["closes"])).to_dict("records"),
        }
    return found


def _clock(minutes: pd.Series) -> list[str]:
    """Rounded up, so that a trailer is closed by the time shown."""
    whole = np.ceil(minutes.to_numpy() - 1e-6).astype(int).tolist()
    return [f"{minute // 60 % 24:02}:{minute % 60:02}" for minute in whole]
