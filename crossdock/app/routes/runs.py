"""Following long work, stopping and resuming it, and showing its page."""

from pathlib import PurePosixPath
from urllib.parse import quote

from fastapi import APIRouter, Response

from crossdock.app.answers import PRIVATE, Body, Site, answer
from crossdock.app.routes.assets import STATIC
from crossdock.commands.site import runs, searches

# A page from the folder gets an origin of its own, so that it can neither call the app nor read its cookie.
_PAGE_POLICY = (
    "sandbox allow-scripts allow-downloads allow-modals; frame-ancestors 'self'; "
    "default-src 'unsafe-inline' 'unsafe-eval' data: blob:"
)

router = APIRouter(prefix=PRIVATE)


class RunName(Body):
    name: str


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
    searches.resume(site.inputs, site.jobs, asked.name)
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
        content = _framed(content)
    return Response(content, media_type="text/html", headers=headers)


def _framed(page: bytes) -> bytes:
    style, script = ((STATIC / f"framed.{kind}").read_bytes() for kind in ("css", "js"))
    before, end, after = page.replace(b"</head>", b"<style>%s</style></head>" % style, 1).rpartition(
        b"</body>"
    )
    return b"".join([before, b"<script>%s</script>" % script, end, after])
