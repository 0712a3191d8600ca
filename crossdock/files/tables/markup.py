"""Text files that are HTML or XML, often under the name `.xls`."""

import codecs
import contextlib
import email
import re
from dataclasses import replace
from xml.etree.ElementTree import ParseError

from crossdock.files.source import FileCopy
from crossdock.files.tables.decoding import decode
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.sheets import Sheet, chosen_grids
from crossdock.files.tables.web_pages import web_page_sheets
from crossdock.files.tables.xml_sheets import excel_xml_sheets, open_document_sheets
from crossdock.problems.errors import InputError

_DECLARED_ENCODING = re.compile(rb"""(?:charset|encoding)=["']?([\w-]+)""", re.IGNORECASE)
_HTML = re.compile(r"<(?:!doctype html|html|body|table)[\s>]", re.IGNORECASE)


def markup_grids(file: FileCopy, sheet: str | None, encoding: str | None) -> list[Grid]:
    content = _pages_of_archive(file.content) if file.content[:5].lower() == b"mime-" else file.content
    decoded = decode(content, file.name, encoding or _declared_encoding(content))
    form, sheets = _sheets(decoded.utf8.decode().lstrip(), file.name)
    notes = (decoded.note,) if decoded.note else ()
    return [replace(grid, notes=grid.notes + notes) for grid in chosen_grids(sheets, sheet, file.name, form)]


def _sheets(text: str, name: str) -> tuple[str, list[Sheet]]:
    try:
        if re.search(r"<(?:\w+:)?Workbook[\s>]", text[:4096]):
            return "Excel XML workbook", excel_xml_sheets(text)
        if "<office:spreadsheet" in text:
            return "OpenDocument workbook", open_document_sheets(text, name)
    except InputError:
        raise
    except (ParseError, ValueError, OverflowError, RecursionError) as error:
        raise InputError(f"{name} is a damaged XML workbook ({error}). Export it again.") from None
    if _HTML.search(text) and (re.search(r"<t[dh][\s>]", text, re.IGNORECASE) or "<?xml" not in text[:5]):
        return "web page (HTML)", web_page_sheets(text, name)
    raise InputError(f"{name} is XML, but not a spreadsheet. Export the table as CSV or xlsx.")


def _pages_of_archive(content: bytes) -> bytes:
    """A "single file web page" (MHTML) is laid out like an e-mail, with a part for each sheet."""
    parts = [
        part for part in email.message_from_bytes(content).walk() if part.get_content_type() == "text/html"
    ]
    pages = [part.get_payload(decode=True) for part in parts]
    return b"<html>" + b"".join(page for page in pages if isinstance(page, bytes))


def _declared_encoding(content: bytes) -> str | None:
    """Only a code page counts, and only for text that is not UTF-8: many systems declare what is untrue."""
    declared = _DECLARED_ENCODING.search(content[:4096])
    try:
        content.decode()
    except UnicodeDecodeError:
        with contextlib.suppress(LookupError):
            name = codecs.lookup(declared[1].decode()).name if declared else "utf-8"
            return None if name.startswith(("utf", "ascii")) else name
    return None
