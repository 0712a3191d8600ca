"""From the inputs to what the dock office needs. Importing the readers is most of a first call's time."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from crossdock.evaluators.roles import STRIP
from crossdock.files.plans.layouts import read_layout
from crossdock.files.plans.reconciling import reconcile
from crossdock.files.runs.dispatch_state import DispatchState
from crossdock.files.shipments.one_night import one_night
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.errors import InfeasibleError, InputError
from crossdock.problems.freight.trailer_costs import trailer_costs


def fresh_state(
    sources: tuple[Any, Any, Any], reading: Mapping[str, Any], date: object, earlier: DispatchState | None
) -> DispatchState:
    """`sources` are the shipments, the terminal and the layout. The events of `earlier` are kept."""
    freight, site = read_shipments(sources[0], **reading), read_terminal(sources[1])
    freight = one_night(
        freight, earlier.night if earlier and date is None and earlier.night in freight.nights else date
    )
    if earlier and earlier.night != freight.nights[0]:
        raise InputError(
            f"The state file is for the night {earlier.night}. For {freight.nights[0]}, give another --state."
        )
    freight, layout, notes = reconcile(freight, read_layout(sources[2], site.dock), site)
    for note in (*freight.notes, *notes):
        logging.getLogger("crossdock").info("Note: %s", note)
    if not (layout.roles == STRIP).any():
        raise InputError("The layout has no strip door. Give at least one door the role `strip`.")
    costs, labels = trailer_costs(site, freight, layout), site.dock.labels
    usable = costs.allowed & (layout.roles == STRIP)
    for trailer in np.flatnonzero(~usable.any(axis=1)):
        raise InfeasibleError(f"trailer_doors: {freight.trailers[trailer]} may use none of the strip doors.")
    state = DispatchState(
        night=freight.nights[0],
        first_arrival=freight.table["arrival"].min().isoformat(" "),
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
    )
    return replace(state, policy=earlier.policy, events=earlier.events) if earlier else state
