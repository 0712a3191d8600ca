"""What the app's screens show of a site, as plain values."""

from contextlib import suppress
from pathlib import PurePosixPath
from typing import Any

from crossdock.commands.site.command_lines import command_line
from crossdock.commands.site.doors import PLANS, DoorUse, read_uses, uses_of
from crossdock.commands.site.folder import TERMINAL, USUAL_NAMES
from crossdock.commands.site.inputs import SiteInputs
from crossdock.commands.site.jobs import Jobs
from crossdock.commands.site.uploads import is_synthetic
from crossdock.files.source import FileCopy
from crossdock.problems.dock.policies import POLICIES
from crossdock.problems.dock.terminal import Terminal
from crossdock.problems.errors import InputError
from crossdock.problems.objectives import OBJECTIVES, objectives_of
from crossdock.reporting.drawing import dock_drawing


def site_overview(inputs: SiteInputs, jobs: Jobs) -> dict[str, Any]:
    """Every screen asks for this, so it reads no table."""
    folder, fault = inputs.folder, None
    # The version is taken first. If the file changes in between, the next write is then refused.
    version = folder.version(TERMINAL)
    try:
        settings = inputs.settings()
    except InputError as error:
        settings, fault = {}, f"{TERMINAL}: {error}"
    return {
        "folder": str(folder.path),
        "name": folder.path.name,
        "synthetic": is_synthetic(inputs),
        "files": {role: folder.name_of(role) for role in USUAL_NAMES},
        "versions": {"terminal": version, "current": inputs.version("current")},
        "tables": folder.tables(),
        "settings": settings,
        "terminal_fault": fault,
        "running": jobs.running(),
        "policies": POLICIES,
        "figures": {name: OBJECTIVES[name]._asdict() for name in objectives_of("layout")},
    }


def terminal_overview(terminal: Terminal) -> dict[str, Any]:
    return {
        "dock": dock_drawing(terminal.dock),
        "defaults": terminal.defaults,
        "closed": sorted(terminal.rules.closed),
        "policy": terminal.policy_or(),
    }


def editor_overview(inputs: SiteInputs, plan: FileCopy | None) -> dict[str, Any]:
    """`doors` is the plan, or else today's layout, or else a dock on which every door is closed."""
    terminal, freight, today = inputs.terminal(), inputs.freight(), None
    with suppress(InputError):  # The screen for today's layout shows its faults.
        if laid_out := inputs.today():
            today = uses_of(laid_out.layout)
    blank = [DoorUse(role="closed", loads=[]) for _ in terminal.dock.labels]
    uses, notes = (today or blank, ()) if plan is None else read_uses(inputs, plan)
    current = inputs.folder.name_of("current")
    kept = plan is not None and plan.name.startswith(f"{PLANS}/")
    return {
        **terminal_overview(terminal),
        "doors": uses,
        "today": today,
        "notes": notes,
        "nights": len(freight.nights),
        "destinations": sorted(zip(freight.destinations, freight.volume.tolist(), strict=True)),
        "command": command_line(
            "evaluate",
            inputs.name("shipments"),
            terminal=TERMINAL,
            layout=plan.name if plan and kept else "PLAN.csv" if plan or not current else current,
            current=current if plan else None,
        ),
    }


def plans_overview(inputs: SiteInputs) -> list[dict[str, Any]]:
    """The kept plans, the latest first."""
    plans = [(inputs.folder.inside(name).stat().st_mtime, name) for name in inputs.folder.tables(PLANS)]
    return [
        {"name": name, "title": PurePosixPath(name).stem, "kept": kept}
        for kept, name in sorted(plans, reverse=True)
    ]
