"""What a result needs in order to show itself.

Pages and plots are made from results, so this folder cannot import the code that makes them. That code
is handed in by `crossdock/__init__.py`, which Python runs before any other module of the package.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Presenter(NamedTuple):
    """Each function takes a result first."""

    report_html: Callable[[Any], str]
    summary_html: Callable[[Any], str]
    front_figure: Callable[[Any, str | None, str | None, str | None], "Figure"]


# Returns the presenter. It is a function because the reporting code is slow to import.
presenter: Callable[[], Presenter]


def present_with(provider: Callable[[], Presenter]) -> None:
    global presenter
    presenter = provider
