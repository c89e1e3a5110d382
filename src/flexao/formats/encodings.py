"""Which encoding a text is in, judged as its bytes arrive."""

import codecs
import re

from flexao.errors import FlexaoError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_OTHER_CODE_PAGES = ("mac_roman", "cp850", "cp860")
_LETTER_INSIDE_WORD = "(?<=[a-z])[áàâãçéêíóôõúü’](?=[a-záàâãçéêíóôõúü])"
# Windows-1252 as browsers read it: the five bytes it leaves undefined mean what they do in Latin-1.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def check_encoding(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name, "ignore")
    except (LookupError, ValueError):
        hint = "try utf-8, utf-16, cp1252 or latin-1"
        raise FlexaoError(f"unknown encoding {name!r}: {hint}") from None
    return codecs.lookup(name).name


def marked_encoding(head: bytes) -> str | None:
    """What a byte-order mark says, or the zero bytes that Latin script has in UTF-16."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def make_decoder(head: bytes, encoding: str | None) -> codecs.IncrementalDecoder:
    marked = marked_encoding(head)
    name = check_encoding(encoding) if encoding else marked
    if name == "utf-16":  # Python's own decoder insists on a mark.
        name = marked if marked in ("utf-16-le", "utf-16-be") else "utf-16-le"
    return codecs.getincrementaldecoder(name)() if name else _Utf8OrWindows(_declared(head))


def _declared(head: bytes) -> str | None:
    """The code page that XML or HTML names, unless it is the one that we would guess."""
    if not head.lstrip().startswith(b"<"):
        return None
    named = re.search(rb"""(?i)<(?:\?xml|meta)\s[^<>]*(?:encoding|charset)=["']?([\w-]+)""", head)
    try:
        name = check_encoding(named[1].decode().replace("x-mac-", "mac_")) if named else "ascii"
        is_one_byte = len(bytes(range(256)).decode(name, "replace")) == 256
    except (FlexaoError, ValueError):
        return None
    is_guessed = name.startswith("utf") or name in ("ascii", "iso8859-1", "cp1252")
    return name if is_one_byte and not is_guessed else None


class _Utf8OrWindows(codecs.BufferedIncrementalDecoder):
    """The first stretch that is not ASCII decides, however late it comes.

    A declared code page only takes the place of Windows-1252: files keep their declaration when
    an editor saves them as UTF-8.
    """

    def __init__(self, declared: str | None) -> None:
        super().__init__()
        self._declared = declared
        self._is_utf8: bool | None = None

    def _buffer_decode(self, data: bytes, errors: str, final: bool) -> tuple[str, int]:  # type: ignore[override]
        if self._is_utf8 is not False:
            try:
                text, used = codecs.utf_8_decode(data, errors, final)
            except UnicodeDecodeError:
                if self._is_utf8 or _mostly_utf8(data):
                    raise
                if not self._declared:
                    _refuse_other_code_pages(data)
                self._is_utf8 = False
            else:
                if not text.isascii():
                    self._is_utf8 = True
                return text, used
        if self._declared:
            return data.decode(self._declared, errors), len(data)
        return codecs.charmap_decode(data, errors, _WINDOWS)


def _mostly_utf8(data: bytes) -> bool:
    text = data.decode("utf-8", "replace")
    # A capital before a closing mark, as in `É»`, is valid UTF-8 by accident; these rarely are.
    return len(re.findall("[à-ú\u0300-\u0327–-…]", text)) * 2 > text.count("\ufffd")


def _refuse_other_code_pages(data: bytes) -> None:
    def letters(name: str) -> int:
        return len(re.findall(_LETTER_INSIDE_WORD, data.decode(name, "replace")))

    best = max(_OTHER_CODE_PAGES, key=letters)
    if letters(best) >= 2 + 2 * letters("cp1252"):
        start = next(index for index, byte in enumerate(data) if byte > 127)
        raise UnicodeDecodeError(
            f"UTF-8 or Windows-1252; it looks like {best}", data, start, start + 1, ""
        )
