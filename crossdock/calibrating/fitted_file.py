"""The fitted terminal file, with what the record says above each setting."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import tomli_w

from crossdock.calibrating.findings import CONFIDENCE, Finding
from crossdock.calibrating.outcome import Calibration

_WIDTH = 100


def fitted_file(calibration: Calibration) -> bytes:
    """It needs no other file, and holds every setting of the given terminal that was not fitted."""
    opening = (
        f"Written by `crossdock calibrate`. {calibration.basis} Intervals are {CONFIDENCE:.0%}. "
        "If you change a fitted value, take its key out of `fitted` at the end."
    )
    blocks = [_comment(opening), *(_comment(f"Warning: {warning}") for warning in calibration.warnings)]
    document = calibration.terminal.document
    for name in sorted(document, key=lambda name: (name != "dock", name not in ("handling", "yard"))):
        findings = [finding for key, finding in calibration.findings.items() if key.startswith(f"{name}.")]
        blocks += _commented(name, document[name], findings) if findings else [_toml({name: document[name]})]
    return "\n".join(blocks).encode()


def _commented(name: str, table: Mapping[str, Any], findings: list[Finding]) -> Iterator[str]:
    rest = dict(table)
    yield f"[{name}]"
    for finding in findings:
        key = finding.key.removeprefix(f"{name}.")
        setting = _toml({key: rest.pop(key)}) if key in rest else ""
        if finding.value is None:
            yield _comment(f"{key} is not fitted. {finding.remark}") + setting
        else:
            interval = f"  # {finding.interval}" if finding.interval else ""
            yield f"{_comment(finding.remark)}{setting.rstrip()}{interval}\n"
    systems = {key: rest.pop(key) for key in table if isinstance(table[key], Mapping)}
    if rest:
        yield _comment("As given.") + _toml(rest)
    if systems:
        yield _toml({name: systems})


def _toml(tables: Mapping[str, Any]) -> str:
    return tomli_w.dumps(tables, multiline_strings=True)


def _comment(text: str) -> str:
    """Warnings quote the user's text, and TOML admits no control characters in a comment."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return "".join(f"# {line}\n" for line in textwrap.wrap(printable, _WIDTH, break_on_hyphens=False))
