"""The headers and the words of layout files and door charts, in English and German."""

import re

from crossdock.files.tables.headers import Column
from crossdock.files.tables.vocabulary import DESTINATION, DOOR, TRAILER

ROLE = Column(
    "role",
    "text",
    ("rolle", "funktion"),
    fallbacks=("type", "use", "usage", "function", "typ", "art", "nutzung"),
)
_CUTOFF = Column(
    "cutoff",
    "text",
    ("cut", "cut_time", "cut_off", "cutoff_time", "cut_off_time", "ladeschluss"),
    required=False,
    blank=True,
)
LAYOUT_COLUMNS = (
    DOOR,
    ROLE,
    DESTINATION._replace(blank=True, synonyms=(*DESTINATION.synonyms, "destinations", "load_to", "loads_to")),
    TRAILER._replace(required=False, blank=True, fallbacks=()),
    _CUTOFF,
    Column("operation", required=False, blank=True),
    Column("id", required=False, blank=True),
    Column("stage", required=False, blank=True),
)

_ROLES = {
    "strip": "inbound, in, ib, receiving, unload, unloading, stripping, eingang, wareneingang, entladung, "
    "entladen",
    "stack": "outbound, out, ob, shipping, load, loading, stacking, ausgang, warenausgang, beladung, "
    "beladen, verladung, verladen",
    "closed": "unused, spare, empty, not used, not in use, out of service, out of order, out of use, oos, "
    "down, broken, blocked, unavailable, not available, inactive, vacant, maintenance, under repair, "
    "geschlossen, gesperrt, defekt, ausser betrieb, ungenutzt",
}
_DASHES = re.compile("[-\u2013\u2014]+")
_DITTO = ('"', "''", "\u201d", "\u3003", "^", "ditto", "same", "same as above", "dto.")
_NOTHING = ("", "na", "n/a", "none", "null")
_CATCH_ALL = (
    "all other, all others, other, others, everything else, catch all, rest, misc, sonstige, alle anderen"
)


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


_ROLE_WORDS = {_letters(word): role for role, words in _ROLES.items() for word in (role, *words.split(","))}


def role_of(text: str) -> str:
    """`strip`, `stack` or `closed` for a word such as LOAD, `I/B` or `Strip door`; otherwise empty."""
    return _ROLE_WORDS.get(_letters(text).removesuffix("door"), "")


def role_in_place_of_destination(text: str) -> str:
    """The role that a chart means by STRIP or `n/a` in a shift's column. Short words may be real names."""
    if _DASHES.fullmatch(text) or text.casefold() in ("n/a", "none"):
        return "closed"
    role = role_of(text)
    return role if role != "stack" and len(_letters(text)) > 4 else ""


def is_blank(text: str) -> bool:
    """Whether a cell only says, by a dash or `n/a`, that it has nothing to say."""
    return text.casefold() in _NOTHING or bool(_DASHES.fullmatch(text))


def is_ditto(text: str) -> bool:
    return text.casefold() in _DITTO


def is_catch_all(name: str) -> bool:
    """Whether the name can stand for every destination that a layout does not list."""
    return name == "*" or _letters(name) in map(_letters, _CATCH_ALL.split(","))
