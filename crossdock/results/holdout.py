"""Keeping nights from the search, so that a saving is measured on freight it has not seen."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from crossdock.files.names import listed
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight

# The files of a run folder's inputs/ that hold each operation's nights.
SEARCHED_FILES = ("shipments.csv", "second.csv")
HELD_OUT_FILES = ("test.csv", "second_test.csv")

_ENOUGH_NIGHTS, _USUAL_SHARE = 8, 0.25


def searched_and_held_out(
    freights: Sequence[Freight], tests: Sequence[Freight], holdout: float | None
) -> tuple[list[Freight], list[Freight]]:
    """Per operation, the nights to search on and those to measure on.

    `tests` has an entry for each operation, or none. Nights are held out of every operation or of none.
    """
    parts = [_split(freight, test, holdout) for freight, test in zip_longest(freights, tests)]
    held_out = [test for _, test in parts if test is not None]
    if len(held_out) < len(parts):
        return list(freights), []
    return [searched for searched, _ in parts], held_out


def _split(freight: Freight, test: Freight | None, holdout: float | None) -> tuple[Freight, Freight | None]:
    """Both parts have the same list of destinations."""
    notes = []
    if test is not None:
        if holdout is not None:
            raise InputError("Give either --holdout or --test, not both.")
        freight, test = freight.including(test.destinations), test.including(freight.destinations)
        if shared := sorted(set(freight.nights) & set(test.nights)):
            notes.append(
                f"The test nights {listed(shared)} are in the shipments too. If that is the same freight, "
                "the savings are not measured on unseen nights."
            )
    elif count := _held_out_count(len(freight.nights), holdout):
        # By time, since names such as "night 10" do not sort.
        by_time = [freight.nights[night] for night in np.argsort(freight.midnight, kind="stable")]
        freight, test = freight.only(by_time[:-count]), freight.only(by_time[-count:])
        notes.append(f"The latest {count} of {len(by_time)} nights are held out, to measure savings on.")
    if test is not None and len(unseen := np.flatnonzero((freight.volume == 0) & (test.volume > 0))):
        names = listed(freight.destinations[index] for index in unseen)
        notes.append(f"Only the held-out nights have freight for {names}. Each has a door, placed blind.")
    return replace(freight, notes=(*freight.notes, *notes)), test


def _held_out_count(nights: int, holdout: float | None) -> int:
    if holdout is None:
        return int(nights * _USUAL_SHARE) if nights >= _ENOUGH_NIGHTS else 0
    if not 0 <= holdout < 1:
        raise InputError(f"--holdout is {holdout}. Give a share from 0 to below 1, such as 0.25.")
    count = max(round(nights * holdout), 1) if holdout else 0
    if count >= nights:
        raise InputError(f"--holdout {holdout} leaves none of {nights} nights to search on. Give less, or 0.")
    return count
