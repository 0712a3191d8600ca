"""Settings that have no meaning for a decision. Notes name them, so that none is ignored in silence."""

from typing import Any

from crossdock.problems.dock.terminal import Terminal


def layout_defaults(terminal: Terminal) -> dict[str, Any]:
    """The defaults that a layout's figures rest on. Only a schedule has slots."""
    return {key: value for key, value in terminal.defaults.items() if key != "schedule.slot"}


def schedule_notes(terminal: Terminal) -> list[str]:
    notes = []
    if terminal.spot_minutes:
        notes.append("A schedule's moves are planned ahead, so spot_minutes and fetch_minutes do not apply.")
    if terminal.meal_break:
        notes.append(
            "A schedule leaves no room for the meal break. To keep that time free, give the strip doors "
            "an outage under [schedule] in the terminal file."
        )
    return notes


def assignment_notes(terminal: Terminal) -> list[str]:
    given = {
        "spot_minutes": terminal.spot_minutes,
        "the meal break": terminal.meal_break,
        "interference_lengthens_service": terminal.interference_lengthens_service,
    }
    unused = ", ".join(name for name, value in given.items() if value)
    return [f"An assignment has no start or end times, so these have no effect: {unused}."] if unused else []


def work_list_notes(terminal: Terminal, scheduled: bool) -> list[str]:
    notes = []
    if scheduled and terminal.spot_minutes:
        notes.append("A schedule's moves are planned ahead, so spot_minutes does not apply.")
    if terminal.meal_break:
        notes.append(
            f"Work lists leave no room for the meal break: the trips after it may start up to "
            f"{terminal.meal_break.minutes:g} minutes later than listed."
        )
    tunes_interference = terminal.interference not in (0, 1) or terminal.hours is not None
    if tunes_interference and not terminal.interference_lengthens_service:
        notes.append(
            "`interference` and `hours` affect work lists only with interference_lengthens_service = true."
        )
    return notes
