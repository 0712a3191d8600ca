"""The site as a whole, and its tables."""

from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse
from starlette.concurrency import run_in_threadpool

from crossdock.app.answers import PRIVATE, Body, Site, answer
from crossdock.app.guard import LARGEST_BODY, LARGEST_UPLOAD
from crossdock.commands.site import reading, uploads
from crossdock.commands.site.command_lines import command_line
from crossdock.commands.site.folder import TERMINAL
from crossdock.commands.site.names import TABLE_SUFFIXES
from crossdock.commands.site.overview import site_overview
from crossdock.problems.errors import InputError

Role = Literal["shipments", "current", "record"]

router = APIRouter(prefix=PRIVATE)


class TableChoice(Body):
    role: Role
    name: str | None


@router.get("/site")
def overview(site: Site) -> Response:
    limits = {"table": LARGEST_UPLOAD, "terminal": LARGEST_BODY, "suffixes": TABLE_SUFFIXES}
    return answer({**site_overview(site.inputs, site.jobs), "uploads": limits})


@router.post("/demo")
def demo(site: Site) -> Response:
    uploads.start_from_demo(site.inputs)
    return answer()


@router.post("/tables/upload")
async def upload(
    request: Request, site: Site, name: str, role: Role | None = None, version: str | None = None
) -> Response:
    stored = await run_in_threadpool(
        uploads.add_table, site.inputs, role, name, await request.body(), version
    )
    return answer({"name": stored})


@router.post("/tables/use")
def use(site: Site, choice: TableChoice) -> Response:
    uploads.use_table(site.inputs, choice.role, choice.name)
    return answer()


@router.get("/download")
def download(site: Site, name: str) -> Response:
    path = site.folder.inside(name)
    if path.suffix.lower() not in (*TABLE_SUFFIXES, ".toml") or not path.is_file():
        raise InputError(f"The site's folder has no table {name!r}.")
    return FileResponse(path, media_type="application/octet-stream", filename=path.name)


@router.get("/shipments")
def shipments(site: Site) -> Response:
    terminal = TERMINAL if site.folder.version(TERMINAL) else None
    command = command_line("check", site.inputs.name("shipments"), terminal=terminal)
    return answer({**reading.shipments_reading(site.inputs), "command": command})


@router.get("/chart")
def chart(site: Site) -> Response:
    return answer(reading.chart_reading(site.inputs))
