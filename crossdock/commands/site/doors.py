"""Layouts as the app's editor holds them: one use for each door, in the dock's order."""

from collections.abc import Sequence
from typing import Any, Literal, TypedDict

import numpy as np

from crossdock.commands.site.folder import USUAL_NAMES
from crossdock.commands.site.inputs import SiteInputs
from crossdock.commands.site.names import plain_stem
from crossdock.commands.site.terminal_file import Change
from crossdock.commands.site.uploads import use_table
from crossdock.evaluators.roles import CLOSED, STRIP
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.source import FileCopy
from crossdock.files.writing import csv_bytes
from crossdock.problems.dock.building import Dock
from crossdock.problems.dock.roles import Layout
from crossdock.problems.dock.rules import name_key
from crossdock.problems.errors import InputError

PLANS = "plans"


class DoorUse(TypedDict):
    role: Literal["strip", "stack", "closed"]
    loads: list[str]  # a stack door's destinations


def uses_of(layout: Layout) -> list[DoorUse]:
    loads = layout.loads()
    return [
        DoorUse(
            role="stack" if role >= 0 else "strip" if role == STRIP else "closed",
            loads=[*loads.get(door, ())],
        )
        for door, role in enumerate(layout.roles.tolist())
    ]


def layout_from(uses: Sequence[DoorUse], dock: Dock) -> Layout:
    if len(uses) != dock.doors:
        raise InputError(
            f"This layout has {len(uses)} doors, but the dock now has {dock.doors}. Reload the page."
        )
    roles = np.array([STRIP if use["role"] == "strip" else CLOSED for use in uses], dtype=np.int32)
    loads = {door: use["loads"] for door, use in enumerate(uses) if use["role"] == "stack" and use["loads"]}
    return Layout(roles, ()).loading(loads)


def read_uses(inputs: SiteInputs, file: FileCopy) -> tuple[list[DoorUse], Sequence[str]]:
    """A plan's file on the site's dock and in the names of its freight, with notes on what was assumed."""
    plan = read_reconciled(file, inputs.terminal(), inputs.freight(), spare_doors=True)
    return uses_of(plan.layout), plan.notes


def kept_plan(inputs: SiteInputs, name: str) -> FileCopy:
    if name not in inputs.folder.tables(PLANS):
        raise InputError(f"The site has no kept plan {name!r}. It may have been moved or removed.")
    return inputs.folder.read(name)


def plan_bytes(inputs: SiteInputs, uses: Sequence[DoorUse]) -> bytes:
    dock = inputs.terminal().dock
    return csv_bytes(layout_from(uses, dock).table(dock))


def keep_plan(inputs: SiteInputs, uses: Sequence[DoorUse], title: str, version: str | None) -> str:
    """Write the layout under plans/, and return the file's name."""
    name = f"{PLANS}/{plain_stem(title.removesuffix('.csv'))}.csv"
    inputs.folder.replace(name, plan_bytes(inputs, uses), version)
    return name


def keep_as_today(inputs: SiteInputs, uses: Sequence[DoorUse], version: str | None) -> None:
    """An uploaded chart stays as it is. Its cut times go with their destinations into the new file."""
    folder, terminal = inputs.folder, inputs.terminal()
    table = layout_from(uses, terminal.dock).table(terminal.dock)
    with folder.writing:
        before = folder.name_of("current")
        folder.require_version(before, version)
        if cutoffs := chart_cut_times(inputs):
            table["cutoff"] = table["destination"].map(cutoffs).fillna("")
        # Nothing that the search would refuse becomes today's layout.
        read_reconciled(table, terminal, inputs.freight())
        stem = USUAL_NAMES["current"].removesuffix(".csv")
        own = before is not None and before.startswith(stem) and before.endswith(".csv")
        name = before if before and own else folder.free_name(stem, ".csv")
        folder.replace(name, csv_bytes(table), folder.version(name))
        use_table(inputs, "current", name)


def chart_cut_times(inputs: SiteInputs) -> dict[str, str]:
    try:
        today = inputs.today()
    except InputError:
        return {}
    return {name: clock_text(moment) for name, moment in (today.layout.cutoffs if today else ())}


def clock_text(moment: object) -> str:
    return str(moment).removesuffix(":00")


def house_rules_of(inputs: SiteInputs) -> dict[str, Any]:
    """The rules that the app edits, with doors by their place and names as the freight spells them."""
    terminal = inputs.terminal()
    rules, spelling = terminal.rules, {name_key(name): name for name in inputs.freight().destinations}

    def spelt(name: str) -> str:
        return spelling.get(name_key(name), name)

    return {
        **{name: sorted(getattr(rules, name)) for name in ("strip_only", "stack_only", "closed")},
        "pinned": [(spelt(name), doors) for name, doors in rules.pinned.items()],
        "cutoffs": [(spelt(name), clock_text(moment)) for name, moment in terminal.shift.cutoffs.items()],
        "chart_cutoffs": list(chart_cut_times(inputs).items()),
        **{
            name: [
                {"destinations": list(map(spelt, group.destinations)), "distance": group.distance}
                for group in getattr(rules, name)
            ]
            for name in ("together", "apart")
        },
    }


def pinning(inputs: SiteInputs, uses: Sequence[DoorUse], pins: Sequence[int]) -> list[Change]:
    """The changes to the terminal's rules under which a search leaves these doors as they are."""
    terminal = inputs.terminal()
    rules, labels, layout = terminal.rules, terminal.dock.labels, layout_from(uses, terminal.dock)
    if not all(0 <= door < len(labels) for door in pins):
        raise InputError("A pinned door is not on this dock. Reload the page.")
    loads = {door: names for door, names in layout.loads().items() if door in pins}
    pinned = {name: set(doors) for name, doors in rules.pinned.items()}
    spelling = {name_key(name): name for name in pinned}
    for door, names in loads.items():
        # The others of a shared door follow the first, by the rule that they share it.
        pinned.setdefault(spelling.get(name_key(names[0]), names[0]), set()).add(door)
    ruled = {name_key(name) for group in rules.shared_doors for name in group}
    shared = {names for names in loads.values() if len(names) > 1 and not ruled & set(map(name_key, names))}
    doors = {
        "strip_only": rules.strip_only | {door for door in pins if layout.roles[door] == STRIP},
        "closed": rules.closed | {door for door in pins if layout.roles[door] == CLOSED},
    }
    values: dict[str, Any] = {key: [labels[door] for door in sorted(own)] for key, own in doors.items()}
    values["pinned"] = {name: [labels[door] for door in sorted(own)] for name, own in pinned.items()}
    values["shared_doors"] = [list(group) for group in (*rules.shared_doors, *sorted(shared))]
    return [(["rules", key], value or None) for key, value in values.items()]
