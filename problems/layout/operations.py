"""The operations that share a dock: usually one, or two as at Stockton (Bartholdi and Gue, section 5).

All follow from one standing layout, which gives every destination of any operation its doors. While an
operation has no freight for a destination that another loads, that destination's doors unload. With one
operation, the standing layout is simply the layout.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from crossdock.evaluators.roles import CLOSED, ROLE_OFFSET, STRIP
from crossdock.problems.base import GENE
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.freight.averages import average_trailers
from crossdock.problems.freight.shipments import Freight

OPERATIONS = ("first", "second")


class Operations:
    """Each of `freights` lists the destinations that its operation loads, and no others.

    Roles index `destinations`, which holds them all, and any that only today's layout names.
    """

    def __init__(self, terminal: Terminal, freights: Sequence[Freight], destinations: Sequence[str]) -> None:
        self.terminal, self.destinations = terminal, tuple(destinations)
        self.freights = [freight.including(destinations) for freight in freights]
        loads = np.array([[name in freight.destinations for name in destinations] for freight in freights])
        # Indexed by role. CLOSED and STRIP are negative, so the padding at the end answers for them.
        self._resting = np.pad(~loads & loads.any(axis=0), ((0, 0), (0, ROLE_OFFSET)))
        may_unload = ~np.isin(np.arange(terminal.dock.doors), list(terminal.rules.stack_only))
        self._role_at_rest = np.where(may_unload, STRIP, CLOSED).astype(GENE)

    def layouts(self, roles: np.ndarray) -> list[np.ndarray]:
        """Each operation's roles, from one standing layout or from rows of them."""
        return [np.where(resting[roles], self._role_at_rest, roles) for resting in self._resting]

    def table(self, layouts: Sequence[np.ndarray]) -> pd.DataFrame:
        return layouts_table([Layout(roles, self.destinations) for roles in layouts], self.terminal.dock)

    def attributed(self, sentences: Sequence[Sequence[str]]) -> list[str]:
        """The operations' sentences in one list, each naming its operation if there are several."""
        if len(sentences) == 1:
            return list(sentences[0])
        named = zip(OPERATIONS, sentences, strict=True)
        return [f"In the {name} operation: {sentence}" for name, own in named for sentence in own]


def layouts_table(layouts: Sequence[Layout], dock: Dock) -> pd.DataFrame:
    """The rows of a layout file. It has the column `operation` only if there are several."""
    tables = [layout.table(dock) for layout in layouts]
    if len(tables) == 1:
        return tables[0]
    named = [table.assign(operation=name) for name, table in zip(OPERATIONS, tables, strict=True)]
    return pd.concat(named, ignore_index=True)


def whole_night(terminal: Terminal, freights: Sequence[Freight]) -> Freight:
    """The freight that decides door counts and floor pressure: for several operations, one mean night."""
    if len(freights) == 1:
        return freights[0]
    means = [average_trailers(terminal, freight) for freight in freights]
    table = pd.concat([mean.table for mean in means], ignore_index=True)
    if "own_destination" in table:  # Perhaps only one operation has shared doors.
        table["own_destination"] = table["own_destination"].fillna(table["destination"])
    names = [name for freight in freights for name in freight.destinations]
    return Freight.from_table(table.fillna({"kind": "", "handling": "", "shipments": 0.0}), names)


def standing_layout(layouts: Sequence[Layout]) -> Layout:
    """The first operation's layout, with doors for the destinations that only a later one loads."""
    roles = layouts[0].roles
    for later in layouts[1:]:
        added = (roles < 0) & (later.roles >= 0) & ~np.isin(later.roles, roles)
        roles = np.where(added, later.roles, roles)
    return Layout(roles, layouts[0].destinations, regrouped=layouts[0].regrouped)
