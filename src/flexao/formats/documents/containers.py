"""ZIP and XML, opened within limits. Nothing outside the file is ever read."""

import io
import lzma
import re
import zipfile
import zlib
from html.entities import html5
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from flexao.errors import FlexaoError
from flexao.formats.decoding import decode
from flexao.formats.limits import MAX_DEPTH, MAX_DOCUMENT_BYTES, MAX_ELEMENTS

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
_LONGEST_ENTITY = 1000


class Archive:
    def __init__(self, data: bytes, source: str) -> None:
        self.source, self._unpacked = source, 0
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except (*_DAMAGE, NotImplementedError):
            raise FlexaoError("the file is damaged or cut short", source) from None
        self.names = self._zip.namelist()
        self._by_name = {name.replace("\\", "/").lower(): name for name in self.names}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._by_name

    def read(self, name: str) -> bytes:
        if name not in self:
            raise FlexaoError(f"the file is damaged: it lacks {name[:80]!r}", self.source)
        entry = self._zip.getinfo(self._by_name[name.lower()])
        self._unpacked += entry.file_size
        if self._unpacked > MAX_DOCUMENT_BYTES:
            cause = f"unpacked, it is over the limit of {MAX_DOCUMENT_BYTES:,} bytes"
            raise FlexaoError(cause, self.source)
        if entry.flag_bits & 1:
            raise FlexaoError("it is protected by a password", self.source)
        # zipfile bounds what it unpacks at a time only for the methods that documents use.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise FlexaoError("its compression is unusual: save it again", self.source)
        try:
            with self._zip.open(entry) as stream:
                return stream.read(entry.file_size + 1)
        except (*_DAMAGE, NotImplementedError):
            raise FlexaoError(f"the file is damaged, in {name[:80]!r}", self.source) from None

    def text(self, name: str) -> str:
        return "".join(decode(iter([self.read(name)]), f"{self.source}: {name}"))

    def xml(self, name: str) -> Element:
        return parse_xml(self.text(name), f"{self.source}: {name}")


def parse_xml(text: str, source: str, advice: str = "") -> Element:
    """Names lose their prefixes. HTML's entities are known, as DTDs are never loaded."""
    parser, builder = expat.ParserCreate(), TreeBuilder()
    depth = elements = size = 0

    def refuse(cause: str) -> None:
        raise FlexaoError(cause, source, parser.CurrentLineNumber + lines_above)

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth, elements
        depth, elements = depth + 1, elements + 1
        if depth > MAX_DEPTH:
            refuse(f"the XML is nested deeper than the limit of {MAX_DEPTH}")
        if elements > MAX_ELEMENTS:
            refuse(f"the XML is over the limit of {MAX_ELEMENTS:,} elements")
        builder.start(_local(name), {_local(key): value for key, value in attributes.items()})

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(_local(name))

    def data(characters: str) -> None:
        nonlocal size
        size += len(characters)
        if size > 2 * len(text) + 1_000_000:
            refuse("the XML's entities expand too far")
        builder.data(characters)

    def declared(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value and not is_parameter:
            inner = set(re.findall(r"&([^#;\s]+);", value)) - {"amp", "lt", "gt", "quot", "apos"}
            if inner or len(value) > _LONGEST_ENTITY:
                refuse(f"the entity &{name}; is long or holds others, and is not expanded")

    def external(*_: object) -> int:
        refuse("it uses an external entity, which is never read: put its text in the file")
        return 0

    def undeclared(name: str, is_parameter: bool) -> None:
        if not is_parameter:
            if f"{name};" not in html5:
                refuse(f"the entity &{name}; is not declared in this file")
            data(html5[f"{name};"])

    parser.UseForeignDTD(True)
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = data, declared
    parser.ExternalEntityRefHandler, parser.SkippedEntityHandler = external, undeclared
    body = text.lstrip()
    lines_above = text.count("\n", 0, len(text) - len(body))
    try:
        parser.Parse(body.rstrip("\x1a \r\n"), True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}{advice}"
        raise FlexaoError(cause, source, error.lineno + lines_above) from None
    return builder.close()


def _local(name: str) -> str:
    return name.rpartition(":")[2]
