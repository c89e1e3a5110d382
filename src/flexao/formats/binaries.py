"""Files that are not text, recognised by their first bytes."""

import re
from pathlib import PurePath

from flexao.errors import FlexaoError

_SAVE_AS_TEXT = "save it as plain text first"
_SAVE_AS_CSV = "save it as CSV first"
_UNPACK = "unpack it first"
_SIGNATURES = (
    (rb"\s*%PDF-\d", "a PDF document", "extract its text first, as with pdftotext"),
    (rb"\{\\rtf1", "an RTF document", _SAVE_AS_TEXT),
    (rb"%!PS-", "a PostScript document", _SAVE_AS_TEXT),
    (rb"\xd0\xcf\x11\xe0", "an old or encrypted Office file", "save it as .docx or .xlsx first"),
    (rb"\x89PNG", "a PNG image", ""),
    (rb"\xff\xd8\xff", "a JPEG image", ""),
    (rb"GIF8[79]a", "a GIF image", ""),
    (rb"II\*\x00|MM\x00\*", "a TIFF image", ""),
    (rb"ID3[\x02-\x04]|OggS\x00|fLaC[\x00\x80]", "a sound file", ""),
    (rb"RIFF....(WAVE|AVI |WEBP)|\0...ftyp", "a media file", ""),
    (rb"\x7fELF|MZ\x90\x00", "a program", ""),
    (rb"PAR1\x15", "a Parquet file", "convert it to CSV or JSON Lines first"),
    (rb"SQLite format 3\x00", "an SQLite database", "export the text first"),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive", _UNPACK),
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb".{257}ustar(\x00|  \x00)", "a tar archive", _UNPACK),
)  # fmt: skip
_ZIPPED = (
    (".docx", b"word/", "a Word document (.docx)", _SAVE_AS_TEXT),
    (".xlsx", b"xl/", "an Excel workbook (.xlsx)", _SAVE_AS_CSV),
    (".pptx", b"ppt/", "a PowerPoint presentation (.pptx)", _SAVE_AS_TEXT),
    (".odt", b"opendocument.text", "an OpenDocument text (.odt)", _SAVE_AS_TEXT),
    (".ods", b"opendocument.spreadsheet", "an OpenDocument spreadsheet (.ods)", _SAVE_AS_CSV),
    (".epub", b"application/epub+zip", "an EPUB book", _SAVE_AS_TEXT),
)


class NotText(FlexaoError):
    pass


def _complaint(kind: str, advice: str) -> str:
    return f"this is {kind}, not plain text" + (f": {advice}" if advice else "")


def describe_binary(head: bytes, name: str) -> str | None:
    """What to tell the user about a file that starts with `head`; None if it may be text."""
    if head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        named = [row for row in _ZIPPED if row[0] == PurePath(name).suffix.lower()]
        found = named or [row for row in _ZIPPED if row[1] in head]
        return _complaint(*found[0][2:]) if found else _complaint("a ZIP archive", _UNPACK)
    for signature, kind, advice in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            return _complaint(kind, advice)
    return None
