"""The report of a run, built again from its folder."""

import os
from pathlib import Path

from crossdock.files.atomic import write_atomically
from crossdock.problems.errors import InputError
from crossdock.reporting.page import report_html
from crossdock.results.result import Result, load


def report(run: Result | str | os.PathLike[str], *, out: str | os.PathLike[str] | None = None) -> Path:
    """Write the page to `out`, by default report.html in the run folder, and return its path."""
    result = run if isinstance(run, Result) else load(run)
    if out is not None:
        path = Path(out)
    elif result.folder is not None:
        path = result.folder / "report.html"
    else:
        raise InputError("This result has no run folder. Give `out`, the file to write the report to.")
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"The report is a web page, not {path}. Give --out a name that ends in .html.")
    write_atomically({path: report_html(result).encode()})
    return path
