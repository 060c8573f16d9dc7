"""An .xlsx or .xlsm file as its parts. A part that is not changed comes out byte for byte."""

import io
import posixpath
import zipfile
import zlib
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from lxml import etree

from satxl.catalogue.errors import InputError
from satxl.files import limits

Element = etree._Element

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONSHIP = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
MACRO_WORKBOOK_TYPE = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
# Entities stay unexpanded, so that a file can neither read other files nor blow up in memory.
SAFE_XML: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False}

_TYPES_PART = "[Content_Types].xml"
_TYPES = "http://schemas.openxmlformats.org/package/2006/content-types"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_SAVE_AS = "Open it in Excel or LibreOffice and save it as .xlsx."


class Relationship(NamedTuple):
    id: str
    kind: str  # the last word of its type: "worksheet", "table", "vbaProject"
    target: str  # the name of a part, or an address outside the package
    external: bool


class Package:
    """`parts` maps each name, such as "xl/workbook.xml", to its bytes."""

    def __init__(self, content: bytes) -> None:
        self.parts = unzipped(content)
        if b"opendocument" in self.parts.get("mimetype", b""):
            raise InputError(f"It is an OpenDocument file (.ods). {_SAVE_AS}")
        documents = self.related("", "officeDocument")
        if not documents or _TYPES_PART not in self.parts:
            raise InputError("It is a zip file, but not an Excel workbook.")
        self.workbook_part = documents[0]
        if self.workbook_part.endswith(".bin"):
            raise InputError(f"It is a binary workbook (.xlsb). {_SAVE_AS}")
        root = etree.QName(self.xml(self.workbook_part))
        if root.localname != "workbook":
            raise InputError("It is an Office document, but not an Excel workbook.")
        if root.namespace != MAIN:
            raise InputError("It is a Strict Open XML file. Save it as an ordinary Excel workbook (.xlsx).")

    @property
    def suffix(self) -> str:
        """What the name of the file must end in, for Excel to open it."""
        kind = self.content_type(self.workbook_part) or ""
        suffixes = {"addin": ".xlam", "template.macro": ".xltm", "template": ".xltx", "macro": ".xlsm"}
        return next((suffix for word, suffix in suffixes.items() if word in kind), ".xlsx")

    def content(self, smallest: bool = False) -> bytes:
        """The zip file. Neither the clock nor the operating system leaves a mark on it."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name in sorted(self.parts, key=lambda name: (name != _TYPES_PART, name)):
                member = zipfile.ZipInfo(name)
                member.create_system = 0
                level = 1 if len(self.parts[name]) > 5_000_000 else 6  # three times as fast, a tenth larger
                archive.writestr(member, self.parts[name], zipfile.ZIP_DEFLATED, 9 if smallest else level)
        return buffer.getvalue()

    def xml(self, part: str) -> Element:
        """A fresh tree of a part. Changes to it count once they are given to `set_xml`."""
        if part not in self.parts:
            raise InputError(f"It is damaged: its part {part} is missing.")
        try:
            root = etree.fromstring(self.parts[part], etree.XMLParser(**SAFE_XML))
        except etree.XMLSyntaxError as error:
            raise InputError(f"It is damaged: its part {part} is not XML ({error.msg}).") from error
        if root.getroottree().docinfo.doctype:  # type: ignore[union-attr]
            raise InputError(f"It is damaged: its part {part} has a DTD, which no workbook may have.")
        return root

    def set_xml(self, part: str, root: Element) -> None:
        self.parts[part] = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)

    def sheet_parts(self) -> dict[str, str]:
        """The part of each worksheet by the sheet's name, in tab order. Chart sheets are left out."""
        parts = {r.id: r.target for r in self.relationships(self.workbook_part) if r.kind == "worksheet"}
        sheets = self.xml(self.workbook_part).iterfind("{*}sheets/{*}sheet")
        ids = {sheet.get("name", ""): sheet.get(f"{{{RELATIONSHIP}}}id", "") for sheet in sheets}
        return {name: parts[id_] for name, id_ in ids.items() if id_ in parts}

    def relationships(self, source: str) -> list[Relationship]:
        """What a part points to. The source "" is the package itself."""
        if _relationships_part(source) not in self.parts:
            return []
        items = self.xml(_relationships_part(source)).iterfind("{*}Relationship")
        return [self._relationship(source, item) for item in items]

    def related(self, source: str, kind: str) -> list[str]:
        """The parts of one kind that a part points to."""
        return [r.target for r in self.relationships(source) if r.kind == kind and r.target in self.parts]

    def add_relationship(self, source: str, type_: str, target: str, external: bool = False) -> str:
        """Point from one part to another, or to an outside address. Returns the new relationship's id."""
        part = _relationships_part(source)
        empty = etree.Element(f"{{{_RELATIONSHIPS}}}Relationships", nsmap={None: _RELATIONSHIPS})  # type: ignore[dict-item]
        root = self.xml(part) if part in self.parts else empty
        taken = {item.get("Id") for item in root}
        id_ = next(f"rId{n}" for n in range(1, len(taken) + 2) if f"rId{n}" not in taken)
        item = etree.SubElement(root, f"{{{_RELATIONSHIPS}}}Relationship", Id=id_, Type=type_, Target=target)
        if external:
            item.set("TargetMode", "External")
        else:
            item.set("Target", posixpath.relpath(f"/{target}", posixpath.dirname(f"/{source}")))
        self.set_xml(part, root)
        return id_

    def content_type(self, part: str) -> str | None:
        root = self.xml(_TYPES_PART)
        for item in root.iterfind("{*}Override"):
            if item.get("PartName", "").lower() == f"/{part}".lower():
                return item.get("ContentType")
        for item in root.iterfind("{*}Default"):
            if item.get("Extension", "").lower() == part.rpartition(".")[2].lower():
                return item.get("ContentType")
        return None

    def set_content_type(self, part: str, content_type: str | None) -> None:
        """None takes the part's own entry away."""
        root = self.xml(_TYPES_PART)
        for item in root.findall("{*}Override"):
            if item.get("PartName", "").lower() == f"/{part}".lower():
                root.remove(item)
        if content_type:
            etree.SubElement(root, f"{{{_TYPES}}}Override", PartName=f"/{part}", ContentType=content_type)
        self.set_xml(_TYPES_PART, root)

    def add_part(self, part: str, data: bytes, content_type: str, source: str, type_: str) -> str:
        """Add a part with its content type and a relationship from `source`, whose id is returned."""
        self.parts[part] = data
        self.set_content_type(part, content_type)
        return self.add_relationship(source, type_, part)

    def remove_part(self, source: str, part: str) -> None:
        """Remove a part, the relationship to it from `source`, and the parts that only it points to."""
        root = self.xml(_relationships_part(source))
        for item in root.findall("{*}Relationship"):
            if self._relationship(source, item).target == part:
                root.remove(item)
        self.set_xml(_relationships_part(source), root)
        if any(r.target == part for other in ("", *self.parts) for r in self.relationships(other)):
            return
        self.parts.pop(part, None)
        self.set_content_type(part, None)
        for child in self.relationships(part):
            if child.target in self.parts:
                self.remove_part(part, child.target)
        self.parts.pop(_relationships_part(part), None)

    def _relationship(self, source: str, item: Element) -> Relationship:
        target, external = item.get("Target", ""), item.get("TargetMode") == "External"
        if not external:
            target = posixpath.normpath(posixpath.join("/", posixpath.dirname(source), target)).lstrip("/")
            if target not in self.parts:  # part names ignore letter case and may be percent-encoded
                target = next((p for p in self.parts if p.lower() == unquote(target).lower()), target)
        return Relationship(item.get("Id", ""), item.get("Type", "").rpartition("/")[2], target, external)


