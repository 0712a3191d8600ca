"""Putting files into a site: the user's own tables, or a synthetic terminal."""

from crossdock.commands.generate import generate
from crossdock.commands.site.folder import TERMINAL, USUAL_NAMES
from crossdock.commands.site.inputs import SiteInputs
from crossdock.commands.site.names import plain_name
from crossdock.commands.site.terminal_file import change_settings
from crossdock.problems.errors import InputError


def add_table(inputs: SiteInputs, role: str | None, given: str, content: bytes, version: str | None) -> str:
    """Store an upload under a plain form of its name, which is returned. It then serves as `role`, if any."""
    name = plain_name(given)
    if not content:
        raise InputError(f"{name} is empty. Export it again.")
    with inputs.folder.writing:
        inputs.folder.replace(name, content, version)
        if role is not None:
            use_table(inputs, role, name)
    return name


def use_table(inputs: SiteInputs, role: str, name: str | None) -> None:
    """The columns that were chosen for one door chart do not apply to another file."""
    folder = inputs.folder
    with folder.writing:
        if role == "current" and name != folder.name_of(role) and inputs.layout_column():
            change_settings(folder, [(["reading", "layout_column"], None)], folder.version(TERMINAL))
        folder.use(role, name)


def start_from_demo(inputs: SiteInputs) -> None:
    folder = inputs.folder
    with folder.writing:
        if taken := [name for name in (TERMINAL, *USUAL_NAMES.values()) if folder.inside(name).exists()]:
            raise InputError(f"The folder already has {taken[0]}. Start the demo in an empty folder.")
        generate(doors=60, nights=28, seed=1, out=folder.path)
        for role in ("shipments", "current"):
            folder.use(role, USUAL_NAMES[role])


def is_synthetic(inputs: SiteInputs) -> bool:
    """Whether the shipments are those that `generate` wrote, along with its label."""
    folder = inputs.folder
    label, name = folder.path / "SYNTHETIC.txt", folder.name_of("shipments")
    if name != USUAL_NAMES["shipments"] or not label.is_file():
        return False
    return folder.inside(name).stat().st_mtime <= label.stat().st_mtime
