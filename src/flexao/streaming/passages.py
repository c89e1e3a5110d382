"""Input as passages: stretches that any process can turn into sentences on its own."""

import re
from collections.abc import Callable, Iterable, Iterator
from io import StringIO
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

from flexao.errors import FlexaoError
from flexao.formats.conllu_reader import parse_conllu
from flexao.formats.decoding import count_line_ends, plain_lines, split_lines
from flexao.formats.limits import MAX_LINE_CHARACTERS, MAX_SENTENCE_WORDS
from flexao.formats.writer import Origin
from flexao.segmenter import Block, Segmenter
from flexao.streaming.sources import Source
from flexao.words import Sentence

if TYPE_CHECKING:
    from flexao.formats.records import Record
    from flexao.formats.text import Marks

BLOCK_CHARACTERS = 50_000
_CONTEXT = 1000
"""The segmenter judges a line end by the lines above it."""
_ENDS_PARAGRAPH = re.compile(r"\n[ \t\r]*\n\s*\Z")
_ENDS_WITH_STOP = re.compile(r"""[.?!…]["'”’»)]*\s+\Z""")
_UP_TO_LAST_SPACE = re.compile(r".*\s", re.DOTALL)
_ANOTHER_SENTENCE = "Zuleica"
"""A name, so that only a stop that is no abbreviation's ends the sentence before it."""
_NOT_CHARACTERS = re.compile("[\0\ud800-\udfff]")
_MOST_LINES = 10 * MAX_SENTENCE_WORDS


class Passage(NamedTuple):
    kind: str
    block: Block
    source: str
    origin: Origin
    opens: bool
    """Whether it is the first of a named file or record."""
    record_line: int | None = None
    marks: "Marks" = ()

    def sentences(self, segmenter: Segmenter) -> list[Sentence]:
        if self.marks:
            from flexao.formats.text import placed

            return list(placed(self._segment(segmenter, self.source), self.marks))
        if self.record_line is None:
            return list(self._segment(segmenter, self.source))
        try:
            return list(self._segment(segmenter, None))
        except FlexaoError as error:
            raise FlexaoError(f"in its text, {error}", self.source, self.record_line) from None

    def _segment(self, segmenter: Segmenter, source: str | None) -> Iterator[Sentence]:
        text, _, _, offset, line = self.block
        if self.kind == "text":
            return segmenter.block_sentences(self.block, source)
        if self.kind == "conllu":
            return parse_conllu(StringIO(text), self.source, line)
        split = segmenter.lines if self.kind == "lines" else segmenter.words
        return split([text], source, offset, line)


def read_passages(
    source: Source,
    origin: Origin,
    segmenter: Segmenter,
    on_pause: Callable[[], None],
) -> Iterator[Passage]:
    pieces = _calling_on_pause(source.pieces, on_pause)
    lines = split_lines(pieces, source.name)
    blocks: Iterable[Block | None]
    if source.records:
        yield from _record_passages(source, source.records(pieces), origin, segmenter)
        return
    if source.kind == "text":
        blocks = text_blocks(source.pieces, segmenter, source.name, source.typed)
    else:
        blocks = _conllu_blocks(lines) if source.kind == "conllu" else _line_blocks(lines)
    opens = origin.file is not None
    for block in blocks:
        if block is None:
            on_pause()
        elif _has_text(block):
            yield Passage(
                source.kind, block, source.name, origin, opens, None, _marks(source, block)
            )
            opens = False


def _marks(source: Source, block: Block) -> "Marks":
    if not source.marks:
        return ()
    from flexao.formats.text import marks_between

    return marks_between(source.marks, block.offset + block.start, block.offset + block.end)


def _has_text(block: Block) -> bool:
    return bool(block.text[block.start : block.end].strip())


def _calling_on_pause(pieces: Iterable[str], on_pause: Callable[[], None]) -> Iterator[str]:
    for piece in pieces:
        if piece:
            yield piece
        else:
            on_pause()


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


def _line_blocks(lines: Iterable[str]) -> Iterator[Block]:
    offset = 0
    for number, line in enumerate(lines, 1):
        yield Block(line, 0, len(line), offset, number)
        offset += len(line)


def _conllu_blocks(lines: Iterable[str]) -> Iterator[Block]:
    """A sentence each, unparsed. One past the reader's limit goes early, for it to refuse."""
    held: list[str] = []
    first, size, has_rows = 1, 0, False
    for line in plain_lines(lines):
        held.append(line)
        size += len(line)
        blank = line.isspace()
        if (blank and has_rows) or size > 2 * MAX_LINE_CHARACTERS or len(held) > _MOST_LINES:
            yield Block("".join(held), 0, size, 0, first)
            held, first, size, has_rows = [], first + len(held), 0, False
        elif not (has_rows or blank):
            has_rows = not line.lstrip().startswith("#")
    yield Block("".join(held), 0, size, 0, first)


def _record_passages(
    source: Source, records: "Iterable[Record]", origin: Origin, segmenter: Segmenter
) -> Iterator[Passage]:
    for number, (line, text, fields) in enumerate(records, 1):
        # JSON can spell these. A space for each leaves offsets as they are.
        text = _NOT_CHARACTERS.sub(" ", text)
        here = Origin(origin.file, number, fields)
        if source.kind == "text":
            blocks = segmenter.blocks([text], f"{source.name}:{line}: its text", BLOCK_CHARACTERS)
        else:
            blocks = _line_blocks(StringIO(text, newline=""))
        filled = list(filter(_has_text, blocks)) or [Block("", 0, 0, 0, 1)]
        for index, block in enumerate(filled):
            yield Passage(source.kind, block, source.name, here, index == 0, line)
