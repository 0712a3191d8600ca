"""Layout files with a column `operation`, which hold one layout for each operation on the dock."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from crossdock.files.plans.shared_cells import split_cells
from crossdock.problems.dock.pools import real_destinations
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import name_key
from crossdock.problems.freight.shipments import Freight


@dataclass(frozen=True, eq=False)
class OperationLayouts(Layout):
    """Stands for its first layout, until some freight shows which operation is meant."""

    operations: Mapping[str, Layout] = field(default_factory=dict)


def holds_operations(rows: pd.DataFrame) -> bool:
    """Where no door is in two operations, a column of that name is only the user's own remark."""
    return "operation" in rows and bool((rows.groupby("door")["operation"].nunique() > 1).any())


def with_operations(layouts: Mapping[str, Layout]) -> Layout:
    first = next(iter(layouts.values()))
    return (
        OperationLayouts(first.roles, first.destinations, first.trailers, operations=layouts)
        if len(layouts) > 1
        else first
    )


def operation_for(freight: Freight, layout: Layout) -> tuple[Layout, list[str]]:
    """The layout that lacks fewest of the freight's destinations, then loads fewest others; with a note."""
    if not isinstance(layout, OperationLayouts):
        return layout, []
    known = real_destinations(freight.destinations)
    wanted, loaded = set(map(name_key, known)), {}
    for name, own in layout.operations.items():
        cells = split_cells(real_destinations(own.destinations), known)[0]
        loaded[name] = {name_key(part) for parts in cells.values() for part in parts}
    chosen = min(loaded, key=lambda name: (len(wanted - loaded[name]), len(loaded[name] - wanted)))
    return layout.operations[chosen], [f"The layout is that of the operation {chosen!r}."]
