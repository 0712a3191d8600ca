"""The app's page, scripts and styles, and those that it shares with the report."""

from functools import cache
from pathlib import Path

from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse

from crossdock.app.answers import PRIVATE
from crossdock.reporting import shell

STATIC = Path(__file__).parents[1] / "static"

# Windows takes these from its registry, where a script is often plain text, which browsers refuse to run.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}

router = APIRouter()


@cache
def _files() -> dict[str, Path]:
    """Only what is listed here is served, so no path from a request is ever opened."""
    return {
        **{
            f"{prefix}/{path.relative_to(folder).as_posix()}": path
            for prefix, folder in (("static", STATIC), ("report", shell.HERE))
            for path in folder.rglob("*")
            if path.suffix in _TYPES
        },
        "report/plotly.js": shell.plotly_script(),
    }


@router.get("/")
async def page() -> FileResponse:
    return FileResponse(STATIC / "index.html", media_type="text/html")


@router.get(PRIVATE + "/assets/{name:path}")
async def asset(name: str) -> FileResponse:
    if name not in _files():
        raise HTTPException(404)
    return FileResponse(_files()[name], media_type=_TYPES[_files()[name].suffix])
