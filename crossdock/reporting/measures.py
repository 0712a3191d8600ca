"""The names, units and precision with which a front's columns are shown."""

import math
import tomllib
from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import Any, NamedTuple, TypeAlias

import pandas as pd

from crossdock.problems.objectives import OBJECTIVES
from crossdock.problems.wording import capitalised
from crossdock.results.result import Result

Figures: TypeAlias = Mapping[Any, Any]  # one plan's row of the front


class Measure(NamedTuple):
    label: str
    unit: str = ""
    digits: int = 0  # the fewest decimals that are shown

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


_MOST_DIGITS = 8  # dom.js has a number format for each count up to this one.
_KNOWN = {
    "id": Measure("Plan"),
    **{name: Measure(each.label, each.short_unit, each.digits) for name, each in OBJECTIVES.items()},
    "saved_hours": Measure("Labour saved", "worker-h"),
    "headline_hours": Measure("Saving", "worker-h"),
    "saved_travel": Measure("Travel saved", "{length}"),
}


def measures(result: Result) -> dict[str, Measure]:
    length = length_unit(result)
    named = {name: _for_values(known_measure(name, length), result.front[name]) for name in result.front}
    if result.run.get("saving", {}).get("held_out"):
        for name in result.front.columns.intersection(["saved_hours", "headline_hours"]):
            named[name] = named[name]._replace(label=f"{named[name].label}, held out")
    return named


def known_measure(name: str, length: str) -> Measure:
    measure = _measure(name)
    return measure._replace(unit=measure.unit.format(length=length))


def _for_values(measure: Measure, values: pd.Series) -> Measure:
    """Small figures, such as a pressure per square foot, keep three significant digits."""
    if measure.digits and values.dtype.kind == "f" and 0 < (largest := values.abs().max()) < 1:
        needed = min(2 - math.floor(math.log10(largest)), _MOST_DIGITS)
        return measure._replace(digits=max(measure.digits, needed))
    return measure


def length_unit(result: Result) -> str:
    terminal = tomllib.loads(result.inputs.get("terminal.toml", b"").decode("utf-8-sig"))
    return str(terminal.get("dock", {}).get("unit", "m"))


def figure(value: float, least: int = 0) -> str:
    """Enough decimals to tell plans apart, and `least` or more. `figure` in dom.js agrees."""
    size = abs(value)
    usual = 0 if size >= 1000 else 1 if size >= 10 else 2
    digits = 0 if size % 1 == 0 else max(usual, least)
    with localcontext(rounding=ROUND_HALF_UP):  # As a browser rounds.
        return f"{Decimal(repr(float(value) + 0)):,.{digits}f}"


def percent_change(share: float, digits: int = 0) -> str:
    """With its sign. Only a fall to nothing reads as -100%. `percentChange` in chosen.js agrees."""
    if share > -1 and round(100 * share, digits) == -100:
        share, digits = max(share, -0.999), 1
    return f"{share:+,.{digits}%}".replace("-", "−")


def scores_phrase(result: Result, scores: Figures, named: Mapping[str, Measure]) -> str:
    parts = (
        f"{named[name].label.lower()} {figure(scores[name], named[name].digits)} {named[name].unit}"
        for name in result.objectives
    )
    return ", ".join(map(str.strip, parts))


def _measure(name: str) -> Measure:
    if name in _KNOWN:
        return _KNOWN[name]
    for stem, remark in (
        (name.removeprefix("test_"), "held out"),
        (name.removesuffix("_low"), "at least"),
        (name.removesuffix("_high"), "at most"),
    ):
        if stem in _KNOWN:
            return _KNOWN[stem]._replace(label=f"{_KNOWN[stem].label}, {remark}")
    return Measure(capitalised(name.replace("_", " ")))
