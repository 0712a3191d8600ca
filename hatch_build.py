"""Puts the four inner packages, which are folders at the top of the repository, into the wheel."""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_INNER = ("evo", "operators", "problems", "evaluators")


class InnerPackages(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # The setting `force-include` would also copy them into an editable install, to go stale there.
        if version != "editable":
            build_data["force_include"].update({name: f"crossdock/{name}" for name in _INNER})
