"""A sentence out of its chunks."""

from collections.abc import Sequence

from flexao.segmenter.chunks import Chunk, chunk_of
from flexao.segmenter.context import DOUBTFUL, WINDOW, is_contraction, is_surely_contraction
from flexao.segmenter.edges import CLOSING, INITIAL
from flexao.segmenter.spans import Places, Spans
from flexao.words.sentence import Sentence


def assemble(chunks: list[Chunk], places: Places, first: int) -> Sentence:
    """`chunks`, which begin at `places[first]`, becomes the sentence's own and may be changed."""
    if chunks[-1].ending in (INITIAL, CLOSING):
        chunks[-1] = _with_full_stop_apart(chunks[-1])
    forms: list[str] = []
    multiwords = {}
    joined = []
    for index, chunk in enumerate(chunks):
        if chunk.forms is None:
            forms.append(chunk.text)
            continue
        if chunk.doubtful:
            chunk = chunks[index] = _settled(chunks, index)
        size = len(forms)
        if chunk.joined:
            for word in chunk.joined:
                joined.append(size + word)
        if chunk.multiwords:
            for word, multiword in chunk.multiwords:
                multiwords[size + word] = multiword
        forms += chunk.forms or (chunk.text,)
    space_after = [True] * len(forms)
    for word in joined:
        space_after[word] = False
    text = " ".join([chunk.text for chunk in chunks])
    return Sentence(forms, text, [], multiwords, Spans(places, first, chunks), space_after)


def _with_full_stop_apart(chunk: Chunk) -> Chunk:
    """At the end of a sentence, `C.` is a letter and a full stop, not an initial."""
    *tokens, token = _tokens([chunk])
    if token.count(".") == 1 and (len(token) == 2 or token[0].isdigit()):
        return chunk_of([*tokens, token[:-1], "."])
    return chunk


def _settled(chunks: Sequence[Chunk], index: int) -> Chunk:
    chunk = chunks[index]
    bare = chunk.text == chunk.word and 0 < index < len(chunks) - 1
    if bare and is_surely_contraction(chunks[index - 1].word, chunk.word, chunks[index + 1].word):
        return chunk
    before = _tokens(chunks[max(0, index - WINDOW) : index])
    own = _tokens([chunk])
    tokens = before + own + _tokens(chunks[index + 1 : index + 1 + WINDOW])
    whole = {
        place
        for place, token in enumerate(own)
        if token.lower() in DOUBTFUL and not is_contraction(tokens, len(before) + place)
    }
    return chunk_of(own, whole) if whole else chunk


def _tokens(chunks: Sequence[Chunk]) -> list[str]:
    tokens = []
    for chunk in chunks:
        if chunk.forms is None:
            tokens.append(chunk.text)
        else:
            tokens += [token for token, _ in chunk.tokens()]
    return tokens
