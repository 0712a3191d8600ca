"""A header as a set of words, with abbreviations written out: `TrlrNbr` is {trailer, number}."""

import re
import unicodedata
from functools import lru_cache

_CACHED = 8192  # more than the headers of the widest table
_BRACKETED = re.compile(r"[(\[{\uff08]([^)\]}\uff09]*)[)\]}\uff09]")  # also full-width ones
_UNIT_WORD = re.compile(
    r"[ _/](?:in[ _])?(kgs?|lbs?|t|m3|m³|cbm|m|ft|mins?|minutes|minuten|h|hours|s|seconds|hhmm|utc|local)$"
)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_INITIALS = re.compile(r"(?<![a-z0-9])([a-z])[/.]([a-z])(?![a-z0-9])")  # H/U, I/B

MEASURE_UNITS = dict.fromkeys(["kg", "kgs", "lb", "lbs", "t"], "weight")
MEASURE_UNITS |= dict.fromkeys(["m3", "m³", "cbm", "ft3", "ft³", "cuft"], "cube")

_SPELLINGS = {
    "actual": "act actl",
    "arrival": "arr arrv arriv arvl arrive arrived arrives ankunft ankunfts",
    "center": "centre ctr cntr",
    "code": "cd",
    "count": "cnt ct qty quantity anzahl",
    "cube": "volume vol volumen",
    "date": "dt dte datum",
    "destination": "dest dst destn ziel",
    "direction": "dir richtung",
    "door": "dr tor",
    "employee": "emp empl mitarbeiter",
    "end": "ended finish finished complete completed completion done stop ende",
    "handling": "hdlg hndl hndlg",
    "inbound": "ib inb incoming",
    "level": "lvl",
    "location": "loc",
    "next": "nxt",
    "number": "no nr nbr num nummer",
    "operating": "op ops oper operation operations operational",
    "origin": "orig org",
    "outbound": "ob outb outgoing",
    "pallet": "plt",
    "pallets": "plts paletten",
    "planned": "plan sched scheduled expected est estimated",
    "service": "svc serv srvc",
    "shift": "schicht",
    "start": "started begin began beginn",
    "status": "stat sts",
    "terminal": "term trm",
    "time": "tm ts datetime timestamp dttm dtm stamp zeit uhrzeit",
    "total": "tot ttl",
    "trailer": "trl trlr",
    "unload": "unloading unloaded unld strip stripping stripped entlade entladung",
    "weight": "wt wgt wght gewicht",
}
_WRITTEN_OUT = {short: word for word, shorts in _SPELLINGS.items() for short in (word, *shorts.split())}
_FILLERS = {"of", "the", "at", "on", "by", "der", "des"}
# The words that are looked for inside a header written without spaces, such as NEXTTERM.
_PARTS = {word for word in _WRITTEN_OUT if len(word) > 2}
_PARTS |= {"id", "no", "nr", "in", "dt", "name", "truck", "gate", "check", "sort", "units", "type", "lkw"}


@lru_cache(maxsize=_CACHED)
def header_key(header: str) -> str:
    """Equal for `Handling Units`, `handling_units` and `HandlingUnits (pcs)`."""
    text = _BRACKETED.sub("", header.casefold()).strip() or header.casefold()
    return "".join(filter(str.isalnum, _unaccented(_UNIT_WORD.sub("", text))))


def header_unit(header: str) -> str:
    """`kg` for `Weight (kg)` and `weight_kg`."""
    found = _BRACKETED.search(header.casefold()) or _UNIT_WORD.search(header.casefold())
    return found[1].strip(" .") if found else ""


@lru_cache(maxsize=_CACHED)
def header_words(header: str) -> frozenset[str]:
    """The words that say what a column holds. Its unit counts only where that is a weight or a cube."""
    text = _CAMEL_CASE.sub(" ", _BRACKETED.sub(" ", header)).casefold().strip()
    text = _INITIALS.sub(r"\1\2", _unaccented(_UNIT_WORD.sub("", text)))
    text = re.sub(r"^#|(?:#|\bno\.?|\bnbr|\bnum|\bnumber)[ _]*of(?![a-z])", " count ", text)
    parts = [part for word in re.findall(r"[^\W_]+", text.replace("#", " number ")) for part in _split(word)]
    words = {_WRITTEN_OUT.get(part, part) for part in parts} - _FILLERS
    if header_unit(header) in MEASURE_UNITS:
        words.add(MEASURE_UNITS[header_unit(header)])
    return frozenset(words - {"date"} if "time" in words else words)  # A date and time is a time.


def bracketed_words(header: str) -> frozenset[str]:
    """{outbound} for `Trailer (Outbound)`."""
    return header_words(" ".join(_BRACKETED.findall(header)))


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_UMLAUTS))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=_CACHED)
def _split(word: str) -> tuple[str, ...]:
    """The known words that were run together to make this one, or else the word itself."""
    if word not in _PARTS:
        for length in range(min(len(word) - 2, 12), 1, -1):
            if word[:length] in _PARTS and set(rest := _split(word[length:])) <= _PARTS:
                return (word[:length], *rest)
    return (word,)
