"""Who may talk to the server: the checks on a request's Host, Origin and token."""

import ipaddress
import secrets
import socket
from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import urlsplit

from crossdock.problems.errors import InputError

SHORTEST_TOKEN = 16


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


@dataclass(frozen=True)
class Access:
    host: str  # the address or name that the server listens on
    token: str | None

    @classmethod
    def for_host(cls, host: str, token: str | None = None) -> "Access":
        """Off loopback there is always a token: the given one, or a new one."""
        if token is not None and (len(token) < SHORTEST_TOKEN or not _fits_a_cookie(token)):
            raise InputError(
                f"The token must have {SHORTEST_TOKEN} or more letters, digits, dashes or underscores. "
                "Correct CROSSDOCK_TOKEN, or leave it unset to have one made."
            )
        return cls(host, token or (None if is_loopback(host) else secrets.token_urlsafe(24)))

    def knows_host(self, header: str) -> bool:
        """A stranger's name can be pointed at this machine (DNS rebinding), so only its own names count."""
        try:
            parts = urlsplit(f"//{header}")
            name, _ = parts.hostname or "", parts.port
        except ValueError:
            return False
        if parts.netloc != header or "@" in header:
            return False
        if is_loopback(name) or is_loopback(self.host):
            return is_loopback(name)
        own = socket.gethostname().lower()
        return _is_address(name) or name in (self.host.lower(), own, f"{own}.local")

    def admits(self, token: str | None) -> bool:
        return self.token is None or secrets.compare_digest((token or "").encode(), self.token.encode())


def comes_from_another_site(headers: Mapping[str, str], opens_the_app: bool) -> bool:
    """Whether a browser sent this for a page that is not ours. Such a page may only link to the app."""
    origin, host = headers.get("origin"), headers.get("host", "")
    if origin is not None and origin.lower() not in (f"http://{host}".lower(), f"https://{host}".lower()):
        return True
    return headers.get("sec-fetch-site", "none") not in ("none", "same-origin") and not opens_the_app


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _fits_a_cookie(token: str) -> bool:
    return token.isascii() and token.replace("-", "").replace("_", "").isalnum()
