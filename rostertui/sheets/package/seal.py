"""Telling a workbook that is just as we wrote it, and so holds nothing but values and our look."""

import hashlib
import io
import zipfile

from lxml import etree

from rostertui.sheets.package.parts import Parts

_PROPERTIES = "docProps/core.xml"
_IDENTIFIER = "{http://purl.org/dc/elements/1.1/}identifier"


def _digest(archive: zipfile.ZipFile) -> str:
    """Of the sheets and all that is on them. Any program that saves the file changes it."""
    parts = (each for each in archive.infolist() if each.filename.startswith("xl/"))
    sums = sorted((p.filename, p.CRC, p.file_size) for p in parts if "/_rels/" not in p.filename)
    return hashlib.sha256(repr(sums).encode()).hexdigest()


def sealed(data: bytes) -> bytes:
    parts = Parts(data)
    identifier = etree.SubElement(parts.xml(_PROPERTIES), _IDENTIFIER)
    identifier.text = _digest(zipfile.ZipFile(io.BytesIO(data)))
    return parts.to_bytes({})


def is_sealed(data: bytes) -> bool:
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return False
    archive = zipfile.ZipFile(io.BytesIO(data))
    has_properties = _PROPERTIES in archive.namelist()
    return has_properties and _digest(archive).encode() in archive.read(_PROPERTIES)
