"""A layout's cells that name several destinations, such as `ABQ/BOI/BIL`."""

import difflib
import re
from collections.abc import Collection, Iterable, Sequence
from itertools import combinations_with_replacement

from crossdock.files.names import name_key, respelled

# The surest separator comes first, so that `Portland, OR/Reno, NV` is split at its slash alone.
_SEPARATORS = (r"/", r"[;|\\]", r",", r"\+|&| and | und ")


def split_cells(cells: Iterable[str], known: Sequence[str]) -> tuple[dict[str, list[str]], list[str]]:
    """The destinations in each cell, and the unknown names that may stand for a known one.

    Those hold a known name, as `CHI overflow` does, or look like a slip for one that has no door.
    A cell that is a `known` destination is never split. `Dallas/Fort Worth` may also just have no freight
    in this file. It then stays whole unless that would leave a known destination without a door.
    """
    spelling = respelled(cells, known)
    keys = set(map(name_key, known))
    parts = {
        cell: [cell] if name_key(spelt) in keys else _parts(_spaced_like(cell, known), known, keys)
        for cell, spelt in spelling.items()
    }
    alone = {name_key(spelling[cell]) for cell, own in parts.items() if len(own) == 1}
    for cell, own in parts.items():
        found = [name_key(name) for name in own if name_key(name) in keys]
        if len(found) < len(own) and alone.issuperset(found):
            parts[cell] = [cell]
    names = dict.fromkeys(name for own in parts.values() for name in own)
    unknown = [name for name in names if name_key(spelling.get(name, name)) not in keys]
    doorless = keys - {name_key(spelling.get(name, name)) for name in names}
    return parts, [name for name in unknown if _may_mean_another(name_key(name), keys, doorless)]


def _may_mean_another(name: str, known: set[str], doorless: set[str]) -> bool:
    if not known.isdisjoint(_runs_of_words(name)):
        return True
    # Numbered names such as R1011 and R1012 are all alike, so likeness says nothing about them.
    return not re.search(r"\d", name) and bool(difflib.get_close_matches(name, doorless, n=1, cutoff=0.8))


def _spaced_like(cell: str, known: Sequence[str]) -> str:
    """The cell with `Dallas / Fort Worth` as `Dallas/Fort Worth`, or the reverse, as the freight has it."""
    for name in known:
        pieces = re.split(r" ?([/,&]) ?", name)
        if len(pieces) > 1:
            pattern = r"(?<!\w)" + " ?".join(map(re.escape, pieces)) + r"(?!\w)"
            cell = name.join(re.split(pattern, cell, flags=re.I))
    return cell


def _runs_of_words(text: str) -> list[str]:
    words = list(re.finditer(r"\w+", text))
    return [text[first.start() : last.end()] for first, last in combinations_with_replacement(words, 2)]


def _parts(text: str, known: Sequence[str], keys: Collection[str], level: int = 0) -> list[str]:
    """The longest runs of pieces that are known names. Other pieces are tried with the next separator."""
    if level == len(_SEPARATORS):
        return _words(text, known, keys)
    pieces, parts = re.split(f"({_SEPARATORS[level]})", text), []
    start = 0
    while start < len(pieces):
        runs = ((end, "".join(pieces[start:end]).strip()) for end in range(len(pieces), start, -2))
        end, name = next(((end, run) for end, run in runs if name_key(run) in keys), (start + 1, ""))
        piece = pieces[start].strip()
        parts += [name] if name else _parts(piece, known, keys, level + 1) if piece else []
        start = end + 1
    parts = list(respelled(parts, known).values())
    return parts if level == 0 or any(name_key(part) in keys for part in parts) else [text]


def _words(text: str, known: Sequence[str], keys: Collection[str]) -> list[str]:
    """Spaces and line breaks separate only codes that are all known, since many a name has several words."""
    words = list(respelled(text.split(), known).values())
    return words if all(name_key(word) in keys for word in words) else [text]
