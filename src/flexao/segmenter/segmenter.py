"""The segmenter's interface."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from flexao.lexicon import Lexicon
from flexao.locations import shipped
from flexao.segmenter.abbreviations import Abbreviations
from flexao.segmenter.assembly import assemble
from flexao.segmenter.blocks import Block, cut_blocks
from flexao.segmenter.boundaries import Boundaries
from flexao.segmenter.chunks import Chunk, Chunks, ChunkTooLong
from flexao.segmenter.cleaning import clean, join_broken_words
from flexao.segmenter.context import WINDOW, is_contraction, is_doubtful
from flexao.segmenter.layout import Layout, paragraphs
from flexao.segmenter.limits import (
    MAX_LINE,
    MAX_SENTENCE,
    MAX_TOKEN,
    Source,
    line_too_long,
    token_too_long,
)
from flexao.segmenter.model import BoundaryModel
from flexao.segmenter.multiwords import split_words
from flexao.segmenter.spans import Places, Spans
from flexao.words.normal import is_visible, normal_form
from flexao.words.sentence import Sentence

_BLOCK = 16_000


class Segmenter:
    """Text into sentences, tokens and words. Threads may share one.

    `source` names the input in errors. `offset` and `line` say where the first of some lines stands
    in a longer input. A user's entries in `lexicon` that end in a full stop are abbreviations.
    """

    def __init__(self, model: BoundaryModel | None = None, lexicon: Lexicon | None = None) -> None:
        self._abbreviations = Abbreviations(
            lexicon.overrides if lexicon and lexicon.files else None
        )
        self._chunks = Chunks(self._abbreviations)
        if model is not None:
            self._model = model

    @cached_property
    def _model(self) -> BoundaryModel:
        return BoundaryModel.load(shipped("segmenter"))

    def sentences(self, pieces: Iterable[str], source: Source = None) -> Iterator[Sentence]:
        """Running text, lazily. How it is cut into pieces changes nothing."""
        for block in self.blocks(pieces, source):
            yield from self.block_sentences(block, source)

    def blocks(
        self, pieces: Iterable[str], source: Source = None, size: int = _BLOCK
    ) -> Iterator[Block]:
        """Running text in blocks of about `size` characters, for workers to segment."""
        pieces = [pieces] if isinstance(pieces, str) else pieces
        return cut_blocks(pieces, size, source, self._abbreviations)

    def block_sentences(self, block: Block, source: Source = None) -> Iterator[Sentence]:
        """A block's share of what `sentences` finds in the whole text."""
        laid_out = clean(block.text)
        text = join_broken_words(laid_out[block.start : block.end])
        places = Places(text, block.offset + block.start)
        layout = Layout(laid_out, block.offset, places)
        try:
            for paragraph in paragraphs(text, block.start, self._chunks):
                start = 0
                for end in Boundaries(paragraph, self._model, layout):
                    chunks = paragraph.chunks[start:end]
                    first = paragraph.first + start
                    found = assemble(chunks, places, first) if end - start <= MAX_SENTENCE else []
                    if len(found) == 1 and len(found[0].forms) <= MAX_SENTENCE:
                        yield found[0]
                    elif found and all(len(each.forms) <= MAX_SENTENCE for each in found):
                        yield from found
                    else:
                        yield from _within_limit(paragraph.chunks[start:end], places, first)
                    start = end
        except ChunkTooLong as error:
            before = laid_out[block.start : block.start + text.index(error.args[0])]
            raise token_too_long(source, block.line + before.count("\n")) from None

    def lines(
        self, lines: Iterable[str], source: Source = None, offset: int = 0, line: int = 1
    ) -> Iterator[Sentence]:
        """One sentence a line. Lines keep their ends, so that offsets add up."""
        for number, written, places in _filled_lines(lines, source, offset, line):
            try:
                chunks = self._chunks.look_up(written)
            except ChunkTooLong:
                raise token_too_long(source, number) from None
            if sum(len(chunk.forms or "_") for chunk in chunks) > MAX_LINE:
                raise line_too_long(source, number)
            if chunks:
                yield from assemble(chunks, places, 0, cut=False)

    def words(
        self, lines: Iterable[str], source: Source = None, offset: int = 0, line: int = 1
    ) -> Iterator[Sentence]:
        """One sentence a line, already split at spaces; nothing further is split."""
        for number, written, places in _filled_lines(lines, source, offset, line):
            if max(map(len, written)) > MAX_TOKEN:
                raise token_too_long(source, number)
            if forms := [normal_form(word) for word in written if is_visible(word)]:
                chunks = [Chunk(form, "", "", "") for form in forms]
                yield Sentence(forms, " ".join(forms), spans=Spans(places, 0, chunks))

    def split_token(self, tokens: Sequence[str], index: int) -> list[str]:
        """The words of one token of a sentence that something else tokenised."""
        first = max(0, index - WINDOW)
        near = [normal_form(token) for token in tokens[first : index + 1 + WINDOW]]
        token = near[index - first]
        if is_doubtful(token) and not is_contraction(near, index - first):
            return [token]
        return list(split_words(token))


def _filled_lines(
    lines: Iterable[str], source: Source, offset: int, first: int
) -> Iterator[tuple[int, list[str], Places]]:
    for number, line in enumerate(lines, first):
        text = clean(line)
        written = text.split(None, MAX_LINE)
        if len(written) > MAX_LINE:
            raise line_too_long(source, number)
        if written:
            yield number, written, Places(text, offset)
        offset += len(line)


def _within_limit(chunks: list[Chunk], places: Places, first: int) -> Iterator[Sentence]:
    """The sentences, cut at white space if they have too many words."""
    start = size = 0
    for index, chunk in enumerate(chunks):
        words = len(chunk.forms or "_")
        if size and size + words > MAX_SENTENCE:
            yield from assemble(chunks[start:index], places, first + start)
            start, size = index, 0
        size += words
    yield from assemble(chunks[start:], places, first + start)
