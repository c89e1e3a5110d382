"""The running text that a reader writes: paragraphs, and where each stretch came from."""

import re
import unicodedata
from collections.abc import Callable

from flexao.errors import FlexaoError
from flexao.formats.limits import MAX_DOCUMENT_BYTES
from flexao.formats.text import Text

_GAPS = ("", " ", "\n", "\n\n")
_NONE, _SPACE, _LINE, _PARAGRAPH = range(4)
_KEYS = ("chapter", "page", "time", "speaker")
_LONGEST_VALUE = 200
_NOT_CHARACTERS = re.compile("[\0\ud800-\udfff]")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Flow:
    """White space is held back until a word follows, so only the widest gap is written."""

    def __init__(self, source: str, warn: Callable[[str], None]) -> None:
        self.source, self.warn = source, warn
        self._pieces: list[str] = []
        self._size, self._gap, self._glued = 0, _NONE, False
        self._place: dict[str, str] = {}
        self._marks: list[tuple[int, dict[str, str]]] = []
        self._moved = False
        self._asides: list[Callable[[], object]] = []
        self._heading = (0, 0)
        self._top_level = 99

    def write(self, text: str | None, raised: bool = False) -> None:
        """Runs join as they stand. `raised` digits stay apart from their word, as in `vale²`."""
        if not text:
            return
        if text[0].isspace():
            self.space()
        if words := " ".join(text.split()):
            gap = _GAPS[self._gap] if self._pieces else ""
            if self._moved:
                self._marks.append((self._size + len(gap), dict(self._place)))
            self._pieces.append(gap + (words.translate(_RAISED) if raised else words))
            self._size += len(self._pieces[-1])
            self._gap, self._glued, self._moved = _NONE, False, False
            if self._size > MAX_DOCUMENT_BYTES:
                cause = f"its text is over the limit of {MAX_DOCUMENT_BYTES:,} characters"
                raise FlexaoError(cause, self.source)
            if text[-1].isspace():
                self.space()

    def write_lines(self, text: str) -> None:
        for number, line in enumerate(text.splitlines()):
            if number:
                self.line_break()
            self.write(line)

    def space(self) -> None:
        if not self._glued:
            self._gap = max(self._gap, _SPACE)

    def wrap(self) -> None:
        """A line that ran out of room. The segmenter judges a hyphen before it."""
        if self._pieces and re.search(r"\w[-‐\xad]$", "".join(self._pieces[-2:])[-2:]):
            self._gap = max(self._gap, _LINE)
        self.space()

    def glue(self) -> None:
        """The word goes on, whatever white space stands on either side."""
        if self._gap < _PARAGRAPH:
            hyphen = self._pieces and self._pieces[-1].endswith(("-", "‐"))
            self._gap, self._glued = _LINE if hyphen else _NONE, True

    def line_break(self) -> None:
        """Two in a row end the paragraph."""
        self._gap = _PARAGRAPH if self._gap >= _LINE else _LINE

    def end(self) -> None:
        """Of a paragraph, and so of a sentence."""
        self._gap = _PARAGRAPH
        if self._asides:
            asides, self._asides, place = self._asides, [], dict(self._place)
            for aside in asides:
                aside()
                self.end()
            self._place, self._moved = place, True

    def aside(self, write: Callable[[], object]) -> None:
        """A note or a text box waits for the end of the paragraph, so as to cut no sentence."""
        self._asides.append(write)

    def mark(self, **place: str | None) -> None:
        """Of what is written next. None or a blank forgets the key."""
        merged = self._place | {key: _one_line(value or "") for key, value in place.items()}
        merged = {key: merged[key] for key in _KEYS if merged.get(key)}
        if merged != self._place:
            self._place, self._moved = merged, True

    def open_heading(self) -> None:
        self.end()
        self._heading, self._moved = (len(self._pieces), len(self._marks)), True

    def close_heading(self, level: int | None) -> None:
        """The first two levels name chapters, or the highest so far if it is lower."""
        pieces, marks = self._heading
        if level is not None and (title := _one_line("".join(self._pieces[pieces:]))):
            self._top_level = min(self._top_level, level)
            if level <= max(2, self._top_level):
                self.mark(chapter=title)
                for _, place in self._marks[marks:]:
                    rest = {key: value for key, value in place.items() if key != "chapter"}
                    place.clear()
                    place.update(chapter=title, **rest)
        self.end()

    def text(self) -> Text:
        self.end()
        text = Text(_NOT_CHARACTERS.sub(" ", "".join(self._pieces)))
        text.marks = self._marks
        return text


def _one_line(value: str) -> str:
    value = " ".join(value[: 5 * _LONGEST_VALUE].split())
    if not value.isprintable():
        value = "".join(filter(str.isprintable, value)).strip()
    return unicodedata.normalize("NFC", value)[:_LONGEST_VALUE].rstrip()
