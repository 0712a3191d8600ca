"""Starting long work, following it, and showing its page."""

from pathlib import PurePosixPath
from typing import Any, Literal
from urllib.parse import quote

from fastapi import APIRouter, Response

from crossdock.app.answers import PRIVATE, Body, Site, answer
from crossdock.app.routes.assets import STATIC
from crossdock.app.routes.layouts import WithDoors
from crossdock.commands.site import runs, starting

# A page from the folder gets an origin of its own, so that it can neither call the app nor read its cookie.
_PAGE_POLICY = (
    "sandbox allow-scripts allow-downloads allow-modals; frame-ancestors 'self'; "
    "default-src 'unsafe-inline' 'unsafe-eval' data: blob:"
)

router = APIRouter(prefix=PRIVATE)


class SearchOptions(Body):
    """The keywords of `layout` that a page may set. None of them names a file or code."""

    objectives: list[str] | None = None
    policy: str | None = None
    max_moves: int | None = None
    limits: dict[str, float | Literal["today"]] | None = None
    strip_doors: str | None = None
    stack_doors: int | None = None
    holdout: float | None = None
    wage: float | None = None
    time: float | None = None
    evaluations: int | None = None
    seed: int | None = None
    jobs: int | None = None


class PinnedDoors(WithDoors):
    pinned: list[int]


class Search(Body):
    options: SearchOptions
    pins: PinnedDoors | None = None

    def arguments(self) -> tuple[dict[str, Any], starting.Pins | None]:
        pins = starting.Pins(self.pins.uses, self.pins.pinned) if self.pins else None
        return self.options.model_dump(exclude_none=True), pins


class RunName(Body):
    name: str


@router.post("/search/command")
def search_command(site: Site, asked: Search) -> Response:
    return answer({"command": starting.search_command(site.inputs, asked.arguments()[0])})


@router.post("/search/try")
def try_search(site: Site, asked: Search) -> Response:
    return answer(starting.try_search(site.inputs, *asked.arguments()))


@router.post("/search/start")
def start_search(site: Site, asked: Search) -> Response:
    return answer({"name": starting.start_search(site.inputs, site.jobs, *asked.arguments())})


@router.post("/calibrate")
def calibrate(site: Site) -> Response:
    return answer({"name": starting.start_calibration(site.inputs, site.jobs)})


@router.get("/runs")
def listing(site: Site) -> Response:
    return answer({"runs": [{**run, "progress": None} for run in runs.list_runs(site.jobs)]})


@router.get("/run")
def run(site: Site, name: str) -> Response:
    return answer(runs.describe_run(site.jobs, name))


@router.post("/run/stop")
def stop(site: Site, asked: RunName) -> Response:
    site.jobs.stop(asked.name)
    return answer()


@router.post("/run/resume")
def resume(site: Site, asked: RunName) -> Response:
    runs.run_folder(site.jobs, asked.name)
    starting.resume(site.inputs, site.jobs, asked.name)
    return answer()


@router.post("/run/remove")
def remove(site: Site, asked: RunName) -> Response:
    runs.remove_run(site.jobs, asked.name)
    return answer()


@router.get("/run/page")
def page(site: Site, name: str, download: bool = False) -> Response:
    """The run's offline page. Inside the app it also tells the app which plan is chosen."""
    content, headers = runs.page_of(site.jobs, name), {"content-security-policy": _PAGE_POLICY}
    if download:
        headers["content-disposition"] = (
            f"attachment; filename*=UTF-8''{quote(PurePosixPath(name).name)}.html"
        )
    else:
        before, end, after = content.rpartition(b"</body>")
        content = b"".join(
            [before, b"<script>", (STATIC / "framed.js").read_bytes(), b"</script>", end, after]
        )
    return Response(content, media_type="text/html", headers=headers)
