"""What the record says about one setting of the terminal file."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from scipy import stats

CONFIDENCE = 0.95
STANDARD_ERRORS = float(stats.norm.ppf((1 + CONFIDENCE) / 2))  # to either side of an estimate


class Finding(NamedTuple):
    key: str  # dotted, such as "handling.speed"
    value: float | str | bool | None  # None where the record cannot tell, and the given setting stays
    remark: str
    low: float | None = None  # the interval, where there is one
    high: float | None = None
    fitted: bool = True  # False for a value that is written although the record does not settle it

    @property
    def interval(self) -> str:
        return "" if self.low is None else f"{self.low:g} to {self.high:g}"


def estimated(key: str, value: float, error: float, remark: str) -> Finding:
    """A figure that cannot be negative, with its standard error."""
    reach = STANDARD_ERRORS * error
    return Finding(key, rounded(value), remark, rounded(value - reach), rounded(value + reach))


def not_fitted(key: str, remark: str) -> Finding:
    return Finding(key, None, remark, fitted=False)


def rounded(value: float) -> float:
    """Three digits are more than any record supports."""
    return round(float(f"{max(0.0, value):.3g}"), 3)


def with_findings(document: Mapping[str, Any], findings: Iterable[Finding]) -> dict[str, Any]:
    """The tables of a terminal file, with the values that were found and the list of the fitted keys."""
    tables = {name: dict(table) for name, table in document.items()}
    fitted = []
    for finding in findings:
        if finding.value is not None:
            table, key = finding.key.split(".")
            tables.setdefault(table, {})[key] = finding.value
            fitted += [finding.key] if finding.fitted else []
    return tables | {"calibration": {"fitted": fitted}}
