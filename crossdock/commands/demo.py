"""A first result, with no files needed."""

from typing import Unpack

from crossdock.commands.calibrate import calibrate
from crossdock.commands.generate import generate
from crossdock.commands.layout import layout
from crossdock.files.shipments.reader import read_shipments
from crossdock.problems.dock.policies import ANY_DOOR
from crossdock.problems.freight.shipments import Freight
from crossdock.results.result import Result
from crossdock.search import SearchOptions

SECONDS = 5.0


def demo(**options: Unpack[SearchOptions]) -> Result:
    """Fit the model to the record of a synthetic terminal of 60 doors, and lay it out."""
    made = generate(doors=60, nights=28, seed=1, record=True, policy=ANY_DOOR)
    assert made.record is not None
    # Like a user, the demo knows only the building. The times, the crew and the policy come from the record.
    fitted = calibrate(made.record, {"dock": made.terminal["dock"]}, layout=made.current).terminal
    note = "This terminal and its freight are synthetic. Its times were fitted to a simulated record."
    freight = Freight.from_table(read_shipments(made.shipments).table, notes=[note])
    if options.get("time") is None and options.get("evaluations") is None:
        options["time"] = SECONDS
    return layout(freight, fitted, current=made.current, **options)
