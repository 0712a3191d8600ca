"""The page of a calibration: what was fitted, and the model against the record."""

import math

import numpy as np

from crossdock.calibrating.backtest import BLOCKS, SIDES
from crossdock.calibrating.findings import CONFIDENCE
from crossdock.calibrating.outcome import Calibration
from crossdock.reporting import shell
from crossdock.reporting.agreement_plot import agreement_plot
from crossdock.reporting.line_plot import PLOT_STYLES, plots

SETTING_HEADERS = ("Setting", "Value", f"{CONFIDENCE:.0%} interval", "What the record says")
BACKTEST_HEADERS = ("Mean a night", "Record", "Model", "Difference", "Mean miss of a night")

_HEADINGS = {
    "labour": "Labour (hours between the stamps)",
    "waiting": "Waiting (trailer-minutes)",
    "finish": "Finish (minutes from the first arrival)",
}
_MOST_POINTS, _MOST_LISTED = 3000, 200


def calibration_page(found: Calibration) -> str:
    labour, waiting, finish = (_difference(**found.backtest[name]) for name in _HEADINGS)
    answer = (
        f"On nights that the fit did not see, the model differs from the record by {labour} in labour, "
        f"{finish} in the finish and {waiting} in waiting."
    )
    body = [
        shell.masthead(
            "The model against the site's record", found.file.name if found.file else "", found.terminal.name
        ),
        shell.opening(answer, shell.paragraph(found.basis, "detail"), warnings=found.warnings),
        _by_night(found),
        _by_trailer(found),
        shell.section(
            "What was fitted",
            f'<div class="settings">{shell.table(SETTING_HEADERS, setting_rows(found))}</div>',
            shell.bullets(found.notes),
        ),
    ]
    styles = [PLOT_STYLES, shell.HERE / "calibration.css"]
    return shell.document("Calibration", "\n".join(body), styles=styles, plotly=False)


def setting_rows(found: Calibration) -> list[list[str]]:
    rows = []
    for key, finding in found.findings.items():
        value = "not fitted" if finding.value is None else str(finding.value).lower().removesuffix(".0")
        rows.append([key, value, finding.interval, finding.remark])
    return rows


def backtest_rows(found: Calibration) -> list[list[object]]:
    """Misses in both directions cancel in the difference of the means, so their mean size is shown too."""
    rows = []
    for name, sides in found.backtest.items():
        miss = (found.nights[f"{name}_predicted"] - found.nights[f"{name}_recorded"]).abs().mean()
        rows.append([_HEADINGS[name], sides["recorded"], sides["predicted"], _difference(**sides), miss])
    return rows


def _difference(recorded: float, predicted: float) -> str:
    """A share of the record, unless that is next to nothing."""
    return f"{predicted / recorded - 1:+z.1%}" if recorded >= 1 else f"{predicted - recorded:+z.1f}"


def _by_night(found: Calibration) -> str:
    nights = found.nights
    method = (
        f"The nights were cut into {min(BLOCKS, len(nights))} blocks, and each block was predicted by a new "
        "fit on the others. The model got only the arrivals and the freight, and handed out the doors "
        "itself. Each point is a night, and on the line the two agree."
    )
    figures = (
        agreement_plot(heading, nights[f"{name}_recorded"], nights[f"{name}_predicted"], list(nights.index))
        for name, heading in _HEADINGS.items()
    )
    columns = {
        f"{name}_{side}": f"{name.capitalize()}, {word}"
        for name in _HEADINGS
        for side, word in zip(SIDES, ("record", "model"), strict=True)
    }
    table = shell.table(
        ["Night", "Trailers", *columns.values()], nights[["trailers", *columns]].itertuples(name=None)
    )
    return shell.section(
        "By night",
        shell.paragraph(method, "detail"),
        f'<div class="backtest">{shell.table(BACKTEST_HEADERS, backtest_rows(found))}</div>',
        plots(*figures),
        shell.folded("Every night", table),
    )


def _by_trailer(found: Calibration) -> str:
    used = found.trailers[found.trailers["believed"]]
    miss = (used["predicted"] - used["recorded"]).abs()
    shown = used.iloc[:: math.ceil(len(used) / _MOST_POINTS)]
    text = (
        "Each trailer's service at the door that it really had, again from the fit that did not see its "
        f"night. Half of the trailers are within {miss.median():.1f} minutes of their record, and nine in "
        f"ten within {np.quantile(miss, 0.9):.1f}."
    )
    if len(shown) < len(used):
        text += f" The plot shows {len(shown):,} of them, evenly spread."
    labels = [
        f"{trailer} on {night}" for trailer, night in zip(shown["trailer"], shown["night"], strict=True)
    ]
    plot = agreement_plot("Service (minutes)", shown["recorded"], shown["predicted"], labels, radius=1.5)
    return shell.section("By trailer", shell.paragraph(text, "detail"), plots(plot), _left_out(found))


def _left_out(found: Calibration) -> str:
    trailers = found.trailers
    doubted = trailers[~trailers["believed"] & trailers["recorded"].notna()]
    if doubted.empty:
        return ""
    rows = doubted[["night", "trailer", *SIDES]].head(_MOST_LISTED).itertuples(index=False, name=None)
    table = shell.table(["Night", "Trailer", "Record (minutes)", "Model (minutes)"], rows)
    first = f", the first {_MOST_LISTED}" if len(doubted) > _MOST_LISTED else ""
    return shell.folded(f"Trailers with implausible stamps{first}", table)
