"""From a site's record of doors and stamps to a terminal file with its own times."""

import dataclasses
import os
from pathlib import Path

from crossdock.calibrating.fitted_file import fitted_file
from crossdock.calibrating.outcome import Calibration, calibrated
from crossdock.calibrating.site import site_of
from crossdock.files.atomic import is_page, require_new, write_atomically
from crossdock.files.plans.layouts import LayoutColumns
from crossdock.files.plans.reconciling import read_reconciled
from crossdock.files.shipments.reader import read_record
from crossdock.files.source import Source
from crossdock.files.terminal.reader import TerminalSource, read_terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight
from crossdock.reporting.calibration import calibration_page


def calibrate(
    record: Source | Freight,
    terminal: TerminalSource,
    *,
    layout: Source | None = None,
    layout_column: LayoutColumns = None,
    out: str | os.PathLike[str] | None = None,
) -> Calibration:
    """Fit the model to the record, and test it on nights that the fit did not see.

    `layout` is the one that was in use. `out` receives the fitted terminal file, and a page is written
    beside it. Neither may exist yet.
    """
    paths = None if out is None else _new_files(Path(out))
    given = read_terminal(terminal)
    freight = read_record(record, terminal=given)
    if layout is not None:
        given, freight, today, notes = read_reconciled(layout, given, freight, layout_column)
    elif layout_column:
        raise InputError("--layout-column names a column of the layout. Give --layout too.")
    else:
        today, notes = None, ()
    calibration = calibrated(site_of(given, freight, today), list(dict.fromkeys([*freight.notes, *notes])))
    if paths is None:
        return calibration
    file, page = paths
    calibration = dataclasses.replace(calibration, file=file, page=page)
    write_atomically({file: fitted_file(calibration), page: calibration_page(calibration).encode()})
    return calibration


def _new_files(file: Path) -> tuple[Path, Path]:
    if file.is_dir() or is_page(file):
        raise InputError(f"--out is {file}. Give a name for the fitted terminal file, such as fitted.toml.")
    paths = file, file.with_suffix(".html")
    require_new(*paths)
    return paths
