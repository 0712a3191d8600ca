"""One table of a TOML file, read key by key with checks."""

import codecs
import math
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, TypeGuard

from crossdock.problems.errors import InputError, unknown_name

LARGEST = 1e9  # beyond any real quantity, and far from overflow when multiplied

_QUOTED_NUMBER = re.compile(r"\s*[+-]?\d+(?:[.,]\d+)?\s*")
_BACKSLASH_IN_QUOTES = re.compile(r"""^[^'#]*"[^"]*\\""")
# In double quotes the \t and \n of "C:\temp\new.csv" are valid TOML, for a tab and a new line.
_ESCAPED_PATH = re.compile(r"[A-Za-z]:[\b\t\n\f\r].*|[^,;]*[\b\t\n\f\r][^,;]*\.[A-Za-z]{3,7}")
_LONGEST_PATH = 1_000
_PATH_ADVICE = r"Put a Windows path in single quotes, as 'C:\data\doors.csv', or write it with /."


class Section:
    """`name` is the table's dotted name. Keys outside `known` are refused; None admits any key.

    A reader without a `default` requires its key. Defaults that were used are noted in `defaults`.
    """

    def __init__(self, values: Any, name: str, known: Iterable[str] | None = None) -> None:
        if not isinstance(values, Mapping):
            raise InputError(f"{name} is {shown(values)}. Write it as a table, under a line [{name}].")
        self.values = {str(key): value for key, value in values.items()}
        self.name = name
        self.defaults: dict[str, Any] = {}
        if known is not None:
            names = list(known)
            for key in self.values:
                if key not in names:
                    raise InputError(f"[{name}]: {unknown_name('key', key, names)}")

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def __iter__(self) -> Iterator[str]:
        return iter(self.values)

    def place(self, key: str) -> str:
        return f"[{self.name}] {key}"

    def wrong(self, key: str, advice: str) -> InputError:
        """The error for a key's value; `advice` is a sentence."""
        found = shown(self.values[key]) if key in self else "missing"
        return InputError(f"{self.place(key)} is {found}. {advice}")

    def _wrong_number(self, key: str, advice: str) -> InputError:
        value = self.values.get(key)
        if isinstance(value, str) and _QUOTED_NUMBER.fullmatch(value):
            advice = (
                f"That is text. Drop the quotes, as in {key} = {value.strip().replace(',', '.')}. {advice}"
            )
        return self.wrong(key, advice)

    def value(self, key: str, default: Any = None) -> Any:
        """Unchecked; None where the key is missing and has no default."""
        if key not in self and default is not None:
            self.defaults[f"{self.name}.{key}"] = default
        return self.values.get(key, default)

    def number(
        self, key: str, default: float | None = None, *, least: float = 0, most: float = LARGEST
    ) -> float:
        value = self.value(key, default)
        if not is_number(value) or not least <= value <= most:
            raise self._wrong_number(key, f"Give a number from {_figure(least)} to {_figure(most)}.")
        return float(value)

    def positive(self, key: str, default: float | None = None, *, most: float = LARGEST) -> float:
        value = self.value(key, default)
        if not is_number(value) or not 1 / LARGEST <= value <= most:
            raise self._wrong_number(key, f"Give a number above 0, up to {_figure(most)}.")
        return float(value)

    def whole(self, key: str, default: int | None = None, *, least: int = 0, most: float = LARGEST) -> int:
        value = self.value(key, default)
        if not is_number(value) or not least <= value <= most or value != int(value):
            raise self._wrong_number(key, f"Give a whole number from {_figure(least)} to {_figure(most)}.")
        return int(value)

    def flag(self, key: str, default: bool = False) -> bool:
        value = self.values.get(key, default)
        if not isinstance(value, bool):
            raise self.wrong(key, "Give true or false, without quotes.")
        return value

    def text(self, key: str, default: str | None = None) -> str:
        value = self.value(key, default)
        if not isinstance(value, str) or not value.strip():
            raise self.wrong(key, "Give text in quotes.")
        return value.strip()

    def choice(self, key: str, choices: Sequence[str], default: str | None = None) -> str:
        """One of `choices`, whatever its case, and with `-`, `_` or a space between its words."""
        if key not in self and default is None:
            raise self.wrong(key, f"Choose from: {', '.join(choices)}.")
        given = self.text(key, default)
        for choice in choices:
            if _plain(choice) == _plain(given):
                return choice
        raise InputError(f"{self.place(key)}: {unknown_name('value', given, choices)}")

    def items(self, key: str) -> list[Any]:
        """A list; one value stands for a list of one, and a missing key for none."""
        value = self.values.get(key, [])
        return list(value) if isinstance(value, list | tuple) else [value]

    def table(self, key: str, known: Iterable[str] | None = None) -> "Section":
        """A table within this one, empty where it is missing. It shares this one's `defaults`."""
        inner = Section(self.values.get(key, {}), f"{self.name}.{key}", known)
        inner.defaults = self.defaults
        return inner


def toml_tables(content: bytes) -> dict[str, Any]:
    """A TOML file's tables, also with the byte-order marks that Windows editors add."""
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not UTF-8 text. Save the file as TOML, in UTF-8.") from None
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"This is not valid TOML: {error}. {_syntax_advice(text, str(error))}") from None
    _check_paths(tables, "")
    return tables


def _syntax_advice(text: str, error: str) -> str:
    lines, place = text.rstrip().split("\n"), re.search(r"at line (\d+)", error)
    line = lines[min(int(place[1]), len(lines)) - 1] if place else lines[-1]
    if _BACKSLASH_IN_QUOTES.match(line):
        return f"In double quotes a backslash starts an escape. {_PATH_ADVICE}"
    return "Write each key once, as `key = value`, with text in quotes and a point in decimals."


def _check_paths(value: Any, key: str) -> None:
    if isinstance(value, dict):
        for inner_key, inner in value.items():
            _check_paths(inner, inner_key)
    elif isinstance(value, list):
        for inner in value:
            _check_paths(inner, key)
    elif isinstance(value, str) and len(value) < _LONGEST_PATH and _ESCAPED_PATH.fullmatch(value):
        raise InputError(f"{key} has a backslash in double quotes, where it starts an escape. {_PATH_ADVICE}")


def is_number(value: Any) -> bool:
    """True and false are not numbers, and neither are infinity and NaN."""
    return isinstance(value, Real) and not isinstance(value, bool) and -math.inf < _float_of(value) < math.inf


def is_whole(value: Any) -> TypeGuard[int]:
    """Python's and NumPy's integers, but not true and false."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def _float_of(value: Any) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf


def shown(value: Any) -> str:
    """A value as TOML spells it, cut short."""
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _figure(number: float) -> str:
    return f"{number:,.0f}" if number == int(number) else f"{number:g}"


def _plain(word: str) -> str:
    return word.casefold().replace("-", "_").replace(" ", "_")
