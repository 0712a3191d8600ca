"""The zip archive around an xlsx, xlsb or ods workbook."""

import io
import posixpath
import zipfile
from xml.etree import ElementTree

from crossdock.files.limits import MAX_UNPACKED, within
from crossdock.files.source import FileCopy

# The parts that calamine looks up by a fixed name.
_FIXED_NAMES = [
    "_rels/.rels",
    *(f"xl/{part}.{form}" for part in ("workbook", "styles", "sharedStrings") for form in ("xml", "bin")),
    *(f"xl/_rels/workbook.{form}.rels" for form in ("xml", "bin")),
]


class Package:
    """Finds a part whatever the case and the slashes of its name, as Excel does."""

    def __init__(self, file: FileCopy) -> None:
        self._content = file.content
        self._archive = zipfile.ZipFile(io.BytesIO(file.content))
        size = sum(part.file_size for part in self._archive.infolist())
        within(size, MAX_UNPACKED, "bytes when unpacked", file.name, "Save the sheet as CSV.")
        self._parts = {_key(part.filename): part for part in self._archive.infolist()}
        self._names = {_key(name): name for name in _FIXED_NAMES}
        self._replaced: dict[str, bytes] = {}

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._parts

    def read(self, name: str) -> bytes:
        part = self._parts[_key(name)]
        with self._archive.open(part) as stream:
            return stream.read(part.file_size)

    def replace(self, name: str, content: bytes) -> None:
        """The part has this content in `repacked`."""
        self._replaced[_key(name)] = content

    def related_parts(self, workbook: str) -> dict[str, str]:
        """The names of the parts that `xl/<workbook>` refers to, by the id that it uses for them."""
        parts = {}
        for relation in ElementTree.fromstring(self.read(f"xl/_rels/{workbook}.rels")):
            target = relation.get("Target", "")
            name = posixpath.join("" if target.startswith("xl/") else "xl", target).lstrip("/")
            parts[relation.get("Id", "")] = name
            self._names.setdefault(_key(name), name)
        return parts

    def repacked(self) -> bytes:
        """The archive with the replaced parts, and with each part under the name that calamine expects."""
        names = {key: self._names.get(key, part.orig_filename) for key, part in self._parts.items()}
        if not self._replaced and all(names[key] == part.orig_filename for key, part in self._parts.items()):
            return self._content
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for key, name in names.items():
                archive.writestr(name, self._replaced.get(key) or self.read(key))
        return buffer.getvalue()


def _key(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").lower()
