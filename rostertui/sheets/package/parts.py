"""The zip file of an .xlsx: its parts, their types, and the links between them."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import Any, NamedTuple
from urllib.parse import unquote

from lxml import etree

Element = Any
MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
LINK_ID = f"{{{_OFFICE}}}id"
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"
_TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_TYPES_PART = "[Content_Types].xml"


class Link(NamedTuple):
    """`kind` is the last word of its type, such as `worksheet`."""

    id: str
    kind: str
    target: str


def tag_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def discard(element: Element) -> None:
    """It is emptied first, since lxml takes quadratic time to detach a large one."""
    element.clear()
    element.getparent().remove(element)


def _links_part(name: str) -> str:
    folder, file = posixpath.split(name)
    return posixpath.join(folder, "_rels", f"{file}.rels")


class Parts:
    """A part is parsed when it is first asked for. The others are copied byte for byte."""

    def __init__(self, data: bytes) -> None:
        archive = zipfile.ZipFile(io.BytesIO(data))
        self._bytes = {name: archive.read(name) for name in archive.namelist()}
        self._trees: dict[str, Element] = {}

    def xml(self, name: str) -> Element:
        if name not in self._trees:
            # Excel leaves tags open in the drawings of comments.
            parser = etree.XMLParser(resolve_entities=False, recover=name.endswith(".vml"))
            self._trees[name] = etree.fromstring(self._bytes[name], parser)
        return self._trees[name]

    def _link_list(self, name: str) -> Element:
        self._bytes.setdefault(_links_part(name), f'<Relationships xmlns="{_LINKS}"/>'.encode())
        return self.xml(_links_part(name))

    def links(self, name: str, *kinds: str) -> list[Link]:
        """Those to other parts. The package's own links are under the name ""."""
        found = []
        if _links_part(name) in self._bytes:
            for link in self._link_list(name):
                path = posixpath.join("/", posixpath.dirname(name), link.get("Target", ""))
                target, kind = posixpath.normpath(path).lstrip("/"), link.get("Type").split("/")[-1]
                target = target if target in self._bytes else unquote(target)
                if target in self._bytes and (kind in kinds or not kinds):
                    found.append(Link(link.get("Id"), kind, target))
        return found

    def linked(self, name: str, *kinds: str) -> list[Element]:
        return [self.xml(link.target) for link in self.links(name, *kinds)]

    def link(self, name: str, kind: str, target: str) -> str:
        links = self._link_list(name)
        taken = {link.get("Id") for link in links}
        link_id = next(f"rId{n}" for n in count(1) if f"rId{n}" not in taken)
        path = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(name)}")
        attributes = {"Id": link_id, "Type": f"{_OFFICE}/{kind}", "Target": path}
        etree.SubElement(links, f"{{{_LINKS}}}Relationship", attributes)
        return link_id

    def unlink(self, name: str, link_id: str) -> None:
        for link in self._link_list(name).findall(f"*[@Id='{link_id}']"):
            discard(link)

    def _override(self, name: str) -> Element:
        return self.xml(_TYPES_PART).find(f"*[@PartName='/{name}']")

    def type_of(self, name: str) -> str:
        default = self.xml(_TYPES_PART).find(f"*[@Extension='{name.rpartition('.')[2]}']")
        found = default if (override := self._override(name)) is None else override
        return "" if found is None else str(found.get("ContentType"))

    def set_type(self, name: str, content_type: str) -> None:
        if (override := self._override(name)) is None:
            types = self.xml(_TYPES_PART)
            override = etree.SubElement(types, f"{_TYPES}Override", PartName=f"/{name}")
        override.set("ContentType", content_type)

    def add(self, like: str, content_type: str, data: bytes) -> str:
        """A new part, under the name `like` or, if that is taken, with another number in it."""
        stem, ending = re.split(r"\d*\.(?=\w+$)", like)
        taken = {name.lower() for name in self._bytes}
        names = (f"{stem}{n}.{ending}" if n else like for n in count())
        name = next(name for name in names if name.lower() not in taken)
        self._bytes[name] = data
        self.set_type(name, content_type)
        return name

    def copy_from(self, other: "Parts", name: str) -> str:
        """A part of another package, with all that it links to."""
        mine = self.add(name, other.type_of(name), other._bytes[name])
        if _links_part(name) in other._bytes:
            self._bytes[_links_part(mine)] = other._bytes[_links_part(name)]
        for link in other.links(name):
            is_shared = other is self and link.kind in ("image", "pivotCacheDefinition")
            target = link.target if is_shared else self.copy_from(other, link.target)
            path = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(mine)}")
            self._link_list(mine).find(f"*[@Id='{link.id}']").set("Target", path)
        return mine

    def reachable(self, starts: Iterable[str] = ("",)) -> Iterator[Link]:
        seen, waiting = set[str](), list(starts)
        while waiting:
            for link in self.links(waiting.pop()):
                if link.target not in seen:
                    seen.add(link.target)
                    waiting.append(link.target)
                    yield link

    def to_bytes(self, written: Mapping[str, bytes]) -> bytes:
        """Without the parts to which nothing links any longer. Some may come ready `written`."""
        used = {"", *(link.target for link in self.reachable())}
        used |= {_TYPES_PART, *map(_links_part, used)}
        for override in self.xml(_TYPES_PART).findall(f"{_TYPES}Override"):
            if override.get("PartName").lstrip("/") not in used:
                discard(override)
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for name in sorted(used & self._bytes.keys(), key=lambda n: (n != _TYPES_PART, n)):
                archive.writestr(name, written.get(name) or self._content(name))
        return packed.getvalue()

    def _content(self, name: str) -> bytes:
        if name not in self._trees:
            return self._bytes[name]
        declared = not name.endswith(".vml")
        return etree.tostring(self._trees[name], encoding="UTF-8", xml_declaration=declared)
