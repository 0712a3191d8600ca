"""The names and units under which a front's columns are shown."""

import tomllib
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import NamedTuple

from crossdock.results.result import Result, rows_of


class Measure(NamedTuple):
    label: str
    unit: str = ""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


_KNOWN = {
    "id": Measure("Plan"),
    "travel": Measure("Travel", "{length}"),
    "waiting": Measure("Waiting", "trailer-min"),
    "congestion": Measure("Congestion", "worker-min"),
    "labour": Measure("Labour", "worker-h"),
    "moves": Measure("Moves", "doors"),
    "pressure": Measure("Floor pressure", "per {length}²"),
    "lateness": Measure("Lateness", "min"),
    "makespan": Measure("Makespan", "min"),
    "saved_hours": Measure("Labour saved", "worker-h"),
    "saved_travel": Measure("Travel saved", "{length}"),
}


def measures(result: Result) -> dict[str, Measure]:
    length = length_unit(result)
    named = {name: known_measure(name, length) for name in result.front}
    if result.run.get("saving", {}).get("held_out") and "saved_hours" in named:
        named["saved_hours"] = Measure("Labour saved, held out", "worker-h")
    return named


def known_measure(name: str, length: str) -> Measure:
    label, unit = _measure(name)
    return Measure(label, unit.format(length=length))


def length_unit(result: Result) -> str:
    terminal = tomllib.loads(result.inputs.get("terminal.toml", b"").decode("utf-8-sig"))
    return str(terminal.get("dock", {}).get("unit", "m"))


def figure(value: float) -> str:
    """Enough digits to tell plans apart. `figure` in dom.js agrees."""
    size = abs(value)
    digits = 0 if size >= 1000 or size % 1 == 0 else 1 if size >= 10 else 2
    with localcontext(rounding=ROUND_HALF_UP):  # As a browser rounds.
        return f"{Decimal(repr(float(value) + 0)):,.{digits}f}"


def scores_phrase(result: Result, plan: int) -> str:
    scores, named = rows_of(result.front, plan).iloc[0], measures(result)
    parts = (
        f"{named[name].label.lower()} {figure(scores[name])} {named[name].unit}" for name in result.objectives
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
            return Measure(f"{_KNOWN[stem].label}, {remark}", _KNOWN[stem].unit)
    return Measure(name[:1].upper() + name[1:].replace("_", " "))
