"""The terminal file: the dock, its times, its rules, and how the site's tables are read."""

from typing import Annotated, Any

from fastapi import APIRouter, Request, Response
from pydantic import Field
from starlette.concurrency import run_in_threadpool

from crossdock.app.answers import PRIVATE, Body, Site, answer
from crossdock.commands.site import terminal_file
from crossdock.commands.site.doors import house_rules_of
from crossdock.commands.site.job_files import FITTED
from crossdock.commands.site.overview import terminal_overview
from crossdock.commands.site.runs import run_folder

router = APIRouter(prefix=f"{PRIVATE}/terminal")


class Changes(Body):
    changes: list[tuple[Annotated[list[str], Field(min_length=1, max_length=4)], Any]]
    version: str | None = None


class Fitted(Body):
    run: str
    version: str | None


@router.get("/text")
def text(site: Site) -> Response:
    return answer({"text": terminal_file.terminal_text(site.folder)})


@router.post("/preview")
def preview(site: Site, asked: Changes) -> Response:
    changed = terminal_file.with_changes(terminal_file.terminal_text(site.folder), asked.changes)
    return answer(terminal_overview(terminal_file.terminal_of(site.folder, changed)))


@router.post("/change")
def change(site: Site, asked: Changes) -> Response:
    terminal_file.change_settings(site.folder, asked.changes, asked.version)
    return answer()


@router.post("/replace")
async def replace(
    request: Request, site: Site, version: str | None = None, keep_reading: bool = False
) -> Response:
    given = terminal_file.decoded(await request.body())
    await run_in_threadpool(terminal_file.replace_terminal, site.folder, given, version, keep_reading)
    return answer()


@router.post("/adopt")
def adopt(site: Site, asked: Fitted) -> Response:
    run_folder(site.jobs, asked.run)
    terminal_file.adopt_fitted(site.folder, f"{asked.run}/{FITTED}", asked.version)
    return answer()


@router.get("/rules")
def rules(site: Site) -> Response:
    return answer(house_rules_of(site.inputs))
