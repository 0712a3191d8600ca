"""Arrivals that come in a second table, such as a gate's or a yard's log."""

import numpy as np
import pandas as pd

from crossdock.files.names import respelled, text_of
from crossdock.files.shipments.doubtful_columns import unscored_names
from crossdock.files.shipments.nights import Timing, read_timing, timetable
from crossdock.files.shipments.record import recorded_labels, recorded_stamps
from crossdock.files.shipments.where import LEFT_BY_WHERE
from crossdock.files.tables import values
from crossdock.files.tables.opening import Table

_WITHOUT_FREIGHT = "a trailer without freight"


def join_trailers(
    shipments: Table,
    trailers: Table,
    columns: dict[str, np.ndarray],
    timing: Timing,
    day_starts: float | None,
) -> tuple[dict[str, np.ndarray], Timing]:
    """The shipments' `columns` and `timing`, with what `trailers` says added."""
    known = pd.unique(columns["trailer"])
    _leave_out_idle_rows(trailers, known)
    ids, theirs = _spelt_like(values.names(trailers, "trailer"), known), read_timing(trailers)
    facts = unscored_names(trailers) | recorded_labels(trailers)
    if "kind" in trailers:
        facts["kind"] = values.names(trailers, "kind")
    theirs.moments |= recorded_stamps(trailers)
    if "arrival" not in theirs.moments:
        trailers.fault("no column 'arrival'. Give a column that header, or give --column arrival=HEADER.")
    _check(shipments, trailers)
    ours, others = [columns["trailer"]], [ids]
    nights = timing.named_nights()
    if nights is not None and (theirs.named_nights() is not None or len(set(ids)) < len(ids)):
        ours.append(nights)
        others.append(timetable(trailers, theirs, day_starts)["date"].to_numpy(object))
    our_keys, their_keys = pd.MultiIndex.from_arrays(ours), pd.MultiIndex.from_arrays(others)
    kept = _leave_out_unchosen(shipments, trailers, columns["trailer"], our_keys.isin(their_keys))
    columns, timing = {name: column[kept] for name, column in columns.items()}, timing.at(kept)
    row = _matching_rows(shipments, trailers, our_keys[kept], their_keys)
    if "arrival" in timing.moments and not np.isnan(timing.moments["arrival"].clock).all():
        shipments.notes.append(f"Both tables have arrivals; those of {trailers.name} are used.")
    joined = theirs.at(row).moments
    if "arrival" in timing.moments and np.isnan(joined["arrival"].day).all():
        joined["arrival"] = joined["arrival"]._replace(day=timing.moments["arrival"].day)
    timing.moments.update(joined)
    timing.labels = timing.labels if theirs.labels is None else theirs.labels[row]
    return columns | {name: column[row] for name, column in facts.items()}, timing


def _spelt_like(ids: np.ndarray, known: np.ndarray) -> np.ndarray:
    return pd.Series(ids, dtype=object).map(respelled(ids, known)).to_numpy(object)


def _leave_out_idle_rows(trailers: Table, known: np.ndarray) -> None:
    """A log has a row for every event, and for trailers that bring nothing. Such rows are no fault."""
    trial = trailers.on_trial()
    ids = _spelt_like(values.names(trial, "trailer"), known)
    with_freight = pd.Index(ids).isin(known)
    if "arrival" not in trailers or not with_freight.any():
        return
    for name in {"origin", "kind"} & trailers.columns.keys():
        values.names(trial, name)
    timing = read_timing(trial)
    faulty = np.isin(trailers.rows, [row for fault in trial.faults for row in fault.rows])
    timed = ~values.absent(trial, "arrival")
    repeated = (_repeats(trailers, ids, timing) & ~faulty) | (~timed & pd.Index(ids).isin(ids[timed]))
    idle = ~with_freight & (faulty | ~timed)
    trailers.skip(idle, _WITHOUT_FREIGHT)
    trailers.skip(repeated & ~idle, "a trailer's row again")
    trailers.narrow(np.flatnonzero(~(repeated | idle)))


def _repeats(trailers: Table, ids: np.ndarray, timing: Timing) -> np.ndarray:
    """The rows that add nothing to another with the same trailer and arrival."""
    arrival, nights = timing.moments.get("arrival"), timing.named_nights()
    if arrival is None:
        return np.zeros(len(ids), dtype=bool)
    keys = pd.DataFrame({"trailer": ids, "night": nights, "day": arrival.day, "clock": arrival.clock})
    visit = keys.groupby(list(keys), dropna=False, sort=False).ngroup()
    facts = pd.DataFrame(index=keys.index)
    for name in ("origin", "kind", "due", "due_date"):
        if name in trailers:
            facts[name] = np.where(trailers.cells[name].filled(), trailers.cells[name].codes, np.nan)
    fullest = facts.notna().sum(axis=1).groupby(visit).transform("idxmax").to_numpy()
    agrees = (facts.isna().to_numpy(bool) | (facts.to_numpy() == facts.to_numpy()[fullest])).all(axis=1)
    return agrees & (fullest != np.arange(len(ids)))


def _leave_out_unchosen(shipments: Table, trailers: Table, ids: np.ndarray, found: np.ndarray) -> np.ndarray:
    """A trailer that --where drops from the second table takes its freight along. Returns the rows kept."""
    rows = trailers.skipped.get(LEFT_BY_WHERE, trailers.rows[:0]) - 1
    dropped = trailers.grid.columns[trailers.header.places["trailer"]].only(rows).values
    names = respelled(map(text_of, dropped), pd.unique(ids)).values()
    unchosen = ~found & pd.Index(ids).isin(list(names))
    if unchosen.all():
        shipments.fault(f"--where leaves none of its trailers in {trailers.name}. Loosen it.")
        shipments.check()
    shipments.skip(unchosen, f"its trailer is {LEFT_BY_WHERE}")
    shipments.narrow(np.flatnonzero(~unchosen))
    return np.flatnonzero(~unchosen)


def _matching_rows(shipments: Table, trailers: Table, ours: pd.Index, theirs: pd.Index) -> np.ndarray:
    scope = " for one night" if theirs.nlevels > 1 else ", and the shipments have no date to tell them apart"
    advice = "Choose the rows of its arrival with --where, or give each visit an id of its own."
    wanted = theirs.isin(ours)
    trailers.refuse(theirs.duplicated(keep=False) & wanted, "trailer", f"has several rows{scope}. {advice}")
    lacking = f"is not in {trailers.name}{' for its night' * (theirs.nlevels > 1)}. Add its arrival there."
    shipments.refuse(~ours.isin(theirs), "trailer", lacking)
    _check(shipments, trailers)
    trailers.skip(~wanted, _WITHOUT_FREIGHT)
    return np.flatnonzero(wanted)[theirs[wanted].get_indexer(ours)]


def _check(shipments: Table, trailers: Table) -> None:
    shipments.faults += trailers.faults
    shipments.check()
