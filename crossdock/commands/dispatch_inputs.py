"""From the inputs to what the dock office needs. Importing the readers is most of a first call's time."""

import logging
from collections.abc import Mapping
from typing import Any

import numpy as np

from crossdock.evaluators.roles import STRIP
from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.runs.dispatch_state import DispatchState
from crossdock.files.shipments.one_night import one_night
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.dock.policies import ANY_DOOR, policy_that_names_doors
from crossdock.problems.dock.shift import on_night
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.cutoffs import shipment_cutoffs
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import trailer_costs
from crossdock.problems.remarks import plain_notes, warnings_among
from crossdock.problems.rules.check import require_strip_door, rule_warnings

_CHOOSES_DOORS = (
    "The terminal's policy is any-door, but `dispatch` is there to choose doors, so it takes best-door "
    "unless --policy says otherwise."
)


def fresh_state(
    sources: tuple[Any, Any, Any],
    reading: Mapping[str, Any],
    date: object,
    earlier: DispatchState | None,
    layout_column: LayoutColumns = None,
) -> DispatchState:
    """`sources` are the shipments, the terminal and the layout. The events of `earlier` are kept."""
    site = read_terminal(sources[1])
    freight = read_shipments(sources[0], terminal=site, **reading)
    freight = one_night(
        freight, earlier.night if earlier and date is None and earlier.night in freight.nights else date
    )
    if earlier and earlier.night != freight.nights[0]:
        raise InputError(
            f"The state file is for the night {earlier.night}. For {freight.nights[0]}, give another --state."
        )
    site, freight, layout, notes = read_reconciled(sources[2], site, freight, layout_column)
    for note in plain_notes([*freight.notes, *notes]):
        logging.getLogger("crossdock").info("Note: %s", note)
    for warning in warnings_among([*freight.notes, *notes]):
        logging.getLogger("crossdock").warning("Warning: %s", warning)
    require_strip_door(layout.roles)
    if site.policy == ANY_DOOR and not (earlier and earlier.policy_asked):
        logging.getLogger("crossdock").info("Note: %s", _CHOOSES_DOORS)
    costs, labels = trailer_costs(site, freight, layout), site.dock.labels
    usable = costs.allowed & (layout.roles == STRIP)
    for trailer in np.flatnonzero(~usable.any(axis=1)):
        raise InfeasibleError(f"trailer_doors: {freight.trailers[trailer]} may use none of the strip doors.")
    first_arrival, meal = freight.table["arrival"].min().to_pydatetime(), site.meal_break
    state = DispatchState(
        night=freight.nights[0],
        first_arrival=first_arrival.isoformat(" "),
        inputs="",
        service={
            name: {
                labels[door]: float(costs.service[trailer, door]) for door in np.flatnonzero(usable[trailer])
            }
            for trailer, name in enumerate(freight.trailers)
        },
        doors=[labels[door] for door in np.flatnonzero(layout.roles == STRIP)],
        crew=site.crew,
        fetch_minutes=site.fetch_minutes,
        changeover_minutes=site.changeover_minutes,
        spot_minutes=site.spot_minutes,
        break_at=on_night(meal.at, first_arrival).isoformat(" ") if meal else None,
        break_minutes=meal.minutes if meal else 0.0,
        cutoffs=_cutoffs(site, freight),
        warnings=rule_warnings(layout.roles, site, freight),
        policy=policy_that_names_doors(site.policy_or()),
        policy_asked=False,
        events=earlier.events if earlier else [],
    )
    if earlier and earlier.policy_asked:
        state.policy, state.policy_asked = earlier.policy, True
    return state


def _cutoffs(terminal: Terminal, night: Freight) -> dict[str, list[tuple[float, float]]]:
    minutes = shipment_cutoffs(terminal, night) - night.arrival[0]
    by_trailer: dict[str, list[tuple[float, float]]] = {}
    for row in np.flatnonzero(minutes < np.inf):
        pair = float(minutes[row]), float(night.units[row])
        by_trailer.setdefault(night.trailers[night.trailer[row]], []).append(pair)
    return by_trailer
