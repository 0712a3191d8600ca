"""Workbooks in a container: xlsx, xlsb, xls and ods."""

import io
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from crossdock.files.source import FileCopy
from crossdock.files.tables.binary_workbooks import Omissions, xls_omissions, xlsb_omissions
from crossdock.files.tables.grid import Grid
from crossdock.files.tables.packages import Package
from crossdock.files.tables.sheets import chosen_grids, chosen_sheets, sheet_grid
from crossdock.files.tables.xlsx import prepare_xlsx
from crossdock.files.tables.xml_sheets import open_document_sheets
from crossdock.problems.errors import InputError

_OTHER_PACKAGES = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "Index/Document.iwa": "an Apple Numbers or Pages document",
}


def sheet_grids(file: FileCopy, sheet: str | None = None) -> list[Grid]:
    """The sheet of that name, or else every visible one."""
    with _opening(file.name):
        if not file.content.startswith(b"PK"):
            return _excel_grids(file, sheet, None, {})
        package, notes = Package(file), {}
        if "xl/workbook.xml" in package:
            notes = prepare_xlsx(package, sheet, file.name)
        elif "xl/workbook.bin" in package:
            package.related_parts("workbook.bin")  # Tells the package what its parts should be called.
        elif "content.xml" in package:
            sheets = open_document_sheets(package.read("content.xml"), file.name)
            return chosen_grids(sheets, sheet, file.name, "OpenDocument workbook")
        else:
            raise _no_workbook(package, file.name)
        return _excel_grids(FileCopy(file.name, package.repacked()), sheet, package, notes)


@contextmanager
def _opening(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the compiled reader is no `Exception`.
        fault = f"{name} is damaged, locked with a password or not a workbook ({error})"
        raise InputError(f"{fault}. Save it again as xlsx or CSV.") from None


def _no_workbook(package: Package, name: str) -> InputError:
    for part, kind in _OTHER_PACKAGES.items():
        if part in package:
            return InputError(f"{name} is {kind}, not a workbook. Save its table as xlsx or CSV.")
    return InputError(f"{name} is an archive but no workbook. Unpack it, or save it as xlsx.")


def _excel_grids(
    file: FileCopy, wanted: str | None, package: Package | None, notes: dict[str, list[str]]
) -> list[Grid]:
    """`package` is None for an xls file."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(file.content))
    sheets = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
    visible = {about.name: about.visible == SheetVisibleEnum.Visible for about in sheets}
    grids = []
    for name in chosen_sheets(visible, wanted, file.name):
        number, omitted = book.sheet_names.index(name), Omissions()
        if package is None:
            omitted = xls_omissions(file.content, number)
        elif "xl/workbook.bin" in package:
            omitted = xlsb_omissions(package, number, file.name, name)
        content = book.get_sheet_by_name(name)
        rows = content.to_python(skip_empty_area=False)
        omitted.restore(rows)
        grids.append(
            sheet_grid(
                rows,
                content.merged_cell_ranges or omitted.merged,
                file.name,
                name,
                "workbook",
                notes.get(name, ()),
            )
        )
    return grids
