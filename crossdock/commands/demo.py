"""A first result, with no files needed."""

from typing import Unpack

from crossdock.commands.generate import generate
from crossdock.commands.layout import layout
from crossdock.files.shipments.reader import read_shipments
from crossdock.problems.freight.shipments import Freight
from crossdock.results.result import Result
from crossdock.search import SearchOptions

SECONDS = 5.0


def demo(**options: Unpack[SearchOptions]) -> Result:
    """Lay out a synthetic terminal of 60 doors."""
    made = generate(doors=60, nights=28, seed=1)
    note = "This terminal and its freight are synthetic."
    freight = Freight.from_table(read_shipments(made.shipments).table, notes=[note])
    if options.get("time") is None and options.get("evaluations") is None:
        options["time"] = SECONDS
    return layout(freight, made.terminal, current=made.current, **options)
