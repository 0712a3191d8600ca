"""Stack doors for a schedule that comes without its layout."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.problems.freight.trailer_costs import by_destination
from crossdock.problems.rules.house_rules import house_rules, obeys, repair_roles


def layout_around(terminal: Terminal, freight: Freight, door: np.ndarray) -> Layout:
    """The layout with least travel for trailers that stand at these doors, repaired to obey the rules."""
    strips, doors = np.unique(door), terminal.dock.doors
    rules = house_rules(terminal, freight, None, (len(strips), len(strips)))
    allowed = rules.allowed & ~np.isin(np.arange(doors), strips)
    allowed[STRIP + ROLE_OFFSET] = rules.allowed[STRIP + ROLE_OFFSET] & np.isin(np.arange(doors), strips)
    stacks = np.repeat(np.arange(len(freight.destinations)), rules.door_counts)
    tokens = np.concatenate([stacks, [STRIP] * len(strips), [CLOSED] * (doors - len(stacks) - len(strips))])
    reach = (
        by_destination(freight, freight.units).T @ terminal.dock.distance[door] / rules.door_counts[:, None]
    )
    cost = np.vstack([np.zeros((2, doors)), reach]) + (reach.sum() + 1) * ~allowed
    roles = np.empty(doors, np.int32)
    roles[linear_sum_assignment(cost[tokens.astype(int) + ROLE_OFFSET])[1]] = tokens
    rules = rules._replace(allowed=allowed)
    if not obeys(roles := repair_roles(roles, rules, np.random.default_rng(0)), rules):
        raise InputError("No layout that keeps the rules was found around this schedule. Add --layout.")
    return Layout(roles, freight.destinations)
