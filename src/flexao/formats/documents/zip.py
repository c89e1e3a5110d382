"""ZIP archives that are documents, told apart by what they hold."""

import re
from importlib import import_module

from flexao.errors import FlexaoError
from flexao.formats.binaries import NotText, describe_binary
from flexao.formats.documents.containers import Archive
from flexao.formats.documents.flow import Flow

_CHAT = re.compile(r"_chat\.txt|[^/]*WhatsApp[^/]*\.txt")


def zip_format(data: bytes, source: str) -> str:
    """`zip` for a document that `read` takes, or `sheet`."""
    archive = Archive(data, source)
    if _reader(archive):
        return "zip"
    if "xl/workbook.xml" in archive or b"opendocument.spreadsheet" in _media_type(archive):
        return "sheet"
    if source.lower().endswith((".docx", ".odt", ".epub", ".xlsx", ".ods")):
        raise FlexaoError("the file is damaged: it holds no document", source)
    raise NotText(describe_binary(data[:4096], source) or "", source)


def read(data: bytes, flow: Flow) -> None:
    archive = Archive(data, flow.source)
    name = _reader(archive)
    content = archive.text(_chats(archive)[0]) if name == "whatsapp" else archive
    import_module(f"flexao.formats.documents.{name}").read(content, flow)


def _reader(archive: Archive) -> str | None:
    if any(re.fullmatch(r"word[/\\]document\d*\.xml", name) for name in archive.names):
        return "docx"
    if "META-INF/container.xml" in archive:
        return "epub"
    media_type = _media_type(archive)
    if b"opendocument.text" in media_type or (not media_type and "content.xml" in archive):
        return "odt"
    return "whatsapp" if len(_chats(archive)) == 1 else None


def _media_type(archive: Archive) -> bytes:
    return archive.read("mimetype") if "mimetype" in archive else b""


def _chats(archive: Archive) -> list[str]:
    return list(filter(_CHAT.fullmatch, archive.names))
