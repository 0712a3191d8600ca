"""Every request passes here first, whichever router answers it."""

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from crossdock.app.access import Access, comes_from_another_site

LARGEST_UPLOAD = 200_000_000  # bytes, for a table
LARGEST_BODY = 8_000_000  # bytes, for any other request
_UPLOADS = "/app/tables/upload"

# A response that sets one of these itself keeps its own.
_HEADERS = {
    "content-security-policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; object-src 'none'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, access: Access) -> None:
        self.app, self.access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        limit = LARGEST_UPLOAD if scope["path"] == _UPLOADS else LARGEST_BODY
        answer = self._answer_in_its_place(HTTPConnection(scope), limit)
        await (answer or self.app)(scope, _limited(receive, limit), send_with_headers)

    def _answer_in_its_place(self, request: HTTPConnection, limit: int) -> Response | None:
        headers, access = request.headers, self.access
        opens_the_app = request.scope.get("method") == "GET" and request.scope["path"] == "/"
        if not access.knows_host(headers.get("host", "")):
            return PlainTextResponse("This is not the server's name. Open the address that it printed.", 421)
        if comes_from_another_site(headers, opens_the_app):
            return PlainTextResponse("Requests from other web pages are refused.", 403)
        if access.token is not None:
            # Browsers send a cookie to every port of a host, so each server needs a name of its own.
            cookie = f"crossdock-{(request.scope.get('server') or ('', 0))[1]}"
            if opens_the_app and access.admits(request.query_params.get("token")):
                # The redirect takes the token out of the address bar.
                welcome = RedirectResponse("/", 303)
                welcome.set_cookie(cookie, access.token, httponly=True, samesite="lax")
                return welcome
            bearer = headers.get("authorization", "").removeprefix("Bearer ")
            if not (access.admits(request.cookies.get(cookie)) or access.admits(bearer)):
                text = "This server needs its token. Open the whole address that it printed when it started."
                return PlainTextResponse(text, 401, {"www-authenticate": "Bearer"})
        length = headers.get("content-length", "0")
        if not length.isdecimal() or int(length) > limit:
            return PlainTextResponse(_too_large(limit), 413)
        return None


def _limited(receive: Receive, limit: int) -> Receive:
    """A body that is sent in chunks declares no length, so it is counted as it arrives."""
    received = 0

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise HTTPException(413, _too_large(limit))
        return message

    return counting


def _too_large(limit: int) -> str:
    return f"This is more than the limit of {limit // 1_000_000} MB."
