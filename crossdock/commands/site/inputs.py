"""The site's files as the readers understand them, read again only when a file has changed."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from crossdock.commands.site.folder import TERMINAL, SiteFolder
from crossdock.commands.site.terminal_file import confined, terminal_of, terminal_text
from crossdock.files.plans.reconciling import LaidOut, read_reconciled
from crossdock.files.section import toml_tables
from crossdock.files.shipments.reader import read_shipments
from crossdock.files.source import FileCopy
from crossdock.files.terminal.reader import terminal_reading
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.freight.shipments import Freight

Value = TypeVar("Value")

_LACKING = {
    "shipments": "The site has no shipments yet. Add an export under Shipments.",
    "current": "The site has no layout for today yet. Add it under Today.",
}


class SiteInputs:
    def __init__(self, folder: SiteFolder) -> None:
        self.folder = folder
        self._kept: dict[str, tuple[Hashable, Any]] = {}
        self._locks: dict[str, threading.Lock] = {}

    def kept(self, what: str, key: Hashable, make: Callable[[], Value]) -> Value:
        """The last thing that was made under the name `what`, if its `key` is the same."""
        with self._locks.setdefault(what, threading.Lock()):
            if what not in self._kept or self._kept[what][0] != key:
                self._kept[what] = key, make()
            return self._kept[what][1]

    def name(self, role: str) -> str:
        if (name := self.folder.name_of(role)) is None:
            raise InputError(_LACKING[role])
        return name

    def version(self, role: str) -> str | None:
        return self.folder.version(self.folder.name_of(role))

    def settings(self) -> dict[str, Any]:
        """The terminal file's tables as they are written."""
        return toml_tables(terminal_text(self.folder).encode())

    def terminal_file(self) -> FileCopy:
        return confined(self.folder, terminal_text(self.folder))

    def terminal_key(self) -> Hashable:
        """It changes with the terminal file, and with any table that the file may name."""
        times = ((name, self.folder.inside(name).stat().st_mtime_ns) for name in self.folder.tables())
        return self.folder.version(TERMINAL), *times

    def terminal(self) -> Terminal:
        if "dock" not in self.settings():
            raise InputError("The dock is not described yet. Do that under Dock.")
        text = terminal_text(self.folder)
        return self.kept("terminal", self.terminal_key(), lambda: terminal_of(self.folder, text))

    def freight_key(self) -> Hashable:
        reading = dict(terminal_reading(self.terminal_file()))
        reading.pop("layout_column", None)
        second = self.terminal_key() if "trailers" in reading else None
        return self.version("shipments"), repr(reading), second

    def freight(self) -> Freight:
        def read() -> Freight:
            return read_shipments(self.folder.read(self.name("shipments")), terminal=self.terminal_file())

        return self.kept("freight", self.freight_key(), read)

    def layout_column(self) -> dict[str, str]:
        return dict(terminal_reading(self.terminal_file()).get("layout_column", {}))

    def key(self) -> Hashable:
        return self.freight_key(), self.terminal_key(), self.version("current")

    def today(self) -> LaidOut | None:
        """Today's layout as a search takes it, and the terminal with its chart's cut times."""
        if (name := self.folder.name_of("current")) is None:
            return None

        def read() -> LaidOut:
            chart = self.folder.read(name)
            return read_reconciled(chart, self.terminal(), self.freight(), spare_doors=True)

        return self.kept("today", self.key(), read)
