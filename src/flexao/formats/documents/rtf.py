"""Rich Text Format, as Word, WordPad, TextEdit and LibreOffice save it."""

import codecs
import re
from dataclasses import dataclass, replace
from functools import partial

from flexao.errors import FlexaoError
from flexao.formats.documents.flow import Flow
from flexao.formats.limits import MAX_DEPTH

_TOKEN = re.compile(
    rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([0-9a-fA-F]{2})|\\(.)|([{}])|([^\\{}\r\n]+)", re.DOTALL
)
_NOT_TEXT = {
    "*", "fonttbl", "colortbl", "stylesheet", "info", "pict", "object", "fldinst", "listtext",
    "pntext", "header", "headerl", "headerr", "headerf", "footer", "footerl", "footerr", "footerf",
    "nonshppict", "shprslt", "xe", "tc",
}  # fmt: skip
_CHARACTERS = {
    "\\": "\\", "{": "{", "}": "}", "~": " ", "_": "-", "tab": " ", "page": " ", "emdash": "—",
    "endash": "–", "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”", "bullet": "•",
    "emspace": " ", "enspace": " ", "line": "\n",
} | dict.fromkeys(("par", "\n", "\r", "cell", "nestcell", "row", "sect"), "\f")  # fmt: skip


@dataclass
class _Group:
    pieces: list[str]
    """Of the paragraph or of a footnote."""
    skipped: bool = False
    hidden: bool = False
    fallback: int = 1
    """How many characters follow a Unicode one, for readers that do not know it."""


def read(data: bytes, flow: Flow) -> None:
    body: list[str] = []
    groups, codec = [_Group(body)], "cp1252"
    position = unread = 0
    while match := _TOKEN.search(data, position):
        position, group, text = match.end(), groups[-1], ""
        word, number = (match[1] or match[4] or b"").decode("latin-1"), int(match[2] or 1)
        if match[5] == b"{":
            groups.append(replace(group))
            if len(groups) > MAX_DEPTH:
                raise FlexaoError("the document is nested too deep", flow.source)
        elif match[5]:
            groups, unread = groups[:-1] or groups, 0
        elif match[3] or match[6]:
            raw = bytes.fromhex(match[3].decode()) if match[3] else match[6]
            text, unread = raw[unread:].decode(codec, "replace"), max(0, unread - len(raw))
        elif word == "u":
            text, unread = chr(number % 0x10000), group.fallback
        elif word == "uc":
            group.fallback = max(0, number)
        elif word == "bin":
            position += max(0, number)
        elif word in ("ansicpg", "mac"):
            codec = _codec(number if word == "ansicpg" else 10000)
        elif word in ("v", "deleted", "plain"):
            group.hidden = word != "plain" and number != 0
        elif word in ("footnote", "shptxt") and not any(g.hidden for g in groups):
            group.pieces, group.skipped = [], False
            flow.aside(partial(_write, group.pieces, flow))
        elif word in _NOT_TEXT:
            group.skipped = True
        else:
            text = _CHARACTERS.get(word, "")
        if text and not (group.skipped or group.hidden):
            group.pieces.append(text)
            if text == "\f" and group.pieces is body:
                _write(body, flow)
    _write(body, flow)


def _write(pieces: list[str], flow: Flow) -> None:
    # A character beyond 16 bits comes as two halves.
    text = "".join(pieces).encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
    pieces.clear()
    flow.write_lines(text.replace("\f", "\n\n"))
    flow.end()


def _codec(page: int) -> str:
    try:
        return codecs.lookup("mac_roman" if page == 10000 else f"cp{page}").name
    except LookupError:
        return "cp1252"
