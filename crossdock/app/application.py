"""The app's routers behind its guard, and how a refusal reaches the user."""

import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.concurrency import run_in_threadpool
from starlette.types import ASGIApp

from crossdock.app.access import Access
from crossdock.app.answers import PRIVATE, ServedSite, answer
from crossdock.app.guard import Guard
from crossdock.app.routes import assets, layouts, runs, site, starting, terminal
from crossdock.commands.site.folder import ConflictError, SiteFolder
from crossdock.commands.site.inputs import SiteInputs
from crossdock.commands.site.jobs import Jobs
from crossdock.problems.errors import InfeasibleError, InputError

ROUTERS = (
    assets.router,
    site.router,
    terminal.router,
    layouts.router,
    starting.router,
    runs.router,
)


def application(folder: SiteFolder, access: Access) -> ASGIApp:
    served = ServedSite(folder, SiteInputs(folder), Jobs(folder))

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        await run_in_threadpool(served.jobs.close)

    # FastAPI's own documentation pages would load scripts from the internet.
    app = FastAPI(lifespan=lifespan, openapi_url=None, redirect_slashes=False)
    app.state.site = served
    for router in ROUTERS:
        app.include_router(router)
    for kind in (InputError, InfeasibleError, OSError, RequestValidationError):
        app.add_exception_handler(kind, _refusal)
    return Guard(app, access)


async def _refusal(request: Request, error: Exception) -> Response:
    """The pages get their refusals with status 200, since a browser logs any other as a fault of the page."""
    text = _sentence(error).replace(f"{request.app.state.site.folder.path}{os.sep}", "")
    if not request.url.path.startswith(f"{PRIVATE}/"):
        return answer({"error": text}, 500 if isinstance(error, OSError) else 400)
    conflict = {"conflict": True, "version": error.version} if isinstance(error, ConflictError) else {}
    return answer({"refused": text, **conflict})


def _sentence(error: Exception) -> str:
    if isinstance(error, RequestValidationError):
        return " ".join(f"{fault['loc'][-1]}: {fault['msg']}." for fault in error.errors()[:3])
    if isinstance(error, InfeasibleError):
        return f"No layout can obey the rules. {error}"
    if isinstance(error, OSError):
        return f"{error}. If the file is open in Excel, close it there. Check the free space too."
    return str(error)
