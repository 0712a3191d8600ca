"""The house rules for a schedule that also chooses the stack doors.

Within such a search every door without a destination counts as a strip door, whether or not a trailer may
use it; `shown_roles` closes those that stay empty.
"""

from dataclasses import replace

import numpy as np

from crossdock.evaluators.house_rules import HouseRules
from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.dock.rules import name_key
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.rules.house_rules import house_rules, ruled_destinations
from crossdock.problems.rules.pressure import pressure_table, within_pressure
from crossdock.problems.schedule.tonight import Tonight


def needing_doors(tonight: Tonight) -> Tonight:
    """The night with only the destinations that have freight in it, or that a house rule names."""
    freight, ruled = tonight.freight, ruled_destinations(tonight.terminal.rules)
    named = {name_key(name) for names in ruled.values() for name in names}
    volumes = zip(freight.destinations, freight.volume, strict=True)
    kept = [name for name, volume in volumes if volume > 0 or name_key(name) in named]
    return replace(tonight, freight=Freight.from_table(freight.table, kept, freight.notes))


def stack_rules(tonight: Tonight) -> HouseRules:
    terminal = tonight.terminal
    rules = house_rules(terminal, tonight.freight, None, (1, terminal.dock.doors))
    if (limit := terminal.rules.max_pressure) is not None:
        table = pressure_table(terminal, tonight.freight, rules.door_counts)
        rules = within_pressure(rules, table, limit, tonight.freight.destinations)
    allowed = rules.allowed.copy()
    kind_doors = rules.kind_doors & allowed[STRIP + ROLE_OFFSET]
    allowed[STRIP + ROLE_OFFSET] = allowed[CLOSED + ROLE_OFFSET]
    example = np.where(rules.example == CLOSED, STRIP, rules.example).astype(np.int32)
    return rules._replace(allowed=allowed, kind_doors=kind_doors, example=example)


def shown_roles(roles: np.ndarray, doors_used: np.ndarray, rules: HouseRules) -> np.ndarray:
    """Empty strip doors are closed, but for one that a kind of trailer is promised."""
    shown = np.where(roles == STRIP, CLOSED, roles).astype(np.int32)
    shown[doors_used[roles[doors_used] == STRIP]] = STRIP
    for usable in rules.kind_doors & (roles == STRIP):
        if usable.any() and not (shown[usable] == STRIP).any():
            shown[usable.argmax()] = STRIP
    return shown
