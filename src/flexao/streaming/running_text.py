"""Running text into blocks, giving up what is finished whenever the input pauses."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from flexao.formats.decoding import count_line_ends
from flexao.segmenter import Block, Segmenter

BLOCK_CHARACTERS = 50_000
_CONTEXT = 1000
"""The segmenter judges a line end by the lines above it."""
_ENDS_PARAGRAPH = re.compile(r"\n[ \t\r]*\n\s*\Z")
_ENDS_WITH_STOP = re.compile(r"""[.?!…]["'”’»)]*\s+\Z""")
_UP_TO_LAST_SPACE = re.compile(r".*\s", re.DOTALL)
_ANOTHER_SENTENCE = "Zuleica"
"""A name, so that only a stop that is no abbreviation's ends the sentence before it."""


def text_blocks(
    pieces: Iterable[str], segmenter: Segmenter, source: str, typed: bool
) -> Iterator[Block | None]:
    """None stands for a pause, which an empty piece marks. A `typed` line is finished."""
    pieces, paused = iter(pieces), True
    rest = Block("", 0, 0, 0, 1)

    def until_pause() -> Iterator[str]:
        nonlocal paused
        for piece in pieces:
            if not piece:
                return
            yield piece
        paused = False

    while paused:
        last = None
        lines_above = rest.line - 1 - count_line_ends(rest.text[: rest.start])
        for block in segmenter.blocks(chain([rest.text], until_pause()), source, BLOCK_CHARACTERS):
            block = block._replace(offset=block.offset + rest.offset, line=block.line + lines_above)
            if last:
                yield last
            last = block if last else block._replace(start=rest.start, line=rest.line)
        if last and paused:
            end = last.end if typed else _finished_up_to(last, segmenter, source)
            first = max(0, end - _CONTEXT)
            line = last.line + count_line_ends(last.text[last.start : end])
            rest = Block(last.text[first:], end - first, 0, last.offset + first, line)
            last = last._replace(end=end)
        if last:
            yield last
        if paused:
            yield None


def _finished_up_to(block: Block, segmenter: Segmenter, source: str) -> int:
    """Where the sentence that more text might continue begins."""
    whole_words = _UP_TO_LAST_SPACE.match(block.text, block.start, block.end)
    if not whole_words:
        return block.start
    text = block.text[: whole_words.end()]
    if _ENDS_PARAGRAPH.search(text[-_CONTEXT:]):
        return len(text)
    if _ENDS_WITH_STOP.search(text[-_CONTEXT:]):
        text += _ANOTHER_SENTENCE
    sentences = list(segmenter.block_sentences(block._replace(text=text, end=len(text)), source))
    start = sentences[-1].words[0].start if sentences else None
    if start is None or len(sentences) == 1:
        return block.start
    return start - block.offset
