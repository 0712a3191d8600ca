"""The model against the record, on nights that the fit did not see.

The nights are cut into blocks. Each block is predicted by a whole new fit on the other blocks, so every night
serves as a test, and the fitted file can still use them all.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from crossdock.calibrating.fitting import Fit, fit_nights, modelled_terminal
from crossdock.calibrating.site import Site
from crossdock.problems.layout.scorer import LayoutScorer

FIGURES = ("labour", "waiting", "finish")
SIDES = ("recorded", "predicted")
BLOCKS = 5


class Backtest(NamedTuple):
    nights: pd.DataFrame  # by night: `trailers`, and columns such as `labour_recorded` and `labour_predicted`
    trailers: pd.DataFrame  # night, trailer, `recorded` and `predicted` minutes of service, and `believed`

    def means(self) -> dict[str, dict[str, float]]:
        return {
            name: {side: float(self.nights[f"{name}_{side}"].mean()) for side in SIDES} for name in FIGURES
        }


def backtest(site: Site, believed: np.ndarray) -> Backtest:
    """Trailers that are not `believed` take their turn in the model, but count on neither side."""
    stamps, freight = site.stamps, site.freight
    nights = np.unique(stamps.night[believed])
    start, end, service = np.full((3, len(believed)), np.nan)
    for block in np.array_split(nights, min(BLOCKS, len(nights))):
        fit, unseen = fit_nights(site, np.setdiff1d(nights, block)), np.isin(stamps.night, block)
        start[unseen], end[unseen] = _played(site, fit, block)
        service[unseen] = fit.service.minutes[unseen]
        if pause := fit.service.pause:
            # The recorded stamps enclose this break, so the predicted ones must too.
            end[unseen] += pause.minutes * ((start < pause.at) & (end > pause.at))[unseen]
            service[unseen] += pause.within(stamps.start, stamps.end)[unseen]

    names = np.array(freight.nights)[stamps.night]
    first_arrival = stamps.arrival[freight.first_trailer[stamps.night]]
    table = pd.DataFrame({"trailers": pd.Series(believed).groupby(names).sum()})
    for side, (began, ended) in zip(SIDES, [(stamps.start, stamps.end), (start, end)], strict=True):
        figures = {
            "labour": (ended - began) / 60,
            "waiting": began - stamps.arrival,
            "finish": ended - first_arrival,
        }
        by_night = pd.DataFrame(figures)[believed].groupby(names[believed])
        nightly = by_night.agg({"labour": "sum", "waiting": "sum", "finish": "max"})
        table = table.join(nightly.add_suffix(f"_{side}"), how="inner")
    trailers = pd.DataFrame(
        {
            "night": names,
            "trailer": freight.trailers,
            "recorded": stamps.minutes,
            "predicted": service,
            "believed": believed,
        }
    )
    return Backtest(table.rename_axis("night"), trailers)


def _played(site: Site, fit: Fit, nights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The starts and ends that the fitted model gives these nights, from arrivals and freight alone."""
    terminal, freight = modelled_terminal(site, fit), site.terms.freight
    unseen = freight.only([freight.nights[night] for night in nights])
    times = LayoutScorer(terminal, unseen, terminal.policy_or()).trailers(site.terms.layout.roles)
    return times.start, times.end
