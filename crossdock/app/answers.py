"""What the routes share: the site that they serve, and the form of their answers."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Request, Response
from pydantic import BaseModel, ConfigDict

from crossdock.commands.site.folder import SiteFolder
from crossdock.commands.site.inputs import SiteInputs
from crossdock.commands.site.jobs import Jobs
from crossdock.files.writing import json_text

PRIVATE = "/app"  # the prefix of the routes that only the app's own pages call


@dataclass(frozen=True)
class ServedSite:
    folder: SiteFolder
    inputs: SiteInputs
    jobs: Jobs


async def _served(request: Request) -> ServedSite:
    return request.app.state.site


# A route that has an argument of this type is handed the site.
Site = Annotated[ServedSite, Depends(_served)]


class Body(BaseModel):
    """A request's JSON. A key that is not declared is refused, so none can reach the Python API."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


def answer(content: Any = None, status: int = 200) -> Response:
    """JSON, also from NumPy's values, with null for a figure that is not a number."""
    return Response(json_text({} if content is None else content), status, media_type="application/json")
