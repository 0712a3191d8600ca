"""What `staffing` returns: the nights of each crew, summed up, and the least crew that meets the goal."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from crossdock.results.advice import TODAY
from crossdock.results.crews import StaffingSettings, good_nights

PLAN = "plan"

_MEANS = (
    *("trailers", "units", "finish", "waiting", "missed", "too_late", "avoidable", "labour"),
    *("paid_hours", "overtime_hours"),
)


@dataclass(frozen=True, eq=False)
class Staffing:
    """In every table, `layout` is "plan" for the given layout and "today" for the current one."""

    nights: pd.DataFrame  # a row per layout, volume, crew and night
    settings: StaffingSettings
    policies: Mapping[str, str]  # by layout, as is the next
    strip_doors: Mapping[str, int]
    todays_crew: int | None  # from the terminal file
    notes: Sequence[str]
    warnings: Sequence[str]
    defaults: Mapping[str, Any]
    page: Path | None = None

    @cached_property
    def rows(self) -> pd.DataFrame:
        """A row per layout, volume and crew, with means a night."""
        return self._summed(["layout", "volume", "crew"])

    @cached_property
    def weekdays(self) -> pd.DataFrame:
        """As `rows`, for each weekday by itself."""
        return self._summed(["layout", "volume", "weekday", "crew"])

    @cached_property
    def least(self) -> pd.DataFrame:
        """Per layout and volume, the row of the least crew that meets the goal; empty cells if none does."""
        return self._least(self.rows, ["layout", "volume"])

    @cached_property
    def least_by_weekday(self) -> pd.DataFrame:
        return self._least(self.weekdays, ["layout", "volume", "weekday"])

    @cached_property
    def savings(self) -> pd.DataFrame:
        """Per volume, what the plan saves on today's layout; no rows without that.

        `workers` is the difference of the two least crews, where both are known. The other savings are those
        at one `crew`: the terminal's if that was tried, else today's least, else the largest tried.
        """
        rows, crews = self.rows.set_index(["layout", "volume", "crew"]), self.settings.crews
        least, savings = self.least.set_index(["layout", "volume"])["crew"], []
        for volume in self.settings.volumes if TODAY in self.policies else ():
            before, after = least[TODAY, volume], least[PLAN, volume]
            crew = crews[-1] if pd.isna(before) else before
            crew = self.todays_crew if self.todays_crew in crews else crew
            saved = rows.loc[TODAY, volume, crew] - rows.loc[PLAN, volume, crew]
            workers = before - after if self.is_exact(before) and self.is_exact(after) else None
            savings.append((volume, workers, crew, saved["finish"], saved["paid_hours"], saved["missed"]))
        columns = ["volume", "workers", "crew", "finish", "paid_hours", "missed"]
        return pd.DataFrame(savings, columns=columns).astype({"workers": "Int64"})

    def is_exact(self, least_crew: Any) -> bool:
        """Whether a least crew was found, and a smaller one was tried and failed."""
        return not pd.isna(least_crew) and (least_crew > self.settings.crews[0] or least_crew == 1)

    def with_tolerance(self, tolerance: float) -> "Staffing":
        """The same nights, judged by another tolerance."""
        settings = replace(self.settings, tolerance=tolerance)
        nights = self.nights.assign(good=good_nights(self.nights, settings))
        return replace(self, nights=nights, settings=settings)

    def summary(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        tables = ("rows", "least", "savings", "weekdays", "least_by_weekday")
        return {
            **{name: getattr(self, name).to_dict("records") for name in tables},
            "settings": asdict(self.settings),
            "policies": self.policies,
            "strip_doors": self.strip_doors,
            "notes": self.notes,
            "warnings": self.warnings,
            "defaults": self.defaults,
            "page": self.page,
        }

    def _summed(self, keys: list[str]) -> pd.DataFrame:
        groups = self.nights.groupby(keys, observed=True)
        table = groups[[name for name in _MEANS if name in self.nights]].mean()
        table.insert(0, "nights", groups.size())
        table["late_finish"] = groups["finish"].quantile(self.settings.share)
        table["good_nights"] = groups["good"].mean()
        return table.reset_index()

    def _least(self, table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
        enough = table[table["good_nights"] >= self.settings.share - 1e-9].drop_duplicates(keys)
        least = table[keys].drop_duplicates().merge(enough, how="left", on=keys)
        return least.astype({"crew": "Int64", "nights": "Int64"})
