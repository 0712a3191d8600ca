"""The terminal file's [reading] table: the reading options that a site would otherwise type every time."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from crossdock.files.section import Section

_TEXTS = ("sheet", "trailers", "dates", "decimal", "encoding")
_TABLES = ("column", "per_trip", "layout_column")
_KEYWORDS = {"from": "from_date", "to": "to_date"}  # `from` cannot be a keyword in Python.
_KEYS = (*_TEXTS, *_TABLES, *_KEYWORDS, "where", "drop_nights", "day_starts")


def read_reading(values: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The options under their names in Python. Their readers check what the values mean."""
    section = Section(values, "reading", _KEYS)
    options = dict(section.values)
    options |= {key: section.text(key) for key in _TEXTS if key in section}
    options |= {key: section.table(key).values for key in _TABLES if key in section}
    if "trailers" in options and (
        Path(options["trailers"]).suffix or (folder / options["trailers"]).is_file()
    ):
        options["trailers"] = folder / options["trailers"]
    return {_KEYWORDS.get(key, key): value for key, value in options.items()}
