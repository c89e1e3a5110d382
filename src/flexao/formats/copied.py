"""Plain text that was copied out of a PDF. Each repair keeps its length, so offsets hold."""

import re
from collections.abc import Callable, Iterable, Iterator

_COMBINING = {
    "´": "\u0301",
    "`": "\u0300",
    "ˆ": "\u0302",
    "˜": "\u0303",
    "¨": "\u0308",
    "¸": "\u0327",
}
_BEARERS = {"´": "aeiouı", "`": "a", "ˆ": "aeo", "˜": "ao", "¨": "u", "¸": "c"}
_BLANK = r"[ \t]*\r?\n(?:[ \t\f]*\r?\n){1,4}[ \t\f]*"
_HEAD = r"[A-ZÀ-Ú][^\r\n]{0,100}(?<![.?!:,\s])"
_PAGE_BREAK = (
    rf"(?<=[a-zà-ú,;-]){_BLANK}(?:{_HEAD}{_BLANK})?\d{{1,4}}{_BLANK}"
    rf"(?:{_HEAD}{_BLANK})?(?=[a-zà-ú])"
)
_HELD = 600


def attach_accents(text: str) -> str:
    """TeX draws an accent apart: before its letter (`n˜ao`) or, by some readers, after (`na˜o`)."""
    after = len(re.findall("a˜[os]|o˜e", text)) > len(re.findall("˜a[os]|˜oe", text))
    letters = list(text)
    for match in re.finditer("[´`ˆ˜¨¸]", text):
        at, accent = match.start(), match[0]
        sides = [at - 1, at + 1] if after and text[at + 1 : at + 2] != "ı" else [at + 1, at - 1]
        for side in sides:
            if 0 <= side < len(text) and letters[side].lower() in _BEARERS[accent]:
                first = min(at, side)
                letters[first : first + 2] = letters[side].replace("ı", "i"), _COMBINING[accent]
                break
    return "".join(letters)


def join_pages(text: str) -> str:
    """Blanks a page number, and a running head beside it, that stand inside a sentence."""
    return re.sub(_PAGE_BREAK, lambda match: "\n".rjust(len(match[0])), text)


def mended(pieces: Iterable[str], mend: Callable[[str], str]) -> Iterator[str]:
    """The end of each piece waits for the next, unless the input pauses."""
    held = ""
    for piece in pieces:
        text = mend(held + piece)
        cut = max(0, len(text) - _HELD) if piece else len(text)
        held = text[cut:]
        if cut:
            yield text[:cut]
        if not piece:
            yield piece
    if held:
        yield held