def read_workbook(path: Path) -> bytes:
    """The bytes of a user's workbook, unless it is too large to be one."""
    if path.suffix.lower() == ".toml":
        raise InputError("It is an input file, which `satxl build` turns into a workbook.")
    limits.require_within(path.stat().st_size, limits.UNZIPPED_BYTES, "bytes")
    return path.read_bytes()


def _relationships_part(source: str) -> str:
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def unzipped(content: bytes, most_bytes: int | None = None) -> dict[str, bytes]:
    if content.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError("It is encrypted. Open it in Excel and save a copy without the password.")
        raise InputError(f"It is an Excel 97-2003 workbook (.xls). {_SAVE_AS}")
    if not content.startswith(b"PK"):
        raise InputError(f"It is not an .xlsx or .xlsm workbook. {_SAVE_AS}" if content else "It is empty.")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            limits.require_within(len(members), limits.PARTS, "parts")
            size = sum(member.file_size for member in members)
            limits.require_within(size, most_bytes or limits.UNZIPPED_BYTES, "bytes once unzipped")
            return {member.filename.replace("\\", "/"): _member(archive, member) for member in members}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise InputError(f"It is damaged or cut short ({error}). Get a new copy.") from error


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as file:
        return file.read(member.file_size + 1)  # never inflate more than the size that was checked
