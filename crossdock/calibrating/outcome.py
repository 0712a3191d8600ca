"""What a calibration found."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from crossdock.calibrating.backtest import backtest
from crossdock.calibrating.cautions import cautions
from crossdock.calibrating.findings import Finding, with_findings
from crossdock.calibrating.fitting import fit_nights
from crossdock.calibrating.site import Site
from crossdock.calibrating.stamps import require_enough, require_work
from crossdock.files.terminal.reader import read_terminal
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.remarks import plain_notes, warnings_among


@dataclass(frozen=True, eq=False)
class Calibration:
    terminal: Terminal  # the given one with the fitted values; every function takes it in place of a file
    findings: dict[str, Finding]  # by dotted key
    backtest: dict[str, dict[str, float]]  # labour, waiting and finish: `recorded` and `predicted`, a night
    nights: pd.DataFrame  # the same by night
    trailers: pd.DataFrame  # each one's recorded and predicted minutes of service
    strip_doors: list[str]
    notes: list[str]
    warnings: list[str]
    file: Path | None = None
    page: Path | None = None

    @property
    def policy(self) -> str | None:
        """None where neither the record nor the given terminal tells it; the same holds for `crew`."""
        return self.terminal.policy

    @property
    def crew(self) -> int | None:
        return self.terminal.crew

    @property
    def counts(self) -> dict[str, int]:
        """The trailers that were used, and those left out for a missing or an implausible stamp."""
        used, missing = int(self.trailers["believed"].sum()), int(self.trailers["recorded"].isna().sum())
        return {"used": used, "missing": missing, "implausible": len(self.trailers) - used - missing}

    @property
    def basis(self) -> str:
        """What the fit rests on, as a sentence."""
        counts = self.counts
        return (
            f"Fitted to {counts['used']:,} trailers on {len(self.nights):,} nights. Left out of the fit and "
            f"of both sides of the test: {counts['missing']:,} with a missing stamp and "
            f"{counts['implausible']:,} with an implausible one."
        )

    def summary(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        settings = {key: finding._asdict() for key, finding in self.findings.items()}
        return {
            "policy": self.policy,
            "crew": self.crew,
            "backtest": self.backtest,
            "settings": {
                key: {name: row[name] for name in row if name != "key"} for key, row in settings.items()
            },
            "nights": len(self.nights),
            "trailers": self.counts,
            "strip_doors": self.strip_doors,
            "notes": self.notes,
            "warnings": self.warnings,
            "file": self.file,
            "page": self.page,
        }


def calibrated(site: Site, notes: list[str]) -> Calibration:
    """Fit all nights, and test the fit. `notes` are those of the readers."""
    fit = fit_nights(site, site.stamps.night)
    require_enough(site.stamps, fit.service.believed)
    require_work(site.stamps.minutes[fit.service.believed], site.units[fit.service.believed])
    test = backtest(site, fit.service.believed)
    strip_doors = [site.terminal.dock.labels[door] for door in site.terms.strip]
    own_notes = [] if site.has_layout else [f"The record's strip doors are {', '.join(strip_doors)}."]
    if site.has_layout and site.terms.stated.any():
        own_notes.append(
            "The times that the terminal gives its further handling systems are taken as true, and are not "
            "fitted."
        )
    return Calibration(
        terminal=read_terminal(with_findings(site.terminal.document, fit.findings)),
        findings={finding.key: finding for finding in fit.findings},
        backtest=test.means(),
        nights=test.nights,
        trailers=test.trailers,
        strip_doors=strip_doors,
        notes=[*plain_notes(notes), *own_notes],
        warnings=[*warnings_among(notes), *site.warnings, *cautions(site, fit, test)],
    )
