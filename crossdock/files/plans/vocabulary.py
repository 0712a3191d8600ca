"""The headers and the role words of layout files and door charts, in English and German."""

from crossdock.files.tables.headers import Column
from crossdock.files.tables.vocabulary import DESTINATION, DOOR, TRAILER

LAYOUT_COLUMNS = (
    DOOR,
    Column(
        "role", "text", ("rolle", "funktion"), fallbacks=("type", "use", "function", "typ", "art", "nutzung")
    ),
    DESTINATION._replace(blank=True),
    TRAILER._replace(required=False, blank=True, fallbacks=()),
    Column("operation", required=False, blank=True),
    Column("id", required=False, blank=True),
)

_ROLES = {
    "strip": "inbound in receiving unloading eingang wareneingang entladung entladen",
    "stack": "outbound out shipping loading ausgang warenausgang beladung beladen",
    "closed": "unused spare geschlossen gesperrt",
}
ROLE_WORDS = {word: role for role, words in _ROLES.items() for word in (role, *words.split())}
