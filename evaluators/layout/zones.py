"""Which strip doors each kind of average trailer gets (Bartholdi and Gue, 2000, section 5)."""

import numpy as np

from crossdock.evaluators.compiling import inner_kernel
from crossdock.evaluators.layout.records import NEVER, OFFER, USABLE, Model, Workspace

_GAIN = 1e-9  # minutes


@inner_kernel
def zone_doors(model: Model, workspace: Workspace) -> None:
    """Given `workspace.service` for one trailer of each kind, raise it to NEVER outside the kind's own doors.

    Kinds get doors in proportion to their handling time, and trade them while that saves driving.
    """
    kinds, slots, service = len(model.arrival), workspace.counts.slots, workspace.service
    if not 1 < kinds <= slots:
        return
    owner, count = workspace.clocks[OFFER], workspace.inverse_least  # Both are free: no queue is played.
    for kind in range(kinds):
        owner[kind], count[kind] = kind, 1.0
    for slot in range(kinds, slots):
        busiest = 0
        for kind in range(kinds):
            if model.handling[kind] / count[kind] > model.handling[busiest] / count[busiest] + _GAIN:
                busiest = kind
        owner[slot] = busiest
        count[busiest] += 1
    _trade(service, owner, count, slots)

    # Rules may bar a kind from doors it was dealt. Others share those, and a kind left with none shares too.
    for slot in range(slots):
        if service[int(owner[slot]), slot] >= USABLE:
            count[int(owner[slot])] -= 1
            owner[slot] = -1
    for kind in range(kinds):
        for slot in range(slots):
            if count[kind] > 0 and owner[slot] >= 0 and owner[slot] != kind:
                service[kind, slot] = NEVER


@inner_kernel
def _trade(service: np.ndarray, owner: np.ndarray, count: np.ndarray, slots: int) -> None:
    traded = True
    while traded:
        traded = False
        for one in range(slots):
            for other in range(one):
                a, b = int(owner[one]), int(owner[other])
                if a != b:
                    change = (service[a, other] - service[a, one]) / count[a]
                    if change + (service[b, one] - service[b, other]) / count[b] < -_GAIN:
                        owner[one], owner[other], traded = b, a, True
