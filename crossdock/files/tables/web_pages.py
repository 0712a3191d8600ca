"""The tables of a web page, which is what many systems write when they "export to Excel"."""

from dataclasses import dataclass, field
from html.parser import HTMLParser
from statistics import multimode

from crossdock.files.limits import MAX_COLUMNS
from crossdock.files.tables.sheets import Sheet
from crossdock.problems.errors import InputError


@dataclass
class _Cell:
    rows: int  # that it spans
    columns: int
    text: list[str] = field(default_factory=list)


@dataclass
class _Table:
    rows: list[list[_Cell]] = field(default_factory=list)
    open_cell: _Cell | None = None

    @property
    def width(self) -> int:
        """Of most rows, since a title or a total may reach further."""
        widths = [sum(cell.columns for cell in row) for row in self.rows if row]
        return max(multimode(widths), default=0)


def web_page_sheets(html: str, file_name: str) -> list[Sheet]:
    """Tables of equal width make one sheet, because a report starts a new table on every page."""
    parser = _TableParser()
    parser.feed(html)
    if parser.open_tables:
        raise InputError(f"{file_name} is a web page (HTML) that ends inside its table. Export it again.")
    by_width: dict[int, list[_Table]] = {}
    for table in parser.tables:
        by_width.setdefault(table.width, []).append(table)
    sheets = [_sheet(f"table {number}", tables) for number, tables in enumerate(by_width.values(), start=1)]
    if not any(sheet.cells for sheet in sheets):
        raise InputError(
            f"{file_name} is a web page (HTML) without a table. "
            "If a spreadsheet shows one, save it from there as xlsx or CSV."
        )
    return sheets


def _sheet(name: str, tables: list[_Table]) -> Sheet:
    sheet, rows = Sheet(name), [row for table in tables for row in table.rows]
    if len(tables) > 1:
        sheet.notes.append(f"{len(tables):,} tables of equal width were read as one.")
    free_from: dict[int, int] = {}  # per column, the first row that no cell from above reaches into
    for row, cells in enumerate(rows):
        column = 0
        for cell in cells:
            while free_from.get(column, 0) > row:
                column += 1
            sheet.put(row, column, " ".join("".join(cell.text).split()), cell.rows, cell.columns)
            if cell.rows > 1:
                free_from |= dict.fromkeys(range(column, column + cell.columns), row + cell.rows)
            column += cell.columns
    return sheet


class _TableParser(HTMLParser):
    """HTML may leave out the end tags of rows and cells, and may put one table inside another."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.open_tables: list[_Table] = []
        self._in_code = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._in_code = tag in ("script", "style")
        if tag == "table":
            self.tables.append(_Table())
            self.open_tables.append(self.tables[-1])
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")
        elif self.open_tables and tag in ("tr", "td", "th"):
            table, given = self.open_tables[-1], dict(attrs)
            if tag == "tr" or not table.rows:
                table.rows.append([])
            table.open_cell = None
            if tag != "tr":
                columns = min(_span(given.get("colspan")), MAX_COLUMNS)
                table.open_cell = _Cell(_span(given.get("rowspan")), columns)
                table.rows[-1].append(table.open_cell)

    def handle_endtag(self, tag: str) -> None:
        self._in_code = False
        if tag in ("body", "html"):
            self.open_tables.clear()
        elif self.open_tables and tag == "table":
            self.open_tables.pop()
        elif self.open_tables and tag in ("tr", "td", "th"):
            self.open_tables[-1].open_cell = None

    def handle_data(self, data: str) -> None:
        if self.open_tables and not self._in_code and (cell := self.open_tables[-1].open_cell):
            cell.text.append(data)


def _span(given: str | None) -> int:
    digits = (given or "").strip()
    return max(int(digits), 1) if digits.isdecimal() and len(digits) < 9 else 1
