"""What each door of a layout or a door chart is for, from the words that its author used."""

import pandas as pd

from crossdock.files.names import listed, text_of
from crossdock.files.plans.vocabulary import is_blank, is_ditto, role_in_place_of_destination, role_of
from crossdock.files.tables.opening import Table


def header_of_roles(table: Table) -> str | None:
    """For a chart in which no header names the roles, the one over words such as STRIP and LOAD.

    It is "" where those words stand among the destinations, and None where the cells do not settle it.
    """
    found = []
    for place, title in table.unused().items():
        roles = {role_of(text_of(value)) for value in table.shown_at(place).values}
        if {"strip", "stack"} <= roles:
            found.append(title)
    if found:
        return found[0] if len(found) == 1 else None
    names = map(text_of, table.cells["destination"].values)
    return "" if "strip" in map(role_in_place_of_destination, names) else None


def read_roles(table: Table) -> None:
    """Put `strip`, `stack` or `closed` in the frame's roles, and clear the destinations that are none.

    A chart serves several shifts, so a LOAD door may be idle in one. In a plan, which has our own headers
    and words, the same would be a slip and is refused.
    """
    frame = table.frame
    written = frame["role"] if "role" in table else pd.Series("load", index=frame.index)
    role, names = written.map(role_of), frame["destination"]
    role = role.mask((written != "") & written.map(is_blank) & names.map(is_blank), "closed")
    if "role" in table:
        advice = "is not a role. Write strip, stack or closed, or a word such as LOAD or OUT OF SERVICE."
        table.refuse((role == "") & (written != ""), "role", advice)
    table.refuse(names.map(is_ditto), "destination", "stands for the row above. Write the destination out.")
    in_chart = (written != role) | (table.title("destination") != "destination")
    frame["role"] = role
    _read_roles_among_destinations(table, in_chart)
    _close_doors_that_load_nothing(table, in_chart)
    _clear_doors_out_of_service(table, in_chart)


def _read_roles_among_destinations(table: Table, in_chart: pd.Series) -> None:
    """STRIP in a shift's column makes a LOAD door a strip door for that shift."""
    frame = table.frame
    role, names = frame["role"], frame["destination"]
    meant = names.map(role_in_place_of_destination)
    reworded = in_chart & (role == "stack") & (meant != "")
    for each, doors in frame["door"][reworded].groupby(meant[reworded]):
        title = table.title("destination")
        table.notes.append(f"{table.name}: {title!r} makes these doors {each}: {listed(doors, 10)}.")
    says_nothing = (role != "stack") & (names.map(is_blank) | (meant == role))
    frame["role"], frame["destination"] = role.mask(reworded, meant), names.mask(reworded | says_nothing, "")


def _close_doors_that_load_nothing(table: Table, in_chart: pd.Series) -> None:
    frame = table.frame
    idle = (frame["role"] == "stack") & (frame["destination"] == "")
    table.fault("a stack door has no destination. Name one, or close the door.", idle & ~in_chart)
    if (closing := idle & in_chart).any():
        labels = listed(frame["door"][closing], 10)
        table.notes.append(f"{table.name}: doors without a destination count as closed: {labels}.")
        frame.loc[closing, "role"] = "closed"


def _clear_doors_out_of_service(table: Table, in_chart: pd.Series) -> None:
    """A chart often keeps the usual destination of a door that is out, or gives the reason in its place."""
    frame = table.frame
    out = in_chart & (frame["role"] == "closed") & (frame["destination"] != "")
    if out.any():
        pairs = zip(frame["door"][out], frame["destination"][out], strict=True)
        doors = listed((f"{door} ({name})" for door, name in pairs), 10)
        table.warn(f"these doors are closed, so they load nothing, whatever stands beside them: {doors}.")
        frame.loc[out, "destination"] = ""
