"""The conditions on a terminal's floor, where nobody has asked for others."""

import numpy as np

from crossdock.evaluators.simulation.records import Conditions
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.outbound import capacity_in_units
from crossdock.problems.freight.shipments import Freight

# The interference formula is the mean wait in a queue with exponential loading times. With the floor's
# steady times that wait is half as long (Pollaczek and Khinchine).
_FLOOR_TO_FORMULA = 0.5


def usual_conditions(terminal: Terminal, *freights: Freight) -> Conditions:
    """Tong's randomness, and the terminal's outbound trailers, or else ones like the fullest inbound one."""
    fullest = max(float(np.bincount(freight.trailer, freight.units).max()) for freight in freights)
    stated = [units for freight in freights if (units := capacity_in_units(terminal, freight)) is not None]
    return Conditions(
        outbound_capacity=max(min(stated, default=fullest), 1.0), hold_ups=hold_up_factor(terminal)
    )


def hold_up_factor(terminal: Terminal) -> float:
    """What multiplies each wait of a passing forklift.

    A stated `interference` multiplies the waits as it does the formula. A fitted one compares the site's
    real waits with the formula, so it is converted to compare them with the floor's.
    """
    fitted = "handling.interference" in terminal.fitted
    return terminal.interference / (_FLOOR_TO_FORMULA if fitted else 1.0)
