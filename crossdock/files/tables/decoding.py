"""From the bytes of a text file to UTF-8."""

import codecs
import re
from typing import NamedTuple

from crossdock.problems.errors import InputError

# UTF-32 comes first, because its mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = "cp1252"
_CODE_PAGES = [_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp850", "cp932", "cp936", "cp949"]
_FOREIGN_WORD = re.compile(rb"[A-Za-z\x80-\xff]{0,30}[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
_UTF8_LETTER = re.compile(rb"[A-Za-z][\xc3-\xc5][\x80-\xbf]|\xc3[\x80-\x9e][a-z]{2}")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


class Decoded(NamedTuple):
    utf8: bytes
    encoding: str
    note: str  # empty unless the encoding is a guess


def decode(content: bytes, name: str, encoding: str | None = None) -> Decoded:
    """A byte-order mark outranks `encoding`, which outranks a guess."""
    known = _marked_encoding(content) or encoding or _unmarked_utf16(content)
    try:
        decoded = Decoded(_as_utf8(content, known or "utf-8"), known or "utf-8", "")
    except LookupError:
        raise InputError(f"Unknown encoding {known!r}. Give --encoding a name such as cp1252.") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if not known and _UTF8_LETTER.search(content) and not _CONTROL.search(content[:4096]):
            fault = "this is not UTF-8, though other parts of the file look like it"
            raise InputError(
                f"{name}, row {line}: {fault}. Retype its accents, or give --encoding."
            ) from None
        if known:
            raise InputError(f"{name}, row {line}: this is not {known} text. Save it as UTF-8.") from None
        decoded = _from_code_page(content, name)
    if len(_CONTROL.findall(decoded.utf8[:4096])) > 8:
        raise InputError(f"{name} is damaged, or is not a table. Save it as CSV, xlsx or Parquet.")
    if (null := decoded.utf8.find(b"\0")) >= 0:
        line = decoded.utf8.count(b"\n", 0, null) + 1
        raise InputError(f"{name}, row {line}: a null byte, so the file may be damaged. Export it again.")
    return decoded


def first_characters(content: bytes) -> str:
    """Enough of a file's start to tell its kind. Without a sign of Unicode, each byte is a character."""
    encoding = _marked_encoding(content) or _unmarked_utf16(content) or "latin-1"
    return content[:4096].decode(encoding, "replace").lstrip("\ufeff")


def _marked_encoding(content: bytes) -> str | None:
    return next((codec for mark, codec in _MARKS.items() if content.startswith(mark)), None)


def _as_utf8(content: bytes, encoding: str) -> bytes:
    if encoding != "utf-8" or not content.isascii():
        content = content.decode(encoding).lstrip("\ufeff").encode()
    return content.rstrip(b"\x1a\0")  # Old programs end a file with these.


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:400]
    for codec, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return codec
    return None


def _from_code_page(content: bytes, name: str) -> Decoded:
    first = re.search(rb"[\x80-\xff]", content)
    start = max(first.start() - 30, 0) if first else 0
    words = list(dict.fromkeys(_FOREIGN_WORD.findall(content[start : start + 200_000])))[:500]
    for encoding in _likely_code_pages(words):
        try:
            utf8, example = _as_utf8(content, encoding), words[0].decode(encoding, "replace")
        except UnicodeError:
            continue
        note = f"{name} is not UTF-8 and was read as {encoding}, which gives {example!r}."
        return Decoded(utf8, encoding, f"{note} If that is misspelt, give --encoding or save it as UTF-8.")
    raise InputError(f"{name} is not text in a known encoding. Give --encoding, or save it as UTF-8.")


def _likely_code_pages(words: list[bytes]) -> list[str]:
    """A few names are too little for statistics, so Western text that looks right is taken as it is."""
    sample = b" ".join(words)
    western = sample.decode(_WESTERN, "replace")
    if not re.search(r"\ufffd|[^\x00-\x7f]{3}|[¹³£¥¿¯][a-zó]|\w[„”]\w|[ƒ‰†‡ˆ˜‹›]", western):
        return [_WESTERN]
    from charset_normalizer import from_bytes

    return [*(match.encoding for match in from_bytes(sample, cp_isolation=_CODE_PAGES)), _WESTERN]
