"""Choosing the night that a command is about."""

from dataclasses import replace

from crossdock.files.names import listed
from crossdock.files.shipments.chosen_nights import ThinNights
from crossdock.problems.errors import InputError, unknown_name
from crossdock.problems.freight.shipments import Freight


def one_night(freight: Freight, date: object = None) -> Freight:
    """The night named `date`, which may be left out where there is only one."""
    if freight.is_averaged:
        raise InputError("These are volumes per destination. Give shipments with trailers and arrival times.")
    if date is None:
        if len(freight.nights) > 1:
            raise InputError(
                f"The shipments hold {len(freight.nights)} nights ({listed(freight.nights)}). "
                "Choose one with --date."
            )
        return freight
    name = str(date).strip().removesuffix(" 00:00:00")
    if name not in freight.nights:
        raise unknown_name("night", name, freight.nights)
    notes = tuple(note for note in freight.notes if not isinstance(note, ThinNights))
    return replace(freight, notes=notes).only([name])
