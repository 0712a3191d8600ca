"""Opening, scoring and keeping a layout in the editor."""

from typing import Annotated, Literal

from fastapi import APIRouter, Response
from pydantic import Field

from crossdock.app.answers import PRIVATE, Body, Site, answer
from crossdock.commands.site import doors
from crossdock.commands.site.doors import DoorUse
from crossdock.commands.site.overview import editor_overview, plans_overview
from crossdock.commands.site.rescoring import rescore
from crossdock.commands.site.runs import pins_of, plan_of

router = APIRouter(prefix=PRIVATE)


class Door(Body):
    role: Literal["strip", "stack", "closed"]
    loads: list[Annotated[str, Field(min_length=1)]]


class WithDoors(Body):
    doors: list[Door]

    @property
    def uses(self) -> list[DoorUse]:
        return [DoorUse(role=door.role, loads=door.loads) for door in self.doors]


class Scoring(WithDoors):
    policy: str | None = None


class NewToday(WithDoors):
    version: str | None


class NewPlan(NewToday):
    title: str


class PlanName(Body):
    name: str


@router.get("/layout")
def open_layout(site: Site, run: str | None = None, plan: int = 0, file: str | None = None) -> Response:
    """A plan of a run, a kept plan, or else today's layout."""
    if run is not None:
        opened = editor_overview(site.inputs, plan_of(site.jobs, run, plan))
        return answer({**opened, "pins": pins_of(site.jobs, run)})
    if file is None:
        return answer(editor_overview(site.inputs, None))
    version = site.folder.version(file)
    return answer({**editor_overview(site.inputs, doors.kept_plan(site.inputs, file)), "version": version})


@router.post("/layout/score")
def score(site: Site, asked: Scoring) -> Response:
    return answer(rescore(site.inputs, asked.uses, asked.policy))


@router.post("/layout/today")
def keep_as_today(site: Site, asked: NewToday) -> Response:
    doors.keep_as_today(site.inputs, asked.uses, asked.version)
    return answer()


@router.get("/plans")
def plans(site: Site) -> Response:
    return answer({"plans": plans_overview(site.inputs)})


@router.post("/plans/keep")
def keep_plan(site: Site, asked: NewPlan) -> Response:
    return answer({"name": doors.keep_plan(site.inputs, asked.uses, asked.title, asked.version)})


@router.post("/plans/remove")
def remove_plan(site: Site, asked: PlanName) -> Response:
    site.folder.set_aside(doors.kept_plan(site.inputs, asked.name).name)
    return answer()
