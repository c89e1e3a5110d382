"""Running text, cut where a sentence is sure to end, into blocks that are segmented apart."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from flexao.segmenter.abbreviations import Abbreviations
from flexao.segmenter.cleaning import clean, count_lines
from flexao.segmenter.layout import REACH
from flexao.segmenter.limits import Source, token_too_long

LONGEST_BLOCK = 100_000
"""Where no sentence is sure to end for this many characters, one is made to."""
_MARGIN = REACH + 10
# A blank line, or a word in lower case, its final mark and a capital: `boundaries` agrees.
_SURE_END = re.compile(
    r"\n(?=[ \t\r]{0,80}\n)|[ ]([a-zà-öø-ü]{2,30}[.?!])(?=[ \r\n]{1,80}[A-ZÀ-ÖØ-Ü])"
)
_LIKELY_ENDS = (r".*[.?!](?=\s)", r".*\S(?=[ \t]{0,80}\n)", r".*\S(?=\s)", r".*\n", r".*\s(?=\s)")


class Block(NamedTuple):
    """The stretch `text[start:end]`; the rest of `text` is there to show the lines around it."""

    text: str
    start: int
    end: int
    offset: int
    """Of `text[0]` in the whole input."""
    line: int
    """Of `text[start]`, counting from 1."""


def cut_blocks(
    pieces: Iterable[str], size: int, source: Source, known: Abbreviations
) -> Iterator[Block]:
    """The blocks depend on `size` and on the pieces; the sentences found in them do not."""
    rest = Block("", 0, 0, 0, 1)
    for more, final in _gathered(pieces, min(size, LONGEST_BLOCK)):
        text, start, _, offset, line = rest
        text += more
        while end := _next_cut(text, start, size, final, known):
            if end < 0:
                raise token_too_long(source, line)
            first = max(0, start - _MARGIN)
            yield Block(
                text[first : end + _MARGIN], start - first, end - first, offset + first, line
            )
            line += count_lines(text[start:end])
            start = end
        first = max(0, start - _MARGIN)
        rest = Block(text[first:], start - first, 0, offset + first, line)


def _gathered(pieces: Iterable[str], size: int) -> Iterator[tuple[str, bool]]:
    """The same text in pieces that are neither tiny nor huge, and whether each is the last."""
    waiting, length = [], 0
    for piece in pieces:
        for start in range(0, len(piece), LONGEST_BLOCK):
            waiting.append(piece[start : start + LONGEST_BLOCK])
            length += len(waiting[-1])
            if length >= size + _MARGIN:
                yield "".join(waiting), False
                waiting, length = [], 0
    yield "".join(waiting), True


def _next_cut(text: str, start: int, size: int, final: bool, known: Abbreviations) -> int:
    """Where the block that begins at `start` ends. 0: more text is needed. Negative: nowhere."""
    left = len(text) - start
    if left <= min(size, LONGEST_BLOCK) + _MARGIN:
        return len(text) if final and left else 0
    limit = min(start + LONGEST_BLOCK, len(text) - _MARGIN)
    if cut := next(_sure_ends(text, start + size, limit, known), 0):
        return cut
    if left <= LONGEST_BLOCK + _MARGIN:
        return len(text) if final else 0
    # Going by the last sure end keeps a forced cut in one place, however the text arrived.
    return max(_sure_ends(text, start, limit, known), default=0) or _forced_cut(text, start, limit)


def _sure_ends(text: str, start: int, limit: int, known: Abbreviations) -> Iterator[int]:
    for match in _SURE_END.finditer(text, start, limit + _MARGIN):
        if match.end() <= limit and (not match[1] or known.leads(match[1]) is None):
            yield match.end()


def _forced_cut(text: str, start: int, limit: int) -> int:
    window = clean(text[start : limit + 2])[:-2]
    for pattern in _LIKELY_ENDS:
        if match := re.match(pattern, window, re.DOTALL):
            cut = start + match.end()
            while text[cut - 1] == "\r" and text.startswith(("\n", "\r\n"), cut):
                cut += 1  # A line end cut in two would be counted twice.
            return cut
    return -1
