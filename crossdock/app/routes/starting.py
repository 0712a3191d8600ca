"""Starting long work: a search, a calibration, and the staffing or the roll-out of a plan."""

from typing import Any, Literal

from fastapi import APIRouter, Response

from crossdock.app.answers import PRIVATE, Body, ServedSite, Site, answer
from crossdock.app.routes.layouts import WithDoors
from crossdock.commands.site import runs, searches, studies
from crossdock.commands.site.doors import plan_bytes
from crossdock.files.source import FileCopy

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

    def arguments(self) -> tuple[dict[str, Any], searches.Pins | None]:
        pins = searches.Pins(self.pins.uses, self.pins.pinned) if self.pins else None
        return self.options.model_dump(exclude_none=True), pins


class RunPlan(Body):
    run: str
    plan: int


class EditedPlan(WithDoors):
    title: str


class StudiedPlan(Body):
    studied_in: str


PlanSource = RunPlan | EditedPlan | StudiedPlan


class StaffingOptions(Body):
    crew: str | None = None
    volume: str | None = None
    shift: float | None = None
    policy: str | None = None


class Staffing(Body):
    source: PlanSource
    options: StaffingOptions


class RolloutOptions(Body):
    step: int | None = None
    policy: str | None = None


class Rollout(Body):
    source: PlanSource
    options: RolloutOptions


@router.post("/search/command")
def search_command(site: Site, asked: Search) -> Response:
    return answer({"command": searches.search_command(site.inputs, asked.arguments()[0])})


@router.post("/search/try")
def try_search(site: Site, asked: Search) -> Response:
    return answer(searches.try_search(site.inputs, *asked.arguments()))


@router.post("/search/start")
def start_search(site: Site, asked: Search) -> Response:
    return answer({"name": searches.start_search(site.inputs, site.jobs, *asked.arguments())})


@router.post("/calibrate")
def calibrate(site: Site) -> Response:
    return answer({"name": studies.start_calibration(site.inputs, site.jobs)})


@router.post("/staffing")
def staffing(site: Site, asked: Staffing) -> Response:
    plan, options = _plan(site, asked.source), asked.options.model_dump(exclude_none=True)
    return answer({"name": studies.start_staffing(site.inputs, site.jobs, plan, options)})


@router.post("/rollout")
def rollout(site: Site, asked: Rollout) -> Response:
    plan, options = _plan(site, asked.source), asked.options.model_dump(exclude_none=True)
    if isinstance(asked.source, RunPlan):
        options |= {"run": asked.source.run, "id": asked.source.plan}
    return answer({"name": studies.start_rollout(site.inputs, site.jobs, plan, options)})


def _plan(site: ServedSite, source: PlanSource) -> FileCopy:
    if isinstance(source, RunPlan):
        return runs.plan_of(site.jobs, source.run, source.plan)
    if isinstance(source, StudiedPlan):
        return runs.plan_studied_in(site.jobs, source.studied_in)
    return FileCopy(source.title, plan_bytes(site.inputs, source.uses))
